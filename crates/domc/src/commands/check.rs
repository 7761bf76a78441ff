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
    let (levels, islands) = (model.shown_levels().len(), model.island_count().unwrap_or(1));
    let nodes = model.each_level().filter_map(|it| it.devices()).map(|it| it.node_count());
    let mut counts = vec![count(nodes.sum::<usize>(), "node")];
    let by_radio =
        model.each_level().map(|level| Some(level.links()?.count())).sum::<Option<usize>>();
    let declared = model.declared_links.len();
    counts.extend(
        by_radio.map(|links| count(links, if declared > 0 { "radio link" } else { "link" })),
    );
    counts.extend(shape_counts(model));
    counts.extend((levels > 1).then(|| count(levels, "level")));
    counts.extend((declared > 0).then(|| count(declared, "link")));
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
