//! Where a path can bend.

use domc_geometry::{Point, Turn, common_side, turn};
use domc_tables::NodeId;

/// A node, with what a path needs to know to bend at it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Corner {
    pub(crate) at: Point,
    /// The vertices before and after it, unless the ground has less than a straight angle there.
    pub(crate) adjacent: Option<[Point; 2]>,
    /// Unlike a point, it is then a corner of the mesh.
    pub(crate) is_on_ring: bool,
}

impl Corner {
    /// One for each position. Each ring has what is blocked on its left.
    pub(crate) fn all(positions: &[Point], rings: &[Vec<NodeId>]) -> Vec<Self> {
        let mut corners = Vec::from_iter(positions.iter().map(|&at| Self {
            at,
            adjacent: None,
            is_on_ring: false,
        }));
        for ring in rings {
            for (k, node) in ring.iter().enumerate() {
                let [before, at, after] =
                    [k + ring.len() - 1, k, k + 1].map(|k| positions[ring[k % ring.len()].index()]);
                let can_bend = turn(before, at, after) != Turn::Right;
                corners[node.index()].is_on_ring = true;
                corners[node.index()].adjacent = can_bend.then_some([before, after]);
            }
        }
        corners
    }

    /// The side on which a path from `eye` has this corner's obstacle, if it can get past the corner
    /// at all. `Straight` if it runs along both edges.
    #[inline]
    pub(crate) fn kept_side(&self, eye: Point) -> Option<Turn> {
        common_side(eye, self.at, self.adjacent?)
    }
}
