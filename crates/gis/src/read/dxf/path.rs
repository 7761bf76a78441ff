//! Paths of lines, arcs and splines in the domain's coordinates, and the chains that stand for them.

use std::f64::consts::TAU;

use kurbo::{Affine, Point, Vec2};

use super::groups::Record;
use super::view::Vector;
use crate::limits::Limit;
use crate::plane::curves::{CIRCLE_EDGES, arc, circle};
use crate::plane::nesting::signed_area;
use crate::plane::spline::{self, Bezier};
use crate::{Error, Position};

/// The fewest and the most edges that a circle has. The fewest are for those of a few centimetres.
const FEWEST_EDGES: f64 = 8.0;
const MOST_EDGES: f64 = 8192.0;

/// How far an edge may be from its curve.
#[derive(Clone, Copy)]
pub(super) enum Tolerance {
    /// In the domain's units.
    Length(f64),
    /// A hundredth of the curve's size, for a drawing whose unit is not known yet.
    Relative,
}

impl Tolerance {
    pub(super) fn of(self, size: f64) -> f64 {
        match self {
            Self::Length(length) => length,
            Self::Relative => size / 100.0,
        }
    }
}

pub(super) struct Path(pub(super) Vec<Piece>);

pub(super) enum Piece {
    Corner(Point),
    /// A part of the unit circle, which `frame` takes to the domain.
    Arc {
        frame: Affine,
        start: f64,
        sweep: f64,
    },
    Curve(Bezier),
}

/// About the most that it makes of a length of 1.
pub(super) fn stretch(frame: Affine) -> f64 {
    let [a, b, c, d, ..] = frame.as_coeffs();
    a.hypot(b).max(c.hypot(d))
}

pub(super) fn flat([x, y, _]: Vector) -> Point {
    Point::new(x, y)
}

/// Counterclockwise from one angle to another, in radians. It is a full turn if they are one apart.
pub(super) fn sweep(start: f64, end: f64) -> f64 {
    let sweep = (end - start).rem_euclid(TAU);
    if sweep.min(TAU - sweep) < 1e-5 && (end - start).abs() > 1.0 { TAU } else { sweep }
}

impl Path {
    /// Each vertex has a bulge: the tangent of a quarter of the angle of the arc that starts there.
    pub(super) fn bulged(vertices: &[(Point, f64)], is_closed: bool, plane: Affine) -> Self {
        let mut pieces = Vec::from_iter(vertices.first().map(|it| Piece::Corner(plane * it.0)));
        let nexts = vertices.iter().skip(1).chain(vertices.first().filter(|_| is_closed));
        for (&(from, bulge), &(to, _)) in vertices.iter().zip(nexts) {
            if bulge.abs() > 1e-7 && from != to {
                let centre =
                    from.midpoint(to) + (to - from).turn_90() * (1.0 / bulge - bulge) / 4.0;
                let spoke = from - centre;
                let frame = plane * Affine::scale(spoke.length()).then_translate(centre.to_vec2());
                pieces.push(Piece::Arc { frame, start: spoke.angle(), sweep: 4.0 * bulge.atan() });
            }
            pieces.push(Piece::Corner(plane * to));
        }
        Self(pieces)
    }

    /// A spline by its knots and control points, or else by its fit points. `weights` is the code of
    /// the weights. `None` if it has neither.
    pub(super) fn spline(
        record: Record,
        (degree, weights): (f64, i32),
        is_closed: bool,
        place: impl Fn(Vector) -> Point,
    ) -> Option<Self> {
        let weights = record.all(weights).chain(std::iter::repeat(1.0));
        let controls = Vec::from_iter(record.points(10).map(&place).zip(weights));
        let knots = Vec::from_iter(record.all(40));
        let curves = spline::from_controls(degree as usize, &knots, &controls).or_else(|| {
            let mut points = Vec::from_iter(record.points(11).map(&place));
            points.extend(points.first().copied().filter(|_| is_closed));
            points.dedup();
            let directions = [12, 13].map(|code| place(record.point(code)) - place([0.0; 3]));
            let directions = directions.map(|it| (it != Vec2::ZERO).then(|| it.normalize()));
            (points.len() > 1).then(|| spline::through(&points, directions))
        })?;
        Some(Self(curves.into_iter().map(Piece::Curve).collect()))
    }

    pub(super) fn reverse(&mut self) {
        self.0.reverse();
        for piece in &mut self.0 {
            match piece {
                Piece::Corner(_) => {}
                Piece::Arc { start, sweep, .. } => (*start, *sweep) = (*start + *sweep, -*sweep),
                Piece::Curve(curve) => curve.reverse(),
            }
        }
    }

    /// Chords within `tolerance` of the path.
    pub(super) fn chords(&self, tolerance: Tolerance) -> Result<Vec<Position>, Error> {
        self.chain(tolerance, 0.0)
    }

    /// A ring within `tolerance` of the path, which covers it or else lies inside it.
    pub(super) fn ring(&self, tolerance: Tolerance, covers: bool) -> Result<Vec<Position>, Error> {
        let turning = signed_area(&self.chords(tolerance)?).signum();
        let mut ring = self.chain(tolerance, if covers { turning } else { -turning })?;
        if is_ring(&ring) {
            ring.pop();
        }
        ring.extend(ring.first().copied());
        Ok(ring)
    }

    /// `side` is as for [`Bezier::flatten`].
    fn chain(&self, tolerance: Tolerance, side: f64) -> Result<Vec<Position>, Error> {
        let mut chain = Vec::new();
        for piece in &self.0 {
            match *piece {
                Piece::Corner(at) => chain.push(at),
                Piece::Curve(ref curve) => {
                    curve.flatten(tolerance.of(curve.size()), side, &mut chain)
                }
                Piece::Arc { frame, start, sweep } => {
                    let radius = stretch(frame);
                    let tolerance = tolerance.of(radius);
                    let fewest = if radius < 4.0 * tolerance { FEWEST_EDGES } else { CIRCLE_EDGES };
                    let step =
                        (8.0 * tolerance / radius).sqrt().max(TAU / MOST_EDGES).min(TAU / fewest);
                    let is_outside = side * sweep * frame.determinant() > 0.0;
                    let is_whole = sweep == TAU && self.0.len() == 1;
                    let points = if is_whole {
                        circle(step, is_outside)
                    } else {
                        arc(start, sweep, step, is_outside)
                    };
                    chain.extend(points.into_iter().map(|at| frame * at));
                }
            }
            Limit::Positions.check(chain.len())?;
        }
        // Where two pieces meet, each has worked the place out for itself.
        chain.dedup_by(|next, kept| next.distance(*kept) < SAME_PLACE);
        Ok(chain.into_iter().map(|at| [at.x, at.y]).collect())
    }
}

/// Places that are nearer than this are the same on the domain's grid.
const SAME_PLACE: f64 = 1e-7;

/// Whether a chain ends where it starts, but for rounding.
pub(super) fn is_ring(chain: &[Position]) -> bool {
    matches!(chain, [a, _, .., b] if (a[0] - b[0]).hypot(a[1] - b[1]) < SAME_PLACE)
}
