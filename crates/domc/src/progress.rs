//! A progress bar on standard error, drawn only in a terminal and only for work that takes a while.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};

const PATIENCE: Duration = Duration::from_millis(150);

/// Any thread may report to it.
pub(crate) struct Progress {
    /// Nothing when there is no terminal.
    state: Option<Mutex<State>>,
}

#[derive(Default)]
struct State {
    since: Option<Instant>,
    bar: Option<ProgressBar>,
}

impl Progress {
    pub(crate) fn new() -> Self {
        Self { state: io::stderr().is_terminal().then(Mutex::default) }
    }

    pub(crate) fn update(&self, task: &'static str, done: usize, total: usize) {
        // A worker never waits to draw: another report will follow.
        let Some(Ok(mut state)) = self.state.as_ref().map(Mutex::try_lock) else { return };
        if state.since.get_or_insert_with(Instant::now).elapsed() >= PATIENCE {
            let bar = state.bar.get_or_insert_with(new_bar);
            // The time left is that of one pass, and a stage may have several.
            if bar.length() != Some(total as u64) || bar.message() != task {
                bar.set_position(done as u64);
                bar.reset_eta();
            }
            bar.update(|bar| {
                bar.set_len(total as u64);
                bar.set_pos(done as u64);
            });
            bar.set_message(task);
        }
    }

    /// Erases the bar, so that something else can be printed.
    pub(crate) fn clear(&self) {
        let Some(state) = &self.state else { return };
        let state = std::mem::take(&mut *state.lock().unwrap_or_else(PoisonError::into_inner));
        state.bar.inspect(|bar| bar.finish_and_clear());
    }
}

fn new_bar() -> ProgressBar {
    let template = "{msg:>12} [{bar:40}] {percent:>3}% {elapsed}, {eta} left";
    let style = ProgressStyle::with_template(template);
    ProgressBar::no_length().with_style(style.expect("the template is valid").progress_chars("=> "))
}
