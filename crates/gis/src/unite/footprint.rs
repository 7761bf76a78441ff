//! A map's polygons on the grid, and their repair.

use domc_geometry::checks::{RingFault, double_signed_area, ring_fault};

use crate::map::Geometry;
use crate::plane::overlay::{Polygon, difference, union};
use crate::plane::{Ring, density, drop_repeats, to_grid};
use crate::{Error, Position, Role, Summary};

/// One ring of a map's polygon, on the grid and counterclockwise.
pub(super) struct Footprint {
    pub(super) ring: Ring,
    pub(super) is_shell: bool,
    /// Whether the true ring lies up to a step away, and so needs room around this one.
    pub(super) is_rounded: bool,
    pub(super) crosses_itself: bool,
}

impl Footprint {
    /// `None` if the positions lie on a line.
    fn new(positions: &[Position], is_shell: bool) -> Option<Self> {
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
        Some(Self { ring, is_shell, is_rounded, crosses_itself: fault.is_some() })
    }
}

/// The rings of a polygon that have an area.
pub(super) fn footprints(polygon: &Geometry, summary: &mut Summary) -> Vec<Footprint> {
    let rings = polygon.rings().enumerate();
    let all = Vec::from_iter(rings.filter_map(|(number, ring)| Footprint::new(ring, number == 0)));
    let is_malformed = |ring: &[Position]| {
        ring.first() != ring.last() || ring.windows(2).any(|pair| pair[0] == pair[1])
    };
    let is_repaired = all.iter().any(|it| it.crosses_itself) || polygon.rings().any(is_malformed);
    summary.polygons_repaired += usize::from(is_repaired && !all.is_empty());
    all
}

/// A polygon as valid ones, whichever way its rings run and however they cross.
pub(super) fn repaired(footprints: &[Footprint], role: Role) -> Result<Vec<Polygon>, Error> {
    if let [Footprint { ring, is_shell: true, crosses_itself: false, .. }] = footprints {
        return Ok(vec![vec![ring.clone()]]);
    }
    density::check(&Vec::from_iter(footprints.iter().map(|it| it.ring.clone())))?;
    let [shell, holes]: [Vec<Ring>; 2] = [true, false].map(|is_shell| {
        let rings = footprints.iter().filter(|it| it.is_shell == is_shell);
        rings.flat_map(|it| union(std::slice::from_ref(&it.ring)).concat()).collect()
    });
    let mut polygons = difference(&shell, &holes);
    if role == Role::Obstacle {
        // Some tools write further shells as holes.
        polygons.extend(difference(&holes, &shell));
    }
    Ok(polygons)
}
