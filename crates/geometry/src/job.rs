//! How long computations report progress, stop early and stay within memory.

use std::fmt;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What the caller of a long computation controls. The callbacks run on worker threads.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    /// The bytes that a build may hold.
    pub memory_budget: usize,
    /// Polled between pieces of work; `true` ends the computation with [`Stop::Cancelled`].
    pub cancelled: &'a (dyn Fn() -> bool + Sync),
    /// Told how many pieces of the current pass are done, and how many it has.
    pub progress: &'a (dyn Fn(usize, usize) + Sync),
}

impl Job<'_> {
    /// The memory budget when the user sets none: 2 GiB.
    pub const DEFAULT_MEMORY_BUDGET: usize = 2 << 30;

    /// Starts a pass of `total` pieces. Call the result after each piece, from any thread.
    pub fn pass(&self, total: usize) -> impl Fn() -> Result<(), Stop> + Sync {
        let done = AtomicUsize::new(0);
        move || {
            (self.progress)(done.fetch_add(1, Ordering::Relaxed) + 1, total);
            if (self.cancelled)() { Err(Stop::Cancelled) } else { Ok(()) }
        }
    }

    /// Refuses to go on if `what` needs more bytes than the budget.
    #[doc(hidden)]
    pub fn check_budget(&self, what: &'static str, needed: usize) -> Result<(), Stop> {
        let budget = self.memory_budget;
        if needed > budget { Err(Stop::OverBudget { what, needed, budget }) } else { Ok(()) }
    }

    /// Another name for [`Self::check_budget`].
    pub fn afford(&self, what: &'static str, needed: usize) -> Result<(), Stop> {
        self.check_budget(what, needed)
    }

    /// The same job with a budget of at most `bytes`.
    pub(crate) fn at_most(&self, bytes: usize) -> Self {
        Self { memory_budget: self.memory_budget.min(bytes), ..*self }
    }
}

impl Default for Job<'_> {
    fn default() -> Self {
        Self {
            memory_budget: Self::DEFAULT_MEMORY_BUDGET,
            cancelled: &|| false,
            progress: &|_, _| (),
        }
    }
}

/// Why a computation ended without a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stop {
    /// [`Job::cancelled`] asked for it.
    Cancelled,
    /// Something that cannot be recomputed on demand does not fit [`Job::memory_budget`].
    OverBudget {
        /// What does not fit, as a noun phrase.
        what: &'static str,
        /// An estimate of the bytes needed.
        needed: usize,
        /// The bytes allowed.
        budget: usize,
    },
}

impl fmt::Display for Stop {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::Cancelled => f.write_str("cancelled"),
            Self::OverBudget { what, needed, budget } => write!(
                f,
                "{what} would need about {} or more, over the memory budget of {}",
                size(needed),
                size(budget)
            ),
        }
    }
}

fn size(bytes: usize) -> String {
    match bytes.div_ceil(1 << 10) {
        kibibytes @ ..1024 => format!("{kibibytes} KiB"),
        kibibytes => format!("{} MiB", kibibytes.div_ceil(1 << 10)),
    }
}

impl std::error::Error for Stop {}
