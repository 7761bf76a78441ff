//! What a level's own tables do for the destinations of a block that are on one island.

use domc_geometry::lanes::{LaneSet, Lengths, U32Lanes};
use domc_geometry::{NodeId, Rows};
use domc_tables::{Action, Entry, Part};
use fearless_simd::Simd;

use super::exits::Exits;
use super::stop_trees::IslandTrees;
use super::{Destination, Island, Level};
use crate::ranges::Range;

/// The level's tables for the nodes of one island, with hops as in [`OwnRoutes::hops`].
pub(super) fn entries(level: &Level, trees: &IslandTrees) -> Rows<Range> {
    let row = |node: u32| {
        let range = move |entry: Entry| {
            let next = if let Action::Via(next) = entry.action {
                level.numbering.node(next.0)
            } else {
                None
            };
            let next = next.map(|next| next.0).filter(|next| trees.nodes.contains(next));
            Range { first: entry.first.0, value: next.unwrap_or(node) }
        };
        level.network.tables()[level.numbering.number(NodeId(node)).index()]
            .entries(Part::Hops)
            .map(range)
    };
    trees.nodes.clone().map(row).collect()
}

/// Its lists have an item for each node of the island.
#[derive(Default)]
pub(super) struct OwnRoutes {
    pub(super) island: usize,
    pub(super) lanes: LaneSet,
    /// The next node in the level's scene. A node's own number stands for "straight".
    pub(super) hops: Vec<U32Lanes>,
    /// The length of the whole route. Without an exit there is no choice, and this is not measured.
    pub(super) lengths: Vec<Lengths>,
    measured: Vec<LaneSet>,
    /// The nodes that wait for the one at hand, each with the lanes that it was asked for.
    waiting: Vec<(NodeId, LaneSet)>,
}

impl OwnRoutes {
    /// Fills `all` with one for each island that has stops and some of the destinations.
    #[inline(always)]
    pub(super) fn read_all<S: Simd>(
        simd: S,
        all: &mut Vec<Self>,
        exits: &Exits,
        islands: &[Island],
        destinations: &[Destination],
    ) {
        let mut count = 0;
        for (lane, destination) in destinations.iter().enumerate() {
            let Some(island) = destination.island else { continue };
            let known = all[..count].iter().position(|own| own.island == island);
            if known.is_none() {
                all.resize_with(all.len().max(count + 1), Self::default);
                (all[count].island, all[count].lanes) = (island, LaneSet::NONE);
                count += 1;
            }
            all[known.unwrap_or(count - 1)].lanes |= LaneSet::only(lane);
        }
        all.truncate(count);
        for own in all {
            own.read(&islands[own.island], destinations);
            if !exits.of(own.island).is_empty() {
                own.measure(simd, &islands[own.island], destinations);
            }
        }
    }

    #[inline(always)]
    fn read(
        &mut self,
        Island { level, trees, entries, .. }: &Island,
        destinations: &[Destination],
    ) {
        let number = |lane: usize| level.numbering.number(destinations[lane].node).0;
        let numbers = Vec::from_iter(self.lanes.iter().map(|lane| (lane, number(lane))));
        let hops = |(entries, node): (&[Range], u32)| {
            let first = entries.partition_point(|entry| entry.first <= numbers[0].1);
            let (mut hop, mut later) =
                (first.checked_sub(1).map_or(node, |it| entries[it].value), &entries[first..]);
            let mut hops = U32Lanes::all(hop);
            if later.first().is_some_and(|next| next.first <= numbers[numbers.len() - 1].1) {
                for &(lane, number) in &numbers {
                    while let Some((next, rest)) =
                        later.split_first().filter(|it| it.0.first <= number)
                    {
                        (hop, later) = (next.value, rest);
                    }
                    hops.0[lane] = hop;
                }
            }
            hops
        };
        self.hops.clear();
        self.hops.extend(entries.iter().zip(trees.nodes.clone()).map(hops));
        // A range may span the node's own number.
        for lane in self.lanes.iter() {
            self.hops[trees.row(destinations[lane].node)].0[lane] = destinations[lane].node.0;
        }
    }

    /// A node's length is that of its hop and the next node's, so it waits on a stack until that is known.
    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, island: &Island, destinations: &[Destination]) {
        let Self { lanes, hops, lengths, measured, waiting, .. } = self;
        let (Island { level, trees, .. }, count) = (island, hops.len());
        let row = |node: NodeId| trees.row(node);
        let length = |a: NodeId, b: NodeId| match level.counts_hops {
            true => f64::from(a != b),
            false => level.scene.position(a).distance(level.scene.position(b)),
        };
        lengths.resize(count, Lengths::default());
        measured.clear();
        measured.resize(count, !*lanes);
        for start in trees.nodes.clone() {
            let (mut node, mut wanted) = (NodeId(start), *lanes);
            loop {
                let open = wanted & !measured[row(node)];
                let Some(lane) = open.first() else {
                    let Some(before) = waiting.pop() else { break };
                    (node, wanted) = before;
                    continue;
                };
                let next = NodeId(hops[row(node)].0[lane]);
                let together = hops[row(node)].holding(simd, next.0) & open;
                if next == node {
                    for lane in together.iter() {
                        lengths[row(node)].0[lane] = length(node, destinations[lane].node);
                    }
                } else if (together & !measured[row(next)]).is_empty() || waiting.len() > count {
                    // The second case is a loop, which only a forged bundle to mend from can bring.
                    let onward = lengths[row(next)].load(simd) + length(node, next);
                    lengths[row(node)] =
                        lengths[row(node)].load(simd).with(together, onward).store();
                } else {
                    waiting.push((node, wanted));
                    (node, wanted) = (next, together);
                    continue;
                }
                measured[row(node)] |= together;
            }
        }
    }
}
