//! The paper's two assumptions: no two vertices share an x, and no three lie on a line.

use rayon::prelude::*;

use crate::{Job, Point, Stop, Turn, cross, turn};

const MOST_WITNESSES: usize = 3;
const PIVOTS_PER_PIECE: usize = 16;

/// The sets of `N` vertices that break an assumption.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Coincidences<const N: usize> {
    /// How many such sets there are.
    pub count: u64,
    /// The first few in the order of (x, y), each on a line of its own.
    pub witnesses: Vec<[Point; N]>,
}

/// The pairs of distinct `vertices` that have the same x.
pub fn shared_x(vertices: &[Point]) -> Coincidences<2> {
    let sorted = sorted(vertices);
    let columns = || sorted.chunk_by(|a, b| a.x == b.x);
    Coincidences {
        count: columns().map(|column| pairs(column.len())).sum(),
        witnesses: columns().filter_map(<[_]>::first_chunk).take(MOST_WITNESSES).copied().collect(),
    }
}

/// The triples of distinct `vertices` that lie on a line. O(n²), on rayon's current pool.
pub fn collinear_triples(vertices: &[Point], job: &Job) -> Result<Coincidences<3>, Stop> {
    let sorted = sorted(vertices);
    let floats: Vec<[f64; 2]> = sorted.iter().map(|p| [p.x as f64, p.y as f64]).collect();
    let mut fans = vec![Fan::default(); sorted.len()];
    let piece_done = job.pass(fans.len().div_ceil(PIVOTS_PER_PIECE));
    fans.par_chunks_mut(PIVOTS_PER_PIECE).enumerate().try_for_each_init(
        || SlopeTable::new(sorted.len()),
        |table, (piece, fans)| {
            for (pivot, fan) in (piece * PIVOTS_PER_PIECE..).zip(fans) {
                let points = &sorted[pivot..];
                *fan = table.fan(points, &floats[pivot..]).unwrap_or_else(|| sorted_fan(points));
            }
            piece_done()
        },
    )?;

    let mut witnesses: Vec<[Point; 3]> = Vec::new();
    for triple in fans.iter().filter_map(|fan| fan.witness) {
        let same_line =
            |&[a, b, _]: &[Point; 3]| triple.iter().all(|&p| turn(a, b, p) == Turn::Straight);
        if witnesses.len() < MOST_WITNESSES && !witnesses.iter().any(same_line) {
            witnesses.push(triple);
        }
    }
    Ok(Coincidences { count: fans.iter().map(|fan| fan.triples).sum(), witnesses })
}

/// Whether `point` shares its x with none of `others`, and lies on no line through two of them.
pub fn is_general_among(point: Point, others: &[Point]) -> bool {
    if others.iter().any(|other| other.x == point.x) {
        return false;
    }
    let mirror = |p: Point| Point::new(2 * point.x - p.x, 2 * point.y - p.y);
    let to_the_right = others.iter().map(|&other| other.max(mirror(other)));
    sorted_fan(&[point].into_iter().chain(to_the_right).collect::<Vec<_>>()).triples == 0
}

fn sorted(vertices: &[Point]) -> Vec<Point> {
    let mut sorted = vertices.to_vec();
    sorted.sort_unstable();
    sorted
}

fn pairs(count: usize) -> u64 {
    count as u64 * (count as u64 - 1) / 2
}

/// The collinear triples whose least point is one given pivot.
#[derive(Clone, Copy, Default)]
struct Fan {
    triples: u64,
    witness: Option<[Point; 3]>,
}

/// The fan of `points[0]`, which precedes all the others, by an exact sort around it.
fn sorted_fan(points: &[Point]) -> Fan {
    let (pivot, mut rest) = (points[0], points[1..].to_vec());
    rest.sort_by(|&a, &b| 0.cmp(&cross(pivot, a, b)));
    let rays = || rest.chunk_by(|&a, &b| turn(pivot, a, b) == Turn::Straight);
    let witnesses = rays().filter_map(<[_]>::first_chunk).map(|&[a, b]| [pivot, a, b]);
    Fan {
        triples: rays().map(|ray| pairs(ray.len())).sum(),
        witness: witnesses.min_by_key(|triple| triple[2]),
    }
}

/// Finds equal slopes from one pivot by hashing.
///
/// Differences of coordinates are exact in an `f64` and division rounds correctly, so points on one
/// ray have the very same slope. The converse can fail, so each match is confirmed exactly.
struct SlopeTable {
    /// For each hash, `base` plus the last point that had it. Up to `base`, a value is stale.
    heads: Vec<u32>,
    base: u32,
    /// For each point, the bits of its slope.
    slopes: Vec<u64>,
    /// For each point, the previous one with the same hash, or 0.
    links: Vec<u32>,
    /// For each point, how many earlier ones lie on its ray.
    ranks: Vec<u32>,
    /// The points that have a link.
    linked: Vec<u32>,
}

impl SlopeTable {
    fn new(points: usize) -> Self {
        Self {
            heads: vec![0; Self::slots(points)],
            base: 0,
            slopes: vec![0; points],
            links: vec![0; points],
            ranks: vec![0; points],
            linked: vec![0; points],
        }
    }

    fn slots(points: usize) -> usize {
        (8 * points).next_power_of_two()
    }

    /// The fan of `points[0]`, or `None` if too many slopes differ by less than an `f64` shows.
    fn fan(&mut self, points: &[Point], floats: &[[f64; 2]]) -> Option<Fan> {
        let linked = self.link(floats);
        self.ranks[..points.len()].fill(0);
        let mut fan = Fan::default();
        let mut patience = 4 * points.len();
        for &point in &self.linked[..linked] {
            let point = point as usize;
            let mut other = self.links[point] as usize;
            while other != 0 {
                if self.slopes[other] == self.slopes[point]
                    && turn(points[0], points[other], points[point]) == Turn::Straight
                {
                    self.ranks[point] = self.ranks[other] + 1;
                    fan.triples += u64::from(self.ranks[point]);
                    fan.witness.get_or_insert([points[0], points[other], points[point]]);
                    break;
                }
                patience = patience.checked_sub(1)?;
                other = self.links[other] as usize;
            }
        }
        Some(fan)
    }

    /// Chains the points by the hash of their slope, without a branch. Returns how many got a link.
    fn link(&mut self, floats: &[[f64; 2]]) -> usize {
        let count = floats.len();
        if self.base.checked_add(count as u32).is_none() {
            self.heads.fill(0);
            self.base = 0;
        }
        let (base, [x0, y0]) = (self.base, floats[0]);
        let (slopes, links) = (&mut self.slopes[..count], &mut self.links[..count]);
        for (slope, [x, y]) in slopes.iter_mut().zip(floats) {
            *slope = ((y - y0) / (x - x0)).to_bits();
        }
        let (heads, list) = (&mut self.heads[..], &mut self.linked[..]);
        let shift = u64::BITS - Self::slots(count).ilog2();
        let mut linked = 0;
        for point in 1..count {
            let slot = (slopes[point].wrapping_mul(0x9e37_79b9_7f4a_7c15) >> shift) as usize;
            let head = std::mem::replace(&mut heads[slot], base + point as u32);
            links[point] = head.saturating_sub(base);
            list[linked] = point as u32;
            linked += usize::from(head > base);
        }
        self.base += count as u32;
        linked
    }
}
