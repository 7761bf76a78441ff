//! `domc explain`

use domc_compiler::Code;
use domc_gis::ErrorKind;
use domc_syntax::closest;

use crate::failure::{Failure, Outcome};
use crate::layout::columns;
use crate::terminal;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A code from a message, such as `not-convex`; without one, all are listed
    code: Option<String>,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let Some(typed) = &args.code else {
        let row = |[name, summary, _]: [&str; 3]| [name, summary].map(String::from);
        return terminal::print(columns(b"<<", &entries().map(row).collect::<Vec<_>>()));
    };
    let wanted = typed.replace('_', "-");
    let found = entries().find(|[name, ..]| name.eq_ignore_ascii_case(&wanted));
    let [name, summary, explanation] = found.ok_or_else(|| unknown(typed))?;
    terminal::print(format_args!("{name}: {summary}\n\n{}", explanation.trim_end()))
}

/// The name, summary and explanation of each code: those of a domain, and then those of `import`.
fn entries() -> impl Iterator<Item = [&'static str; 3]> {
    let of_domains = Code::ALL.iter().map(|code| [code.name(), code.summary(), code.explanation()]);
    let of_maps =
        ErrorKind::ALL.iter().map(|kind| [kind.code(), kind.summary(), kind.explanation()]);
    of_domains.chain(of_maps)
}

fn unknown(typed: &str) -> Failure {
    let help = match closest(typed, entries().map(|[name, ..]| name)) {
        Some(meant) => format!("did you mean `{meant}`?"),
        None => "`domc explain` lists the codes".to_owned(),
    };
    Failure::Call(format!("there is no code `{}`\n{help}", typed.escape_debug()))
}
