//! Splines as rational Bézier curves, and those as chains of straight edges.
//!
//! The algorithms are those of Piegl and Tiller, *The NURBS Book*: a curve lies within the hull of
//! its control points, and halving it brings those nearer to it.

use kurbo::{Line, ParamCurveNearest, Point, Vec2};

/// A curve is halved at most so often.
const MOST_HALVINGS: u32 = 8;

/// A control point times its weight, and the weight.
type Weighted = (Vec2, f64);

pub(crate) struct Bezier(Vec<Weighted>);

fn between(a: Weighted, b: Weighted, share: f64) -> Weighted {
    (a.0.lerp(b.0, share), a.1 + (b.1 - a.1) * share)
}

/// A B-spline with these weighted control points, a curve for each span between two knots. `None` if
/// the numbers do not make a spline.
pub(crate) fn from_controls(
    degree: usize,
    knots: &[f64],
    controls: &[(Point, f64)],
) -> Option<Vec<Bezier>> {
    let is_sound = (1..=11).contains(&degree)
        && knots.len() == controls.len() + degree + 1
        && knots.is_sorted()
        && controls.iter().all(|&(_, weight)| weight > 0.0);
    if !is_sound {
        return None;
    }
    // De Boor's algorithm, with the span's end in the first `ends` rounds and its start in the
    // others, gives a control point of the span's own curve.
    let control = |span: usize, ends: usize| {
        let weighted = |&(at, weight): &(Point, f64)| (at.to_vec2() * weight, weight);
        let mut points: Vec<_> = controls[span - degree..=span].iter().map(weighted).collect();
        for round in 1..=degree {
            let at = knots[span + usize::from(round <= ends)];
            for k in (round..=degree).rev() {
                let (low, high) = (knots[k + span - degree], knots[k + 1 + span - round]);
                points[k] = between(points[k - 1], points[k], (at - low) / (high - low));
            }
        }
        points[degree]
    };
    let spans = (degree..controls.len()).filter(|&span| knots[span] < knots[span + 1]);
    let curves = spans.map(|span| Bezier((0..=degree).map(|ends| control(span, ends)).collect()));
    Some(Vec::from_iter(curves)).filter(|curves| !curves.is_empty())
}

/// The cubic spline through these points, with the lengths of its chords as its parameter. An end
/// without a direction has no curvature. It is smooth all round if its last point is its first.
pub(crate) fn through(points: &[Point], directions: [Option<Vec2>; 2]) -> Vec<Bezier> {
    let chords = Vec::from_iter(points.windows(2).map(|pair| pair[1] - pair[0]));
    let Some(last) = chords.len().checked_sub(1) else { return Vec::new() };
    let is_closed = points.first() == points.last();
    let mut slopes = vec![Vec2::ZERO; points.len()];
    // Each slope depends on its neighbours by half at most, so each sweep halves the error.
    for _ in 0..40 {
        for k in 0..points.len() {
            let before = k.checked_sub(1).or(is_closed.then_some(last));
            let after = Some(k).filter(|&k| k <= last).or(is_closed.then_some(0));
            let sides = [before.map(|it| (it, slopes[it])), after.map(|it| (it, slopes[it + 1]))];
            let (mut sum, mut weights) = (Vec2::ZERO, 0.0);
            for (chord, slope) in sides.into_iter().flatten() {
                let weight = 1.0 / chords[chord].length();
                sum += (chords[chord] * 3.0 * weight - slope) * weight;
                weights += 2.0 * weight;
            }
            let given = before.map_or(directions[0], |_| after.map_or(directions[1], |_| None));
            slopes[k] = given.unwrap_or(sum / weights);
        }
    }
    let curve = |k: usize| {
        let (from, to, third) = (points[k], points[k + 1], chords[k].length() / 3.0);
        let controls = [from, from + slopes[k] * third, to - slopes[k + 1] * third, to];
        Bezier(controls.map(|at| (at.to_vec2(), 1.0)).into())
    };
    (0..=last).map(curve).collect()
}

impl Bezier {
    pub(crate) fn reverse(&mut self) {
        self.0.reverse();
    }

    /// The length of the chain of its control points.
    pub(crate) fn size(&self) -> f64 {
        self.0.windows(2).map(|pair| (pair[1].0 / pair[1].1 - pair[0].0 / pair[0].1).length()).sum()
    }

    /// Adds a chain that is within `tolerance` of the curve. With a positive `side` the curve is
    /// never to the right of the chain, with a negative one never to its left, and with 0 the
    /// chain's edges are chords.
    pub(crate) fn flatten(&self, tolerance: f64, side: f64, chain: &mut Vec<Point>) {
        self.halve(tolerance, side, MOST_HALVINGS, chain);
    }

    fn halve(&self, tolerance: f64, side: f64, halvings: u32, chain: &mut Vec<Point>) {
        let controls = Vec::from_iter(self.0.iter().map(|&(at, weight)| (at / weight).to_point()));
        let chord = Line::new(controls[0], controls[controls.len() - 1]);
        let is_far = |&at: &Point| chord.nearest(at, 0.0).distance_sq > tolerance * tolerance;
        if halvings > 0 && controls.iter().any(is_far) {
            let (mut points, mut first, mut second) = (self.0.clone(), Vec::new(), Vec::new());
            while let (Some(&start), Some(&end)) = (points.first(), points.last()) {
                first.push(start);
                second.insert(0, end);
                points = points.windows(2).map(|pair| between(pair[0], pair[1], 0.5)).collect();
            }
            for half in [first, second] {
                Self(half).halve(tolerance, side, halvings - 1, chain);
            }
            return;
        }
        // One side of the hull of the control points.
        let mut hull: Vec<Point> = Vec::new();
        for at in controls {
            while let [.., a, b] = hull[..]
                && (b - a).cross(at - b) * side <= 0.0
            {
                hull.pop();
            }
            hull.push(at);
        }
        chain.extend(hull);
    }
}
