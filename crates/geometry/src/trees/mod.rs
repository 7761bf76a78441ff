//! A shortest-path tree rooted at every node, in blocks of sixteen neighbouring roots.

mod block;
mod listing;
mod queue;
mod search;

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub use block::{Block, Step};
use search::Search;

use crate::lanes::LANES;
use crate::{Job, Stop, Visibility};

/// All shortest-path trees. Blocks that do not fit in half the memory budget are grown again when
/// they are asked for, with the same result.
#[derive(Debug, PartialEq, Eq)]
pub struct Trees {
    kept: Vec<Option<Block>>,
}

impl Trees {
    /// Grows the trees, on all threads.
    pub fn new(visibility: &Visibility, job: &Job) -> Result<Self, Stop> {
        let blocks = visibility.node_count().div_ceil(LANES);
        let (tick, bytes) = (job.pass(blocks), AtomicUsize::new(0));
        let grow = |search: &mut Search, index: usize| {
            let block =
                (bytes.load(Ordering::Relaxed) < job.memory_budget / 2).then(|| search.grow(index));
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
        Ok(Self { kept })
    }

    /// Trees of which none is kept, for work that reads each block once.
    pub fn on_demand(visibility: &Visibility) -> Self {
        Self { kept: vec![None; visibility.node_count().div_ceil(LANES)] }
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
