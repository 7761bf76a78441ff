//! The shortest paths from every node of one level to the stops on its island.

use std::ops::Range;

use domc_geometry::lanes::{LANES, Lengths, U32Lanes};
use domc_geometry::{Job, NodeId, Search, Stop, Visibility};
use domc_tables::{self as tables, IslandStops};
use rayon::prelude::*;

/// A tree from each stop of one level.
#[derive(Debug, Default)]
pub struct StopTrees {
    /// Those that have stops, in order.
    pub(super) islands: Vec<IslandTrees>,
}

#[derive(Debug)]
pub(super) struct IslandTrees {
    pub(super) nodes: Range<u32>,
    pub(super) stops: Vec<NodeId>,
    /// For each tile of sixteen nodes and each stop, their distances from it.
    distances: Vec<Lengths>,
    /// Likewise their next hops towards it.
    hops: Vec<U32Lanes>,
}

impl StopTrees {
    /// `stops` ascend.
    pub fn new(graph: &Visibility, stops: &[NodeId], job: &Job) -> Result<Self, Stop> {
        let scene = graph.scene();
        let groups = Vec::from_iter(stops.chunk_by(|&a, &b| scene.island(a) == scene.island(b)));
        let slots = |stops: &[NodeId]| stops.len() * scene.reach(stops[0]).len().div_ceil(LANES);
        let all: usize = groups.iter().map(|stops| LANES * slots(stops) + stops.len().pow(2)).sum();
        job.check_budget("the distances to the links' stops", all * size_of::<(f64, NodeId)>())?;
        let island = |stops: &&[NodeId]| IslandTrees {
            nodes: scene.reach(stops[0]),
            stops: stops.to_vec(),
            distances: vec![Lengths::default(); slots(stops)],
            hops: vec![U32Lanes::default(); slots(stops)],
        };
        let islands = std::sync::Mutex::new(Vec::from_iter(groups.iter().map(island)));
        // One search takes sixteen stops of every island.
        let searches = groups.iter().map(|stops| stops.len().div_ceil(LANES)).max().unwrap_or(0);
        let tick = job.pass(searches);
        let grow = |search: &mut Search, index: usize| {
            let first = index * LANES;
            let roots =
                groups.iter().flat_map(|it| it.iter().copied().skip(first).take(LANES).enumerate());
            let (distances, hops) = search.trees(roots);
            for island in &mut *islands.lock().expect("nothing here panics") {
                let (width, nodes) = (island.stops.len(), island.nodes.clone());
                // The last node fills up the last tile.
                for row in 0..if first < width { nodes.len().next_multiple_of(LANES) } else { 0 } {
                    let node = nodes.start as usize + row.min(nodes.len() - 1);
                    for (lane, stop) in (first..width).take(LANES).enumerate() {
                        let slot = row / LANES * width + stop;
                        island.distances[slot].0[row % LANES] = distances[node].0[lane];
                        island.hops[slot].0[row % LANES] = hops[node].0[lane];
                    }
                }
            }
            tick()
        };
        (0..searches).into_par_iter().try_for_each_init(|| Search::new(graph), grow)?;
        Ok(Self { islands: islands.into_inner().expect("nothing here panics") })
    }

    /// Among the islands that have stops, the index of the one that a node is on.
    pub fn island_of(&self, node: NodeId) -> Option<usize> {
        let index = self.islands.partition_point(|island| island.nodes.end <= node.0);
        self.islands.get(index)?.nodes.contains(&node.0).then_some(index)
    }

    /// The stops of each such island, under any numbers, with the distances between them.
    pub fn island_stops(
        &self,
        number: impl Fn(NodeId) -> tables::NodeId,
    ) -> impl Iterator<Item = IslandStops> {
        self.islands.iter().map(move |island @ IslandTrees { stops, .. }| {
            // The two directions may differ by rounding, and a bundle keeps only one.
            let between = |a: usize, b: usize| island.distance(stops[a.max(b)], a.min(b));
            let pairs = (0..stops.len()).flat_map(|a| (0..stops.len()).map(move |b| (a, b)));
            IslandStops {
                nodes: stops.iter().copied().map(&number).collect(),
                distances: pairs.map(|(a, b)| between(a, b)).collect(),
            }
        })
    }
}

impl IslandTrees {
    /// For each tile, its nodes' distances from each stop.
    #[inline(always)]
    pub(super) fn tiles(&self) -> impl Iterator<Item = &[Lengths]> {
        self.distances.chunks_exact(self.stops.len())
    }

    /// A node's index on the island.
    #[inline(always)]
    pub(super) fn row(&self, node: NodeId) -> usize {
        (node.0 - self.nodes.start) as usize
    }

    #[inline(always)]
    pub(super) fn distance(&self, node: NodeId, stop: usize) -> f64 {
        self.distances[self.row(node) / LANES * self.stops.len() + stop].0[self.row(node) % LANES]
    }

    #[inline(always)]
    pub(super) fn hop(&self, node: NodeId, stop: usize) -> NodeId {
        NodeId(
            self.hops[self.row(node) / LANES * self.stops.len() + stop].0[self.row(node) % LANES],
        )
    }
}
