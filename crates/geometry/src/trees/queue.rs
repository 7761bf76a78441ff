//! The queue of a search: buckets of distances that differ by a small share.
//!
//! A search that meets nodes slightly out of order only visits a few of them again, which costs far
//! less than a heap.

use crate::NodeId;

/// Below the length of one grid step.
const SHORTEST: f64 = 1.0 / (1 << 20) as f64;

const NONE: u32 = u32::MAX;

/// Non-negative floats order as their bits do. A bucket keeps the exponent and `BITS` more bits.
pub(super) struct Queue<const BITS: u32> {
    /// Each bucket's latest entry.
    heads: Vec<u32>,
    /// A node, and the entry before it in its bucket.
    entries: Vec<(NodeId, u32)>,
    /// The bucket in which each node waits. Its entries in later ones are stale.
    places: Vec<u32>,
    /// No bucket before this one has entries.
    lowest: usize,
}

impl<const BITS: u32> Queue<BITS> {
    /// Enough for 60 doublings. The last also takes anything longer.
    const BUCKETS: usize = 60 << BITS;

    pub(super) fn new(nodes: usize) -> Self {
        Self {
            heads: vec![NONE; Self::BUCKETS],
            entries: Vec::new(),
            places: vec![NONE; nodes],
            lowest: Self::BUCKETS,
        }
    }

    /// Adds a node, or moves it forward.
    #[inline(always)]
    pub(super) fn offer(&mut self, node: NodeId, distance: f64) {
        let bucket = ((distance.to_bits().saturating_sub(SHORTEST.to_bits()) >> (52 - BITS))
            as usize)
            .min(Self::BUCKETS - 1);
        if (bucket as u32) < self.places[node.index()] {
            self.places[node.index()] = bucket as u32;
            let before = std::mem::replace(&mut self.heads[bucket], self.entries.len() as u32);
            self.entries.push((node, before));
            self.lowest = self.lowest.min(bucket);
        }
    }

    /// Puts the nodes of the lowest bucket in place of `nodes`, or returns `false` if all are empty. Taking whole
    /// buckets in rounds bounds the work even if all nodes fall into one.
    #[inline(always)]
    pub(super) fn take_nearest(&mut self, nodes: &mut Vec<NodeId>) -> bool {
        nodes.clear();
        let Some(empty) = self.heads[self.lowest..].iter().position(|&head| head != NONE) else {
            self.entries.clear();
            self.lowest = Self::BUCKETS;
            return false;
        };
        self.lowest += empty;
        let mut entry = std::mem::replace(&mut self.heads[self.lowest], NONE);
        while let Some(&(node, before)) = self.entries.get(entry as usize) {
            if self.places[node.index()] == self.lowest as u32 {
                self.places[node.index()] = NONE;
                nodes.push(node);
            }
            entry = before;
        }
        true
    }
}
