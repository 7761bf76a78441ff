//! The ends of a route as users type them: nodes, or positions.

use domc_navigate::{End, Error, Position, Router};
use domc_tables::{LevelId, Site};

use crate::layout::rounded;
use crate::nodes;

/// No name has a comma, or starts with a bracket, a digit or a sign.
pub(crate) fn read(site: &Site, text: &str) -> Result<End, String> {
    let (place, level) = Position::split_level(text);
    if !place.contains(',') && !place.trim_start().starts_with('(') {
        return match level {
            Some(_) if site.node(place).is_ok() => {
                Err("`on` follows a position only: a node is on its own level".into())
            }
            _ => nodes::find(site, text).map(End::Node),
        };
    }
    let at: Position = place
        .parse()
        .map_err(|error: Error| format!("{error}, in `{:.80}`", text.escape_debug().to_string()))?;
    Ok(End::Position(at.on(level.map_or(Ok(LevelId::MAIN), |name| nodes::level(site, name))?)))
}

pub(crate) fn name(end: End, site: &Site) -> String {
    match end {
        End::Node(node) => site.name(node).to_string(),
        End::Position(at) => at.name(site),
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
        (Error::EmptyLevel(_), Ok(navigator)) => {
            let site = router.bundle().site();
            let level = site.nodes().next().map_or(LevelId::MAIN, |node| site.level(node));
            format!("{}\nsay which level it is on, as in `(1, 2) on {}`", navigator.search().explain(error), site.level_name(level))
        }
        (Error::Blocked(at) | Error::OffFloor(at), Ok(navigator)) if let Ok(mut search) = router.search() => {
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
