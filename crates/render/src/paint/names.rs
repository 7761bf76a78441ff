//! The names of nodes and obstacles, and the numbers of vertices.

use std::collections::HashSet;

use kurbo::{Point, Size, Vec2};

use super::{Clutter, Painting, circle};
use crate::drawing::{Drawing, edges, enclose};
use crate::marks::{Marks, Spot, Zooms};
use crate::text::{Align, NAME, NUMBER, PLAIN, STRONG, shorten};

/// With more obstacles than this, names beside the small ones would bury the plan.
const FEW_OBSTACLES: usize = 24;
/// Points are named once they lie about this many pixels apart.
const POINT_SPACING: f64 = 30.0;
/// The room that vertex numbers need, in pixels: across the obstacle, and along an edge.
const NUMBERED_THICKNESS: f64 = 56.0;
const NUMBERED_EDGE: f64 = 16.0;

impl Painting {
    /// Names every point, and each vertex at which a route begins or ends.
    pub(super) fn name_nodes(&mut self, drawing: &Drawing, clutter: &Clutter) {
        let routes = drawing.queries.iter().map(|query| &query.route).chain(&drawing.asked);
        let ends = routes.flat_map(|route| [&route.from, &route.to]);
        // Among thousands of points, trying every name at every zoom would take long and show few.
        let uncrowded = Zooms::from(POINT_SPACING / self.frame.spacing(drawing.points.len()));
        let nodes = ends
            .map(|end| (end, Zooms::ALL))
            .chain(drawing.points.iter().map(|point| (point, uncrowded)));
        let mut named = HashSet::new();
        for (node, zooms) in nodes.filter(|(node, _)| named.insert(&node.name)) {
            let name = shorten(&node.name);
            let spots = Spot::around(self.frame.at(node.at), 7.0, STRONG.measure(&name));
            self.marks.text(
                clutter.rank(spots).into_iter().map(|spot| Spot { zooms, ..spot }),
                STRONG,
                &name,
            );
        }
    }

    /// Names each obstacle inside its outline. Until it is large enough, a name may stand beside it.
    pub(super) fn name_obstacles(&mut self, drawing: &Drawing, clutter: &Clutter) {
        for obstacle in &drawing.obstacles {
            let (ring, name) = (self.frame.all(&obstacle.vertices), shorten(&obstacle.name));
            let inside = self.name_inside(&ring, &name);
            if drawing.obstacles.len() <= FEW_OBSTACLES {
                let zooms = Zooms { from: 0.0, until: inside.unwrap_or(f64::INFINITY) };
                let spots = beside(&ring, PLAIN.measure(&name)).map(|spot| Spot { zooms, ..spot });
                self.marks.text(clutter.rank(spots.collect()), PLAIN, &name);
            }
        }
    }

    /// Returns the zoom from which the name shows.
    fn name_inside(&mut self, ring: &[Point], name: &str) -> Option<f64> {
        let (middle, room) = roomiest(ring)?;
        let level = NAME.measure(name) + Size::new(2.0, 0.0);
        let upright = Size::new(level.height, level.width);
        let fits_from =
            |size: Size, room: Size| (size.width / room.width).max(size.height / room.height);
        let turned = fits_from(level, room) > f64::max(1.6 * fits_from(upright, room), 0.8);
        let size = if turned { upright } else { level };
        // Off the middle there is less room, but there may be no other label.
        let spots = [(0.0, 0.0), (0.0, 0.2), (0.0, -0.2), (-0.2, 0.0), (0.2, 0.0)].map(|(x, y)| {
            let shift = Vec2::new(x * room.width, y * room.height);
            let zooms =
                Zooms::from(fits_from(size, room - 2.0 * Size::new(shift.x.abs(), shift.y.abs())));
            Spot { zooms, ..Spot::new(middle + shift, Vec2::ZERO, size) }
        });
        self.marks.label(spots, |middle| {
            let text = NAME.set(name, middle, Align::Middle);
            if turned { format!(r#"<g transform="rotate(-90)">{text}</g>"#) } else { text }
        })
    }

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

/// A point well inside an outline, concave or not, and the room round it along both axes.
fn roomiest(ring: &[Point]) -> Option<(Point, Size)> {
    let extent = enclose(ring.iter().copied())?;
    let flipped: Vec<Point> = ring.iter().map(|point| Point::new(point.y, point.x)).collect();
    let widest = |(a, b): &(f64, f64), (c, d): &(f64, f64)| (b - a).total_cmp(&(d - c));
    let mut best: Option<(Point, Size)> = None;
    for share in [0.5, 0.35, 0.65, 0.15, 0.85] {
        let y = extent.y0 + share * extent.height();
        let Some((left, right)) = chords(ring, y).into_iter().max_by(widest) else { continue };
        let x = left.midpoint(right);
        let Some((top, bottom)) = chords(&flipped, x).into_iter().find(|&(a, b)| a <= y && y <= b)
        else {
            continue;
        };
        let room = Size::new(right - left, 2.0 * (y - top).min(bottom - y));
        if room.area() > best.map_or(0.0, |(_, best)| 1.2 * best.area()) {
            best = Some((Point::new(x, y), room));
        }
    }
    best
}

/// The stretches of the level line at `y` that lie inside an outline.
fn chords(ring: &[Point], y: f64) -> Vec<(f64, f64)> {
    let mut crossings: Vec<f64> = edges(ring)
        .filter(|edge| (edge.p0.y <= y) != (edge.p1.y <= y))
        .map(|edge| edge.p0.lerp(edge.p1, (y - edge.p0.y) / (edge.p1.y - edge.p0.y)).x)
        .collect();
    crossings.sort_by(f64::total_cmp);
    crossings.chunks_exact(2).map(|pair| (pair[0], pair[1])).collect()
}

/// Spots below, above, right and left of an outline.
fn beside(ring: &[Point], size: Size) -> impl Iterator<Item = Spot> {
    enclose(ring.iter().copied()).into_iter().flat_map(move |extent| {
        [(0.0, 0.5), (0.0, -0.5), (0.5, 0.0), (-0.5, 0.0)].map(|(x, y)| {
            let anchor = extent.center() + Vec2::new(x * extent.width(), y * extent.height());
            Spot::new(anchor, Vec2::new(x * (size.width + 6.0), y * (size.height + 4.0)), size)
        })
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_concave_obstacle_is_named_on_itself_and_not_in_its_pocket() {
        let cup = [
            (0., 0.),
            (90., 0.),
            (90., 90.),
            (80., 90.),
            (80., 30.),
            (10., 30.),
            (10., 90.),
            (0., 90.),
        ];
        let (middle, room) = roomiest(&cup.map(Point::from)).unwrap();
        assert_eq!((middle, room), (Point::new(45.0, 13.5), Size::new(90.0, 27.0)));
    }
}
