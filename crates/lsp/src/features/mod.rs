//! The standard editor features, one a file. None knows of threads or of messages in flight.

pub(crate) mod actions;
pub(crate) mod completion;
pub(crate) mod diagnostics;
pub(crate) mod folding;
pub(crate) mod formatting;
pub(crate) mod hints;
pub(crate) mod hover;
pub(crate) mod lenses;
mod levels;
pub(crate) mod navigation;
pub(crate) mod outline;
pub(crate) mod rename;
pub(crate) mod semantic_tokens;

mod answers;
pub(crate) mod numbers;
mod occurrences;
pub(crate) mod subject;
