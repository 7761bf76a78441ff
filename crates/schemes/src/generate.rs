//! Seeded scenes of any size, for trials and benchmarks.

use std::f64::consts::TAU;

use domc_geometry::{Point, STEPS_PER_UNIT};
use oorandom::Rand64;

const SIDES: usize = 8;
const CELL: f64 = 100.0;

/// Convex obstacles with `nodes` vertices in all: random octagons on a jittered square grid, the
/// last with more or fewer sides to make up the number. Fewer than three nodes give no obstacle.
/// The same arguments give the same scene on every machine.
pub fn generate(nodes: usize, seed: u64) -> Vec<Vec<Point>> {
    let count = if nodes < 3 { 0 } else { (nodes - 3) / SIDES + 1 };
    let columns = count.saturating_sub(1).isqrt() + 1;
    let mut random = Rand64::new(seed.into());
    let mut between = move |low: f64, high: f64| low + (high - low) * random.rand_float();
    let obstacle = |index: usize| {
        let sides = if index + 1 < count { SIDES } else { nodes - index * SIDES };
        let radius = between(0.2, 0.35) * CELL;
        let slack = 0.48 * CELL - radius;
        let [x, y] = [index % columns, index / columns]
            .map(|cell| cell as f64 * CELL + between(-slack, slack));
        let turned = between(0.0, TAU);
        let vertex = |k: usize| {
            let (sin, cos) =
                libm::sincos(turned + TAU * (k as f64 + between(-0.35, 0.35)) / sides as f64);
            let [x, y] = [x + radius * cos, y + radius * sin]
                .map(|units| (units * STEPS_PER_UNIT as f64).round() as i64);
            Point::new(x, y)
        };
        (0..sides).map(vertex).collect()
    };
    (0..count).map(obstacle).collect()
}
