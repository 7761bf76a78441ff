//! Telling the closed lines that go round a room from those that go round something solid.

use std::collections::{HashMap, HashSet};

use super::Line;
use crate::map::{Feature, Geometry, is_closed};
use crate::plane::nesting::{RingFinder, signed_area};
use crate::plane::{Ring, start_at_least, to_ring};
use crate::{Error, Position, Role};

/// The space between closed lines is a wall if it is on average thinner than this, in metres.
const THICKEST_WALL: f64 = 0.6;

/// The inner face of such a wall has at least this area, in square metres.
const SMALLEST_ROOM: f64 = 2.0;

/// The numbers of the closed lines that have another line or feature inside them, that are the inner
/// face of a wall, or that go round a hole of a polygon. `metre` is `None` unless it is a drawing.
pub(super) fn find(
    lines: &[Line],
    others: &[Feature],
    metre: Option<f64>,
) -> Result<HashSet<usize>, Error> {
    let paths = || lines.iter().map(|line| &line.path[..]);
    let mut finder =
        RingFinder::new(paths().map(|path| if is_closed(path) { path } else { &[] }).collect());
    let (mut rooms, mut inner_rings) = (HashSet::new(), HashMap::<usize, Vec<usize>>::new());
    for (number, path) in paths().enumerate() {
        let Some(outer) = finder.innermost(path)? else { continue };
        rooms.insert(outer);
        let is_of_wall =
            |line: &Line| line.source.role == Role::Obstacle && !line.source.is_furniture;
        if is_closed(path) && is_of_wall(&lines[number]) && is_of_wall(&lines[outer]) {
            inner_rings.entry(outer).or_default().push(number);
        }
    }
    for shape in others.iter().filter_map(|feature| feature.geometry.rings().next()) {
        rooms.extend(finder.innermost(shape)?);
    }
    let Some(metre) = metre else { return Ok(rooms) };

    let area = |line: &usize| signed_area(&lines[*line].path).abs() / metre.powi(2);
    for (outer, inner) in inner_rings {
        let between = area(&outer) - inner.iter().map(area).sum::<f64>();
        let faces: f64 =
            inner.iter().chain([&outer]).map(|&it| length(&lines[it].path) / metre).sum();
        if 2.0 * between / faces < THICKEST_WALL {
            rooms.extend(inner.into_iter().filter(|line| area(line) >= SMALLEST_ROOM));
        }
    }
    let holes =
        others.iter().filter(|it| it.source.role == Role::Obstacle).flat_map(|it| {
            match &it.geometry {
                Geometry::Polygon(rings) => &rings[1..],
                _ => &[],
            }
        });
    let holes: HashSet<Ring> = holes.map(|hole| corners(hole)).collect();
    let is_hole =
        |path: &[Position]| !holes.is_empty() && is_closed(path) && holes.contains(&corners(path));
    rooms.extend(paths().enumerate().filter(|(_, path)| is_hole(path)).map(|(number, _)| number));
    Ok(rooms)
}

fn length(path: &[Position]) -> f64 {
    path.windows(2).map(|pair| (pair[1][0] - pair[0][0]).hypot(pair[1][1] - pair[0][1])).sum()
}

/// The same for a ring wherever it starts, and whichever way it runs.
fn corners(path: &[Position]) -> Ring {
    let mut ring = to_ring(path);
    if signed_area(path) < 0.0 {
        ring.reverse();
    }
    start_at_least(&mut ring);
    ring
}
