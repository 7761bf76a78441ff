//! Finding the places where two edges face each other across a narrow strip of ground, and filling
//! those. Rings here have what is blocked on their left, and lengths are in grid steps.

use std::collections::BTreeSet;

use domc_geometry::Point;
use domc_geometry::checks::hull_ring;
use kurbo::Vec2;

use crate::Error;
use crate::limits::Limit;
use crate::plane::{Edge, Index, Ring, Segment, TOLERANCE, edges};

/// Two edges that are close.
pub(super) struct Crack {
    sides: [Segment; 2],
    rings: [usize; 2],
}

/// All that are narrower than `width`.
pub(super) fn find(rings: &[Ring], width: f64) -> Result<Vec<Crack>, Error> {
    let index = Index::new(rings);
    let (mut cracks, mut neighbours) = (Vec::new(), 0);
    for (number, ring) in rings.iter().enumerate() {
        // How far round the ring each vertex is, and then its whole length.
        let mut round = vec![0.0];
        edges(ring).for_each(|edge| round.push(round[round.len() - 1] + edge.length()));
        for (start, edge) in edges(ring).enumerate() {
            let is_later = |other: &&Edge| (other.ring, other.start) > (number, start);
            for other in index.near(edge, width).filter(is_later) {
                neighbours += 1;
                let Some(shares) = facing(edge, other.segment, width) else { continue };
                let crack = Crack { sides: [edge, other.segment], rings: [number, other.ring] };
                // One ring is also close to itself at each concave corner, which is no crack.
                let is_corner = other.ring == number && {
                    let [here, there] =
                        [(start, edge, shares[0]), (other.start, other.segment, shares[1])]
                            .map(|(start, edge, share)| round[start] + share * edge.length());
                    let apart = (there - here).min(round[ring.len()] - (there - here));
                    let are_opposed = vector(edge).dot(vector(other.segment)) < 0.0;
                    !are_opposed || apart < 4.0 * width && !crack.is_slit(width)
                };
                cracks.extend((!is_corner).then_some(crack));
            }
            Limit::Neighbours.check(neighbours)?;
            Limit::Crossings.check(cracks.len())?;
        }
    }
    Ok(cracks)
}

/// The pairs of different rings that the cracks run between.
pub(super) fn count(cracks: &[Crack]) -> usize {
    BTreeSet::from_iter(cracks.iter().map(|crack| crack.rings).filter(|[a, b]| a != b)).len()
}

impl Crack {
    /// A convex ring over the part that is narrower than `width`. It reaches a little into each side.
    pub(super) fn filling(&self, width: f64) -> Option<Ring> {
        let [first, second] = self.sides;
        let corners = [(first, second), (second, first)].into_iter().flat_map(|(edge, other)| {
            let into_side = vector(edge).normalize().turn_90() * 2.0;
            near_part(edge, other, width + 8.0).map(|share| match share {
                0.0 => edge.from,
                1.0 => edge.to,
                _ => {
                    let step = (vector(edge) * share + into_side).round();
                    Point::new(edge.from.x + step.x as i64, edge.from.y + step.y as i64)
                }
            })
        });
        Some(hull_ring(&Vec::from_iter(corners))).filter(|ring| ring.len() >= 3)
    }

    /// Whether its sides run about parallel, and for longer than it is wide.
    pub(super) fn is_slit(&self, width: f64) -> bool {
        let [first, second] = self.sides;
        let [start, end] = near_part(first, second, width);
        let are_parallel = vector(first).normalize().dot(vector(second).normalize()) < -0.99;
        width > TOLERANCE && are_parallel && (end - start) * first.length() > width
    }
}

fn vector(edge: Segment) -> Vec2 {
    let [x, y] = edge.vector();
    Vec2::new(x, y)
}

/// From the place so far along `edge` to the nearest on `other`: how far along that is, and the step.
fn nearest(edge: Segment, share: f64, other: Segment) -> (f64, Vec2) {
    let from_other = vector(Segment::new(other.from, edge.from)) + vector(edge) * share;
    let along = (from_other.dot(vector(other)) / vector(other).hypot2()).clamp(0.0, 1.0);
    (along, vector(other) * along - from_other)
}

/// How far along each edge they are nearest, and the step from the first to the second there.
fn narrowest(first: Segment, second: Segment) -> ([f64; 2], Vec2) {
    let pairs = [0.0, 1.0].map(|end| {
        let (forth, back) = (nearest(first, end, second), nearest(second, end, first));
        [([end, forth.0], forth.1), ([back.0, end], -back.1)]
    });
    let shorter = |a: ([f64; 2], Vec2), b: &([f64; 2], Vec2)| {
        if b.1.hypot2() < a.1.hypot2() { *b } else { a }
    };
    pairs.as_flattened().iter().fold(pairs[0][0], shorter)
}

/// Where they are nearest, if that is under `width` and each is on the other's open side.
fn facing(first: Segment, second: Segment, width: f64) -> Option<[f64; 2]> {
    let (shares, step) = narrowest(first, second);
    let opens_to =
        |edge: Segment, step: Vec2| step.cross(vector(edge).normalize()) > 0.02 * step.length();
    let is_narrow = (0.01..width).contains(&step.length());
    (is_narrow && opens_to(first, step) && opens_to(second, -step)).then_some(shares)
}

/// From how far along `edge` to how far it is within `reach` of `other`, found by bisection.
fn near_part(edge: Segment, other: Segment, reach: f64) -> [f64; 2] {
    let is_near = |share| nearest(edge, share, other).1.length() <= reach;
    [0.0, 1.0].map(|end| {
        let (mut near, mut far) = (narrowest(edge, other).0[0], end);
        if is_near(end) {
            return end;
        }
        for _ in 0..52 {
            let middle = (near + far) / 2.0;
            *(if is_near(middle) { &mut near } else { &mut far }) = middle;
        }
        near
    })
}
