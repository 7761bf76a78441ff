//! What the program that runs the server may choose.

use std::path::Path;
use std::sync::Arc;

use domc_compiler::Files;

/// Takes a domain's file, and gives the way to its maps.
pub(crate) type FilesOf = Box<dyn Fn(&Path) -> Arc<dyn Files> + Send + Sync>;

/// Takes a domain's file and the path that its `image` gives, and says why that cannot be shown.
pub type ImageCheck = fn(&Path, &str) -> Result<(), String>;

/// How to serve.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// The bytes that the build of one document may hold, if not the compiler's default.
    pub memory_budget: Option<usize>,
    /// The server itself reads no files. Without this, it does not warn of a missing image.
    pub image_check: Option<ImageCheck>,
}
