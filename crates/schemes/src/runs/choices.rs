//! The hops that have served all of a node's open run.

use domc_geometry::NodeId;

use super::hops::{Hop, Hops};

/// A run starts with at most so many hops. Testing a fixed number takes no branch.
const WIDTH: usize = 7;

/// The bit for "straight there", after those of the hops.
const STRAIGHT: u8 = 1 << WIDTH;

/// Hops from near to far, and which of them are left. None is left only before a run has begun.
#[derive(Clone, Copy, Default)]
pub(super) struct Choices {
    hops: [NodeId; WIDTH],
    min_progress: [f32; WIDTH],
    left: u8,
}

impl Choices {
    /// The nearest hops that are admissible by `distances`. The tree's own hop is, so there is one.
    /// `straight` says whether the destination is in sight.
    pub(super) fn new(hops: &Hops, node: NodeId, distances: &[f64], straight: bool) -> Self {
        let here = distances[node.index()];
        let is_admissible = |hop: &Hop| serves(hop.min_progress, distances[hop.to.index()], here);
        let (mut found, mut count) = ([Hop::default(); 2 * WIDTH + 2], 0);
        for few in hops.nearest(node).chunks(WIDTH + 1) {
            for hop in few {
                found[count] = *hop;
                count += usize::from(is_admissible(hop));
            }
            if count >= WIDTH {
                break;
            }
        }
        if count == 0 {
            let admissible = hops.all(node).filter(is_admissible);
            let nearest = admissible.min_by_key(|hop| hop.min_progress.to_bits());
            (found[0], count) = (nearest.expect("a node that is reached has a parent"), 1);
        }
        let hop = |index: usize| found[if index < count { index } else { 0 }];
        Self {
            hops: std::array::from_fn(|index| hop(index).to),
            min_progress: std::array::from_fn(|index| hop(index).min_progress),
            left: ((1 << count.min(WIDTH)) - 1) | if straight { STRAIGHT } else { 0 },
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.left == 0
    }

    /// Keeps those that are admissible by `distances` too. If none is, it changes nothing and returns `false`.
    #[inline(always)]
    pub(super) fn narrow(&mut self, node: NodeId, distances: &[f64], straight: bool) -> bool {
        let here = distances[node.index()];
        let mut serving = u8::from(straight);
        for index in (0..WIDTH).rev() {
            let there = distances[self.hops[index].index()];
            serving = 2 * serving + u8::from(serves(self.min_progress[index], there, here));
        }
        self.keep(serving)
    }

    /// The same for those that `other` has too.
    pub(super) fn intersect(&mut self, other: &Self) -> bool {
        let is_shared =
            |&index: &usize| other.indices().any(|it| other.hops[it] == self.hops[index]);
        let shared = self.indices().filter(is_shared).fold(0, |bits, index| bits | 1 << index);
        self.keep(shared | other.left & STRAIGHT)
    }

    /// The value of the run's entry. The longest hop tends to need the fewest after it.
    pub(super) fn best(&self, node: NodeId) -> NodeId {
        let longest = self.left.checked_ilog2().and_then(|index| self.hops.get(index as usize));
        longest.copied().unwrap_or(node)
    }

    #[inline(always)]
    fn keep(&mut self, serving: u8) -> bool {
        let is_any_left = self.left & serving != 0;
        if is_any_left {
            self.left &= serving;
        }
        is_any_left
    }

    fn indices(&self) -> impl Iterator<Item = usize> {
        (0..WIDTH).filter(|index| self.left >> index & 1 == 1)
    }
}

/// The second test keeps a progress that is lost in rounding from admitting a loop.
#[inline(always)]
fn serves(min_progress: f32, there: f64, here: f64) -> bool {
    (there + f64::from(min_progress) <= here) & (there < here)
}
