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
    pub(crate) fn on_ground(self, search: &mut Search, snap: f64) -> Result<Self, String> {
        let Self::Position(at) = self else { return Ok(self) };
        let Err(error) = search.sees(at, at) else { return Ok(self) };
        if matches!(error, Error::NoDevice(_)) {
            return Err(format!("{error}\nname a device"));
        }
        let nearest = search.nearest_ground(at);
        if at.distance(nearest) <= snap {
            return Ok(Self::Position(nearest));
        }
        let distance = rounded((at.distance(nearest) * 1e3).ceil() / 1e3, 3);
        Err(format!(
            "{}\nthe nearest ground is {nearest}, which takes `domc route --snap {distance}`",
            search.explain(error)
        ))
    }
}
