//! Shapefiles: geometries in a `.shp`, with attributes in a `.dbf` and a system in a `.prj`.

use std::io::Cursor;
use std::path::Path;

use encoding_rs::Encoding;
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader, dbase};

use super::companion::{Folder, decoded, missing_file};
use super::guard::guarded;
use super::{Map, Source, prj};
use crate::limits::Limit;
use crate::message::cause;
use crate::plane::nesting::polygons;
use crate::{Error, Position};

const HEADER_BYTES: usize = 100;

pub(super) fn begins(bytes: &[u8]) -> bool {
    bytes.starts_with(&9994_u32.to_be_bytes())
}

/// Refuses the files beside a `.shp` that are easily picked in its place.
pub(super) fn refuse_companion(path: &Path) -> Result<(), Error> {
    let message = match path.extension().map(|ending| ending.to_ascii_lowercase()) {
        Some(ending) if ending == "shx" => "this is a shapefile's index",
        Some(ending) if ending == "dbf" => "this is a shapefile's table of attributes",
        _ => return Ok(()),
    };
    Err(Error::broken(message).help("give the .shp beside it"))
}

pub(super) fn read(bytes: &[u8], folder: &Folder, map: &mut Map) -> Result<(), Error> {
    // The header gives the length in words of two bytes.
    let words = bytes.get(24..HEADER_BYTES).and_then(<[u8]>::first_chunk);
    if words.is_none_or(|&words| u64::from(u32::from_be_bytes(words)) * 2 > bytes.len() as u64) {
        return Err(Error::cut_off("the shapefile"));
    }
    let dbf = folder.sibling("dbf")?;
    let dbf =
        dbf.ok_or_else(|| missing_file("table of attributes", &folder.path.with_extension("dbf")))?;
    let table = Attributes::new(&dbf, folder, map)?;
    match folder.sibling("prj")? {
        Some(definition) => prj::declare(&decoded(&definition), map),
        None if map.options.crs.is_some() => {}
        None => map.warn("it has no .prj, so its numbers had to tell its system; --crs names it"),
    }
    let index = folder.sibling("shx")?;
    let shapes = guarded("the shapefile", || shapes(bytes, index.as_deref()))??;
    if shapes.len() != table.rows.len() {
        let (shapes, rows) = (shapes.len(), table.rows.len());
        let message = format!("the shapefile has {shapes} shapes, but its .dbf has {rows} rows");
        return Err(Error::broken(message).help("copy or export all of its files again"));
    }
    map.learn_keys(table.columns.iter().map(|(name, _)| name.as_str()));
    let mut deleted = 0;
    for (shape, row) in shapes.iter().zip(&table.rows) {
        if row.starts_with(b"*") {
            deleted += 1;
            continue;
        }
        let source = map.describe(map.own_layer, &table.properties(row));
        add(shape, &source, map)?;
    }
    if deleted > 0 {
        map.note(format!("skipped shapes that the .dbf marks as deleted: {deleted}"));
    }
    Ok(())
}

/// An edited file may have gaps between its shapes, which only its index tells.
fn shapes(bytes: &[u8], index: Option<&[u8]>) -> Result<Vec<Shape>, Error> {
    let damaged = |error| Error::broken(format!("the shapefile is damaged: {}", cause(error)));
    let reader = match index {
        Some(index) => ShapeReader::with_shx(Cursor::new(bytes), Cursor::new(index)),
        None => ShapeReader::new(Cursor::new(bytes)),
    };
    let (mut shapes, mut positions) = (Vec::new(), 0);
    for shape in reader.map_err(damaged)?.iter_shapes() {
        let shape = shape.map_err(damaged)?;
        positions += parts(&shape).1.iter().map(Vec::len).sum::<usize>().max(1);
        Limit::Positions.check(positions)?;
        shapes.push(shape);
    }
    Ok(shapes)
}

enum Kind {
    Points,
    Lines,
    Rings,
    Surface,
}

fn parts(shape: &Shape) -> (Kind, Vec<Vec<Position>>) {
    fn flat(points: &[impl HasXY]) -> Vec<Position> {
        points.iter().map(|point| [point.x(), point.y()]).collect()
    }
    fn lines(parts: &[Vec<impl HasXY>]) -> (Kind, Vec<Vec<Position>>) {
        (Kind::Lines, parts.iter().map(|part| flat(part)).collect())
    }
    fn rings(rings: &[PolygonRing<impl HasXY>]) -> (Kind, Vec<Vec<Position>>) {
        (Kind::Rings, rings.iter().map(|ring| flat(ring.points())).collect())
    }
    let points = |points| (Kind::Points, vec![points]);
    match shape {
        Shape::NullShape => points(vec![]),
        Shape::Point(point) => points(flat(&[*point])),
        Shape::PointM(point) => points(flat(&[*point])),
        Shape::PointZ(point) => points(flat(&[*point])),
        Shape::Multipoint(all) => points(flat(all.points())),
        Shape::MultipointM(all) => points(flat(all.points())),
        Shape::MultipointZ(all) => points(flat(all.points())),
        Shape::Polyline(line) => lines(line.parts()),
        Shape::PolylineM(line) => lines(line.parts()),
        Shape::PolylineZ(line) => lines(line.parts()),
        Shape::Polygon(polygon) => rings(polygon.rings()),
        Shape::PolygonM(polygon) => rings(polygon.rings()),
        Shape::PolygonZ(polygon) => rings(polygon.rings()),
        Shape::Multipatch(_) => (Kind::Surface, vec![]),
    }
}

fn add(shape: &Shape, source: &Source, map: &mut Map) -> Result<(), Error> {
    match parts(shape) {
        (Kind::Surface, _) => {
            Err(Error::broken("a multipatch, a surface in space, cannot be read")
                .help("export its footprints as polygons"))
        }
        (_, parts) if parts.iter().all(Vec::is_empty) => map.add(source, None),
        (Kind::Points, parts) => {
            parts.concat().into_iter().try_for_each(|at| map.add_point(source, Some(at)))
        }
        (Kind::Lines, parts) => parts.into_iter().try_for_each(|line| map.add_line(source, line)),
        // Holes should run against shells, but often do not, so only their places count.
        (Kind::Rings, rings) => {
            polygons(rings)?.into_iter().try_for_each(|rings| map.add_polygon(source, rings))
        }
    }
}

/// The `.dbf`. Its cells are taken as text, so that a bad date or number in one does no harm.
struct Attributes<'a> {
    /// Each one's name and width.
    columns: Vec<(String, usize)>,
    /// Each starts with a space, or with `*` if it is deleted.
    rows: Vec<&'a [u8]>,
    /// `None` is UTF-8, or Windows-1252 where that fails.
    encoding: Option<&'static Encoding>,
}

impl<'a> Attributes<'a> {
    fn new(bytes: &'a [u8], folder: &Folder, map: &mut Map) -> Result<Self, Error> {
        let builder = dbase::ReaderBuilder::new().with_encoding(dbase::encoding::UnicodeLossy);
        let reader = guarded("its .dbf", || builder.build(Cursor::new(bytes)))?;
        let reader = reader.map_err(|error| {
            Error::broken(format!("its .dbf is cut off or damaged: {}", cause(error)))
        })?;
        let header = reader.header();
        let body = bytes.get(header.offset_to_first_record.into()..).unwrap_or_default();
        let rows = body.chunks_exact(usize::from(header.size_of_record).max(1));
        if rows.len() < header.num_records as usize {
            return Err(Error::cut_off("its .dbf"));
        }
        Limit::Positions.check(header.num_records as usize)?;
        let rows: Vec<_> = rows.take(header.num_records as usize).collect();
        let label = match &map.options.encoding {
            Some(label) => Some(label.clone()),
            None => folder.sibling("cpg")?.map(|label| decoded(&label).into_owned()),
        };
        let encoding = label.as_deref().and_then(encoding);
        let is_read = map.options.keys().next().is_some();
        if encoding.is_none() && is_read && rows.iter().any(|row| str::from_utf8(row).is_err()) {
            map.note("read the .dbf as Windows-1252; --encoding names another code page");
        }
        let column = |field: &dbase::FieldInfo| (field.name().to_owned(), field.length().into());
        Ok(Self { columns: reader.fields().iter().map(column).collect(), rows, encoding })
    }

    fn properties(&self, row: &[u8]) -> Vec<(&str, String)> {
        let mut rest = &row[1..];
        let cells = self.columns.iter().map_while(|(name, width)| {
            let cell = rest.split_off(..*width)?;
            let text = self.encoding.map_or_else(|| decoded(cell), |it| it.decode(cell).0);
            // A number that is null is all stars.
            let text =
                Some(text.trim_matches([' ', '\0'])).filter(|it| !it.bytes().all(|c| c == b'*'));
            Some((name.as_str(), text.unwrap_or_default().to_owned()))
        });
        cells.collect()
    }
}

/// A `.cpg` holds a name, or a number such as `1251` or `ANSI 1251`.
fn encoding(label: &str) -> Option<&'static Encoding> {
    let numbered = || codepage::to_encoding(label.split_whitespace().last()?.parse().ok()?);
    Encoding::for_label_no_replacement(label.as_bytes()).or_else(numbered)
}
