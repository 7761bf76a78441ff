//! Sixteen trees stored as one list of steps.

use fearless_simd::{Level, Simd, dispatch};

use crate::lanes::{LANES, LaneSet, Lengths};
use crate::{EdgeId, NodeId, Visibility};

/// An edge that leads from parent to child in the trees of some lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(2))]
pub struct Step {
    /// The edge, directed away from the roots.
    pub edge: EdgeId,
    /// The trees that have it.
    pub lanes: LaneSet,
}

/// The trees of up to sixteen roots with consecutive numbers, one in each lane.
///
/// Neighbouring roots reach most nodes by the same edge, so a block has little more than one step a
/// node. Distances are not stored: replaying the steps gives them at one addition each.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub(super) index: usize,
    pub(super) lanes: LaneSet,
    pub(super) steps: Box<[Step]>,
}

impl Block {
    /// The lanes that have a root. Only the last block may lack some.
    #[inline]
    pub fn lanes(&self) -> LaneSet {
        self.lanes
    }

    /// The root of one lane.
    #[inline]
    pub fn root(&self, lane: usize) -> NodeId {
        NodeId((self.index * LANES + lane) as u32)
    }

    /// The lane whose root is `node`, as a set of at most one.
    #[inline]
    pub fn lane_of(&self, node: NodeId) -> LaneSet {
        if node.index() / LANES == self.index {
            LaneSet::only(node.index() % LANES)
        } else {
            LaneSet::NONE
        }
    }

    /// The steps. In each lane, a node's own step comes before those of its children.
    #[inline]
    pub fn steps(&self) -> &[Step] {
        &self.steps
    }

    /// Fills `distances` with every node's distance from each root. A child is always strictly
    /// farther than its parent. Lanes without a root hold anything.
    pub fn distances(&self, visibility: &Visibility, distances: &mut Vec<Lengths>) {
        distances.resize(visibility.node_count(), Lengths::default());
        for lane in self.lanes.iter() {
            distances[self.root(lane).index()].0[lane] = 0.0;
        }
        dispatch!(Level::new(), simd => self.replay(simd, visibility, distances));
    }

    #[inline(always)]
    fn replay<S: Simd>(&self, simd: S, visibility: &Visibility, distances: &mut [Lengths]) {
        let edges = visibility.edges();
        for &Step { edge, lanes } in &self.steps {
            let edge = edges[edge.index()];
            let reached = distances[edge.from.index()].load(simd) * visibility.growth + edge.length;
            let child = &mut distances[edge.to.index()];
            *child = child.load(simd).with(lanes, reached).store();
        }
    }
}
