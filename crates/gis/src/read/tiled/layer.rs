//! One layer of a Tiled map, and what in it blocks.

use std::collections::{BTreeMap, BTreeSet};

use kurbo::Affine;

use super::data::Tiles;
use super::grid::Grid;
use super::library::TileRef;
use super::model::Object;
use super::shapes;
use crate::filter::property;
use crate::limits::Limit;
use crate::map::{Geometry, Layer, Map, Source, names_collisions};
use crate::message::quoted;
use crate::plane::nesting::signed_area;
use crate::read::cells::Cells;
use crate::{Error, Position, Role};

/// A tile, an object or a layer blocks if a property with one of these names is true. Letter case,
/// underscores and a leading `is` do not count.
const BLOCKING_KEYS: [&str; 15] = [
    "collides",
    "collide",
    "collider",
    "collision",
    "collidable",
    "solid",
    "blocked",
    "blocking",
    "blocks",
    "obstacle",
    "wall",
    "impassable",
    "unwalkable",
    "nostand",
    "nowalk",
];

/// It blocks too if one of these is false.
const WALKABLE_KEYS: [&str; 3] = ["walkable", "passable", "canwalk"];

/// A layer, with all that it has from the groups round it.
#[derive(Default)]
pub(super) struct FlatLayer {
    /// Such as `group/layer`.
    pub(super) name: String,
    pub(super) class: String,
    pub(super) offset: Affine,
    pub(super) has_parallax: bool,
    pub(super) is_image: bool,
    pub(super) is_hidden: bool,
    /// Why the template of one of its objects could not be read.
    pub(super) fault: Option<Error>,
    pub(super) properties: Vec<(String, String)>,
    pub(super) tiles: Tiles,
    /// The different tiles in it, by their gids.
    pub(super) palette: BTreeMap<u32, TileRef>,
    pub(super) objects: Vec<(Object, Option<TileRef>)>,
}

/// Whether the property says that something is walkable or that it is not, if it says either.
fn says_walkable((key, value): &(String, String)) -> Option<bool> {
    let key = key.to_ascii_lowercase().replace(['_', '-', ' '], "");
    let key = key.strip_prefix("is").unwrap_or(&key);
    match &*value.trim().to_ascii_lowercase() {
        "true" | "1" | "yes" if BLOCKING_KEYS.contains(&key) => Some(false),
        "true" | "1" | "yes" if WALKABLE_KEYS.contains(&key) => Some(true),
        "false" | "0" | "no" if WALKABLE_KEYS.contains(&key) => Some(false),
        // A body of a physics engine that never moves.
        "static" if key == "bodytype" => Some(false),
        _ => None,
    }
}

/// An object's own property comes before its template's or its tile's, and overrules those.
fn says_blocked(properties: &[(String, String)]) -> bool {
    let is_first = |it: &(String, String)| property(properties, &it.0) == Some(it.1.trim());
    properties.iter().any(|it| says_walkable(it) == Some(false) && is_first(it))
}

fn is_marked(tile: &TileRef) -> bool {
    !tile.shapes().is_empty() || says_blocked(&tile.properties())
}

fn is_marked_object(object: &Object) -> bool {
    let mut classes = object.kind.iter().chain(&object.class);
    says_blocked(&object.properties.0) || classes.any(|class| names_collisions(class))
}

fn counterclockwise(mut ring: Vec<Position>) -> Vec<Position> {
    if signed_area(&ring) < 0.0 {
        ring.reverse();
    }
    ring
}

/// How much of a tile counts.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Shapes,
    Whole,
}

impl Part {
    /// A property takes a tile whole. `takes_plain` says whether one with no mark at all is taken.
    fn of(tile: &TileRef, source: &Source, takes_plain: bool, map: &mut Map) -> Option<Self> {
        let is_chosen = source.role == Role::Floor || !map.options.conditions.is_empty();
        if is_chosen || says_blocked(&tile.properties()) {
            Some(Self::Whole)
        } else if !tile.shapes().is_empty() {
            map.note("where a tile has collision shapes, only those block; --where tile=* takes whole tiles");
            Some(Self::Shapes)
        } else if takes_plain {
            Some(Self::Whole)
        } else {
            let remark =
                "left out the tiles that no shape or property marks; --where tile=* takes them all";
            if map.options.layers.is_empty() {
                map.note(remark)
            } else {
                map.warn(remark)
            }
            None
        }
    }
}

impl FlatLayer {
    fn is_for_collisions(&self) -> bool {
        names_collisions(&self.name)
            || names_collisions(&self.class)
            || says_blocked(&self.properties)
    }

    /// Whether it says in any way that something in it blocks.
    pub(super) fn has_collisions(&self) -> bool {
        let shown = self.objects.iter().filter_map(|(_, tile)| tile.as_ref());
        self.is_for_collisions()
            || self.palette.values().chain(shown).any(is_marked)
            || self.objects.iter().any(|(object, _)| is_marked_object(object))
    }

    /// A property that says of one of its tiles that it is walkable, as `KEY=VALUE`.
    pub(super) fn walkable_mark(&self) -> Option<String> {
        let mut properties = self.palette.values().flat_map(TileRef::properties);
        let (key, value) = properties.find(|it| says_walkable(it) == Some(true))?;
        Some(format!("{key}={value}"))
    }

    /// The tiles that block if it is taken.
    pub(super) fn blocking_tiles(&self) -> BTreeSet<u32> {
        let takes_all = self.is_for_collisions() || !self.palette.values().any(is_marked);
        self.palette.iter().filter(|it| takes_all || is_marked(it.1)).map(|it| *it.0).collect()
    }

    /// Why a tileset of its tiles could not be read.
    pub(super) fn tileset_fault(&self) -> Option<&Error> {
        let shown = self.objects.iter().filter_map(|(_, tile)| tile.as_ref());
        self.palette.values().chain(shown).find_map(|tile| tile.set.fault.as_ref())
    }

    pub(super) fn add(&self, grid: &Grid, layer: Layer, map: &mut Map) -> Result<(), Error> {
        let (name, options) = (quoted(&self.name), map.options);
        self.fault.clone().map_or(Ok(()), Err)?;
        if let Some(fault) = self.tileset_fault() {
            // Without its tileset, a tile has no shapes, no properties and no size but its cell's.
            let mut keys = options.keys().filter(|key| !key.eq_ignore_ascii_case("tile"));
            let is_whole = layer.is_floor || self.is_for_collisions() || !options.layers.is_empty();
            if !self.objects.is_empty() || keys.next().is_some() || !is_whole {
                return Err(fault.clone());
            }
            map.warn(format!("took the tiles of {name} whole, since {fault}"));
        }
        if self.is_image
            && (layer.is_floor || !options.layers.is_empty() || self.is_for_collisions())
        {
            map.warn(format!(
                "skipped {name}, which is an image; draw what blocks on a layer of objects"
            ));
        }
        if self.has_parallax {
            map.warn(format!("{name} scrolls with parallax, and was placed as if it did not"));
        }
        self.add_tiles(grid, layer, map)?;
        let mut objects = self.objects.iter();
        objects
            .try_for_each(|(object, tile)| self.add_object(object, tile.as_ref(), grid, layer, map))
    }

    /// Tiles of one role become one region, so that they have one outline.
    fn add_tiles(&self, grid: &Grid, layer: Layer, map: &mut Map) -> Result<(), Error> {
        let has_shapes = self.palette.values().any(|tile| !tile.shapes().is_empty());
        let takes_plain = self.is_for_collisions() || !map.options.layers.is_empty() && !has_shapes;
        let mut groups = BTreeMap::<_, (Source, BTreeMap<_, _>)>::new();
        for (&gid, tile) in &self.palette {
            let source =
                map.describe(layer, &[tile.properties(), self.properties.clone()].concat());
            let Some(part) = Part::of(tile, &source, takes_plain, map) else { continue };
            let kind = (source.role == Role::Floor, source.is_unwanted);
            let group =
                groups.entry(kind).or_insert((source.or_named(&self.name), BTreeMap::new()));
            group.1.insert(gid, part);
        }
        groups.values().try_for_each(|(source, parts)| self.add_region(source, parts, grid, map))
    }

    fn add_region(
        &self,
        source: &Source,
        parts: &BTreeMap<u32, Part>,
        grid: &Grid,
        map: &mut Map,
    ) -> Result<(), Error> {
        let mut cells = Cells::new(self.tiles.size[0], self.tiles.size[1])?;
        let (mut rings, mut corners) = (Vec::new(), 0);
        for ([x, y], gid) in self.tiles.filled().filter(|(_, gid)| parts.contains_key(gid)) {
            if parts[&gid] == Part::Whole {
                cells.insert(x, y);
                continue;
            }
            let (tile, [left, top]) = (&self.palette[&gid], self.tiles.corner);
            let anchor = self.offset * grid.anchor([left + x as i64, top + y as i64]);
            let pose = shapes::in_cell(tile, grid).then_translate(anchor.to_vec2());
            for shape in shapes::of_tile(tile, source.role, pose) {
                corners += shape.as_ref().map_or(1, |shape| shape.positions().count());
                Limit::Vertices.check(corners)?;
                match shape {
                    Some(Geometry::Polygon(shell)) => {
                        rings.extend(shell.into_iter().map(counterclockwise))
                    }
                    Some(Geometry::Line(line)) => map.add_line(source, line)?,
                    _ => map.warn("skipped the points and texts among the shapes of tiles"),
                }
            }
        }
        rings.extend(grid.outlines(&cells, self.tiles.corner, self.offset)?);
        map.add(source, (!rings.is_empty()).then_some(Geometry::Region(rings)))
    }

    fn add_object(
        &self,
        object: &Object,
        tile: Option<&TileRef>,
        grid: &Grid,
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
        // Maps from before Tiled 0.11 have no ids.
        let source = if object.id > 0 { source.with_id(&object.id.to_string()) } else { source };

        let options = map.options;
        let is_chosen = source.role == Role::Floor
            || !options.layers.is_empty()
            || !options.conditions.is_empty();
        let takes_plain = is_chosen
            || self.is_for_collisions()
            || says_blocked(&properties)
            || is_marked_object(object);
        let (role, name) = (source.role, quoted(&self.name));
        match tile.map(|tile| (tile, self.offset * shapes::in_object(object, tile, grid))) {
            Some((tile, pose)) if !tile.shapes().is_empty() => {
                shapes::of_tile(tile, role, pose).try_for_each(|shape| map.add(&source, shape))?;
            }
            _ if !takes_plain => {
                map.note(format!(
                    "skipped the objects of {name} that nothing marks; --layer takes them"
                ));
            }
            Some((tile, pose)) => map.add(&source, shapes::image(object, tile, role, pose))?,
            None if object.text.is_some() => {
                map.warn(format!("skipped the text objects of {name}"))
            }
            None => map.add(&source, shapes::of_object(object, role, self.offset, grid.objects))?,
        }
        Ok(())
    }
}
