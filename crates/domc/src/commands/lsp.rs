//! `domc lsp`

use std::io::{self, IsTerminal};
use std::sync::Arc;

use domc_lsp::{Ending, Options};

use crate::failure::{Failure, Outcome};
use crate::options::{Confinement, Memory};
use crate::{files, terminal};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// Talk over standard input and output, as it does anyway
    #[arg(long)]
    stdio: bool,
    #[command(flatten)]
    memory: Memory,
    #[command(flatten)]
    confinement: Confinement,
    /// Some clients add this. The server ends when its input closes.
    #[arg(long = "clientProcessId", hide = true)]
    client_process_id: Option<String>,
}

pub(crate) fn run(args: &Args) -> Outcome {
    if io::stdin().is_terminal() {
        terminal::note("This is a language server, for an editor to start. Ctrl-C ends it.");
    }
    let mut options = Options::default();
    options.memory_budget = Some(args.memory.budget());
    options.image_check = Some(files::check_image);
    let confinement = args.confinement.clone();
    let files = move |domain: &_| Arc::new(confinement.folder_of(domain)) as _;
    match domc_lsp::serve_with_files(io::stdin(), io::stdout(), options, files) {
        Ok(Ending::Orderly) => Ok(()),
        Ok(_) => Err(Failure::Input("the editor left without `shutdown`".into())),
        Err(error) => Err(Failure::io("start", "the language server", &error)),
    }
}
