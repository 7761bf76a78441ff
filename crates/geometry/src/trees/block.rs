//! Sixteen trees stored as one list of steps.

use fearless_simd::{Level, Simd, dispatch};

use crate::lanes::{LANES, LaneSet, Lengths};
use crate::{NodeId, Scene, Visibility};

/// An edge in the trees of some lanes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Step {
    /// The end that is farther from the roots.
    pub node: NodeId,
    /// The end that is nearer.
    pub parent: NodeId,
    /// The trees that have it.
    pub lanes: LaneSet,
}

/// A step in seven bytes. Steps are most of what a large build holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed)]
pub(super) struct PackedStep {
    /// The node in 20 bits, and the low 12 of the parent.
    low: u32,
    high: u8,
    lanes: LaneSet,
}

impl PackedStep {
    #[inline(always)]
    pub(super) fn new(Step { node, parent, lanes }: Step) -> Self {
        Self { low: node.0 | parent.0 << 20, high: (parent.0 >> 12) as u8, lanes }
    }

    #[inline(always)]
    fn unpack(self) -> Step {
        let Self { low, high, lanes } = self;
        Step {
            node: NodeId(low & ((1 << 20) - 1)),
            parent: NodeId(low >> 20 | u32::from(high) << 12),
            lanes,
        }
    }
}

/// The trees of up to sixteen roots with consecutive numbers, one in each lane.
///
/// Neighbouring roots reach most nodes by the same edge, so a block has little more than one step a
/// node. Distances are not stored: replaying the steps gives them, sixteen for each edge measured.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Block {
    pub(super) index: usize,
    pub(super) lanes: LaneSet,
    pub(super) steps: Box<[PackedStep]>,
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

    /// The lanes whose roots are on the island of `node`. Only their trees have it.
    #[inline]
    pub fn lanes_reaching(&self, scene: &Scene, node: NodeId) -> LaneSet {
        if scene.island_count() == 1 {
            return self.lanes;
        }
        let lane = |node: u32| (node as usize).saturating_sub(self.index * LANES).min(LANES);
        let reach = scene.reach(node);
        LaneSet::before(lane(reach.end)) & !LaneSet::before(lane(reach.start))
    }

    /// The steps. In each lane, a node's own step comes before those of its children.
    #[inline]
    pub fn steps(&self) -> impl DoubleEndedIterator<Item = Step> + ExactSizeIterator {
        self.steps.iter().map(|step| step.unpack())
    }

    /// Fills `distances` with every node's distance from each root. A child is always strictly
    /// farther than its parent, and other islands are infinitely far. Lanes without a root hold anything.
    pub fn distances(&self, visibility: &Visibility, distances: &mut Vec<Lengths>) {
        if visibility.scene.island_count() > 1 {
            distances.fill(Lengths::all(f64::INFINITY));
        }
        distances.resize(visibility.node_count(), Lengths::all(f64::INFINITY));
        for lane in self.lanes.iter() {
            distances[self.root(lane).index()].0[lane] = 0.0;
        }
        dispatch!(Level::new(), simd => self.replay(simd, visibility, distances));
    }

    #[inline(always)]
    fn replay<S: Simd>(&self, simd: S, visibility: &Visibility, distances: &mut [Lengths]) {
        let lengths = &visibility.lengths;
        for Step { node, parent, lanes } in self.steps() {
            let reached = distances[parent.index()].load(simd) * lengths.growth
                + lengths.between(parent, node);
            let child = &mut distances[node.index()];
            *child = child.load(simd).with(lanes, reached).store();
        }
    }
}
