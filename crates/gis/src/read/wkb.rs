//! Well-known binary: plain, as PostGIS extends it, or as a GeoPackage wraps it.

use geozero::error::GeozeroError;
use geozero::wkb::{WkbDialect, process_wkb_type_geom};
use geozero::{CoordDimensions, GeomProcessor};

use super::wkt::unread_type;
use super::{Map, Source};
use crate::limits::Limit;
use crate::{Error, Position};

/// The flags in an extended type that say that there are z, m, and an SRID.
const EXTENSIONS: u32 = 0xE000_0000;

/// The type of the geometry that these bytes begin, from 1 for a point, with its flags.
fn code(bytes: &[u8]) -> Option<u32> {
    match *bytes.first_chunk()? {
        [0, a, b, c, d] => Some(u32::from_be_bytes([a, b, c, d])),
        [1, a, b, c, d] => Some(u32::from_le_bytes([a, b, c, d])),
        _ => None,
    }
}

/// The same without its flags and dimensions, if it is a type at all.
pub(super) fn kind(bytes: &[u8]) -> Option<u32> {
    let code = code(bytes)? & !EXTENSIONS;
    Some(code % 1000).filter(|kind| code < 4000 && (1..=17).contains(kind))
}

pub(super) fn read(mut bytes: &[u8], source: &Source, map: &mut Map) -> Result<(), Error> {
    let dialect = match code(bytes) {
        _ if bytes.starts_with(b"GP") => WkbDialect::Geopackage,
        Some(code) if code & EXTENSIONS != 0 => WkbDialect::Ewkb,
        _ => WkbDialect::Wkb,
    };
    let before = map.features.len() + map.empties;
    let mut reader = Reader {
        declares: dialect == WkbDialect::Ewkb,
        source,
        map,
        rings: Vec::new(),
        within: None,
        depth: 0,
        error: None,
    };
    let result = process_wkb_type_geom(&mut bytes, &mut reader, dialect);
    let error = match (reader.error, result) {
        (Some(error), _) => error,
        (None, Err(GeozeroError::IoError(_))) => Error::cut_off("a geometry in WKB"),
        (None, Ok(())) if bytes.is_empty() => {
            let is_empty = map.features.len() + map.empties == before;
            return if is_empty { map.add(source, None) } else { Ok(()) };
        }
        (None, _) => Error::broken("a geometry in WKB is damaged").help("export it again"),
    };
    Err(error.at(source.offset))
}

/// What the positions that come next belong to. Outside both, each is a point.
#[derive(Clone, Copy, PartialEq)]
enum Within {
    Line,
    Polygon,
}

struct Reader<'a, 'o> {
    /// Whether an SRID is a code of the registry. A GeoPackage has numbers of its own.
    declares: bool,
    source: &'a Source,
    map: &'a mut Map<'o>,
    rings: Vec<Vec<Position>>,
    within: Option<Within>,
    depth: usize,
    /// Why the reader stopped the library.
    error: Option<Error>,
}

type Step = geozero::error::Result<()>;

impl Reader<'_, '_> {
    fn go_on(&mut self, result: Result<(), Error>) -> Step {
        self.error = result.err();
        if self.error.is_some() { Err(GeozeroError::GeometryFormat) } else { Ok(()) }
    }

    fn refuse(&mut self, name: &str) -> Step {
        self.go_on(Err(unread_type(name)))
    }
}

impl GeomProcessor for Reader<'_, '_> {
    fn dimensions(&self) -> CoordDimensions {
        CoordDimensions::xy()
    }

    fn srid(&mut self, srid: Option<i32>) -> Step {
        if let Some(srid) = srid.filter(|&srid| self.declares && srid > 0) {
            self.map.declare(&srid.to_string(), self.source.offset);
        }
        Ok(())
    }

    fn xy(&mut self, x: f64, y: f64, _: usize) -> Step {
        if let Some(ring) = self.rings.last_mut() {
            ring.push([x, y]);
            return Ok(());
        }
        let added = self.map.add_point(self.source, (!x.is_nan()).then_some([x, y]));
        self.go_on(added)
    }

    fn empty_point(&mut self, index: usize) -> Step {
        self.xy(f64::NAN, f64::NAN, index)
    }

    fn linestring_begin(&mut self, _: bool, _: usize, _: usize) -> Step {
        self.within.get_or_insert(Within::Line);
        self.rings.push(Vec::new());
        Ok(())
    }

    fn linestring_end(&mut self, _: bool, _: usize) -> Step {
        if self.within.take_if(|within| *within == Within::Line).is_none() {
            return Ok(());
        }
        let added = self.map.add_line(self.source, self.rings.pop().unwrap_or_default());
        self.go_on(added)
    }

    fn polygon_begin(&mut self, _: bool, _: usize, _: usize) -> Step {
        self.within = Some(Within::Polygon);
        Ok(())
    }

    fn polygon_end(&mut self, _: bool, _: usize) -> Step {
        self.within = None;
        let added = self.map.add_polygon(self.source, std::mem::take(&mut self.rings));
        self.go_on(added)
    }

    fn geometrycollection_begin(&mut self, _: usize, _: usize) -> Step {
        self.depth += 1;
        self.go_on(Limit::Nesting.check(self.depth))
    }

    fn geometrycollection_end(&mut self, _: usize) -> Step {
        self.depth -= 1;
        Ok(())
    }

    fn circularstring_begin(&mut self, _: usize, _: usize) -> Step {
        self.refuse("CIRCULARSTRING")
    }

    fn compoundcurve_begin(&mut self, _: usize, _: usize) -> Step {
        self.refuse("COMPOUNDCURVE")
    }

    fn curvepolygon_begin(&mut self, _: usize, _: usize) -> Step {
        self.refuse("CURVEPOLYGON")
    }

    fn triangle_begin(&mut self, _: bool, _: usize, _: usize) -> Step {
        self.refuse("TRIANGLE")
    }
}
