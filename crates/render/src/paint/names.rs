//! The names of nodes and shapes.

use std::collections::HashSet;

use domc_compiler::Role;
use kurbo::{Line, Point, Size, Vec2};

use super::routes::alongside;
use super::{Clutter, Painting};
use crate::drawing::Drawing;
use crate::figures::{edges, enclose, twice_area};
use crate::marks::{Spot, Zooms};
use crate::text::{Align, NAME, PLAIN, STRONG, shorten};

/// With more shapes of one role than this, names beside the small ones would bury the plan.
const FEW_SHAPES: usize = 24;
/// Points are named once they lie about this many pixels apart.
const POINT_SPACING: f64 = 30.0;

impl Painting {
    /// Names every point, and each vertex at which a route begins or ends.
    pub(super) fn name_nodes(&mut self, drawing: &Drawing, clutter: &Clutter) {
        let ends = drawing.routes().flat_map(|route| [&route.from, &route.to]);
        let ends = ends.filter(|end| end.level == drawing.levels.own);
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

    /// Names each shape inside its outline. Until it is large enough, a name may stand beside it.
    pub(super) fn name_shapes(&mut self, drawing: &Drawing, clutter: &Clutter) {
        for &role in Role::ALL {
            let are_few = drawing.shapes_of(role).nth(FEW_SHAPES).is_none();
            for shape in drawing.shapes_of(role) {
                let (ring, name) = (self.frame.all(&shape.rings[0]), shorten(&shape.name));
                let size = PLAIN.measure(&name);
                // The middle of a floor or of a closed wall belongs to other shapes.
                let is_hollow = role == Role::Floor || shape.rings.len() > 1;
                let inside = if is_hollow { None } else { self.name_inside(&ring, &name) };
                let spots: Vec<Spot> = match role {
                    // Most of a map's names are made up, and say nothing.
                    _ if shape.is_linked => continue,
                    Role::Floor => in_corners(&ring, size).collect(),
                    _ if !are_few => continue,
                    Role::Wall => longest(&ring, 2).flat_map(|it| alongside(it, size)).collect(),
                    _ => beside(&ring, size).collect(),
                };
                let until = inside.unwrap_or(f64::INFINITY);
                let shown = |spot: Spot| Spot { zooms: Zooms { until, ..spot.zooms }, ..spot };
                self.marks.text(clutter.rank(spots).into_iter().map(shown), PLAIN, &name);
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

fn longest(ring: &[Point], count: usize) -> impl Iterator<Item = Line> {
    let mut edges: Vec<Line> = edges(ring).collect();
    edges.sort_by(|a, b| b.length().total_cmp(&a.length()));
    edges.into_iter().take(count)
}

/// Spots inside an outline, at the start of its longest edges, for the zooms at which they fit.
fn in_corners(ring: &[Point], size: Size) -> impl Iterator<Item = Spot> {
    let side = twice_area(ring).signum();
    longest(ring, 8).filter(|edge| edge.length() > 0.0).map(move |edge| {
        let along = (edge.p1 - edge.p0).normalize();
        let reach = |way: Vec2| (way.x * size.width).abs() + (way.y * size.height).abs();
        let inward = along.turn_90() * side;
        let offset = along * (reach(along) / 2.0 + 16.0) + inward * (reach(inward) / 2.0 + 14.0);
        let zooms = Zooms::from((reach(along) + 32.0) / edge.length());
        Spot { zooms, ..Spot::new(edge.p0, offset.round(), size) }
    })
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
