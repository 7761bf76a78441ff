//! Distances to the vertical segment that leaves a vertex and ends on an edge, or never.

use ethnum::I256;

use crate::exact::{edges, enters};
use crate::{Distances, Plan, Point, UNIT, length};

/// The way a vertical segment leaves its vertex.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Towards greater y.
    Up,
    /// Towards lesser y.
    Down,
}

impl Direction {
    fn sign(self) -> i128 {
        match self {
            Self::Up => 1,
            Self::Down => -1,
        }
    }
}

/// Where a vertical line meets an edge: at y = `numerator / denominator`, the latter positive.
#[derive(Clone, Copy)]
struct Foot {
    x: i64,
    numerator: i128,
    denominator: i128,
}

impl Foot {
    fn new(x: i64, [a, b]: [Point; 2]) -> Self {
        let (left, right) = (a.min(b), a.max(b));
        assert!(left[0] <= x && x <= right[0] && left[0] < right[0], "the edge must span {x}");
        let denominator = i128::from(right[0] - left[0]);
        let climb = i128::from(right[1] - left[1]) * i128::from(x - left[0]);
        Self { x, numerator: i128::from(left[1]) * denominator + climb, denominator }
    }

    /// The height above `y`, times the denominator.
    fn above(self, y: i64) -> i128 {
        self.numerator - i128::from(y) * self.denominator
    }

    fn distance(self, from: Point) -> f64 {
        let rise = self.above(from[1]) as f64 / self.denominator as f64;
        ((self.x - from[0]) as f64).hypot(rise) / UNIT as f64
    }

    /// Scales the plan by the denominator, which puts the foot on the grid.
    fn is_seen(self, plan: &Plan, from: Point) -> bool {
        let scale = |value: i64| I256::from(value) * self.denominator;
        let segment = [from.map(scale), [scale(self.x), self.numerator.into()]];
        plan.obstacles.iter().all(|ring| {
            !enters(&ring.iter().map(|vertex| vertex.map(scale)).collect::<Vec<_>>(), segment)
        })
    }
}

impl Plan {
    /// The first edge that a vertical ray from `vertex` crosses, its lesser end first.
    ///
    /// An edge is crossed when `vertex` is strictly between its ends in the order by (x, y).
    pub fn edge_hit(&self, vertex: Point, direction: Direction) -> Option<[Point; 2]> {
        let sign = direction.sign();
        let crossed = (self.obstacles.iter().flat_map(|ring| edges(ring)))
            .map(|[a, b]| [a.min(b), a.max(b)])
            .filter(|&[a, b]| a < vertex && vertex < b && a[0] < b[0])
            .map(|edge| (edge, Foot::new(vertex[0], edge)))
            .filter(|(_, foot)| foot.above(vertex[1]) * sign > 0);
        // A rising ray passes just left of a vertex with the same x, and a falling one just right.
        // Either way, of two edges that end there, the one with the greater slope comes first.
        let key = |([a, b], foot): ([Point; 2], Foot), scale: i128| {
            (I256::from(foot.numerator * sign) * scale, i128::from(a[1] - b[1]) * scale)
        };
        let first = crossed.min_by(|&p, &q| key(p, q.1.denominator).cmp(&key(q, p.1.denominator)));
        first.map(|(edge, _)| edge)
    }

    /// The geodesic distance from each node to the vertical segment from `vertex` to the edge
    /// `hit`, or to the whole ray when there is none. `distances` is [`Plan::distances`].
    pub fn distances_to_splitter(
        &self,
        distances: &Distances,
        vertex: Point,
        direction: Direction,
        hit: Option<[Point; 2]>,
    ) -> Vec<f64> {
        let foot = hit.map(|edge| Foot::new(vertex[0], edge));
        let last_legs: Vec<f64> = (self.nodes().into_iter())
            .map(|node| self.last_leg(node, vertex, direction, foot).unwrap_or(f64::INFINITY))
            .collect();
        let best = |row: &Vec<f64>| {
            row.iter().zip(&last_legs).map(|(path, leg)| path + leg).fold(f64::INFINITY, f64::min)
        };
        distances.iter().map(best).collect()
    }

    /// The distance to the segment's nearest point, if `node` sees that point.
    fn last_leg(
        &self,
        node: Point,
        vertex: Point,
        direction: Direction,
        foot: Option<Foot>,
    ) -> Option<f64> {
        if let Some(foot) = foot.filter(|foot| foot.above(node[1]) * direction.sign() < 0) {
            return foot.is_seen(self, node).then(|| foot.distance(node));
        }
        let is_abreast = i128::from(node[1] - vertex[1]) * direction.sign() > 0;
        let nearest = if is_abreast { [vertex[0], node[1]] } else { vertex };
        self.is_free(node, nearest).then(|| length(node, nearest))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn units(points: &[Point]) -> Vec<Point> {
        points.iter().map(|point| point.map(|value| value * UNIT)).collect()
    }

    #[test]
    fn paths_end_at_the_vertex_abreast_or_at_the_foot() {
        let roof = units(&[[-1, 10], [2, 11], [0, 20]]);
        let plan = Plan {
            obstacles: vec![units(&[[0, 0], [2, -1], [2, 1]]), roof.clone()],
            points: units(&[[-3, -4], [7, 5]]),
        };
        let hit = plan.edge_hit([0, 0], Direction::Up);
        assert_eq!(hit, Some([roof[0], roof[1]]));
        assert_eq!(plan.edge_hit([0, 0], Direction::Down), None);
        let found = plan.distances_to_splitter(&plan.distances(), [0, 0], Direction::Up, hit);
        let over_the_roof = 1f64.hypot(10.0) + 1.0;
        for (node, expected) in [(6, 5.0), (7, 7.0), (4, 2f64.hypot(2.0 / 3.0)), (5, over_the_roof)]
        {
            assert!((found[node] - expected).abs() < 1e-12, "node {node}: {}", found[node]);
        }
    }

    #[test]
    fn a_ray_at_a_vertex_hits_the_nearer_of_its_edges() {
        let plan = Plan { obstacles: vec![vec![[0, 5], [-4, 3], [-4, 9]]], points: vec![] };
        assert_eq!(plan.edge_hit([0, 0], Direction::Up), Some([[-4, 3], [0, 5]]));
        assert_eq!(plan.edge_hit([0, 9], Direction::Down), None);
        let plan = Plan { obstacles: vec![vec![[0, 5], [4, 3], [4, 9]]], points: vec![] };
        assert_eq!(plan.edge_hit([0, 9], Direction::Down), Some([[0, 5], [4, 9]]));
    }
}
