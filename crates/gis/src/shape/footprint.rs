//! A map's rings on the grid.

use domc_geometry::checks::{RingFault, double_signed_area, ring_fault};

use super::{Ring, drop_repeats, to_grid};
use crate::Position;

/// One ring of a map's polygon, on the grid. It may cross itself.
pub(crate) struct Footprint {
    pub(crate) ring: Ring,
    /// Whether the true ring lies up to a step away, and so needs room around this one.
    pub(super) is_rounded: bool,
    pub(crate) is_tangled: bool,
}

impl Footprint {
    /// Takes a simple, counterclockwise ring.
    pub(crate) fn exact(ring: Ring) -> Self {
        Self { ring, is_rounded: false, is_tangled: false }
    }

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
