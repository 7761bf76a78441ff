//! The ends of a route: nodes, or positions.

use domc_navigate::{Error, Position, Search};
use domc_tables::{NodeId, Site};

use crate::layout::rounded;
use crate::nodes;

#[derive(Clone, Copy)]
pub(crate) enum End {
    Node(NodeId),
    Position(Position),
}

impl End {
    /// No name has a comma, or starts with a bracket, a digit or a sign.
    pub(crate) fn read(site: &Site, text: &str) -> Result<Self, String> {
        match text.contains(',') || text.trim_start().starts_with('(') {
            true => text.parse().map(Self::Position).map_err(|error| match error {
                Error::Malformed => format!("`{:.80}`: {error}", text.escape_debug().to_string()),
                _ => error.to_string(),
            }),
            false => nodes::find(site, text).map(Self::Node),
        }
    }

    pub(crate) fn name(self, site: &Site) -> String {
        match self {
            Self::Node(node) => site.name(node).to_string(),
            Self::Position(at) => at.to_string(),
        }
    }

    /// The end itself if it is on the ground, or else the nearest ground within `snap`. The error
    /// names the shape in the way.
    pub(crate) fn on_ground(
        self,
        site: &Site,
        search: &mut Search,
        snap: f64,
    ) -> Result<Self, String> {
        let Self::Position(at) = self else { return Ok(self) };
        let Err(error) = search.sees(at, at) else { return Ok(self) };
        let nearest = search.nearest_ground(at);
        if at.distance(nearest) <= snap {
            return Ok(Self::Position(nearest));
        }
        let shape = search.nearest_edge(at).map(|edge| shape_along(site, edge)).unwrap_or_default();
        let beside = if matches!(error, Error::OffFloor(_)) { ", beyond" } else { " by" };
        let distance = (at.distance(nearest) * 1e3).ceil() / 1e3;
        Err(format!(
            "{error}{beside} `{shape}`\nthe nearest ground is {nearest}; `domc route --snap {}` would move it there",
            rounded(distance, 3)
        ))
    }
}

/// The shape that both ends of an edge are named after, or else the first's.
fn shape_along(site: &Site, edge: [NodeId; 2]) -> String {
    let [first, second] = edge.map(|node| {
        let name = site.name(node).to_string();
        let shapes = name.split('+').filter_map(|part| Some(part.rsplit_once('[')?.0.to_owned()));
        shapes.collect::<Vec<_>>()
    });
    let shared = first.iter().find(|shape| second.contains(shape));
    shared
        .or(first.first())
        .or(second.first())
        .cloned()
        .unwrap_or_else(|| site.name(edge[0]).to_string())
}
