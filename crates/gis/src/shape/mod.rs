//! From footprints that touch, overlap and cross themselves to obstacles that do not.
//!
//! Every step only adds ground, and the result is checked with exact predicates to be valid and to
//! cover each footprint. Lengths here are in grid steps.

mod cover;
mod grow;
mod hulls;
mod index;
mod segment;
mod simplify;
mod unite;

use domc_geometry::checks::{RingFault, area, double_signed_area, ring_fault};
use domc_geometry::{Point, STEPS_PER_UNIT};

pub(crate) use self::index::Index;
use self::simplify::Moves;
use self::unite::Union;
use crate::limits::Limit;
use crate::{Error, ErrorKind, Position, Shapes};

/// A polygon's vertices, the first not repeated.
pub(crate) type Ring = Vec<Point>;

/// A gap narrower than this is a flaw in the map, not a way through: a millimetre, in metres.
pub(crate) const HAIR: f64 = 1000.0;

/// The least growth that outweighs the rounding of a vertex and of a crossing.
const MARGIN: f64 = 4.0;

pub(crate) fn to_grid(position: Position) -> Point {
    let [x, y] = position.map(|value| (value * STEPS_PER_UNIT as f64).round() as i64);
    Point::new(x, y)
}

/// One ring of a map's polygon, on the grid. It may cross itself.
pub(crate) struct Footprint {
    pub(crate) ring: Ring,
    /// Whether the true ring lies up to a step away, and so needs room around this one.
    is_rounded: bool,
    pub(crate) is_tangled: bool,
}

impl Footprint {
    /// `None` if the positions lie on a line.
    pub(crate) fn new(positions: &[Position]) -> Option<Self> {
        let mut ring: Ring = positions.iter().copied().map(to_grid).collect();
        let is_rounded =
            ring.iter().zip(positions).any(|(point, &exact)| point.to_units() != exact);
        drop_repeats(&mut ring);
        let fault = if ring.len() < 3 { Some(RingFault::NoArea) } else { ring_fault(&ring) };
        if fault == Some(RingFault::NoArea) {
            return None;
        }
        if double_signed_area(&ring) < 0 {
            ring.reverse();
        }
        Some(Self { ring, is_rounded, is_tangled: fault.is_some() })
    }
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
    /// `tolerance` is how far, in units, an outline may move outward to lose vertices.
    pub(crate) fn new(
        footprints: &[Footprint],
        shapes: Shapes,
        tolerance: f64,
    ) -> Result<Self, Error> {
        let tolerance = tolerance.min(1e6) * STEPS_PER_UNIT as f64;
        let mut union = Union::default();
        union.replace(seeds(footprints)?);
        let footprint_area = union.outlines.iter().map(|ring| area(ring)).sum();
        settle(&mut union, footprints)?;
        union.replace(simplify::all(&union.outlines, HAIR, Moves::FillDents));
        if shapes == Shapes::Simple && tolerance > 0.0 {
            union.replace(simplify::all(&union.outlines, tolerance, Moves::AlsoExtendEdges));
        }
        settle(&mut union, footprints)?;
        let mut rings = union.outlines;
        if shapes == Shapes::Convex {
            rings = hulls::merged(rings);
            if tolerance > 0.0 {
                rings = hulls::merged(simplify::all(&rings, tolerance, Moves::AlsoExtendEdges));
            }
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
    check_density(&rings)?;
    let seed = |(footprint, ring): (&&Footprint, Ring)| {
        if footprint.is_tangled { grow::on_both_sides(&ring, MARGIN) } else { vec![ring] }
    };
    Ok(distinct.iter().zip(rings).flat_map(seed).collect())
}

/// Refuses a heap of edges whose union would take quadratic time or memory.
fn check_density(rings: &[Ring]) -> Result<(), Error> {
    let index = Index::new(rings);
    let (mut neighbours, mut crossings) = (0, 0);
    for edge in rings.iter().flat_map(|ring| segment::edges(ring)) {
        for other in index.near(edge, HAIR) {
            neighbours += 1;
            crossings += usize::from(edge.crosses(other.segment));
        }
        Limit::Neighbours.check(neighbours / 2)?;
        Limit::Crossings.check(crossings / 2)?;
    }
    Ok(())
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
