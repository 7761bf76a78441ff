//! Routes, and the table entries behind each hop in words.

use domc_compiler::{self as compiler, Cancelled, Output};
use domc_geometry::Point;
use domc_navigate::Position;
use domc_tables::{Action, Bundle, Entry, Hop, NodeId, Part};

use super::{Survey, point_at, units};
use crate::drawing::{DrawnRoute, Node, Query, Step};
use crate::{Ends, Options};

impl Survey<'_> {
    pub(super) fn queries(&self) -> Result<Vec<Query>, Cancelled> {
        let paths = self.snapshot.shortest_paths()?.unwrap_or_default();
        let queries = self.model.queries.iter().zip(&paths).filter_map(|(query, shortest)| {
            let ends = [self.end(query.ends[0].node?), self.end(query.ends[1].node?)];
            let route = self.route(ends, self.places(&shortest.nodes));
            Some(Query { name: query.declaration.name.clone(), route })
        });
        Ok(queries.collect())
    }

    pub(super) fn asked_route(&self, options: &Options) -> Result<Option<DrawnRoute>, Cancelled> {
        let Some(Ends { from, to }) = &options.route else { return Ok(None) };
        let nodes = [from, to].map(|name| self.model.node_named(name));
        if let [Some(from), Some(to)] = nodes {
            let shortest = self.snapshot.shortest_path(from, to)?;
            return Ok(shortest.map(|it| {
                self.route([from, to].map(|end| self.end(end)), self.places(&it.nodes))
            }));
        }
        let end = |node: Option<compiler::Node>, text: &str| match node {
            Some(node) => self.model.is_on_ground(node).then(|| self.end(node)),
            None => text.parse().ok().map(|at: Position| (at.to_string(), at.into())),
        };
        let Some((from, to)) = end(nodes[0], from).zip(end(nodes[1], to)) else { return Ok(None) };
        let shortest = self.snapshot.shortest_between(from.1, to.1)?;
        Ok(shortest.map(|way| self.route([from, to], way.into_iter().map(units).collect())))
    }

    fn end(&self, node: compiler::Node) -> End {
        (self.model.node_name(node), self.model.position(node))
    }

    fn route(&self, ends: [End; 2], shortest: Vec<kurbo::Point>) -> DrawnRoute {
        let by_tables = |output: &Output| match ends
            .each_ref()
            .map(|end| output.bundle.site().node(&end.0))
        {
            [Ok(from), Ok(to)] => {
                steps(&output.bundle, output.bundle.network().route(from, to).map(Result::ok), to)
            }
            _ => steps_with_positions(output, &ends),
        };
        let steps = self.output.and_then(by_tables).unwrap_or_default();
        let [from, to] = ends.map(|(name, at)| Node { name, at: units(at) });
        DrawnRoute { from, to, shortest, steps }
    }
}

/// The name and place of a node or a position.
type End = (String, Point);

/// A straight step, the tables' hops, and another straight step.
fn steps_with_positions(output: &Output, [from, to]: &[End; 2]) -> Option<Vec<Step>> {
    let mut search = output.navigator().search();
    let path = search.route(from.1.try_into().ok()?, to.1.try_into().ok()?).ok()??;
    let last_node = path.waypoints().iter().rev().find_map(|waypoint| waypoint.node);
    let hops: Vec<Hop> = path.hops(&output.bundle).collect();
    let last_node = hops.last().map(|hop| hop.to).or(last_node);
    let mut all = last_node
        .and_then(|last| steps(&output.bundle, hops.into_iter().map(Some), last))
        .unwrap_or_default();
    let stay = |(name, at): &End| Step {
        node: Node { name: name.clone(), at: units(*at) },
        is_centre: false,
        reason: String::new(),
    };
    if all.first().is_none_or(|first| first.node.at != units(from.1)) {
        all.insert(0, stay(from));
    }
    if all.last()?.node.at != units(to.1) {
        all.push(stay(to));
    }
    for k in 0..all.len() {
        match all.get(k + 1) {
            Some(next) if all[k].reason.is_empty() || all[k].reason == DELIVERED => {
                all[k].reason = format!("straight to {}", next.node.name)
            }
            Some(_) => {}
            None => all[k].reason = DELIVERED.to_owned(),
        }
    }
    Some(all)
}

const DELIVERED: &str = "delivered";

/// The steps of a packet, unless one of its hops is missing.
fn steps(
    bundle: &Bundle,
    hops: impl Iterator<Item = Option<Hop>>,
    to: NodeId,
) -> Option<Vec<Step>> {
    let site = bundle.site();
    let node =
        |id: NodeId| Node { name: site.name(id).to_string(), at: point_at(site.position(id)) };
    let (mut steps, mut leg_end) = (Vec::new(), None);
    for hop in hops {
        let hop = hop?;
        steps.push(Step {
            node: node(hop.from),
            is_centre: leg_end == Some(hop.from),
            reason: reason(bundle, &hop)?,
        });
        leg_end = hop.pseudo_destination;
    }
    steps.push(Step { node: node(to), is_centre: false, reason: DELIVERED.to_owned() });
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
