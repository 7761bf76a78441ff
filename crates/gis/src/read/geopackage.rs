//! GeoPackage: an SQLite database with a table of features for each layer.

use std::collections::BTreeMap;

use super::companion::Folder;
use super::sqlite::{Database, Table, Value};
use super::{Map, prj, wkb};
use crate::limits::Limit;
use crate::message::quoted;
use crate::{Error, LayerInfo};

pub(super) fn read(bytes: &[u8], folder: &Folder, map: &mut Map) -> Result<(), Error> {
    let database = Database::open(bytes)?;
    let mut log = folder.path.as_os_str().to_owned();
    log.push("-wal");
    if folder.optional(log.as_ref())?.is_some_and(|log| !log.is_empty()) {
        return Err(Error::broken("the GeoPackage has changes that are still in its -wal file")
            .help("close the program that has it open, or open and close it once in QGIS"));
    }
    let listed =
        select(&database, "gpkg_geometry_columns", ["table_name", "column_name", "srs_id"])?;
    let keys = ["srs_id", "organization", "organization_coordsys_id", "definition"];
    let systems = select(&database, "gpkg_spatial_ref_sys", keys)?;

    let (mut counts, mut rows) = (BTreeMap::new(), 0);
    for [name, ..] in &listed {
        let before = rows;
        if let Some(table) = database.table(name) {
            database.for_each_row(table, |_| {
                rows += 1;
                Limit::Positions.check(rows)
            })?;
        }
        // A view has no rows of its own, but is a layer all the same.
        counts.insert(name.clone(), database.table(name).map_or(1, |_| rows - before));
    }
    let taken = map.choose_layers(
        counts.iter().map(|(name, &count)| LayerInfo::named(name, count)).collect(),
    )?;
    for [name, column, system] in &listed {
        let Some(&layer) = taken.get(name) else { continue };
        let (table, column) = geometries(&database, name, column)?;
        match systems.iter().find(|[id, ..]| id == system) {
            // These stand for a system that is not defined.
            _ if system == "0" || system == "-1" => {}
            Some([.., definition]) if is_undefined(definition) => {}
            Some([_, by, code, _]) if by.eq_ignore_ascii_case("EPSG") => map.declare(code, None),
            Some([.., definition]) => prj::declare(definition, map),
            None => prj::declare("", map),
        }
        map.learn_keys(table.columns.iter().map(String::as_str));
        database.for_each_row(table, |row| {
            let properties = table.columns.iter().zip(row.iter().map(|value| value.text()));
            let source = map.describe(layer, &Vec::from_iter(properties));
            let source = source.with_id(&table.key.map_or(Value::Null, |key| row[key]).text());
            match row[column] {
                Value::Blob(geometry) => wkb::read(geometry, &source, map),
                Value::Null => map.add(&source, None),
                _ => Err(Error::broken(format!("{} has a geometry that is no blob", quoted(name)))),
            }
        })?;
    }
    Ok(())
}

/// GDAL defines a system of this name for a layer that has none.
fn is_undefined(definition: &str) -> bool {
    definition.split('"').nth(1).is_some_and(|name| name.starts_with("Undefined"))
}

/// A layer's table, and the number of its column of geometries.
fn geometries<'a>(
    database: &'a Database,
    name: &str,
    column: &str,
) -> Result<(&'a Table, usize), Error> {
    let found = database.table(name).and_then(|table| Some((table, table.column(column)?)));
    found.ok_or_else(|| {
        Error::broken(format!("the layer {} is a view, or is missing", quoted(name)))
            .help("save it as a layer of its own, with QGIS or ogr2ogr")
    })
}

/// These columns of one of the small tables that describe the package.
fn select<const N: usize>(
    database: &Database,
    name: &str,
    columns: [&str; N],
) -> Result<Vec<[String; N]>, Error> {
    let table = database.table(name).ok_or_else(|| {
        Error::broken(format!("this SQLite database is no GeoPackage of features: it lacks {name}"))
            .help("convert it with QGIS or ogr2ogr")
    })?;
    let (columns, mut rows) = (columns.map(|column| table.column(column)), Vec::new());
    database.for_each_row(table, |row| {
        rows.push(
            columns.map(|column| column.map_or(Value::Null, |it| row[it]).text().into_owned()),
        );
        Limit::Layers.check(rows.len())
    })?;
    Ok(rows)
}
