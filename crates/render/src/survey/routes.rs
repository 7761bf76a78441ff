//! Routes, and the table entries behind each hop in words.

use domc_compiler::{self as compiler, Cancelled, Path};
use domc_tables::{Action, Bundle, Entry, Hop, NodeId, Part};

use super::{Survey, point_at};
use crate::Options;
use crate::drawing::{DrawnRoute, Node, Query, Step};

impl Survey<'_> {
    pub(super) fn queries(&self) -> Result<Vec<Query>, Cancelled> {
        let paths = self.snapshot.shortest_paths()?.unwrap_or_default();
        let queries = self.model.queries.iter().zip(&paths).filter_map(|(query, shortest)| {
            let route = self.route(query.ends[0].node?, query.ends[1].node?, shortest);
            Some(Query { name: query.declaration.name.clone(), route })
        });
        Ok(queries.collect())
    }

    pub(super) fn asked_route(&self, options: &Options) -> Result<Option<DrawnRoute>, Cancelled> {
        let node = |name| self.model.node_named(name);
        let Some((from, to)) =
            options.route.as_ref().and_then(|ends| node(&ends.from).zip(node(&ends.to)))
        else {
            return Ok(None);
        };
        Ok(self.snapshot.shortest_path(from, to)?.map(|shortest| self.route(from, to, &shortest)))
    }

    fn route(&self, from: compiler::Node, to: compiler::Node, shortest: &Path) -> DrawnRoute {
        let (from, to) = (self.node(from), self.node(to));
        let steps =
            self.bundle.and_then(|bundle| steps(bundle, &from.name, &to.name)).unwrap_or_default();
        DrawnRoute { from, to, shortest: self.places(&shortest.nodes), steps }
    }
}

/// Forwards a packet by the tables.
fn steps(bundle: &Bundle, from: &str, to: &str) -> Option<Vec<Step>> {
    let site = bundle.site();
    let (from, to) = (site.node(from).ok()?, site.node(to).ok()?);
    let node =
        |id: NodeId| Node { name: site.name(id).to_string(), at: point_at(site.position(id)) };
    let (mut steps, mut leg_end) = (Vec::new(), None);
    for hop in bundle.network().route(from, to) {
        let hop = hop.ok()?;
        steps.push(Step {
            node: node(hop.from),
            is_centre: leg_end == Some(hop.from),
            reason: reason(bundle, &hop)?,
        });
        leg_end = hop.pseudo_destination;
    }
    steps.push(Step { node: node(to), is_centre: false, reason: "delivered".to_owned() });
    Some(steps)
}

fn reason(bundle: &Bundle, hop: &Hop) -> Option<String> {
    let (table, site) = (bundle.network().table(hop.from)?, bundle.site());
    let entry = |part: Part, index: usize| {
        let Entry { first, last, action, .. } = table.entry(part, index)?;
        let effect = match action {
            Action::Gate(_) => format!("head for centre {}", site.name(hop.pseudo_destination?)),
            Action::Direct => "head for the destination".to_owned(),
            Action::Face => "stay in this face".to_owned(),
            Action::Straight => format!("straight to {}", site.name(hop.to)),
            _ => format!("via {}", site.name(hop.to)),
        };
        let part = if part == Part::Hops { String::new() } else { format!("{part} ") };
        let range = if first == last {
            format!("node {}", first.0)
        } else {
            format!("nodes {}–{}", first.0, last.0)
        };
        Some(format!("{part}entry {index}, {range}: {effect}"))
    };
    let next = entry(hop.part, hop.entry)?;
    match hop.rho1_entry {
        Some(index) => Some(format!("{} · {next}", entry(Part::Rho1, index)?)),
        None => Some(next),
    }
}
