//! The queue of a search.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::NodeId;

/// Nodes by distance. The order only affects speed, so keys are coarse.
pub(super) struct Queue {
    heap: BinaryHeap<Reverse<u64>>,
    /// The key under which each node waits.
    keys: Vec<u32>,
}

impl Queue {
    const ABSENT: u32 = u32::MAX;

    pub(super) fn new(nodes: usize) -> Self {
        Self { heap: BinaryHeap::new(), keys: vec![Self::ABSENT; nodes] }
    }

    /// Adds a node, or moves it forward.
    #[inline(always)]
    pub(super) fn offer(&mut self, node: NodeId, distance: f64) {
        // Non-negative floats order as their bits do.
        let key = (distance.to_bits() >> 32) as u32;
        if key < self.keys[node.index()] {
            self.keys[node.index()] = key;
            self.heap.push(Reverse(u64::from(key) << 32 | u64::from(node.0)));
        }
    }

    #[inline(always)]
    pub(super) fn pop(&mut self) -> Option<NodeId> {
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
