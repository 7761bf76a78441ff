//! Finding each point feature a place where the language allows a node.

use std::collections::HashSet;

use domc_geometry::Point;
use domc_geometry::checks::Location;

use crate::shape::{HAIR, Index};

/// What became of a point feature.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    Kept,
    /// It was on a vertex or a hair inside a wall, as doors are, and now stands just outside.
    Nudged,
    /// It lies in this obstacle.
    Inside(usize),
    /// An earlier point has its place.
    Repeated,
}

impl Fate {
    pub(crate) fn is_kept(self) -> bool {
        matches!(self, Self::Kept | Self::Nudged)
    }
}

pub(crate) struct Placer<'a> {
    obstacles: &'a Index,
    taken: HashSet<Point>,
}

impl<'a> Placer<'a> {
    pub(crate) fn new(obstacles: &'a Index) -> Self {
        Self { obstacles, taken: HashSet::new() }
    }

    pub(crate) fn place(&mut self, point: Point) -> (Point, Fate) {
        let (point, fate) = match self.obstacles.holder(point) {
            Some((obstacle, location))
                if location == Location::Inside || self.obstacles.is_vertex(point) =>
            {
                match around(point).find(|&near| self.obstacles.holder(near).is_none()) {
                    Some(near) => (near, Fate::Nudged),
                    None => return (point, Fate::Inside(obstacle)),
                }
            }
            _ => (point, Fate::Kept),
        };
        (point, if self.taken.insert(point) { fate } else { Fate::Repeated })
    }
}

/// Places up to 7 mm away, the nearer first. A door is often off its wall by the map's rounding.
fn around(point: Point) -> impl Iterator<Item = Point> {
    const HEADINGS: [[i64; 2]; 8] =
        [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]];
    [HAIR as i64, 5 * HAIR as i64].into_iter().flat_map(move |reach| {
        HEADINGS.map(|[x, y]| Point::new(point.x + x * reach, point.y + y * reach))
    })
}
