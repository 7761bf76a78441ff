//! The distance from every stop to sixteen destinations, by a label-correcting search over the islands.

use std::collections::VecDeque;

use domc_geometry::Rows;
use domc_geometry::lanes::{LaneSet, Lengths};
use domc_tables::StopGraph;
use fearless_simd::Simd;

use super::{Destination, Island};

/// For each stop, the edges that lead to it.
pub(super) fn arrivals(graph: &StopGraph) -> Rows<u32> {
    Rows::group(graph.stop_count(), graph.edges().iter().zip(0..).map(|(edge, k)| (edge.to, k)))
}

/// An edge that starts a shortest way from its own stop to one of the destinations.
#[derive(Clone, Copy)]
pub(super) struct Exit {
    /// The distances from there, by this edge.
    pub(super) onward: Lengths,
    pub(super) edge: usize,
    /// Counted from the first stop of the island.
    pub(super) stop: usize,
}

#[derive(Default)]
pub(super) struct Exits {
    /// From each stop.
    pub(super) distances: Vec<Lengths>,
    /// Island by island.
    exits: Vec<Exit>,
    firsts: Vec<usize>,
    /// The islands that have an edge whose far end has come nearer.
    queue: VecDeque<usize>,
    is_queued: Vec<bool>,
    is_nearer: Vec<bool>,
    /// An island's edges that may bring its stops nearer, each after its least distance.
    offers: Vec<(u64, usize)>,
}

impl Exits {
    /// No shortest way from a node of the island needs any other.
    #[inline(always)]
    pub(super) fn of(&self, island: usize) -> &[Exit] {
        &self.exits[self.firsts[island]..self.firsts[island + 1]]
    }

    #[inline(always)]
    pub(super) fn find<S: Simd>(
        &mut self,
        simd: S,
        (graph, arrivals): (&StopGraph, &Rows<u32>),
        islands: &[Island],
        destinations: &[Destination],
    ) {
        self.distances.clear();
        self.distances.resize(graph.stop_count(), Lengths::all(f64::INFINITY));
        self.is_queued.resize(islands.len(), false);
        self.is_nearer.resize(graph.stop_count(), false);
        for (lane, destination) in destinations.iter().enumerate() {
            let Some(Island { trees, stops, .. }) = destination.island.map(|it| &islands[it])
            else {
                continue;
            };
            for (index, stop) in stops.clone().enumerate() {
                self.distances[stop].0[lane] = trees.distance(destination.node, index);
                self.is_nearer[stop] = true;
            }
        }
        for island in destinations.iter().filter_map(|destination| destination.island) {
            self.wake(graph, arrivals, island);
        }
        while let Some(island) = self.queue.pop_front() {
            self.is_queued[island] = false;
            self.relax(simd, graph, island);
            self.wake(graph, arrivals, island);
        }

        self.exits.clear();
        self.firsts.clear();
        for Island { stops, .. } in islands {
            self.firsts.push(self.exits.len());
            for index in graph.edges_from(stops.clone()) {
                let edge = &graph.edges()[index];
                let onward = self.distances[edge.to].load(simd) + edge.weight;
                let finite = onward.below(Lengths::all(f64::INFINITY).load(simd));
                if !(finite & !self.distances[edge.from].load(simd).below(onward)).is_empty() {
                    let stop = edge.from - stops.start;
                    self.exits.push(Exit { onward: onward.store(), edge: index, stop });
                }
            }
        }
        self.firsts.push(self.exits.len());
    }

    /// Queues the islands that have an edge to a stop of this one which has come nearer.
    #[inline(always)]
    fn wake(&mut self, graph: &StopGraph, arrivals: &Rows<u32>, island: usize) {
        for stop in graph.stops_of(island).filter(|&it| std::mem::take(&mut self.is_nearer[it])) {
            for &edge in &arrivals[stop] {
                let from = graph.island(graph.edges()[edge as usize].from);
                if !std::mem::replace(&mut self.is_queued[from], true) {
                    self.queue.push_back(from);
                }
            }
        }
    }

    /// Offers an island's edges to all its stops. With the nearest first, most of the others lose at once.
    #[inline(always)]
    fn relax<S: Simd>(&mut self, simd: S, graph: &StopGraph, island: usize) {
        let stops = graph.stops_of(island);
        self.offers.clear();
        for index in graph.edges_from(stops.clone()) {
            let edge = &graph.edges()[index];
            let onward = self.distances[edge.to].load(simd) + edge.weight;
            if let Some(lane) = onward.below(self.distances[edge.from].load(simd)).first() {
                self.offers.push((onward.store().0[lane].to_bits(), index));
            }
        }
        self.offers.sort_unstable();
        for &(_, index) in &self.offers {
            let edge = &graph.edges()[index];
            let onward = self.distances[edge.to].load(simd) + edge.weight;
            if onward.below(self.distances[edge.from].load(simd)) == LaneSet::NONE {
                continue;
            }
            let held =
                self.distances[stops.clone()].iter_mut().zip(&mut self.is_nearer[stops.clone()]);
            for ((held, is_nearer), &way) in held.zip(graph.distances(edge.from)) {
                let (old, new) = (held.load(simd), onward + way);
                *is_nearer |= !new.below(old).is_empty();
                *held = old.min(new).store();
            }
        }
    }
}
