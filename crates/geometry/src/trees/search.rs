//! Growing the sixteen trees of one block at once.
//!
//! Each node holds sixteen distances and sixteen parents, one for each root. The steps:
//!
//! 1. **Seed.** Every node that a root sees gets its straight distance in that root's lane.
//! 2. **Spread.** Take the nearest nodes from the queue. From each, follow the edges on which a taut
//!    path can go on (see `fans`), and relax all sixteen lanes with one vector operation. Queue the
//!    far end if a path that can go on from there has got shorter, or can go on by more edges. Where
//!    nodes see far, the `sieve` first drops the edges that cannot matter.
//!
//! The invariant is that of a label-correcting search. Every distance is the length of a real path.
//! And if a node has a best arrival, in any lane, whose continuations have not been followed with
//! its present distance, then that node is in the queue. A shortest path is taut, so once the queue
//! is empty every distance is the shortest, **in whatever order the nodes were taken**.
//!
//! The order only decides the speed. It is Dijkstra's for the first lane, and the others, being
//! nearly the same, seldom make a node be taken twice. If the roots lie so far apart that this happens
//! all the time, the search goes on as Dijkstra's in every lane at once.
//!
//! A block's search depends on nothing but the scene, so ties fall the same way on any thread and in
//! any build.

use std::ops::Range;

use fearless_simd::{Level, Simd, dispatch};
use prefetch_index::prefetch_index;

use super::queue::Queue;
use super::sieve::Rough;
use crate::fans::{Continuation, Link, SIDES};
use crate::lanes::{LANES, LaneSet, Lengths, U32Lanes};
use crate::{NodeId, Visibility};

/// Two arrivals this close may be in either order but for rounding, so the search follows both on.
/// Dropping the wrong one could lose the only taut way past a corner.
const TIE: f64 = 1.0 + 1.0 / (1_u64 << 33) as f64;

/// A node at which paths start, in one lane.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Source {
    pub node: NodeId,
    pub lane: usize,
    /// The length that paths have when they start.
    pub offset: f64,
}

/// The paths that have reached a corner and can continue on one of its fans. They are summed up over
/// all lanes: following an edge that is not taut in some lane costs time, but still gives a real path.
#[derive(Clone, Copy, Default)]
struct Arrivals {
    /// The lanes in which one of them is the shortest so far, or tied with it.
    lanes: LaneSet,
    /// Whether they have changed since the fan was last followed.
    fresh: bool,
    /// The first edge of the fan that one of them can take.
    first: u32,
}

/// An offer that won or tied in some lanes, and can go on from the node that it reached.
#[derive(Clone, Copy, Default)]
struct Arrival {
    at: NodeId,
    continuation: Continuation,
    contends: LaneSet,
    improves: bool,
}

/// The distance by which a node is queued.
#[derive(Clone, Copy)]
enum Order {
    /// Neighbouring roots then share nearly every visit to a node.
    FirstLane,
    /// The least that has improved or tied. A visit then settles a lane, so there are about sixteen at most.
    EachLane,
}

/// Shortest distances in sixteen lanes at once, and the working memory of one thread to find them.
#[doc(hidden)]
pub struct Search<'a> {
    pub(super) visibility: &'a Visibility,
    distances: Vec<Lengths>,
    /// The same roughly, if the graph has a sieve.
    rough: Vec<Rough>,
    /// Never cleared: a node's parent is written in each lane that reaches it, and read in no other.
    pub(super) parents: Vec<U32Lanes>,
    arrivals: Vec<[Arrivals; SIDES.len()]>,
    queue: Queue,
    /// What one round of the search passes from step to step.
    visited: Vec<NodeId>,
    followed: Vec<(NodeId, LaneSet, Range<usize>)>,
    sifted: Vec<(u32, NodeId)>,
    offers: Vec<(NodeId, u32)>,
    arrived: Vec<Arrival>,
}

impl<'a> Search<'a> {
    pub fn new(visibility: &'a Visibility) -> Self {
        let nodes = visibility.node_count();
        let if_sifted = if visibility.sieve.is_some() { nodes } else { 0 };
        Self {
            visibility,
            distances: vec![Lengths::default(); nodes],
            rough: vec![Rough::FAR; if_sifted],
            parents: vec![U32Lanes::default(); nodes],
            arrivals: vec![Default::default(); nodes],
            queue: Queue::new(nodes),
            visited: Vec::new(),
            followed: Vec::new(),
            sifted: vec![Default::default(); if_sifted],
            offers: Vec::new(),
            arrived: Vec::new(),
        }
    }

    /// Each node's distance from the nearest source of each lane, or infinity.
    pub fn run(&mut self, sources: impl IntoIterator<Item = Source>) -> &[Lengths] {
        self.distances.fill(Lengths::all(f64::INFINITY));
        self.rough.fill(Rough::FAR);
        self.arrivals.fill(Default::default());
        sources.into_iter().for_each(|source| self.seed(source));
        dispatch!(Level::new(), simd => self.spread(simd));
        &self.distances
    }

    fn seed(&mut self, Source { node: root, lane, offset }: Source) {
        let Visibility { scene, fans, lengths, .. } = self.visibility;
        let own = &mut self.distances[root.index()].0[lane];
        *own = own.min(offset);
        for &node in self.visibility.neighbours(root) {
            let (held, offered) =
                (&mut self.distances[node.index()].0[lane], offset + lengths.between(root, node));
            if offered >= *held * TIE {
                continue;
            }
            *held = held.min(offered);
            let sides = &mut self.arrivals[node.index()];
            let known = |side: usize| (!sides[side].lanes.is_empty()).then_some(sides[side].first);
            if let Some((side, first)) = fans.continuation(scene, [root, node], known).get() {
                sides[side].add(LaneSet::only(lane), first);
                self.queue.offer(node, self.distances[node.index()].0[0]);
            }
        }
    }

    #[inline(always)]
    fn spread<S: Simd>(&mut self, simd: S) {
        if let Some(sieve) = &self.visibility.sieve {
            for (rough, distances) in self.rough.iter_mut().zip(&self.distances) {
                *rough = sieve.held(simd, distances);
            }
        }
        // After one and a half visits a node, the lanes are taken to disagree.
        let mut visits_left = self.distances.len() * 3 / 2;
        while self.queue.take_nearest(&mut self.visited) {
            visits_left = visits_left.saturating_sub(self.visited.len());
            self.gather(simd);
            let arrived = self.relax(simd);
            self.arrive(arrived, if visits_left > 0 { Order::FirstLane } else { Order::EachLane });
        }
    }

    /// Lists the edges to follow from the visited nodes, and starts to load what they lead to.
    #[inline(always)]
    fn gather<S: Simd>(&mut self, simd: S) {
        let Visibility { fans, sieve, .. } = self.visibility;
        let (distances, parents) = (&self.distances[..], &self.parents[..]);
        let prefetch = |to: NodeId| {
            prefetch_index(distances, to.index());
            prefetch_index(distances[to.index()].0.as_slice(), LANES / 2);
            prefetch_index(parents, to.index());
        };
        // Without a branch, these loads need not wait for each other.
        self.followed.resize(self.followed.len().max(2 * self.visited.len()), Default::default());
        let mut count = 0;
        for &node in &self.visited {
            prefetch_index(distances, node.index());
            prefetch_index(distances[node.index()].0.as_slice(), LANES / 2);
            for (side, arrivals) in self.arrivals[node.index()].iter_mut().enumerate() {
                let edges = arrivals.first as usize..fans.range(node, side).end;
                let first = if arrivals.fresh { edges.start } else { 0 };
                match sieve {
                    Some(sieve) => sieve.prefetch(first),
                    None => (0..3).for_each(|line| prefetch_index(fans.links(), first + 4 * line)),
                }
                self.followed[count] = (node, arrivals.lanes, edges);
                count += usize::from(std::mem::take(&mut arrivals.fresh) & !arrivals.lanes.is_empty());
            }
        }
        self.offers.clear();
        for (node, lanes, edges) in self.followed[..count].iter().cloned() {
            let Some(sieve) = sieve else {
                let offer = |(link, edge): (&Link, u32)| {
                    prefetch(link.to);
                    (node, edge)
                };
                self.offers.extend(fans.links()[edges.clone()].iter().zip(edges.start as u32..).map(offer));
                continue;
            };
            let here = (&distances[node.index()], lanes);
            let passed = sieve.sift(simd, here, edges, &self.rough, &mut self.sifted);
            for &(edge, to) in &self.sifted[..passed] {
                prefetch_index(fans.links(), edge as usize);
                prefetch(to);
                self.offers.push((node, edge));
            }
        }
    }

    /// Offers each visited node's distances to the far ends of its edges, and returns how many
    /// arrivals that gave. A lane *contends* if it is better than the old one or tied with it,
    /// *improves* if it is better, and *outdoes* if it is better beyond a tie. Only then are the old
    /// arrivals of that lane dropped. Which offers win cannot be foreseen, so nothing here branches on it.
    #[inline(always)]
    fn relax<S: Simd>(&mut self, simd: S) -> usize {
        let Visibility { fans, lengths, sieve, .. } = self.visibility;
        if self.arrived.len() < self.offers.len() {
            self.arrived.resize(self.offers.len(), Arrival::default());
        }
        let (distances, parents) = (&mut self.distances[..], &mut self.parents[..]);
        let (arrivals, arrived, mut count) = (&mut self.arrivals[..], &mut self.arrived[..], 0);
        for &(parent, edge) in &self.offers {
            let Link { to, continuation, length } = fans.links()[edge as usize];
            let new = distances[parent.index()].load(simd) * lengths.growth + length;
            let old = distances[to.index()].load(simd);
            let (contends, improves) = (new.below(old * TIE), new.below(old));
            let outdoes = (new * TIE).below(old);
            let least = old.min(new).store();
            distances[to.index()] = least;
            if let Some(sieve) = sieve {
                self.rough[to.index()] = sieve.held(simd, &least);
            }
            parents[to.index()].set(simd, improves, U32Lanes::all(parent.0));
            arrivals[to.index()].iter_mut().for_each(|side| side.lanes &= !outdoes);
            arrived[count] = Arrival { at: to, continuation, contends, improves: !improves.is_empty() };
            count += usize::from(!contends.is_empty() & continuation.get().is_some());
        }
        count
    }

    /// Queues the nodes from which new paths can go on.
    #[inline(always)]
    fn arrive(&mut self, count: usize, order: Order) {
        for &Arrival { at, continuation, contends, improves } in &self.arrived[..count] {
            let Some((side, first)) = continuation.get() else { continue };
            let arrivals = &mut self.arrivals[at.index()][side];
            arrivals.add(contends, first);
            arrivals.fresh |= improves;
            if !arrivals.fresh {
                continue;
            }
            let distances = &self.distances[at.index()].0;
            let key = match order {
                Order::FirstLane => distances[0],
                Order::EachLane => {
                    contends.iter().map(|lane| distances[lane]).fold(f64::INFINITY, f64::min)
                }
            };
            self.queue.offer(at, key);
        }
    }
}

impl Arrivals {
    #[inline(always)]
    fn add(&mut self, lanes: LaneSet, first: u32) {
        let first = if self.lanes.is_empty() { first } else { first.min(self.first) };
        self.fresh |= !(lanes & !self.lanes).is_empty() | (first != self.first);
        (self.lanes, self.first) = (self.lanes | lanes, first);
    }
}
