//! Growing the sixteen trees of one block at once.
//!
//! Between its first and last edge a shortest path runs on bitangents, which are few. So a search
//! first spreads distances over those alone. Then every node picks its parent from the final
//! distances, without a queue, and ties go to the lowest number whatever the order of the search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use fearless_simd::{Level, Simd, dispatch};

use super::{Block, Step};
use crate::lanes::{LANES, LaneSet, Least, Lengths, Numbers};
use crate::{EdgeId, NodeId, Visibility};

/// The working memory of one thread.
pub(super) struct Search<'a> {
    visibility: &'a Visibility,
    /// The shortest way from each root that arrives at a node on a tangent.
    reach: Vec<Lengths>,
    /// The edge from each node's parent.
    arrivals: Vec<Numbers>,
    queue: Queue,
    /// The lanes in which each node's step has been listed.
    listed: Vec<LaneSet>,
    steps: Vec<Step>,
}

impl<'a> Search<'a> {
    pub(super) fn new(visibility: &'a Visibility) -> Self {
        let nodes = visibility.node_count();
        Self {
            visibility,
            reach: vec![Lengths::default(); nodes],
            arrivals: vec![Numbers::default(); nodes],
            queue: Queue { heap: BinaryHeap::new(), keys: vec![Queue::ABSENT; nodes] },
            listed: vec![LaneSet::NONE; nodes],
            steps: Vec::new(),
        }
    }

    pub(super) fn grow(&mut self, index: usize) -> Block {
        let lanes = LaneSet::before(LANES.min(self.visibility.node_count() - index * LANES));
        let mut block = Block { index, lanes, steps: Box::default() };
        dispatch!(Level::new(), simd => {
            self.seed(&block);
            self.spread(simd);
            self.choose_parents(simd, &block);
            self.list_steps(simd, &block);
        });
        block.steps = self.steps.as_slice().into();
        block
    }

    #[inline(always)]
    fn seed(&mut self, block: &Block) {
        self.reach.fill(Lengths::all(f64::INFINITY));
        for lane in block.lanes().iter() {
            let edges = self.visibility.edge_range(block.root(lane));
            for edge in edges.filter(|&edge| self.visibility.bends[edge]) {
                let edge = self.visibility.edges()[edge];
                let reach = &mut self.reach[edge.to.index()];
                reach.0[lane] = edge.length;
                self.queue.offer(edge.to, reach.0[0]);
            }
        }
    }

    /// Dijkstra's algorithm in the first lane. The others ride along, and queue a node again on the
    /// few occasions when they improve it later.
    #[inline(always)]
    fn spread<S: Simd>(&mut self, simd: S) {
        while let Some(node) = self.queue.pop() {
            let here = self.reach[node.index()].load(simd) * self.visibility.growth;
            for link in &self.visibility.bitangents[node.index()] {
                let reach = &mut self.reach[link.other.index()];
                let (old, new) = (reach.load(simd), here + link.length);
                if !new.below(old).is_empty() {
                    *reach = old.min(new).store();
                    self.queue.offer(link.other, reach.0[0]);
                }
            }
        }
    }

    #[inline(always)]
    fn choose_parents<S: Simd>(&mut self, simd: S, block: &Block) {
        if self.visibility.growth > 1.0 {
            for reach in &mut self.reach {
                *reach = (reach.load(simd) * self.visibility.growth).store();
            }
        }
        for (node, arrival) in self.arrivals.iter_mut().enumerate() {
            let mut least = Least::new(simd);
            for link in &self.visibility.tangents[node] {
                least.offer(self.reach[link.other.index()].load(simd) + link.length, link.edge.0);
            }
            *arrival = least.tags();
        }
        for lane in block.lanes().iter() {
            for edge in self.visibility.edge_range(block.root(lane)) {
                self.arrivals[self.visibility.edges()[edge].to.index()].0[lane] = edge as u32;
            }
        }
    }

    /// Lists the steps in the order of nodes, each after those of its ancestors.
    #[inline(always)]
    fn list_steps<S: Simd>(&mut self, simd: S, block: &Block) {
        self.steps.clear();
        self.listed.fill(!block.lanes());
        for lane in block.lanes().iter() {
            self.listed[block.root(lane).index()] |= LaneSet::only(lane);
        }
        let mut waiting: Vec<(usize, LaneSet)> = Vec::new();
        for start in 0..self.listed.len() {
            let (mut node, mut wanted) = (start, block.lanes());
            loop {
                let open = !self.listed[node];
                let Some(lane) = (wanted & open).first() else {
                    let Some(child) = waiting.pop() else { break };
                    (node, wanted) = child;
                    continue;
                };
                let edge = EdgeId(self.arrivals[node].0[lane]);
                let lanes = self.arrivals[node].holding(simd, edge.0) & open;
                let parent = self.visibility.edges()[edge.index()].from.index();
                if (lanes & wanted & !self.listed[parent]).is_empty() {
                    let lanes = lanes & self.listed[parent];
                    self.steps.push(Step { edge, lanes });
                    self.listed[node] |= lanes;
                } else {
                    waiting.push((node, wanted));
                    (node, wanted) = (parent, lanes & wanted);
                }
            }
        }
    }
}

/// Nodes by their distance in the first lane. The order only affects speed, so keys are coarse.
struct Queue {
    heap: BinaryHeap<Reverse<u64>>,
    /// The key under which each node waits.
    keys: Vec<u32>,
}

impl Queue {
    const ABSENT: u32 = u32::MAX;

    #[inline(always)]
    fn offer(&mut self, node: NodeId, distance: f64) {
        let key = (distance.to_bits() >> 32) as u32;
        if key < self.keys[node.index()] {
            self.keys[node.index()] = key;
            self.heap.push(Reverse(u64::from(key) << 32 | u64::from(node.0)));
        }
    }

    #[inline(always)]
    fn pop(&mut self) -> Option<NodeId> {
        loop {
            let Reverse(entry) = self.heap.pop()?;
            let node = NodeId(entry as u32);
            if self.keys[node.index()] == (entry >> 32) as u32 {
                self.keys[node.index()] = Self::ABSENT;
                return Some(node);
            }
        }
    }
}
