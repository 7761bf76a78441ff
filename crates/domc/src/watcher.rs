//! Notices when a file has been saved, in whichever way an editor does that.

use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::mpsc::{Receiver, Sender, channel};
use std::time::{Duration, SystemTime};

use notify::{Event, RecommendedWatcher, RecursiveMode, Watcher as _};

use crate::files::{self, ReadError, Source};

/// A save is over when the file has been left alone for this long.
const QUIET: Duration = Duration::from_millis(15);

/// How long a file may be missing or empty in the middle of a save.
const GRACE: Duration = Duration::from_millis(500);

/// Some file systems send no events, so the file is also looked at this often. Its maps always are.
const POLL: Duration = Duration::from_millis(100);

/// Watches one file.
pub(crate) struct Watcher {
    path: PathBuf,
    stamp: Option<(SystemTime, u64)>,
    events: Receiver<()>,
    /// Keeps `events` open even if the system refuses a watcher.
    _subscription: (Sender<()>, Option<RecommendedWatcher>),
}

impl Watcher {
    pub(crate) fn new(path: &Path) -> Self {
        let (sender, events) = channel();
        let watcher = subscribe(path, sender.clone()).ok();
        Self { path: path.to_owned(), stamp: stamp(path), events, _subscription: (sender, watcher) }
    }

    /// Waits a moment, and reads the file if it may have changed.
    pub(crate) fn poll(&mut self) -> Option<Result<Source, ReadError>> {
        if self.events.recv_timeout(POLL).is_err() && stamp(&self.path) == self.stamp {
            return None;
        }
        loop {
            while self.events.recv_timeout(QUIET).is_ok() {}
            self.stamp = stamp(&self.path);
            let read = files::read_source(&self.path);
            let is_whole = read.as_ref().is_ok_and(|source| !source.text.trim().is_empty());
            let is_settled = is_whole || self.events.recv_timeout(GRACE).is_err();
            if is_settled && stamp(&self.path) == self.stamp {
                return Some(read);
            }
        }
    }
}

/// Watches the file's folder, since a save by renaming replaces the file itself.
fn subscribe(path: &Path, sender: Sender<()>) -> notify::Result<RecommendedWatcher> {
    let file = path.canonicalize()?;
    let name = file.file_name().map(OsStr::to_owned);
    let concerns_file = move |event: Event| {
        !event.kind.is_access() && event.paths.iter().any(|it| it.file_name() == name.as_deref())
    };
    let mut watcher = notify::recommended_watcher(move |event: notify::Result<Event>| {
        if event.is_ok_and(&concerns_file) {
            let _ = sender.send(());
        }
    })?;
    watcher.watch(file.parent().unwrap_or(&file), RecursiveMode::NonRecursive)?;
    Ok(watcher)
}

fn stamp(path: &Path) -> Option<(SystemTime, u64)> {
    let metadata = fs::metadata(path).ok()?;
    Some((metadata.modified().ok()?, metadata.len()))
}
