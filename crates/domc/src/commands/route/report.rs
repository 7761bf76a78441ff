//! One route, as text or JSON.

use domc_navigate::{End, Error, Path, Router, Waypoint};
use domc_tables::{ForwardError, Hop, Site};
use serde::Serialize;

use super::faulty;
use crate::ends;
use crate::failure::{Failure, Outcome};
use crate::layout::{columns, count, rounded};

#[derive(Serialize)]
pub(super) struct RouteReport {
    from: String,
    to: String,
    reachable: bool,
    /// With `--partial`, whether the route ends short of `to`.
    #[serde(skip_serializing_if = "Option::is_none")]
    partial: Option<bool>,
    length: Option<f64>,
    hops: Vec<Visit>,
    /// Why there is no route, if there is none.
    #[serde(skip)]
    obstruction: &'static str,
    #[serde(skip)]
    has_levels: bool,
}

/// A node on the way and how it chose the next, or an end that is a position.
#[derive(Serialize)]
struct Visit {
    node: Option<String>,
    x: f64,
    y: f64,
    level: String,
    /// The link by which the route goes on.
    #[serde(skip_serializing_if = "Option::is_none")]
    link: Option<String>,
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
    pub(super) fn new(router: &Router, ends: [End; 2], is_taut: bool) -> Outcome<Self> {
        let (bundle, site) = (router.bundle(), router.bundle().site());
        let [from, to] = ends.map(|end| ends::name(end, site));
        let path = match (router.route(ends, is_taut), ends) {
            (Ok(None), [End::Node(a), End::Node(b)])
                if site.island(a) == site.island(b) && site.links().len() == 0 =>
            {
                Err(Error::Tables(ForwardError::Unreachable(b)))
            }
            (path, _) => path,
        };
        let path = path.map_err(|error| match error {
            Error::Tables(error) => Failure::Input(format!(
                "the packet from `{from}` to `{to}` is not delivered: {error}\nbuild the bundle again"
            )),
            _ => faulty(error),
        })?;
        let waypoints = path.as_ref().map_or(&[][..], Path::waypoints);
        let mut hops = path.iter().flat_map(|path| path.hops(bundle)).peekable();
        let visit = |(k, &Waypoint { position, node, link, .. }): (usize, &Waypoint)| {
            let choice =
                hops.next_if(|hop| Some(hop.from) == node).map(|hop| Choice::new(site, hop));
            // An end that was typed as a position stays one, though it lies on a corner.
            let end = (k == 0 || k + 1 == waypoints.len()).then(|| ends[k.min(1)]);
            let node = node.filter(|_| !matches!(end, Some(End::Position(_))));
            let [x, y] = position.to_units();
            let (level, link) = (
                site.level_name(position.level()).to_owned(),
                link.map(|it| site.link_name(it).to_owned()),
            );
            Visit { node: node.map(|node| site.name(node).to_string()), x, y, level, link, choice }
        };
        let (hops, length) =
            (waypoints.iter().enumerate().map(visit).collect(), path.as_ref().map(Path::length));
        let exists = |ends| matches!(router.without([]).route(ends, false), Ok(Some(_)));
        let obstruction = match site.links().len() {
            _ if path.is_some() => "",
            1.. if exists(ends) => "every way takes a closed link",
            1.. if exists([ends[1], ends[0]]) => "a link on the way is one-way",
            1.. => "no links lead there",
            0 => "they are on different islands",
        };
        let has_levels = site.levels().len() > 1;
        Ok(Self {
            from,
            to,
            reachable: path.is_some(),
            partial: None,
            length,
            hops,
            obstruction,
            has_levels,
        })
    }

    /// The same as a route towards `goal`, if there is one, that has got to `end`.
    pub(super) fn short_of(self, goal: Option<End>, end: End, site: &Site) -> Self {
        let Some(goal) = goal else { return self };
        Self {
            to: ends::name(goal, site),
            reachable: goal == end,
            partial: Some(goal != end),
            ..self
        }
    }

    pub(super) fn describe(&self) -> String {
        let Some(length) = self.length else {
            return format!("{} -> {}: no route, since {}\n", self.from, self.to, self.obstruction);
        };
        let row = |(k, visit): (usize, &Visit)| {
            let otherwise = match (k + 1 == self.hops.len(), self.reachable) {
                (true, true) => "delivered",
                (true, false) => "as near as it gets",
                (false, _) => "straight on",
            };
            let choice = match (&visit.choice, &visit.link) {
                (Some(choice), Some(link)) => format!("{}, by {link}", choice.describe()),
                (None, Some(link)) => format!("by {link}"),
                (choice, None) => choice.as_ref().map_or(otherwise.to_owned(), Choice::describe),
            };
            let on = if self.has_levels { format!(" on {}", visit.level) } else { String::new() };
            [
                visit.node.clone().unwrap_or_default(),
                format!("({}, {}){on}", rounded(visit.x, 6), rounded(visit.y, 6)),
                choice,
            ]
        };
        let rows: Vec<_> = self.hops.iter().enumerate().map(row).collect();
        let (length, hops) = (rounded(length, 6), count(self.hops.len() - 1, "hop"));
        format!(
            "{} -> {}: {}length {length}, {hops}\n{}\n",
            self.from,
            self.to,
            if self.reachable { "" } else { "partial, " },
            columns(b"<<<", &rows)
        )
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
