//! A shortest-path tree rooted at every node, in blocks of sixteen neighbouring roots.

mod block;
mod listing;
mod queue;
mod search;

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

use block::PackedStep;
pub use block::{Block, Step};
use search::Search;

use crate::lanes::LANES;
use crate::{Job, Stop, Visibility};

/// All shortest-path trees. They may take half of the memory budget that the visibility graph leaves.
/// Blocks beyond that are grown again when they are asked for, with the same result.
#[derive(Debug, PartialEq, Eq)]
pub struct Trees {
    kept: Vec<Option<Block>>,
    bytes: usize,
}

impl Trees {
    /// Grows the trees, on all threads.
    pub fn new(visibility: &Visibility, job: &Job) -> Result<Self, Stop> {
        let blocks = visibility.node_count().div_ceil(LANES);
        let (tick, bytes) = (job.pass(blocks), AtomicUsize::new(0));
        let room = job.memory_budget.saturating_sub(visibility.bytes()) / 2;
        let grow = |search: &mut Search, index: usize| {
            let block = (bytes.load(Ordering::Relaxed) < room).then(|| search.grow(index));
            bytes.fetch_add(
                block.as_ref().map_or(0, |block| size_of_val(&*block.steps)),
                Ordering::Relaxed,
            );
            tick().map(|()| block)
        };
        let kept = (0..blocks)
            .into_par_iter()
            .map_init(|| Search::new(visibility), grow)
            .collect::<Result<_, _>>()?;
        Ok(Self { kept, bytes: bytes.into_inner() })
    }

    /// Trees of which none is kept, for work that reads each block once.
    pub fn on_demand(visibility: &Visibility) -> Self {
        Self { kept: vec![None; visibility.node_count().div_ceil(LANES)], bytes: 0 }
    }

    /// Refuses to go on unless `what` has room for its bytes beside the graph and the trees. The
    /// refusal names a budget that is enough, though the trees would grow with it.
    pub fn afford(
        &self,
        visibility: &Visibility,
        job: &Job,
        what: &'static str,
        bytes: usize,
    ) -> Result<(), Stop> {
        job.afford(
            what,
            visibility.bytes().saturating_add(bytes.min(self.bytes)).saturating_add(bytes),
        )
        .map_err(|_| {
            let needed = visibility.bytes().saturating_add(bytes.saturating_mul(2));
            Stop::OverBudget { what, needed, budget: job.memory_budget }
        })
    }

    /// The same test before there are any trees, from the least that those of `nodes` nodes take.
    pub fn afford_ahead(
        nodes: usize,
        job: &Job,
        what: &'static str,
        bytes: usize,
    ) -> Result<(), Stop> {
        let trees = (nodes / LANES).saturating_mul(nodes * size_of::<PackedStep>());
        job.afford(what, bytes.saturating_add(bytes.min(trees)))
    }

    /// How many blocks there are.
    pub fn block_count(&self) -> usize {
        self.kept.len()
    }

    /// The trees rooted at the nodes from `16 * index` on.
    pub fn block(&self, visibility: &Visibility, index: usize) -> Cow<'_, Block> {
        match &self.kept[index] {
            Some(block) => Cow::Borrowed(block),
            None => Cow::Owned(Search::new(visibility).grow(index)),
        }
    }
}
