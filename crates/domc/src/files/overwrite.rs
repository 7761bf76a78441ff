//! Keeps a command from replacing a file that may hold somebody's work.

use std::fs::{self, File};
use std::io::Read;
use std::path::Path;

use super::is_standard_stream;
use crate::failure::{Failure, Outcome};

/// Fails if `path` is a file with contents, unless they start with the command's own `signature`.
pub(crate) fn refuse_to_overwrite(path: &Path, signature: Option<&str>) -> Outcome {
    let has_contents = fs::metadata(path).is_ok_and(|file| file.is_file() && file.len() > 0);
    let is_signed = |signature: &str| {
        let mut start = vec![0; signature.len()];
        File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
            && start == signature.as_bytes()
    };
    if is_standard_stream(path) || !has_contents || signature.is_some_and(is_signed) {
        return Ok(());
    }
    Err(Failure::Call(format!(
        "{} already exists\npass `--force` to overwrite it, or choose another name with `-o`",
        path.display()
    )))
}
