//! What every reader gives: the features of one file, and all else that it found out.

mod feature;
mod format;
mod layers;
mod properties;
mod roles;

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

pub(crate) use self::feature::{Feature, Geometry, Source, checked_length, is_closed};
pub(crate) use self::format::Format;
pub(crate) use self::layers::{Layer, Taken, list_layers};
pub(crate) use self::roles::{is_disclaimed, names_collisions, names_scenery};
use crate::crs::Measure;
use crate::limits::Limit;
use crate::message::MOST_LISTED;
use crate::{Crs, Error, Options, Position, Suggestion};

pub(crate) struct Map<'a> {
    pub(crate) options: &'a Options,
    pub(crate) format: Format,
    /// Which of the inputs it is, or is in.
    pub(crate) input: usize,
    /// The file's name, less its folder and its ending.
    pub(crate) stem: String,
    /// The one layer of a file that has none.
    pub(crate) own_layer: Layer,
    pub(crate) features: Vec<Feature>,
    /// The first two different systems that the file declares, and where.
    pub(crate) systems: Vec<(Crs, Option<usize>)>,
    /// What its numbers measure, where the file says so of a system that domc does not know.
    pub(crate) measure: Option<Measure>,
    /// For a plan, what its coordinates are, in a sentence.
    pub(crate) coordinates: Option<String>,
    /// For a drawing, how long a metre is in the domain.
    pub(crate) metre: f64,
    /// The rings beyond which there is nothing to walk on, in a file that has no floor.
    pub(crate) edge: Option<Vec<Vec<Position>>>,
    /// The swings and leaves of doors that were left out. A closed line round one is a room.
    pub(crate) swings: Vec<Geometry>,
    /// Its layers, if the format has layers.
    pub(crate) suggestion: Suggestion,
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
            metre: 1.0,
            edge: None,
            swings: Vec::new(),
            suggestion: Suggestion::default(),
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

    /// How wide a wall its lines are, unless the user says: 5 cm, or a pixel.
    pub(crate) fn default_wall_width(&self) -> Option<f64> {
        match self.format {
            Format::Dxf => Some((0.05 * self.metre * 1e3).round() / 1e3),
            Format::Tiled => Some(1.0),
            _ => None,
        }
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

    pub(crate) fn declare(&mut self, name: &str, offset: Option<usize>) {
        self.declare_crs(Crs::named(name), offset);
    }

    pub(crate) fn declare_crs(&mut self, crs: Crs, offset: Option<usize>) {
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
    if remarks.len() <= MOST_LISTED && !remarks.contains(&remark) {
        let is_full = remarks.len() == MOST_LISTED;
        remarks.push(if is_full { "there are more remarks than are shown".into() } else { remark });
    }
}
