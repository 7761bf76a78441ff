//! The second step of the answer to an edit: general position, tables and `expect`.

use std::panic::{self, AssertUnwindSafe};
use std::sync::Arc;
use std::sync::mpsc::{self, Sender};
use std::thread;

use domc_compiler::Cancelled;

use crate::progress::Progress;
use crate::revision::Revision;

pub(crate) struct Task {
    pub(crate) revision: Arc<Revision>,
    pub(crate) progress: Arc<Progress>,
}

/// Starts a document's thread, which ends when the sender is dropped.
pub(crate) fn spawn() -> Sender<Task> {
    let (sender, tasks) = mpsc::channel::<Task>();
    thread::spawn(move || {
        // Each task is kept until the next comes, so that it is freed here and not during an edit.
        let mut kept = None;
        for task in tasks {
            kept.insert(task).run();
        }
    });
    sender
}

impl Task {
    fn run(&self) {
        let Self { revision, progress } = self;
        if revision.is_settled() {
            return;
        }
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| revision.snapshot.build()));
        progress.end();
        match outcome {
            Ok(Ok(build)) => revision.finish(Some(build)),
            Ok(Err(Cancelled)) => {}
            // The panic hook has reported it. No request may be left waiting for these tables.
            Err(_) => revision.finish(None),
        }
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
