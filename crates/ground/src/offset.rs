//! Moves the boundary of the ground inward by the clearance.
//!
//! Each edge sweeps a strip, and each corner that juts into the ground a fan of triangles. The path
//! round their far sides may cross itself, and the ground is where it still winds positively (Chen
//! and McMains, *Polygon Offsetting by Computing Winding Numbers*, 2005).

use std::f64::consts::PI;

use domc_geometry::{Point, cross};

use crate::Role;
use crate::figure::{Edge, Figure, Label};
use crate::vector::{
    Vector, angle, around, between, dot, left_of, mitre, norm, shifted, unit, wedge,
};

/// Round a corner, the boundary follows tangents of a circle that are at most this far apart. So it
/// stays within [`BULGE`] times the clearance, and a right angle becomes two corners.
const WIDEST_TURN: f64 = 46.0 / 180.0 * PI;

/// A little over 1 / cos 23°.
const BULGE: f64 = 1.09;

/// A vertex of the new path, and the corner that it comes from.
#[derive(Clone, Copy)]
struct Moved {
    from: Point,
    to: Point,
    label: Label,
}

/// The figure whose ground is that of `source`, less a margin. Those of the `points` that keep the
/// clearance from a corner are left outside its bulge.
pub(crate) fn offset(source: &Figure, clearance: i64, points: &[Point]) -> Figure {
    let mut points = points.to_vec();
    points.sort_unstable();
    let mut path = Path { clearance: clearance as f64, points, vertices: Vec::new() };
    let mut figure = Figure::new(source.is_bounded);
    for ring in &source.rings {
        source.ring(ring).iter().for_each(|edge| path.add_corner(source.previous(edge), edge));
        let vertices = &path.vertices;
        figure.push(Role::Floor, vertices.iter().map(|vertex| (vertex.to, vertex.label)));
        for (a, b) in domc_geometry::checks::edges(vertices).filter(|(a, b)| is_twisted(a, b)) {
            figure.cover(&[a.from, a.to, b.from, b.to], a.label);
        }
        path.vertices.clear();
    }
    figure
}

/// Whether rounding has turned a part of the area between two neighbours inside out. That would
/// give ground back. It takes an edge, or a clearance, of a few steps.
fn is_twisted(a: &Moved, b: &Moved) -> bool {
    let is_left = |p: Point, q: Point, r: Point| cross(p, q, r) >= 0;
    !(is_left(a.from, b.from, b.to) && is_left(a.from, b.to, a.to)
        || is_left(a.from, b.from, a.to) && is_left(b.from, b.to, a.to))
}

struct Path {
    clearance: f64,
    /// In order.
    points: Vec<Point>,
    vertices: Vec<Moved>,
}

impl Path {
    fn add_corner(&mut self, incoming: &Edge, outgoing: &Edge) {
        let (at, label) = (outgoing.from, outgoing.label);
        let [first, last] = [incoming, outgoing].map(|edge| left_of(unit(edge.vector())));
        let round_corner = Label { as_incoming: incoming.label.as_incoming, ..label };
        if incoming.side(outgoing.to) < 0 {
            let normals = self.tangents(at, first, last);
            for (k, pair) in normals.windows(2).enumerate() {
                let label = if k + 2 == normals.len() { label } else { round_corner };
                self.add(at, self.beyond(at, pair[0], pair[1]), label);
            }
            return;
        }
        // The strips overlap here. If both are long enough, the path turns where their sides cross.
        let setback = self.clearance * wedge(first, last) / (1.0 + dot(first, last));
        let room = norm(incoming.vector()).min(norm(outgoing.vector()));
        if dot(first, last) > -0.99 && 2.0 * setback <= room {
            return self.add(at, self.beyond(at, first, last), label);
        }
        let [end, start] = [first, last].map(|normal| self.beyond(at, normal, normal));
        self.add(at, end, round_corner);
        if cross(at, end, start) > 0 {
            self.add(at, at, round_corner);
        }
        self.add(at, start, label);
    }

    fn add(&mut self, from: Point, to: Point, label: Label) {
        self.vertices.push(Moved { from, to, label });
    }

    /// The normals of the tangents round a corner, clockwise from `first` to `last`.
    fn tangents(&self, at: Point, first: Vector, last: Vector) -> Vec<Vector> {
        let whole = angle(first, last).abs();
        let count = (whole / WIDEST_TURN).ceil().max(1.0);
        let reach = (self.clearance * BULGE).ceil() as i64;
        let start = self.points.partition_point(|point| point.x < at.x - reach);
        let near = self.points[start..].iter().take_while(|point| point.x <= at.x + reach);
        let in_bulge = near
            .map(|&point| between(at, point))
            .filter(|&way| (self.clearance..=self.clearance * BULGE).contains(&norm(way)))
            .map(|way| -angle(first, way))
            .filter(|&turn| 0.0 < turn && turn < whole);
        let mut turns: Vec<f64> =
            (1..count as u32).map(|k| whole * f64::from(k) / count).chain(in_bulge).collect();
        turns.sort_by(f64::total_cmp);
        let turned = |turn: f64| {
            let (sin, cos) = libm::sincos(turn);
            [first[0] * cos + first[1] * sin, first[1] * cos - first[0] * sin]
        };
        [first].into_iter().chain(turns.into_iter().map(turned)).chain([last]).collect()
    }

    /// A grid point near where two tangents meet, and on the far side of both.
    fn beyond(&self, at: Point, a: Vector, b: Vector) -> Point {
        // Along an axis the product is exact. Elsewhere it is good to 15 digits.
        let slack =
            |normal: Vector| if normal.contains(&0.0) { 0.0 } else { self.clearance * 1e-14 };
        let is_clear = |point: &Point| {
            [a, b].iter().all(|&it| dot(it, between(at, *point)) >= self.clearance + slack(it))
        };
        let farther = std::iter::successors(Some(0.0), |extra| Some(2.0 * extra + 1.0));
        let mut near = farther.flat_map(|it| around(shifted(at, mitre(a, b, self.clearance + it))));
        near.find(is_clear).expect("the search has no end")
    }
}
