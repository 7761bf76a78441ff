//! `rotate` and `move`.
//!
//! A shape turns about the mean of its vertices, and the mean moves with it. Any list of transforms
//! is therefore one turn and one shift, which are summed exactly. The shift is rounded by itself,
//! so that it moves all vertices alike and cannot dent a straight side.

use std::f64::consts::{FRAC_PI_2, TAU};

use domc_geometry::checks::RingFault;
use domc_geometry::{COORDINATE_LIMIT, Point};
use domc_syntax::ast::{Operator, Transform};
use domc_syntax::closed::TransformKind;

use super::outline::{Form, Outline};
use super::rounding::Ideal;
use crate::Number;
use crate::evaluate::Evaluator;

#[derive(Default)]
pub(super) struct Placement {
    quarter_turns: u8,
    /// The rest of the turn, less than a quarter.
    radians: f64,
    shift: Point,
}

impl Placement {
    pub(super) fn of(evaluator: &mut Evaluator, transforms: &[Transform]) -> Option<Self> {
        let Some(last) = transforms.last() else { return Some(Self::default()) };
        let [mut degrees, mut x, mut y] = [Number::ZERO; 3];
        for transform in transforms {
            match transform.kind.closed() {
                TransformKind::Rotate(by) => {
                    degrees = evaluator.apply(&degrees, Operator::Add, by)?
                }
                TransformKind::Move(by) => {
                    x = evaluator.apply(&x, Operator::Add, &by.x)?;
                    y = evaluator.apply(&y, Operator::Add, &by.y)?;
                }
                TransformKind::Repeat(..) => {}
            }
        }
        // A shift distorts nothing, however it is rounded.
        let rounding_error = evaluator.rounding_error;
        let [x, y] = [x, y].map(|sum| evaluator.steps(&sum, last.span, 2 * COORDINATE_LIMIT));
        evaluator.rounding_error = rounding_error;
        let (quarter_turns, radians) = degrees.to_angle();
        Some(Self { quarter_turns, radians, shift: Point::new(x?, y?) })
    }

    /// A regular polygon with `radius` in grid steps, in its final place.
    pub(super) fn regular(&self, centre: Point, sides: usize, radius: f64) -> Ideal {
        let vertex = |k: usize| {
            let (sin, cos) = libm::sincos(self.radians + TAU * (k as f64 / sides as f64));
            turn_quarters([radius * cos, radius * sin], self.quarter_turns)
        };
        Ideal { origin: self.shifted(centre), offsets: (0..sides).map(vertex).collect() }
    }

    /// Places an outline, and returns by how many grid steps rounding distorted it.
    pub(super) fn apply(&self, outline: &mut Outline) -> f64 {
        let Some(mean) = Mean::of(&outline.vertices) else { return 0.0 };
        if self.radians == 0.0 {
            self.apply_exactly(outline, &mean, self.quarter_turns);
            return 0.0;
        }
        let (sin, cos) = libm::sincos(self.radians);
        let offset = |at: &Point| {
            let x = (at.x - mean.whole.x) as f64 - mean.fraction[0];
            let y = (at.y - mean.whole.y) as f64 - mean.fraction[1];
            let [x, y] = turn_quarters([x * cos - y * sin, x * sin + y * cos], self.quarter_turns);
            [x + mean.fraction[0], y + mean.fraction[1]]
        };
        let origin = self.shifted(mean.whole);
        let ideal = Ideal { origin, offsets: outline.vertices.iter().map(offset).collect() };
        match &mut outline.form {
            Form::Convex => match ideal.convex_ring() {
                Some(ring) => outline.vertices = ring,
                // Only a shape of a few grid steps gets here. Quarter turns always keep it whole.
                None => {
                    let nearest = self.quarter_turns + u8::from(self.radians > FRAC_PI_2 / 2.0);
                    self.apply_exactly(outline, &mean, nearest);
                }
            },
            form => {
                outline.vertices = ideal.rounded();
                if let Form::Faulty(RingFault::SelfIntersection { at, .. }) = form {
                    *at = ideal.round(offset(at));
                } else if let Form::Concave { .. } = form
                    && let faulty @ Form::Faulty(_) = Form::of(&outline.vertices)
                {
                    *form = faulty;
                }
            }
        }
        ideal.distance_to(&outline.vertices)
    }

    fn apply_exactly(&self, outline: &mut Outline, mean: &Mean, quarter_turns: u8) {
        let turned = turn_quarters(mean.fraction, quarter_turns);
        let [dx, dy] = [0, 1].map(|axis| (mean.fraction[axis] - turned[axis]).round() as i64);
        let place = |at: &mut Point| {
            let [x, y] = turn_quarters([at.x - mean.whole.x, at.y - mean.whole.y], quarter_turns);
            *at = self.shifted(Point::new(mean.whole.x + x + dx, mean.whole.y + y + dy));
        };
        outline.vertices.iter_mut().for_each(place);
        if let Form::Faulty(RingFault::SelfIntersection { at, .. }) = &mut outline.form {
            place(at);
        }
    }

    fn shifted(&self, at: Point) -> Point {
        Point::new(at.x + self.shift.x, at.y + self.shift.y)
    }
}

/// The mean of some vertices, as a grid point and a part of a step.
struct Mean {
    whole: Point,
    fraction: [f64; 2],
}

impl Mean {
    fn of(vertices: &[Point]) -> Option<Self> {
        let count = vertices.len() as i128;
        let along = |axis: fn(&Point) -> i64| {
            let sum: i128 = vertices.iter().map(axis).map(i128::from).sum();
            let whole = sum.checked_div_euclid(count)?;
            Some((whole as i64, (sum - whole * count) as f64 / count as f64))
        };
        let (x, y) = (along(|at| at.x)?, along(|at| at.y)?);
        Some(Self { whole: Point::new(x.0, y.0), fraction: [x.1, y.1] })
    }
}

pub(super) fn turn_quarters<T: std::ops::Neg<Output = T>>(
    vector: [T; 2],
    quarter_turns: u8,
) -> [T; 2] {
    (0..quarter_turns).fold(vector, |[x, y], _| [-y, x])
}
