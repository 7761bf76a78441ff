//! The language server for `.domain` files.
//!
//! Each editor feature is a plain function from a `View` of one version of a document to an answer,
//! in `features` and `preview`. `shell` reads messages and calls them. An edit is answered in two
//! steps: `document` publishes what the analysis finds at once, and `background` the rest.

mod background;
mod client;
mod document;
mod features;
mod lines;
mod preview;
mod progress;
mod revision;
mod shell;
mod uri;
mod view;
mod workspace;

use std::sync::{Mutex, MutexGuard, PoisonError};

pub use shell::{Ending, Options, serve};

/// Locks a mutex even if a request panicked while it held it, so that one fault stays one.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
