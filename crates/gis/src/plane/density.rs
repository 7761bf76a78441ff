//! Refuses edges so dense that their union would take quadratic time or memory.

use super::{Index, Ring, TOLERANCE, segment};
use crate::Error;
use crate::limits::Limit;

pub(crate) fn check(rings: &[Ring]) -> Result<(), Error> {
    let index = Index::new(rings);
    let (mut neighbours, mut crossings) = (0, 0);
    for edge in rings.iter().flat_map(|ring| segment::edges(ring)) {
        for other in index.near(edge, TOLERANCE) {
            neighbours += 1;
            crossings += usize::from(edge.crosses(other.segment));
        }
        Limit::Neighbours.check(neighbours / 2)?;
        Limit::Crossings.check(crossings / 2)?;
    }
    Ok(())
}
