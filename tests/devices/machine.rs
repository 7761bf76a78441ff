//! Compiling a program of `c/` for a machine, and running it there.

use crate::sandbox::{Run, Sandbox, repository};

pub(crate) const WARNINGS: &str = "-std=c99 -pedantic -Wall -Wextra -Wconversion -Wshadow -Wcast-align \
    -Wcast-qual -Wundef -Werror";

/// The least of the family: it has no division, and faults on an unaligned read.
pub(crate) const CORTEX_M0: &str =
    "arm-none-eabi-gcc -mcpu=cortex-m0 -mthumb -Os -ffreestanding -nostdlib";
pub(crate) const AVR: &str = "avr-gcc -mmcu=atmega1284p -Os";

#[derive(Clone, Copy, Debug)]
pub(crate) enum Machine {
    Host,
    CortexM0,
    Avr,
}

impl Machine {
    /// The lines that `program` prints. It may include headers from the sandbox.
    pub(crate) fn run(self, sandbox: &Sandbox, program: &str) -> Vec<String> {
        let (compiler, port, emulator) = match self {
            Self::Host => {
                ("gcc -O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all", "host.c", "")
            }
            Self::CortexM0 => (
                CORTEX_M0,
                "cortex_m.c -T cortex_m.ld -lgcc",
                "qemu-system-arm -M microbit -display none -semihosting -icount shift=10 -kernel",
            ),
            Self::Avr => (AVR, "avr.c", "simavr -m atmega1284p -f 16000000"),
        };
        copy_programs(sandbox);
        run(sandbox, &format!("{compiler} {WARNINGS} {program} {port} -o firmware"));
        let Run { stdout, stderr, .. } =
            run(sandbox, &format!("timeout 600 {emulator} ./firmware"));
        // simavr colours each line, and ends it with dots.
        let printed = (stdout + &stderr).replace("\x1b[32m", "").replace("\x1b[0m", "");
        let lines = printed.lines().filter_map(|line| line.strip_prefix("> "));
        lines.map(|line| line.trim_end_matches(['.', ' ']).to_owned()).collect()
    }
}

pub(crate) fn copy_programs(sandbox: &Sandbox) {
    for file in repository("tests/devices/c").read_dir().unwrap().map(Result::unwrap) {
        sandbox.write(file.file_name().to_str().unwrap(), std::fs::read(file.path()).unwrap());
    }
    if !sandbox.path("domc_forward.h").exists() {
        sandbox.write("domc_forward.h", domc_forward::C_HEADER);
    }
}

/// Runs a command whose arguments are separated by spaces.
pub(crate) fn run(sandbox: &Sandbox, command: &str) -> Run {
    let words: Vec<_> = command.split_whitespace().collect();
    Run::of(sandbox.program(words[0]).args(&words[1..])).exits(0)
}

/// Shows the first line that differs, and not all of them.
#[track_caller]
pub(crate) fn assert_same_lines(printed: &[String], expected: &[String]) {
    for (index, (printed, expected)) in printed.iter().zip(expected).enumerate() {
        assert_eq!(printed, expected, "line {index}");
    }
    assert_eq!(printed.len(), expected.len());
}
