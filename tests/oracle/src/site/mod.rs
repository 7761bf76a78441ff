//! Floors, solids and openings as they were declared, judged by sampling and with no overlay.
//!
//! This works in floating point, in units. On sites of some tens of units that resolves a
//! ten-thousandth of a grid step.

mod generate;
mod paths;

use crate::exact::edges;

/// A position in units.
pub type Place = [f64; 2];

/// How far beside a line its two sides are sampled.
const BESIDE: f64 = 1e-10;

/// Shapes that may meet in any way. Each is a simple ring of either winding.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Site {
    /// Without any, the whole plane is floor.
    pub floors: Vec<Vec<Place>>,
    /// Obstacles and walls.
    pub solids: Vec<Vec<Place>>,
    /// Ground, whatever else is there.
    pub openings: Vec<Vec<Place>>,
}

impl Site {
    /// Whether a place that lies on no edge is on the ground, before any clearance.
    pub fn is_ground(&self, at: Place) -> bool {
        let is_in = |rings: &[Vec<Place>]| rings.iter().any(|ring| surrounds(ring, at));
        is_in(&self.openings)
            || (self.floors.is_empty() || is_in(&self.floors)) && !is_in(&self.solids)
    }

    /// Whether all of a segment has ground on one side or the other.
    pub fn is_walkable(&self, segment: [Place; 2]) -> bool {
        self.stretches(segment).all(|stretch| self.sides(stretch, segment).contains(&true))
    }

    /// The stretches of edges that have ground on just one side.
    pub fn boundary(&self) -> Vec<[Place; 2]> {
        let of_edge = |edge: [Place; 2]| {
            self.stretches(edge).filter(move |&it| matches!(self.sides(it, edge), [a, b] if a != b))
        };
        self.edges().flat_map(of_edge).collect()
    }

    fn edges(&self) -> impl Iterator<Item = [Place; 2]> {
        self.floors.iter().chain(&self.solids).chain(&self.openings).flat_map(|ring| edges(ring))
    }

    /// A segment, cut wherever an edge meets it.
    fn stretches(&self, [a, b]: [Place; 2]) -> impl Iterator<Item = [Place; 2]> + use<> {
        let mut cuts: Vec<f64> = self.edges().filter_map(|edge| meeting([a, b], edge)).collect();
        cuts.extend([0.0, 1.0]);
        cuts.sort_by(f64::total_cmp);
        cuts.dedup_by(|later, earlier| (*later - *earlier) * distance(a, b) < BESIDE);
        (1..cuts.len()).map(move |k| [cuts[k - 1], cuts[k]].map(|share| between(a, b, share)))
    }

    /// Whether there is ground just left and just right of the middle of a stretch of `line`.
    fn sides(&self, [from, to]: [Place; 2], [a, b]: [Place; 2]) -> [bool; 2] {
        let ([x, y], scale) = (between(from, to, 0.5), BESIDE / distance(a, b));
        [scale, -scale].map(|it| self.is_ground([x - it * (b[1] - a[1]), y + it * (b[0] - a[0])]))
    }
}

/// The least distance from a segment to any of `walls`.
pub fn gap(walls: &[[Place; 2]], segment: [Place; 2]) -> f64 {
    let to_wall = |&wall: &[Place; 2]| match meeting(segment, wall) {
        Some(_) => 0.0,
        None => [(segment[0], wall), (segment[1], wall), (wall[0], segment), (wall[1], segment)]
            .into_iter()
            .fold(f64::INFINITY, |least, (at, other)| least.min(to_segment(at, other))),
    };
    walls.iter().map(to_wall).fold(f64::INFINITY, f64::min)
}

fn surrounds(ring: &[Place], at: Place) -> bool {
    let passes_east = |&[a, b]: &[Place; 2]| {
        (a[1] > at[1]) != (b[1] > at[1]) && (area(a, b, at) > 0.0) == (b[1] > a[1])
    };
    edges(ring).filter(passes_east).count() % 2 == 1
}

/// How far along the first segment the second meets it, unless they are parallel.
fn meeting([a, b]: [Place; 2], [c, d]: [Place; 2]) -> Option<f64> {
    let share = |from: f64, to: f64| {
        Some(from / (from - to)).filter(|it| (-1e-12..=1.0 + 1e-12).contains(it))
    };
    share(area(a, b, c), area(a, b, d))?;
    share(area(c, d, a), area(c, d, b)).map(|it| it.clamp(0.0, 1.0))
}

fn area(a: Place, b: Place, c: Place) -> f64 {
    (b[0] - a[0]) * (c[1] - a[1]) - (b[1] - a[1]) * (c[0] - a[0])
}

fn between(a: Place, b: Place, share: f64) -> Place {
    [0, 1].map(|axis| a[axis] + (b[axis] - a[axis]) * share)
}

fn distance(a: Place, b: Place) -> f64 {
    ((b[0] - a[0]).powi(2) + (b[1] - a[1]).powi(2)).sqrt()
}

fn to_segment(at: Place, [a, b]: [Place; 2]) -> f64 {
    let along = (at[0] - a[0]) * (b[0] - a[0]) + (at[1] - a[1]) * (b[1] - a[1]);
    let share = if a == b { 0.0 } else { along / distance(a, b).powi(2) };
    distance(at, between(a, b, share.clamp(0.0, 1.0)))
}
