//! The maps of the Tiled editor, and the four ways in which they mark collisions: a layer of
//! objects, a layer of tiles, a property of tiles, and shapes on tiles.
//!
//! The `tiled` crate reads no JSON, and unpacks layers without a bound, so the model is our own.

mod data;
mod document;
mod library;
mod model;
mod shapes;

use std::collections::{BTreeMap, BTreeSet};

use kurbo::{Affine, Point};

use self::data::Tiles;
use self::document::Document;
use self::library::{Library, TileRef};
use self::model::{Level, Object};
use super::companion::Folder;
use super::{Map, Source};
use crate::cells::{Cells, straightened};
use crate::choice::property;
use crate::error::{excerpt, quoted};
use crate::feature::Geometry;
use crate::limits::Limit;
use crate::map::{Layer, MOST_LISTED, listed, unclear_layers};
use crate::nesting::signed_area;
use crate::{Error, Role};

/// A layer with one of these in its name is for collisions.
const BLOCKING_LAYERS: [&str; 6] = ["colli", "wall", "obstacle", "solid", "blocked", "blocking"];

/// A tile or a layer blocks if one of these properties is true.
const BLOCKING_KEYS: [&str; 6] =
    ["collides", "collide", "collision", "collidable", "solid", "blocked"];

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
    let mut reader = Reader {
        library: Library::new(level.tilesets, folder)?,
        cell,
        leaves: Vec::new(),
        tiles: 0,
    };
    reader.gather(&level.layers, &Leaf::default())?;
    let taken = reader.choose(map)?;
    for leaf in &reader.leaves {
        let Some(&layer) = taken.get(&leaf.name) else { continue };
        reader.add_tiles(leaf, layer, map)?;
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

/// A layer, with all that it has from the groups round it.
#[derive(Default)]
struct Leaf {
    /// Such as `group/layer`.
    name: String,
    offset: Affine,
    properties: Vec<(String, String)>,
    tiles: Tiles,
    /// The different tiles in it, by their gids.
    palette: BTreeMap<u32, TileRef>,
    objects: Vec<(Object, Option<TileRef>)>,
}

fn says_blocked(properties: &[(String, String)]) -> bool {
    let is_true = |value: &str| value.eq_ignore_ascii_case("true") || value == "1";
    BLOCKING_KEYS.iter().any(|key| property(properties, key).is_some_and(is_true))
}

fn is_marked(tile: &TileRef) -> bool {
    !tile.shapes().is_empty() || says_blocked(&tile.properties())
}

struct Reader<'a> {
    library: Library<'a>,
    /// From columns and rows to pixels.
    cell: Affine,
    leaves: Vec<Leaf>,
    tiles: usize,
}

impl Reader<'_> {
    fn gather(&mut self, layers: &[model::Layer], group: &Leaf) -> Result<(), Error> {
        for layer in layers {
            let tiles = Tiles::of(layer, &mut self.tiles)?;
            let mut palette = BTreeMap::new();
            for (_, gid) in tiles.filled() {
                palette.entry(gid).or_insert_with(|| self.library.tile(gid));
            }
            let objects = layer.objects.iter().map(|object| self.library.complete(object));
            let slash = if group.name.is_empty() { "" } else { "/" };
            let leaf = Leaf {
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
        let blocks = |leaf: &&Leaf| leaf.is_for_collisions() || leaf.shown_tiles().any(is_marked);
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

    /// Tiles of one role become one region, so that they have one outline.
    fn add_tiles(&self, leaf: &Leaf, layer: Layer, map: &mut Map) -> Result<(), Error> {
        let has_shapes = leaf.palette.values().any(|tile| !tile.shapes().is_empty());
        let takes_plain = leaf.is_for_collisions() || !map.options.layers.is_empty() && !has_shapes;
        let mut uses = BTreeMap::new();
        for (&gid, tile) in &leaf.palette {
            let source =
                map.describe(layer, &[tile.properties(), leaf.properties.clone()].concat());
            uses.insert(gid, (Part::of(tile, &source, takes_plain, map), source));
        }
        let [left, top] = leaf.tiles.corner.map(|it| it as f64);
        let to_map = leaf.offset * self.cell * Affine::translate((left, top));
        for (role, is_unwanted) in
            [Role::Floor, Role::Obstacle].into_iter().flat_map(|it| [(it, false), (it, true)])
        {
            let is_of_kind =
                |source: &Source| (source.role, source.is_unwanted) == (role, is_unwanted);
            if !uses.values().any(|(_, source)| is_of_kind(source)) {
                continue;
            }
            let source = Source { role, is_unwanted, ..Source::default() }.or_named(&leaf.name);
            let mut cells = Cells::new(leaf.tiles.size[0], leaf.tiles.size[1])?;
            let (mut rings, mut corners) = (Vec::new(), 0);
            for ([x, y], gid) in leaf.tiles.filled().filter(|(_, gid)| is_of_kind(&uses[gid].1)) {
                let tile = &leaf.palette[&gid];
                match uses[&gid].0 {
                    Part::Nothing => {}
                    Part::Whole => cells.insert(x, y),
                    Part::Shapes => {
                        let corner = to_map * Point::new(x as f64, y as f64 + 1.0);
                        let pose = shapes::in_cell(tile).then_translate(corner.to_vec2());
                        for shape in tile.shapes() {
                            match shapes::of_object(shape, role, pose) {
                                Some(Geometry::Polygon(polygon)) => {
                                    corners += polygon[0].len();
                                    rings.extend(polygon.into_iter().map(counterclockwise));
                                }
                                line @ Some(Geometry::Line(_)) => map.add(&source, line)?,
                                _ => corners += 1,
                            }
                            Limit::Vertices.check(corners)?;
                        }
                    }
                }
            }
            let placed = |[x, y]: [f64; 2]| <(f64, f64)>::from(to_map * Point::new(x, y)).into();
            rings.extend(
                straightened(&cells, 0.0)?
                    .into_iter()
                    .map(|ring| ring.into_iter().map(placed).collect()),
            );
            if !rings.is_empty() {
                map.add(&source, Some(Geometry::Region(rings)))?;
            }
        }
        Ok(())
    }
}

fn counterclockwise(mut ring: Vec<[f64; 2]>) -> Vec<[f64; 2]> {
    if signed_area(&ring) < 0.0 {
        ring.reverse();
    }
    ring
}

/// How much of a tile counts.
#[derive(Clone, Copy)]
enum Part {
    Nothing,
    Shapes,
    Whole,
}

impl Part {
    /// A property takes a tile whole. `takes_plain` says whether one with no mark at all is taken.
    fn of(tile: &TileRef, source: &Source, takes_plain: bool, map: &mut Map) -> Self {
        let is_chosen = source.role == Role::Floor || !map.options.conditions.is_empty();
        if is_chosen || says_blocked(&tile.properties()) {
            Self::Whole
        } else if !tile.shapes().is_empty() {
            map.note("where a tile has collision shapes, only those block; --where tile=* takes whole tiles");
            Self::Shapes
        } else if takes_plain {
            Self::Whole
        } else {
            map.note("left free the tiles that no shape or property marks; --where tile=* takes them all");
            Self::Nothing
        }
    }
}

impl Leaf {
    fn is_for_collisions(&self) -> bool {
        let name = self.name.to_lowercase();
        BLOCKING_LAYERS.iter().any(|word| name.contains(word)) || says_blocked(&self.properties)
    }

    fn shown_tiles(&self) -> impl Iterator<Item = &TileRef> {
        self.palette.values().chain(self.objects.iter().filter_map(|(_, tile)| tile.as_ref()))
    }

    fn add_object(
        &self,
        object: &Object,
        tile: Option<&TileRef>,
        layer: Layer,
        map: &mut Map,
    ) -> Result<(), Error> {
        let (name, kind) = (object.name.clone(), object.kind.clone().or(object.class.clone()));
        let fixed = [
            ("name", name),
            ("type", kind.clone()),
            ("class", kind),
            ("id", Some(object.id.to_string())),
        ];
        let fixed = fixed
            .into_iter()
            .filter_map(|(key, value)| Some((key.to_owned(), value.filter(|it| !it.is_empty())?)));
        let mut properties = object.properties.0.clone();
        properties.extend(
            fixed
                .chain(tile.into_iter().flat_map(TileRef::properties))
                .chain(self.properties.clone()),
        );
        let source =
            map.describe(layer, &properties).or_named(object.name.as_deref().unwrap_or_default());

        let options = map.options;
        let is_chosen = source.role == Role::Floor
            || !options.layers.is_empty()
            || !options.conditions.is_empty();
        let takes_plain = is_chosen || self.is_for_collisions() || says_blocked(&properties);
        let mut add = |object: &Object, pose: Affine| {
            map.add(&source, shapes::of_object(object, source.role, pose))
        };
        match tile.map(|tile| (tile.shapes(), shapes::in_object(object, tile))) {
            None if takes_plain => add(object, self.offset),
            Some(([], (image, _))) if takes_plain => {
                add(&image, self.offset * shapes::pose(object))
            }
            None | Some(([], _)) => {
                map.note(format!(
                    "skipped the objects of {} that nothing marks; --layer takes them",
                    quoted(&self.name)
                ));
                Ok(())
            }
            Some((all, (_, pose))) => all
                .iter()
                .try_for_each(|shape| add(shape, self.offset * shapes::pose(object) * pose)),
        }
    }
}
