//! Levels and links, in words. Names stand in code spans only where the result is for a hover.

use domc_compiler::{Link, Model, Node};

use super::numbers::{count, measure};

/// What is on a level, as in "4 shapes · 1 point · 2 stops".
pub(super) fn contents(model: &Model, level: usize) -> String {
    let level = model.on(level);
    let stops = level.points().filter(|(_, point)| point.is_stop).count();
    let shapes = count(level.shapes().count(), "shape", "shapes");
    let points = count(level.points().count() - stops, "point", "points");
    format!("{shapes} · {points} · {}", count(stops, "stop", "stops"))
}

/// A link's number of stops, and the levels that it joins if the site has several.
pub(super) fn reach(model: &Model, link: &Link) -> String {
    let mut levels = Vec::from_iter(
        link.stops.iter().filter_map(|it| Some(model.on(model.level_of(it.node?)).name())),
    );
    levels.dedup();
    let stops = count(link.stops.len(), "stop", "stops");
    match levels[..] {
        [first, .., last] => format!("{stops} · {first} to {last}"),
        [only] if model.levels.len() > 1 => format!("{stops} on {only}"),
        _ => stops,
    }
}

/// Each step of a link with its cost, for a hover.
pub(super) fn steps(model: &Model, link: &Link) -> impl ExactSizeIterator<Item = String> {
    let place = |stop: usize| {
        link.stops[stop].node.map_or_else(|| "?".to_owned(), |node| place(model, node))
    };
    link.costs.iter().zip(&link.is_two_way).enumerate().map(move |(k, (&cost, &is_two_way))| {
        let arrow = if is_two_way { "↔" } else { "→" };
        format!("{} {arrow} {} costs {}", place(k), place(k + 1), measure(cost))
    })
}

/// Where a node is, for a hover.
pub(super) fn place(model: &Model, node: Node) -> String {
    format!("{}{}", model.position(node), on(model, model.level_of(node)))
}

/// What follows a place or a name in a hover, if the site has several levels.
pub(super) fn on(model: &Model, level: usize) -> String {
    if model.levels.len() > 1 { format!(" on `{}`", model.on(level).name()) } else { String::new() }
}
