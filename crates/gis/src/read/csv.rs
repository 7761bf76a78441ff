//! Tables with a column of WKT. The separator, the column and the header are found by looking for
//! the geometries, so a title above the header, or no header, does no harm.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::collections::BTreeMap;

use csv::{ReaderBuilder, StringRecord, Trim};

use super::{Map, Source, is_blank, missing, wkt};
use crate::error::excerpt;
use crate::limits::Limit;
use crate::{Error, Options};

const SEPARATORS: [u8; 4] = *b",;\t|";
const GEOMETRY_HEADINGS: [&str; 7] =
    ["wkt", "geometry", "geom", "the_geom", "wkt_geom", "geometry_wkt", "shape"];
const NULLS: [&str; 8] = ["", "null", "none", "na", "n/a", "#n/a", "nan", "\\N"];

/// How many rows are looked at to learn a table's layout.
const SAMPLE_ROWS: usize = 1000;

pub(super) fn read(text: &str, options: &Options, map: &mut Map) -> Result<(), Error> {
    let text = &*with_quotes_first(text);
    let layout = Layout::find(text, options)?;
    let names =
        options.name.as_deref().map(|name| column_named(&layout.header, name)).transpose()?;
    let mut rows = rows(text, layout.separator).skip(layout.first_row).peekable();
    while let Some(row) = rows.next() {
        let start = start_of(&row);
        let end = rows.peek().map_or(text.len(), start_of);
        let written = text.get(start..end).unwrap_or_default();
        let start = end - written.trim_start().len();
        let lacks_something =
            row.len() < layout.header.len() || written.matches('"').count() % 2 == 1;
        let is_cut_off = lacks_something && !written.ends_with(['\n', '\r']);
        if layout.has_swallowed_rows(&row) {
            let error = Error::syntax(
                start,
                "a quote in this row is not closed, and takes in the rows after it",
            );
            return Err(error
                .help(r#"remove the quote, or write it twice inside quotes, as in "5"" pipe""#));
        }
        let is_empty = row.iter().all(|cell| cell.chars().all(is_blank));
        if is_empty && !(is_cut_off && written.contains('"')) || row == layout.header {
            continue;
        }
        match row.get(layout.column) {
            Some(cell) if !is_one_of(&NULLS, cell) => {
                let offset = written.trim_start().find(cell).map_or(start, |within| start + within);
                let name = names.and_then(|column| row.get(column));
                wkt::read(cell, &Source::new(offset, name), map)?;
            }
            _ if is_cut_off => return Err(Error::syntax(start, "the last row is cut off")),
            _ if layout.is_shifted(&row) => {
                let error = Error::syntax(start, "this row's geometry is in the wrong column");
                return Err(error.help("put cells that contain the separator in quotes"));
            }
            _ => map.add(&Source::default(), None)?,
        }
    }
    Ok(())
}

/// A quote counts only at the very start of a cell, but people type a space after the comma.
fn with_quotes_first(text: &str) -> Cow<'_, str> {
    let is_spaced = text.split(", \"").skip(1).any(wkt::begins);
    if is_spaced { text.replace(", \"", ",\" ").into() } else { text.into() }
}

fn rows(text: &str, separator: u8) -> impl Iterator<Item = StringRecord> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).trim(Trim::All);
    // With rows of any length and valid text in memory, the reader has no way to fail.
    builder.from_reader(text.as_bytes()).into_records().map_while(Result::ok)
}

fn start_of(row: &StringRecord) -> usize {
    row.position().map_or(0, |position| position.byte() as usize)
}

fn is_one_of(words: &[&str], cell: &str) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

fn column_named(header: &StringRecord, name: &str) -> Result<usize, Error> {
    let loosely = || header.iter().position(|heading| heading.eq_ignore_ascii_case(name));
    let found = header.iter().position(|heading| heading == name).or_else(loosely);
    found.ok_or_else(|| missing("column", name, header))
}

struct Layout {
    separator: u8,
    /// Empty if there is none.
    header: StringRecord,
    first_row: usize,
    column: usize,
}

impl Layout {
    fn find(text: &str, options: &Options) -> Result<Self, Error> {
        let separator = separator(text)?;
        let sample: Vec<_> = rows(text, separator).take(SAMPLE_ROWS).collect();
        let mut column = geometry_column(&sample).ok_or_else(|| unknown_format(text))?;
        let above = sample.iter().take_while(|row| !row.iter().any(wkt::begins));
        let rank = |(place, row): (usize, &StringRecord)| {
            let cell = row.get(column).filter(|cell| !is_one_of(&NULLS, cell))?;
            let filled = row.iter().filter(|cell| !cell.is_empty()).count();
            let is_broken_data = cell.contains('(') && cell.contains(|c: char| c.is_ascii_digit());
            (!is_broken_data).then_some((is_one_of(&GEOMETRY_HEADINGS, cell), filled, place))
        };
        let place = above.enumerate().filter_map(rank).max().map(|(.., place)| place);
        let header = place.map(|place| sample[place].clone()).unwrap_or_default();
        if let Some(name) = &options.column {
            column = column_named(&header, name)?;
        }
        Ok(Self { separator, header, first_row: place.map_or(0, |place| place + 1), column })
    }

    /// Whether a cell that is no geometry goes on over lines that hold one.
    fn has_swallowed_rows(&self, row: &StringRecord) -> bool {
        let marks = ['\n', '\r', '"', char::from(self.separator)];
        let mut long = row.iter().filter(|cell| cell.contains(['\n', '\r']) && !wkt::begins(cell));
        long.any(|cell| cell.split(marks).any(wkt::begins))
    }

    fn is_shifted(&self, row: &StringRecord) -> bool {
        row.len() != self.header.len() && !self.header.is_empty() && row.iter().any(wkt::begins)
    }
}

/// The separator that leaves the most geometries whole, or failing that, begun.
fn separator(text: &str) -> Result<u8, Error> {
    let mut best = ((0, 0, 0), SEPARATORS[0]);
    for separator in SEPARATORS {
        // A row costs memory for each of its cells, even the empty ones.
        let cells = |line: &str| line.bytes().filter(|&byte| byte == separator).count();
        Limit::Positions.check(text.lines().map(cells).max().unwrap_or(0))?;
        let mut score = (0, 0, 0);
        for row in rows(text, separator).take(SAMPLE_ROWS) {
            score.0 += row.iter().filter(|cell| wkt::is_whole(cell)).count();
            score.1 += usize::from(row.iter().any(wkt::begins));
            score.2 += usize::from(row.iter().any(|cell| is_one_of(&GEOMETRY_HEADINGS, cell)));
        }
        if score > best.0 {
            best = (score, separator);
        }
    }
    Ok(best.1)
}

/// A column with polygons, or else with any geometry. Of those, one that is headed as if it had
/// them, and then the first.
fn geometry_column(sample: &[StringRecord]) -> Option<usize> {
    let mut merits: BTreeMap<usize, [bool; 3]> = BTreeMap::new();
    let mut is_above_data = true;
    for row in sample {
        is_above_data &= !row.iter().any(wkt::begins);
        for (column, cell) in row.iter().enumerate() {
            if wkt::begins(cell) {
                let [has_polygons, has_geometry, _] = merits.entry(column).or_default();
                *has_polygons |= cell.to_ascii_uppercase().contains("POLYGON");
                *has_geometry = true;
            } else if is_above_data && is_one_of(&GEOMETRY_HEADINGS, cell) {
                merits.entry(column).or_default()[2] = true;
            }
        }
    }
    merits.into_iter().max_by_key(|&(column, merit)| (merit, Reverse(column))).map(|best| best.0)
}

fn unknown_format(text: &str) -> Error {
    let start = text.trim_start_matches(is_blank);
    let line = excerpt(start.lines().next().unwrap_or_default());
    let message =
        format!("this is not GeoJSON, WKT or a table with a WKT column: it starts {line}");
    Error::syntax(text.len() - start.len(), message).help(
        "a table needs a column of cells such as `POINT (8.5 47.3)`; save a shapefile, GeoPackage, \
         KML or OSM file as GeoJSON, with QGIS or ogr2ogr",
    )
}
