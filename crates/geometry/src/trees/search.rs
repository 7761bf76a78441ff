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
use super::sieve::{QuantizedDistances, Sieve};
use crate::fans::{Link, SIDES};
use crate::lanes::{LANES, LaneSet, Lengths, U32Lanes, Vector};
use crate::{NodeId, Visibility};

/// Two arrivals this close may be in either order but for rounding, so the search follows both on.
/// Dropping the wrong one could lose the only taut way past a corner.
pub(super) const TIE: f64 = 1.0 + 1.0 / (1_u64 << 33) as f64;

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

/// The edges of one fan that a round follows.
#[derive(Clone, Default)]
struct Fan {
    node: NodeId,
    edges: Range<usize>,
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
    /// The same in 16 bits, if the graph has a sieve.
    quantized: Vec<QuantizedDistances>,
    /// Never cleared: a node's parent is written in each lane that reaches it, and read in no other.
    parents: Vec<U32Lanes>,
    arrivals: Vec<[Arrivals; SIDES.len()]>,
    queue: Queue<8>,
    /// What one round of the search passes from step to step.
    visited: Vec<NodeId>,
    fans: Vec<Fan>,
    /// The edges that passed the sieve. For each fan, where its own end, and the distances that they
    /// were sifted with.
    passed: Vec<(u32, NodeId)>,
    sifted: Vec<(usize, Lengths)>,
}

impl<'a> Search<'a> {
    pub fn new(visibility: &'a Visibility) -> Self {
        let nodes = visibility.node_count();
        let if_sifted = if visibility.sieve.is_some() { nodes } else { 0 };
        Self {
            visibility,
            distances: vec![Lengths::default(); nodes],
            quantized: vec![QuantizedDistances::FAR; if_sifted],
            parents: vec![U32Lanes::default(); nodes],
            arrivals: vec![Default::default(); nodes],
            queue: Queue::new(nodes),
            visited: Vec::new(),
            fans: Vec::new(),
            passed: Vec::new(),
            sifted: Vec::new(),
        }
    }

    /// Each node's distance from the nearest source of each lane, or infinity.
    pub fn run(&mut self, sources: impl IntoIterator<Item = Source>) -> &[Lengths] {
        self.distances.fill(Lengths::all(f64::INFINITY));
        self.quantized.fill(QuantizedDistances::FAR);
        self.arrivals.fill(Default::default());
        sources.into_iter().for_each(|source| self.seed(source));
        dispatch!(Level::new(), simd => self.spread(simd));
        &self.distances
    }

    /// The same from roots at no offset, with each node's next hop towards the root of each lane. A root's own
    /// means nothing. Roots may share a lane if they are on different islands.
    pub fn trees(
        &mut self,
        roots: impl Iterator<Item = (usize, NodeId)> + Clone,
    ) -> (&[Lengths], &[U32Lanes]) {
        self.run(roots.clone().map(|(lane, node)| Source { node, lane, offset: 0.0 }));
        // A node that sees a root goes straight there, even where rounding favours a stop on the way.
        for (lane, root) in roots {
            for &node in self.visibility.neighbours(root) {
                self.parents[node.index()].0[lane] = root.0;
            }
        }
        (&self.distances, &self.parents)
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
            for (quantized, distances) in self.quantized.iter_mut().zip(&self.distances) {
                *quantized = sieve.held(simd, distances);
            }
        }
        // After one and a half visits a node, the lanes are taken to disagree.
        let mut visits_left = self.distances.len() * 3 / 2;
        while self.queue.take_nearest(&mut self.visited) {
            visits_left = visits_left.saturating_sub(self.visited.len());
            let order = if visits_left > 0 { Order::FirstLane } else { Order::EachLane };
            let count = self.gather();
            match &self.visibility.sieve {
                Some(sieve) => self.follow_sifted(simd, sieve, count, order),
                None => self.follow(simd, count, order),
            }
        }
    }

    /// Lists the fans to follow from the visited nodes, and returns how many they are. Without a
    /// branch, its loads need not wait for each other.
    #[inline(always)]
    fn gather(&mut self) -> usize {
        let (Visibility { fans, sieve, .. }, mut count) = (self.visibility, 0);
        self.fans.resize(self.fans.len().max(SIDES.len() * self.visited.len()), Fan::default());
        for &node in &self.visited {
            prefetch_distances(&self.distances, node);
            for (side, arrivals) in self.arrivals[node.index()].iter_mut().enumerate() {
                let edges = arrivals.first as usize..fans.range(node, side).end;
                let is_due = std::mem::take(&mut arrivals.fresh) & !arrivals.lanes.is_empty();
                let first = if is_due { edges.start } else { 0 };
                match sieve {
                    Some(sieve) => sieve.prefetch(first),
                    None => (0..3).for_each(|line| prefetch_index(fans.links(), first + 4 * line)),
                }
                self.fans[count] = Fan { node, edges };
                count += usize::from(is_due);
            }
        }
        count
    }

    #[inline(always)]
    fn follow<S: Simd>(&mut self, simd: S, count: usize, order: Order) {
        let links = self.visibility.fans.links();
        for fan in &self.fans[..count] {
            links[fan.edges.clone()].iter().for_each(|link| self.prefetch(link.to));
        }
        for index in 0..count {
            let Fan { node, edges } = self.fans[index].clone();
            let here = self.distances[node.index()].load(simd) * self.visibility.lengths.growth;
            for link in &links[edges] {
                self.relax(simd, node, link, here, order);
            }
        }
    }

    /// Does just what [`Self::follow`] does, but leaves out offers that would lose.
    #[inline(always)]
    fn follow_sifted<S: Simd>(&mut self, simd: S, sieve: &Sieve, count: usize, order: Order) {
        let (links, mut end) = (self.visibility.fans.links(), 0);
        self.sifted.clear();
        for Fan { node, edges } in &self.fans[..count] {
            let (here, start) = (self.distances[node.index()], end);
            self.passed.resize(self.passed.len().max(start + edges.len()), Default::default());
            end +=
                sieve.sift(simd, &here, edges.clone(), &self.quantized, &mut self.passed[start..]);
            for &(edge, to) in &self.passed[start..end] {
                prefetch_index(links, edge as usize);
                self.prefetch(to);
            }
            self.sifted.push((end, here));
        }
        let mut start = 0;
        for index in 0..count {
            let (Fan { node, edges }, (end, then)) = (self.fans[index].clone(), self.sifted[index]);
            let now = self.distances[node.index()].load(simd);
            // If an earlier fan of this round has brought the node nearer, more of its offers may win.
            let is_sifted = now.below(then.load(simd)).is_empty();
            for k in if is_sifted { start..end } else { edges } {
                let link = &links[if is_sifted { self.passed[k].0 as usize } else { k }];
                if self.relax(simd, node, link, now * self.visibility.lengths.growth, order) {
                    self.quantized[link.to.index()] =
                        sieve.held(simd, &self.distances[link.to.index()]);
                }
            }
            start = end;
        }
    }

    /// Starts to load what relaxing an edge to this node needs.
    #[inline(always)]
    fn prefetch(&self, node: NodeId) {
        prefetch_distances(&self.distances, node);
        prefetch_index(&self.parents, node.index());
        prefetch_index(&self.arrivals, node.index());
    }

    /// Offers the distances `here` and the link's length to its far end. A lane *contends* if it is
    /// better or tied with the old one, *improves* if it is better, and *outdoes* if it is better beyond
    /// a tie. Only then are the old arrivals of that lane dropped. Returns whether any contends.
    #[inline(always)]
    fn relax<S: Simd>(
        &mut self,
        simd: S,
        parent: NodeId,
        link: &Link,
        here: Vector<S>,
        order: Order,
    ) -> bool {
        let distances = &mut self.distances[link.to.index()];
        let (old, new) = (distances.load(simd), here + link.length);
        let contends = new.below(old * TIE);
        if contends.is_empty() {
            return false;
        }
        let (improves, outdoes) = (new.below(old), (new * TIE).below(old));
        *distances = old.min(new).store();
        self.parents[link.to.index()].set(simd, improves, U32Lanes::all(parent.0));

        let sides = &mut self.arrivals[link.to.index()];
        sides.iter_mut().for_each(|arrivals| arrivals.lanes &= !outdoes);
        if let Some((side, first)) = link.continuation.get() {
            sides[side].add(contends, first);
            sides[side].fresh |= !improves.is_empty();
        }
        if sides[0].fresh | sides[1].fresh {
            let key = match order {
                Order::FirstLane => distances.0[0],
                Order::EachLane => {
                    contends.iter().map(|lane| distances.0[lane]).fold(f64::INFINITY, f64::min)
                }
            };
            self.queue.offer(link.to, key);
        }
        true
    }
}

#[inline(always)]
fn prefetch_distances(distances: &[Lengths], node: NodeId) {
    prefetch_index(distances, node.index());
    prefetch_index(distances[node.index()].0.as_slice(), LANES / 2);
}

impl Arrivals {
    #[inline(always)]
    fn add(&mut self, lanes: LaneSet, first: u32) {
        let first = if self.lanes.is_empty() { first } else { first.min(self.first) };
        self.fresh |= !(lanes & !self.lanes).is_empty() | (first != self.first);
        (self.lanes, self.first) = (self.lanes | lanes, first);
    }
}
