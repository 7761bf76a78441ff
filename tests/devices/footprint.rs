//! How much flash and stack the forwarder takes.

use crate::machine::{AVR, CORTEX_M0, WARNINGS, copy_programs, run};
use crate::sandbox::Sandbox;

/// The bytes of flash that all four functions take. They may keep nothing in RAM, and call no library
/// but for an AVR's multiplication.
fn flash(sandbox: &Sandbox, compiler: &str) -> usize {
    copy_programs(sandbox);
    run(sandbox, &format!("{compiler} {WARNINGS} -c footprint.c"));
    let gcc = compiler.split(' ').next().unwrap();
    let tool = |name| run(sandbox, &format!("{} footprint.o", gcc.replace("gcc", name))).stdout;
    assert!(
        tool("nm --undefined-only")
            .lines()
            .all(|line| line.contains("U __mul") && gcc == "avr-gcc")
    );
    let sizes = tool("size");
    let sizes: Vec<usize> = sizes.split_whitespace().filter_map(|it| it.parse().ok()).collect();
    assert_eq!(sizes[1..3], [0, 0]);
    sizes[0]
}

/// The most stack that a function and those below it can take, by gcc's graph of calls.
fn stack(graph: &str, function: &str) -> usize {
    let lines = |start: String| {
        let found = graph.lines().filter(move |line| line.starts_with(&start));
        found.map(|line| line.split('"').nth(3).unwrap())
    };
    let label = lines(format!("node: {{ title: \"{function}\"")).next().unwrap();
    let own = label.rsplit("\\n").next().unwrap().strip_suffix(" bytes (static)").unwrap();
    let callees = lines(format!("edge: {{ sourcename: \"{function}\""));
    own.parse::<usize>().unwrap() + callees.map(|callee| stack(graph, callee)).max().unwrap_or(0)
}

#[test]
#[ignore = "needs arm-none-eabi-gcc"]
fn on_a_cortex_m_it_takes_2_kib_of_flash_and_128_bytes_of_stack() {
    for core in ["m0", "m4"] {
        let sandbox = Sandbox::new();
        let compiler = CORTEX_M0.replace("m0", core);
        let flash = flash(&sandbox, &compiler);
        // A function that is folded into its twin would be missing from the graph.
        run(&sandbox, &format!("{compiler} -fcallgraph-info=su -fno-ipa-icf -c footprint.c"));
        let graph = String::from_utf8(sandbox.read("footprint.ci")).unwrap();
        let stacks = ["open_table", "forward", "header_size", "write_address"]
            .map(|it| (it, stack(&graph, it)));
        println!("Cortex-{core}: {flash} bytes of flash; bytes of stack: {stacks:?}");
        assert!(flash <= 2048 && stacks.iter().all(|&(_, bytes)| bytes <= 128));
    }
}

#[test]
#[ignore = "needs avr-gcc"]
fn on_an_avr_it_takes_4_kib_of_flash() {
    let flash = flash(&Sandbox::new(), AVR);
    println!("Avr: {flash} bytes of flash");
    assert!(flash <= 4096);
}
