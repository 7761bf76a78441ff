//! `domc route`

use std::path::PathBuf;

use domc_syntax::MAX_SOURCE_BYTES;
use domc_tables::{Bundle, ForwardError, Hop, NodeId, Site};
use serde::Serialize;

use crate::failure::{Failure, Outcome};
use crate::layout::{columns, count, rounded};
use crate::{files, nodes, terminal};

#[derive(clap::Args)]
#[command(override_usage = "domc route [OPTIONS] <BUNDLE> <FROM> <TO>\n       \
                            domc route [OPTIONS] <BUNDLE> --pairs <FILE>")]
pub(crate) struct Args {
    /// A .routes file made by `domc build`
    bundle: PathBuf,
    /// The sender: a point such as `gate`, or a vertex such as `shed[0]`
    #[arg(required_unless_present = "pairs")]
    from: Option<String>,
    /// The destination
    #[arg(required_unless_present = "pairs")]
    to: Option<String>,
    /// Route each pair in this file: two nodes a line; `-` is standard input
    #[arg(long, value_name = "FILE", conflicts_with_all = ["from", "to"])]
    pairs: Option<PathBuf>,
    /// Print one JSON object a route
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: &Args) -> Outcome {
    if files::is_stream(&args.bundle) && args.pairs.as_ref() == Some(&args.bundle) {
        let message =
            "the bundle and the pairs cannot come from one stream\nput one of them in a file";
        return Err(Failure::Call(message.to_owned()));
    }
    let bundle = files::read_bundle(&args.bundle)?;
    let site = bundle.site();
    let pairs = match &args.pairs {
        Some(path) => nodes::pairs(site, &files::read_text(path, MAX_SOURCE_BYTES)?)?,
        None => {
            let node =
                |text: &Option<String>| nodes::from_argument(site, text.as_deref().unwrap_or(""));
            vec![[node(&args.from)?, node(&args.to)?]]
        }
    };
    if pairs.is_empty() {
        terminal::note("the file holds no pairs");
    }
    // One write a batch, since a system call takes longer than a route.
    for batch in pairs.chunks(256).take_while(|_| !terminal::reader_left()) {
        let routes = batch.iter().map(|&[from, to]| RouteReport::forward(&bundle, from, to));
        let texts = routes.map(|route| match route? {
            route if args.json => Ok(terminal::json_line(&route)),
            route => Ok(terminal::harmless(&route.describe())),
        });
        terminal::write(texts.collect::<Outcome<String>>()?.as_bytes())?;
    }
    Ok(())
}

#[derive(Serialize)]
struct RouteReport {
    from: String,
    to: String,
    reachable: bool,
    length: Option<f64>,
    hops: Vec<Visit>,
}

/// A node on the way, and how it chose the next.
#[derive(Serialize)]
struct Visit {
    node: String,
    x: f64,
    y: f64,
    #[serde(flatten)]
    choice: Option<Choice>,
}

#[derive(Serialize)]
struct Choice {
    table: &'static str,
    entry: usize,
    #[serde(skip_serializing_if = "Option::is_none")]
    rho1_entry: Option<usize>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pseudo_destination: Option<String>,
    #[serde(skip)]
    hop: Hop,
}

impl RouteReport {
    fn forward(bundle: &Bundle, from: NodeId, to: NodeId) -> Outcome<Self> {
        let site = bundle.site();
        let mut route = Self {
            from: site.name(from).to_string(),
            to: site.name(to).to_string(),
            reachable: false,
            length: None,
            hops: Vec::new(),
        };
        let hops: Vec<Hop> = match bundle.network().route(from, to).collect() {
            Ok(hops) => hops,
            Err(ForwardError::Unreachable(_)) if site.island(from) != site.island(to) => {
                return Ok(route);
            }
            Err(error) => {
                return Err(Failure::Input(format!(
                    "the packet from `{}` to `{}` is not delivered: {error}\nbuild the bundle again",
                    route.from, route.to
                )));
            }
        };
        let senders =
            hops.iter().map(|&hop| Visit::new(site, hop.from, Some(Choice::new(site, hop))));
        route.hops = senders.chain([Visit::new(site, to, None)]).collect();
        Ok(Self { reachable: true, length: Some(site.length(&hops)), ..route })
    }

    fn describe(&self) -> String {
        let Some(length) = self.length else {
            return format!(
                "{} -> {}: no route, since they are on different islands\n",
                self.from, self.to
            );
        };
        let row = |visit: &Visit| {
            let choice = visit.choice.as_ref().map_or("delivered".to_owned(), Choice::describe);
            [
                visit.node.clone(),
                format!("({}, {})", rounded(visit.x, 6), rounded(visit.y, 6)),
                choice,
            ]
        };
        let rows: Vec<_> = self.hops.iter().map(row).collect();
        let (length, hops) = (rounded(length, 6), count(self.hops.len() - 1, "hop"));
        format!(
            "{} -> {}: length {length}, {hops}\n{}\n",
            self.from,
            self.to,
            columns(b"<<<", &rows)
        )
    }
}

impl Visit {
    fn new(site: &Site, node: NodeId, choice: Option<Choice>) -> Self {
        let [x, y] = site.position(node);
        Self { node: site.name(node).to_string(), x, y, choice }
    }
}

impl Choice {
    fn new(site: &Site, hop: Hop) -> Self {
        Self {
            table: hop.part.name(),
            entry: hop.entry,
            rho1_entry: hop.rho1_entry,
            pseudo_destination: hop.pseudo_destination.map(|node| site.name(node).to_string()),
            hop,
        }
    }

    fn describe(&self) -> String {
        let next_hop = format!("{} entry {}", self.hop.part, self.entry);
        match (self.rho1_entry, &self.pseudo_destination) {
            (Some(entry), Some(aim)) => format!("ρ¹ entry {entry} aims at {aim}; {next_hop}"),
            (Some(entry), None) => format!("ρ¹ entry {entry} stays in the face; {next_hop}"),
            (None, _) => next_hop,
        }
    }
}
