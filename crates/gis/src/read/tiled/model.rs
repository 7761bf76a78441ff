//! The parts of a Tiled map that bear on collisions and on its picture, named as its JSON format names them.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer};
use serde_json::Value;
use serde_json::value::RawValue;

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Level {
    pub(super) orientation: String,
    pub(super) infinite: bool,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) tilewidth: f64,
    pub(super) tileheight: f64,
    pub(super) staggeraxis: String,
    pub(super) staggerindex: String,
    pub(super) hexsidelength: f64,
    pub(super) skewx: f64,
    pub(super) skewy: f64,
    pub(super) layers: Vec<Layer>,
    pub(super) tilesets: Vec<Tileset>,
}

/// A layer of tiles, of objects, or of further layers.
#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Layer {
    pub(super) name: String,
    pub(super) class: String,
    pub(super) offsetx: f64,
    pub(super) offsety: f64,
    pub(super) visible: Option<bool>,
    pub(super) parallaxx: Option<f64>,
    pub(super) parallaxy: Option<f64>,
    /// What a layer that is only a picture shows.
    pub(super) image: Option<serde::de::IgnoredAny>,
    pub(super) properties: Properties,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) encoding: String,
    pub(super) compression: String,
    pub(super) data: Option<Data>,
    /// In the place of `data`, in an infinite map.
    pub(super) chunks: Vec<Chunk>,
    pub(super) objects: Vec<Object>,
    pub(super) layers: Vec<Layer>,
}

#[derive(Deserialize)]
pub(super) struct Chunk {
    pub(super) x: i32,
    pub(super) y: i32,
    pub(super) width: u32,
    pub(super) height: u32,
    pub(super) data: Data,
}

/// Tiles, as numbers between commas or in base 64.
pub(super) struct Data(pub(super) String);

/// What is `None` may come from a template.
#[derive(Clone, Default, Deserialize)]
#[serde(default)]
pub(super) struct Object {
    pub(super) id: u64,
    pub(super) name: Option<String>,
    #[serde(rename = "type")]
    pub(super) kind: Option<String>,
    pub(super) class: Option<String>,
    pub(super) properties: Properties,
    pub(super) template: Option<String>,
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) width: Option<f64>,
    pub(super) height: Option<f64>,
    /// In degrees, clockwise on the screen.
    pub(super) rotation: Option<f64>,
    pub(super) gid: Option<u32>,
    pub(super) polygon: Option<Vec<Vertex>>,
    pub(super) polyline: Option<Vec<Vertex>>,
    pub(super) ellipse: bool,
    pub(super) capsule: bool,
    pub(super) point: bool,
    pub(super) text: Option<serde::de::IgnoredAny>,
}

#[derive(Clone, Copy, Default, Deserialize)]
pub(super) struct Vertex {
    pub(super) x: f64,
    pub(super) y: f64,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Template {
    pub(super) object: Object,
    pub(super) tileset: Option<Tileset>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Tileset {
    pub(super) firstgid: u32,
    /// The file that has all the rest.
    pub(super) source: Option<String>,
    pub(super) name: String,
    pub(super) tilewidth: f64,
    pub(super) tileheight: f64,
    pub(super) tileoffset: Vertex,
    /// The sheet of all its tiles, unless each has an image of its own.
    pub(super) image: Option<String>,
    pub(super) margin: f64,
    pub(super) spacing: f64,
    /// The file that it is in, from which the paths of its images start.
    #[serde(skip)]
    pub(super) file: std::path::PathBuf,
    pub(super) objectalignment: String,
    pub(super) tilerendersize: String,
    pub(super) fillmode: String,
    /// The grid on which the shapes of its tiles are drawn.
    pub(super) grid: TileGrid,
    /// Why its file could not be read.
    #[serde(skip)]
    pub(super) fault: Option<crate::Error>,
    #[serde(deserialize_with = "by_number")]
    pub(super) tiles: BTreeMap<u32, Tile>,
    /// Where Tiled kept the tiles' properties before version 1.2.
    pub(super) tileproperties: BTreeMap<u32, Properties>,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct TileGrid {
    pub(super) orientation: String,
    pub(super) width: f64,
    pub(super) height: f64,
}

#[derive(Default, Deserialize)]
#[serde(default)]
pub(super) struct Tile {
    pub(super) id: u32,
    #[serde(rename = "type", alias = "class")]
    pub(super) kind: Option<String>,
    pub(super) properties: Properties,
    pub(super) image: Option<String>,
    /// Where the part of its image starts that it shows.
    pub(super) x: f64,
    pub(super) y: f64,
    pub(super) imagewidth: Option<f64>,
    pub(super) imageheight: Option<f64>,
    /// The size of the part of its image that it shows.
    pub(super) width: Option<f64>,
    pub(super) height: Option<f64>,
    /// Its collision shapes.
    pub(super) objectgroup: Option<Layer>,
}

#[derive(Clone, Default)]
pub(super) struct Properties(pub(super) Vec<(String, String)>);

impl<'de> Deserialize<'de> for Data {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let raw = <&RawValue>::deserialize(deserializer)?.get();
        Ok(Self(serde_json::from_str(raw).unwrap_or_else(|_| raw.trim_matches(['[', ']']).into())))
    }
}

/// A list of names and values, or before version 1.2 an object.
impl<'de> Deserialize<'de> for Properties {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let text = |value: &Value| value.as_str().map_or_else(|| value.to_string(), String::from);
        Ok(Self(match Value::deserialize(deserializer)? {
            Value::Array(all) => {
                all.iter().map(|it| (text(&it["name"]), text(&it["value"]))).collect()
            }
            Value::Object(all) => all.into_iter().map(|(key, value)| (key, text(&value))).collect(),
            _ => Vec::new(),
        }))
    }
}

/// A list of tiles, or before version 1.2 an object with their numbers as keys.
fn by_number<'de, D: Deserializer<'de>>(deserializer: D) -> Result<BTreeMap<u32, Tile>, D::Error> {
    let raw = <&RawValue>::deserialize(deserializer)?.get();
    let listed = |tiles: Vec<Tile>| tiles.into_iter().map(|tile| (tile.id, tile)).collect();
    let tiles = if raw.starts_with('[') {
        serde_json::from_str(raw).map(listed)
    } else {
        serde_json::from_str(raw)
    };
    tiles.map_err(serde::de::Error::custom)
}
