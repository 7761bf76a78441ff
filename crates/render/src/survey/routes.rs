//! Routes, and the table entries behind each hop in words.

use domc_compiler::{self as compiler, Cancelled, Output};
use domc_navigate::{End, Waypoint};
use domc_tables::{Action, Bundle, Entry, Hop, Part};

use super::{Survey, point_at, units};
use crate::drawing::{DrawnRoute, Node, Query, Step};
use crate::{Ends, Options};

impl Survey<'_> {
    /// With tables, the build has routed them already.
    pub(super) fn queries(&self) -> Result<Vec<Query>, Cancelled> {
        let paths = match self.output {
            Some(output) => output.routes.iter().map(|route| route.shortest.clone()).collect(),
            None => self.snapshot.shortest_paths()?.unwrap_or_default(),
        };
        let queries = self.model.queries.iter().zip(&paths).enumerate();
        let queries = queries.filter_map(|(index, (query, shortest))| {
            let (from, to) = (self.node(query.ends[0].node?), self.node(query.ends[1].node?));
            let by_tables = |output: &Output| {
                let route = output.routes.get(index)?;
                let stops = route.path.nodes.iter().map(|&node| self.node(node));
                steps(&output.bundle, stops.collect(), &route.hops)
            };
            let steps = self.output.and_then(by_tables).unwrap_or_default();
            let counts_hops = self.counts_hops(query.ends.map(|end| end.node));
            let route =
                DrawnRoute { from, to, shortest: self.places(&shortest.nodes), steps, counts_hops };
            Some(Query { name: query.declaration.name.clone(), route })
        });
        Ok(queries.collect())
    }

    pub(super) fn asked_route(&self, options: &Options) -> Result<Option<DrawnRoute>, Cancelled> {
        let Some(Ends { from, to }) = &options.route else { return Ok(None) };
        let end = |text: &str| {
            self.model
                .node_named(text)
                .map(End::Node)
                .or_else(|| text.parse().ok().map(End::Position))
        };
        let Some(ends) = end(from).zip(end(to)).map(<[_; 2]>::from) else { return Ok(None) };
        let Some(shortest) = self.snapshot.shortest_way(ends)? else { return Ok(None) };
        let steps = self.output.and_then(|output| self.route(output, ends)).unwrap_or_default();
        // In a radio network, the ground has ways that the tables refuse: those of a mere position.
        if self.output.is_some() && steps.is_empty() && !shortest.is_empty() {
            return Ok(None);
        }
        let [from, to] = ends.map(|end| self.end(end));
        let counts_hops = self
            .counts_hops(ends.map(|end| if let End::Node(node) = end { Some(node) } else { None }));
        let shortest = shortest.into_iter().map(units).collect();
        Ok(Some(DrawnRoute { from, to, shortest, steps, counts_hops }))
    }

    fn end(&self, end: End<compiler::Node>) -> Node {
        match end {
            End::Node(node) => self.node(node),
            End::Position(at) => Node { name: at.to_string(), at: units(at.into()) },
        }
    }

    /// The steps of the tables' route between any two ends, if there is one.
    fn route(&self, output: &Output, ends: [End<compiler::Node>; 2]) -> Option<Vec<Step>> {
        let (bundle, site) = (&*output.bundle, output.bundle.site());
        let [from, to] =
            ends.map(|end| end.try_map(|it| site.node(&self.model.node_name(it)).ok()));
        let path = output.router().route([from?, to?], false).ok()??;
        let stop = |(k, waypoint): (usize, &Waypoint)| match waypoint.node {
            Some(id) => Node { name: site.name(id).to_string(), at: point_at(site.position(id)) },
            None => self.end(ends[k.min(1)]),
        };
        steps(
            bundle,
            path.waypoints().iter().enumerate().map(stop).collect(),
            &Vec::from_iter(path.hops(bundle)),
        )
    }

    fn counts_hops(&self, ends: [Option<compiler::Node>; 2]) -> bool {
        let is_device = |end: &Option<_>| end.is_some_and(|node| self.model.device(node).is_some());
        self.model.params.cost == compiler::Cost::Hops && ends.iter().all(is_device)
    }
}

/// A step for each stop of a packet. It goes straight on from any that is not the start of the next hop.
fn steps(bundle: &Bundle, stops: Vec<Node>, hops: &[Hop]) -> Option<Vec<Step>> {
    let (mut hops, mut leg_end) = (hops.iter().peekable(), None);
    let steps = stops.iter().enumerate().map(|(k, stop)| {
        let hop = hops.next_if(|hop| point_at(bundle.site().position(hop.from)) == stop.at);
        let reason = match (hop, stops.get(k + 1)) {
            (Some(hop), _) => reason(bundle, hop)?,
            (None, Some(next)) => format!("straight to {}", next.name),
            (None, None) => "delivered".to_owned(),
        };
        let is_centre = hop.is_some_and(|hop| leg_end == Some(hop.from));
        leg_end = hop.and_then(|hop| hop.pseudo_destination);
        Some(Step { node: stop.clone(), is_centre, reason })
    });
    steps.collect()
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
