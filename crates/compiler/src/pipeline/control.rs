//! How a stage is timed, reports progress and is cancelled.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use domc_geometry::{Job, Stop};

use super::Db;
use crate::stage::StageLog;
use crate::{Cancelled, Stage};

#[derive(Clone)]
pub(crate) struct Control {
    pub(crate) cancelled: Arc<AtomicBool>,
    pub(crate) progress: Arc<dyn Fn(Stage, usize, usize) + Send + Sync>,
    pub(crate) memory_budget: usize,
    pub(crate) keeps_trees: bool,
    pub(crate) log: Arc<StageLog>,
}

impl Default for Control {
    fn default() -> Self {
        Self {
            cancelled: Arc::default(),
            progress: Arc::new(|_, _, _| ()),
            memory_budget: Job::DEFAULT_MEMORY_BUDGET,
            keeps_trees: true,
            log: Arc::default(),
        }
    }
}

impl Control {
    pub(crate) fn check(&self) -> Result<(), Cancelled> {
        if self.cancelled.load(Ordering::Relaxed) { Err(Cancelled) } else { Ok(()) }
    }
}

/// Does a stage's work in one piece, unless it is no longer wanted.
pub(super) fn run<T>(db: &dyn Db, stage: Stage, work: impl FnOnce() -> T) -> T {
    if db.control().check().is_err() {
        unwind(db);
    }
    db.control().log.time(stage, work)
}

/// Does a stage's long work, which reports progress and can be cancelled.
pub(crate) fn run_job<T>(
    db: &dyn Db,
    stage: Stage,
    memory_budget: usize,
    work: impl FnOnce(&Job) -> Result<T, Stop>,
) -> Result<T, Stop> {
    let control = db.control();
    let job = Job {
        memory_budget,
        cancelled: &|| control.check().is_err(),
        progress: &|done, total| (control.progress)(stage, done, total),
    };
    match run(db, stage, || work(&job)) {
        Err(Stop::Cancelled) => unwind(db),
        result => result,
    }
}

/// Leaves the query without a result, so that salsa does not remember the cancellation.
pub(super) fn unwind(db: &dyn Db) -> ! {
    db.cancellation_token().cancel();
    std::panic::resume_unwind(Box::new(salsa::Cancelled::Local))
}
