//! From footprints that touch, overlap and cross themselves to obstacles that do not.
//!
//! Every step only adds ground, and the result is checked with exact predicates to be valid and to
//! cover each footprint. Lengths here are in grid steps.

mod cover;
pub(crate) mod cracks;
pub(crate) mod density;
mod footprint;
mod grow;
mod hulls;
mod index;
pub(crate) mod overlay;
mod segment;
mod simplify;
pub(crate) mod thin;
mod unite;

use domc_geometry::checks::area;
use domc_geometry::{Point, STEPS_PER_UNIT};

pub(crate) use self::footprint::Footprint;
pub(crate) use self::index::{Boxed, Index, boxed, envelope};
pub(crate) use self::segment::Segment;
use self::simplify::{Moves, simplified};
use self::unite::Union;
pub(crate) use self::unite::mean_width;
use crate::{Error, ErrorKind, Position, Shapes};

/// A polygon's vertices, the first not repeated.
pub(crate) type Ring = Vec<Point>;

/// A gap narrower than this is a flaw in the map, not a way through: a millimetre, in metres.
pub(crate) const TOLERANCE: f64 = 1000.0;

/// The least growth that outweighs the rounding of a vertex and of a crossing.
const MARGIN: f64 = 4.0;

/// Footprints with more crossings than this, and more than vertices, lie in a heap.
const HEAP: usize = 100;

pub(crate) fn to_grid(position: Position) -> Point {
    let [x, y] = position.map(in_steps);
    Point::new(x, y)
}

/// Without a vertex that repeats the one before, or the first.
pub(crate) fn to_ring(positions: &[Position]) -> Ring {
    let mut ring = positions.iter().copied().map(to_grid).collect();
    drop_repeats(&mut ring);
    ring
}

/// Makes its least vertex the first, so that the text does not depend on where a ring began.
pub(crate) fn start_at_least(ring: &mut Ring) {
    let least = (0..ring.len()).min_by_key(|&vertex| ring[vertex]);
    ring.rotate_left(least.unwrap_or(0));
}

/// A length of the domain in grid steps.
pub(crate) fn in_steps(length: f64) -> i64 {
    (length * STEPS_PER_UNIT as f64).round() as i64
}

fn drop_repeats(ring: &mut Ring) {
    ring.dedup();
    if ring.len() > 1 && ring.first() == ring.last() {
        ring.pop();
    }
}

/// Obstacles that are simple, counterclockwise and apart, and that cover the footprints.
pub(crate) struct Obstacles {
    pub(crate) rings: Vec<Ring>,
    /// The area of the footprints' union with its holes filled, in square units.
    pub(crate) footprint_area: f64,
    pub(crate) courtyards: usize,
}

impl Obstacles {
    pub(crate) fn new(footprints: &[Footprint], shapes: Shapes) -> Result<Self, Error> {
        let mut union = Union::default();
        union.replace(seeds(footprints)?);
        let footprint_area = union.outlines.iter().map(|ring| area(ring)).sum();
        settle(&mut union, footprints)?;
        let filled =
            union.outlines.iter().map(|ring| simplified(ring, TOLERANCE, Moves::FillDents));
        union.replace(filled.collect());
        settle(&mut union, footprints)?;
        let mut rings = union.outlines;
        if shapes == Shapes::Convex {
            rings = hulls::merged(rings);
        }
        Ok(Self { rings, footprint_area, courtyards: union.courtyards })
    }
}

/// Counterclockwise rings to unite. A tangled footprint has no one inside, so all of it is taken.
fn seeds(footprints: &[Footprint]) -> Result<Vec<Ring>, Error> {
    let mut distinct: Vec<&Footprint> = footprints.iter().collect();
    distinct.sort_unstable_by_key(|footprint| &footprint.ring);
    distinct.dedup_by_key(|footprint| &footprint.ring);
    let rings: Vec<Ring> = distinct.iter().map(|footprint| footprint.ring.clone()).collect();
    let is_heap = density::check(&rings)? > rings.iter().map(Vec::len).sum::<usize>().max(HEAP);
    let seed = |(footprint, ring): (&&Footprint, Ring)| {
        if footprint.is_tangled { grow::on_both_sides(&ring, MARGIN) } else { vec![ring] }
    };
    let seeds = distinct.iter().zip(rings).flat_map(seed).collect();
    if is_heap { overlay::covering_union(seeds) } else { Ok(seeds) }
}

/// Grows the outlines that touch, nearly touch or fall short of a footprint, until none does.
fn settle(union: &mut Union, footprints: &[Footprint]) -> Result<(), Error> {
    for round in 0..32 {
        let margin = MARGIN * f64::from(1 << (round / 2));
        let faults = cover::Faults::find(&union.outlines, footprints);
        if faults.uncovered.is_empty() && faults.shortfalls.iter().all(Option::is_none) {
            return Ok(());
        }
        let mut rings = std::mem::take(&mut union.outlines);
        for (outline, shortfall) in faults.shortfalls.iter().enumerate() {
            if let Some(shortfall) = shortfall {
                let grown = grow::outward(&rings[outline], shortfall + margin);
                rings.extend(grown);
            }
        }
        // What is still bare after the outlines have grown is a sliver that the union rounded away.
        let slivers = if round == 0 { &[][..] } else { &faults.uncovered };
        rings.extend(slivers.iter().flat_map(|sliver| grow::on_both_sides(&sliver.ring, margin)));
        union.replace(rings);
    }
    let error = Error::new(ErrorKind::Limit, "the polygons are too tangled to be given outlines");
    Err(error.help("repair them in your GIS, or take a part of the map with --clip"))
}
