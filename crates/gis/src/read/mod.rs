//! From a file in whichever format to one stream of features, with a module for each format.

mod cells;
mod codepage;
mod companion;
mod csv;
mod dbf;
mod dxf;
mod geojson;
mod geopackage;
mod grid;
mod guard;
mod json;
mod prj;
mod ros;
mod shapefile;
mod sqlite;
mod tiled;
mod wkb;
mod wkt;
mod zip;

use std::collections::BTreeSet;
use std::path::Path;

use image::DynamicImage;

use self::companion::Folder;
use crate::input::Contents;
use crate::limits::Limit;
use crate::map::{Format, Map, Source};
use crate::message::excerpt;
use crate::{Companions, Error, ErrorKind, Input, Options, Position};

/// Reads one of the inputs. It gives one map, unless it is an archive of several.
pub(crate) fn read<'a>(
    input: Input,
    companions: &dyn Companions,
    options: &'a Options,
) -> Result<Vec<Map<'a>>, Error> {
    match input.contents {
        Contents::Binary(bytes) if zip::begins(bytes) => zip::read(bytes, options),
        _ => Ok(vec![read_one(input, companions, options)?]),
    }
}

fn read_one<'a>(
    Input { path, contents }: Input,
    companions: &dyn Companions,
    options: &'a Options,
) -> Result<Map<'a>, Error> {
    let folder = Folder::new(path, companions);
    let (format, text, bytes) = match contents {
        Contents::Text(text) => (text_format(text)?, text, text.as_bytes()),
        Contents::Binary(bytes) => {
            shapefile::refuse_companion(path)?;
            let unknown = || Error::broken("this is no format that domc knows");
            (binary_format(bytes).ok_or_else(unknown)?, "", bytes)
        }
    };
    Limit::Bytes.check(bytes.len())?;
    Limit::Positions.check(count_positions(text, format))?;
    let mut map = Map::new(path, format, options);
    match format {
        Format::GeoJson => geojson::read(text, &map.bare_source(), &mut map),
        Format::Wkt => wkt::read(text, &map.bare_source(), &mut map),
        Format::Csv | Format::Points => csv::read(text, &mut map),
        Format::Shapefile => shapefile::read(bytes, &folder, &mut map),
        Format::GeoPackage => geopackage::read(bytes, &folder, &mut map),
        Format::Dxf => dxf::read(contents, &mut map),
        Format::Ros => ros::read(text, &folder, &mut map),
        Format::Grid => grid::read(text, &mut map),
        Format::Tiled => tiled::read(text, &folder, &mut map),
    }?;
    Ok(map.finish())
}

/// No side of a map's picture is longer, in pixels.
const LONGEST_SIDE: u32 = 3000;

/// The picture of a scan or of a level, and where its top left, top right and bottom left corners lie.
pub(crate) fn picture(
    input: Input,
    companions: &dyn Companions,
    options: &Options,
) -> Option<(DynamicImage, [Position; 3])> {
    let (Contents::Text(text), folder) = (input.contents, Folder::new(input.path, companions))
    else {
        return None;
    };
    match text_format(text).ok()? {
        Format::Ros => {
            ros::picture(text, &folder, &mut Map::new(input.path, Format::Ros, options)).ok()
        }
        Format::Tiled => tiled::picture(text, &folder),
        _ => None,
    }
}

pub(crate) fn is_binary(path: &Path, bytes: &[u8]) -> bool {
    // A text file is read as what it holds, whatever it is called.
    let is_companion = shapefile::refuse_companion(path).is_err() && bytes.contains(&0);
    zip::begins(bytes) || binary_format(bytes).is_some() || is_companion
}

fn binary_format(bytes: &[u8]) -> Option<Format> {
    match bytes {
        _ if shapefile::begins(bytes) => Some(Format::Shapefile),
        _ if sqlite::begins(bytes) => Some(Format::GeoPackage),
        _ if dxf::is_binary(bytes) => Some(Format::Dxf),
        _ => None,
    }
}

fn text_format(text: &str) -> Result<Format, Error> {
    let start = text.trim_start_matches(is_blank);
    Ok(match start {
        "" => return Err(Error::new(ErrorKind::Empty, "the file is empty")),
        _ if tiled::begins(start) => Format::Tiled,
        _ if ros::is_in_braces(start) => Format::Ros,
        _ if geojson::begins(start) => Format::GeoJson,
        _ if wkt::is_list(start) => Format::Wkt,
        _ if ros::is_image(start) => return Err(ros::lone_image()),
        _ if dxf::begins(start.as_bytes()) => Format::Dxf,
        _ if grid::begins(start) => Format::Grid,
        _ if ros::begins(start) => Format::Ros,
        _ => Format::Csv,
    })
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

/// Each line that is not blank, without the space round it, and where that starts in `text`.
fn filled_lines(text: &str) -> impl Iterator<Item = (usize, &str)> {
    let lines = text.split(['\n', '\r']).map(|line| line.trim_matches(is_blank));
    lines.filter(|line| !line.is_empty()).map(|line| (offset_in(text, line), line))
}

/// Where `part`, which is a slice of `text`, starts in it.
fn offset_in(text: &str, part: &str) -> usize {
    part.as_ptr().addr() - text.as_ptr().addr()
}

pub(crate) fn missing<'a>(
    what: &str,
    wanted: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Error {
    let known: BTreeSet<String> = known.into_iter().take(30).map(excerpt).collect();
    let help = match Vec::from_iter(known).join(", ") {
        list if list.is_empty() => "it has none at all: leave the option out".into(),
        list => format!("it has {list}"),
    };
    Error::new(ErrorKind::Property, format!("the map has no {what} {}", excerpt(wanted))).help(help)
}
