//! One layer of a Tiled map, and what in it blocks.

use std::collections::BTreeMap;

use kurbo::{Affine, Point};

use super::data::Tiles;
use super::library::TileRef;
use super::model::Object;
use super::shapes;
use crate::filter::property;
use crate::limits::Limit;
use crate::map::{Geometry, Layer, Map, Source};
use crate::message::quoted;
use crate::plane::nesting::signed_area;
use crate::read::cells::Cells;
use crate::{Error, Position, Role};

/// A layer with one of these in its name is for collisions.
const BLOCKING_LAYERS: [&str; 6] = ["colli", "wall", "obstacle", "solid", "blocked", "blocking"];

/// A tile or a layer blocks if one of these properties is true.
const BLOCKING_KEYS: [&str; 6] =
    ["collides", "collide", "collision", "collidable", "solid", "blocked"];

/// A layer, with all that it has from the groups round it.
#[derive(Default)]
pub(super) struct FlatLayer {
    /// Such as `group/layer`.
    pub(super) name: String,
    pub(super) offset: Affine,
    pub(super) properties: Vec<(String, String)>,
    pub(super) tiles: Tiles,
    /// The different tiles in it, by their gids.
    pub(super) palette: BTreeMap<u32, TileRef>,
    pub(super) objects: Vec<(Object, Option<TileRef>)>,
}

fn says_blocked(properties: &[(String, String)]) -> bool {
    let is_true = |value: &str| value.eq_ignore_ascii_case("true") || value == "1";
    BLOCKING_KEYS.iter().any(|key| property(properties, key).is_some_and(is_true))
}

fn is_marked(tile: &TileRef) -> bool {
    !tile.shapes().is_empty() || says_blocked(&tile.properties())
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
            map.note("left free the tiles that no shape or property marks; --where tile=* takes them all");
            None
        }
    }
}

impl FlatLayer {
    fn is_for_collisions(&self) -> bool {
        let name = self.name.to_lowercase();
        BLOCKING_LAYERS.iter().any(|word| name.contains(word)) || says_blocked(&self.properties)
    }

    /// Whether it says in any way that something in it blocks.
    pub(super) fn has_collisions(&self) -> bool {
        let shown = self.objects.iter().filter_map(|(_, tile)| tile.as_ref());
        self.is_for_collisions()
            || self.palette.values().chain(shown).any(is_marked)
            || self.objects.iter().any(|(object, _)| says_blocked(&object.properties.0))
    }

    /// Tiles of one role become one region, so that they have one outline. `cell` scales columns and
    /// rows to pixels.
    pub(super) fn add_tiles(&self, cell: Affine, layer: Layer, map: &mut Map) -> Result<(), Error> {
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
        let [left, top] = self.tiles.corner.map(|it| it as f64);
        let to_map = self.offset * cell * Affine::translate((left, top));
        groups.values().try_for_each(|(source, parts)| self.add_region(source, parts, to_map, map))
    }

    fn add_region(
        &self,
        source: &Source,
        parts: &BTreeMap<u32, Part>,
        to_map: Affine,
        map: &mut Map,
    ) -> Result<(), Error> {
        let mut cells = Cells::new(self.tiles.size[0], self.tiles.size[1])?;
        let (mut rings, mut corners) = (Vec::new(), 0);
        for ([x, y], gid) in self.tiles.filled().filter(|(_, gid)| parts.contains_key(gid)) {
            if parts[&gid] == Part::Whole {
                cells.insert(x, y);
                continue;
            }
            let (tile, corner) = (&self.palette[&gid], Point::new(x as f64, y as f64 + 1.0));
            let pose = shapes::in_cell(tile).then_translate((to_map * corner).to_vec2());
            for shape in tile.shapes().iter().map(|it| shapes::of_object(it, source.role, pose)) {
                corners += shape.as_ref().map_or(1, |shape| shape.positions().count());
                Limit::Vertices.check(corners)?;
                match shape {
                    Some(Geometry::Polygon(shell)) => {
                        rings.extend(shell.into_iter().map(counterclockwise))
                    }
                    Some(Geometry::Line(line)) => map.add_line(source, line)?,
                    _ => {}
                }
            }
        }
        for outline in cells.outlines()? {
            let placed = outline.iter().map(|at| to_map * Point::new(at.x as f64, at.y as f64));
            rings.push(placed.map(|at| [at.x, at.y]).collect());
        }
        map.add(source, (!rings.is_empty()).then_some(Geometry::Region(rings)))
    }

    pub(super) fn add_object(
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
