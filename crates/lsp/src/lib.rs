//! The language server for `.domain` files.
//!
//! Each editor feature is a plain function from a `View` of one version of a document to an answer,
//! in `features` and `preview`. `shell` reads messages and calls them. An edit is answered in two
//! steps: `document` publishes what the analysis finds at once, and `background` the rest.

mod abilities;
mod background;
mod client;
mod document;
mod features;
mod findings;
mod lines;
mod lock;
mod options;
mod preview;
mod progress;
mod revision;
mod shell;
mod uri;
mod view;
mod workspace;

pub use options::{ImageCheck, Options};
pub use shell::{Ending, serve, serve_with_files};
