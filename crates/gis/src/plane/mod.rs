//! Plane geometry that knows nothing of maps. Lengths on the domain's grid are in its steps.

pub(crate) mod curves;
pub(crate) mod density;
mod index;
pub(crate) mod nesting;
pub(crate) mod overlay;
mod segment;
pub(crate) mod spline;
mod split;

use domc_geometry::checks::double_signed_area;
use domc_geometry::{Point, STEPS_PER_UNIT};

pub(crate) use self::index::{Boxed, Edge, Index, boxed, envelope};
pub(crate) use self::segment::{Segment, edges};
pub(crate) use self::split::without_holes;
use crate::Position;

/// A polygon's vertices, the first not repeated.
pub(crate) type Ring = Vec<Point>;

/// A gap narrower than this is a flaw in the map, not a way through: a millimetre, in metres.
pub(crate) const TOLERANCE: f64 = 1000.0;

pub(crate) fn to_grid(position: Position) -> Point {
    let [x, y] = position.map(in_steps);
    Point::new(x, y)
}

/// Without a vertex that repeats the one before, or the first.
pub(crate) fn to_ring(positions: &[Position]) -> Ring {
    let mut ring = positions.iter().copied().map(to_grid).collect();
    drop_repeats(&mut ring);
    ring
}

/// Makes its least vertex the first, so that the text does not depend on where a ring began.
pub(crate) fn start_at_least(ring: &mut Ring) {
    let least = (0..ring.len()).min_by_key(|&vertex| ring[vertex]);
    ring.rotate_left(least.unwrap_or(0));
}

/// A length of the domain in grid steps.
pub(crate) fn in_steps(length: f64) -> i64 {
    (length * STEPS_PER_UNIT as f64).round() as i64
}

pub(crate) fn drop_repeats(ring: &mut Ring) {
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
}

/// Twice its area over its perimeter, which is the width of a long strip.
pub(crate) fn mean_width(ring: &[Point]) -> f64 {
    double_signed_area(ring).abs() as f64 / edges(ring).map(Segment::length).sum::<f64>()
}
