//! What a planner asks of a radio network before buying hardware.

use domc_compiler::Model;
use domc_geometry::{NodeId, Rows, cut_nodes, in_units};
use domc_tables::Bundle;
use serde::Serialize;

use crate::layout::{columns, count};

/// Longer lists are cut short, except in JSON.
const MOST_LISTED: usize = 10;

/// The field names here and below are JSON keys that scripts rely on.
#[derive(Serialize)]
pub(super) struct Survey {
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

impl Survey {
    /// A `link` counts as a wire that serves both ways.
    pub(super) fn new(model: &Model, bundle: &Bundle) -> Self {
        let (site, mut edges) = (bundle.site(), Vec::new());
        for (level, links) in model.each_level().filter_map(|level| Some((level, level.links()?))) {
            let number =
                |device| site.node(&model.node_name(level.node(links.ground_node(device))));
            let numbers = Vec::from_iter(links.devices().nodes().flat_map(number));
            for (device, from) in links.devices().nodes().zip(&numbers) {
                edges.extend(
                    links.neighbours(device).iter().map(|to| [from.0, numbers[to.index()].0]),
                );
            }
        }
        edges.extend(
            site.link_steps().iter().flat_map(|it| [[it.from.0, it.to.0], [it.to.0, it.from.0]]),
        );
        edges.sort_unstable();
        edges.dedup();
        let neighbours = Rows::group(
            site.node_count(),
            edges.iter().map(|&[from, to]| (from as usize, NodeId(to))),
        );
        let name = |number: u32| site.name(domc_tables::NodeId(number)).to_string();
        let mut island_sizes = vec![0; site.island_count()];
        site.nodes().for_each(|node| island_sizes[site.island(node)] += 1);
        island_sizes.retain(|&size| size > 0);
        island_sizes.sort_unstable_by(|a, b| b.cmp(a));
        let mut isolated: Vec<String> = site
            .nodes()
            .filter(|node| neighbours[node.index()].is_empty())
            .map(|it| name(it.0))
            .collect();
        isolated.sort_unstable();
        let mut cuts: Vec<_> =
            cut_nodes(&neighbours).into_iter().map(|it| (name(it.0.0), it.1)).collect();
        cuts.sort_unstable_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        let (cut_nodes, cut_off) = cuts.into_iter().unzip();

        let loads = domc_schemes::load(bundle);
        let mut busy: Vec<_> = site.nodes().filter(|node| loads[node.index()] > 0.0).collect();
        busy.sort_by(|a, b| loads[b.index()].total_cmp(&loads[a.index()]));
        let busy = busy.into_iter().take(MOST_LISTED);
        Self {
            nodes: site.nodes().count(),
            links: edges.len() / 2,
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

    pub(super) fn describe(&self, file: &str, model: &Model) -> String {
        let wired = if model.declared_links.is_empty() { "" } else { " or by wire" };
        let within = model
            .params
            .range
            .map(|range| format!(" within {}{wired}", in_units(range)))
            .unwrap_or_default();
        let mean = 2.0 * self.links as f64 / self.nodes.max(1) as f64;
        let (nodes, links) = (count(self.nodes, "device"), count(self.links, "link"));
        let mut text = format!("{file}: {nodes}, {links}{within}, {mean:.1} a device\n  ");
        text += &count(self.islands, "island");
        if self.islands > 1 {
            text += &format!(", of {} devices; try `--add-relays`", listed(&self.island_sizes));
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
