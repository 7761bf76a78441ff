//! Reads a file, a pipe or standard input, and never more of it than a limit.

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use domc_syntax::MAX_SOURCE_BYTES;

use super::encoding::{Storage, decode};
use super::is_standard_stream;
use crate::failure::Failure;

/// A decoded text file.
pub(crate) struct Source {
    /// What messages call it.
    pub(crate) name: String,
    /// Without a byte-order mark.
    pub(crate) text: String,
    pub(crate) storage: Storage,
}

/// Why a file gave no contents. `?` turns it into a [`Failure`].
pub(crate) enum ReadError {
    Io { name: String, error: io::Error },
    TooLarge { name: String, limit: usize },
    NotText { name: String, reason: String },
}

impl From<ReadError> for Failure {
    fn from(error: ReadError) -> Self {
        match error {
            ReadError::Io { name, error } => Self::io("read", name, &error),
            ReadError::TooLarge { name, limit } => {
                Self::Input(format!("{name} is over the limit of {} MiB", limit >> 20))
            }
            ReadError::NotText { name, reason } => Self::Input(format!(
                "{name} {reason}\ncheck that it is the file you mean, and save it as UTF-8"
            )),
        }
    }
}

/// Reads a `.domain` file.
pub(crate) fn read_source(path: &Path) -> Result<Source, ReadError> {
    read_text(path, MAX_SOURCE_BYTES)
}

/// Reads UTF-8, UTF-16 or Windows-1252, with or without a byte-order mark.
pub(crate) fn read_text(path: &Path, limit: usize) -> Result<Source, ReadError> {
    let name = name_of(path);
    match decode(read_bytes(path, limit)?) {
        Ok((text, storage)) => Ok(Source { name, text, storage }),
        Err(reason) => Err(ReadError::NotText { name, reason }),
    }
}

/// Reads at most `limit` bytes. The path `-` is standard input.
pub(crate) fn read_bytes(path: &Path, limit: usize) -> Result<Vec<u8>, ReadError> {
    let failed = |error| ReadError::Io { name: name_of(path), error };
    let too_large = || ReadError::TooLarge { name: name_of(path), limit };
    let mut bytes = Vec::new();
    let reader: Box<dyn Read> = if is_standard_stream(path) {
        Box::new(io::stdin())
    } else {
        let file = File::open(path).map_err(failed)?;
        let size = file.metadata().map_err(failed)?.len();
        if size > limit as u64 {
            return Err(too_large());
        }
        bytes.try_reserve_exact(size as usize).map_err(|error| failed(error.into()))?;
        Box::new(file)
    };
    // Pipes and devices do not know their size, and a file may grow.
    reader.take((limit as u64).saturating_add(1)).read_to_end(&mut bytes).map_err(failed)?;
    if bytes.len() > limit { Err(too_large()) } else { Ok(bytes) }
}

fn name_of(path: &Path) -> String {
    if is_standard_stream(path) { "<stdin>".to_owned() } else { path.display().to_string() }
}
