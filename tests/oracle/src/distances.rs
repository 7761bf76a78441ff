//! Shortest distances between all nodes, by Floyd–Warshall.

use crate::{Plan, Point, UNIT};

/// `distances[i][j]` is the distance in units between those two of [`Plan::nodes`].
pub type Distances = Vec<Vec<f64>>;

/// The straight-line distance, in units.
pub fn length(a: Point, b: Point) -> f64 {
    ((b[0] - a[0]) as f64).hypot((b[1] - a[1]) as f64) / UNIT as f64
}

impl Plan {
    /// The length of the shortest free path between each two nodes.
    pub fn distances(&self) -> Distances {
        let nodes = self.nodes();
        let leg = |a, b| if self.is_free(a, b) { length(a, b) } else { f64::INFINITY };
        all_pairs(nodes.len(), |a, b| leg(nodes[a], nodes[b]))
    }
}

/// The shortest distances in a graph, given the length of each direct leg, the higher number first.
pub(crate) fn all_pairs(count: usize, leg: impl Fn(usize, usize) -> f64) -> Distances {
    let mut rows = vec![vec![0.0; count]; count];
    for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
        rows[a][b] = leg(a, b);
        rows[b][a] = rows[a][b];
    }
    for via in 0..count {
        let onward = rows[via].clone();
        for row in &mut rows {
            let first = row[via];
            for (best, second) in row.iter_mut().zip(&onward) {
                *best = best.min(first + second);
            }
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_goes_round_a_block() {
        let scale = |points: &[Point]| points.iter().map(|p| p.map(|v| v * UNIT)).collect();
        let plan = Plan {
            obstacles: vec![scale(&[[0, -4], [2, -4], [2, 4], [0, 4]])],
            points: scale(&[[-3, 0], [5, 0]]),
        };
        assert_eq!(plan.distances()[4][5], 12.0);
        assert_eq!(plan.distances()[0][2], 10.0);
    }
}
