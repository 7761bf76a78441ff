//! The maps of the Tiled editor, and the four ways in which they mark collisions: a layer of
//! objects, a layer of tiles, a property of tiles, and shapes on tiles.
//!
//! The `tiled` crate reads no JSON, and unpacks layers without a bound, so the model is our own.

mod data;
mod document;
mod leaf;
mod library;
mod model;
mod shapes;

use std::collections::{BTreeMap, BTreeSet};

use kurbo::Affine;

use self::data::Tiles;
use self::document::Document;
use self::leaf::FlatLayer;
use self::library::Library;
use self::model::Level;
use super::Map;
use super::companion::Folder;
use crate::Error;
use crate::limits::Limit;
use crate::map::{Layer, unclear_layers};
use crate::message::{MOST_LISTED, excerpt, listed, quoted};

pub(super) fn begins(text: &str) -> bool {
    let start = &text[..text.floor_char_boundary(4096)];
    let has = |key: &&str| text.contains(key);
    start.starts_with('<') && start.contains("<map")
        || start.starts_with('{')
            && ["\"tilewidth\"", "\"layers\"", "\"orientation\""].iter().all(has)
        || start.starts_with('{')
            && ["\"compressionlevel\"", "\"tilelayer\""].iter().any(|key| start.contains(key))
}

pub(super) fn read(text: &str, folder: &Folder, map: &mut Map) -> Result<(), Error> {
    let level = Level::parse(text)?;
    if level.orientation != "orthogonal" {
        let message = format!(
            "the map is {}, and only orthogonal maps are read",
            excerpt(&level.orientation)
        );
        return Err(Error::broken(message));
    }
    if !(level.tilewidth > 0.0 && level.tileheight > 0.0) {
        return Err(Error::broken("the map's `tilewidth` and `tileheight` must be over 0"));
    }
    let cell = Affine::scale_non_uniform(level.tilewidth, level.tileheight);
    let mut reader =
        Reader { library: Library::new(level.tilesets, folder)?, leaves: Vec::new(), tiles: 0 };
    reader.gather(&level.layers, &FlatLayer::default())?;
    let taken = reader.choose(map)?;
    for leaf in &reader.leaves {
        let Some(&layer) = taken.get(&leaf.name) else { continue };
        leaf.add_tiles(cell, layer, map)?;
        leaf.objects
            .iter()
            .try_for_each(|(object, tile)| leaf.add_object(object, tile.as_ref(), layer, map))?;
    }
    let (width, height) =
        (f64::from(level.width) * level.tilewidth, f64::from(level.height) * level.tileheight);
    if !level.infinite {
        map.edge = Some(vec![[0.0, 0.0], [width, 0.0], [width, height], [0.0, height], [0.0, 0.0]]);
    }
    map.coordinates = Some("the map's pixels, with y down".into());
    Ok(())
}

struct Reader<'a> {
    library: Library<'a>,
    leaves: Vec<FlatLayer>,
    tiles: usize,
}

impl Reader<'_> {
    fn gather(&mut self, layers: &[model::Layer], group: &FlatLayer) -> Result<(), Error> {
        for layer in layers {
            let tiles = Tiles::of(layer, &mut self.tiles)?;
            let mut palette = BTreeMap::new();
            for (_, gid) in tiles.filled() {
                palette.entry(gid).or_insert_with(|| self.library.tile(gid));
            }
            let objects = layer.objects.iter().map(|object| self.library.complete(object));
            let slash = if group.name.is_empty() { "" } else { "/" };
            let leaf = FlatLayer {
                name: format!("{}{slash}{}", group.name, layer.name),
                offset: group.offset * Affine::translate((layer.offsetx, layer.offsety)),
                properties: [&layer.properties.0[..], &group.properties].concat(),
                objects: objects.collect::<Result<_, _>>()?,
                tiles,
                palette,
            };
            self.gather(&layer.layers, &leaf)?;
            self.leaves.extend(layer.layers.is_empty().then_some(leaf));
            Limit::Layers.check(self.leaves.len())?;
        }
        Ok(())
    }

    /// Without flags, takes the layers that say in some way that they block.
    fn choose(&self, map: &mut Map) -> Result<BTreeMap<String, Layer>, Error> {
        let mut counts = BTreeMap::<_, usize>::new();
        for leaf in &self.leaves {
            *counts.entry(leaf.name.clone()).or_default() +=
                leaf.tiles.filled().count() + leaf.objects.len();
        }
        let options = map.options;
        if !options.layers.is_empty() || !options.conditions.is_empty() {
            return Ok(map.take_layers(counts, |_| true));
        }
        let blocks = |leaf: &&FlatLayer| leaf.has_collisions();
        let guessed: BTreeSet<_> =
            self.leaves.iter().filter(blocks).map(|leaf| &*leaf.name).collect();
        if guessed.is_empty() && options.floors.is_empty() {
            return Err(unclear_layers(&counts));
        } else if !guessed.is_empty() {
            let names = listed(guessed.iter().map(|name| quoted(name)), MOST_LISTED);
            map.note(format!(
                "took the collisions from {names}; --layer or --where chooses others"
            ));
        }
        let by_property = options.floor_conditions().next().is_some();
        Ok(map.take_layers(counts, |name| by_property || guessed.contains(name)))
    }
}
