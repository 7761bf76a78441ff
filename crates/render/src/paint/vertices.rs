//! The numbers of vertices.

use domc_compiler::Role;
use kurbo::{Point, Vec2};

use super::{Painting, circle};
use crate::drawing::Drawing;
use crate::figures::{edges, twice_area};
use crate::marks::{Marks, Spot, Zooms};
use crate::text::{Align, NUMBER};

/// The room that vertex numbers need, in pixels: across the obstacle, and along an edge.
const NUMBERED_THICKNESS: f64 = 56.0;
const NUMBERED_EDGE: f64 = 16.0;

impl Painting {
    pub(super) fn number_vertices(&mut self, drawing: &Drawing) {
        self.marks.beneath(|marks| {
            // Nobody typed the vertices of a map's shapes, and the next save may number them anew.
            for shape in drawing.shapes.iter().filter(|shape| !shape.is_linked) {
                let rings: Vec<_> = shape.rings.iter().map(|ring| self.frame.all(ring)).collect();
                number_rings(marks, &rings, shape.role);
            }
        });
    }
}

/// Dots each vertex, and puts its number on the blocked side, clear of the routes that pass.
fn number_rings(marks: &mut Marks, rings: &[Vec<Point>], role: Role) {
    let twice_area: f64 = rings.iter().map(|ring| twice_area(ring)).sum();
    let perimeter: f64 = rings.iter().flat_map(|ring| edges(ring)).map(|it| it.length()).sum();
    // Four times the area over the perimeter is the width of a square or a circle.
    let thickness = 2.0 * twice_area.abs() / perimeter;
    let side = if role == Role::Floor { -twice_area.signum() } else { twice_area.signum() };
    let corners = rings
        .iter()
        .flat_map(|ring| edges(ring).cycle().skip(ring.len().saturating_sub(1)).zip(edges(ring)));
    // A few numbers on a long outline would look like stray digits, so they wait for most of the others.
    let mut rooms = Vec::from_iter(corners.clone().map(|(a, b)| a.length().min(b.length())));
    rooms.retain(|&room| room > 0.0);
    rooms.sort_by(f64::total_cmp);
    let Some(&usual) = rooms.get(rooms.len() / 4) else { return };
    for (index, (before, after)) in corners.enumerate() {
        let shorter = before.length().min(after.length());
        if !(thickness > 0.0 && shorter > 0.0) {
            continue;
        }
        let number = index.to_string();
        let inward = inset(before.p1 - before.p0, after.p1 - after.p0) * side;
        let zooms =
            Zooms::from((NUMBERED_THICKNESS / thickness).max(NUMBERED_EDGE / shorter.min(usual)));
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
