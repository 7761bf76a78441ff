//! Floors, solids and openings as they were declared, judged by sampling and with no overlay.
//!
//! This works in floating point, in units. On sites of some tens of units that resolves a
//! ten-thousandth of a grid step.

mod generate;
mod paths;
mod text;

use crate::exact::edges;

/// A position in units.
pub type Position = [f64; 2];

/// How far beside a line its two sides are sampled.
const BESIDE: f64 = 1e-10;

/// Shapes that may meet in any way. Each is a simple ring of either winding.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Site {
    /// Without any, the whole plane is floor.
    pub floors: Vec<Vec<Position>>,
    /// Obstacles and walls.
    pub solids: Vec<Vec<Position>>,
    /// Ground, whatever else is there.
    pub openings: Vec<Vec<Position>>,
}

impl Site {
    /// Whether a place that lies on no edge is on the ground, before any clearance.
    pub fn is_ground(&self, at: Position) -> bool {
        let is_in = |rings: &[Vec<Position>]| rings.iter().any(|ring| surrounds(ring, at));
        is_in(&self.openings)
            || (self.floors.is_empty() || is_in(&self.floors)) && !is_in(&self.solids)
    }

    /// Whether all of a segment has ground on one side or the other.
    pub fn is_walkable(&self, segment: [Position; 2]) -> bool {
        self.stretches(segment).all(|stretch| self.sides(stretch, segment).contains(&true))
    }

    /// The stretches of edges that have ground on just one side.
    pub fn boundary(&self) -> Vec<[Position; 2]> {
        let of_edge = |edge: [Position; 2]| {
            self.stretches(edge).filter(move |&it| matches!(self.sides(it, edge), [a, b] if a != b))
        };
        self.edges().flat_map(of_edge).collect()
    }

    fn edges(&self) -> impl Iterator<Item = [Position; 2]> {
        self.floors.iter().chain(&self.solids).chain(&self.openings).flat_map(|ring| edges(ring))
    }

    /// A segment, cut wherever an edge meets it.
    fn stretches(&self, [a, b]: [Position; 2]) -> impl Iterator<Item = [Position; 2]> + use<> {
        let mut cuts: Vec<f64> = self.edges().filter_map(|edge| meeting([a, b], edge)).collect();
        cuts.extend([0.0, 1.0]);
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|later, earlier| (*later - *earlier) * distance(a, b) < BESIDE);
        (1..cuts.len()).map(move |k| [cuts[k - 1], cuts[k]].map(|share| between(a, b, share)))
    }

    /// Whether there is ground just left and just right of the middle of a stretch of `line`.
    fn sides(&self, [from, to]: [Position; 2], [a, b]: [Position; 2]) -> [bool; 2] {
        let ([x, y], scale) = (between(from, to, 0.5), BESIDE / distance(a, b));
        [scale, -scale].map(|it| self.is_ground([x - it * (b[1] - a[1]), y + it * (b[0] - a[0])]))
    }
}

/// The least distance from a segment to any of `walls`.
pub fn gap(walls: &[[Position; 2]], segment: [Position; 2]) -> f64 {
    let to_wall = |&wall: &[Position; 2]| match meeting(segment, wall) {
        Some(_) => 0.0,
        None => [(segment[0], wall), (segment[1], wall), (wall[0], segment), (wall[1], segment)]
            .into_iter()
            .fold(f64::INFINITY, |least, (at, other)| least.min(to_segment(at, other))),
    };
    walls.iter().map(to_wall).fold(f64::INFINITY, f64::min)
}

fn surrounds(ring: &[Position], at: Position) -> bool {
    let passes_east = |&[a, b]: &[Position; 2]| {
        (a[1] > at[1]) != (b[1] > at[1]) && (area(a, b, at) > 0.0) == (b[1] > a[1])
    };
    edges(ring).filter(passes_east).count() % 2 == 1
}

/// How far along the first segment the second meets it, unless they are parallel.
fn meeting([a, b]: [Position; 2], [c, d]: [Position; 2]) -> Option<f64> {
    let share = |from: f64, to: f64| {
        Some(from / (from - to)).filter(|it| (-1e-12..=1.0 + 1e-12).contains(it))
    };
    share(area(a, b, c), area(a, b, d))?;
    share(area(c, d, a), area(c, d, b)).map(|it| it.clamp(0.0, 1.0))
}

fn area(a: Position, b: Position, c: Position) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn between(a: Position, b: Position, share: f64) -> Position {
    [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * share)
}

fn distance(a: Position, b: Position) -> f64 {
    ((b[0] - a[0]).powi(2) + (b[1] - a[1]).powi(2)).sqrt()
}

fn to_segment(at: Position, [a, b]: [Position; 2]) -> f64 {
    let along = (at[0] - a[0]) * (b[0] - a[0]) + (at[1] - a[1]) * (b[1] - a[1]);
    let share = if a == b { 0.0 } else { along / distance(a, b).powi(2) };
    distance(at, between(a, b, share.clamp(0.0, 1.0)))
}
