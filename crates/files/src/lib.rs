//! The files of linked maps, from disk. The compiler opens no file, so each of its hosts gives it a
//! [`Folder`].
//!
//! ```no_run
//! use std::{fs, path::Path, sync::Arc};
//!
//! let domain = Path::new("site/depot.domain");
//! let mut compiler = domc_compiler::Compiler::new(&fs::read_to_string(domain)?);
//! compiler.set_files(Arc::new(domc_files::Folder::of(domain)));
//! # Ok::<(), std::io::Error>(())
//! ```

use std::fs::File;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::io::{self, Read};
use std::path::{self, Component, Path, PathBuf};

use domc_compiler::Files;
use domc_gis::MAX_MAP_BYTES;

/// The folder that a domain lies in, and that the paths of its maps start from.
#[derive(Clone, Debug)]
pub struct Folder {
    path: PathBuf,
    /// The only folders that files are read in, if there is such a rule.
    allowed: Option<Vec<PathBuf>>,
}

impl Folder {
    /// The folder of the file `domain`.
    pub fn of(domain: &Path) -> Self {
        Self { path: domain.parent().unwrap_or(Path::new("")).to_owned(), allowed: None }
    }

    /// For a domain that is not trusted: refuses every file that lies neither in this folder nor in one
    /// of `others`, once all links are followed.
    pub fn confined(self, others: &[PathBuf]) -> Self {
        let own = self.path.join(".");
        let spellings =
            others.iter().chain([&own]).flat_map(|it| [resolved(it), it.canonicalize()]);
        Self { allowed: Some(spellings.flatten().collect()), ..self }
    }

    /// Where the file lies that the domain calls `path`.
    pub fn join(&self, path: &Path) -> PathBuf {
        self.path.join(path)
    }

    /// The same, if it may be read.
    fn admit(&self, path: &Path) -> io::Result<PathBuf> {
        let (file, Some(allowed)) = (self.join(path), &self.allowed) else {
            return Ok(self.join(path));
        };
        let is_allowed = |file: &Path| allowed.iter().any(|folder| file.starts_with(folder));
        // A path that leads outside is not even looked at: it may name another computer's share.
        if is_allowed(&resolved(&file)?)
            && let real = file.canonicalize()?
            && is_allowed(&real)
        {
            return Ok(real);
        }
        let cause = "it lies outside the workspace, which is not trusted";
        Err(io::Error::new(io::ErrorKind::PermissionDenied, cause))
    }
}

impl Files for Folder {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        read_map_file(&self.admit(path)?)
    }

    fn version(&self, path: &Path) -> u64 {
        let mut hasher = DefaultHasher::new();
        if let Ok(found) = self.admit(path).and_then(|file| file.metadata()) {
            (found.modified().ok(), found.len(), found.permissions().readonly()).hash(&mut hasher);
            // A copy may keep both the time and the length of the file that it replaces.
            #[cfg(unix)]
            {
                use std::os::unix::fs::MetadataExt;
                (found.ino(), found.ctime(), found.ctime_nsec()).hash(&mut hasher);
            }
        }
        hasher.finish()
    }
}

/// Reads a file whose path a domain or a map has chosen. A pipe or a device is refused, since opening it
/// could wait for ever, and so is a file over [`MAX_MAP_BYTES`].
#[doc(hidden)]
pub fn read_map_file(path: &Path) -> io::Result<Vec<u8>> {
    let found = path.metadata()?;
    if !found.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    if found.len() > MAX_MAP_BYTES as u64 {
        let message = format!("it is over the limit of {} MiB", MAX_MAP_BYTES >> 20);
        return Err(io::Error::new(io::ErrorKind::FileTooLarge, message));
    }
    let mut bytes = Vec::new();
    File::open(path)?.take(found.len()).read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// The absolute path without any `..`, found without a look at the disk.
fn resolved(path: &Path) -> io::Result<PathBuf> {
    let mut plain = PathBuf::new();
    for part in path::absolute(path)?.components() {
        match part {
            Component::ParentDir => _ = plain.pop(),
            part => plain.push(part),
        }
    }
    Ok(plain)
}
