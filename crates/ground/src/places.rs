//! Whether a position is on the ground, and the nearest one that is.

use domc_geometry::Point;

use crate::boxes::Boxes;
use crate::figure::Edge;
use crate::overlay::winding_near;
use crate::vector::{around, between, norm, shifted};

/// How many steps rounding may have moved a slanted edge over a point that lay on it.
const SWEPT: f64 = 3.0;

/// These take the boxes for those of a settled boundary.
impl Boxes {
    /// The boundary is part of the ground.
    pub(crate) fn holds(&self, at: Point) -> bool {
        let on_edge = |edge: &Edge| if at.is_on_segment(edge.from, edge.to) { 0.0 } else { 1.0 };
        self.figure.is_ground(winding_near(self, at, [1, 0])[0])
            || self.nearest(at, 1.0, on_edge).is_some()
    }

    pub(crate) fn nearest_edge(&self, at: Point, limit: f64) -> Option<&Edge> {
        self.nearest(at, limit, |edge| edge.distance(at)).map(|edge| &self.figure.edges[edge])
    }

    pub(crate) fn has_corner(&self, at: Point) -> bool {
        self.nearest(at, 1.0, |edge| norm(between(at, edge.from))).is_some()
    }

    /// Where the node of a point at `at` goes: there, or a few steps aside if only rounding blocks it. It cannot
    /// have moved an edge along an axis, unless that `is_margin`.
    pub(crate) fn place_for(&self, at: Point, is_margin: bool) -> Option<Point> {
        if self.holds(at) {
            return Some(at);
        }
        self.nearest_edge(at, SWEPT).filter(|edge| is_margin || edge.is_slanted())?;
        around(at).find(|&near| self.holds(near))
    }

    /// Whether a segment crosses the boundary on its way from the ground.
    pub(crate) fn crosses(&self, [from, to]: [Point; 2]) -> bool {
        let way = Edge::loose(from, to);
        let leaves = |edge: &Edge| {
            edge.side(from) >= 0
                && edge.side(to) < 0
                && way.side(edge.from).signum() * way.side(edge.to).signum() <= 0
        };
        let distance = |edge: &Edge| if leaves(edge) { edge.distance(from) } else { f64::INFINITY };
        self.nearest(from, norm(way.vector()) + 1.0, distance).is_some()
    }

    /// A place on the ground near `at` that `is_in_reach` and `is_free`, with few digits, and within a hundredth
    /// of a unit or so of the nearest.
    pub(crate) fn place_near(
        &self,
        at: Point,
        is_in_reach: impl Fn(Point) -> bool,
        is_free: impl Fn(Point) -> bool,
    ) -> Option<Point> {
        let foot = |edge: &Edge| shifted(at, edge.offset_from(at));
        let distance =
            |edge: &Edge| if is_in_reach(foot(edge)) { edge.distance(at) } else { f64::INFINITY };
        let edge = &self.figure.edges[self.nearest(at, f64::INFINITY, distance)?];
        let foot = foot(edge);
        let steps = [10_000, 1000, 100, 10, 1].into_iter();
        steps.filter(|&step| step == 1 || (step as f64) < norm(edge.vector()) / 8.0).find_map(
            |step| {
                let cells = around(Point::new(foot.x / step, foot.y / step));
                let places = cells.map(|cell| Point::new(cell.x * step, cell.y * step));
                let good = places
                    .filter(|&place| self.holds(place) && is_free(place) && is_in_reach(place));
                good.min_by_key(|&place| norm(between(at, place)).to_bits())
            },
        )
    }
}
