//! From a map's text, in whichever format, to its polygons and points.

mod csv;
mod geojson;
mod json;
mod wkt;

use std::collections::BTreeSet;
use std::rc::Rc;

use crate::error::excerpt;
use crate::limits::Limit;
use crate::{Crs, Error, ErrorKind, Options, Position};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Format {
    #[default]
    GeoJson,
    Wkt,
    Csv,
}

pub(crate) enum Geometry {
    /// The shell and then the holes, none of them empty.
    Polygon(Vec<Vec<Position>>),
    Point(Position),
}

impl Geometry {
    /// The rings; a point counts as one of a single position.
    pub(crate) fn rings(&self) -> impl Iterator<Item = &[Position]> {
        let (rings, point) = match self {
            Self::Polygon(rings) => (&rings[..], None),
            Self::Point(position) => (&[][..], Some(std::slice::from_ref(position))),
        };
        rings.iter().map(Vec::as_slice).chain(point)
    }

    pub(crate) fn positions(&self) -> impl Iterator<Item = Position> {
        self.rings().flatten().copied()
    }

    pub(crate) fn swap_axes(&mut self) {
        match self {
            Self::Polygon(rings) => rings.iter_mut().flatten().for_each(|pair| pair.swap(0, 1)),
            Self::Point(pair) => pair.swap(0, 1),
        }
    }
}

/// Where a geometry stands in the text, and what it is called there.
#[derive(Clone, Default)]
pub(crate) struct Source {
    pub(crate) offset: usize,
    pub(crate) name: Option<Rc<str>>,
}

impl Source {
    fn new(offset: usize, name: Option<&str>) -> Self {
        let name = name.map(str::trim).filter(|name| !name.is_empty());
        Self { offset, name: name.map(|name| name[..name.floor_char_boundary(200)].into()) }
    }
}

/// One polygon or point. The parts of a multiple geometry are a feature each.
pub(crate) struct Feature {
    pub(crate) source: Source,
    pub(crate) geometry: Geometry,
}

#[derive(Default)]
pub(crate) struct Map {
    pub(crate) format: Format,
    pub(crate) features: Vec<Feature>,
    /// The first two different systems that the file declares, and where.
    pub(crate) systems: Vec<(Crs, usize)>,
    pub(crate) lines: usize,
    /// Null and empty geometries.
    pub(crate) empties: usize,
    /// In a table, the column that was read, and the others that have geometries.
    pub(crate) column: Option<String>,
    pub(crate) other_columns: Vec<String>,
    positions: usize,
}

impl Map {
    pub(crate) fn read(text: &str, options: &Options) -> Result<Self, Error> {
        Limit::Bytes.check(text.len())?;
        let start = text.trim_start_matches(is_blank);
        if start.is_empty() {
            return Err(Error::new(ErrorKind::Empty, "the file is empty"));
        }
        let format = match start {
            _ if geojson::begins(start) => Format::GeoJson,
            _ if wkt::is_list(start) => Format::Wkt,
            _ => Format::Csv,
        };
        let mut map = Self { format, ..Self::default() };
        match (format, &options.column, &options.name) {
            (Format::Csv, ..) => csv::read(text, options, &mut map)?,
            (_, Some(column), _) => return Err(missing("column", column, [])),
            (Format::GeoJson, ..) => geojson::read(text, options, &mut map)?,
            (Format::Wkt, _, Some(name)) => return Err(missing("property", name, [])),
            (Format::Wkt, _, None) => wkt::read(text, &Source::default(), &mut map)?,
        }
        Ok(map)
    }

    fn add_polygon(&mut self, source: &Source, mut rings: Vec<Vec<Position>>) -> Result<(), Error> {
        rings.retain(|ring| !ring.is_empty());
        self.add(source, (!rings.is_empty()).then_some(Geometry::Polygon(rings)))
    }

    fn add_point(&mut self, source: &Source, position: Option<Position>) -> Result<(), Error> {
        self.add(source, position.map(Geometry::Point))
    }

    fn add(&mut self, source: &Source, geometry: Option<Geometry>) -> Result<(), Error> {
        self.positions += geometry.as_ref().map_or(1, |geometry| geometry.positions().count());
        match geometry {
            Some(geometry) => self.features.push(Feature { source: source.clone(), geometry }),
            None => self.empties += 1,
        }
        Limit::Positions.check(self.positions)
    }

    fn declare(&mut self, name: &str, offset: usize) {
        let crs = Crs::named(name);
        if self.systems.len() < 2 && self.systems.iter().all(|(known, _)| *known != crs) {
            self.systems.push((crs, offset));
        }
    }
}

/// Space, or what stands between records: a byte-order mark, a record separator, a DOS end of file.
fn is_blank(c: char) -> bool {
    c.is_whitespace() || matches!(c, '\u{feff}' | '\u{1e}' | '\u{1a}')
}

fn missing<'a>(what: &str, wanted: &str, known: impl IntoIterator<Item = &'a str>) -> Error {
    let known: BTreeSet<String> = known.into_iter().take(30).map(excerpt).collect();
    let help = match Vec::from_iter(known).join(", ") {
        list if list.is_empty() => "it has none at all: leave the option out".into(),
        list => format!("it has {list}"),
    };
    Error::new(ErrorKind::Property, format!("the map has no {what} {}", excerpt(wanted))).help(help)
}
