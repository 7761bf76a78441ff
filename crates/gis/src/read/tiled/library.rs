//! The tilesets and templates that a map refers to.

use std::collections::HashMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;

use super::document::Document;
use super::model::{Object, Template, Tile, Tileset};
use crate::limits::Limit;
use crate::read::codepage::decoded;
use crate::read::companion::{Folder, referred};
use crate::{Error, ErrorKind};

/// The bits of a gid that say how its tile is flipped.
pub(super) const FLIPS: u32 = 0xF000_0000;

/// A tile of some tileset.
#[derive(Clone)]
pub(super) struct TileRef {
    pub(super) set: Rc<Tileset>,
    pub(super) id: u32,
    /// With its flips.
    pub(super) gid: u32,
}

impl TileRef {
    /// `None` if the tileset says nothing of it.
    pub(super) fn tile(&self) -> Option<&Tile> {
        self.set.tiles.get(&self.id)
    }

    pub(super) fn shapes(&self) -> &[Object] {
        self.tile().and_then(|tile| tile.objectgroup.as_ref()).map_or(&[], |it| &it.objects)
    }

    pub(super) fn properties(&self) -> Vec<(String, String)> {
        let own = self.tile().map(|tile| &tile.properties);
        let listed = own.into_iter().chain(self.set.tileproperties.get(&self.id));
        let kind = self.tile().and_then(|tile| tile.kind.clone()).into_iter();
        let kinds = kind.flat_map(|kind| [("type", kind.clone()), ("class", kind)]);
        let fixed = [("tileset", self.set.name.clone()), ("tile", self.id.to_string())];
        let fixed = kinds.chain(fixed).map(|(key, value)| (key.to_owned(), value));
        listed.flat_map(|properties| properties.0.clone()).chain(fixed).collect()
    }
}

pub(super) struct Library<'a> {
    folder: &'a Folder<'a>,
    /// By their first gids, ascending.
    tilesets: Vec<(u32, Rc<Tileset>)>,
    templates: HashMap<PathBuf, Result<(Object, Option<TileRef>), Error>>,
}

impl<'a> Library<'a> {
    pub(super) fn new(tilesets: Vec<Tileset>, folder: &'a Folder) -> Result<Self, Error> {
        Limit::Layers.check(tilesets.len())?;
        let tilesets = tilesets.into_iter().map(|set| whole(set, folder.path, folder));
        let mut tilesets: Vec<_> = tilesets.collect::<Result<_, _>>()?;
        tilesets.sort_by_key(|&(first, _)| first);
        Ok(Self { folder, tilesets, templates: HashMap::new() })
    }

    pub(super) fn tile(&self, gid: u32) -> TileRef {
        find(&self.tilesets, gid)
    }

    /// The object with all that its template adds, and the tile that it shows.
    pub(super) fn complete(&mut self, own: &Object) -> Result<(Object, Option<TileRef>), Error> {
        let tile = own.gid.filter(|&gid| gid != 0).map(|gid| self.tile(gid));
        let Some(reference) = &own.template else { return Ok((own.clone(), tile)) };
        let path = referred(self.folder.path, reference);
        if !self.templates.contains_key(&path) {
            let template = load(&path, self.folder).and_then(|Template { object, tileset }| {
                let tileset = tileset.map(|set| whole(set, &path, self.folder)).transpose()?;
                let tile = object.gid.map(|gid| find(tileset.as_slice(), gid));
                Ok((object, tile))
            });
            self.templates.insert(path.clone(), template);
        }
        let (own, (base, base_tile)) = (own.clone(), self.templates[&path].clone()?);
        let mut object = Object {
            name: own.name.or(base.name),
            kind: own.kind.or(base.kind),
            class: own.class.or(base.class),
            width: own.width.or(base.width),
            height: own.height.or(base.height),
            rotation: own.rotation.or(base.rotation),
            polygon: own.polygon.or(base.polygon),
            polyline: own.polyline.or(base.polyline),
            ellipse: own.ellipse || base.ellipse,
            capsule: own.capsule || base.capsule,
            point: own.point || base.point,
            text: own.text.or(base.text),
            ..own
        };
        object.properties.0.extend(base.properties.0);
        Ok((object, tile.or(base_tile)))
    }
}

/// A gid that no tileset has is still a tile, of which nothing is known.
fn find(tilesets: &[(u32, Rc<Tileset>)], gid: u32) -> TileRef {
    let before = tilesets.partition_point(|&(first, _)| first <= gid & !FLIPS);
    let (first, set) = tilesets[..before].last().cloned().unwrap_or_default();
    TileRef { set, id: (gid & !FLIPS) - first, gid }
}

/// The tileset that the file `from` lists, read from its own file if it has one. A fault in that file
/// matters only once a layer needs it.
fn whole(listed: Tileset, from: &Path, folder: &Folder) -> Result<(u32, Rc<Tileset>), Error> {
    let first = listed.firstgid;
    let file =
        listed.source.as_ref().map_or(from.to_owned(), |reference| referred(from, reference));
    let set = match &listed.source {
        Some(_) => match load(&file, folder) {
            Err(error) if error.kind == ErrorKind::Limit => return Err(error),
            read => read.unwrap_or_else(|error| Tileset { fault: Some(error), ..listed }),
        },
        None => listed,
    };
    Ok((first, Rc::new(Tileset { file, ..set })))
}

fn load<T: Document>(path: &Path, folder: &Folder) -> Result<T, Error> {
    let bytes = folder.required(T::TAG, path)?;
    T::parse(&decoded(&bytes, None)).map_err(|error| error.within(&path.to_string_lossy()))
}
