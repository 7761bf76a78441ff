//! Seeded valid plans, made by dropping shapes at random and keeping those that fit.

mod shapes;

use fastrand::Rng;

use crate::exact::edges;
use crate::{LIMIT, Plan, Point, UNIT};

/// A family of plans.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Convex obstacles and a few points, in general position.
    Random,
    /// Small whole numbers: collinear vertices, equal x, straight vertices and points on edges.
    Whole,
    /// Rectangles in rows and columns.
    Aligned,
    /// [`Kind::Whole`], stretched to the coordinate limit.
    Huge,
    /// Points on a small lattice, and no obstacle.
    Points,
    /// Cups with obstacles and points in them.
    Pockets,
    /// Winding walls.
    Spirals,
    /// Rows of teeth.
    Combs,
    /// Random simple polygons on small whole numbers.
    Jagged,
    /// All the concave shapes together, skewed and stretched to the coordinate limit.
    HugeConcave,
}

impl Kind {
    /// The kinds whose obstacles are all convex.
    pub const CONVEX: [Self; 5] =
        [Self::Random, Self::Whole, Self::Aligned, Self::Huge, Self::Points];
    /// The kinds with concave obstacles.
    pub const CONCAVE: [Self; 5] =
        [Self::Pockets, Self::Spirals, Self::Combs, Self::Jagged, Self::HugeConcave];

    /// Every kind.
    pub fn all() -> impl Iterator<Item = Self> {
        Self::CONVEX.into_iter().chain(Self::CONCAVE)
    }

    /// Outlines to be placed together.
    fn group(self, rng: &mut Rng) -> Vec<Vec<Point>> {
        match self {
            Self::Random => vec![shapes::oval(rng)],
            Self::Whole | Self::Huge => vec![shapes::small_convex(rng)],
            Self::Aligned => vec![shapes::rectangle(rng)],
            Self::Points => Vec::new(),
            Self::Pockets => shapes::pocket(rng),
            Self::Spirals => vec![shapes::spiral(rng)],
            Self::Combs => vec![shapes::comb(rng)],
            Self::Jagged => vec![shapes::jagged(rng)],
            Self::HugeConcave => Self::CONCAVE[rng.usize(..4)].group(rng),
        }
    }
}

/// A valid plan with at least `nodes` nodes, and at most one shape's worth more.
pub fn generate(kind: Kind, nodes: usize, seed: u64) -> Plan {
    let rng = &mut Rng::with_seed(seed);
    let mut plan = Plan::default();
    let mut reach = if kind == Kind::Random { 4 * UNIT } else { 2 };
    while kind != Kind::Points && plan.nodes().len() < nodes - nodes / 8 {
        if !(0..8).any(|_| place_group(&mut plan, kind, reach, rng)) {
            reach += 1 + reach / 8;
        }
    }
    while plan.nodes().len() < nodes || (nodes >= 8 && plan.points.len() < 2) {
        if !(0..8).any(|_| place_point(&mut plan, kind, reach, rng)) {
            reach += 1 + reach / 8;
        }
    }
    match kind {
        Kind::Random => plan,
        Kind::Huge => stretched(&plan),
        Kind::HugeConcave => stretched(&mapped(&plan, |[x, y]| [3 * x + y, 2 * y - x])),
        _ => mapped(&plan, |point| point.map(|value| value * UNIT)),
    }
}

/// The plans that are too small to come up by chance: empty, points only, and one obstacle.
pub fn tiny_plans() -> Vec<Plan> {
    let triangle = vec![[0, 0], [4, 1], [1, 3]];
    let square = vec![[0, 0], [0, 2], [2, 2], [2, 0]];
    let plans = [
        (vec![], vec![]),
        (vec![], vec![[1, 1]]),
        (vec![], vec![[1, 1], [4, 5]]),
        (vec![], vec![[0, 0], [0, 1], [0, 2], [0, 5]]),
        (vec![], vec![[0, 0], [1, 1], [2, 2]]),
        (vec![triangle.clone()], vec![]),
        (vec![triangle], vec![[-2, 1], [5, 3]]),
        (vec![square.clone()], vec![]),
        (vec![square], vec![[0, 1], [1, 0], [2, 1], [1, 2], [0, 3]]),
    ];
    let in_units = |(obstacles, points)| {
        mapped(&Plan { obstacles, points }, |point| point.map(|value| value * UNIT))
    };
    plans.into_iter().map(in_units).collect()
}

/// Turns, mirrors and moves a group at random, and says whether its first outline fitted.
fn place_group(plan: &mut Plan, kind: Kind, reach: i64, rng: &mut Rng) -> bool {
    let pitch = if kind == Kind::Aligned { 4 } else { 1 };
    let offset = [0; 2].map(|_| rng.i64(-reach..=reach) / pitch * pitch);
    let signs = [0; 2].map(|_| if kind == Kind::Aligned || rng.bool() { 1 } else { -1 });
    let swap = rng.usize(..2);
    let place = |point: Point| [0, 1].map(|axis| point[axis ^ swap] * signs[axis] + offset[axis]);
    let before = plan.obstacles.len();
    for mut ring in kind.group(rng) {
        if kind != Kind::Random {
            ring = shapes::with_straight_vertices(&ring, rng);
        }
        let start = rng.usize(..ring.len());
        ring.rotate_left(start);
        if !plan.try_obstacle(ring.into_iter().map(place).collect()) {
            break;
        }
    }
    plan.obstacles.len() > before
}

/// Tries a point anywhere, or halfway along an edge, or halfway across an obstacle's pocket.
fn place_point(plan: &mut Plan, kind: Kind, reach: i64, rng: &mut Rng) -> bool {
    if kind == Kind::Random || plan.obstacles.is_empty() || rng.u8(..3) == 0 {
        return plan.try_point([0; 2].map(|_| rng.i64(-reach..=reach)));
    }
    let ring = &plan.obstacles[rng.usize(..plan.obstacles.len())];
    let sides: Vec<_> = edges(ring).collect();
    let chord = [0; 2].map(|_| ring[rng.usize(..ring.len())]);
    let [a, b] = if rng.bool() { sides[rng.usize(..sides.len())] } else { chord };
    plan.try_point([(a[0] + b[0]) / 2, (a[1] + b[1]) / 2])
}

fn stretched(plan: &Plan) -> Plan {
    let extent = plan.nodes().into_iter().flatten().map(i64::abs).max().unwrap_or(0);
    // An odd factor leaves the low bits busy, so that rounded arithmetic shows.
    let factor = (LIMIT / (extent + 1) - 1) | 1;
    mapped(plan, |point| point.map(|value| value * factor))
}

fn mapped(plan: &Plan, map: impl Fn(Point) -> Point) -> Plan {
    let all = |points: &Vec<Point>| points.iter().map(|&point| map(point)).collect();
    Plan { obstacles: plan.obstacles.iter().map(all).collect(), points: all(&plan.points) }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn plans_are_valid_connected_and_of_their_kind() {
        for kind in Kind::all() {
            for seed in 0..10 {
                let plan = generate(kind, 50, seed);
                assert!(plan.is_valid(), "{kind:?} {seed}");
                assert_eq!(plan.is_convex(), Kind::CONVEX.contains(&kind), "{kind:?} {seed}");
                assert!((50..90).contains(&plan.nodes().len()), "{kind:?} {seed}");
                assert!(plan.distances().concat().iter().all(|distance| distance.is_finite()));
            }
        }
        assert!(tiny_plans().iter().all(Plan::is_valid));
    }
}
