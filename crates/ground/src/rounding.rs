//! Puts the corners of an exact boundary on the grid, without freeing anything that was blocked.
//!
//! A corner is *loose* if it lies between grid points or at a pinch. It moves to a grid point that
//! is left of both its edges, so that each edge sweeps over ground only:
//!
//! ```text
//!   ground   Q             P is where two edges cross, and Q the grid point that it moves to.
//!          /   \           The slivers APQ and PBQ become blocked.
//!   A ---- P ---- B
//! ```
//!
//! Where there is no such point, or an edge is so short that its ends might pass each other, the
//! convex hull of all that the edge may have swept is blocked as well.

use domc_geometry::Point;

use crate::Role;
use crate::figure::{Edge, Figure};
use crate::overlay::ExactCorner;
use crate::vector::{around, between, norm, shifted, unit, wedge};

/// Corners within this many steps of each other are given one place, if there is one.
const SHORT_EDGE: i64 = 3;

/// A longer chain of short edges is a shape of its own, and not a knot of crossings.
const LONGEST_KNOT: usize = 8;

/// The rings on the grid. They may touch or cross. Any hull is `slack` steps wider than it must be.
pub(crate) fn round(source: &Figure, rings: &[Vec<ExactCorner>], slack: i64) -> Figure {
    let mut figure = Figure::new(source.is_bounded);
    figure.edges.reserve(source.edges.len());
    for corners in rings {
        let ring = Ring { edges: &source.edges, corners };
        let label = |corner: &ExactCorner| source.edges[corner.outgoing as usize].label;
        if !corners.iter().any(is_loose) {
            figure.push(Role::Floor, corners.iter().map(|it| (it.at.nearest(), label(it))));
            continue;
        }
        let targets = ring.targets();
        let place = |k: usize| targets[k].unwrap_or(corners[k].at.nearest());
        figure.push(Role::Floor, (0..corners.len()).map(|k| (place(k), label(&corners[k]))));
        for (k, corner) in corners.iter().enumerate() {
            let ends = [k, (k + 1) % corners.len()].map(|k| (&corners[k], targets[k]));
            if !sweeps_ground(ring.edge(corner.outgoing), ends) {
                let swept = ends.map(|(corner, target)| reach(corner, target, slack));
                figure.cover(swept.as_flattened(), label(corner));
            }
        }
    }
    figure
}

fn is_loose(corner: &ExactCorner) -> bool {
    corner.is_pinched || !corner.at.is_on_grid()
}

struct Ring<'a> {
    edges: &'a [Edge],
    corners: &'a [ExactCorner],
}

impl Ring<'_> {
    fn edge(&self, number: u32) -> &Edge {
        &self.edges[number as usize]
    }

    /// Numbers wrap round.
    fn corner(&self, number: usize) -> &ExactCorner {
        &self.corners[number % self.corners.len()]
    }

    /// Where each corner goes, if it has a place.
    fn targets(&self) -> Vec<Option<Point>> {
        let len = self.corners.len();
        let is_short = |k: usize| {
            let [from, to] = [k, k + 1].map(|k| self.corner(k).at.nearest());
            (to.x - from.x).abs().max((to.y - from.y).abs()) <= SHORT_EDGE
        };
        let first = (0..len).find(|&k| !is_short(k)).map_or(0, |k| k + 1);
        let numbers: Vec<usize> = (first..first + len).collect();
        let mut targets = vec![None; len];
        for knot in numbers.chunk_by(|&k, _| is_short(k)) {
            let is_joined = (2..=LONGEST_KNOT).contains(&knot.len())
                && knot.iter().any(|&k| is_loose(self.corner(k)));
            let common = is_joined.then(|| self.near_target(knot)).flatten();
            for &k in knot {
                targets[k % len] = common.or_else(|| match self.corner(k) {
                    fixed if !is_loose(fixed) => Some(fixed.at.nearest()),
                    _ => self.near_target(&[k]).or_else(|| self.far_target(k)),
                });
            }
        }
        targets
    }

    /// Whether moving these corners to `target` takes all their edges to the left, and off any pinch.
    fn admits(&self, corners: &[usize], target: Point) -> bool {
        corners.iter().map(|&k| self.corner(k)).all(|corner| {
            self.edge(corner.incoming).side(target) >= 0
                && self.edge(corner.outgoing).side(target) >= 0
                && !(corner.is_pinched && corner.at == target.into())
        })
    }

    fn near_target(&self, corners: &[usize]) -> Option<Point> {
        let middle = self.corner(corners[corners.len() / 2]);
        around(middle.at.nearest()).find(|&target| self.admits(corners, target))
    }

    /// A narrow wedge of ground holds no grid point until it is a step wide, so its tip is filled.
    fn far_target(&self, k: usize) -> Option<Point> {
        let corner = self.corner(k);
        let [incoming, outgoing] =
            [corner.incoming, corner.outgoing].map(|it| self.edge(it).vector());
        let (at, [before, after]) = (corner.at.nearest(), [incoming, outgoing].map(unit));
        let inward = unit([after[0] - before[0], after[1] - before[1]]);
        let room = [k + self.corners.len() - 1, k + 1]
            .map(|other| norm(between(at, self.corner(other).at.nearest())));
        let depths = std::iter::successors(Some(4.0), |depth| Some(2.0 * depth));
        depths
            .take_while(|&depth| wedge(incoming, outgoing) > 0.0 && depth < room[0].min(room[1]))
            .flat_map(|depth| around(shifted(at, inward.map(|part| part * depth))).take(9))
            .find(|&target| self.admits(&[k], target))
    }
}

/// Whether the area between a piece of `edge` and its rounded self lies wholly on the left. Both
/// targets do, so it is enough that the ends do not pass each other on their way there.
fn sweeps_ground(edge: &Edge, [start, end]: [(&ExactCorner, Option<Point>); 2]) -> bool {
    let (Some(from), Some(to)) = (start.1, end.1) else { return false };
    let along = |(corner, target)| reach(corner, target, 0).map(|at| edge.along(at)).into_iter();
    from == to
        || start.0.at == from.into()
        || end.0.at == to.into()
        || along(start).max() <= along(end).min()
}

/// Grid points whose hull holds a corner's way to its target.
fn reach(corner: &ExactCorner, target: Option<Point>, slack: i64) -> [Point; 5] {
    let [low, high] = corner.at.cell();
    let slack = match target {
        None if corner.is_pinched => slack + 1,
        Some(target) if corner.at == target.into() => 0,
        _ => slack,
    };
    let (xs, ys) = ([low.x - slack, high.x + slack], [low.y - slack, high.y + slack]);
    let at = |x: usize, y: usize| Point::new(xs[x], ys[y]);
    [at(0, 0), at(1, 0), at(1, 1), at(0, 1), target.unwrap_or(low)]
}
