//! The one way in which every command reads users' files, and the one way it writes them.

mod encoding;
mod read;
mod signals;
mod write;

use std::path::Path;

pub(crate) use read::read_source;
pub(crate) use write::Destination;

/// Whether `path` is `-`, which stands for standard input or output.
pub(crate) fn is_standard_stream(path: &Path) -> bool {
    path.as_os_str() == "-"
}
