//! `domc network`

mod survey;

use std::path::PathBuf;

use domc_compiler::{Analysis, Code, Diagnostic, Islands, Model, Overrides};
use domc_geometry::NodeId;
use serde_json::json;

use self::survey::Survey;
use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination};
use crate::layout::count;
use crate::options::{BuildOptions, Quality, Resources};
use crate::session::Session;
use crate::{report, terminal};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A .domain file with `param range`, `nodes` or `cost`; `-` is standard input
    file: PathBuf,
    /// Write the file with few new points that join its islands
    #[arg(long, requires = "output")]
    add_relays: bool,
    /// Where to write it; `-` is standard output
    #[arg(short, long, value_name = "OUT", requires = "add_relays")]
    output: Option<PathBuf>,
    /// Overwrite OUT if it exists, even if it is FILE
    #[arg(short, long, requires = "add_relays")]
    force: bool,
    #[command(flatten)]
    quality: Quality,
    #[command(flatten)]
    resources: Resources,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let options = BuildOptions {
        scheme: None,
        quality: args.quality.clone(),
        resources: args.resources.clone(),
    };
    let source = files::read_source(&args.file)?;
    options.resources.start_threads()?;
    let mut session = Session::new(&args.file, &source.text, &options);
    session.compiler.set_overrides(with_islands(options.overrides()));
    let mut diagnostics = session.check();
    diagnostics.retain(|it| it.code != Code::NoRoute && it.is_error());
    report::show(&session.name, session.text(), &diagnostics)?;
    let analysis = session.compiler.analysis();
    if analysis.model.links().is_none() {
        return Err(Failure::Input(format!(
            "{} is no radio network\nsay how far a radio reaches, as in `param range = 25`",
            session.name
        )));
    }
    if let Some(output) = &args.output {
        let destination = Destination::for_new_domain(output, &[])?;
        session.protect_maps(&destination)?;
        if args.json {
            destination.refuse_to_share_with_json("the domain")?;
        }
        if !args.force {
            destination.refuse_existing()?;
        }
        return add_relays(analysis, &source, &destination, args.json);
    }
    let build = session.build();
    let Some(output) = &build.output else {
        let errors: Vec<Diagnostic> =
            build.diagnostics.iter().filter(|it| it.is_error()).cloned().collect();
        return report::show(&session.name, session.text(), &errors).and(Err(Failure::Reported));
    };
    let survey = Survey::new(&analysis.model, &output.bundle);
    if args.json {
        return terminal::json(&survey);
    }
    terminal::print(survey.describe(&session.name, &analysis.model))
}

/// Islands are what this command is asked about, so they must not stop it.
fn with_islands(mut overrides: Overrides) -> Overrides {
    overrides.islands = Some(Islands::Allow);
    overrides
}

/// Names two devices that no relays join, and the cause.
fn why_apart(model: &Model) -> String {
    let mut levels = model.each_level().filter_map(|level| Some((level, level.links()?)));
    let Some((level, links)) = levels.find(|it| it.1.devices().island_count() > 1) else {
        return "radio does not cross levels, so join them by a `link`".to_owned();
    };
    let nodes = || links.devices().nodes().map(|device| links.ground_node(device));
    let island = |node| Some(level.ground()?.scene().island(node));
    let first = links.ground_node(NodeId(0));
    let (other, cause) = match nodes().find(|&node| island(node) != island(first)) {
        Some(sealed) => (Some(sealed), "the ground has no way"),
        None => {
            (nodes().next_back(), "at this range it takes too many relays, or too narrow a way,")
        }
    };
    let [first, other] = [first, other.unwrap_or(first)].map(|it| model.node_name(level.node(it)));
    format!("{cause} from `{first}` to `{other}`")
}

fn add_relays(
    analysis: &Analysis,
    source: &files::Source,
    out: &Destination,
    json: bool,
) -> Outcome {
    let relays = analysis.relays();
    let text = relays.as_ref().map_or_else(|| source.text.clone(), |it| it.fix.apply(&source.text));
    let compiler = domc_compiler::Compiler::after(analysis, &text);
    let model = &compiler.analysis().model;
    let Some(islands) = model.island_count() else {
        return Err(Failure::Input(
            "the relays would not fit in a domain\nraise the `range`".into(),
        ));
    };
    out.write(&source.storage.encode(&text))?;
    let points = relays.map(|it| it.points).unwrap_or_default();
    if islands > 1 {
        terminal::note(format_args!("warning: {islands} islands remain: {}", why_apart(model)));
    }
    if json {
        let relays = points.iter().map(|(name, at)| json!({ "name": name, "at": at.to_units() }));
        let relays = Vec::from_iter(relays);
        return terminal::json(
            &json!({ "relays_added": points.len(), "islands": islands, "relays": relays }),
        );
    }
    let name = if out.is_standard_output() {
        "standard output".into()
    } else {
        out.path().display().to_string()
    };
    out.print_beside(format_args!(
        "wrote {name} with {}: {}",
        count(points.len(), "new relay"),
        count(islands, "island")
    ))
}
