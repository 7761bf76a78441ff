//! New hops for blocked entries.
//!
//! A blocked entry is on the way to thousands of destinations, so it is mended without their trees: it
//! gets the neighbour whose own route is shortest, and keeps that for as long as it is nearly so.
//! Whether the bound holds is found out later. An entry stays blocked if every neighbour's route
//! comes back to it, as behind a door that has closed.

use std::cmp::Reverse;
use std::ops::Range;

use domc_geometry::lanes::{LANES, LaneSet};
use domc_geometry::{Job, NodeId, Stop};
use fearless_simd::prelude::*;
use fearless_simd::{Level, dispatch, f32x16};

use super::distance_key;
use super::draft::{Draft, Hop};
use super::lengths::{Floats, RouteLengths, at_most};

/// The share of the allowed excess that a hop may waste and still be kept.
const TOLERANCE: f64 = 0.1;

/// A hop that took the place of one other serves about the same destinations, so it is compared with
/// the other neighbours only in one block of so many.
const BLOCKS_A_CONTEST: usize = 8;

/// A node's blocked destinations, and the hop that those before them have got.
struct Gap {
    node: NodeId,
    destinations: Range<u32>,
    hop: Option<Hop>,
}

pub(super) fn fill(draft: &mut Draft, bound: f64, job: &Job) -> Result<(), Stop> {
    let mut waiting = Vec::new();
    for node in draft.graph.scene().nodes() {
        let blocked = draft.ranges(draft.entries(node)).filter(|it| it.1 == Hop::Blocked);
        waiting.extend(blocked.map(|(destinations, _)| Gap { node, destinations, hop: None }));
    }
    waiting.sort_by_key(|gap| Reverse(gap.destinations.start));
    let tolerance = (1.0 + (bound - 1.0) * TOLERANCE) as f32;
    let (mut lengths, mut open) = (RouteLengths::new(draft.graph.node_count()), Vec::<Gap>::new());
    for block in 0..draft.numbering.count().div_ceil(LANES) {
        let (first, end) = ((block * LANES) as u32, ((block + 1) * LANES) as u32);
        open.retain(|gap| gap.destinations.end > first);
        open.extend(std::iter::from_fn(|| waiting.pop_if(|gap| gap.destinations.start < end)));
        if open.is_empty() {
            continue;
        } else if (job.cancelled)() {
            return Err(Stop::Cancelled);
        }
        lengths.start(draft, block);
        let Some(&target) = lengths.destinations.iter().flatten().next() else { continue };
        // A node's best hop may lead through another gap, which is then mostly the nearer one.
        let scene = draft.graph.scene();
        open.sort_by_cached_key(|it| distance_key(scene.position(it.node), scene.position(target)));
        for _ in 0..2 {
            for gap in &mut open {
                let lanes = lengths.lanes_of(gap.node);
                let mut filler = Filler { draft, lengths: &mut lengths, block, lanes, tolerance };
                dispatch!(Level::new(), simd => filler.fill(simd, gap));
            }
        }
    }
    Ok(())
}

struct Filler<'a, 'draft> {
    draft: &'a mut Draft<'draft>,
    lengths: &'a mut RouteLengths,
    block: usize,
    /// Those of the gap's island.
    lanes: LaneSet,
    tolerance: f32,
}

impl Filler<'_, '_> {
    #[inline(always)]
    fn fill<S: Simd>(&mut self, simd: S, gap: &mut Gap) {
        let (node, first) = (gap.node, (self.block * LANES) as u32);
        let mut open = self.blocked_lanes(gap);
        if open.is_empty() {
            return;
        }
        let choices = self.choices(simd, gap, open);
        let mut best = f32x16::splat(simd, f32::MAX / 2.0);
        for (_, lengths) in &choices {
            best = best.min(lengths.load(simd));
        }
        let most = (best * self.tolerance).min(f32::MAX);
        while let Some(lane) = open.first() {
            // The hop so far if it will do, or else the shortest of those that serve the most in a row.
            let mut chosen = None;
            for &(hop, lengths) in &choices {
                let served = open & at_most(lengths.load(simd), most);
                let end = (!served & !LaneSet::before(lane)).first().unwrap_or(LANES);
                let merit = (Some(hop) == gap.hop, end, Reverse(lengths.0[lane].to_bits()));
                if end > lane && chosen.is_none_or(|(_, other)| merit > other) {
                    chosen = Some((hop, merit));
                }
            }
            let end = chosen.map_or(lane + 1, |(_, merit)| merit.1);
            if let Some((hop, _)) = chosen {
                self.draft.set(node, first + lane as u32..first + end as u32, hop);
                gap.hop = Some(hop);
            }
            open &= !LaneSet::before(end);
        }
        self.lengths.reopen_dead_ends(simd);
    }

    fn blocked_lanes(&self, &Gap { node, ref destinations, .. }: &Gap) -> LaneSet {
        let is_blocked = |&lane: &usize| {
            let number = (self.block * LANES + lane) as u32;
            destinations.contains(&number)
                && self.draft.is_asked(node, number)
                && self.draft.hop(node, number) == Hop::Blocked
        };
        self.lanes.iter().filter(is_blocked).map(LaneSet::only).fold(LaneSet::NONE, |a, b| a | b)
    }

    /// The hops to choose from, with the lengths of the routes that they lead to.
    #[inline(always)]
    fn choices<S: Simd>(&mut self, simd: S, gap: &Gap, open: LaneSet) -> Vec<(Hop, Floats)> {
        let is_whole_table = gap.destinations.len() == self.draft.numbering.count();
        if let Some(Hop::Via(next)) = gap.hop
            && !is_whole_table
            && !self.block.is_multiple_of(BLOCKS_A_CONTEST)
        {
            let lengths = self.via(simd, gap.node, next);
            if (open & !at_most(lengths.load(simd), f32x16::splat(simd, f32::MAX))).is_empty() {
                return vec![(Hop::Via(next), lengths)];
            }
        }
        let (graph, numbering) = (self.draft.graph, self.draft.numbering);
        let mut choices = vec![(Hop::Straight, Floats([f32::INFINITY; LANES]))];
        for &next in graph.neighbours(gap.node) {
            let number = numbering.number(next).index();
            if number / LANES == self.block {
                choices[0].1.0[number % LANES] = graph.length(gap.node, next) as f32;
            }
            choices.push((Hop::Via(next), self.via(simd, gap.node, next)));
        }
        choices
    }

    #[inline(always)]
    fn via<S: Simd>(&mut self, simd: S, node: NodeId, next: NodeId) -> Floats {
        let (rest, _) = self.lengths.of(simd, (self.draft, &*self.draft), next, self.lanes);
        Floats((rest + self.draft.graph.length(node, next) as f32).to_array())
    }
}
