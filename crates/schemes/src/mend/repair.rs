//! Shortening the routes to one block of destinations, with their exact distances at hand.
//!
//! The nodes whose routes are too long are taken nearest first. The next node on a shortest path is
//! nearer, and so keeps the bound by then, which means that some hop will do. A new hop only ever
//! shortens routes, and mostly cures those that run through it.

use domc_geometry::lanes::{LANES, LaneSet};
use domc_geometry::{NodeId, Search, Source};

use super::draft::{Draft, Hop};

/// Lengths are sums of rounded square roots. This is well within what `verify` allows for that.
const ROUNDING: f64 = 1.0 + 1e-11;

/// A new hop from one node, for one destination number.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub(super) node: NodeId,
    pub(super) destination: u32,
    pub(super) hop: Hop,
}

/// The working memory of one thread.
pub(super) struct Repair<'a> {
    search: Search<'a>,
    routes: Routes<'a>,
    bound: f64,
}

impl<'a> Repair<'a> {
    pub(super) fn new(draft: &'a Draft<'a>, bound: f64) -> Self {
        let nodes = draft.graph.node_count();
        let (patched, lengths) = (vec![None; nodes], vec![(0, 0.0); nodes]);
        let routes = Routes { draft, number: 0, patched, lengths, age: 0, walked: Vec::new() };
        Self { search: Search::new(draft.graph), routes, bound }
    }

    /// Adds the patches that the doubtful routes need. Returns the distances from one destination.
    pub(super) fn run(
        &mut self,
        block: usize,
        unproven: Vec<(NodeId, LaneSet)>,
        patches: &mut Vec<Patch>,
    ) -> impl Iterator<Item = f64> {
        let Self { search, routes, bound } = self;
        let (numbering, number) = (routes.draft.numbering, |lane| (block * LANES + lane) as u32);
        let lanes = unproven.iter().fold(LaneSet::NONE, |all, doubt| all | doubt.1);
        // The first lane leads the search, so it must have a root.
        let lanes: Vec<usize> = lanes.iter().collect();
        let source = |(lane, &of): (usize, &usize)| {
            Some(Source { node: numbering.node(number(of))?, lane, offset: 0.0 })
        };
        let distances = search.run(lanes.iter().enumerate().filter_map(source));
        let before = patches.len();
        for (column, &lane) in lanes.iter().enumerate() {
            routes.turn_to(number(lane));
            let distance = |node: NodeId| distances[node.index()].0[column];
            let most = |node: NodeId| distance(node) * *bound * ROUNDING;
            let doubtful = unproven.iter().filter(|it| !(it.1 & LaneSet::only(lane)).is_empty());
            let mut long: Vec<NodeId> = doubtful.map(|doubt| doubt.0).collect();
            long.retain(|&node| routes.length(node) > most(node));
            long.sort_unstable_by_key(|&node| (distance(node).to_bits(), node));
            for node in long {
                if routes.length(node) > most(node) {
                    patches.push(routes.shorten(node, most(node)));
                }
            }
        }
        patches[before..].iter().for_each(|patch| routes.patched[patch.node.index()] = None);
        distances.iter().map(|lengths| lengths.0[0])
    }
}

/// The routes to one destination, with the patches made so far.
struct Routes<'a> {
    draft: &'a Draft<'a>,
    number: u32,
    /// Each node's latest patch in this block.
    patched: Vec<Option<Patch>>,
    /// Each node's length, which holds only if it is of this `age`.
    lengths: Vec<(u64, f64)>,
    age: u64,
    walked: Vec<(NodeId, f64)>,
}

impl Routes<'_> {
    fn turn_to(&mut self, number: u32) {
        (self.number, self.age) = (number, self.age + 1);
    }

    fn hop(&self, node: NodeId, number: u32) -> Hop {
        let patch = self.patched[node.index()].filter(|patch| patch.destination == number);
        patch.map_or_else(|| self.draft.hop(node, number), |patch| patch.hop)
    }

    fn next(&self, hop: Hop) -> Option<NodeId> {
        match hop {
            Hop::Via(next) => Some(next),
            Hop::Straight => self.draft.numbering.node(self.number),
            Hop::NoRoute | Hop::Blocked => None,
        }
    }

    /// Infinite if the route loops or is blocked.
    fn length(&mut self, mut node: NodeId) -> f64 {
        let mut length = loop {
            if self.draft.numbering.number(node).0 == self.number {
                break 0.0;
            } else if self.lengths[node.index()].0 == self.age {
                break self.lengths[node.index()].1;
            }
            self.lengths[node.index()] = (self.age, f64::INFINITY);
            let Some(next) = self.next(self.hop(node, self.number)) else { break f64::INFINITY };
            self.walked.push((node, self.draft.graph.length(node, next)));
            node = next;
        };
        while let Some((node, step)) = self.walked.pop() {
            length += step;
            self.lengths[node.index()].1 = length;
        }
        length
    }

    /// Gives a node a hop whose route is at most `most` long. A hop of the destination before or after
    /// needs no entry of its own, and is taken if it is nearer to the best than to that limit.
    fn shorten(&mut self, node: NodeId, most: f64) -> Patch {
        let (graph, number) = (self.draft.graph, self.number);
        let (destination, links) = (self.draft.numbering.node(number), graph.neighbours(node));
        let via = |routes: &mut Self, next: NodeId| graph.length(node, next) + routes.length(next);
        let lengths = links.iter().map(|&next| (via(self, next).to_bits(), next));
        let (best, next) = lengths.min().expect("a node with a path has a link");
        let good = f64::from_bits(best).midpoint(most);
        let beside = [number.saturating_sub(1), number + 1].map(|other| self.hop(node, other));
        let is_good = |&hop: &Hop| {
            self.next(hop).is_some_and(|next| links.contains(&next) && via(self, next) <= good)
        };
        let otherwise = if Some(next) == destination { Hop::Straight } else { Hop::Via(next) };
        let hop = beside.into_iter().find(is_good).unwrap_or(otherwise);
        let patch = Patch { node, destination: number, hop };
        self.patched[node.index()] = Some(patch);
        self.age += 1;
        patch
    }
}
