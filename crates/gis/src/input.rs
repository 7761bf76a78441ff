//! The files that an import is given, and the way to those that they refer to.

use std::io;
use std::path::Path;

/// One of the files that make a site.
#[derive(Clone, Copy, Debug)]
pub struct Input<'a> {
    pub(crate) path: &'a Path,
    pub(crate) contents: Contents<'a>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Contents<'a> {
    Text(&'a str),
    Binary(&'a [u8]),
}

impl<'a> Input<'a> {
    /// A text file, decoded. Its `path` is where companions are looked for, and tells no format.
    pub fn text(path: &'a Path, text: &'a str) -> Self {
        Self { path, contents: Contents::Text(text) }
    }

    /// A shapefile, a GeoPackage, a zip archive, or a DXF that is binary or in a code page. Any other
    /// bytes give `None`.
    pub fn binary(path: &'a Path, bytes: &'a [u8]) -> Option<Self> {
        let is_binary = crate::read::is_binary(path, bytes);
        is_binary.then_some(Self { path, contents: Contents::Binary(bytes) })
    }
}

/// Where the files come from that a map refers to: its image, its tilesets, its `.prj`.
///
/// A map chooses these paths. So read only regular files, of at most
/// [`MAX_MAP_BYTES`](crate::MAX_MAP_BYTES).
pub trait Companions {
    /// The contents of a file, or [`io::ErrorKind::NotFound`].
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
}

impl<F: Fn(&Path) -> io::Result<Vec<u8>>> Companions for F {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self(path)
    }
}
