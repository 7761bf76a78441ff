//! Unions on the grid, with their holes filled.

use domc_geometry::Point;
use domc_geometry::checks::double_signed_area;
use i_overlay::core::fill_rule::FillRule;
use i_overlay::core::overlay::{IntOverlayOptions, Overlay};
use i_overlay::core::overlay_rule::OverlayRule;
use i_overlay::core::solver::Solver;
use i_overlay::i_float::int::point::IntPoint;

use super::segment::{Segment, edges};
use super::{HAIR, Ring};

#[derive(Default)]
pub(super) struct Union {
    /// Counterclockwise, and none inside another. They may touch at points.
    pub(super) outlines: Vec<Ring>,
    /// How many holes wider than a hair have been filled so far.
    pub(super) courtyards: usize,
}

impl Union {
    /// Becomes all that the rings wind round, and all that is thereby closed in.
    pub(super) fn replace(&mut self, rings: Vec<Ring>) {
        self.outlines = rings;
        // What stood in a hole is swallowed by the next pass.
        loop {
            let mut holes = Vec::new();
            for mut shape in overlay(&std::mem::take(&mut self.outlines)) {
                holes.extend(shape.drain(1..));
                self.outlines.append(&mut shape);
            }
            if holes.is_empty() {
                return;
            }
            self.courtyards += holes.iter().filter(|hole| mean_width(hole) > HAIR).count();
        }
    }
}

/// Each shape's outline, followed by its holes.
fn overlay(rings: &[Ring]) -> Vec<Vec<Ring>> {
    let contour = |ring: &Ring| ring.iter().map(|point| IntPoint::new(point.x, point.y)).collect();
    let contours: Vec<Vec<IntPoint<i64>>> = rings.iter().map(contour).collect();
    let options = IntOverlayOptions { ogc: true, ..IntOverlayOptions::default() };
    let shapes = Overlay::from_subj_custom(&contours, options, Solver::default())
        .overlay(OverlayRule::Subject, FillRule::NonZero);
    let ring =
        |contour: &Vec<IntPoint<i64>>| contour.iter().map(|at| Point::new(at.x, at.y)).collect();
    shapes.iter().map(|shape| shape.iter().map(ring).collect()).collect()
}

fn mean_width(ring: &[Point]) -> f64 {
    double_signed_area(ring).abs() as f64 / edges(ring).map(Segment::length).sum::<f64>()
}
