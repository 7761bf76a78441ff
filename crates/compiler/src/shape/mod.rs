//! From a shape's statement to its vertices, and what is wrong with them on their own.

mod copies;
mod outline;
mod placement;
mod rounding;
mod wall;

use std::f64::consts::PI;

use domc_geometry::checks::convex_hull;
use domc_geometry::{COORDINATE_LIMIT, Point, STEPS_PER_UNIT};
use domc_syntax::ast::{self, Expr, Pair, Transform};
use domc_syntax::closed;

pub(crate) use self::copies::Copies;
pub(crate) use self::outline::{Form, Outline};
use self::placement::Placement;
use crate::evaluate::Evaluator;
use crate::{Bounds, Code, Diagnostic, Role, ShapeKind};

/// The fewest sides that keep a polygon within 2% of a circle, whether round it or inside it.
const CIRCLE_SIDES: usize = 16;

pub(crate) fn outline(
    evaluator: &mut Evaluator,
    role: Role,
    shape: &ast::Shape,
    transforms: &[Transform],
) -> Option<Outline> {
    let placement = Placement::of(evaluator, transforms);
    let round = |evaluator: &mut Evaluator, kind, centre, sides: Option<_>, radius: Option<_>| {
        let ideal = placement.as_ref()?.regular(evaluator.point(centre)?, sides?, radius?);
        let ring = ideal.convex_ring().unwrap_or_else(|| vec![ideal.origin; ideal.len()]);
        let error = ideal.distance_to(&ring);
        let outline = Outline::new(kind, ring.into_iter().map(|at| (at, None)));
        Some(outline.distorted_by(error + evaluator.rounding_error))
    };
    let mut outline = match shape.kind.closed() {
        closed::ShapeKind::Polygon(pairs) => polygon(evaluator, pairs)?,
        closed::ShapeKind::Hull(pairs) => hull(evaluator, pairs)?,
        closed::ShapeKind::Rect { from, to } => rect(evaluator, [from, to])?,
        closed::ShapeKind::Regular { sides, radius, centre } => {
            let (sides, radius) = (count_sides(evaluator, sides), radius_of(evaluator, radius));
            return round(evaluator, ShapeKind::Regular, centre, sides, radius);
        }
        closed::ShapeKind::Circle { radius, centre } => {
            let radius = radius_of(evaluator, radius).map(|radius| circle_radius(role, radius));
            return round(evaluator, ShapeKind::Circle, centre, Some(CIRCLE_SIDES), radius);
        }
        closed::ShapeKind::Line { points, width } => {
            return wall::wall(evaluator, points, width, placement);
        }
    };
    let error = placement?.apply(&mut outline);
    Some(outline.distorted_by(error + evaluator.rounding_error))
}

/// How far out the vertices lie, so that rounding them by a step frees nothing that the circle blocks.
fn circle_radius(role: Role, radius: f64) -> f64 {
    match role {
        _ if radius == 0.0 => 0.0,
        Role::Obstacle | Role::Wall => (radius + 1.0) / libm::cos(PI / CIRCLE_SIDES as f64),
        Role::Floor | Role::Opening => (radius - 1.0).max(0.0),
    }
}

fn polygon(evaluator: &mut Evaluator, pairs: &[Pair]) -> Option<Outline> {
    let mut corners = evaluator.points(pairs)?;
    if matches!(corners[..], [(first, _), .., (last, _)] if first == last) {
        corners.pop();
    }
    Some(Outline::new(ShapeKind::Polygon, corners))
}

fn hull(evaluator: &mut Evaluator, pairs: &[Pair]) -> Option<Outline> {
    let corners = evaluator.points(pairs)?;
    let points: Vec<Point> = corners.iter().map(|&(at, _)| at).collect();
    Some(Outline::new(ShapeKind::Hull, convex_hull(&points).into_iter().map(|k| corners[k])))
}

fn rect(evaluator: &mut Evaluator, pairs: [&Pair; 2]) -> Option<Outline> {
    let [from, to] = pairs.map(|pair| Some((evaluator.point(pair)?, pair.span)));
    let typed = [from?, to?];
    let Bounds { min, max, .. } = Bounds::of(typed.map(|(at, _)| at))?;
    let ring = [min, Point::new(max.x, min.y), max, Point::new(min.x, max.y)];
    let span_of = |at| typed.iter().find(|corner| corner.0 == at).map(|corner| corner.1);
    Some(Outline::new(ShapeKind::Rect, ring.map(|at| (at, span_of(at)))))
}

fn count_sides(evaluator: &mut Evaluator, sides: &Expr) -> Option<usize> {
    let value = evaluator.number(sides)?;
    let error = match value.to_count() {
        Some(count @ 3..=100_000) => return Some(count),
        Some(3..) => Diagnostic::error(
            Code::TooManyNodes,
            "a `regular` shape is over the limit of 100,000 sides",
        )
        .help("every vertex is a node: give it fewer sides"),
        _ => Diagnostic::error(Code::OutOfRange, format!("a polygon cannot have {value} sides"))
            .help("give a whole number, at least 3"),
    };
    evaluator.fail(error.label(sides.span, format!("{value} sides")))
}

/// In grid steps, not rounded.
fn radius_of(evaluator: &mut Evaluator, radius: &Expr) -> Option<f64> {
    let value = evaluator.number(radius)?;
    let steps = value.to_f64() * STEPS_PER_UNIT as f64;
    if (0.0..=2.0 * COORDINATE_LIMIT as f64).contains(&steps) {
        return Some(steps);
    }
    evaluator.fail(
        Diagnostic::error(Code::OutOfRange, format!("a radius cannot be {value}"))
            .label(radius.span, "the distance from the centre to each vertex")
            .help("give one above 0 that keeps the vertices within ±4e9"),
    )
}
