//! Telling the closed lines that go round a room from those that go round something solid.

use std::collections::{HashMap, HashSet};

use super::Line;
use crate::map::{Format, Geometry, Map, is_closed};
use crate::plane::nesting::{RingFinder, signed_area};
use crate::plane::{Ring, start_at_least, to_ring};
use crate::{Error, Position, Role};

/// The space between closed lines is a wall if it is on average thinner than this, in metres.
const THICKEST_WALL: f64 = 0.6;

/// The inner face of such a wall has at least this area, in square metres.
const SMALLEST_ROOM: f64 = 2.0;

/// The numbers of the closed lines that have another line or feature inside them, that are the inner
/// face of a wall, or that go round a floor or a hole.
pub(super) fn find(lines: &[Line], map: &Map) -> Result<HashSet<usize>, Error> {
    let others = &map.features;
    let paths = || lines.iter().map(|line| &line.path[..]);
    let may_be_room = |line: &Line| is_closed(&line.path) && line.source.role == Role::Obstacle;
    let rings = lines.iter().map(|line| if may_be_room(line) { &line.path[..] } else { &[] });
    let (mut finder, mut rooms) = (RingFinder::new(rings.collect()), HashSet::new());
    // An outline may be drawn twice, so it is not only the innermost that counts.
    let shapes = others.iter().map(|feature| &feature.geometry).chain(&map.swings);
    for shape in paths().chain(shapes.filter_map(|shape| shape.rings().next())) {
        while let Some(room) = finder.innermost_of(shape, |ring| !rooms.contains(&ring))? {
            rooms.insert(room);
        }
    }
    if map.format != Format::Dxf {
        return Ok(rooms);
    }
    let metre = map.metre;

    let is_of_wall = |line: &Line| may_be_room(line) && !line.source.is_furniture;
    let mut inner_rings = HashMap::<usize, Vec<usize>>::new();
    for (number, line) in lines.iter().enumerate().filter(|(_, line)| is_of_wall(line)) {
        if let Some(outer) = finder.innermost_of(&line.path, |ring| is_of_wall(&lines[ring]))? {
            inner_rings.entry(outer).or_default().push(number);
        }
    }
    let area = |line: &usize| signed_area(&lines[*line].path).abs() / metre.powi(2);
    for (outer, inner) in inner_rings {
        let between = area(&outer) - inner.iter().map(area).sum::<f64>();
        let faces: f64 =
            inner.iter().chain([&outer]).map(|&it| length(&lines[it].path) / metre).sum();
        if 2.0 * between / faces < THICKEST_WALL {
            rooms.extend(inner.into_iter().filter(|line| area(line) >= SMALLEST_ROOM));
        }
    }
    let is_floor = |line: &&Line| line.source.role == Role::Floor && is_closed(&line.path);
    let open_rings = others.iter().flat_map(|it| match (&it.geometry, it.source.role) {
        (Geometry::Polygon(rings), Role::Obstacle) => &rings[1..],
        (Geometry::Polygon(rings), Role::Floor) => &rings[..1],
        _ => &[],
    });
    let open_rings = open_rings.chain(lines.iter().filter(is_floor).map(|line| &line.path));
    let open_rings: HashSet<Ring> = open_rings.map(|ring| corners(ring)).collect();
    let is_open = |line: &Line| may_be_room(line) && open_rings.contains(&corners(&line.path));
    rooms.extend((0..lines.len()).filter(|&line| is_open(&lines[line])));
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
