//! One file a command. Each has its `Args`, and a `run` that takes them.

mod completions;
mod fmt;

use crate::failure::Outcome;

#[derive(clap::Subcommand)]
pub(crate) enum Command {
    /// Lay out .domain files in the standard way, keeping comments
    Fmt(fmt::Args),
    /// Print a completion script for a shell
    Completions(completions::Args),
}

impl Command {
    pub(crate) fn run(self) -> Outcome {
        match self {
            Self::Fmt(args) => fmt::run(&args),
            Self::Completions(args) => completions::run(&args),
        }
    }
}
