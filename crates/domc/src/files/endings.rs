//! Finds `shop.domain` when `shop` is typed.

use std::path::PathBuf;

use super::is_standard_stream;

/// `path` with this `ending` added, if only that names a file. A full stop at its end is taken as
/// the start of the ending, since that is as far as a shell completes `shop.domain` beside `shop.routes`.
pub(crate) fn completed(path: PathBuf, ending: &str) -> PathBuf {
    if is_standard_stream(&path) || path.metadata().is_ok_and(|found| !found.is_dir()) {
        return path;
    }
    let mut longer = path.clone().into_os_string();
    if !longer.as_encoded_bytes().ends_with(b".") {
        longer.push(".");
    }
    longer.push(ending);
    Some(PathBuf::from(longer)).filter(|longer| longer.is_file()).unwrap_or(path)
}
