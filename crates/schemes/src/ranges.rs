//! From trees to ranges. A block of trees says what every node does for sixteen destinations; a table
//! says what one node does for ranges of destinations.

use std::sync::atomic::{AtomicUsize, Ordering};

use domc_geometry::lanes::{LaneSet, U32Lanes};
use domc_geometry::{Block, Job, NodeId, Rows, Stop};
use fearless_simd::Simd;
use rayon::prelude::*;

use crate::Terrain;

/// The destinations from `first` up to the next range, and their common value.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Range {
    pub(crate) first: u32,
    pub(crate) value: u32,
}

/// Each node's ranges. They start at 0.
pub(crate) type RangeLists = Vec<Vec<Range>>;

/// A value that no range has.
pub(crate) const UNSET: u32 = u32::MAX;

/// Notes where each node's value changes, over consecutive blocks.
pub(crate) struct Changes {
    latest: Vec<u32>,
    found: Vec<(NodeId, Range)>,
}

impl Changes {
    /// Records a node's values for the roots of `lanes`. The other roots, and the node itself, are
    /// never looked up there, so they fall into whatever range is open.
    #[inline(always)]
    pub(crate) fn record<S: Simd>(
        &mut self,
        simd: S,
        block: &Block,
        node: NodeId,
        values: &U32Lanes,
        mut lanes: LaneSet,
    ) {
        lanes &= !block.lane_of(node);
        let latest = &mut self.latest[node.index()];
        while let Some(lane) = (lanes & !values.holding(simd, *latest)).first() {
            *latest = values.0[lane];
            self.found.push((node, Range { first: block.root(lane).0, value: *latest }));
            lanes &= !LaneSet::before(lane);
        }
    }
}

/// Runs a worker over every block, and joins the changes that it records into `N` lists of ranges a
/// node. Threads take batches of blocks, whose seams leave no trace in the result.
pub(crate) fn collect<const N: usize, Worker: FnMut(&Block, &mut [Changes; N])>(
    terrain: Terrain,
    job: &Job,
    new_worker: impl Fn() -> Worker + Sync,
) -> Result<[RangeLists; N], Stop> {
    let Terrain { scene, visibility, trees, .. } = terrain;
    let (nodes, blocks) = (scene.node_count(), trees.block_count());
    let (tick, total) = (job.pass(blocks), AtomicUsize::new(0));
    let length = blocks.div_ceil(6 * rayon::current_num_threads()).max(4);
    let run = |batch: usize| {
        let (mut worker, mut reader) = (new_worker(), trees.reader(visibility));
        let mut changes =
            std::array::from_fn(|_| Changes { latest: vec![UNSET; nodes], found: Vec::new() });
        let count = |changes: &[Changes; N]| {
            changes.iter().map(|changes| changes.found.len()).sum::<usize>()
        };
        for index in (batch * length..blocks).take(length) {
            let before = count(&changes);
            worker(&reader.block(index), &mut changes);
            check_budget(terrain, job, &total, count(&changes) - before).and_then(|()| tick())?;
        }
        Ok(changes.map(|changes| {
            Rows::group(nodes, changes.found.iter().map(|&(node, range)| (node.index(), range)))
        }))
    };
    let batches: Vec<[Rows<Range>; N]> = (0..blocks.div_ceil(length))
        .into_par_iter()
        .with_max_len(1)
        .map(run)
        .collect::<Result<_, Stop>>()?;
    Ok(std::array::from_fn(|list| {
        (0..nodes)
            .into_par_iter()
            .map(|node| joined(batches.iter().map(|batch| &batch[list][node])))
            .collect()
    }))
}

/// Adds to a count of ranges, and stops if they no longer fit. Each is held twice at the peak.
pub(crate) fn check_budget(
    terrain: Terrain,
    job: &Job,
    total: &AtomicUsize,
    more: usize,
) -> Result<(), Stop> {
    let ranges = total.fetch_add(more, Ordering::Relaxed) + more;
    terrain.trees.afford(
        terrain.visibility,
        job,
        "the tables",
        ranges.saturating_mul(2 * size_of::<Range>()),
    )
}

fn joined<'a>(pieces: impl Iterator<Item = &'a [Range]> + Clone) -> Vec<Range> {
    let mut ranges: Vec<Range> = Vec::with_capacity(pieces.clone().map(<[Range]>::len).sum());
    for piece in pieces {
        let continues =
            ranges.last().zip(piece.first()).is_some_and(|(open, next)| open.value == next.value);
        ranges.extend_from_slice(&piece[usize::from(continues)..]);
    }
    if let Some(range) = ranges.first_mut() {
        range.first = 0;
    }
    ranges
}
