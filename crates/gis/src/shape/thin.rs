//! Simplifying obstacles without closing the ways between them.

use domc_geometry::Point;
use domc_geometry::checks::{Conflict, conflicts, ring_fault};

use super::simplify::{Moves, simplified};
use super::{Ring, hulls};
use crate::Shapes;

/// The shares of the tolerance that a ring tries in turn, before it is left as it is.
const SHARES: [f64; 3] = [1.0, 0.5, 0.15];

/// Simplifies rings that are apart. One that would meet itself or another is simplified less: to
/// unite them instead would fill pockets and merge hulls, and add far more than the tolerance.
pub(super) fn apart(rings: &[Ring], tolerance: f64, shapes: Shapes) -> Vec<Ring> {
    let versions = |ring: &Ring| -> Vec<Ring> {
        let simpler = SHARES
            .iter()
            .rev()
            .map(|share| simplified(ring, tolerance * share, Moves::AlsoExtendEdges));
        let simpler =
            simpler.map(|ring| if shapes == Shapes::Convex { hulls::hull(&ring) } else { ring });
        let sound = simpler.filter(|ring| ring.len() >= 3 && ring_fault(ring).is_none());
        [ring.clone()].into_iter().chain(sound).collect()
    };
    // The last version of each ring is the one in use.
    let mut stacks: Vec<Vec<Ring>> = rings.iter().map(versions).collect();
    loop {
        let in_use: Vec<&[Point]> =
            stacks.iter().flat_map(|stack| stack.last()).map(Vec::as_slice).collect();
        let mut must_yield = vec![false; stacks.len()];
        for conflict in conflicts(&in_use, &[], usize::MAX) {
            if let Conflict::ObstaclesMeet { obstacles, .. } = conflict {
                obstacles.into_iter().for_each(|ring| must_yield[ring] = stacks[ring].len() > 1);
            }
        }
        if !must_yield.contains(&true) {
            return stacks.iter_mut().filter_map(Vec::pop).collect();
        }
        for (stack, _) in stacks.iter_mut().zip(must_yield).filter(|&(_, must)| must) {
            stack.pop();
        }
    }
}
