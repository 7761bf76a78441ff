//! One file as it is being read: its features, and all else that its reader found out.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;
use std::rc::Rc;

use crate::choice::{Properties, property};
use crate::crs::Measure;
use crate::error::quoted;
use crate::feature::{Feature, Geometry, Source};
use crate::limits::Limit;
use crate::{Crs, Error, ErrorKind, Options, Position};

/// So many keys, values or layers are listed in a message.
pub(crate) const MOST_LISTED: usize = 30;

/// The keys by which indoor maps say which storey a feature is on.
const STOREY_KEYS: [&str; 7] =
    ["level", "level_id", "floor", "floor_id", "storey", "story", "ordinal"];

/// The keys by which Leaflet.draw, Geoman, geojson.io and others mark a point as a circle.
const SHAPE_KEYS: [&str; 7] =
    ["shape", "subType", "type", "layerType", "point_type", "shapeType", "_shape"];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Format {
    GeoJson,
    Wkt,
    /// A table with a column of geometries.
    Csv,
    /// A table with columns of x and y.
    Points,
    Shapefile,
    GeoPackage,
    Dxf,
    Ros,
    Grid,
    Tiled,
}

impl Format {
    /// Whether it is a plan in coordinates of its own, and no map of the earth.
    pub(crate) fn is_plan(self) -> bool {
        matches!(self, Self::Dxf | Self::Ros | Self::Grid | Self::Tiled)
    }

    pub(crate) fn is_y_down(self) -> bool {
        matches!(self, Self::Grid | Self::Tiled)
    }

    /// Whether it gives hulls and the default scheme, unless it has floors or walls.
    pub(crate) fn gives_hulls(self) -> bool {
        matches!(self, Self::GeoJson | Self::Wkt | Self::Csv)
    }

    /// How wide a wall its lines are, unless the user says: 5 cm, or a pixel.
    pub(crate) fn wall_width(self) -> Option<f64> {
        match self {
            Self::Dxf => Some(0.05),
            Self::Tiled => Some(1.0),
            _ => None,
        }
    }
}

/// A layer that is taken.
#[derive(Clone, Copy)]
pub(crate) struct Layer {
    pub(crate) is_floor: bool,
}

pub(crate) struct Map<'a> {
    pub(crate) options: &'a Options,
    pub(crate) format: Format,
    /// Which of the inputs it is, or is in.
    pub(crate) input: usize,
    /// The file's name, less its folder and its ending.
    pub(crate) stem: String,
    own_layer: Layer,
    pub(crate) features: Vec<Feature>,
    /// The first two different systems that the file declares, and where.
    pub(crate) systems: Vec<(Crs, Option<usize>)>,
    /// What its numbers measure, where the file says so of a system that domc does not know.
    pub(crate) measure: Option<Measure>,
    /// For a plan, what its coordinates are, in a sentence.
    pub(crate) coordinates: Option<String>,
    /// The ring beyond which there is nothing to walk on, in a file that has no floor.
    pub(crate) edge: Option<Vec<Position>>,
    /// Each layer with its number of features, if the format has layers.
    pub(crate) layers: BTreeMap<String, usize>,
    pub(crate) skipped_layers: Vec<String>,
    /// Some of the keys of its properties, and all that the options look for.
    pub(crate) keys: BTreeSet<String>,
    /// Some of the values that it has for each key of a condition.
    pub(crate) values: BTreeMap<String, BTreeSet<String>>,
    /// Null and empty geometries.
    pub(crate) empties: usize,
    /// Features that fail the conditions.
    pub(crate) unwanted: usize,
    pub(crate) islands_dropped: usize,
    /// In a table, the column that was read, and the others that have geometries.
    pub(crate) column: Option<String>,
    pub(crate) other_columns: Vec<String>,
    pub(crate) notes: Vec<String>,
    pub(crate) warnings: Vec<String>,
    vertices: usize,
    positions: usize,
}

impl<'a> Map<'a> {
    pub(crate) fn new(path: &Path, format: Format, options: &'a Options) -> Self {
        let stem = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let is_floor = options.floor_layers().any(|pattern| pattern.matches(&stem));
        Self {
            options,
            format,
            input: 0,
            stem,
            own_layer: Layer { is_floor },
            features: Vec::new(),
            systems: Vec::new(),
            measure: None,
            coordinates: None,
            edge: None,
            layers: BTreeMap::new(),
            skipped_layers: Vec::new(),
            keys: BTreeSet::new(),
            values: BTreeMap::new(),
            empties: 0,
            unwanted: 0,
            islands_dropped: 0,
            column: None,
            other_columns: Vec::new(),
            notes: Vec::new(),
            warnings: Vec::new(),
            vertices: 0,
            positions: 0,
        }
    }

    /// The one layer of a file that has none.
    pub(crate) fn own_layer(&self) -> Layer {
        self.own_layer
    }

    /// The source of a feature that has no layer and no properties.
    pub(crate) fn bare_source(&mut self) -> Source {
        self.describe(self.own_layer, &[("", ""); 0])
    }

    /// Decides which of the file's layers to take, given each one's number of features. Without
    /// `--layer` or `--where`, one layer beside the floor is clear, and several are not.
    pub(crate) fn choose_layers(
        &mut self,
        layers: BTreeMap<String, usize>,
    ) -> Result<BTreeMap<String, Layer>, Error> {
        let options = self.options;
        let is_floor =
            |name: &str| options.floor_layers().any(|pattern| pattern.matches_layer(name));
        let others = layers.iter().filter(|&(name, &count)| count > 0 && !is_floor(name));
        let is_unsaid = options.conditions.is_empty() && options.floor_conditions().count() == 0;
        if options.layers.is_empty() && is_unsaid && others.count() > 1 {
            return Err(unclear_layers(&layers));
        }
        Ok(self.take_layers(layers, |_| true))
    }

    /// Takes the floor and the layers of `--layer`, or without that flag, those taken `by_default`.
    pub(crate) fn take_layers(
        &mut self,
        layers: BTreeMap<String, usize>,
        by_default: impl Fn(&str) -> bool,
    ) -> BTreeMap<String, Layer> {
        let mut taken = BTreeMap::new();
        for (name, &count) in &layers {
            let is_floor = self.options.floor_layers().any(|pattern| pattern.matches_layer(name));
            let is_taken = match &self.options.layers[..] {
                [] => by_default(name),
                patterns => patterns.iter().any(|pattern| pattern.matches_layer(name)),
            };
            if is_floor || is_taken {
                taken.insert(name.clone(), Layer { is_floor });
            } else if count > 0 {
                self.skipped_layers.push(name.clone());
            }
        }
        self.layers = layers;
        taken
    }

    pub(crate) fn learn_keys<'k>(&mut self, keys: impl IntoIterator<Item = &'k str>) {
        for key in keys {
            let is_wanted = || self.options.keys().any(|wanted| wanted.eq_ignore_ascii_case(key));
            if (self.keys.len() < MOST_LISTED || is_wanted()) && !self.keys.contains(key) {
                self.keys.insert(key.into());
            }
        }
    }

    pub(crate) fn has_key(&self, key: &str) -> bool {
        self.keys.iter().any(|known| known.eq_ignore_ascii_case(key))
    }

    /// What these properties make of a feature.
    pub(crate) fn describe(
        &mut self,
        layer: Layer,
        properties: &Properties<impl AsRef<str>, impl AsRef<str>>,
    ) -> Source {
        let options = self.options;
        self.learn_keys(properties.iter().map(|(key, _)| key.as_ref()));
        let get = |key: &str| property(properties, key).filter(|value| !value.is_empty());
        for condition in options.conditions.iter().chain(options.floor_conditions()) {
            let Some(value) = property(properties, &condition.key) else { continue };
            let values = self.values.entry(condition.key.clone()).or_default();
            if values.len() < MOST_LISTED || condition.admits(value) {
                values.insert(value.into());
            }
        }
        let (role, is_wanted) = options.judge(layer.is_floor, properties);
        let storey = |key: &str| Some(Rc::new([key.to_owned(), get(key)?.to_owned()]));
        let radius = get("radius").or_else(|| get("_radius")).and_then(|it| it.parse().ok());
        let radius = radius.filter(|radius: &f64| *radius > 0.0 && radius.is_finite());
        let says_circle = |key| get(key).is_some_and(|it| it.eq_ignore_ascii_case("circle"));
        let source = Source {
            role,
            is_unwanted: !is_wanted,
            storey: STOREY_KEYS.into_iter().find_map(storey),
            radius,
            is_circle: radius.is_some() && SHAPE_KEYS.into_iter().any(says_circle),
            ..Source::default()
        };
        source.or_named(options.name.as_deref().and_then(get).unwrap_or_default())
    }

    pub(crate) fn add_polygon(
        &mut self,
        source: &Source,
        mut rings: Vec<Vec<Position>>,
    ) -> Result<(), Error> {
        rings.retain(|ring| !ring.is_empty());
        self.add(source, (!rings.is_empty()).then_some(Geometry::Polygon(rings)))
    }

    pub(crate) fn add_line(&mut self, source: &Source, line: Vec<Position>) -> Result<(), Error> {
        self.add(source, (!line.is_empty()).then_some(Geometry::Line(line)))
    }

    pub(crate) fn add_point(&mut self, source: &Source, at: Option<Position>) -> Result<(), Error> {
        let geometry = |at| match source.radius.filter(|_| source.is_circle) {
            Some(radius) => Geometry::Circle(at, radius),
            None => Geometry::Point(at),
        };
        self.add(source, at.map(geometry))
    }

    pub(crate) fn add(&mut self, source: &Source, geometry: Option<Geometry>) -> Result<(), Error> {
        let Some(geometry) = geometry else {
            self.empties += 1;
            return self.count_positions(1);
        };
        if let Some([x, y]) = geometry.positions().find(|at| !at.iter().all(|it| it.is_finite())) {
            return Err(Error::broken(format!("({x}, {y}) is not a position")).at(source.offset));
        }
        let vertices = geometry.positions().count();
        // Reading can stop early if too much is sure to be kept.
        let may_go = source.is_unwanted || matches!(geometry, Geometry::Line(_));
        if !may_go && self.options.clip.is_none() {
            self.vertices += vertices;
            Limit::Vertices.check(self.vertices)?;
        }
        self.features.push(Feature { source: source.clone(), geometry });
        self.count_positions(vertices)
    }

    fn count_positions(&mut self, count: usize) -> Result<(), Error> {
        self.positions += count;
        Limit::Positions.check(self.positions)
    }

    /// Drops the features that fail the conditions, unless the file has none of their keys: those
    /// are then meant for another file.
    pub(crate) fn finish(mut self) -> Self {
        if self.options.conditions.iter().any(|condition| self.has_key(&condition.key)) {
            let read = self.features.len();
            self.features.retain(|feature| !feature.source.is_unwanted);
            self.unwanted += read - self.features.len();
        }
        self
    }

    pub(crate) fn declare(&mut self, name: &str, offset: Option<usize>) {
        let crs = Crs::named(name);
        if self.systems.len() < 2 && self.systems.iter().all(|(known, _)| *known != crs) {
            self.systems.push((crs, offset));
        }
    }

    /// Says once what was guessed, dropped or changed.
    pub(crate) fn note(&mut self, note: impl Into<String>) {
        add_once(&mut self.notes, note.into());
    }

    /// Says once why the domain may not be what the user expects.
    pub(crate) fn warn(&mut self, warning: impl Into<String>) {
        add_once(&mut self.warnings, warning.into());
    }
}

fn add_once(remarks: &mut Vec<String>, remark: String) {
    if remarks.len() < MOST_LISTED && !remarks.contains(&remark) {
        remarks.push(remark);
    }
}

pub(crate) fn unclear_layers(layers: &BTreeMap<String, usize>) -> Error {
    let message = format!("it is unclear which layers to take: {}", list_layers(layers));
    Error::new(ErrorKind::Property, message).help(
        "name those that block with --layer, and any that is walkable with --floor; `*` matches \
         anything",
    )
}

/// Such as "`doors` (4), `walls` (52)".
pub(crate) fn list_layers<'a>(layers: impl IntoIterator<Item = (&'a String, &'a usize)>) -> String {
    listed(layers.into_iter().map(|(name, count)| format!("{} ({count})", quoted(name))), 100)
}

/// The first items, and how many more there are.
pub(crate) fn listed(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items = items.into_iter();
    let first = Vec::from_iter(items.by_ref().take(most)).join(", ");
    match items.count() {
        0 => first,
        more => format!("{first} and {more} more"),
    }
}
