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

/// A rational B-spline by de Boor's algorithm, with `samples` edges between two knots. `None` if the
/// numbers of knots and weighted control points do not fit the degree.
pub(crate) fn spline(
    degree: usize,
    knots: &[f64],
    controls: &[(Point, f64)],
    samples: u32,
) -> Option<Vec<Point>> {
    if !(1..=10).contains(&degree)
        || knots.len() != controls.len() + degree + 1
        || !knots.is_sorted()
    {
        return None;
    }
    let at = |span: usize, t: f64| {
        let weighted = |&(at, weight): &(Point, f64)| (at.to_vec2() * weight, weight);
        let mut points: Vec<_> = controls[span - degree..=span].iter().map(weighted).collect();
        for round in 1..=degree {
            for k in (round..=degree).rev() {
                let (low, high) = (knots[k + span - degree], knots[k + 1 + span - round]);
                let (share, (a, b)) = ((t - low) / (high - low), (points[k - 1], points[k]));
                points[k] = (a.0.lerp(b.0, share), a.1 + (b.1 - a.1) * share);
            }
        }
        (points[degree].0 / points[degree].1).to_point()
    };
    let mut points = Vec::new();
    for span in (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]) {
        let (start, length) = (knots[span], knots[span + 1] - knots[span]);
        let shares =
            (u32::from(!points.is_empty())..=samples).map(|k| f64::from(k) / f64::from(samples));
        points.extend(shares.map(|share| at(span, start + length * share)));
    }
    Some(points).filter(|points| !points.is_empty())
}
