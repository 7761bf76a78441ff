//! The small graph that stands above the levels: the stops of all links, the links' steps, and the
//! distances between the stops on each island.
//!
//! A route is legs over the ground, with a step of a link between each two. So the shortest route in this graph
//! is the shortest of all, and closing a link changes nothing below it.

use alloc::collections::BTreeMap;
use alloc::vec::Vec;
use core::ops::Range;

use crate::{Invalid, LinkStep, NodeId, STOP_LIMIT};

/// The longest step that a link may have, in the domain's units.
#[doc(hidden)]
pub const COST_LIMIT: f64 = 2e10;

/// The stops on one island of one level.
#[doc(hidden)]
#[derive(Clone, Debug, PartialEq)]
pub struct IslandStops {
    pub nodes: Vec<NodeId>,
    /// From each to each, row by row, without any link. Where routes count hops, these do.
    pub distances: Vec<f64>,
}

/// A step that is shorter than the way over the ground.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Edge {
    /// The indices of its stops.
    pub from: usize,
    pub to: usize,
    /// What routes count it as: its cost, or one hop.
    pub weight: f64,
    pub step: LinkStep,
}

/// Stops have indices, island by island.
#[doc(hidden)]
#[derive(Clone, Debug, Default, PartialEq)]
pub struct StopGraph {
    islands: Vec<IslandStops>,
    /// The first stop of each island, and then how many stops there are.
    first_stops: Vec<usize>,
    /// Each stop's node and island.
    stops: Vec<(NodeId, usize)>,
    /// In the order of the stops that they leave.
    edges: Vec<Edge>,
    first_edges: Vec<usize>,
    steps: Vec<LinkStep>,
}

impl StopGraph {
    pub fn new(
        islands: Vec<IslandStops>,
        mut steps: Vec<LinkStep>,
        counts_hops: bool,
    ) -> Result<Self, Invalid> {
        steps.sort_unstable();
        let mut graph = Self { first_stops: alloc::vec![0], islands, steps, ..Self::default() };
        for (index, IslandStops { nodes, distances }) in graph.islands.iter().enumerate() {
            let is_square = !nodes.is_empty() && distances.len() == nodes.len().pow(2);
            let are_lengths = distances.iter().all(|it| it.is_finite() && it.is_sign_positive());
            Invalid::unless(is_square && are_lengths, "the distances between stops are wrong")?;
            graph.stops.extend(nodes.iter().map(|&node| (node, index)));
            graph.first_stops.push(graph.stops.len());
        }
        let indices = BTreeMap::from_iter(graph.stops.iter().map(|stop| stop.0).zip(0..));
        Invalid::unless(indices.len() == graph.stops.len(), "a stop is listed twice")?;
        let is_small = indices.len() <= STOP_LIMIT && graph.steps.len() <= 2 * STOP_LIMIT;
        Invalid::unless(is_small, "there are too many links")?;
        for &step in &graph.steps {
            let ends = indices.get(&step.from).zip(indices.get(&step.to));
            let (&from, &to) = ends.ok_or(Invalid::new("a link ends at no stop"))?;
            let is_length = step.cost() > 0.0 && step.cost() <= COST_LIMIT;
            Invalid::unless(is_length, "a link's cost is out of range")?;
            let weight = if counts_hops { 1.0 } else { step.cost() };
            let island = graph.stops_of(graph.island(from));
            if !island.contains(&to) || weight < graph.distances(from)[to - island.start] {
                graph.edges.push(Edge { from, to, weight, step });
            }
        }
        graph.edges.sort_by_key(|edge| edge.from);
        let first_edge = |stop| graph.edges.partition_point(|edge| edge.from < stop);
        graph.first_edges = (0..=graph.stops.len()).map(first_edge).collect();
        Ok(graph)
    }

    pub fn islands(&self) -> &[IslandStops] {
        &self.islands
    }

    /// All steps, in order, also those that are no edges.
    pub fn steps(&self) -> &[LinkStep] {
        &self.steps
    }

    pub fn stop_count(&self) -> usize {
        self.stops.len()
    }

    #[inline]
    pub fn node(&self, stop: usize) -> NodeId {
        self.stops[stop].0
    }

    #[inline]
    pub fn island(&self, stop: usize) -> usize {
        self.stops[stop].1
    }

    #[inline]
    pub fn stops_of(&self, island: usize) -> Range<usize> {
        self.first_stops[island]..self.first_stops[island + 1]
    }

    /// To each stop of its own island.
    #[inline]
    pub fn distances(&self, stop: usize) -> &[f64] {
        let stops = self.stops_of(self.island(stop));
        let row = (stop - stops.start) * stops.len();
        &self.islands[self.island(stop)].distances[row..][..stops.len()]
    }

    #[inline]
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The indices of the edges that leave some stops.
    #[inline]
    pub fn edges_from(&self, stops: Range<usize>) -> Range<usize> {
        self.first_edges[stops.start]..self.first_edges[stops.end]
    }
}
