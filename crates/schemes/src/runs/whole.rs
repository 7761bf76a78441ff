//! Runs from a whole tree for every destination, sixteen at a time. No table of admissible hops is shorter.

use std::sync::Mutex;
use std::sync::atomic::AtomicUsize;

use domc_geometry::lanes::{LANES, LaneSet, Lengths};
use domc_geometry::{Job, NodeId, Stop, Visibility};
use fearless_simd::{Level, Simd, dispatch};
use prefetch_index::prefetch_index;
use rayon::prelude::*;

use crate::Terrain;
use crate::ranges::{self, Range, RangeLists};

/// Nodes that one task takes through a batch of blocks.
const CHUNK: usize = 64;

/// Each node's runs over the destinations in `order`, which go by their places in it. `distances` finds every
/// node's distance from one block of them, with a thread's `Memory`.
pub(super) fn ranges<Memory: Send>(
    terrain: Terrain,
    order: &[NodeId],
    bound: f64,
    job: &Job,
    memory: impl Fn() -> Memory,
    distances: impl Fn(&mut Memory, usize, &mut Vec<Lengths>) + Sync,
) -> Result<RangeLists, Stop> {
    let (nodes, blocks) = (order.len(), order.len().div_ceil(LANES));
    let mut runs: Vec<Run> =
        terrain.scene.nodes().map(|node| Run::new(terrain.visibility, node, 1.0 / bound)).collect();
    let mut batch = vec![Destinations::default(); batch_size(nodes, job)];
    let (tick, total) = (job.pass(blocks.div_ceil(batch.len())), AtomicUsize::new(0));
    let memories = Vec::from_iter((0..rayon::current_num_threads()).map(|_| Mutex::new(memory())));
    let load = |slot: &mut Destinations, index: usize| {
        let memory = &memories[rayon::current_thread_index().unwrap_or(0)];
        distances(&mut memory.lock().expect("it has only one thread"), index, &mut slot.distances);
        slot.load(terrain, order, index * LANES);
    };
    for start in (0..blocks).step_by(batch.len()) {
        batch.truncate(blocks - start);
        batch.par_iter_mut().enumerate().for_each(|(offset, slot)| load(slot, start + offset));
        let closed = runs
            .par_chunks_mut(CHUNK)
            .map(|runs| dispatch!(Level::new(), simd => extend_all(simd, runs, &batch)));
        ranges::check_budget(terrain, job, &total, closed.sum()).and_then(|()| tick())?;
    }
    Ok(runs.into_iter().map(Run::finish).collect())
}

/// Enough blocks to keep all threads busy, and to be worth fetching each node's candidates for.
fn batch_size(nodes: usize, job: &Job) -> usize {
    let block = nodes.max(1) * size_of::<Lengths>();
    6_usize.next_multiple_of(rayon::current_num_threads()).min(job.memory_budget / 4 / block).max(1)
}

/// Returns how many runs were closed.
#[inline(always)]
fn extend_all<S: Simd>(simd: S, runs: &mut [Run], batch: &[Destinations]) -> usize {
    let count = |runs: &[Run]| runs.iter().map(|run| run.closed.len()).sum::<usize>();
    let before = count(runs);
    for destinations in batch {
        for index in 0..runs.len() {
            if let Some(later) = runs.get(index + 2) {
                (0..3).for_each(|line| prefetch_index(&later.candidates, 4 * line));
            }
            runs[index].extend(simd, destinations);
        }
    }
    count(runs) - before
}

/// One block of destinations, as each node finds them.
#[derive(Clone, Default)]
struct Destinations {
    first: u32,
    /// For each node, the lanes that it looks up: those of the other nodes on its island.
    lanes: Vec<LaneSet>,
    distances: Vec<Lengths>,
    in_sight: Vec<LaneSet>,
}

impl Destinations {
    /// All but the distances, for the block of `order` that starts at `first`.
    fn load(&mut self, Terrain { scene, visibility, .. }: Terrain, order: &[NodeId], first: usize) {
        self.first = first as u32;
        for lanes in [&mut self.lanes, &mut self.in_sight] {
            lanes.clear();
            lanes.resize(order.len(), LaneSet::NONE);
        }
        let roots = &order[first..order.len().min(first + LANES)];
        let mut lane = 0;
        for together in roots.chunk_by(|&a, b| scene.reach(a).contains(&b.0)) {
            let lanes = LaneSet::before(lane + together.len()) & !LaneSet::before(lane);
            let island = scene.reach(together[0]);
            let island = &mut self.lanes[island.start as usize..island.end as usize];
            island.iter_mut().for_each(|it| *it |= lanes);
            lane += together.len();
        }
        for (lane, &root) in roots.iter().enumerate() {
            self.lanes[root.index()] &= !LaneSet::only(lane);
            for node in visibility.neighbours(root) {
                self.in_sight[node.index()] |= LaneSet::only(lane);
            }
        }
    }
}

/// A neighbour, and the progress that a hop to it must make.
#[derive(Clone, Copy, Default)]
struct Candidate {
    hop: NodeId,
    min_progress: f64,
}

/// One node's table in the making.
struct Run<'a> {
    visibility: &'a Visibility,
    node: NodeId,
    /// The progress that a hop must make, over its length.
    rate: f64,
    closed: Vec<Range>,
    /// The first destination of the open run.
    first: u32,
    /// Whether it has no destination yet, so that every neighbour is a candidate.
    is_empty: bool,
    /// Otherwise, the neighbours that are admissible for all of it.
    candidates: Vec<Candidate>,
    /// Whether all of it is in sight.
    straight: bool,
}

impl<'a> Run<'a> {
    fn new(visibility: &'a Visibility, node: NodeId, rate: f64) -> Self {
        let (closed, candidates) = (Vec::new(), Vec::new());
        Self {
            visibility,
            node,
            rate,
            closed,
            first: 0,
            is_empty: true,
            candidates,
            straight: true,
        }
    }

    /// Of the hops that served the whole run, the longest tends to need the fewest after it.
    fn close(&mut self) {
        let longest =
            self.candidates.iter().max_by(|a, b| a.min_progress.total_cmp(&b.min_progress));
        let hop = longest.filter(|_| !self.straight).map_or(self.node, |candidate| candidate.hop);
        self.closed.push(Range { first: self.first, value: hop.0 });
    }

    fn finish(mut self) -> Vec<Range> {
        self.close();
        self.closed
    }

    /// A new run always takes at least one destination, since the tree's own hop is admissible.
    #[inline(always)]
    fn extend<S: Simd>(&mut self, simd: S, destinations: &Destinations) {
        let mut lanes = destinations.lanes[self.node.index()];
        let distances = &destinations.distances[..];
        let here = distances[self.node.index()].load(simd);
        // Far from the destinations, all candidates mostly serve them all.
        if !self.straight {
            let mut worst = Lengths::all(0.0).load(simd);
            for candidate in &self.candidates {
                worst =
                    worst.max(distances[candidate.hop.index()].load(simd) + candidate.min_progress);
            }
            if (lanes & !worst.below(here)).is_empty() {
                return;
            }
        }
        while !lanes.is_empty() {
            let reach = self.keep_farthest_reaching(simd, destinations, lanes);
            if reach == LANES {
                return;
            }
            self.close();
            (self.first, self.is_empty, self.straight) =
                (destinations.first + reach as u32, true, true);
            lanes &= !LaneSet::before(reach);
        }
    }

    /// Finds the neighbours that are admissible in one lane, without a branch that could not be foreseen.
    #[inline(always)]
    fn gather_candidates(&mut self, distances: &[Lengths], lane: usize) {
        let here = distances[self.node.index()].0[lane];
        self.candidates.clear();
        for neighbours in self.visibility.neighbours(self.node).chunks(64) {
            let (mut found, mut count) = ([Candidate::default(); 64], 0);
            for &hop in neighbours {
                let min_progress = self.visibility.length(self.node, hop) * self.rate;
                found[count] = Candidate { hop, min_progress };
                count += usize::from(distances[hop.index()].0[lane] + min_progress <= here);
            }
            self.candidates.extend_from_slice(&found[..count]);
        }
    }

    /// Keeps the choices that serve the most of `lanes` in a row. Returns the first lane that they
    /// do not serve, or [`LANES`].
    #[inline(always)]
    fn keep_farthest_reaching<S: Simd>(
        &mut self,
        simd: S,
        destinations: &Destinations,
        lanes: LaneSet,
    ) -> usize {
        let first_failure = |failed: LaneSet| (failed & lanes).first().unwrap_or(LANES);
        let straight =
            self.straight.then(|| first_failure(!destinations.in_sight[self.node.index()]));
        let distances = &destinations.distances[..];
        if std::mem::take(&mut self.is_empty) {
            self.gather_candidates(distances, lanes.first().unwrap_or(0));
        }
        let here = distances[self.node.index()].load(simd);
        let (mut best, mut kept) = (straight.unwrap_or(0), 0);
        let candidates = &mut self.candidates[..];
        for index in 0..candidates.len() {
            let candidate = candidates[index];
            let there = distances[candidate.hop.index()].load(simd);
            // The second test keeps a progress that is lost in rounding from admitting a loop.
            let reach =
                first_failure(here.below(there + candidate.min_progress) | !there.below(here));
            if reach > best {
                (best, kept) = (reach, 0);
            }
            candidates[kept] = candidate;
            kept += usize::from(reach == best);
        }
        self.candidates.truncate(kept);
        self.straight = straight == Some(best);
        best
    }
}
