//! Finding each point feature a place where the language allows a node.

use std::collections::HashSet;

use domc_geometry::Point;
use domc_geometry::checks::Location;

use crate::plane::{Index, TOLERANCE};
use crate::site::{Place, Status};

/// The rings that say where a point may stand.
pub(super) struct Surroundings<'a> {
    pub(super) obstacles: &'a Index,
    /// The boundary of the ground, if floors or walls make it another than the obstacles'.
    pub(super) ground: Option<&'a Index>,
    pub(super) is_bounded: bool,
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

    fn place(&self, point: Point) -> (Point, Status) {
        let is_vertex =
            self.obstacles.is_vertex(point) || self.ground.is_some_and(|it| it.is_vertex(point));
        if !is_vertex && self.locate(point) != Location::Inside {
            return (point, Status::Kept);
        }
        match around(point).find(|&near| self.locate(near) == Location::Outside) {
            Some(near) => (near, Status::Nudged),
            None => (
                point,
                self.obstacles.holder(point).map_or(Status::OffGround, |it| Status::Inside(it.0)),
            ),
        }
    }

    /// Gives each point that is still kept its place and its status.
    pub(super) fn place_all(&self, points: &mut [Place]) {
        let mut taken = HashSet::new();
        for point in points.iter_mut().filter(|point| point.status.is_kept()) {
            let (at, status) = self.place(point.at);
            point.at = at;
            point.status = if status == Status::Kept { point.status } else { status };
            if point.status.is_kept() && !taken.insert(point.at) {
                point.status = Status::Repeated;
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
