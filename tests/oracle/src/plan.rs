//! A site as bare coordinates, and what can be seen in it.

use crate::exact::{edges, enters, is_on, meet, side, surrounds, widen};
use crate::{LIMIT, Point};

/// Obstacles, of either winding, and free points.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Plan {
    /// Each obstacle's vertices, the first not repeated.
    pub obstacles: Vec<Vec<Point>>,
    /// The nodes that block nothing.
    pub points: Vec<Point>,
}

impl Plan {
    /// Each obstacle's vertices in turn, then the points. Distances are indexed in this order.
    pub fn nodes(&self) -> Vec<Point> {
        self.obstacles.iter().flatten().chain(&self.points).copied().collect()
    }

    /// Whether the closed segment from `a` to `b` stays out of every obstacle's interior.
    pub fn is_free(&self, a: Point, b: Point) -> bool {
        let segment = [a, b].map(|end| end.map(i128::from));
        let mut near = self.obstacles.iter().filter(|ring| boxes_meet(ring, &[a, b]));
        near.all(|ring| !enters(&widen(ring), segment))
    }

    /// Whether the obstacles are simple and apart, and each point is free and on no other node.
    pub fn is_valid(&self) -> bool {
        let mut copy = Self::default();
        self.obstacles.iter().all(|ring| copy.try_obstacle(ring.clone()))
            && self.points.iter().all(|&point| copy.try_point(point))
    }

    /// Whether no obstacle has a reflex vertex.
    pub fn is_convex(&self) -> bool {
        self.obstacles.iter().all(|ring| {
            let ring = widen::<i128>(ring);
            let corner = |k: usize| ring[k % ring.len()];
            let turns = || (0..ring.len()).map(|k| side(corner(k), corner(k + 1), corner(k + 2)));
            turns().all(|turn| turn.is_ge()) || turns().all(|turn| turn.is_le())
        })
    }

    /// Adds the obstacle if it is simple and clear of the others. Points must come afterwards.
    pub(crate) fn try_obstacle(&mut self, ring: Vec<Point>) -> bool {
        let fits = ring.iter().all(is_in_range)
            && is_simple(&ring)
            && self.obstacles.iter().all(|other| are_apart(&ring, other));
        if fits {
            self.obstacles.push(ring);
        }
        fits
    }

    /// Adds the point if it is free and new.
    pub(crate) fn try_point(&mut self, point: Point) -> bool {
        let fits =
            is_in_range(&point) && self.is_free(point, point) && !self.nodes().contains(&point);
        if fits {
            self.points.push(point);
        }
        fits
    }
}

fn is_in_range(point: &Point) -> bool {
    point.iter().all(|value| value.abs() <= LIMIT)
}

fn boxes_meet(first: &[Point], second: &[Point]) -> bool {
    let reaches = |low: &[Point], high: &[Point], axis: usize| {
        low.iter().map(|point| point[axis]).min() <= high.iter().map(|point| point[axis]).max()
    };
    (0..2).all(|axis| reaches(first, second, axis) && reaches(second, first, axis))
}

pub(crate) fn is_simple(ring: &[Point]) -> bool {
    let edges: Vec<_> = edges(&widen::<i128>(ring)).collect();
    let count = edges.len();
    count >= 3
        && (0..count).all(|k| {
            let (edge, next) = (edges[k], edges[(k + 1) % count]);
            let doubles_back = is_on(edge[0], next) || is_on(next[1], edge);
            !doubles_back && (2..count - 1).all(|gap| !meet(edge, edges[(k + gap) % count]))
        })
}

fn are_apart(first: &[Point], second: &[Point]) -> bool {
    if !boxes_meet(first, second) {
        return true;
    }
    let (first, second) = (widen::<i128>(first), widen::<i128>(second));
    !surrounds(&first, second[0])
        && !surrounds(&second, first[0])
        && edges(&first).all(|edge| edges(&second).all(|other| !meet(edge, other)))
}

#[cfg(test)]
mod tests {
    use super::*;

    const CUP: [Point; 8] = [[0, 0], [6, 0], [6, 6], [4, 6], [4, 2], [2, 2], [2, 6], [0, 6]];

    #[test]
    fn boundaries_are_free_and_interiors_are_not() {
        for ring in [CUP.to_vec(), CUP.into_iter().rev().collect()] {
            let plan = Plan { obstacles: vec![ring], points: vec![] };
            assert!(plan.is_free([-1, 6], [7, 6]), "along both rims");
            assert!(plan.is_free([-1, 1], [1, -1]), "grazing a corner");
            assert!(plan.is_free([2, 2], [4, 6]), "across the pocket");
            assert!(!plan.is_free([0, 0], [2, 2]), "a diagonal");
            assert!(!plan.is_free([0, 3], [2, 3]), "from edge to edge");
            assert!(!plan.is_free([2, 2], [6, 2]), "along an edge, then inside");
            assert!(!plan.is_free([1, 1], [1, 1]), "a point inside");
        }
    }

    #[test]
    fn touching_nested_and_crossed_obstacles_are_invalid() {
        let with =
            |ring: &[Point]| Plan { obstacles: vec![CUP.into(), ring.into()], points: vec![] };
        assert!(with(&[[3, 3], [4, 8], [2, 8]]).is_valid());
        assert!(!with(&[[3, 2], [4, 8], [2, 8]]).is_valid());
        assert!(!with(&[[-9, -9], [40, -9], [-9, 40]]).is_valid());
        assert!(!with(&[[10, 0], [12, 2], [12, 0], [10, 2]]).is_valid());
        assert!(!with(&[[10, 0], [11, 0], [12, 0]]).is_valid());
    }
}
