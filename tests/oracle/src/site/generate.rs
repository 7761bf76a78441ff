//! Seeded sites on a small lattice, where shared edges, pinches, nesting and islands are the rule.

use fastrand::Rng;

use super::{Position, Site, gap};
use crate::plan::is_simple;

impl Site {
    /// A site whose vertices have whole coordinates from 0 to `size`.
    pub fn generate(size: i64, seed: u64) -> Self {
        let rng = &mut Rng::with_seed(seed);
        let slanted = [0, 1, 3][rng.usize(..3)];
        let mut shapes = |count: std::ops::Range<usize>, reach: i64| {
            (0..rng.usize(count)).map(|_| shape(rng, size, reach.max(2), slanted)).collect()
        };
        let mut site = Self {
            floors: shapes(0..4, size),
            solids: shapes(1..9, size / 2),
            openings: shapes(0..3, size / 3),
        };
        // A block with a yard in it, and a solid in that.
        if size >= 8 && rng.u8(..4) == 0 {
            let corner = [0; 2].map(|_| rng.i64(0..=size - 7));
            let inset = |by: i64| rectangle(corner.map(|it| it + by), corner.map(|it| it + 7 - by));
            site.solids.push(inset(0));
            site.openings.extend([(1, 1, 6, 3), (1, 4, 6, 6), (1, 1, 3, 6), (4, 1, 6, 6)].map(
                |(left, bottom, right, top)| {
                    rectangle(
                        [corner[0] + left, corner[1] + bottom],
                        [corner[0] + right, corner[1] + top],
                    )
                },
            ));
        }
        site
    }

    /// Up to six positions on the ground of such a site, which keep `room` from all that is blocked.
    pub fn scatter(&self, size: i64, room: f64, rng: &mut Rng) -> Vec<Position> {
        let walls = self.boundary();
        let all = (0..40).map(|_| [0; 2].map(|_| rng.i64(-999..size * 1000 + 999) as f64 / 1e3));
        all.filter(|&at| self.is_ground(at) && gap(&walls, [at, at]) > room).take(6).collect()
    }
}

/// A rectangle, or in `slanted` cases out of four any polygon, at most `reach` wide.
fn shape(rng: &mut Rng, size: i64, reach: i64, slanted: u8) -> Vec<Position> {
    let extent = [0; 2].map(|_| rng.i64((reach / 3).max(1)..=reach));
    let low = extent.map(|extent| rng.i64(0..=size - extent));
    if rng.u8(..4) >= slanted {
        return rectangle(low, [low[0] + extent[0], low[1] + extent[1]]);
    }
    loop {
        let count = rng.usize(3..6);
        let mut vertex = |_| [0, 1].map(|axis| low[axis] + rng.i64(0..=extent[axis]));
        let ring: Vec<[i64; 2]> = (0..count).map(&mut vertex).collect();
        if is_simple(&ring) {
            return ring.into_iter().map(|at| at.map(|value| value as f64)).collect();
        }
    }
}

fn rectangle([left, bottom]: [i64; 2], [right, top]: [i64; 2]) -> Vec<Position> {
    [[left, bottom], [right, bottom], [right, top], [left, top]]
        .map(|at| at.map(|it| it as f64))
        .into()
}
