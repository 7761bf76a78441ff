//! The doors that go with a wall when it moves or turns.

use std::collections::HashSet;

use domc_compiler::{Obstacle, Role};
use domc_geometry::checks::{self, Location, locate};
use domc_geometry::{Point, cross};

use crate::Target;
use crate::editor::{Editor, Part};

impl<'a> Editor<'a> {
    /// Adds each door that cuts some of these walls or obstacles, and none that stays. A door is an
    /// opening, or a link of two typed stops on one level.
    pub(crate) fn carry_doors(&mut self, parts: &mut Vec<Part<'a>>) {
        let model = self.model;
        let touched: HashSet<usize> = parts.iter().map(|part| part.statement()).collect();
        let wholes = parts.iter().filter(|part| matches!(part, Part::Shape(_)));
        let moved: HashSet<usize> = wholes.map(|part| part.statement()).collect();
        let solids =
            model.obstacles.iter().filter(|it| matches!(it.role, Role::Wall | Role::Obstacle));
        let (going, staying): (Vec<_>, Vec<_>) =
            solids.map(Solid::new).partition(|it| moved.contains(&it.shape.declaration.statement));
        let cuts = |solids: &[Solid], level, door: &[Point]| {
            let bounds = bounds_of(door);
            solids
                .iter()
                .any(|it| it.shape.level == level && meet(it.bounds, bounds) && it.is_cut_by(door))
        };
        let follows =
            |level, door: &[Point]| cuts(&going, level, door) && !cuts(&staying, level, door);

        for copies in
            model.obstacles.chunk_by(|a, b| a.declaration.statement == b.declaration.statement)
        {
            let first = &copies[0];
            let is_free =
                !first.declaration.is_linked() && !touched.contains(&first.declaration.statement);
            if first.role == Role::Opening
                && is_free
                && copies.iter().all(|it| follows(it.level, &it.vertices))
            {
                parts.push(Part::Shape(first));
                self.change.carried.push(Target::Obstacle(first.declaration.name.clone()));
            }
        }
        for link in
            model.declared_links.iter().filter(|it| !touched.contains(&it.declaration.statement))
        {
            let [a, b] = Vec::from_iter(self.stops(link))[..] else { continue };
            let statement = self.statement(Part::Point(a));
            let is_literal = |stop| {
                self.typed_stop(stop).is_ok_and(|at| {
                    [&at.x, &at.y].iter().all(|it| self.literal(statement, it).is_some())
                })
            };
            // A link that passes over a wall on its way to somewhere else is no door.
            let is_short = |solid: &Solid| {
                solid.shape.level == a.level
                    && solid.is_just_crossed_by([a.at, b.at], model.params.clearance)
            };
            if a.level == b.level
                && is_literal(a)
                && is_literal(b)
                && follows(a.level, &[a.at, b.at])
                && going.iter().any(is_short)
            {
                parts.extend([Part::Point(a), Part::Point(b)]);
                self.change.carried.push(Target::Link(link.declaration.name.clone()));
            }
        }
    }
}

/// A door's link is at most this many times as long as its wall is thick, besides the clearance.
const LONGEST_CROSSING: f64 = 12.0;

struct Solid<'a> {
    shape: &'a Obstacle,
    bounds: [Point; 2],
}

impl<'a> Solid<'a> {
    fn new(shape: &'a Obstacle) -> Self {
        Self { shape, bounds: bounds_of(&shape.vertices) }
    }

    /// Whether a ring or a segment reaches into it. One that only touches it does not.
    fn is_cut_by(&self, door: &[Point]) -> bool {
        let sides = || self.shape.rings().flat_map(edges);
        let middle = |[a, b]: [Point; 2]| Point::new(a.x.midpoint(b.x), a.y.midpoint(b.y));
        let centre = middle([door[0], door[door.len() / 2]]);
        let mut probes = door.iter().copied().chain(edges(door).map(middle)).chain([centre]);
        edges(door).any(|edge| sides().any(|side| straddles(edge, side) && straddles(side, edge)))
            || probes.any(|at| encloses(self.shape.rings(), at))
            || encloses([door], self.shape.vertices[0])
    }

    /// Whether a segment is no longer than a step through it needs to be.
    fn is_just_crossed_by(&self, [a, b]: [Point; 2], clearance: i64) -> bool {
        let [min, max] = self.bounds;
        let thickness = self
            .shape
            .centre_line
            .as_ref()
            .map_or((max.x - min.x).min(max.y - min.y), |line| line.width);
        let length = ((a.x - b.x) as f64).hypot((a.y - b.y) as f64);
        length <= LONGEST_CROSSING * thickness as f64 + 3.0 * clearance as f64
    }
}

fn edges(ring: &[Point]) -> impl Iterator<Item = [Point; 2]> {
    checks::edges(ring).map(|(&a, &b)| [a, b])
}

/// Whether the ends of the second lie on either side of the line through the first.
fn straddles([a, b]: [Point; 2], [c, d]: [Point; 2]) -> bool {
    cross(a, b, c).signum() * cross(a, b, d).signum() < 0
}

/// Whether a point is strictly within an odd number of the rings, and on none.
fn encloses<'a>(rings: impl IntoIterator<Item = &'a [Point]>, at: Point) -> bool {
    let is_inside = rings.into_iter().try_fold(false, |is_inside, ring| match locate(ring, at) {
        Location::Boundary => None,
        location => Some(is_inside != (location == Location::Inside)),
    });
    is_inside == Some(true)
}

/// The least and the greatest corner of the box round one or more points.
pub(crate) fn bounds_of(points: &[Point]) -> [Point; 2] {
    [i64::min, i64::max]
        .map(|of| points.iter().fold(points[0], |a, b| Point::new(of(a.x, b.x), of(a.y, b.y))))
}

fn meet([a_min, a_max]: [Point; 2], [b_min, b_max]: [Point; 2]) -> bool {
    a_min.x <= b_max.x && b_min.x <= a_max.x && a_min.y <= b_max.y && b_min.y <= a_max.y
}
