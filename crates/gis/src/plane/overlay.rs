//! Unions, intersections and differences on the grid. Crossings go to the nearest grid point.
//!
//! This is for shapes that stay as they are drawn: it fills rings that cross themselves, and moves no
//! vertex where rings touch. Obstacles are united by `domc-ground` instead, which rounds outward.

use domc_geometry::Point;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::i_float::int::point::IntPoint;

use super::Ring;

/// A counterclockwise outline and then its clockwise holes. Each is simple, but they may touch.
pub(crate) type Polygon = Vec<Ring>;

type Contour = Vec<IntPoint<i64>>;

/// All that the rings wind round.
pub(crate) fn union(rings: &[Ring]) -> Vec<Polygon> {
    overlay(rings, &[], OverlayRule::Subject)
}

pub(crate) fn intersection(rings: &[Ring], others: &[Ring]) -> Vec<Polygon> {
    overlay(rings, others, OverlayRule::Intersect)
}

pub(crate) fn difference(rings: &[Ring], others: &[Ring]) -> Vec<Polygon> {
    overlay(rings, others, OverlayRule::Difference)
}

fn overlay(rings: &[Ring], others: &[Ring], rule: OverlayRule) -> Vec<Polygon> {
    let [subject, clip]: [Vec<Contour>; 2] =
        [rings, others].map(|all| all.iter().map(|it| contour(it)).collect());
    let options = IntOverlayOptions { ogc: true, ..IntOverlayOptions::default() };
    let mut overlay =
        Overlay::from_subj_and_clip_custom(&subject, &clip, options, Solver::default());
    polygons(&overlay.overlay(rule, FillRule::NonZero))
}

fn contour(ring: &[Point]) -> Contour {
    ring.iter().map(|point| IntPoint::new(point.x, point.y)).collect()
}

fn polygons(shapes: &[Vec<Contour>]) -> Vec<Polygon> {
    let ring = |contour: &Contour| contour.iter().map(|at| Point::new(at.x, at.y)).collect();
    shapes.iter().map(|shape| shape.iter().map(ring).collect()).collect()
}
