//! The entries of the nodes on one island, as the destinations stream past.

use domc_geometry::lanes::{LANES, LaneSet, Lengths, Vector};
use domc_geometry::{NodeId, Rows};
use domc_tables::{self as tables, Action, StopGraph, Table};
use fearless_simd::Simd;

use super::by_exits::ByExits;
use super::own_routes::OwnRoutes;
use super::{Block, Island};
use crate::ranges::Range;

/// The value of a range whose destinations cannot be reached.
const NO_ROUTE: u32 = u32::MAX;

/// Two lengths this close may differ only by rounding.
const ROUNDING: f64 = 1.0 + 1e-13;

/// A hop towards an exit.
#[derive(Clone, Copy)]
struct Aim {
    /// The row of the next node, or for a step by a link, the stop at its far end.
    next: u32,
    is_link: bool,
    /// Its length over the bound. It is infinite for an aim that serves nothing.
    min_progress: f64,
}

impl Aim {
    const NONE: Self = Self { next: 0, is_link: false, min_progress: f64::INFINITY };
}

pub(super) struct Chooser<'a> {
    graph: &'a StopGraph,
    island: &'a Island<'a>,
    index: usize,
    bound: f64,
    /// One over that.
    rate: f64,
    by_exits: ByExits,
    /// Each after its node's row. A value is the number of the next node, or the node's own for "straight".
    ranges: Vec<(u32, Range)>,
    /// By row, the value of the last range.
    values: Vec<Option<u32>>,
    /// What each node's last range heads for, unless that is the level's own.
    aims: Vec<Aim>,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(
        graph: &'a StopGraph,
        (index, island): (usize, &'a Island<'a>),
        bound: f64,
    ) -> Self {
        let nodes = island.trees.nodes.len();
        let (by_exits, values, aims) =
            (ByExits::new(island.trees), vec![None; nodes], vec![Aim::NONE; nodes]);
        Self {
            graph,
            island,
            index,
            bound,
            rate: 1.0 / bound,
            by_exits,
            ranges: Vec::new(),
            values,
            aims,
        }
    }

    /// Returns how many entries there are so far.
    #[inline(always)]
    pub(super) fn extend<S: Simd>(&mut self, simd: S, blocks: &[Block]) -> usize {
        for block in blocks {
            self.by_exits.find(simd, self.island.trees, block.exits.of(self.index));
            let own = block.own.iter().find(|own| own.island == self.index);
            let lanes = LaneSet::before(block.destinations.len());
            for row in 0..self.aims.len() {
                let here = self.by_exits.distances[row].load(simd);
                if own.is_some() || !(lanes & !self.served(simd, row, block, here)).is_empty() {
                    self.extend_one(simd, row, block, own);
                }
            }
        }
        self.ranges.len()
    }

    /// The lanes for which a node's present hop makes enough progress.
    #[inline(always)]
    fn served<S: Simd>(&self, simd: S, row: usize, block: &Block, here: Vector<S>) -> LaneSet {
        let Aim { next, is_link, min_progress } = self.aims[row];
        let there = if is_link { &block.exits.distances } else { &self.by_exits.distances };
        let there = there[next as usize].load(simd);
        (there + min_progress).below(here * ROUNDING) & there.below(here)
    }

    #[inline(always)]
    fn extend_one<S: Simd>(&mut self, simd: S, row: usize, block: &Block, own: Option<&OwnRoutes>) {
        let Island { level, trees, .. } = self.island;
        let (node, here) =
            (NodeId(trees.nodes.start + row as u32), self.by_exits.distances[row].load(simd));
        let mut by_level = own.map_or(LaneSet::NONE, |own| own.lanes);
        if let Some(own) = own.filter(|_| !block.exits.of(self.index).is_empty()) {
            by_level &= !(here * (self.bound * ROUNDING)).below(own.lengths[row].load(simd));
        }
        let by_link = here.below(Lengths::all(f64::INFINITY).load(simd)) & !by_level;
        let mut lanes = LaneSet::before(block.destinations.len());
        while let Some(lane) = (lanes & !(by_link & self.served(simd, row, block, here))).first() {
            let (destination, only) = (block.destinations[lane], LaneSet::only(lane));
            lanes &= !LaneSet::before(lane + 1);
            let value = match own.filter(|_| !(by_level & only).is_empty()) {
                Some(_) if destination.node == node => continue,
                Some(own) => {
                    self.aims[row] = Aim::NONE;
                    let hops = &own.hops[row];
                    let others = lanes & !(by_level & hops.holding(simd, hops.0[lane]));
                    lanes &= !others.first().map_or(lanes, LaneSet::before);
                    level.number(NodeId(hops.0[lane])).0
                }
                None if (by_link & only).is_empty() => {
                    self.aims[row] = Aim::NONE;
                    lanes &= !(lanes & (by_level | by_link)).first().map_or(lanes, LaneSet::before);
                    NO_ROUTE
                }
                None => self.aim(node, block, lane).0,
            };
            let last = self.values[row].replace(value);
            if last != Some(value) {
                let first = last.map_or(0, |_| destination.number.0);
                self.ranges.push((row as u32, Range { first, value }));
            }
        }
    }

    /// Heads for the exit that is best in one lane, and returns the next node.
    #[inline(always)]
    fn aim(&mut self, node: NodeId, block: &Block, lane: usize) -> tables::NodeId {
        let (Island { level, trees, .. }, exits) = (self.island, block.exits.of(self.index));
        let row = trees.row(node);
        let mut contenders =
            self.by_exits.contenders[row / LANES].iter().map(|&it| &exits[it as usize]);
        let least = self.by_exits.distances[row].0[lane];
        let exit =
            contenders.find(|exit| exit.onward.0[lane] + trees.distance(node, exit.stop) <= least);
        let exit = exit.expect("one of them gave the least");
        if trees.stops[exit.stop] == node {
            let edge = &self.graph.edges()[exit.edge];
            self.aims[row] =
                Aim { next: edge.to as u32, is_link: true, min_progress: edge.weight * self.rate };
            return edge.step.to;
        }
        let next = trees.hop(node, exit.stop);
        let length = trees.distance(node, exit.stop) - trees.distance(next, exit.stop);
        self.aims[row] =
            Aim { next: trees.row(next) as u32, is_link: false, min_progress: length * self.rate };
        level.number(next)
    }

    pub(super) fn tables(self, count: usize) -> Vec<Table> {
        let entry = |&Range { first, value }: &Range| {
            let action = match value {
                NO_ROUTE => Action::Unreachable,
                next => Action::Via(tables::NodeId(next)),
            };
            (tables::NodeId(first), action)
        };
        let Island { level, trees, .. } = self.island;
        let ranges =
            Rows::group(trees.nodes.len(), self.ranges.iter().map(|&(row, it)| (row as usize, it)));
        let table = |(ranges, node): (&[Range], u32)| {
            Table::single(level.number(NodeId(node)), count as u32, ranges.iter().map(entry))
                .expect("ranges ascend from 0 and name nodes of the site")
        };
        ranges.iter().zip(trees.nodes.clone()).map(table).collect()
    }
}
