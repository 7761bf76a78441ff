//! Choosing the links that a route takes.
//!
//! Let B be the bound. The distances between stops are known, but those from the route's ends to the stops only by
//! lower bounds. The cheapest chain of links by those bounds is tried. A leg that turns out A long raises its bound
//! to A / B, and the search ends once **the best route is within B of the cheapest chain**. That happens at the latest
//! when a chain's first and last legs have been tried before.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::OnceLock;

use domc_tables::{Edge, StopGraph};
use wide::f64x4;

const NONE: u32 = u32::MAX;

/// With more stops than these, on the whole or on the first island, no trees are remembered.
const MOST_STOPS_REMEMBERED: usize = 2_048;
const MOST_TREES_A_ROUTE: usize = 256;

/// The cheapest chains from some stops to every stop at which a link arrives.
#[derive(Clone, Debug, Default)]
pub(crate) struct Tree {
    /// By stop: the cost of arriving there by a link, and the edge that does.
    costs: Vec<f64>,
    edges: Vec<u32>,
    /// By stop: the arrival from which it is best walked to, unless the chain starts there.
    walked_from: Vec<u32>,
}

/// For each stop, the tree of the chains that start there with every link open. Any thread may fill one in.
#[derive(Debug, Default)]
pub(crate) struct Trees(Vec<OnceLock<Tree>>);

impl Trees {
    pub(crate) fn new(graph: &StopGraph) -> Self {
        let count = Some(graph.stop_count()).filter(|&count| count <= MOST_STOPS_REMEMBERED);
        Self(vec![OnceLock::new(); count.unwrap_or(0)])
    }

    pub(crate) fn bytes(&self) -> usize {
        self.0.iter().filter_map(OnceLock::get).count()
            * self.0.len()
            * size_of::<(f64, u32, u32)>()
    }
}

/// What a route by some chain turned out to cost.
#[derive(Clone, Copy, Debug)]
pub struct Trial {
    /// All of it.
    pub total: f64,
    /// Its first and last legs.
    pub legs: [f64; 2],
}

/// The working memory of the choice.
#[derive(Clone, Debug, Default)]
pub struct LinkChoice {
    /// For each end of the route, a lower bound on its distance to each stop of its island.
    pub bounds: [Vec<f64>; 2],
    is_tried: [Vec<bool>; 2],
    chain: Vec<Edge>,
    tree: Tree,
    /// By stop: the cost of being there, ready to take a link.
    ready: Vec<f64>,
    /// Non-negative floats order as their bits do.
    queue: BinaryHeap<Reverse<(u64, u32)>>,
}

/// What is asked.
#[derive(Clone, Copy)]
pub(crate) struct Question<'a> {
    pub(crate) graph: &'a StopGraph,
    pub(crate) trees: &'a Trees,
    pub(crate) is_closed: &'a [bool],
    /// Those of the route's ends.
    pub(crate) islands: [usize; 2],
}

impl LinkChoice {
    /// Tries chains between two islands until none could be cheaper than the best. `best` is the cost without a link.
    pub fn shortest<E>(
        &mut self,
        (graph, is_closed): (&StopGraph, &[bool]),
        islands: [usize; 2],
        best: f64,
        try_chain: impl FnMut(&[Edge]) -> Result<Trial, E>,
    ) -> Result<(), E> {
        self.choose(
            Question { graph, trees: &Trees::default(), is_closed, islands },
            1.0,
            best,
            try_chain,
        )
    }

    /// The same until the best is within `bound` of any other.
    pub(crate) fn choose<E>(
        &mut self,
        question @ Question { graph, islands, .. }: Question,
        bound: f64,
        mut best: f64,
        mut try_chain: impl FnMut(&[Edge]) -> Result<Trial, E>,
    ) -> Result<(), E> {
        for (is_tried, bounds) in self.is_tried.iter_mut().zip(&self.bounds) {
            is_tried.clear();
            is_tried.resize(bounds.len(), false);
        }
        // A short cut is tried once even if the bound does not call for it.
        let mut limit = best;
        while let Some(least) = self.cheapest(question, limit) {
            let Trial { total, legs } = try_chain(&self.chain)?;
            best = best.min(total);
            let (stops, mut is_new) =
                ([self.chain[0].from, self.chain[self.chain.len() - 1].to], false);
            for end in 0..2 {
                let stop = stops[end] - graph.stops_of(islands[end]).start;
                self.bounds[end][stop] = self.bounds[end][stop].max(legs[end] / bound);
                is_new |= !std::mem::replace(&mut self.is_tried[end][stop], true);
            }
            limit = best / bound;
            if !is_new || limit <= least {
                break;
            }
        }
        Ok(())
    }

    /// Finds the cheapest chain by the bounds, if it costs less than `limit`.
    fn cheapest(&mut self, question: Question, limit: f64) -> Option<f64> {
        let Question { graph, trees, is_closed, islands } = question;
        let starts = graph.stops_of(islands[0]);
        if !trees.0.is_empty() && starts.len() <= MOST_TREES_A_ROUTE {
            // Closing a link makes no chain cheaper, so one that is still open is still the cheapest.
            let least = self.cheapest_if_open(question, limit)?;
            if !self.chain.iter().any(|edge| is_closed[edge.step.link.index()]) {
                return Some(least);
            }
        }
        let bounds = std::mem::take(&mut self.bounds);
        let goal = Some((islands[1], &bounds[1][..]));
        let found =
            self.grow((graph, is_closed), starts.zip(bounds[0].iter().copied()), goal, limit);
        self.bounds = bounds;
        let (least, last) = found?;
        self.tree.trace(graph, last, &mut self.chain);
        Some(least)
    }

    fn cheapest_if_open(&mut self, question: Question, limit: f64) -> Option<f64> {
        let Question { graph, trees, islands, .. } = question;
        let ([starts, goals], mut least, mut best) =
            (islands.map(|it| graph.stops_of(it)), limit, None);
        for (index, start) in starts.enumerate() {
            let first = self.bounds[0][index];
            if first >= least || graph.edges_from(start..start + 1).is_empty() {
                continue;
            }
            let tree = trees.0[start].get_or_init(|| {
                self.grow((graph, &[]), [(start, 0.0)].into_iter(), None, f64::INFINITY);
                self.tree.clone()
            });
            let rest = least_sum(&tree.costs[goals.clone()], &self.bounds[1]);
            if first + rest < least {
                (least, best) = (first + rest, Some((tree, rest)));
            }
        }
        let (tree, rest) = best?;
        let (last, _) =
            goals.zip(&self.bounds[1]).find(|(stop, last)| tree.costs[*stop] + *last <= rest)?;
        tree.trace(graph, last, &mut self.chain);
        Some(least)
    }

    /// Dijkstra's algorithm over the arrivals. With a `goal`, which is an island and the cost from each of its stops,
    /// it returns the least cost below `limit` and the last arrival.
    fn grow(
        &mut self,
        (graph, is_closed): (&StopGraph, &[bool]),
        starts: impl Iterator<Item = (usize, f64)>,
        goal: Option<(usize, &[f64])>,
        mut limit: f64,
    ) -> Option<(f64, usize)> {
        let Self { tree, ready, queue, .. } = self;
        for costs in [&mut tree.costs, &mut *ready] {
            costs.clear();
            costs.resize(graph.stop_count(), f64::INFINITY);
        }
        tree.edges.resize(graph.stop_count(), NONE);
        tree.walked_from.resize(graph.stop_count(), NONE);
        queue.clear();
        let leave = |tree: &mut Tree, queue: &mut BinaryHeap<_>, stop: usize, cost: f64| {
            for index in graph.edges_from(stop..stop + 1) {
                let Edge { to, weight, step, .. } = graph.edges()[index];
                if cost + weight < tree.costs[to] && is_closed.get(step.link.index()) != Some(&true)
                {
                    (tree.costs[to], tree.edges[to]) = (cost + weight, index as u32);
                    queue.push(Reverse(((cost + weight).to_bits(), to as u32)));
                }
            }
        };
        for (stop, cost) in starts {
            (ready[stop], tree.walked_from[stop]) = (cost, NONE);
            leave(tree, queue, stop, cost);
        }
        let mut last = None;
        while let Some(Reverse((bits, arrival))) =
            queue.pop().filter(|it| f64::from_bits(it.0.0) < limit)
        {
            let (cost, stop) = (f64::from_bits(bits), arrival as usize);
            // Whatever can be done from here can be done as cheaply from the arrival that walks here for less.
            if cost > tree.costs[stop] || ready[stop] < cost && tree.walked_from[stop] != NONE {
                continue;
            }
            let stops = graph.stops_of(graph.island(stop));
            if let Some((_, onward)) = goal.filter(|goal| goal.0 == graph.island(stop))
                && cost + onward[stop - stops.start] < limit
            {
                (limit, last) = (cost + onward[stop - stops.start], Some(stop));
            }
            for (other, &way) in stops.zip(graph.distances(stop)) {
                if cost + way < ready[other] {
                    (ready[other], tree.walked_from[other]) = (cost + way, arrival);
                    leave(tree, queue, other, cost + way);
                }
            }
        }
        Some((limit, last?))
    }
}

impl Tree {
    /// The chain that arrives at `last`.
    fn trace(&self, graph: &StopGraph, last: usize, chain: &mut Vec<Edge>) {
        let arriving = |stop: usize| graph.edges()[self.edges[stop] as usize];
        let before = |edge: &Edge| {
            Some(self.walked_from[edge.from])
                .filter(|&it| it != NONE)
                .map(|it| arriving(it as usize))
        };
        chain.clear();
        chain.extend(std::iter::successors(Some(arriving(last)), before).take(graph.stop_count()));
        chain.reverse();
    }
}

/// The least of `a[k] + b[k]`.
#[inline]
fn least_sum(a: &[f64], b: &[f64]) -> f64 {
    let ((a, rest_a), (b, rest_b)) = (a.as_chunks(), b.as_chunks());
    let sums = a.iter().zip(b).map(|(&a, &b)| f64x4::from_array(a) + f64x4::from_array(b));
    let least = sums.fold(f64x4::splat(f64::INFINITY), f64x4::fast_min).to_array();
    rest_a.iter().zip(rest_b).map(|(a, b)| a + b).chain(least).fold(f64::INFINITY, f64::min)
}
