//! The `domc` command: arguments, files and messages. The work itself is in the other crates.

mod commands;
mod ends;
mod failure;
mod files;
mod layout;
mod map_flags;
mod nodes;
mod options;
mod pairs;
mod progress;
mod replay;
mod report;
mod session;
mod summary;
mod terminal;
mod watcher;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser};

/// Compiles a site plan into small routing tables, one for each obstacle corner.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 on success, 1 when the input has errors, 2 for a wrong call or a \
                  file that cannot be read or written."
)]
struct Cli {
    #[command(subcommand)]
    command: commands::Command,
}

fn main() -> ExitCode {
    let matches = Cli::command().mut_subcommands(commands::imply_endings).get_matches();
    let cli = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    match cli.command.run() {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => {
            failure.print();
            failure.exit_code()
        }
    }
}
