//! Simplifying obstacles without closing the ways between them or burying a point.

use domc_geometry::checks::{Conflict, conflicts, hull_ring, ring_fault};
use domc_geometry::{Point, STEPS_PER_UNIT};

use super::Ring;
use super::simplify::{Moves, simplified};
use crate::Shapes;

/// The shares of the tolerance that a ring tries in turn, before it is left as it is.
const SHARES: [f64; 3] = [1.0, 0.5, 0.15];

/// Moves rings outward by at most `distance`, in units. One that would meet itself, another or one
/// of the `points` is simplified less: to unite rings instead would fill pockets and merge hulls,
/// and add far more than that.
pub(crate) fn apart(rings: &[Ring], points: &[Point], distance: f64, shapes: Shapes) -> Vec<Ring> {
    let tolerance = distance.min(1e6) * STEPS_PER_UNIT as f64;
    let versions = |ring: &Ring| -> Vec<Ring> {
        let simpler = SHARES
            .iter()
            .rev()
            .map(|share| simplified(ring, tolerance * share, Moves::AlsoExtendEdges));
        let simpler =
            simpler.map(|ring| if shapes == Shapes::Convex { hull_ring(&ring) } else { ring });
        let sound = simpler.filter(|ring| ring.len() >= 3 && ring_fault(ring).is_none());
        [ring.clone()].into_iter().chain(sound).collect()
    };
    // The last version of each ring is the one in use.
    let mut stacks: Vec<Vec<Ring>> = rings.iter().map(versions).collect();
    loop {
        let in_use: Vec<&[Point]> =
            stacks.iter().flat_map(|stack| stack.last()).map(Vec::as_slice).collect();
        let mut must_yield = vec![false; stacks.len()];
        let mut blame = |ring: usize| must_yield[ring] = stacks[ring].len() > 1;
        for conflict in conflicts(&in_use, points, usize::MAX) {
            match conflict {
                Conflict::ObstaclesMeet { obstacles, .. } => {
                    obstacles.into_iter().for_each(&mut blame)
                }
                Conflict::PointInside { obstacle, .. }
                | Conflict::PointOnVertex { obstacle, .. } => blame(obstacle),
                Conflict::PointsCoincide(_) => (),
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
