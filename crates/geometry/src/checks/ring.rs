//! Whether one ring is a simple polygon, and whether it is convex.

use super::polygon::double_signed_area;
use super::sweep::{Contact, Sweep, sorted_vertices};
use crate::{Point, Turn, turn};

/// Why a ring is not a simple polygon.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RingFault {
    /// All its vertices lie on one line.
    NoArea,
    /// This vertex equals the next one.
    Repeated(usize),
    /// Two edges cross, touch or run along each other.
    SelfIntersection {
        /// The two edges, the lower number first.
        edges: [usize; 2],
        /// A common point. One where edges cross is rounded to the grid.
        at: Point,
    },
}

/// One reason why `ring` is not a simple polygon, if there is any. O(n) for a convex ring.
pub fn ring_fault(ring: &[Point]) -> Option<RingFault> {
    if is_convex(ring) {
        return None;
    }
    if is_flat(ring) {
        return Some(RingFault::NoArea);
    }
    if let Some(vertex) = (0..ring.len()).find(|&k| ring[k] == ring[(k + 1) % ring.len()]) {
        return Some(RingFault::Repeated(vertex));
    }
    let Contact { between: [a, b], at } = self_contact(ring)?;
    Some(RingFault::SelfIntersection { edges: [a.index.min(b.index), a.index.max(b.index)], at })
}

/// Whether `ring` is a simple, convex polygon. Straight vertices are allowed.
pub fn is_convex(ring: &[Point]) -> bool {
    let (mut left, mut right, mut reversals) = (false, false, 0);
    for [a, b, c] in corners(ring) {
        let reverses = (a < b) != (b < c);
        match turn(a, b, c) {
            Turn::Left => left = true,
            Turn::Right => right = true,
            Turn::Straight if reverses || a == b || b == c => return false,
            Turn::Straight => {}
        }
        reversals += usize::from(reverses);
    }
    // A star also turns one way only, but it goes back and forth more than once.
    left != right && reversals == 2
}

/// The vertices of a simple ring whose inner angle exceeds 180°.
pub fn reflex_vertices(ring: &[Point]) -> Vec<usize> {
    let reflex = if double_signed_area(ring) > 0 { Turn::Right } else { Turn::Left };
    let turns = corners(ring).map(|[a, b, c]| turn(a, b, c));
    turns.enumerate().filter(|&(_, turn)| turn == reflex).map(|(vertex, _)| vertex).collect()
}

/// Each vertex between its two neighbours.
fn corners(ring: &[Point]) -> impl Iterator<Item = [Point; 3]> {
    let n = ring.len();
    (0..n).map(move |k| [ring[(k + n - 1) % n], ring[k], ring[(k + 1) % n]])
}

fn is_flat(ring: &[Point]) -> bool {
    let other = ring.iter().find(|&&point| point != ring[0]);
    other.is_none_or(|&other| ring.iter().all(|&p| turn(ring[0], other, p) == Turn::Straight))
}

fn self_contact(ring: &[Point]) -> Option<Contact> {
    let rings = [ring];
    let mut sweep = Sweep::new(&rings);
    sorted_vertices(&rings).into_iter().find_map(|vertex| match sweep.approach(vertex) {
        Ok(cursor) => sweep.pass(vertex, cursor),
        Err(contact) => Some(contact),
    })
}
