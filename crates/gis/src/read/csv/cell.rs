//! A geometry in a cell: WKT, WKB in hexadecimal, or GeoJSON.

use serde::de::IgnoredAny;

use crate::Error;
use crate::read::{Map, Source, geojson, wkb, wkt};

/// The digits of the shortest WKB, an empty list: a byte order, a type and a count.
const FEWEST_DIGITS: usize = 18;

pub(super) fn begins(cell: &str) -> bool {
    wkt::begins(cell) || wkb_kind(cell).is_some() || is_geojson(cell)
}

/// Whether the cell is one geometry and no more.
pub(super) fn is_whole(cell: &str) -> bool {
    wkt::is_whole(cell)
        || wkb_kind(cell).is_some() && unhexed(digits(cell)).is_some()
        || is_geojson(cell) && serde_json::from_str::<IgnoredAny>(cell).is_ok()
}

pub(super) fn has_polygons(cell: &str) -> bool {
    matches!(wkb_kind(cell), Some(3 | 6)) || cell.to_ascii_uppercase().contains("POLYGON")
}

pub(super) fn read(cell: &str, source: &Source, map: &mut Map) -> Result<(), Error> {
    if cell.starts_with('{') {
        geojson::read(cell, source, map)
    } else if wkb_kind(cell).is_some() {
        let cut_off = || Error::cut_off("a geometry in hexadecimal WKB").at(source.offset);
        wkb::read(&unhexed(digits(cell)).ok_or_else(cut_off)?, source, map)
    } else {
        wkt::read(cell, source, map)
    }
}

fn is_geojson(cell: &str) -> bool {
    cell.starts_with('{')
        && ["\"coordinates\"", "\"geometries\""].iter().any(|it| cell.contains(it))
}

/// PostgreSQL and SQL Server put a mark before them.
fn digits(cell: &str) -> &str {
    cell.strip_prefix("\\x").or(cell.strip_prefix("0x")).unwrap_or(cell)
}

fn wkb_kind(cell: &str) -> Option<u32> {
    wkb::kind(&unhexed(digits(cell).get(..FEWEST_DIGITS)?)?)
}

fn unhexed(digits: &str) -> Option<Vec<u8>> {
    let (pairs, []) = digits.as_bytes().as_chunks::<2>() else { return None };
    let value = |digit: u8| char::from(digit).to_digit(16);
    pairs.iter().map(|&[high, low]| Some((value(high)? * 16 + value(low)?) as u8)).collect()
}
