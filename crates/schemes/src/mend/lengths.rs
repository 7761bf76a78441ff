//! The lengths of the routes to sixteen destinations with consecutive numbers, one in each lane.
//!
//! A route is its first hop and the route from there, so each node costs one addition. Most nodes
//! have one hop for all sixteen. Lengths are `f32`, rounded up, so that a large site's fit the cache.

use domc_geometry::NodeId;
use domc_geometry::lanes::{LANES, LaneSet};
use fearless_simd::prelude::*;
use fearless_simd::{f32x16, mask32x16};

use super::draft::{Draft, Hop, index_of};

/// More than makes up for rounding a length, a sum and this product.
const UP: f32 = 1.0 + 2.0 * f32::EPSILON;

const ALL: LaneSet = LaneSet::before(LANES);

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

/// One hop, taken in some lanes.
#[derive(Clone, Copy, Default)]
struct Step {
    to: NodeId,
    length: f32,
    /// All lanes if the hop is not what it was, or else none.
    touched: LaneSet,
}

#[derive(Clone, Copy, Default)]
struct State {
    /// The node's hop for all destinations from the block at hand up to the number `until`.
    step: Step,
    until: u32,
}

#[derive(Clone, Copy, Default)]
struct Progress {
    /// The lanes that have their length, or need none.
    known: LaneSet,
    /// Those whose route has a new hop, or a node that moved.
    touched: LaneSet,
}

enum Task {
    Open(NodeId, LaneSet),
    Close(NodeId, LaneSet, Step),
}

/// The working memory of one thread. Blocks must come in ascending order.
pub(super) struct RouteLengths {
    first: u32,
    pub(super) destinations: [Option<NodeId>; LANES],
    states: Vec<State>,
    progress: Vec<Progress>,
    lengths: Vec<Floats>,
    tasks: Vec<Task>,
    /// The nodes that [`Self::follow`] has left with an infinite length in some lane.
    dead_ends: Vec<NodeId>,
}

impl RouteLengths {
    pub(super) fn new(draft: &Draft) -> Self {
        let nodes = draft.graph.node_count();
        Self {
            first: 0,
            destinations: [None; LANES],
            states: vec![State::default(); nodes],
            progress: vec![Progress::default(); nodes],
            lengths: vec![Floats([0.0; LANES]); nodes],
            tasks: Vec::new(),
            dead_ends: Vec::new(),
        }
    }

    /// Turns to the destinations from the number `16 * block` on.
    pub(super) fn start(&mut self, draft: &Draft, block: usize) {
        self.first = (block * LANES) as u32;
        self.destinations = std::array::from_fn(|k| draft.numbering.node(self.first + k as u32));
        self.dead_ends.clear();
        self.progress.fill(Progress { known: ALL, touched: LaneSet::NONE });
        for (island, lanes) in self.islands(draft) {
            self.progress[island].fill(Progress { known: !lanes, touched: LaneSet::NONE });
        }
        for (lane, node) in self.destinations.into_iter().enumerate() {
            let Some(node) = node else { continue };
            self.lengths[node.index()].0[lane] = 0.0;
            self.progress[node.index()].known |= LaneSet::only(lane);
            if draft.is_moved[node.index()] {
                self.progress[node.index()].touched |= LaneSet::only(lane);
            }
        }
    }

    /// The nodes of each island that has destinations, with their lanes.
    pub(super) fn islands(&self, draft: &Draft) -> Vec<(std::ops::Range<usize>, LaneSet)> {
        let mut islands: Vec<(std::ops::Range<usize>, LaneSet)> = Vec::new();
        for (lane, node) in self.destinations.iter().enumerate() {
            let Some(reach) = node.map(|node| draft.graph.scene().reach(node)) else { continue };
            match islands.iter_mut().find(|it| it.0.start == reach.start as usize) {
                Some((_, lanes)) => *lanes |= LaneSet::only(lane),
                None => islands.push((reach.start as usize..reach.end as usize, LaneSet::only(lane))),
            }
        }
        islands
    }

    /// The lengths of a node's routes in `lanes`, which are those of its island, and which of them
    /// the edit or a new hop has touched. A route that loops or is blocked is infinitely long.
    #[inline(always)]
    pub(super) fn of<S: Simd>(
        &mut self,
        simd: S,
        draft: &Draft,
        node: NodeId,
        lanes: LaneSet,
    ) -> (f32x16<S>, LaneSet) {
        let (State { step, until }, own) = (self.states[node.index()], self.progress[node.index()]);
        let next = self.progress[step.to.index()];
        if (own.known == !lanes) & (next.known == ALL) & (self.first + LANES as u32 <= until) {
            let length = (self.lengths[step.to.index()].load(simd) + step.length) * UP;
            let touched = next.touched | step.touched;
            self.lengths[node.index()].0 = length.to_array();
            self.progress[node.index()] = Progress { known: ALL, touched };
            return (length, touched);
        }
        if own.known != ALL {
            self.follow(simd, draft, node);
        }
        (self.lengths[node.index()].load(simd), self.progress[node.index()].touched)
    }

    /// Follows the node's routes until they meet known ones. A node counts as infinitely far while its
    /// own route is followed, so a loop comes out as that.
    #[inline(always)]
    fn follow<S: Simd>(&mut self, simd: S, draft: &Draft, node: NodeId) {
        self.tasks.push(Task::Open(node, ALL));
        while let Some(task) = self.tasks.pop() {
            let (node, lanes, length) = match task {
                Task::Open(node, lanes) => {
                    let lanes = lanes & !self.progress[node.index()].known;
                    self.progress[node.index()].known |= lanes;
                    self.plan(draft, node, lanes);
                    (node, lanes, f32x16::splat(simd, f32::INFINITY))
                }
                Task::Close(node, lanes, step) => {
                    let touched = self.progress[step.to.index()].touched | step.touched;
                    self.progress[node.index()].touched |= touched & lanes;
                    let length = (self.lengths[step.to.index()].load(simd) + step.length) * UP;
                    if !(lanes & !at_most(length, f32x16::splat(simd, f32::MAX))).is_empty() {
                        self.dead_ends.push(node);
                    }
                    (node, lanes, length)
                }
            };
            let held = &mut self.lengths[node.index()];
            let lanes = mask32x16::from_bitmask(simd, lanes.0.into());
            held.0 = lanes.select(length, held.load(simd)).to_array();
        }
    }

    /// Adds the tasks for a node's hops in `lanes`.
    #[inline(always)]
    fn plan(&mut self, draft: &Draft, node: NodeId, mut lanes: LaneSet) {
        while let Some(lane) = lanes.first() {
            let State { mut step, mut until } = self.states[node.index()];
            let mut group = lanes;
            if self.first + LANES as u32 > until {
                let (entries, number) = (draft.entries(node), self.first + lane as u32);
                let index = index_of(entries, number);
                until = entries.get(index + 1).map_or(u32::MAX, |next| next.first);
                let to = match (entries[index].hop, self.destinations[lane]) {
                    (Hop::Via(next), _) => Some(next),
                    (Hop::Straight, destination) => {
                        until = number + 1;
                        destination
                    }
                    (Hop::Blocked | Hop::NoRoute, _) => None,
                };
                group &= LaneSet::before(((until - self.first) as usize).min(LANES));
                let Some(to) = to else {
                    self.dead_ends.push(node);
                    lanes &= !group;
                    continue;
                };
                let is_touched = entries[index].is_new | draft.is_moved[node.index()];
                let touched = if is_touched { ALL } else { LaneSet::NONE };
                step = Step { to, length: draft.graph.length(node, to) as f32, touched };
                if entries[index].first <= self.first && entries[index].hop != Hop::Straight {
                    self.states[node.index()] = State { step, until };
                }
            }
            lanes &= !group;
            self.tasks.push(Task::Close(node, group, step));
            if !(group & !self.progress[step.to.index()].known).is_empty() {
                self.tasks.push(Task::Open(step.to, group));
            }
        }
    }

    /// Takes note that blocked entries have got a hop, so that routes which ended there may now go on.
    pub(super) fn reopen_dead_ends(&mut self, lanes: LaneSet) {
        for node in self.dead_ends.drain(..) {
            for lane in lanes.iter().filter(|&k| self.lengths[node.index()].0[k].is_infinite()) {
                self.progress[node.index()].known &= !LaneSet::only(lane);
            }
        }
    }
}
