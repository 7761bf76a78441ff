//! `map`: a file whose shapes and points are part of the site, and which the site follows.

pub(crate) mod files;
pub(crate) mod read;

use std::path::Path;
use std::sync::Arc;

use domc_gis::ErrorKind;
use domc_gis::link::{self, Link, Underlay};
use domc_syntax::Span;

use self::read::Reading;
use crate::{Declaration, Model, Snapshot};

/// A `map` statement. Its shapes and points are among the model's, under names such as `depot.dock`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Map {
    /// Its name and place.
    pub declaration: Declaration,
    /// Its file, from the domain's folder.
    pub path: String,
    /// Where that stands, with its quotes.
    pub path_span: Span,
    /// An index into [`Model::levels`].
    pub level: usize,
    pub(crate) reading: Arc<Reading>,
    /// The reading that showed it to need the frame of the other maps, if one did.
    pub(crate) first_reading: Option<Arc<Reading>>,
}

impl Map {
    /// What the reader made of the file, if there is one.
    #[doc(hidden)]
    pub fn link(&self) -> Option<&Link> {
        self.reading.link.as_ref().ok()
    }

    /// Its shapes and points, if it could be read.
    #[doc(hidden)]
    pub fn site(&self) -> Option<&link::Site> {
        self.link()?.site.as_ref().ok()
    }

    /// Whether it was refused since nothing tells what its coordinates are.
    pub(crate) fn lacks_a_frame(&self) -> bool {
        let error = self.link().and_then(|link| link.site.as_ref().err());
        error.is_some_and(|error| error.kind == ErrorKind::Coordinates)
    }

    /// A number that changes whenever the map is read anew.
    #[doc(hidden)]
    pub fn version(&self) -> u64 {
        self.reading.number
    }
}

impl Model {
    /// The files that its maps were read from, or looked for in, from the domain's folder.
    pub fn map_files(&self) -> impl Iterator<Item = &Path> {
        self.maps.iter().flat_map(|map| &map.reading.files).map(|path| path.as_path())
    }
}

impl Snapshot {
    /// What a picture shows beneath a map's shapes. It is made on first use, from the files as they are then.
    #[doc(hidden)]
    pub fn underlay<'a>(&self, Map { reading, .. }: &'a Map) -> &'a Underlay {
        reading.underlay.get_or_init(|| {
            let (Some(files), Ok(link)) = (&self.files, &reading.link) else {
                return Underlay::default();
            };
            let (request, read) = (&reading.request, |path: &Path| files.read(path));
            let (options, frame) = (request.import_options(), request.frame.as_ref());
            link::underlay(&request.path, link, &read, &options, frame)
        })
    }
}
