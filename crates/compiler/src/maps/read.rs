//! The stage `maps`: from a map's files to its shapes. It runs again only if one of those files
//! changes, or the statement's path or options do, or the site's `crs`.

use std::cell::RefCell;
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use domc_gis::link::{self, Link, SiteFrame, Underlay};
use domc_ground::thicken;
use domc_syntax::{MapOption, Span};

use super::files::Contents;
use crate::analysis::database::Db;
use crate::{CentreLine, Declaration, Obstacle, Role, ShapeKind, Stage};

/// All that the reading of a map depends on, besides its files.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Request {
    pub(crate) path: PathBuf,
    /// Each value is as a flag has it, and is known to be good.
    pub(crate) options: Vec<(MapOption, String)>,
    pub(crate) frame: Option<SiteFrame>,
}

impl Request {
    pub(crate) fn import_options(&self) -> domc_gis::Options {
        let mut options = link::default_options();
        for (option, value) in &self.options {
            options.set(*option, value).expect("the analysis has checked it");
        }
        options
    }
}

/// What came of reading a map.
#[derive(Debug)]
pub(crate) struct Reading {
    pub(crate) request: Request,
    /// No other reading has this number.
    pub(crate) number: u64,
    /// The map's file, and all that it refers to.
    pub(crate) files: Vec<PathBuf>,
    /// Or why its own file cannot be read.
    pub(crate) link: Result<Link, (io::ErrorKind, String)>,
    /// In the order of their names, which lack that of the map. Their spans are not set.
    pub(crate) shapes: Vec<Obstacle>,
    pub(crate) underlay: OnceLock<Underlay>,
}

/// Salsa keeps an interned value through a few edits that do not use it, such as a typo and its undo.
#[salsa::interned]
struct Key<'db> {
    request: Request,
}

pub(crate) fn read(db: &dyn Db, request: Request) -> Arc<Reading> {
    match db.readings().iter().find(|known| known.request == request) {
        Some(known) => Arc::clone(known),
        None => read_map(db, Key::new(db, request)),
    }
}

#[salsa::tracked(no_eq, returns(clone))]
fn read_map<'db>(db: &'db dyn Db, key: Key<'db>) -> Arc<Reading> {
    static READINGS: AtomicU64 = AtomicU64::new(0);
    db.log().time(Stage::Maps, || {
        let (request, files) = (key.request(db).clone(), RefCell::new(Vec::new()));
        let contents = |path: &Path| -> Contents {
            files.borrow_mut().push(path.to_owned());
            db.files().file(db, path).contents(db).clone()
        };
        let companions = |path: &Path| match contents(path) {
            Ok(bytes) => Ok(bytes.to_vec()),
            Err((kind, cause)) => Err(io::Error::new(kind, cause)),
        };
        let link = contents(&request.path).map(|bytes| {
            let options = request.import_options();
            link::link(&request.path, &bytes, &companions, &options, request.frame.as_ref())
        });
        let site = link.iter().flat_map(|link| &link.site);
        let shapes = site.flat_map(|site| &site.shapes).map(obstacle).collect();
        let (number, files) = (READINGS.fetch_add(1, Ordering::Relaxed), files.take());
        Arc::new(Reading { request, number, files, link, shapes, underlay: OnceLock::new() })
    })
}

fn obstacle(shape: &link::Shape) -> Obstacle {
    let points = shape.points.clone();
    let (role, kind, rings, centre_line) = match shape.kind {
        link::Kind::Floor => (Role::Floor, ShapeKind::Polygon, vec![points], None),
        link::Kind::Obstacle => (Role::Obstacle, ShapeKind::Polygon, vec![points], None),
        link::Kind::Wall { width } => {
            let rings = thicken(&points, width as f64).into_iter();
            let rings = rings.map(|ring| ring.iter().map(|corner| corner.at).collect()).collect();
            (Role::Wall, ShapeKind::Line, rings, Some(Box::new(CentreLine { points, width })))
        }
    };
    let (vertices, nowhere) = (rings.concat(), Span::default());
    let name = shape.name.clone();
    Obstacle {
        declaration: Declaration { name, name_span: nowhere, span: nowhere, statement: 0 },
        role,
        kind,
        shape_span: nowhere,
        vertex_spans: vec![None; vertices.len()],
        vertices,
        level: 0,
        inner_ring: rings.get(1).map(|_| rings[0].len()),
        centre_line,
    }
}
