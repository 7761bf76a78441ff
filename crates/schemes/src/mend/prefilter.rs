//! A quick first look at the routes to a *span* of blocks, which clears most nodes with one addition.
//!
//! An untouched route from v to t is proved if its length is within the bound of D(v) + D(t), where D is
//! the distance from the edit (see `proof`). So let a node's *excess* be at least the greatest of
//! length − bound · D(t) over the span, or infinite if one of its routes is touched. A node is cleared if
//! that is at most bound · D(v). And its excess is that of the worst of its hops, plus that hop's length.
//!
//! Near the destinations, two nodes may each be the other's hop for some of them. One is then measured
//! route by route.

use std::ops::Range;

use domc_geometry::NodeId;
use domc_geometry::landmark::ROUNDING;
use fearless_simd::prelude::*;

use super::draft::{Draft, Hop};
use super::lengths::{Leg, Legs, RouteLengths};
use super::proof::{Bounds, FAR};
use super::window::Window;

const UNKNOWN: f32 = f32::NAN;
/// While a node's hops are followed.
const OPEN: f32 = f32::NEG_INFINITY;

/// The working memory of one thread.
pub(super) struct Prefilter<'a> {
    draft: &'a Draft<'a>,
    /// Each node's D.
    nearest: &'a [f32],
    bound: f32,
    /// What rounding can take from one sum.
    slack: f32,
    excesses: Vec<f32>,
    /// The open nodes but the last, each with the number that it has got to and its excess so far.
    waiting: Vec<(NodeId, u32, f32)>,
}

impl<'a> Prefilter<'a> {
    pub(super) fn new(draft: &'a Draft<'a>, bounds: &'a Bounds, bound: f64) -> Self {
        let (nearest, bound) = (&bounds.nearest[..], bound as f32 * (1.0 - ROUNDING));
        let farthest = nearest.iter().filter(|&&it| it < FAR).fold(0.0, |most, it| it.max(most));
        let (slack, excesses) = (bound * farthest * ROUNDING, vec![UNKNOWN; nearest.len()]);
        Self { draft, nearest, bound, slack, excesses, waiting: Vec::new() }
    }

    /// The nodes that it cannot clear. `lengths` have been started on the window's blocks.
    #[inline(always)]
    pub(super) fn candidates<S: Simd>(
        &mut self,
        simd: S,
        window: &Window,
        lengths: &mut [RouteLengths],
    ) -> Vec<NodeId> {
        self.excesses.fill(UNKNOWN);
        // A destination is the end of a route too, which its own entries do not tell.
        for node in window.numbers.clone().filter_map(|number| self.draft.numbering.node(number)) {
            self.excesses[node.index()] = self.measure(simd, window, node, lengths);
        }
        let mut candidates = Vec::new();
        for node in (0..self.excesses.len() as u32).map(NodeId) {
            if self.excesses[node.index()].is_nan() {
                self.follow(simd, window, node, lengths);
            }
            if self.excesses[node.index()] > self.bound * self.nearest[node.index()] {
                candidates.push(node);
            }
        }
        candidates
    }

    /// Finds the excess of a node, and of all that its routes pass.
    #[inline(always)]
    fn follow<S: Simd>(
        &mut self,
        simd: S,
        window: &Window,
        node: NodeId,
        lengths: &mut [RouteLengths],
    ) {
        let Range { start, end } = window.numbers;
        let (mut node, mut number, mut excess) = (node, start, f32::MIN);
        loop {
            let Leg { hop, length, until, is_touched } = window.leg(node, number);
            self.excesses[node.index()] = OPEN;
            (number, excess) = match hop {
                Hop::NoRoute => (until, excess),
                Hop::Blocked => (end, f32::INFINITY),
                _ if is_touched => (end, f32::INFINITY),
                Hop::Straight => (until, excess.max(self.straight(node, number..until.min(end)))),
                Hop::Via(next) => match self.excesses[next.index()] {
                    there if there > OPEN => (until, excess.max(there + self.rounded_up(length))),
                    OPEN => (end, self.measure(simd, window, node, lengths)),
                    _ => {
                        self.waiting.push((node, number, excess));
                        node = next;
                        (start, f32::MIN)
                    }
                },
            };
            if number >= end {
                self.excesses[node.index()] = excess;
                let Some(earlier) = self.waiting.pop() else { return };
                (node, number, excess) = earlier;
            }
        }
    }

    #[inline(always)]
    fn rounded_up(&self, length: f32) -> f32 {
        length * (1.0 + ROUNDING) + self.slack
    }

    fn straight(&self, node: NodeId, numbers: Range<u32>) -> f32 {
        let excess = |to: NodeId| match self.draft.is_moved[to.index()] {
            true => f32::INFINITY,
            false => {
                self.rounded_up(self.draft.graph.length(node, to) as f32)
                    - self.bound * self.nearest[to.index()]
            }
        };
        numbers
            .filter_map(|number| self.draft.numbering.node(number))
            .map(excess)
            .fold(f32::MIN, f32::max)
    }

    /// A node's excess from the lengths of its routes.
    #[inline(always)]
    fn measure<S: Simd>(
        &self,
        simd: S,
        window: &Window,
        node: NodeId,
        lengths: &mut [RouteLengths],
    ) -> f32 {
        let mut excess = f32::MIN;
        for block in lengths {
            let lanes = block.lanes_of(node);
            let (length, touched) = block.of(simd, (self.draft, window), node, lanes);
            if !(lanes & touched).is_empty() {
                return f32::INFINITY;
            }
            let length = length.to_array();
            for lane in lanes.iter() {
                let nearest = self.nearest[block.destinations[lane].unwrap_or_default().index()];
                excess = excess.max(length[lane] - self.bound * nearest + self.slack);
            }
        }
        excess
    }
}
