//! From an obstacle's statement to its vertices, and what is wrong with them on their own.

mod placement;
mod rounding;

use domc_geometry::checks::{RingFault, area, convex_hull, perimeter, reflex_vertices, ring_fault};
use domc_geometry::{COORDINATE_LIMIT, Point, STEPS_PER_UNIT};
use domc_syntax::Span;
use domc_syntax::ast::{self, Expr, Pair, Transform};
use domc_tables::NODE_LIMIT;

use self::placement::Placement;
use crate::evaluate::Evaluator;
use crate::{Bounds, Code, Diagnostic, ShapeKind};

/// Rounding is visible when it moves a vertex by more than this share of the shape's thickness.
const VISIBLE_SHARE: f64 = 0.01;

/// An evaluated shape. Spans count from the start of its statement.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outline {
    pub(crate) kind: ShapeKind,
    pub(crate) vertices: Vec<Point>,
    pub(crate) vertex_spans: Vec<Option<Span>>,
    pub(crate) form: Form,
    /// How far rounding moved a vertex, in the user's units, if that shows.
    pub(crate) distortion: Option<f64>,
}

/// What sort of ring some vertices make.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Convex,
    Concave { reflex: Vec<usize> },
    Faulty(RingFault),
}

impl Form {
    pub(crate) fn of(ring: &[Point]) -> Self {
        match (ring_fault(ring), reflex_vertices(ring)) {
            (Some(fault), _) => Self::Faulty(fault),
            (None, reflex) if reflex.is_empty() => Self::Convex,
            (None, reflex) => Self::Concave { reflex },
        }
    }
}

pub(crate) fn outline(
    evaluator: &mut Evaluator,
    shape: &ast::Shape,
    transforms: &[Transform],
) -> Option<Outline> {
    let placement = Placement::of(evaluator, transforms);
    let mut outline = match &shape.kind {
        ast::ShapeKind::Polygon(pairs) => polygon(evaluator, pairs)?,
        ast::ShapeKind::Hull(pairs) => hull(evaluator, pairs)?,
        ast::ShapeKind::Rect { from, to, .. } => rect(evaluator, [from, to])?,
        ast::ShapeKind::Regular { sides, radius, centre, .. } => {
            let (sides, radius) = (count_sides(evaluator, sides), radius_of(evaluator, radius));
            let ideal = placement.as_ref()?.regular(evaluator.point(centre)?, sides?, radius?);
            let ring = ideal.convex_ring().unwrap_or_else(|| vec![ideal.origin; ideal.len()]);
            let error = ideal.distance_to(&ring);
            let outline = Outline::new(ShapeKind::Regular, ring.into_iter().map(|at| (at, None)));
            return Some(outline.distorted_by(error + evaluator.rounding_error));
        }
        _ => crate::newer_syntax(),
    };
    let error = placement?.apply(&mut outline);
    Some(outline.distorted_by(error + evaluator.rounding_error))
}

impl Outline {
    fn new(kind: ShapeKind, corners: impl IntoIterator<Item = (Point, Option<Span>)>) -> Self {
        let (vertices, vertex_spans): (Vec<_>, _) = corners.into_iter().unzip();
        Self { kind, form: Form::of(&vertices), vertices, vertex_spans, distortion: None }
    }

    /// Notes that rounding moved a vertex by this many grid steps, if that shows.
    fn distorted_by(self, steps: f64) -> Self {
        let error = steps / STEPS_PER_UNIT as f64;
        let shows = error > 0.0 && error > VISIBLE_SHARE * self.thickness();
        Self { distortion: shows.then_some(error), ..self }
    }

    /// Twice the area over the perimeter: a strip's width, or a disc's radius.
    fn thickness(&self) -> f64 {
        let area = area(&self.vertices);
        if area == 0.0 { 0.0 } else { 2.0 * area / perimeter(&self.vertices) }
    }
}

fn corners(evaluator: &mut Evaluator, pairs: &[Pair]) -> Option<Vec<(Point, Option<Span>)>> {
    let corner = |pair: &Pair| Some((evaluator.point(pair)?, Some(pair.span)));
    let corners: Vec<_> = pairs.iter().filter_map(corner).collect();
    (corners.len() == pairs.len()).then_some(corners)
}

fn polygon(evaluator: &mut Evaluator, pairs: &[Pair]) -> Option<Outline> {
    let mut corners = corners(evaluator, pairs)?;
    if matches!(corners[..], [(first, _), .., (last, _)] if first == last) {
        corners.pop();
    }
    Some(Outline::new(ShapeKind::Polygon, corners))
}

fn hull(evaluator: &mut Evaluator, pairs: &[Pair]) -> Option<Outline> {
    let corners = corners(evaluator, pairs)?;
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
        Some(count @ 3..=NODE_LIMIT) => return Some(count),
        Some(3..) => too_many_nodes(),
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

pub(crate) fn too_many_nodes() -> Diagnostic {
    Diagnostic::error(Code::TooManyNodes, "the domain is over the limit of 100,000 nodes")
        .help("every vertex and point is a node: simplify the outlines, or divide the site")
}
