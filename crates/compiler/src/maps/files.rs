//! The files of linked maps, as salsa inputs that the host fills.

use std::collections::HashMap;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use salsa::Setter;

/// Where a compiler gets the files that `map` statements name, and those that they refer to. Paths
/// start from the domain's folder. The crate `domc-files` has this for a folder on disk.
pub trait Files: Send + Sync {
    /// The contents of a file.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;

    /// A number that changes whenever the file does, or comes or goes. It is asked for often.
    fn version(&self, path: &Path) -> u64;
}

/// An [`io::Error`] can be neither cloned nor compared, so its kind and its words stand for it.
pub(super) type Contents = Result<Arc<Vec<u8>>, (io::ErrorKind, String)>;

#[salsa::input]
pub(super) struct File {
    pub(super) contents: Contents,
}

struct Followed {
    file: File,
    version: u64,
    /// Whether `file` holds an older version than that.
    is_stale: bool,
}

/// The files that have been read.
#[derive(Default)]
pub(crate) struct FileCache {
    pub(crate) host: Option<Arc<dyn Files>>,
    followed: Mutex<HashMap<PathBuf, Followed>>,
}

impl FileCache {
    pub(crate) fn new(host: Arc<dyn Files>) -> Self {
        Self { host: Some(host), followed: Mutex::default() }
    }

    /// Reads the file if this is the first time that it is asked for.
    pub(super) fn file(&self, db: &dyn salsa::Database, path: &Path) -> File {
        let follow = || {
            // The version comes first, so that no write can fall between the two unnoticed.
            let version = self.version(path);
            Followed { file: File::new(db, self.read(path)), version, is_stale: false }
        };
        self.lock().entry(path.to_owned()).or_insert_with(follow).file
    }

    /// Reads the changed files again, unless one of them has changed since the last call, and so may
    /// be half written. Tells whether any contents differ.
    pub(crate) fn refresh(&self, db: &mut dyn salsa::Database) -> bool {
        let (mut followed, mut is_settled, mut has_changed) = (self.lock(), true, false);
        for (path, it) in followed.iter_mut() {
            let version = self.version(path);
            if std::mem::replace(&mut it.version, version) != version {
                (it.is_stale, is_settled) = (true, false);
            }
        }
        for (path, it) in followed.iter_mut().filter(|(_, it)| is_settled && it.is_stale) {
            let contents = self.read(path);
            it.is_stale = false;
            if *it.file.contents(db) != contents {
                _ = it.file.set_contents(db).to(contents);
                has_changed = true;
            }
        }
        has_changed
    }

    /// Frees the files that are not `kept`. Whatever was made of them is out of date then.
    pub(crate) fn retain(&self, db: &mut dyn salsa::Database, kept: &[&Path]) {
        for (_, it) in self.lock().extract_if(|path, _| !kept.contains(&path.as_path())) {
            _ = it.file.set_contents(db).to(Err((io::ErrorKind::Other, String::new())));
        }
    }

    fn read(&self, path: &Path) -> Contents {
        let no_host = || io::Error::other("this text is in no folder, so save it as a file first");
        let read = self.host.as_ref().ok_or_else(no_host).and_then(|host| host.read(path));
        read.map(Arc::new).map_err(|error| (error.kind(), error.to_string()))
    }

    fn version(&self, path: &Path) -> u64 {
        self.host.as_ref().map_or(0, |host| host.version(path))
    }

    fn lock(&self) -> MutexGuard<'_, HashMap<PathBuf, Followed>> {
        self.followed.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
