//! Area, convex hull and point location.

use crate::{Point, STEPS_PER_UNIT, Turn, cross, turn};

/// Twice the ring's area in square grid steps: positive when it runs counterclockwise.
pub fn double_signed_area(ring: &[Point]) -> i128 {
    ring.windows(2).map(|edge| cross(ring[0], edge[0], edge[1])).sum()
}

/// The area of a simple ring, in the user's square units.
pub fn area(ring: &[Point]) -> f64 {
    double_signed_area(ring).abs() as f64 / (2 * STEPS_PER_UNIT * STEPS_PER_UNIT) as f64
}

/// The length of the ring, in the user's units.
pub fn perimeter(ring: &[Point]) -> f64 {
    edges(ring).map(|(a, b)| a.distance(*b)).sum()
}

/// The two ends of each edge.
pub fn edges<T>(ring: &[T]) -> impl Iterator<Item = (&T, &T)> + Clone {
    ring.iter().zip(ring.iter().cycle().skip(1))
}

/// The corners of the convex hull, as indices into `points`, counterclockwise from the least
/// (x, y). Of equal points the first is taken. Points on one line give fewer than three corners.
pub fn convex_hull(points: &[Point]) -> Vec<usize> {
    let mut order: Vec<usize> = (0..points.len()).collect();
    order.sort_by_key(|&index| points[index]);
    order.dedup_by_key(|index| points[*index]);
    if order.len() < 3 {
        return order;
    }
    let mut hull = half_hull(points, order.iter().copied());
    hull.extend(half_hull(points, order.iter().rev().copied()));
    hull
}

/// The ring that the corners of [`convex_hull`] make.
pub fn hull_ring(points: &[Point]) -> Vec<Point> {
    convex_hull(points).into_iter().map(|corner| points[corner]).collect()
}

/// One of Andrew's monotone chains, without its last corner.
fn half_hull(points: &[Point], order: impl Iterator<Item = usize>) -> Vec<usize> {
    let mut chain: Vec<usize> = Vec::new();
    for next in order {
        while let [.., a, b] = chain[..]
            && turn(points[a], points[b], points[next]) != Turn::Left
        {
            chain.pop();
        }
        chain.push(next);
    }
    chain.pop();
    chain
}

/// Where a point lies relative to a polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Location {
    /// In the interior.
    Inside,
    /// On an edge or a vertex.
    Boundary,
    /// Neither.
    Outside,
}

/// Where `point` lies relative to a simple ring.
pub fn locate(ring: &[Point], point: Point) -> Location {
    let mut edges_below = 0;
    for (&a, &b) in edges(ring) {
        let (left, right) = (a.min(b), a.max(b));
        if left <= point && point <= right {
            match turn(left, right, point) {
                Turn::Straight => return Location::Boundary,
                Turn::Left => edges_below += 1,
                Turn::Right => {}
            }
        }
    }
    if edges_below % 2 == 1 { Location::Inside } else { Location::Outside }
}
