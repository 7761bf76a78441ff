//! Routes, and the table entries behind each hop in words.

use domc_compiler::{self as compiler, Cancelled, Output};
use domc_navigate::{End, Position, Waypoint};
use domc_tables::{Action, Bundle, Entry, Hop, LevelId, LinkId, Part};

use super::{Survey, point_at, units};
use crate::drawing::{Node, Query};
use crate::route::{DrawnRoute, Step, Track};
use crate::{Ends, Options};

type ModelEnds = [End<compiler::Node>; 2];

impl Survey<'_> {
    /// With tables, the build has routed them already, unless the viewer has closed links.
    pub(super) fn queries(&self, closed: &[usize]) -> Result<Vec<Query>, Cancelled> {
        let paths = match self.output {
            Some(output) => output.routes.iter().map(|route| route.shortest.clone()).collect(),
            None => self.snapshot.shortest_paths()?.unwrap_or_default(),
        };
        let mut queries = Vec::new();
        for (index, (query, shortest)) in self.model.queries.iter().zip(&paths).enumerate() {
            let route = match self.model.ends_of(query).filter(|_| !closed.is_empty()) {
                Some(ends) => self.between(ends, &[closed, &query.without].concat())?,
                None => self.as_built(index, shortest),
            };
            queries
                .extend(route.map(|route| Query { name: query.declaration.name.clone(), route }));
        }
        Ok(queries)
    }

    fn as_built(&self, index: usize, shortest: &compiler::Path) -> Option<DrawnRoute> {
        let track = |path: &compiler::Path| {
            let stops =
                path.nodes.iter().enumerate().map(|(k, &it)| (self.node(it), path.link_from(k)));
            self.track(stops, path.length)
        };
        let by_tables = |output: &Output| {
            let route = output.routes.get(index)?;
            with_reasons(track(&route.path), &output.bundle, &route.hops)
        };
        let ends = self.model.queries[index].ends.map(|end| end.node);
        Some(DrawnRoute {
            from: self.node(ends[0]?),
            to: self.node(ends[1]?),
            shortest: track(shortest),
            by_tables: self.output.and_then(by_tables).unwrap_or_default(),
            counts_hops: self.counts_hops(ends),
            unit: self.model.unit(),
        })
    }

    pub(super) fn asked_route(
        &self,
        options: &Options,
        closed: &[usize],
    ) -> Result<Option<DrawnRoute>, Cancelled> {
        let Some(Ends { from, to }) = &options.route else { return Ok(None) };
        let position = |text: &str| {
            let (at, level) = Position::split_level(text);
            let level = level.map_or(Some(0), |name| self.model.level_named(name))?;
            Some(End::Position(at.parse::<Position>().ok()?.on(LevelId(level as u32))))
        };
        let end =
            |text: &str| self.model.node_named(text).map(End::Node).or_else(|| position(text));
        end(from).zip(end(to)).map_or(Ok(None), |ends| self.between(ends.into(), closed))
    }

    fn between(&self, ends: ModelEnds, closed: &[usize]) -> Result<Option<DrawnRoute>, Cancelled> {
        let Some(way) = self.snapshot.shortest_way(ends, closed)? else { return Ok(None) };
        let shortest =
            self.track(way.stops.iter().map(|&(end, link)| (self.end(end), link)), way.length);
        let by_tables = self.output.and_then(|output| self.route(output, ends, closed));
        // In a radio network, the ground has ways that the tables refuse: those of a mere position.
        if self.output.is_some() && by_tables.is_none() && !shortest.steps.is_empty() {
            return Ok(None);
        }
        let [from, to] = ends.map(|end| self.end(end));
        let counts_hops = self
            .counts_hops(ends.map(|end| if let End::Node(node) = end { Some(node) } else { None }));
        Ok(Some(DrawnRoute {
            from,
            to,
            shortest,
            by_tables: by_tables.unwrap_or_default(),
            counts_hops,
            unit: self.model.unit(),
        }))
    }

    fn end(&self, end: End<compiler::Node>) -> Node {
        match end {
            End::Node(node) => self.node(node),
            End::Position(at) => {
                let (at, level) = (at.into(), at.level().index());
                Node { name: self.model.position_name(at, level), at: units(at), level }
            }
        }
    }

    /// The tables' route between any two ends, if there is one.
    fn route(&self, output: &Output, ends: ModelEnds, closed: &[usize]) -> Option<Track> {
        let (bundle, site) = (&*output.bundle, output.bundle.site());
        let [from, to] =
            ends.map(|end| end.try_map(|it| site.node(&self.model.node_name(it)).ok()));
        let router = output.router().without(closed.iter().map(|&link| LinkId(link as u32)));
        let path = router.route([from?, to?], false).ok()??;
        let stop = |(k, waypoint): (usize, &Waypoint)| {
            let node = |id| Node {
                name: site.name(id).to_string(),
                at: point_at(site.position(id)),
                level: site.level(id).index(),
            };
            (
                waypoint.node.map_or_else(|| self.end(ends[k.min(1)]), node),
                waypoint.link.map(LinkId::index),
            )
        };
        let track = self.track(path.waypoints().iter().enumerate().map(stop), path.length());
        with_reasons(track, bundle, &Vec::from_iter(path.hops(bundle)))
    }

    /// Each stop comes with the index of the link that leaves it.
    fn track(&self, stops: impl Iterator<Item = (Node, Option<usize>)>, length: f64) -> Track {
        let name = |link: usize| self.model.declared_links[link].declaration.name.clone();
        let step = |(node, link): (Node, Option<usize>)| Step {
            node,
            link: link.map(name),
            is_centre: false,
            reason: String::new(),
        };
        Track { steps: stops.map(step).collect(), length }
    }

    fn counts_hops(&self, ends: [Option<compiler::Node>; 2]) -> bool {
        let is_device = |end: &Option<_>| end.is_some_and(|node| self.model.device(node).is_some());
        self.model.params.cost == compiler::Cost::Hops && ends.iter().all(is_device)
    }
}

/// Says why a packet goes on from each stop. It goes straight on from any that is not the start of the next hop.
fn with_reasons(mut track: Track, bundle: &Bundle, hops: &[Hop]) -> Option<Track> {
    let (mut hops, mut leg_end) = (hops.iter().peekable(), None);
    for k in 0..track.steps.len() {
        let (step, next) = (&track.steps[k], track.steps.get(k + 1));
        let hop = hops.next_if(|hop| point_at(bundle.site().position(hop.from)) == step.node.at);
        let reason = match (hop, next, &step.link) {
            (Some(hop), _, Some(link)) => format!("{}, by {link}", reason(bundle, hop)?),
            (Some(hop), ..) => reason(bundle, hop)?,
            (None, Some(next), Some(link)) => format!("by {link} to {}", next.node.name),
            (None, Some(next), None) => format!("straight to {}", next.node.name),
            (None, None, _) => "delivered".to_owned(),
        };
        (track.steps[k].reason, track.steps[k].is_centre) =
            (reason, hop.is_some_and(|hop| leg_end == Some(hop.from)));
        leg_end = hop.and_then(|hop| hop.pseudo_destination);
    }
    Some(track)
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
