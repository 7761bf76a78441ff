//! The lengths of the routes to sixteen destinations with consecutive numbers, one in each lane.
//!
//! A route is its first hop and the route from there, so each node costs one addition. Most nodes
//! have one hop for all sixteen. Lengths are `f32`, rounded up, so that more of them fit the cache.

use std::ops::Range;

use domc_geometry::NodeId;
use domc_geometry::lanes::{LANES, LaneSet};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};

use super::draft::{Draft, Hop};

/// More than makes up for rounding a length, a sum and this product.
const UP: f32 = 1.0 + 2.0 * f32::EPSILON;

/// An `f32` in each lane.
#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Floats(pub(super) [f32; LANES]);

impl Floats {
    #[inline(always)]
    pub(super) fn load<S: Simd>(&self, simd: S) -> f32x16<S> {
        f32x16::load_array_ref(simd, &self.0)
    }
}

/// The lanes in which `a` is at most `b`.
#[inline(always)]
pub(super) fn at_most<S: Simd>(a: f32x16<S>, b: f32x16<S>) -> LaneSet {
    LaneSet(a.simd_le(b).to_bitmask() as u16)
}

/// An entry, as a route meets it.
#[derive(Clone, Copy, Default)]
pub(super) struct Leg {
    pub(super) hop: Hop,
    /// That of a hop via another node.
    pub(super) length: f32,
    /// The first number of the next entry, if there is one.
    pub(super) until: u32,
    /// Whether the hop is new, or its node has moved.
    pub(super) is_touched: bool,
}

/// Tables to follow.
pub(super) trait Legs {
    /// The entry of `node` for a destination's number.
    fn leg(&self, node: NodeId, number: u32) -> Leg;
}

/// What is known of one node's routes.
#[derive(Clone, Copy)]
struct Progress {
    node: NodeId,
    /// The lanes that have their length, or are being followed.
    known: LaneSet,
    /// Those whose route has a new hop, or a node that moved.
    touched: LaneSet,
}

/// A hop that is taken in some lanes, and waits for the lengths at its end. Nodes go by their places.
#[derive(Clone, Copy)]
struct Step {
    from: usize,
    to: usize,
    length: f32,
    lanes: LaneSet,
}

/// The working memory for one block at a time. It holds only the nodes of routes that were asked for.
pub(super) struct RouteLengths {
    first: u32,
    pub(super) destinations: [Option<NodeId>; LANES],
    /// The nodes of each island that has destinations, with their lanes.
    islands: Vec<(Range<u32>, LaneSet)>,
    /// Each node's place in the next two lists, if the node there is that one.
    places: Vec<u32>,
    progress: Vec<Progress>,
    lengths: Vec<Floats>,
    steps: Vec<Step>,
}

impl RouteLengths {
    pub(super) fn new(nodes: usize) -> Self {
        Self {
            first: 0,
            destinations: [None; LANES],
            islands: Vec::new(),
            places: vec![0; nodes],
            progress: Vec::new(),
            lengths: Vec::new(),
            steps: Vec::new(),
        }
    }

    /// Turns to the destinations from the number `16 * block` on.
    pub(super) fn start(&mut self, draft: &Draft, block: usize) {
        self.first = (block * LANES) as u32;
        self.destinations = std::array::from_fn(|k| draft.numbering.node(self.first + k as u32));
        self.islands.clear();
        self.progress.clear();
        self.lengths.clear();
        for (lane, node) in self.destinations.into_iter().enumerate() {
            let Some(node) = node else { continue };
            let (reach, place) = (draft.graph.scene().reach(node), self.place(node));
            match self.islands.iter_mut().find(|it| it.0 == reach) {
                Some((_, lanes)) => *lanes |= LaneSet::only(lane),
                None => self.islands.push((reach, LaneSet::only(lane))),
            }
            self.lengths[place].0[lane] = 0.0;
            self.progress[place].known = LaneSet::only(lane);
            if draft.is_moved[node.index()] {
                self.progress[place].touched = LaneSet::only(lane);
            }
        }
    }

    /// The lanes whose destinations are on a node's island.
    #[inline]
    pub(super) fn lanes_of(&self, node: NodeId) -> LaneSet {
        self.islands.iter().find(|it| it.0.contains(&node.0)).map_or(LaneSet::NONE, |it| it.1)
    }

    #[inline(always)]
    fn place(&mut self, node: NodeId) -> usize {
        let place = &mut self.places[node.index()];
        if self.progress.get(*place as usize).is_none_or(|it| it.node != node) {
            *place = self.progress.len() as u32;
            self.progress.push(Progress { node, known: LaneSet::NONE, touched: LaneSet::NONE });
            self.lengths.push(Floats([f32::INFINITY; LANES]));
        }
        *place as usize
    }

    /// The lengths of a node's routes in `lanes`, which are of its island, and which of them the edit
    /// or a new hop has touched.
    ///
    /// It follows them until they meet known ones. A node counts as infinitely far while its own route
    /// is followed, so a route that loops comes out as that, as does a blocked one.
    #[inline(always)]
    pub(super) fn of<S: Simd>(
        &mut self,
        simd: S,
        (draft, legs): (&Draft, &impl Legs),
        node: NodeId,
        lanes: LaneSet,
    ) -> (f32x16<S>, LaneSet) {
        let place = self.place(node);
        self.open((draft, legs), place, lanes);
        while let Some(&Step { from, to, length, lanes }) = self.steps.last() {
            if self.open((draft, legs), to, lanes) {
                continue;
            }
            let length = (self.lengths[to].load(simd) + length) * UP;
            let chosen = mask32x16::from_bitmask(simd, lanes.0.into());
            self.lengths[from].0 = chosen.select(length, self.lengths[from].load(simd)).to_array();
            let touched = self.progress[to].touched & lanes;
            self.progress[from].touched |= touched;
            self.steps.pop();
        }
        (self.lengths[place].load(simd), self.progress[place].touched)
    }

    /// Adds the steps for those of `lanes` that are not known. Returns whether there are such lanes.
    #[inline(always)]
    fn open(&mut self, (draft, legs): (&Draft, &impl Legs), from: usize, lanes: LaneSet) -> bool {
        let Progress { node, known, .. } = self.progress[from];
        let mut rest = lanes & !known;
        self.progress[from].known |= lanes;
        while let Some(lane) = rest.first() {
            let leg = legs.leg(node, self.first + lane as u32);
            let mut lanes = rest & LaneSet::before(((leg.until - self.first) as usize).min(LANES));
            let next = match (leg.hop, self.destinations[lane]) {
                (Hop::Via(next), _) => Some((next, leg.length)),
                (Hop::Straight, Some(destination)) => {
                    lanes = LaneSet::only(lane);
                    Some((destination, draft.graph.length(node, destination) as f32))
                }
                _ => None,
            };
            if let Some((next, length)) = next {
                let to = self.place(next);
                self.steps.push(Step { from, to, length, lanes });
            }
            self.progress[from].touched |= if leg.is_touched { lanes } else { LaneSet::NONE };
            rest &= !lanes;
        }
        !(lanes & !known).is_empty()
    }

    /// Takes note that blocked entries have got a hop, so that routes which ended there may now go on.
    #[inline(always)]
    pub(super) fn reopen_dead_ends<S: Simd>(&mut self, simd: S) {
        for (progress, lengths) in self.progress.iter_mut().zip(&self.lengths) {
            progress.known &= at_most(lengths.load(simd), f32x16::splat(simd, f32::MAX));
        }
    }
}
