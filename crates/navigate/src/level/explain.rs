//! Which shape is in a position's way.

use domc_tables::{NodeId, Site};

use crate::Error;
use crate::level::LevelSearch;
use crate::level::outlines::Cause;

impl LevelSearch<'_> {
    /// The message for an error about a position, which it calls `place`.
    pub(crate) fn explain(&mut self, error: Error, place: &str) -> String {
        let (at, beside) = match error {
            Error::Blocked(at) => (at, "is blocked by"),
            Error::OffFloor(at) => (at, "is off the floor, beyond"),
            _ => return error.to_string(),
        };
        let site = self.level.bundle.site();
        let name = |shape: usize| site.areas().nth(shape).map_or("", |it| it.0);
        match self.level.outlines.as_ref().and_then(|it| Some((it.cause(at.0)?, it.clearance))) {
            Some((Cause::Inside(it), _)) => {
                return format!("{place} is blocked: it is inside `{}`", name(it));
            }
            Some((Cause::OffFloor(it), _)) => {
                return format!("{place} is off the floor `{}`", name(it));
            }
            Some((Cause::TooClose(it), 0)) => {
                return format!("{place} is blocked: it is in a crack beside `{}`", name(it));
            }
            Some((Cause::TooClose(it), _)) => {
                return format!("{place} is blocked: it is within the clearance of `{}`", name(it));
            }
            None => {}
        }
        let shapes = self.nearest_edge(at).map(|edge| shapes_along(site, edge)).unwrap_or_default();
        // Without outlines, a bundle holds only the ground that is left.
        format!("{place} {beside} `{}`, or is within the clearance", shapes.join("` or `"))
    }
}

/// The shape that has both ends of an edge, or else all that either is named after.
pub(crate) fn shapes_along(site: &Site, edge: [NodeId; 2]) -> Vec<String> {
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
