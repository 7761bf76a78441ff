//! Finding each point feature a place where the language allows a node.

use std::collections::HashSet;

use domc_geometry::Point;
use domc_geometry::checks::Location;

use crate::shape::{Index, TOLERANCE};
use crate::write::Marker;

/// What became of a point feature.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Fate {
    Kept,
    /// It was on a vertex or a hair inside a wall, as doors are, and now stands just outside.
    Nudged,
    /// It lies in this obstacle.
    Inside(usize),
    /// It lies in a wall, or off the floor.
    OffGround,
    /// It lies within the clearance.
    TooClose,
    /// An earlier point has its place.
    Repeated,
}

impl Fate {
    pub(crate) fn is_kept(self) -> bool {
        matches!(self, Self::Kept | Self::Nudged)
    }
}

/// The rings that say where a point may stand.
pub(crate) struct Surroundings<'a> {
    pub(crate) obstacles: &'a Index,
    /// The boundary of the ground, if floors or walls make it another than the obstacles'.
    pub(crate) ground: Option<&'a Index>,
    pub(crate) is_bounded: bool,
}

impl Surroundings<'_> {
    /// On an edge of the ground, a point counts as `Boundary`, and where it is blocked as `Inside`.
    fn locate(&self, point: Point) -> Location {
        let mut is_blocked = self.is_bounded && self.ground.is_some();
        for (_, location) in self.ground.unwrap_or(self.obstacles).holders(point) {
            if location == Location::Boundary {
                return location;
            }
            is_blocked = !is_blocked;
        }
        if is_blocked { Location::Inside } else { Location::Outside }
    }

    fn place(&self, point: Point) -> (Point, Fate) {
        let is_vertex =
            self.obstacles.is_vertex(point) || self.ground.is_some_and(|it| it.is_vertex(point));
        if !is_vertex && self.locate(point) != Location::Inside {
            return (point, Fate::Kept);
        }
        match around(point).find(|&near| self.locate(near) == Location::Outside) {
            Some(near) => (near, Fate::Nudged),
            None => (
                point,
                self.obstacles.holder(point).map_or(Fate::OffGround, |it| Fate::Inside(it.0)),
            ),
        }
    }

    /// Gives each marker that is still kept its place and its fate.
    pub(crate) fn place_all(&self, markers: &mut [Marker]) {
        let mut taken = HashSet::new();
        for marker in markers.iter_mut().filter(|marker| marker.fate.is_kept()) {
            let (at, fate) = self.place(marker.at);
            marker.at = at;
            marker.fate = if fate == Fate::Kept { marker.fate } else { fate };
            if marker.fate.is_kept() && !taken.insert(marker.at) {
                marker.fate = Fate::Repeated;
            }
        }
    }
}

/// Places up to 7 mm away, the nearer first. A door is often off its wall by the map's rounding.
fn around(point: Point) -> impl Iterator<Item = Point> {
    const HEADINGS: [[i64; 2]; 8] =
        [[1, 0], [0, 1], [-1, 0], [0, -1], [1, 1], [-1, 1], [-1, -1], [1, -1]];
    [TOLERANCE as i64, 5 * TOLERANCE as i64].into_iter().flat_map(move |reach| {
        HEADINGS.map(|[x, y]| Point::new(point.x + x * reach, point.y + y * reach))
    })
}
