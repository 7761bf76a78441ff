//! One route, as text or JSON.

use domc_navigate::{Path, Waypoint};
use domc_tables::{Bundle, ForwardError, Hop, NodeId, Site};
use serde::Serialize;

use crate::ends::End;
use crate::failure::{Failure, Outcome};
use crate::layout::{columns, count, rounded};

#[derive(Serialize)]
pub(super) struct RouteReport {
    from: String,
    to: String,
    reachable: bool,
    length: Option<f64>,
    hops: Vec<Visit>,
}

/// A node on the way and how it chose the next, or an end that is a position.
#[derive(Serialize)]
struct Visit {
    node: Option<String>,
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
    /// The report on a path that the navigator found, or did not.
    pub(super) fn along(bundle: &Bundle, ends: [End; 2], path: Option<&Path>) -> Self {
        let (site, waypoints) = (bundle.site(), path.map_or(&[][..], Path::waypoints));
        let mut hops = path.into_iter().flat_map(|path| path.hops(bundle)).peekable();
        let visit = |(k, &Waypoint { position, node, .. }): (usize, &Waypoint)| {
            let choice =
                hops.next_if(|hop| Some(hop.from) == node).map(|hop| Choice::new(site, hop));
            let node = match [k == 0, k + 1 == waypoints.len()]
                .iter()
                .position(|&is_end| is_end)
                .map(|it| ends[it])
            {
                Some(End::Node(node)) => Some(node),
                Some(End::Position(_)) => None,
                None => node,
            };
            let [x, y] = position.to_units();
            Visit { node: node.map(|node| site.name(node).to_string()), x, y, choice }
        };
        let [from, to] = ends.map(|end| end.name(site));
        let hops = waypoints.iter().enumerate().map(visit).collect();
        Self { from, to, reachable: path.is_some(), length: path.map(Path::length), hops }
    }

    pub(super) fn forward(bundle: &Bundle, from: NodeId, to: NodeId) -> Outcome<Self> {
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

    pub(super) fn describe(&self) -> String {
        let Some(length) = self.length else {
            return format!(
                "{} -> {}: no route, since they are on different islands\n",
                self.from, self.to
            );
        };
        let row = |(k, visit): (usize, &Visit)| {
            let otherwise = if k + 1 == self.hops.len() { "delivered" } else { "straight on" };
            let choice = visit.choice.as_ref().map_or(otherwise.to_owned(), Choice::describe);
            [
                visit.node.clone().unwrap_or_default(),
                format!("({}, {})", rounded(visit.x, 6), rounded(visit.y, 6)),
                choice,
            ]
        };
        let rows: Vec<_> = self.hops.iter().enumerate().map(row).collect();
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
        Self { node: Some(site.name(node).to_string()), x, y, choice }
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
