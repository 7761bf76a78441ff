//! The ends of a route as users type them: nodes, or positions.

use domc_navigate::{End, Error, Router};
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

/// The ends to route between, as [`Router::resolve`] gives them. The error names the shape in the way.
pub(crate) fn resolve(
    router: &Router,
    ends: [End; 2],
    snap: f64,
    is_partial: bool,
) -> Result<[End; 2], String> {
    router.resolve(ends, snap, is_partial).map_err(|error| match (error, router.navigator()) {
        (Error::NoDevice(_), _) => format!("{error}\nname a device"),
        (Error::Blocked(at) | Error::OffFloor(at), Ok(navigator)) => {
            let mut search = navigator.search();
            let given = ends.map(|end| end.position(|node| navigator.position(node)));
            let nearest = match search.snap(given, f64::INFINITY) {
                Ok(snapped) => snapped[usize::from(given[0] != at)],
                Err(_) => search.nearest_ground(at),
            };
            let distance = rounded((at.distance(nearest) * 1e3).ceil() / 1e3, 3);
            let help = match nearest == at {
                true => "a wall hides all ground from there, so move it, or lower the clearance".into(),
                false => format!("the nearest ground for this route is {nearest}, which takes `domc route --snap {distance}`"),
            };
            format!("{}\n{help}", search.explain(error))
        }
        _ => format!("{error}\nbuild the bundle again"),
    })
}
