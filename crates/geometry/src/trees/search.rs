//! Growing the sixteen trees of one block at once.
//!
//! Each node holds sixteen distances and sixteen parents, one for each root. The steps:
//!
//! 1. **Seed.** Every node that a root sees gets its straight distance in that root's lane.
//! 2. **Spread.** Take the nearest nodes from the queue. From each, follow the edges on which a taut
//!    path can go on (see `fans`), and relax all sixteen lanes with one vector operation. Queue the
//!    far end if a path that can go on from there has got shorter, or can go on by more edges.
//! 3. **Attach.** A node that sees a root takes that root as its parent.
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

use fearless_simd::{Level, Simd, dispatch};
use prefetch_index::prefetch_index;

use super::Block;
use super::listing::Listing;
use super::queue::Queue;
use crate::fans::{Link, SIDES};
use crate::lanes::{LANES, LaneSet, Lengths, U32Lanes, Vector};
use crate::{NodeId, Visibility};

/// Two arrivals this close may be in either order but for rounding, so the search follows both on.
/// Dropping the wrong one could lose the only taut way past a corner.
const TIE: f64 = 1.0 + 1.0 / (1_u64 << 33) as f64;

/// The paths that have reached a corner and can continue on one of its fans. They are summed up over
/// all lanes: following an edge that is not taut in some lane costs time, but still gives a real path.
#[derive(Clone, Copy, Default)]
struct Arrivals {
    /// The lanes in which one of them is the shortest so far, or tied with it.
    lanes: LaneSet,
    /// Whether they have changed since the fan was last followed.
    fresh: bool,
    /// The edges at the start of the fan that none of them can take.
    skip: u32,
}

/// The distance by which a node is queued.
#[derive(Clone, Copy)]
enum Order {
    /// Neighbouring roots then share nearly every visit to a node.
    FirstLane,
    /// The least that has improved or tied. A visit then settles a lane, so there are about sixteen at most.
    EachLane,
}

/// The working memory of one thread.
pub(super) struct Search<'a> {
    visibility: &'a Visibility,
    distances: Vec<Lengths>,
    /// Never cleared: a node's parent is written in each lane that reaches it, and read in no other.
    parents: Vec<U32Lanes>,
    arrivals: Vec<[Arrivals; SIDES.len()]>,
    queue: Queue,
    listing: Listing,
}

impl<'a> Search<'a> {
    pub(super) fn new(visibility: &'a Visibility) -> Self {
        let nodes = visibility.node_count();
        Self {
            visibility,
            distances: vec![Lengths::default(); nodes],
            parents: vec![U32Lanes::default(); nodes],
            arrivals: vec![Default::default(); nodes],
            queue: Queue::new(nodes),
            listing: Listing::default(),
        }
    }

    pub(super) fn grow(&mut self, index: usize) -> Block {
        let lanes = LaneSet::before(LANES.min(self.visibility.node_count() - index * LANES));
        let block = Block { index, lanes, steps: Box::default() };
        self.seed(&block);
        dispatch!(Level::new(), simd => self.spread(simd));
        self.attach_to_roots(&block);
        let (scene, parents) = (&self.visibility.scene, &self.parents);
        let steps =
            dispatch!(Level::new(), simd => self.listing.list(simd, scene, &block, parents));
        Block { steps, ..block }
    }

    fn seed(&mut self, block: &Block) {
        self.distances.fill(Lengths::all(f64::INFINITY));
        self.arrivals.fill(Default::default());
        let Visibility { scene, fans, lengths, .. } = self.visibility;
        for lane in block.lanes().iter() {
            let root = block.root(lane);
            self.distances[root.index()].0[lane] = 0.0;
            for &node in self.visibility.neighbours(root) {
                self.distances[node.index()].0[lane] = lengths.between(root, node);
                if let Some((side, skip)) = fans.continuation(scene, root, node).get() {
                    self.arrivals[node.index()][side].add(LaneSet::only(lane), skip);
                    self.queue.offer(node, self.distances[node.index()].0[0]);
                }
            }
        }
    }

    /// A node that sees a root goes straight there, even where rounding favours a stop on the way.
    fn attach_to_roots(&mut self, block: &Block) {
        for lane in block.lanes().iter() {
            for &node in self.visibility.neighbours(block.root(lane)) {
                self.parents[node.index()].0[lane] = block.root(lane).0;
            }
        }
    }

    #[inline(always)]
    fn spread<S: Simd>(&mut self, simd: S) {
        // After one and a half visits a node, the lanes are taken to disagree.
        let (mut offers, mut visits_left) = (Vec::new(), self.distances.len() * 3 / 2);
        while let Some(visits) = self.gather(&mut offers) {
            visits_left = visits_left.saturating_sub(visits);
            let order = if visits_left > 0 { Order::FirstLane } else { Order::EachLane };
            for (parent, link) in offers.drain(..) {
                let here =
                    self.distances[parent.index()].load(simd) * self.visibility.lengths.growth;
                self.relax(simd, parent, link, here + link.length, order);
            }
        }
    }

    /// Lists the edges to follow from the nearest nodes in the queue, and starts to load what they
    /// lead to. Returns how many nodes that were, or `None` when the search is over.
    #[inline(always)]
    fn gather(&mut self, offers: &mut Vec<(NodeId, &'a Link)>) -> Option<usize> {
        let (fans, mut visits) = (&self.visibility.fans, 0);
        let visit = |node: NodeId| {
            visits += 1;
            for (side, arrivals) in self.arrivals[node.index()].iter_mut().enumerate() {
                if std::mem::take(&mut arrivals.fresh) && !arrivals.lanes.is_empty() {
                    offers.extend(fans.links(node, side)[arrivals.skip as usize..].iter().map(
                        |link| {
                            prefetch_index(self.distances[link.to.index()].0.as_slice(), 0);
                            prefetch_index(self.distances[link.to.index()].0.as_slice(), LANES / 2);
                            (node, link)
                        },
                    ));
                }
            }
        };
        self.queue.take_nearest(visit).then_some(visits)
    }

    /// Offers the distances `new` to the far end of `link`. A lane *contends* if it is better or tied
    /// with the old one, *improves* if it is better, and *outdoes* if it is better beyond a tie. Only
    /// then are the old arrivals of that lane dropped.
    #[inline(always)]
    fn relax<S: Simd>(
        &mut self,
        simd: S,
        parent: NodeId,
        link: &Link,
        new: Vector<S>,
        order: Order,
    ) {
        let distances = &mut self.distances[link.to.index()];
        let old = distances.load(simd);
        let contends = new.below(old * TIE);
        if contends.is_empty() {
            return;
        }
        let (improves, outdoes) = (new.below(old), (new * TIE).below(old));
        *distances = old.min(new).store();
        self.parents[link.to.index()].set(simd, improves, U32Lanes::all(parent.0));

        let sides = &mut self.arrivals[link.to.index()];
        sides.iter_mut().for_each(|arrivals| arrivals.lanes &= !outdoes);
        if let Some((side, skip)) = link.continuation.get() {
            self.visibility.fans.prefetch(link.to, side, skip);
            sides[side].add(contends, skip);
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
    }
}

impl Arrivals {
    #[inline(always)]
    fn add(&mut self, lanes: LaneSet, skip: u32) {
        let skip = if self.lanes.is_empty() { skip } else { skip.min(self.skip) };
        self.fresh |= !(lanes & !self.lanes).is_empty() | (skip != self.skip);
        (self.lanes, self.skip) = (self.lanes | lanes, skip);
    }
}
