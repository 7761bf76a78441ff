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
        temporary.as_file().sync_all().or_else(excuse_unsupported)?;
        temporary.persist(file)?;
        Ok(())
    })
}

/// Some network shares and FUSE file systems have no `fsync`, and each says so in its own way. Any
/// other error means that the bytes may be lost.
fn excuse_unsupported(error: io::Error) -> io::Result<()> {
    #[cfg(unix)]
    let codes = [libc::EINVAL, libc::ENOTSUP, libc::ENOTTY];
    // Windows has `ERROR_INVALID_FUNCTION` and `ERROR_NOT_SUPPORTED`.
    #[cfg(not(unix))]
    let codes = [1, 50];
    let is_unsupported = error.kind() == io::ErrorKind::Unsupported
        || error.raw_os_error().is_some_and(|code| codes.contains(&code));
    if is_unsupported { Ok(()) } else { Err(error) }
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
