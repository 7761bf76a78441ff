//! The maps of the Tiled editor, and the four ways in which they mark collisions: a layer of
//! objects, a layer of tiles, a property of tiles, and shapes on tiles.
//!
//! The `tiled` crate reads no JSON, and unpacks layers without a bound, so the model is our own.

mod data;
mod document;
mod grid;
mod layer;
mod library;
mod model;
mod picture;
mod shapes;

use std::collections::{BTreeMap, BTreeSet};

use kurbo::Affine;

use self::data::Tiles;
use self::document::Document;
use self::grid::Grid;
use self::layer::FlatLayer;
use self::library::Library;
use self::model::Level;
pub(super) use self::picture::picture;
use super::Map;
use super::cells::Cells;
use super::companion::Folder;
use crate::limits::Limit;
use crate::map::{Taken, names_scenery};
use crate::message::{MOST_LISTED, listed, quoted};
use crate::{Error, LayerInfo, LayerRole, Position, Role};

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
    let grid = Grid::of(&level)?;
    let library = Library::new(level.tilesets, folder)?;
    let mut reader = Reader { library, is_infinite: level.infinite, layers: Vec::new(), tiles: 0 };
    reader.gather(&level.layers, &FlatLayer::default())?;
    let taken = reader.choose(map)?;
    for flat in &reader.layers {
        taken.get(&flat.name).map_or(Ok(()), |&layer| flat.add(&grid, layer, map))?;
    }
    if !level.infinite {
        map.edge = Some(grid.edge([level.width, level.height])?);
    } else if map.options.floors.is_empty() && map.options.role != Role::Floor {
        map.edge = reader.painted(&grid, &taken)?;
        match map.edge {
            Some(_) => map.note("the map is infinite, so its painted tiles are the floor; --floor names a layer instead"),
            None => map.warn("the map is infinite and has no edge, so routes may leave it; --floor names the layer that is walkable"),
        }
    }
    map.coordinates = Some("the map's pixels, with y down".into());
    Ok(())
}

struct Reader<'a> {
    library: Library<'a>,
    is_infinite: bool,
    layers: Vec<FlatLayer>,
    tiles: usize,
}

impl Reader<'_> {
    fn gather(&mut self, layers: &[model::Layer], group: &FlatLayer) -> Result<(), Error> {
        for layer in layers {
            let tiles = Tiles::of(layer, self.is_infinite, &mut self.tiles)?;
            let mut palette = BTreeMap::new();
            for (_, gid) in tiles.filled() {
                palette.entry(gid).or_insert_with(|| self.library.tile(gid));
            }
            let (mut objects, mut fault) = (Vec::new(), None);
            for object in &layer.objects {
                objects.push(self.library.complete(object).unwrap_or_else(|error| {
                    fault = Some(error);
                    (object.clone(), None)
                }));
            }
            let slash = if group.name.is_empty() { "" } else { "/" };
            let mut parallax = layer.parallaxx.iter().chain(&layer.parallaxy);
            let flat = FlatLayer {
                name: format!("{}{slash}{}", group.name, layer.name),
                class: format!("{}/{}", group.class, layer.class),
                offset: group.offset * Affine::translate((layer.offsetx, layer.offsety)),
                has_parallax: group.has_parallax || parallax.any(|&factor| factor != 1.0),
                is_hidden: group.is_hidden || layer.visible == Some(false),
                is_image: layer.image.is_some(),
                properties: [&layer.properties.0[..], &group.properties].concat(),
                fault,
                objects,
                tiles,
                palette,
            };
            self.gather(&layer.layers, &flat)?;
            self.layers.extend(layer.layers.is_empty().then_some(flat));
            Limit::Layers.check(self.layers.len())?;
        }
        Ok(())
    }

    /// Without flags, takes the layers that say in some way that they block.
    fn choose(&self, map: &mut Map) -> Result<Taken, Error> {
        let blocking = self.layers.iter().filter(|layer| layer.has_collisions());
        let guessed = BTreeSet::from_iter(blocking.map(|layer| &*layer.name));
        let mut counts = BTreeMap::<_, usize>::new();
        for layer in &self.layers {
            *counts.entry(&*layer.name).or_default() +=
                layer.tiles.filled().count() + layer.objects.len();
        }
        let layers = Vec::from_iter(counts.into_iter().map(|(name, count)| {
            // Where nothing is marked, a layer's name is the only sign of what blocks.
            let blocks = guessed.contains(name) || guessed.is_empty() && names_scenery(name);
            let role = if blocks { LayerRole::Wall } else { LayerRole::Other };
            LayerInfo { role, ..LayerInfo::named(name, count) }
        }));
        let options = map.options;
        if !options.layers.is_empty() || !options.conditions.is_empty() {
            return Ok(map.take_layers(layers, |_| true));
        }
        let others = self.layers.iter().filter(|layer| !guessed.contains(&*layer.name));
        let mut faults = others.filter_map(|it| it.fault.as_ref().or(it.tileset_fault()));
        let fault = faults.next();
        if guessed.is_empty() && options.floors.is_empty() {
            let error = map.unclear_layers(layers);
            let help = fault.map(|it| format!("{it}, and may mark collisions; or else "));
            let walkable = self.layers.iter().find_map(FlatLayer::walkable_mark);
            let help = help.or(walkable.map(|it| {
                format!(
                    "--floor {} makes the floor of the tiles that say so; or else ",
                    quoted(&it).trim_matches('`')
                )
            }));
            let help = help.unwrap_or_default() + error.help.as_deref().unwrap_or_default();
            return Err(error.help(help));
        } else if !guessed.is_empty() {
            let names = listed(guessed.iter().map(|name| quoted(name)), MOST_LISTED);
            map.note(format!(
                "took the collisions from {names}; --layer or --where chooses others"
            ));
        }
        if let Some(fault) = fault {
            map.warn(format!("{fault}, and may mark further collisions"));
        }
        let by_property = options.floor_conditions().next().is_some();
        let taken = map.take_layers(layers, |name| by_property || guessed.contains(name));
        // A layer that is named for collisions is there to cover the scenery.
        if !guessed.iter().any(|name| name.to_lowercase().contains("colli")) {
            let scenery = map.skipped_layers.iter().filter(|name| names_scenery(name));
            let names = listed(scenery.map(|name| quoted(name)), MOST_LISTED);
            if !names.is_empty() {
                map.warn(format!("left out {names}, which may block too; --layer takes them"));
            }
        }
        Ok(taken)
    }

    /// The outlines of all tiles, unless so few are free that the ground is likely not painted.
    fn painted(&self, grid: &Grid, taken: &Taken) -> Result<Option<Vec<Vec<Position>>>, Error> {
        let (mut rings, mut most_free, mut most_blocked) = (Vec::new(), 0, 0);
        for layer in self.layers.iter().filter(|layer| !layer.has_parallax) {
            let (mut cells, mut counts) =
                (Cells::new(layer.tiles.size[0], layer.tiles.size[1])?, [0; 2]);
            let is_taken = taken.contains_key(&layer.name);
            let blocking = if is_taken { layer.blocking_tiles() } else { BTreeSet::new() };
            for ([x, y], gid) in layer.tiles.filled() {
                cells.insert(x, y);
                counts[usize::from(blocking.contains(&gid))] += 1;
            }
            (most_free, most_blocked) = (most_free.max(counts[0]), most_blocked.max(counts[1]));
            rings.extend(grid.outlines(&cells, layer.tiles.corner, layer.offset)?);
            Limit::Vertices.check(rings.iter().map(Vec::len).sum())?;
        }
        Ok((2 * most_free > most_blocked).then_some(rings))
    }
}
