//! The entries of a few nodes on one island, as the destinations stream past.

use std::ops;

use domc_geometry::NodeId;
use domc_geometry::lanes::{LaneSet, Lengths, Vector};
use domc_tables::{self as tables, Action, StopGraph, Table};
use fearless_simd::Simd;

use super::exits::Exit;
use super::{Block, Island};
use crate::ranges::Range;

/// The value of a range whose destinations cannot be reached.
const NO_ROUTE: u32 = u32::MAX;

/// A level's route gives way to a link only if it is too long by more than rounding.
const ROUNDING: f64 = 1.0 + 1e-12;

/// The exit that a node heads for.
#[derive(Clone, Copy)]
struct Aim {
    /// The stop at its far end, and its weight.
    to: usize,
    weight: f64,
    /// The way to it, less what the hop may fall short of full progress.
    way: f64,
    /// The number of the next node.
    hop: u32,
}

/// One node's table in the making. The value of a range is the number of the next node, or the node's own for
/// "straight".
struct Entries {
    node: NodeId,
    ranges: Vec<Range>,
    /// What the last range heads for, unless it is the level's own.
    aim: Option<Aim>,
}

pub(super) struct Chooser<'a> {
    graph: &'a StopGraph,
    island: &'a Island<'a>,
    index: usize,
    bound: f64,
    nodes: Vec<Entries>,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(
        graph: &'a StopGraph,
        (index, island): (usize, &'a Island<'a>),
        nodes: ops::Range<u32>,
        bound: f64,
    ) -> Self {
        let entries = |node| Entries { node: NodeId(node), ranges: Vec::new(), aim: None };
        Self { graph, island, index, bound, nodes: nodes.map(entries).collect() }
    }

    /// Returns how many entries were added.
    #[inline(always)]
    pub(super) fn extend<S: Simd>(&mut self, simd: S, blocks: &[Block]) -> usize {
        let mut nodes = std::mem::take(&mut self.nodes);
        let count = |nodes: &[Entries]| nodes.iter().map(|it| it.ranges.len()).sum::<usize>();
        let before = count(&nodes);
        for block in blocks {
            for entries in &mut nodes {
                self.extend_one(simd, entries, block);
            }
        }
        self.nodes = nodes;
        count(&self.nodes) - before
    }

    #[inline(always)]
    fn extend_one<S: Simd>(&self, simd: S, entries: &mut Entries, block: &Block) {
        let (node, Island { level, trees, .. }) = (entries.node, self.island);
        let (exits, ways) = (block.exits.of(self.index), trees.distances(node));
        let far = Lengths::all(f64::INFINITY).load(simd);
        let mut best = far;
        for exit in exits {
            best = best.min(exit.onward.load(simd) + ways[exit.stop]);
        }

        let row = (node.0 - trees.nodes.start) as usize;
        let own = block.own.iter().find(|own| own.island == self.index);
        let mut by_level = own.map_or(LaneSet::NONE, |own| own.lanes);
        if let Some(own) = own.filter(|_| !exits.is_empty()) {
            by_level &= !(best * (self.bound * ROUNDING)).below(own.lengths[row].load(simd));
        }
        let by_link = best.below(far) & !by_level;
        let mut lanes = LaneSet::before(block.destinations.len());
        loop {
            let served = by_link & served(simd, entries.aim, block, best);
            let Some(lane) = (lanes & !served).first() else { return };
            let (destination, only) = (block.destinations[lane], LaneSet::only(lane));
            lanes &= !LaneSet::before(lane + 1);
            let value = match own.filter(|_| !(by_level & only).is_empty()) {
                Some(_) if destination.node == node => continue,
                Some(own) => {
                    entries.aim = None;
                    let hops = &own.hops[row];
                    let others = lanes & !(by_level & hops.holding(simd, hops.0[lane]));
                    lanes &= !others.first().map_or(lanes, LaneSet::before);
                    level.number(NodeId(hops.0[lane])).0
                }
                None if (by_link & only).is_empty() => {
                    entries.aim = None;
                    lanes &= !(lanes & (by_level | by_link)).first().map_or(lanes, LaneSet::before);
                    NO_ROUTE
                }
                None => {
                    let least = best.store().0[lane];
                    let exit = exits.iter().find(|it| it.onward.0[lane] + ways[it.stop] <= least);
                    entries.aim.insert(self.aim(node, exit.expect("one gave the least"))).hop
                }
            };
            if entries.ranges.last().is_none_or(|last| last.value != value) {
                let first = if entries.ranges.is_empty() { 0 } else { destination.number.0 };
                entries.ranges.push(Range { first, value });
            }
        }
    }

    #[inline(always)]
    fn aim(&self, node: NodeId, exit: &Exit) -> Aim {
        let (Island { level, trees, .. }, edge) = (self.island, &self.graph.edges()[exit.edge]);
        let way = trees.distances(node)[exit.stop];
        let (hop, length) = match trees.stops[exit.stop] == node {
            true => (edge.step.to, edge.weight),
            false => {
                let next = trees.hop(node, exit.stop);
                (level.number(next), way - trees.distances(next)[exit.stop])
            }
        };
        let way = way - length * (1.0 - 1.0 / self.bound);
        Aim { to: edge.to, weight: edge.weight, way, hop: hop.0 }
    }

    pub(super) fn tables(self, count: usize) -> impl Iterator<Item = Table> {
        let entry = |Range { first, value }| {
            let action = match value {
                NO_ROUTE => Action::Unreachable,
                next => Action::Via(tables::NodeId(next)),
            };
            (tables::NodeId(first), action)
        };
        self.nodes.into_iter().map(move |Entries { node, ranges, .. }| {
            Table::single(
                self.island.level.number(node),
                count as u32,
                ranges.into_iter().map(entry),
            )
            .expect("ranges ascend from 0 and name nodes of the site")
        })
    }
}

/// The lanes for which the hop of `aim` makes enough progress.
#[inline(always)]
fn served<S: Simd>(simd: S, aim: Option<Aim>, block: &Block, best: Vector<S>) -> LaneSet {
    let Some(Aim { to, weight, way, .. }) = aim else { return LaneSet::NONE };
    !best.below(block.exits.distances[to].load(simd) + weight + way)
}
