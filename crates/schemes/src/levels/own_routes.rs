//! What a level's own tables do for the destinations of a block that are on one island.

use domc_geometry::NodeId;
use domc_geometry::lanes::{LaneSet, Lengths, U32Lanes};
use domc_tables::{Action, Decision, Header, Part, forward};
use fearless_simd::Simd;

use super::exits::Exits;
use super::{Destination, Island};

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

    fn read(&mut self, Island { level, trees, .. }: &Island, destinations: &[Destination]) {
        let lanes = self.lanes.iter();
        let numbers =
            Vec::from_iter(lanes.map(|it| (it, level.numbering.number(destinations[it].node))));
        let hops = |node: u32| {
            let table = &level.network.tables()[level.numbering.number(NodeId(node)).index()];
            let (mut hops, mut rest) = (U32Lanes::all(node), &numbers[..]);
            while let [(_, number), ..] = *rest {
                let entry = match forward(table, &mut Header::new(number, &[])) {
                    Ok(Decision::Send(hop)) => table.entry(Part::Hops, hop.entry),
                    _ => None,
                };
                let served = entry.map_or(1, |entry| rest.partition_point(|it| it.1 <= entry.last));
                if let Some(Action::Via(next)) = entry.map(|entry| entry.action) {
                    let next =
                        level.numbering.node(next.0).filter(|it| trees.nodes.contains(&it.0));
                    rest[..served]
                        .iter()
                        .for_each(|it| hops.0[it.0] = next.map_or(node, |it| it.0));
                }
                rest = &rest[served..];
            }
            // A range may span the node's own number.
            self.lanes
                .iter()
                .filter(|&it| destinations[it].node.0 == node)
                .for_each(|it| hops.0[it] = node);
            hops
        };
        self.hops.clear();
        self.hops.extend(trees.nodes.clone().map(hops));
    }

    /// A node's length is that of its hop and the next node's, so it waits on a stack until that is known.
    #[inline(always)]
    fn measure<S: Simd>(&mut self, simd: S, island: &Island, destinations: &[Destination]) {
        let Self { lanes, hops, lengths, measured, waiting, .. } = self;
        let (Island { level, trees, .. }, count) = (island, hops.len());
        let row = |node: NodeId| (node.0 - trees.nodes.start) as usize;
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
