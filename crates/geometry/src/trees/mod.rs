//! A shortest-path tree rooted at every node, in blocks of sixteen neighbouring roots.
//!
//! Nodes with consecutive numbers lie close together, so from afar their trees are nearly the same.
//! A *block* takes sixteen such roots, one in each *lane* of a vector, and grows their trees in one
//! pass. `search` finds each node's sixteen parents, with the help of `queue` and `sieve`. `listing` turns
//! those into one list of edges, each with the lanes that have it, and `block` stores and replays
//! that list. `budget` says how many blocks may be kept. `short` grows one tree alone, and only part of the way.

mod block;
mod budget;
mod listing;
mod queue;
mod search;
mod short;
mod sieve;

use std::borrow::Cow;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;

pub use block::{Block, Step};
use listing::Listing;
pub use search::{Search, Source};
pub use short::{ShortSearch, ShortTree};
pub(crate) use sieve::Sieve;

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
        Self::within(usize::MAX, visibility, job)
    }

    /// The same, but it stops once it holds `most` bytes.
    #[doc(hidden)]
    pub fn within(most: usize, visibility: &Visibility, job: &Job) -> Result<Self, Stop> {
        let blocks = visibility.node_count().div_ceil(LANES);
        let (tick, bytes) = (job.pass(blocks), AtomicUsize::new(0));
        let room = budget::room(visibility, job).min(most);
        let grow = |(search, listing): &mut (Search, Listing), index: usize| {
            let block = (bytes.load(Ordering::Relaxed) < room).then(|| listing.grow(search, index));
            bytes.fetch_add(
                block.as_ref().map_or(0, |block| size_of_val(&*block.steps)),
                Ordering::Relaxed,
            );
            tick().map(|()| block)
        };
        let kept = (0..blocks)
            .into_par_iter()
            .with_min_len(4)
            .map_init(|| (Search::new(visibility), Listing::default()), grow)
            .collect::<Result<_, _>>()?;
        Ok(Self { kept, bytes: bytes.into_inner() })
    }

    /// Trees of which none is kept, for work that reads each block once.
    pub fn on_demand(visibility: &Visibility) -> Self {
        Self { kept: vec![None; visibility.node_count().div_ceil(LANES)], bytes: 0 }
    }

    /// How many blocks there are.
    pub fn block_count(&self) -> usize {
        self.kept.len()
    }

    /// The trees rooted at the nodes from `16 * index` on.
    pub fn block(&self, visibility: &Visibility, index: usize) -> Cow<'_, Block> {
        self.reader(visibility).block(index)
    }

    /// The quicker way to ask for many blocks.
    #[doc(hidden)]
    pub fn reader<'a, 'v>(&'a self, visibility: &'v Visibility) -> BlockReader<'a, 'v> {
        BlockReader { trees: self, visibility, memory: None }
    }
}

/// Gives one thread blocks of [`Trees`], and reuses its working memory for those that it must grow.
#[doc(hidden)]
pub struct BlockReader<'a, 'v> {
    trees: &'a Trees,
    visibility: &'v Visibility,
    memory: Option<(Search<'v>, Listing)>,
}

impl<'a> BlockReader<'a, '_> {
    /// The trees rooted at the nodes from `16 * index` on.
    pub fn block(&mut self, index: usize) -> Cow<'a, Block> {
        if let Some(block) = &self.trees.kept[index] {
            return Cow::Borrowed(block);
        }
        let (search, listing) =
            self.memory.get_or_insert_with(|| (Search::new(self.visibility), Listing::default()));
        Cow::Owned(listing.grow(search, index))
    }
}
