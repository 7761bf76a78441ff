//! A bundle's settings and sizes, as `build`, `inspect` and `compare` give them.

use std::collections::HashSet;

use domc_compiler::{Model, Role};
use domc_geometry::Point;
use domc_tables::{Bundle, Scheme};
use serde::Serialize;

use crate::layout::{bound, bytes, columns, count, rounded};

/// "2 floors", "6 obstacles" and so on. Only obstacles are mentioned when there are none.
pub(crate) fn shape_counts(model: &Model) -> impl Iterator<Item = String> {
    let counts = Role::ALL.iter().map(|&role| (role, model.shapes(role).count()));
    counts
        .filter(|&(role, number)| number > 0 || role == Role::Obstacle)
        .map(|(role, number)| count(number, role.keyword().as_str()))
}

/// The field names are JSON keys that scripts rely on.
#[derive(Serialize)]
pub(crate) struct Summary {
    pub(crate) nodes: usize,
    obstacles: usize,
    islands: usize,
    /// Those that have a node.
    levels: usize,
    links: usize,
    pub(crate) scheme: &'static str,
    pub(crate) epsilon: f64,
    /// Nothing for greedy forwarding.
    pub(crate) stretch_bound: Option<f64>,
    pub(crate) entries_mean: f64,
    entries_max: usize,
    pub(crate) bits_mean: f64,
    bits_max: usize,
    label_entries_mean: f64,
    label_entries_max: usize,
    pub(crate) label_bits_mean: f64,
    pub(crate) header_bits_mean: f64,
    header_bits_max: usize,
    node_bits: usize,
    spare_numbers: usize,
    bytes: usize,
    format_version: u32,
    #[serde(flatten)]
    radio: Option<RadioSummary>,
}

#[derive(Clone, Copy, Serialize)]
struct RadioSummary {
    range: Option<f64>,
    cost: &'static str,
}

impl Summary {
    pub(crate) fn new(bundle: &Bundle, bytes: usize) -> Self {
        let sizes = bundle.sizes();
        Self {
            nodes: bundle.site().nodes().count(),
            obstacles: bundle.site().obstacles().count(),
            islands: bundle.site().island_count(),
            levels: HashSet::<_>::from_iter(
                bundle.site().nodes().map(|it| bundle.site().level(it)),
            )
            .len()
            .max(1),
            links: bundle.site().links().len(),
            scheme: bundle.scheme().name(),
            epsilon: bundle.epsilon(),
            stretch_bound: Some(bundle.stretch_bound()),
            entries_mean: sizes.entries_mean,
            entries_max: sizes.entries_max,
            bits_mean: sizes.bits_mean,
            bits_max: sizes.bits_max,
            label_entries_mean: sizes.label_entries_mean,
            label_entries_max: sizes.label_entries_max,
            label_bits_mean: sizes.label_bits_mean,
            header_bits_mean: sizes.header_bits_mean,
            header_bits_max: sizes.header_bits_max,
            node_bits: sizes.node_bits,
            spare_numbers: bundle.site().spare_numbers().len(),
            bytes,
            format_version: bundle.format_version(),
            radio: bundle.site().radio().map(|radio| RadioSummary {
                range: radio.range.map(|steps| Point::new(steps, 0).to_units()[0]),
                cost: if radio.counts_hops { "hops" } else { "length" },
            }),
        }
    }

    /// The entries of a table that lists every other node.
    pub(crate) fn full_table(&self) -> usize {
        self.nodes.saturating_sub(1)
    }

    /// The sizes if each node listed a next hop for every other one.
    pub(crate) fn uncompressed(&self) -> Self {
        let (entries, node_bits) = (self.full_table(), self.node_bits);
        let bits = entries * node_bits;
        Self {
            scheme: "full",
            entries_mean: entries as f64,
            entries_max: entries,
            bits_mean: bits as f64,
            bits_max: bits,
            bytes: (self.nodes * bits).div_ceil(8),
            ..*self
        }
    }

    /// The sizes if nodes held no table, and a packet carried two coordinates of 32 bits.
    pub(crate) fn greedy(&self) -> Self {
        Self {
            scheme: "greedy",
            stretch_bound: None,
            entries_mean: 0.0,
            entries_max: 0,
            bits_mean: 0.0,
            bits_max: 0,
            header_bits_mean: 64.0,
            header_bits_max: 64,
            ..*self
        }
    }

    pub(crate) fn in_brief(&self) -> String {
        let mut sizes = format!(
            "{:.1} entries a node, at most {} (a full table has {})",
            self.entries_mean,
            self.entries_max,
            self.full_table()
        );
        if self.scheme == Scheme::Recursive.name() {
            sizes += &format!("; {:.1} a label", self.label_entries_mean);
            let full = self.uncompressed();
            let measures = [
                (self.entries_mean, full.entries_mean, "entries"),
                (self.bits_mean, full.bits_mean, "bits"),
            ];
            if let Some((own, full, what)) =
                measures.into_iter().find(|it| it.0 > it.1 && it.1 > 0.0)
            {
                let times = match own / full {
                    ..1.05 => "more than".to_owned(),
                    times => format!("{times:.1} times"),
                };
                sizes += &format!(
                    "\n  that is {times} a full table's {what}; for small tables use `--scheme runs`"
                );
            }
        }
        format!("{}\n  {sizes}", self.heading())
    }

    pub(crate) fn in_full(&self) -> String {
        let row = |title: &str, mean: f64, max: usize| {
            [title.to_owned(), format!("{mean:.1}"), max.to_string()]
        };
        let rows = [
            ["for one node", "mean", "most"].map(String::from),
            row("table entries", self.entries_mean, self.entries_max),
            row("table bits", self.bits_mean, self.bits_max),
            row("label entries", self.label_entries_mean, self.label_entries_max),
            row("label bits", self.label_bits_mean, self.label_entries_max * self.node_bits),
            row("header bits", self.header_bits_mean, self.header_bits_max),
            row("entries of a full table", self.full_table() as f64, self.full_table()),
        ];
        let spare = (self.spare_numbers > 0)
            .then(|| format!("\n  {} for new nodes", count(self.spare_numbers, "spare number")));
        format!("{}{}\n\n{}", self.heading(), spare.unwrap_or_default(), columns(b"<>>", &rows))
    }

    fn heading(&self) -> String {
        let parts =
            [(self.levels, 1, "level"), (self.links, 0, "link"), (self.islands, 1, "island")];
        let parts =
            parts.into_iter().filter(|it| it.0 > it.1).map(|it| format!(", {}", count(it.0, it.2)));
        let range =
            self.radio.and_then(|it| it.range).map(|it| format!(", range {}", rounded(it, 6)));
        let counts_hops = self.radio.is_some_and(|radio| radio.cost == "hops");
        format!(
            "{}, {}{}, {}\n  scheme {}, ε = {}, stretch at most {}{}{}",
            count(self.nodes, "node"),
            count(self.obstacles, "obstacle"),
            String::from_iter(parts),
            bytes(self.bytes),
            self.scheme,
            rounded(self.epsilon, 6),
            self.stretch_bound.map(bound).unwrap_or_default(),
            if counts_hops { " in hops" } else { "" },
            range.unwrap_or_default()
        )
    }
}
