//! Writes a file so that whatever happens, its name leads to the old contents or the new.

use std::fs::{File, Metadata};
use std::io::{self, Write};
use std::path::Path;

use tempfile::NamedTempFile;

use super::signals::uninterrupted;

/// Fails if [`replace`] could not even begin.
pub(super) fn rehearse(file: &Path) -> io::Result<()> {
    uninterrupted(|| temporary_beside(file).map(drop))
}

pub(super) fn replace(file: &Path, old: Option<&Metadata>, bytes: &[u8]) -> io::Result<()> {
    uninterrupted(|| {
        let mut temporary = temporary_beside(file)?;
        if let Some(old) = old {
            inherit(temporary.as_file(), old);
        }
        temporary.as_file_mut().write_all(bytes)?;
        temporary.as_file().sync_all()?;
        temporary.persist(file)?;
        Ok(())
    })
}

/// A new file with the user's usual permissions, which is removed unless it is persisted.
fn temporary_beside(file: &Path) -> io::Result<NamedTempFile> {
    let mut builder = tempfile::Builder::new();
    builder.prefix(".domc-").suffix(".tmp").make_in(folder_of(file), |path| File::create_new(path))
}

/// Copies the owner and permissions, as far as the file system and the user's rights allow.
fn inherit(new: &File, old: &Metadata) {
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        let _ = fchown(new, Some(old.uid()), Some(old.gid()))
            .or_else(|_| fchown(new, None, Some(old.gid())));
    }
    let _ = new.set_permissions(old.permissions());
}

pub(super) fn folder_of(file: &Path) -> &Path {
    file.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}
