//! The ends of a route: nodes, or positions.

use domc_navigate::{Error, Position, Search};
use domc_tables::{NodeId, Site};

use crate::layout::rounded;
use crate::nodes;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum End {
    Node(NodeId),
    Position(Position),
}

impl End {
    /// No name has a comma, or starts with a bracket, a digit or a sign.
    pub(crate) fn read(site: &Site, text: &str) -> Result<Self, String> {
        match text.contains(',') || text.trim_start().starts_with('(') {
            true => text.parse().map(Self::Position).map_err(|error: Error| {
                format!("{error}, in `{:.80}`", text.escape_debug().to_string())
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
        if matches!(error, Error::NoDevice(_)) {
            return Err(format!("{error}\nname a device"));
        }
        let nearest = search.nearest_ground(at);
        if at.distance(nearest) <= snap {
            return Ok(Self::Position(nearest));
        }
        let shapes =
            search.nearest_edge(at).map(|edge| shapes_along(site, edge)).unwrap_or_default();
        let beside = if matches!(error, Error::OffFloor(_)) { ", beyond" } else { " by" };
        // A bundle holds only the ground that is left, and version 1 has no clearance.
        let margin = if site.rings().is_some() { ", or is within the clearance" } else { "" };
        let distance = rounded((at.distance(nearest) * 1e3).ceil() / 1e3, 3);
        Err(format!(
            "{error}{beside} `{}`{margin}\nthe nearest ground is {nearest}, which takes `domc route --snap {distance}`",
            shapes.join("` or `")
        ))
    }
}

/// The shape that has both ends of an edge, or else all that either is named after.
fn shapes_along(site: &Site, edge: [NodeId; 2]) -> Vec<String> {
    let [first, second] = edge.map(|node| {
        let name = site.name(node).to_string();
        let shapes = name.split('+').filter_map(|part| Some(part.rsplit_once('[')?.0.to_owned()));
        shapes.collect::<Vec<_>>()
    });
    let obstacle = site.obstacles().find(|(_, nodes)| edge.iter().all(|end| nodes.contains(end)));
    let shared = first.iter().find(|shape| second.contains(shape)).map(String::as_str);
    match obstacle.map(|(name, _)| name).or(shared) {
        Some(shape) => vec![shape.to_owned()],
        None if first.is_empty() && second.is_empty() => vec![site.name(edge[0]).to_string()],
        None => [first, second].concat(),
    }
}
