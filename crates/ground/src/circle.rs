//! More sides for a circle that is large beside the clearance, where it would close a gap that should be open.

use std::f64::consts::PI;

use domc_geometry::Point;
use domc_geometry::checks::edges;

use crate::figure::Edge;
use crate::vector::{angle, between, norm, shifted};
use crate::{Layout, Role, Shape};

/// The share of the clearance that a circle's margin may be too wide by, as that of any corner may.
const MOST_EXCESS: f64 = 0.09;

/// The most new sides for each old one.
const MOST_SIDES: usize = 15;

/// Sides of a smaller circle, in grid steps, would be so short that they crossed each other.
const LEAST_RADIUS: f64 = 1e4;

pub(crate) fn refine(Layout { shapes, clearance, .. }: &mut Layout) {
    if *clearance <= 0 || !shapes.iter().any(|shape| shape.is_circle) {
        return;
    }
    let clearance = *clearance as f64;
    // A disc round each shape, to pass over those that are far away.
    let disc = |shape: &Shape| {
        let first = shape.rings[0][0];
        (first, shape.rings[0].iter().map(|&at| norm(between(first, at))).fold(0.0, f64::max))
    };
    let discs = Vec::from_iter(shapes.iter().map(disc));
    let refined = |(index, shape): (usize, &Shape)| {
        let circle = Circle::of(shape)?;
        let is_fine = |&each: &usize| circle.excess(each, clearance) <= MOST_EXCESS * clearance;
        let each = (1..MOST_SIDES).step_by(2).find(is_fine).unwrap_or(MOST_SIDES);
        let widest = (2.0 + 2.0 * MOST_EXCESS) * clearance + circle.excess(1, clearance);
        let is_at_risk = |(other, (shape, &(at, reach))): (usize, (&Shape, &(Point, f64)))| {
            // The sides of another circle are nearer than it truly is.
            let narrowest = if shape.is_circle { 0.0 } else { 2.0 * clearance };
            let [x, y] = between(circle.centre, at);
            other != index
                && x.abs().max(y.abs()) <= circle.radius + widest + reach
                && (shape.rings.iter().flat_map(|ring| edges(ring)))
                    .any(|(&a, &b)| (narrowest..widest).contains(&circle.gap(a, b)))
        };
        (each > 1 && shapes.iter().zip(&discs).enumerate().any(is_at_risk))
            .then(|| (index, each, circle.ring(each)))
    };
    for (index, each, ring) in Vec::from_iter(shapes.iter().enumerate().filter_map(refined)) {
        (shapes[index].rings, shapes[index].stride) = (vec![ring], each);
    }
}

struct Circle<'a> {
    ring: &'a [Point],
    centre: Point,
    radius: f64,
    /// Whether the ring goes round the circle, and not inside it.
    is_solid: bool,
}

impl<'a> Circle<'a> {
    fn of(shape: &'a Shape) -> Option<Self> {
        let (ring, is_solid) =
            (shape.rings.first().filter(|_| shape.is_circle)?, shape.role == Role::Solid);
        let mean = |axis: fn(&Point) -> i64| {
            (ring.iter().map(|at| i128::from(axis(at))).sum::<i128>() / ring.len() as i128) as i64
        };
        let centre = Point::new(mean(|at| at.x), mean(|at| at.y));
        let radius =
            norm(between(centre, ring[0])) * if is_solid { apothem(ring.len()) } else { 1.0 };
        (radius >= LEAST_RADIUS).then_some(Self { ring, centre, radius, is_solid })
    }

    /// How much too wide the margin is, with `each` sides for one.
    fn excess(&self, each: usize, clearance: f64) -> f64 {
        (self.radius + clearance) * (1.0 / apothem(each * self.ring.len()) - 1.0)
    }

    /// The width of the ground between the true circle and an edge.
    fn gap(&self, a: Point, b: Point) -> f64 {
        match self.is_solid {
            true => Edge::loose(a, b).distance(self.centre) - self.radius,
            false => self.radius - norm(between(self.centre, a)).max(norm(between(self.centre, b))),
        }
    }

    /// With `each` sides for one. An odd number keeps the new ring between the old one and the circle.
    fn ring(&self, each: usize) -> Vec<Point> {
        let (sides, first) = (each * self.ring.len(), between(self.centre, self.ring[0]));
        // Rounding the old ring and the new may each move a vertex by a step or two.
        let reach =
            if self.is_solid { (self.radius + 4.0) / apothem(sides) } else { self.radius - 4.0 };
        let [x, y] = first.map(|it| it * reach / norm(first));
        let step =
            (2.0 * PI / sides as f64).copysign(angle(first, between(self.centre, self.ring[1])));
        let vertex = |k: usize| {
            let (sin, cos) = libm::sincos(step * k as f64);
            shifted(self.centre, [x * cos - y * sin, x * sin + y * cos])
        };
        (0..sides).map(vertex).collect()
    }
}

/// From the centre of a regular polygon to a side, as a share of the way to a vertex.
fn apothem(sides: usize) -> f64 {
    libm::cos(PI / sides as f64)
}
