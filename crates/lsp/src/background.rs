//! The second step of the answer to an edit: general position, tables and `expect`.
//!
//! On a large site the last tables are mended, so that routes follow a drag. Once the edits pause, a
//! plain build takes their place, and the editor shows what `domc build` gives.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use domc_compiler::{Build, Cancelled};
use domc_tables::Bundle;

use crate::progress::Progress;
use crate::revision::Revision;

/// With fewer nodes, a plain build is quick enough to follow a drag.
const FEWEST_NODES_TO_MEND: usize = 1000;

/// How long the edits must pause before mended tables are built anew.
const PAUSE: Duration = Duration::from_millis(700);

pub(crate) struct Task {
    pub(crate) revision: Arc<Revision>,
    pub(crate) progress: Arc<Progress>,
}

/// Starts a document's thread, which ends when the sender is dropped.
pub(crate) fn spawn() -> Sender<Task> {
    let (sender, tasks) = mpsc::channel::<Task>();
    thread::spawn(move || {
        // Each task is kept until the next comes, so that it is freed here and not during an edit.
        let mut next = tasks.recv().ok();
        while let Some(task) = next {
            let old = task.tables_to_mend();
            if !task.revision.is_settled() && task.run(old.as_deref()) {
                match tasks.recv_timeout(PAUSE) {
                    Err(RecvTimeoutError::Timeout) => _ = task.run(None),
                    newer => {
                        next = newer.ok();
                        continue;
                    }
                }
            }
            next = tasks.recv().ok();
        }
    });
    sender
}

impl Task {
    /// None if the compiler still holds a plain build of this scene.
    fn tables_to_mend(&self) -> Option<Arc<Bundle>> {
        let (last, model) =
            (self.revision.last_build()?, &self.revision.snapshot.quick_analysis().model);
        let bundle = &last.output.as_ref()?.bundle;
        let is_stale = bundle.is_mended() || !model.has_scene_of(&last.analysis.model);
        (is_stale && model.node_count() >= FEWEST_NODES_TO_MEND).then(|| Arc::clone(bundle))
    }

    /// Returns whether it has published mended tables.
    fn run(&self, old: Option<&Bundle>) -> bool {
        let Self { revision, progress } = self;
        let snapshot = &revision.snapshot;
        let build = || old.map_or_else(|| snapshot.build(), |old| snapshot.build_from(old));
        let outcome = panic::catch_unwind(AssertUnwindSafe(build));
        progress.end();
        let is_mended =
            |build: &Build| build.output.as_ref().is_some_and(|it| it.bundle.is_mended());
        let needs_settling = matches!(&outcome, Ok(Ok(build)) if is_mended(build));
        match outcome {
            Ok(Ok(build)) => revision.finish(Some(build)),
            Ok(Err(Cancelled)) => {}
            // The panic hook has reported it. No request may be left waiting for these tables.
            Err(_) => revision.finish(None),
        }
        needs_settling
    }
}

/// Has the threads that build tables give way to the one that answers keystrokes.
pub(crate) fn yield_to_typing() {
    let pool = rayon::ThreadPoolBuilder::new();
    // Only on Linux does niceness belong to a thread.
    #[cfg(target_os = "linux")]
    let pool = pool.start_handler(|_| _ = rustix::process::nice(10));
    _ = pool.build_global();
}
