//! The outlines in a bundle, as `docs/bundle.md` gives them. They leave out what its nodes tell already.

use std::f64::consts::TAU;

use domc_geometry::floats::between;
use domc_geometry::{COORDINATE_LIMIT, Point};
use domc_tables::{NodeId, Site};
use unsigned_varint::{decode, encode};

use super::{Outline, Outlines};
use crate::Position;

/// A circle has at most so many vertices for each that has a name.
const MOST_REFINEMENT: usize = 16;

/// A shape to write.
pub struct Declared<'a> {
    /// Its outline and its holes.
    pub rings: &'a [Vec<Point>],
    /// Whether that is one regular polygon.
    pub is_circle: bool,
    /// Whether each vertex has a node.
    pub has_node: Vec<bool>,
}

/// The bytes for a site's clearance, and for each of its shapes in the order of their names.
pub fn write_outlines<'a>(clearance: i64, shapes: impl Iterator<Item = Declared<'a>>) -> Vec<u8> {
    let (mut bytes, mut buffer) = (Vec::new(), encode::u64_buffer());
    let mut write = |number: u64| bytes.extend_from_slice(encode::u64(number, &mut buffer));
    write(clearance as u64);
    for Declared { rings, is_circle, has_node } in shapes {
        let is_known = |&(k, _): &(usize, _)| clearance == 0 && has_node[k];
        let vertices = rings.iter().flatten().copied().enumerate();
        let mut points = Vec::from_iter(vertices.filter(|it| !is_known(it)).map(|it| it.1));
        let is_circle = is_circle && points.len() > 2;
        if is_circle {
            points = vec![rings[0][0], rings[0][rings[0].len() / 2]];
        }
        let divides = |unit: i64| points.iter().all(|at| at.x % unit == 0 && at.y % unit == 0);
        let zeros = (1..10).take_while(|&zeros| divides(10_i64.pow(zeros))).count() as u32;
        write(if is_circle { 0 } else { 10 * rings.len() as u64 } + u64::from(zeros));
        rings.iter().for_each(|ring| write(ring.len() as u64));
        let mut last = Point::default();
        for at in points {
            let steps = [at.x - last.x, at.y - last.y].map(|it| it / 10_i64.pow(zeros));
            steps.into_iter().for_each(|it| write((it << 1 ^ it >> 63) as u64));
            last = at;
        }
    }
    bytes
}

pub(super) fn read(mut bytes: &[u8], site: &Site) -> Option<Outlines> {
    let clearance = number(&mut bytes).filter(|&it| it <= COORDINATE_LIMIT as u64)? as i64;
    let outline = |(_, role, nodes): (_, _, &[Option<NodeId>])| {
        let known = |node: &Option<_>| Some(Position::of(site, node.filter(|_| clearance == 0)?).0);
        Some(Outline { role, rings: rings(&mut bytes, nodes.iter().map(known))? })
    };
    let shapes = site.areas().map(outline).collect::<Option<_>>()?;
    bytes.is_empty().then(|| Outlines::new(clearance, shapes))
}

fn number(bytes: &mut &[u8]) -> Option<u64> {
    let (number, rest) = decode::u64(bytes).ok()?;
    *bytes = rest;
    Some(number)
}

/// Takes the position of each named vertex, where the bytes leave that out.
fn rings(
    bytes: &mut &[u8],
    mut known: impl ExactSizeIterator<Item = Option<Point>>,
) -> Option<Vec<Vec<Point>>> {
    let (head, mut at) = (number(bytes)?, Point::default());
    let allowed = 3..=(MOST_REFINEMENT * known.len()) as u64;
    let length = |_| number(bytes).filter(|it| allowed.contains(it));
    let lengths: Vec<u64> = (0..(head / 10).max(1)).map(length).collect::<Option<_>>()?;
    let mut point = || {
        for coordinate in [&mut at.x, &mut at.y] {
            let steps = number(bytes).map(|it| (it >> 1) as i64 ^ -((it & 1) as i64))?;
            *coordinate =
                steps.checked_mul(10_i64.pow((head % 10) as u32))?.checked_add(*coordinate)?;
        }
        Position::try_from(at).ok().map(Point::from)
    };
    if head < 10 {
        return Some(vec![circle([point()?, point()?], lengths[0])]);
    }
    let ring = |length| (0..length).map(|_| known.next()?.or_else(&mut point)).collect();
    lengths.into_iter().map(ring).collect()
}

/// The regular polygon with these two opposite vertices.
fn circle([first, opposite]: [Point; 2], sides: u64) -> Vec<Point> {
    let [x, y] = between(opposite, first).map(|it| it / 2.0);
    let vertex = |k: u64| {
        let (sin, cos) = (TAU * k as f64 / sides as f64).sin_cos();
        let [x, y] =
            [x * (cos - 1.0) - y * sin, x * sin + y * (cos - 1.0)].map(|it| it.round() as i64);
        Point::new(first.x + x, first.y + y)
    };
    (0..sides).map(vertex).collect()
}
