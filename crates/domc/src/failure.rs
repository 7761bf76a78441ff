//! Why a command did not succeed, and the exit status that says so.

use std::process::ExitCode;
use std::{fmt, io};

use crate::terminal;

/// What every command returns.
pub(crate) type Outcome<T = ()> = Result<T, Failure>;

/// In a message, the lines after the first say what to do.
#[derive(Debug)]
pub(crate) enum Failure {
    /// The input has errors, and they have been shown.
    Reported,
    /// The input has an error.
    Input(String),
    /// The call is wrong, or a file cannot be read or written.
    Call(String),
}

impl Failure {
    /// "cannot `verb` `subject`", with the system's reason.
    pub(crate) fn io(verb: &str, subject: impl fmt::Display, error: &io::Error) -> Self {
        let reason = error.to_string();
        let reason = reason.split(" (os error").next().unwrap_or_default();
        Self::Call(format!("cannot {verb} {subject}: {reason}"))
    }

    pub(crate) fn print(&self) {
        if let Self::Input(message) | Self::Call(message) = self {
            terminal::error(message);
        }
    }

    pub(crate) fn exit_code(&self) -> ExitCode {
        ExitCode::from(if matches!(self, Self::Call(_)) { 2 } else { 1 })
    }
}
