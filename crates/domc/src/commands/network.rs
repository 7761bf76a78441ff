//! `domc network`

use std::path::PathBuf;

use domc_compiler::{Analysis, Code, Diagnostic, Islands, Model, Node, Overrides};
use domc_geometry::{Links, NodeId, in_units};
use domc_tables::Bundle;
use serde::Serialize;
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination};
use crate::layout::{columns, count};
use crate::options::{BuildOptions, Quality, Resources};
use crate::session::Session;
use crate::{report, terminal};

/// Longer lists are cut short, except in JSON.
const MOST_LISTED: usize = 10;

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

/// The field names here and below are JSON keys that scripts rely on.
#[derive(Serialize)]
struct Survey {
    nodes: usize,
    links: usize,
    islands: usize,
    /// The largest first.
    island_sizes: Vec<usize>,
    /// The devices without any link.
    isolated: Vec<String>,
    /// Those that cut off the most first.
    cut_nodes: Vec<String>,
    #[serde(skip)]
    cut_off: Vec<usize>,
    busiest: Vec<Busy>,
}

#[derive(Serialize)]
struct Busy {
    node: String,
    /// The share of all routes that it passes on.
    load: f64,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let options = BuildOptions { scheme: None, quality: args.quality, resources: args.resources };
    let source = files::read_source(&args.file)?;
    options.resources.start_threads()?;
    let mut session = Session::new(source.name.clone(), &source.text, &options);
    session.compiler.set_overrides(with_islands(options.overrides()));
    let mut diagnostics = session.check();
    diagnostics.retain(|it| it.code != Code::NoRoute && it.is_error());
    report::show(&session.name, session.text(), &diagnostics)?;
    let analysis = session.compiler.analysis();
    let Some(links) = analysis.model.links() else {
        return Err(Failure::Input(format!(
            "{} is no radio network\nsay how far a radio reaches, as in `param range = 25`",
            session.name
        )));
    };
    if let Some(output) = &args.output {
        let inputs = if args.force { &[][..] } else { &[&*args.file] };
        let destination = Destination::for_domain(output, inputs)?;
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
    let survey = Survey::new(&analysis.model, links, &output.bundle);
    if args.json {
        return terminal::json(&survey);
    }
    terminal::print(survey.describe(&session.name, analysis.model.params.range))
}

/// Islands are what this command is asked about, so they must not stop it.
fn with_islands(mut overrides: Overrides) -> Overrides {
    overrides.islands = Some(Islands::Allow);
    overrides
}

fn add_relays(
    analysis: &Analysis,
    source: &files::Source,
    out: &Destination,
    json: bool,
) -> Outcome {
    let relays = analysis.relays();
    let text = relays.as_ref().map_or_else(|| source.text.clone(), |it| it.fix.apply(&source.text));
    let mut compiler = domc_compiler::Compiler::new(&text);
    compiler.set_overrides(with_islands(Overrides::default()));
    let Some(devices) = compiler.analysis().model.devices() else {
        return Err(Failure::Input(
            "the relays would not fit in a domain\nraise the `range`".into(),
        ));
    };
    out.write(&source.storage.encode(&text))?;
    let (points, islands) =
        (relays.map(|it| it.points).unwrap_or_default(), devices.island_count());
    if islands > 1 {
        terminal::note(format_args!(
            "warning: {islands} islands remain: walls leave no way between them, or the range is far too short"
        ));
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

impl Survey {
    fn new(model: &Model, links: &Links, bundle: &Bundle) -> Self {
        let (devices, site) = (links.devices(), bundle.site());
        let name = |device: NodeId| {
            let node: Option<Node> = model.node_at(devices.position(device));
            node.map(|node| model.node_name(node)).unwrap_or_default()
        };
        let firsts = devices.nodes().filter(|&node| devices.reach(node).start == node.0);
        let mut island_sizes: Vec<usize> = firsts.map(|node| devices.reach(node).len()).collect();
        island_sizes.sort_unstable_by(|a, b| b.cmp(a));
        let mut isolated: Vec<String> =
            devices.nodes().filter(|&node| links.neighbours(node).is_empty()).map(name).collect();
        isolated.sort_unstable();
        let mut cuts: Vec<_> = links.cut_nodes().into_iter().map(|it| (name(it.0), it.1)).collect();
        cuts.sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        let (cut_nodes, cut_off) = cuts.into_iter().unzip();

        let loads = domc_schemes::load(bundle);
        let mut busy: Vec<_> = site.nodes().filter(|node| loads[node.index()] > 0.0).collect();
        busy.sort_by(|a, b| loads[b.index()].total_cmp(&loads[a.index()]));
        let busy = busy.into_iter().take(MOST_LISTED);
        Self {
            nodes: devices.node_count(),
            links: links.count(),
            islands: island_sizes.len(),
            island_sizes,
            isolated,
            cut_nodes,
            cut_off,
            busiest: busy
                .map(|it| Busy { node: site.name(it).to_string(), load: loads[it.index()] })
                .collect(),
        }
    }

    fn describe(&self, file: &str, range: Option<i64>) -> String {
        let within = range.map(|range| format!(" within {}", in_units(range))).unwrap_or_default();
        let mean = 2.0 * self.links as f64 / self.nodes.max(1) as f64;
        let (nodes, links) = (count(self.nodes, "device"), count(self.links, "link"));
        let mut text = format!("{file}: {nodes}, {links}{within}, {mean:.1} a device\n  ");
        text += &count(self.islands, "island");
        if self.islands > 1 {
            text +=
                &format!(", of {} devices; `--add-relays` joins them", listed(&self.island_sizes));
        }
        if !self.isolated.is_empty() {
            text += &format!("\n  without any link: {}", listed(&self.isolated));
        }
        text += &match self.cut_nodes.len() {
            0 => "\n  no cut node: no one device's failure splits its island".to_owned(),
            cuts => format!("\n  {}, whose failure splits an island", count(cuts, "cut node")),
        };
        let cuts = self.cut_nodes.iter().zip(&self.cut_off);
        let cuts = cuts.map(|(name, &cut_off)| [name.clone(), count(cut_off, "device")]);
        text += &table(["cut node", "cuts off"], cuts);
        let busy = self.busiest.iter();
        let busy =
            busy.map(|it| [it.node.clone(), format!("{:.1}% of all routes", 100.0 * it.load)]);
        text + &table(["busiest", "passes on"], busy)
    }
}

fn listed(items: &[impl ToString]) -> String {
    let more = items.len().checked_sub(MOST_LISTED).filter(|&more| more > 0);
    let shown = items.iter().take(MOST_LISTED).map(ToString::to_string);
    Vec::from_iter(shown.chain(more.map(|more| format!("and {more} more")))).join(", ")
}

fn table(heading: [&str; 2], rows: impl Iterator<Item = [String; 2]>) -> String {
    let rows: Vec<_> =
        [heading.map(String::from)].into_iter().chain(rows.take(MOST_LISTED)).collect();
    if rows.len() == 1 { String::new() } else { format!("\n\n{}", columns(b"<>", &rows)) }
}
