//! Unions on the grid, with their holes filled.

use domc_geometry::Point;
use domc_geometry::checks::double_signed_area;

use super::overlay::union;
use super::segment::{Segment, edges};
use super::{Ring, TOLERANCE};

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
            for mut shape in union(&std::mem::take(&mut self.outlines)) {
                holes.extend(shape.drain(1..));
                self.outlines.append(&mut shape);
            }
            if holes.is_empty() {
                return;
            }
            self.courtyards += holes.iter().filter(|hole| mean_width(hole) > TOLERANCE).count();
        }
    }
}

pub(crate) fn mean_width(ring: &[Point]) -> f64 {
    double_signed_area(ring).abs() as f64 / edges(ring).map(Segment::length).sum::<f64>()
}
