//! Offsetting a ring by a few grid steps, with one vertex for each corner where possible. The usual
//! limit on mitres would give each sharp corner two nodes.

use domc_geometry::Point;

use crate::plane::{Ring, Segment, TOLERANCE, edges};

/// An offset that outweighs the rounding of a vertex, in grid steps.
pub(super) const MARGIN: f64 = 4.0;

/// Moves each edge to its right, which is outward in a counterclockwise ring. It may come to cross
/// itself.
pub(super) fn to_right(ring: &[Point], margin: f64) -> Ring {
    let turns = edges(ring).zip(edges(ring).skip(1).chain(edges(ring).take(1)));
    turns.flat_map(|(before, after)| corner(before, after, margin)).collect()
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
