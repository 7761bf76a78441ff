//! How the memory budget is shared between the visibility graph, the trees and what is made of them.
//!
//! Trees are the one thing that can be made again on demand, so they get half of what the graph
//! leaves, and yield the other half to tables.

use super::Trees;
use super::block::PackedStep;
use crate::lanes::LANES;
use crate::{Job, Stop, Visibility};

/// The bytes that the kept trees may take.
pub(super) fn room(visibility: &Visibility, job: &Job) -> usize {
    job.memory_budget.saturating_sub(visibility.bytes()) / 2
}

impl Trees {
    /// Refuses to go on unless `what` has room for its bytes beside the graph and the trees. The
    /// refusal names a budget that is enough, though the trees would grow with it.
    pub fn afford(
        &self,
        visibility: &Visibility,
        job: &Job,
        what: &'static str,
        bytes: usize,
    ) -> Result<(), Stop> {
        // The trees take at most their half, so if they are the larger part, `bytes` fits the other.
        job.check_budget(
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
        job.check_budget(what, bytes.saturating_add(bytes.min(trees)))
    }
}
