//! `domc inspect`

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use domc_tables::{Action, Bundle, Entry, FormatError, NodeId, Part, Site, Table};
use serde_json::{Value, json};

use crate::failure::Outcome;
use crate::files::{self, Destination};
use crate::layout::{bytes, columns, count, rounded};
use crate::summary::Summary;
use crate::{nodes, terminal};

#[derive(clap::Args)]
pub(crate) struct Args {
    /// A .routes file, or one node's table as written by `-o`
    bundle: PathBuf,
    /// Show this node's label and tables instead of the sizes
    node: Option<String>,
    /// Write the node's table to a file of its own, for a device to load
    #[arg(short, long, value_name = "OUT", requires = "node", conflicts_with = "json")]
    output: Option<PathBuf>,
    /// Print one JSON object
    #[arg(long)]
    json: bool,
}

pub(crate) fn run(args: &Args) -> Outcome {
    let file = files::read_compiled(&args.bundle)?;
    let refuse = |error| files::refusal(&args.bundle, error);
    let bundle = match Bundle::from_bytes(&file) {
        Err(FormatError::IsTable) if args.node.is_none() => {
            let table = Table::from_bytes(&file).map_err(refuse)?;
            return Listing { table: &table, site: None }.print(args);
        }
        bundle => bundle.map_err(refuse)?,
    };
    let Some(name) = &args.node else {
        let summary = Summary::new(&bundle, file.len());
        return if args.json {
            terminal::json(&summary)
        } else {
            terminal::print(summary.in_full() + &levels_and_links(bundle.site()))
        };
    };
    let table = &bundle.network().tables()[nodes::from_argument(bundle.site(), name)?.index()];
    match &args.output {
        Some(output) => extract(table, output, &args.bundle),
        None => Listing { table, site: Some(bundle.site()) }.print(args),
    }
}

/// A table of the levels and one of the links, each after a blank line, if there are any.
fn levels_and_links(site: &Site) -> String {
    let (mut nodes, mut text) = (vec![0; site.levels().len()], String::new());
    site.nodes().for_each(|node| nodes[site.level(node).index()] += 1);
    if nodes.len() > 1 {
        let levels = site.levels().zip(nodes).filter(|it| it.1 > 0);
        let rows = levels.map(|((_, name), nodes)| [name.to_owned(), nodes.to_string()]);
        let rows = Vec::from_iter([["level", "nodes"].map(String::from)].into_iter().chain(rows));
        text += &format!("\n\n{}", columns(b"<>", &rows));
    }
    let mut levels = vec![BTreeSet::new(); site.links().len()];
    for step in site.link_steps() {
        levels[step.link.index()]
            .extend([step.from, step.to].map(|it| site.level_name(site.level(it))));
    }
    if !levels.is_empty() {
        let rows = site
            .links()
            .zip(levels)
            .map(|((_, name), on)| [name.to_owned(), Vec::from_iter(on).join(", ")]);
        let rows = Vec::from_iter([["link", "stops on"].map(String::from)].into_iter().chain(rows));
        text += &format!("\n\n{}", columns(b"<<", &rows));
    }
    text
}

fn extract(table: &Table, output: &Path, input: &Path) -> Outcome {
    let file = table.to_bytes();
    Destination::new(output, &[input])?.write(&file)?;
    let (node, entries) = (table.node(), count(table.entry_count(), "entry"));
    let size = bytes(file.len());
    terminal::note(format_args!("wrote {}: node {node}, {entries}, {size}", output.display()));
    Ok(())
}

/// One table, with names if it came in a bundle.
struct Listing<'a> {
    table: &'a Table,
    site: Option<&'a Site>,
}

impl Listing<'_> {
    fn print(&self, args: &Args) -> Outcome {
        if args.json { terminal::json(&self.to_json()) } else { terminal::print(self.describe()) }
    }

    fn name(&self, node: NodeId) -> String {
        self.site.map_or_else(|| format!("node {node}"), |site| site.name(node).to_string())
    }

    fn describe(&self) -> String {
        let (table, node) = (self.table, self.table.node());
        let place = self.site.map_or_else(String::new, |site| {
            let [x, y] = site.position(node).map(|value| rounded(value, 6));
            let on = (site.levels().len() > 1)
                .then(|| format!(" on {}", site.level_name(site.level(node))));
            format!(" (node {node}) at ({x}, {y}){}", on.unwrap_or_default())
        });
        let (entries, bits) = (count(table.entry_count(), "entry"), count(table.bits(), "bit"));
        let centres: Vec<_> = table.label().iter().map(|&centre| self.name(centre)).collect();
        let label = if centres.is_empty() { "empty".to_owned() } else { centres.join(", ") };
        let mut text = format!("{}{place}: {entries}, {bits}\nlabel: {label}", self.name(node));
        text.extend(table.mark().map(|mark| format!("\nmark of its build: {mark:08x}")));
        for &part in table.parts() {
            let mut rows = vec![["entry", "for nodes", "action"].map(String::from)];
            rows.extend(table.entries(part).enumerate().map(|(index, entry)| {
                let range = format!("{} to {}", entry.first, entry.last);
                [index.to_string(), range, self.action(entry.action)]
            }));
            text += &format!("\n\n{part}: {}\n{}", purpose(part), columns(b"><<", &rows));
        }
        text
    }

    fn action(&self, action: Action) -> String {
        match action {
            Action::Gate(position) => format!("aim at centre {position} of its label"),
            Action::Direct => "aim at it directly".to_owned(),
            Action::Face => "stay in the face".to_owned(),
            Action::Via(next) => {
                let link = self.site.and_then(|site| {
                    Some(site.link_name(site.link_step(self.table.node(), next)?.link))
                });
                format!(
                    "send to {}{}",
                    self.name(next),
                    link.map(|it| format!(", by {it}")).unwrap_or_default()
                )
            }
            Action::Unreachable if self.site.is_some_and(|it| it.links().len() > 0) => {
                "no route".to_owned()
            }
            Action::Unreachable => "no route: another island".to_owned(),
            _ => "send straight to it".to_owned(),
        }
    }

    fn to_json(&self) -> Value {
        let table = self.table;
        let part =
            |&part: &Part| (part.name(), table.entries(part).map(entry_json).collect::<Value>());
        json!({
            "node": self.site.map(|site| site.name(table.node()).to_string()),
            "number": table.node().0,
            "level": self.site.map(|site| site.level_name(site.level(table.node()))),
            "mark": table.mark(),
            "entries": table.entry_count(),
            "bits": table.bits(),
            "label": table.label().iter().map(|centre| centre.0).collect::<Value>(),
            "tables": table.parts().iter().map(part).collect::<Value>(),
        })
    }
}

fn purpose(part: Part) -> &'static str {
    match part {
        Part::Rho1 => "where to aim, by destination",
        Part::Rho2 => "the next hop, by the node aimed at",
        Part::Rho3 => "the next hop within the face, by destination",
        _ => "the next hop, by destination",
    }
}

fn entry_json(entry: Entry) -> Value {
    let (action, value) = match entry.action {
        Action::Gate(position) => ("gate", Some(position)),
        Action::Direct => ("direct", None),
        Action::Face => ("face", None),
        Action::Via(next) => ("via", Some(next.0)),
        Action::Unreachable => ("unreachable", None),
        _ => ("straight", None),
    };
    json!({ "first": entry.first.0, "last": entry.last.0, "action": action, "value": value })
}
