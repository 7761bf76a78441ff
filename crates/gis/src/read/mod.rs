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
    /// Whether all features will be kept, so that reading can stop when there are too many.
    is_taken_whole: bool,
    vertices: usize,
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
        Limit::Positions.check(count_positions(text, format))?;
        let mut map = Self { format, is_taken_whole: options.clip.is_none(), ..Self::default() };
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
        let vertices = geometry.as_ref().map_or(0, |geometry| geometry.positions().count());
        self.vertices += vertices;
        self.positions += vertices.max(1);
        match geometry {
            Some(geometry) => self.features.push(Feature { source: source.clone(), geometry }),
            None => self.empties += 1,
        }
        if self.is_taken_whole {
            Limit::Vertices.check(self.vertices)?;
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

/// Counts what looks like a position, many times faster than reading would: in GeoJSON a number that
/// opens an array, and in WKT two numbers that follow a bracket or a comma.
fn count_positions(text: &str, format: Format) -> usize {
    let is_numeric = |byte: &u8| byte.is_ascii_digit() || b"-.".contains(byte);
    let bytes = text.as_bytes();
    let opens_position = |&(at, byte): &(usize, &u8)| {
        let rest = || bytes[at + 1..].trim_ascii_start();
        match (format, byte) {
            (Format::GeoJson, b'[') => rest().first().is_some_and(is_numeric),
            (Format::Wkt | Format::Csv, b'(' | b',') => {
                let (x, rest) =
                    rest().split_at(rest().iter().take_while(|c| is_numeric(c)).count());
                // A date and a time are two such numbers too, but for their hyphens.
                x.iter().skip(1).all(|&c| c != b'-')
                    && matches!(rest, [b' ', y, ..] if is_numeric(y))
            }
            _ => false,
        }
    };
    bytes.iter().enumerate().filter(opens_position).count()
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
