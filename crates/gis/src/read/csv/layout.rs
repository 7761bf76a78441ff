//! A table's separator, header and geometry column. They are found by looking for the geometries,
//! so a title above the header, or no header, does no harm.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use csv::StringRecord;

use super::rows::{records, unquoted};
use super::{NULLS, cell, is_one_of};
use crate::limits::Limit;
use crate::message::excerpt;
use crate::read::{is_blank, missing};
use crate::{Error, Options};

pub(super) const SEPARATORS: [u8; 4] = *b",;\t|";
const GEOMETRY_HEADINGS: [&str; 7] =
    ["wkt", "geometry", "geom", "the_geom", "wkt_geom", "geometry_wkt", "shape"];
const BOX_HEADINGS: [&str; 5] = ["bbox", "bounds", "bounding_box", "envelope", "extent"];

/// How much of a table is looked at.
pub(super) const SAMPLE_ROWS: usize = 1000;
pub(super) const SAMPLE_BYTES: usize = 1 << 20;

pub(super) struct Layout {
    pub(super) separator: u8,
    /// Empty if there is none.
    pub(super) header: StringRecord,
    /// How many records stand before the data.
    pub(super) first_row: usize,
    pub(super) column: usize,
    /// Whether any were seen, or the column was chosen by its heading alone.
    pub(super) has_geometries: bool,
}

impl Layout {
    pub(super) fn find(text: &str, options: &Options) -> Result<Self, Error> {
        let (separator, sample) = best_sample(text);
        let column = geometry_column(&sample).ok_or_else(|| unknown_format(text))?;
        // A row costs memory for each of its cells, even the empty ones.
        let cells = |line: &str| line.bytes().filter(|&byte| byte == separator).count();
        Limit::Positions.check(text.lines().map(cells).max().unwrap_or(0))?;
        let above = sample.iter().take_while(|row| !row.iter().any(cell::begins));
        let rank = |(place, row): (usize, &StringRecord)| {
            let cell = row.get(column).filter(|cell| !is_one_of(&NULLS, cell))?;
            let filled = row.iter().filter(|cell| !cell.is_empty()).count();
            let is_broken_data = cell.contains('(') && cell.contains(|c: char| c.is_ascii_digit());
            (!is_broken_data).then_some((is_one_of(&GEOMETRY_HEADINGS, cell), filled, place))
        };
        let place = above.enumerate().filter_map(rank).max().map(|(.., place)| place);
        let header = place.map(|place| sample[place].clone()).unwrap_or_default();
        let (first_row, has_geometries) =
            (place.map_or(0, |place| place + 1), sample.iter().flatten().any(cell::begins));
        let mut layout = Self { separator, header, first_row, column, has_geometries };
        if let Some(name) = &options.column {
            layout.column = layout.column_named(name)?;
        }
        Ok(layout)
    }

    fn column_named(&self, name: &str) -> Result<usize, Error> {
        let headings = || self.header.iter();
        let loosely = || headings().position(|heading| heading.eq_ignore_ascii_case(name));
        let found = headings().position(|heading| heading == name).or_else(loosely);
        found.ok_or_else(|| missing("column", name, headings()))
    }

    /// A column's heading, or else its number from 1.
    pub(super) fn title(&self, column: usize) -> String {
        let heading = self.header.get(column).filter(|heading| !heading.is_empty());
        heading.map_or_else(|| (column + 1).to_string(), String::from)
    }

    pub(super) fn is_shifted(&self, row: &StringRecord) -> bool {
        row.len() != self.header.len() && !self.header.is_empty() && row.iter().any(cell::begins)
    }
}

/// The first rows. Quotes are taken as plain text if that leaves more geometries whole.
fn sample(text: &str, separator: u8) -> Vec<StringRecord> {
    let text = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let lines = text.split(['\n', '\r']).filter(|line| !line.is_empty()).take(SAMPLE_ROWS);
    let plain: Vec<_> = lines.map(|line| unquoted(line, separator)).collect();
    let quoted: Vec<_> = records(text, separator).take(SAMPLE_ROWS).collect();
    if whole_geometries(&plain) > whole_geometries(&quoted) { plain } else { quoted }
}

fn whole_geometries(sample: &[StringRecord]) -> usize {
    sample.iter().flatten().filter(|cell| cell::is_whole(cell)).count()
}

/// The first separator that leaves the most geometries whole, or failing that, begun, and its rows.
fn best_sample(text: &str) -> (u8, Vec<StringRecord>) {
    let score = |sample: &[StringRecord]| {
        let rows_with =
            |test: fn(&str) -> bool| sample.iter().filter(|row| row.iter().any(test)).count();
        let headings = rows_with(|cell| is_one_of(&GEOMETRY_HEADINGS, cell));
        (whole_geometries(sample), rows_with(cell::begins), headings)
    };
    let samples = SEPARATORS.into_iter().map(|separator| (separator, sample(text, separator)));
    samples.min_by_key(|(_, sample)| Reverse(score(sample))).expect("there are separators")
}

/// What speaks for a column as the one with the geometries, the weightiest first.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Merit {
    has_polygons: bool,
    has_geometries: bool,
    heading: Heading,
}

#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
enum Heading {
    OfBoxes,
    #[default]
    Other,
    OfGeometries,
}

/// The first column of the greatest merit, if any has some.
fn geometry_column(sample: &[StringRecord]) -> Option<usize> {
    let mut merits: BTreeMap<usize, Merit> = BTreeMap::new();
    let mut is_above_data = true;
    for row in sample {
        is_above_data &= !row.iter().any(cell::begins);
        for (column, cell) in row.iter().enumerate() {
            if cell::begins(cell) {
                let merit = merits.entry(column).or_default();
                merit.has_polygons |= cell::has_polygons(cell);
                merit.has_geometries = true;
            } else if is_above_data && is_one_of(&GEOMETRY_HEADINGS, cell) {
                merits.entry(column).or_default().heading = Heading::OfGeometries;
            } else if is_above_data && is_one_of(&BOX_HEADINGS, cell) {
                merits.entry(column).or_default().heading = Heading::OfBoxes;
            }
        }
    }
    merits.retain(|_, merit| *merit > Merit::default());
    merits.into_iter().max_by_key(|&(column, merit)| (merit, Reverse(column))).map(|best| best.0)
}

fn unknown_format(text: &str) -> Error {
    let start = text.trim_start_matches(is_blank);
    let line = excerpt(start.lines().next().unwrap_or_default());
    let message = format!(
        "this is no format that domc knows, nor a table with a WKT column or with columns of x and \
         y: it starts {line}"
    );
    let is_tileset = start.lines().take(3).any(|line| line.contains("<tileset"));
    Error::syntax(text.len() - start.len(), message).help(match is_tileset {
        true => "this is a Tiled tileset; give the map that uses it",
        false => {
            "name a table's columns with --columns X,Y, by heading or by number; save a KML or OSM \
             file as GeoJSON, with QGIS or ogr2ogr"
        }
    })
}
