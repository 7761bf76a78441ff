//! The numbers of vertices.

use kurbo::{Point, Vec2};

use super::{Painting, circle};
use crate::drawing::Drawing;
use crate::figures::edges;
use crate::marks::{Marks, Spot, Zooms};
use crate::text::{Align, NUMBER};

/// The room that vertex numbers need, in pixels: across the obstacle, and along an edge.
const NUMBERED_THICKNESS: f64 = 56.0;
const NUMBERED_EDGE: f64 = 16.0;

impl Painting {
    pub(super) fn number_vertices(&mut self, drawing: &Drawing) {
        self.marks.beneath(|marks| {
            for obstacle in &drawing.obstacles {
                number_ring(marks, &self.frame.all(&obstacle.vertices));
            }
        });
    }
}

/// Dots each vertex, and puts its number just inside, clear of the routes that pass outside.
fn number_ring(marks: &mut Marks, ring: &[Point]) {
    let twice_area: f64 =
        edges(ring).map(|edge| (edge.p0 - ring[0]).cross(edge.p1 - ring[0])).sum();
    // Four times the area over the perimeter is the width of a square or a circle.
    let thickness = 2.0 * twice_area.abs() / edges(ring).map(|edge| edge.length()).sum::<f64>();
    let incoming = edges(ring).cycle().skip(ring.len().saturating_sub(1));
    for (index, (before, after)) in incoming.zip(edges(ring)).enumerate() {
        let shorter = before.length().min(after.length());
        if !(thickness > 0.0 && shorter > 0.0) {
            continue;
        }
        let number = index.to_string();
        let inward = inset(before.p1 - before.p0, after.p1 - after.p0) * twice_area.signum();
        let zooms = Zooms::from((NUMBERED_THICKNESS / thickness).max(NUMBERED_EDGE / shorter));
        let spot =
            |depth| Spot { zooms, ..Spot::new(after.p0, inward * depth, NUMBER.measure(&number)) };
        marks.label([1.0, 1.6].map(spot), |middle| {
            circle("spot quiet", 1.75) + &NUMBER.set(&number, middle, Align::Middle)
        });
    }
}

/// From a corner to where a digit is clear of both edges, on the side that they turn to at a
/// convex corner of a ring of positive area.
fn inset(before: Vec2, after: Vec2) -> Vec2 {
    let sum = before.normalize().turn_90() + after.normalize().turn_90();
    let length = sum.length().max(1e-9);
    // Whole pixels, so that many vertices can share one glyph.
    (sum / length * (17.0 / length).min(22.0)).round()
}
