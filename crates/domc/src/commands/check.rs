//! `domc check`

use std::path::PathBuf;

use domc_compiler::{Code, Diagnostic};

use crate::failure::Outcome;
use crate::files::{self, ReadError};
use crate::layout::count;
use crate::options::BuildOptions;
use crate::session::Session;
use crate::summary::shape_counts;
use crate::{report, terminal};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A .domain file; `-` is standard input
    file: PathBuf,
    /// Print one JSON object a diagnostic
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let source = match files::read_source(&args.file) {
        Err(ReadError::Refused(code, message)) if args.json => {
            return list_refusal(args, code, &message);
        }
        source => source?,
    };
    let session = Session::new(&args.file, &source.text, &BuildOptions::default());
    let diagnostics = session.check();
    if args.json {
        return report::list(&session.name, session.text(), &diagnostics);
    }
    report::show(&session.name, session.text(), &diagnostics)?;
    let model = &session.compiler.analysis().model;
    let (nodes, islands) =
        model.devices().map_or((0, 1), |it| (it.node_count(), it.island_count()));
    let mut counts = vec![count(nodes, "node")];
    counts.extend(model.links().map(|links| count(links.count(), "link")));
    counts.extend(shape_counts(model));
    counts.extend((islands > 1).then(|| count(islands, "island")));
    counts.push(count(model.queries.len(), "query"));
    terminal::print(format_args!("{} is valid: {}", session.name, counts.join(", ")))
}

/// A script gets its line of JSON also for a file that is too large or is not text.
fn list_refusal(args: &Args, code: Code, message: &str) -> Outcome {
    let (message, help) = message.split_once('\n').unwrap_or((message, ""));
    let mut diagnostic = Diagnostic::error(code, message);
    diagnostic.help = help.to_owned();
    report::list(&files::name_of(&args.file), "", &[diagnostic])
}
