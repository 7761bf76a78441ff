//! Textbook predicates, on any integer type wide enough for their products.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Sub};

pub(crate) trait Integer:
    Copy + Ord + From<i64> + Add<Output = Self> + Sub<Output = Self> + Mul<Output = Self>
{
}

impl Integer for i128 {}
impl Integer for ethnum::I256 {}

pub(crate) fn widen<T: Integer>(ring: &[crate::Point]) -> Vec<[T; 2]> {
    ring.iter().map(|point| point.map(T::from)).collect()
}

pub(crate) fn edges<P: Copy>(ring: &[P]) -> impl Iterator<Item = [P; 2]> {
    (0..ring.len()).map(|k| [ring[k], ring[(k + 1) % ring.len()]])
}

/// `Greater` when `c` is left of the line from `a` to `b`.
pub(crate) fn side<T: Integer>(a: [T; 2], b: [T; 2], c: [T; 2]) -> Ordering {
    ((b[0] - a[0]) * (c[1] - a[1])).cmp(&((b[1] - a[1]) * (c[0] - a[0])))
}

pub(crate) fn is_on<T: Integer>(point: [T; 2], [a, b]: [[T; 2]; 2]) -> bool {
    a.min(b) <= point && point <= a.max(b) && side(a, b, point).is_eq()
}

/// Whether each segment has its ends strictly on either side of the other.
fn cross_properly<T: Integer>(first: [[T; 2]; 2], second: [[T; 2]; 2]) -> bool {
    let straddles =
        |[a, b]: [[T; 2]; 2], [c, d]: [[T; 2]; 2]| side(a, b, c) as i8 * (side(a, b, d) as i8) < 0;
    straddles(first, second) && straddles(second, first)
}

pub(crate) fn meet<T: Integer>(first: [[T; 2]; 2], second: [[T; 2]; 2]) -> bool {
    cross_properly(first, second)
        || first.iter().any(|&end| is_on(end, second))
        || second.iter().any(|&end| is_on(end, first))
}

/// Whether the point halfway from `a` to `b` is strictly inside the ring, by the even-odd rule.
fn surrounds_middle<T: Integer>(ring: &[[T; 2]], a: [T; 2], b: [T; 2]) -> bool {
    let middle = [a[0] + b[0], a[1] + b[1]];
    let mut inside = false;
    for edge in edges(ring) {
        let [p, q] = edge.map(|end| end.map(|value| value + value));
        if is_on(middle, [p, q]) {
            return false;
        }
        let (low, high) = if p[1] < q[1] { (p, q) } else { (q, p) };
        inside ^= low[1] <= middle[1] && middle[1] < high[1] && side(low, high, middle).is_gt();
    }
    inside
}

pub(crate) fn surrounds<T: Integer>(ring: &[[T; 2]], point: [T; 2]) -> bool {
    surrounds_middle(ring, point, point)
}

/// Whether the closed segment has a point strictly inside the ring.
pub(crate) fn enters<T: Integer>(ring: &[[T; 2]], segment: [[T; 2]; 2]) -> bool {
    if edges(ring).any(|edge| cross_properly(edge, segment)) {
        return true;
    }
    // Between the vertices that it touches, the segment is all inside, outside or on the ring.
    let mut stops = segment.to_vec();
    stops.extend(ring.iter().filter(|&&vertex| is_on(vertex, segment)));
    stops.sort_unstable();
    stops.windows(2).any(|piece| surrounds_middle(ring, piece[0], piece[1]))
}
