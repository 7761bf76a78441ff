//! The ends of a route as users type them: nodes, or positions.

use domc_navigate::{End, Error, Search};
use domc_tables::Site;

use crate::layout::rounded;
use crate::nodes;

/// No name has a comma, or starts with a bracket, a digit or a sign.
pub(crate) fn read(site: &Site, text: &str) -> Result<End, String> {
    match text.contains(',') || text.trim_start().starts_with('(') {
        true => text.parse().map(End::Position).map_err(|error: Error| {
            format!("{error}, in `{:.80}`", text.escape_debug().to_string())
        }),
        false => nodes::find(site, text).map(End::Node),
    }
}

pub(crate) fn name(end: End, site: &Site) -> String {
    match end {
        End::Node(node) => site.name(node).to_string(),
        End::Position(at) => at.to_string(),
    }
}

/// The end itself if it is on the ground, or else the nearest ground within `snap`. The error
/// names the shape in the way.
pub(crate) fn on_ground(end: End, search: &mut Search, snap: f64) -> Result<End, String> {
    let End::Position(at) = end else { return Ok(end) };
    let Err(error) = search.sees(at, at) else { return Ok(end) };
    if matches!(error, Error::NoDevice(_)) {
        return Err(format!("{error}\nname a device"));
    }
    let nearest = search.nearest_ground(at);
    if at.distance(nearest) <= snap {
        return Ok(End::Position(nearest));
    }
    let distance = rounded((at.distance(nearest) * 1e3).ceil() / 1e3, 3);
    Err(format!(
        "{}\nthe nearest ground is {nearest}, which takes `domc route --snap {distance}`",
        search.explain(error)
    ))
}
