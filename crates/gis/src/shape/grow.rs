//! Moving a ring's edges outward by a small margin, with one vertex for each corner where possible.
//!
//! i_overlay's offsetting bevels corners at margins of a few grid steps, which would nearly double
//! a map's nodes.

use domc_geometry::Point;

use super::segment::{Segment, edges};
use super::unite::Union;
use super::{Ring, TOLERANCE};

/// Outlines round a counterclockwise ring.
pub(super) fn outward(ring: &[Point], margin: f64) -> Vec<Ring> {
    let turns = edges(ring).zip(edges(ring).skip(1).chain(edges(ring).take(1)));
    filled(turns.flat_map(|(before, after)| corner(before, after, margin)).collect())
}

/// Outlines round a ring that may cross itself, double back or run either way.
pub(super) fn on_both_sides(ring: &[Point], margin: f64) -> Vec<Ring> {
    let reversed: Ring = ring.iter().rev().copied().collect();
    let mut union = Union::default();
    union.replace(
        [filled(ring.to_vec()), outward(ring, margin), outward(&reversed, margin)].concat(),
    );
    union.outlines
}

fn filled(ring: Ring) -> Vec<Ring> {
    let mut union = Union::default();
    union.replace(vec![ring]);
    union.outlines
}

/// What takes the place of the vertex between two edges, when each moves to its right.
fn corner(before: Segment, after: Segment, margin: f64) -> Vec<Point> {
    let [[ux, uy], [vx, vy]] = [before, after].map(|edge| edge.vector().map(|d| d / edge.length()));
    let vertex = before.to;
    let moved = |x: f64, y: f64| {
        Point::new(vertex.x + (x * margin).round() as i64, vertex.y + (y * margin).round() as i64)
    };
    let openness = 1.0 + ux * vx + uy * vy;
    let mitre = margin * (2.0 / openness).sqrt();
    let setback = margin * (ux * vy - uy * vx).abs() / openness;
    let is_convex = before.side(after.to) >= 0;
    let has_room = is_convex || 2.0 * setback <= before.length().min(after.length());
    if has_room && mitre <= (3.0 * TOLERANCE).max(2.0 * margin) {
        vec![moved((uy + vy) / openness, -(ux + vx) / openness)]
    } else if is_convex {
        vec![moved(uy + ux, uy - ux), moved(vy - vx, -vx - vy)]
    } else {
        vec![moved(uy, -ux), vertex, moved(vy, -vx)]
    }
}
