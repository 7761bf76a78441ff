//! `domc lsp`

use std::io::{self, IsTerminal};

use domc_lsp::Ending;

use crate::failure::{Failure, Outcome};
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Talk over standard input and output, as it does anyway
    #[arg(long)]
    stdio: bool,
    /// Some clients add this. The server ends when its input closes.
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

pub(crate) fn run(_: &Args) -> Outcome {
    if io::stdin().is_terminal() {
        terminal::note("This is a language server, for an editor to start. Ctrl-C ends it.");
    }
    match domc_lsp::serve(io::stdin(), io::stdout()) {
        Ok(Ending::Orderly) => Ok(()),
        Ok(Ending::Abrupt) => Err(Failure::Input("the editor left without `shutdown`".into())),
        Err(error) => Err(Failure::io("start", "the language server", &error)),
    }
}
