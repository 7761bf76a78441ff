//! `domc completions`

use clap::CommandFactory;

use crate::failure::Outcome;
use crate::{Cli, terminal};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// The shell to write for
    shell: clap_complete::Shell,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "domc", &mut script);
    terminal::write(&script)
}
