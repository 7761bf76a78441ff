//! Reads what `domc build` wrote.

use std::path::Path;

use domc_tables::{Bundle, FormatError};

use super::read::{name_of, read_if};
use crate::failure::{Failure, Outcome};

const MAX_BUNDLE_BYTES: usize = 4000 << 20;

pub(crate) fn read_bundle(path: &Path) -> Outcome<Bundle> {
    Bundle::from_bytes(&read_compiled(path)?).map_err(|error| refusal(path, error))
}

/// The bytes of a bundle or a table; of any other file, only enough to refuse it.
pub(crate) fn read_compiled(path: &Path) -> Outcome<Vec<u8>> {
    Ok(read_if(path, MAX_BUNDLE_BYTES, is_compiled)?)
}

/// Whether a file that starts with these bytes is a bundle or a table.
pub(super) fn is_compiled(start: &[u8]) -> bool {
    Bundle::from_bytes(start) != Err(FormatError::Foreign)
}

/// Says why the file at `path` cannot be used.
pub(crate) fn refusal(path: &Path, error: FormatError) -> Failure {
    Failure::Input(format!("{}: {error}", name_of(path)))
}
