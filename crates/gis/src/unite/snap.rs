//! Making floors that were meant to share an edge share it exactly.

use std::collections::BTreeMap;

use domc_geometry::Point;
use domc_geometry::checks::hull_ring;

use crate::plane::{Index, Ring, Segment, TOLERANCE};

/// Widens each floor to the corners of others that lie just outside its edges, since a corner on a
/// slanted edge is seldom on it once both are rounded. Says how many such corners there were.
pub(super) fn to_neighbours(floors: &mut [Vec<Ring>]) -> usize {
    if floors.len() < 2 {
        return 0;
    }
    let owners: Vec<usize> =
        floors.iter().enumerate().flat_map(|(floor, rings)| vec![floor; rings.len()]).collect();
    let rings = floors.concat();
    let index = Index::new(&rings);
    let mut bends = BTreeMap::<[usize; 2], Vec<Point>>::new();
    for (ring, corner) in
        rings.iter().enumerate().flat_map(|(ring, all)| all.iter().map(move |&at| (ring, at)))
    {
        for edge in index.near(Segment::new(corner, corner), TOLERANCE) {
            let is_near =
                edge.segment.side(corner) < 0 && edge.segment.distance_to(corner) < TOLERANCE;
            if is_near && owners[edge.ring] != owners[ring] {
                bends.entry([edge.ring, edge.start]).or_default().push(corner);
            }
        }
    }
    // Each bend is a sliver of floor between the edge and the corners, added as a ring of its own.
    let count = bends.values().map(Vec::len).sum();
    for ([ring, start], mut corners) in bends {
        corners.extend([start, start + 1].map(|vertex| rings[ring][vertex % rings[ring].len()]));
        floors[owners[ring]].push(hull_ring(&corners));
    }
    count
}
