//! Convex hulls, merged until no two meet.

use domc_geometry::Point;
use domc_geometry::checks::{conflicts, hull_ring};
use rstar::RTree;

use crate::plane::{Boxed, Ring, boxed, envelope};

pub(super) fn merged(rings: Vec<Ring>) -> Vec<Ring> {
    let mut apart: RTree<Boxed<Ring>> = RTree::new();
    for ring in rings {
        let mut growing = hull_ring(&ring);
        loop {
            let near = apart.locate_in_envelope_intersecting(envelope(&growing, 0.0));
            let met: Vec<_> = near.filter(|other| meet(&growing, &other.data)).cloned().collect();
            if met.is_empty() {
                break;
            }
            for other in met {
                apart.remove(&other);
                growing.extend(other.data);
            }
            growing = hull_ring(&growing);
        }
        apart.insert(boxed(&growing.clone(), growing));
    }
    apart.into_iter().map(|hull| hull.data).collect()
}

fn meet(first: &[Point], second: &[Point]) -> bool {
    !conflicts(&[first, second], &[], 1).is_empty()
}
