//! Curves as chains of straight edges.

use kurbo::{Point, Vec2};

/// A circle has so many edges, which keeps it within 0.5% of its radius.
pub(crate) const CIRCLE_EDGES: f64 = 32.0;

/// An arc of the unit circle from end to end, turning by at most `step` radians at a vertex. Its
/// edges are chords, or tangents if it `is_outside`.
pub(crate) fn arc(start: f64, sweep: f64, step: f64, is_outside: bool) -> Vec<Point> {
    let edges = (sweep.abs() / step - 1e-9).ceil().max(1.0);
    let at = |turns: f64, radius: f64| {
        (Vec2::from_angle(start + sweep * turns / edges) * radius).to_point()
    };
    let mut points = vec![at(0.0, 1.0)];
    if is_outside {
        let radius = 1.0 / (sweep / edges / 2.0).cos();
        points.extend((0..edges as u32).map(|edge| at(f64::from(edge) + 0.5, radius)));
    } else {
        points.extend((1..edges as u32).map(|edge| at(f64::from(edge), 1.0)));
    }
    points.push(at(edges, 1.0));
    points
}

/// The unit circle as a ring that ends where it starts.
pub(crate) fn circle(step: f64, is_outside: bool) -> Vec<Point> {
    let mut points = arc(0.0, std::f64::consts::TAU, step, is_outside);
    points.pop();
    // Outside the circle, the arc's ends lie on one edge.
    points.drain(..usize::from(is_outside));
    points.push(points[0]);
    points
}
