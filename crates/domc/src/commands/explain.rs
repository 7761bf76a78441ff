//! `domc explain`

use domc_compiler::Code;

use crate::failure::{Failure, Outcome};
use crate::layout::{closest, columns};
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A code from a message, such as `not-convex`; without one, all are listed
    code: Option<String>,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let Some(typed) = &args.code else {
        let row = |code: &Code| [code.name(), code.summary()].map(String::from);
        return terminal::print(columns(b"<<", &Code::ALL.iter().map(row).collect::<Vec<_>>()));
    };
    let code = Code::from_name(typed).ok_or_else(|| unknown(typed))?;
    terminal::print(format_args!("{code}: {}\n\n{}", code.summary(), code.explanation().trim_end()))
}

fn unknown(typed: &str) -> Failure {
    let help = match closest(typed, Code::ALL.iter().map(|code| code.name())) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "`domc explain` lists the codes".to_owned(),
    };
    Failure::Call(format!("there is no code `{}`\n{help}", typed.escape_debug()))
}
