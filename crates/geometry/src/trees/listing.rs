//! From each node's parents to a block's list of steps.
//!
//! Lanes in which a node has the same parent share one step, where they can. The invariant is that a step is listed
//! only for lanes in which its parent's step already is, so that one pass forward gives distances,
//! and one pass backward visits children first. No one order of nodes does that for all lanes, so a
//! node whose parent is not ready waits on a stack while its ancestors are listed.

use fearless_simd::{Level, Simd, dispatch};

use super::block::PackedStep;
use super::{Block, Search, Step};
use crate::lanes::{LANES, LaneSet, U32Lanes};
use crate::{NodeId, Scene};

/// The working memory of one thread.
#[derive(Default)]
pub(super) struct Listing {
    /// The lanes in which each node's step has been listed.
    listed: Vec<LaneSet>,
    /// Descendants that wait for the node at hand.
    waiting: Vec<(NodeId, LaneSet)>,
    steps: Vec<PackedStep>,
}

impl Listing {
    /// Grows the trees of one block.
    pub(super) fn grow(&mut self, search: &mut Search, index: usize) -> Block {
        let visibility = search.visibility;
        let lanes = LaneSet::before(LANES.min(visibility.node_count() - index * LANES));
        let block = Block { index, lanes, steps: Box::default() };
        let (_, parents) = search.trees(lanes.iter().map(|lane| (lane, block.root(lane))));
        let scene = &visibility.scene;
        Block {
            steps: dispatch!(Level::new(), simd => self.list(simd, scene, &block, parents)),
            ..block
        }
    }

    /// Lists the steps in the order of nodes, each after those of its ancestors.
    #[inline(always)]
    fn list<S: Simd>(
        &mut self,
        simd: S,
        scene: &Scene,
        block: &Block,
        parents: &[U32Lanes],
    ) -> Box<[PackedStep]> {
        let Self { listed, waiting, steps } = self;
        steps.clear();
        listed.clear();
        listed.extend(scene.nodes().map(|node| !block.lanes_reaching(scene, node)));
        for lane in block.lanes().iter() {
            listed[block.root(lane).index()] |= LaneSet::only(lane);
        }
        for start in 0..parents.len() as u32 {
            let (mut node, mut wanted) = (NodeId(start), block.lanes());
            loop {
                let open = !listed[node.index()];
                let Some(lane) = (wanted & open).first() else {
                    let Some(child) = waiting.pop() else { break };
                    (node, wanted) = child;
                    continue;
                };
                let parent = NodeId(parents[node.index()].0[lane]);
                let (lanes, ready) =
                    (parents[node.index()].holding(simd, parent.0) & open, listed[parent.index()]);
                if (lanes & wanted & !ready).is_empty() {
                    steps.push(PackedStep::new(Step { node, parent, lanes: lanes & ready }));
                    listed[node.index()] |= lanes & ready;
                } else {
                    waiting.push((node, wanted));
                    (node, wanted) = (parent, lanes & wanted);
                }
            }
        }
        steps.as_slice().into()
    }
}
