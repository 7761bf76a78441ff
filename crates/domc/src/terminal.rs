//! Standard output and standard error. Unlike `println!`, nothing here panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use clap::builder::styling::{AnsiColor, Style};
pub(crate) use domc_report::sanitize_for_terminal;
use serde::Serialize;

use crate::failure::{Failure, Outcome};

static READER_LEFT: AtomicBool = AtomicBool::new(false);

/// Writes to standard output. A reader that has left is no error, so the exit status still tells
/// the command's result.
pub(crate) fn write(bytes: &[u8]) -> Outcome {
    let mut stdout = io::stdout().lock();
    match stdout.write_all(bytes).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            READER_LEFT.store(true, Ordering::Relaxed);
            Ok(())
        }
        written => written.map_err(|error| Failure::io("write to", "standard output", &error)),
    }
}

/// Whether standard output was found to be a closed pipe.
pub(crate) fn reader_left() -> bool {
    READER_LEFT.load(Ordering::Relaxed)
}

/// Prints one line of JSON on standard output.
pub(crate) fn json(value: &impl Serialize) -> Outcome {
    write(json_line(value).as_bytes())
}

/// `value` as one line of JSON, with its line end.
pub(crate) fn json_line(value: &impl Serialize) -> String {
    serde_json::to_string(value).expect("every key is a string") + "\n"
}

/// Prints a result, which may be several lines, on standard output.
pub(crate) fn print(text: impl Display) -> Outcome {
    write((sanitize_for_terminal(&text.to_string()) + "\n").as_bytes())
}

/// Prints a message on standard error.
pub(crate) fn note(text: impl Display) {
    styled(&(sanitize_for_terminal(&text.to_string()) + "\n"));
}

/// Prints an error on standard error, and the lines after its first as help. Indented lines are the
/// rows of a table, and get no label.
pub(crate) fn error(message: &str) {
    let label = |word, style: Style| format!("{style}{word}:{style:#}");
    let help = format!("  {} ", label("help", AnsiColor::Cyan.on_default()));
    let message = sanitize_for_terminal(message);
    let lines = message.split('\n').enumerate().map(|(number, line)| {
        format!("{}{line}", if number == 0 || line.starts_with("  ") { "" } else { &help })
    });
    let message = Vec::from_iter(lines).join("\n");
    styled(&format!("{} {message}\n", label("error", AnsiColor::Red.on_default())));
}

/// Writes to standard error, without the colours unless it is a terminal and `NO_COLOR` is unset.
/// Users' text in it must have been made [`sanitize_for_terminal`].
pub(crate) fn styled(text: &str) {
    // There is nowhere left to report a failure to.
    let _ = anstream::stderr().write_all(text.as_bytes());
}
