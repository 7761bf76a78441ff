//! The files that a map refers to, or that lie beside it under another ending.

use std::cell::Cell;
use std::io;
use std::path::{Path, PathBuf};

use crate::limits::Limit;
use crate::message::{cause, quoted};
use crate::{Companions, Error, ErrorKind};

/// The surroundings of one map.
pub(super) struct Folder<'a> {
    /// The map's own.
    pub(super) path: &'a Path,
    companions: &'a dyn Companions,
    bytes_read: Cell<usize>,
}

impl<'a> Folder<'a> {
    pub(super) fn new(path: &'a Path, companions: &'a dyn Companions) -> Self {
        Self { path, companions, bytes_read: Cell::new(0) }
    }

    /// The map's sibling with this ending in either letter case, if there is one.
    pub(super) fn sibling(&self, ending: &str) -> Result<Option<Vec<u8>>, Error> {
        match self.optional(&self.path.with_extension(ending))? {
            None => self.optional(&self.path.with_extension(ending.to_uppercase())),
            found => Ok(found),
        }
    }

    pub(super) fn optional(&self, path: &Path) -> Result<Option<Vec<u8>>, Error> {
        let error = match self.companions.read(path) {
            Ok(bytes) => {
                self.bytes_read.set(self.bytes_read.get() + bytes.len());
                Limit::Unpacked.check(self.bytes_read.get())?;
                return Ok(Some(bytes));
            }
            Err(error) if error.kind() == io::ErrorKind::NotFound => return Ok(None),
            Err(error) => error,
        };
        let is_large = error.kind() == io::ErrorKind::FileTooLarge;
        let message = format!("{} cannot be read: {}", shown(path), cause(error));
        Err(Error::new(if is_large { ErrorKind::Limit } else { ErrorKind::Syntax }, message))
    }

    /// `what` says which part of the map it is, such as "image".
    pub(super) fn required(&self, what: &str, path: &Path) -> Result<Vec<u8>, Error> {
        self.optional(path)?.ok_or_else(|| missing_file(what, path))
    }
}

/// The path of a file that the file `from` refers to. Windows writes backslashes.
pub(super) fn referred(from: &Path, reference: &str) -> PathBuf {
    from.parent().unwrap_or(Path::new("")).join(reference.replace('\\', "/"))
}

pub(super) fn missing_file(what: &str, path: &Path) -> Error {
    Error::broken(format!("its {what} {} is missing", shown(path)))
        .help("copy that file there too: the map is not whole without it")
}

pub(super) fn shown(path: &Path) -> String {
    quoted(&path.to_string_lossy())
}
