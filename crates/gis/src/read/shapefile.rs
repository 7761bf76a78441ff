//! Shapefiles: geometries in a `.shp`, with attributes in a `.dbf` and a system in a `.prj`.

use std::io::Cursor;
use std::path::Path;

use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, Shape, ShapeReader};

use super::codepage::decoded;
use super::companion::{Folder, missing_file};
use super::dbf::Attributes;
use super::guard::guarded;
use super::{Map, Source, prj};
use crate::limits::Limit;
use crate::message::cause;
use crate::plane::nesting::{polygons, signed_area};
use crate::{Error, Position, Role};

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
        Some(definition) => prj::declare(&decoded(&definition, None), map),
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
    let mut reader = reader.map_err(damaged)?;
    let (mut shapes, mut positions) = (Vec::new(), 0);
    let mut keep = |shape: Result<Shape, _>| {
        let shape = shape.map_err(damaged)?;
        positions += parts(&shape).1.iter().map(Vec::len).sum::<usize>().max(1);
        shapes.push(shape);
        Limit::Positions.check(positions)
    };
    // The library's iterator stops at the shape that lies last in the file, whatever its number.
    match index {
        Some(_) => (0..).map_while(|number| reader.read_nth_shape(number)).try_for_each(&mut keep),
        None => reader.iter_shapes().try_for_each(&mut keep),
    }?;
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
        (Kind::Rings, rings) => {
            polygons(rings)?.into_iter().try_for_each(|rings| add_polygon(rings, source, map))
        }
    }
}

/// A hole runs against its shell. A ring inside another that runs the same way is a second shell by
/// the format's rule, and a hole to some writers, so it is taken as whichever blocks.
fn add_polygon(mut rings: Vec<Vec<Position>>, source: &Source, map: &mut Map) -> Result<(), Error> {
    let shell = signed_area(&rings[0]);
    let runs_with_shell = |ring: &Vec<Position>| signed_area(ring) * shell > 0.0;
    if rings[1..].iter().any(runs_with_shell) {
        map.warn(
            "a ring inside another runs the same way, so it may be no hole; its inside blocks",
        );
        if source.role == Role::Obstacle {
            rings.extract_if(1.., |ring| runs_with_shell(ring)).for_each(drop);
        }
    }
    map.add_polygon(source, rings)
}
