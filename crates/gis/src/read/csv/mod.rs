//! Tables with a column of geometries, or with columns of x and y.

mod cell;
mod headings;
mod layout;
mod points;
mod rows;

use std::borrow::Cow;
use std::collections::BTreeSet;

use csv::StringRecord;

use self::layout::Layout;
use super::{Map, Source, is_blank, wkt};
use crate::Error;

const NULLS: [&str; 10] = ["", "-", "null", "none", "na", "<na>", "n/a", "#n/a", "nan", "\\N"];

/// Those of the [`NULLS`] that are nobody's name, spelt as tools write them.
const NO_NAMES: [&str; 6] = ["NULL", "NA", "<NA>", "#N/A", "NaN", "\\N"];

/// So many other columns with geometries are named.
const MOST_OTHERS: usize = 10;

pub(super) fn read(text: &str, map: &mut Map) -> Result<(), Error> {
    let text = &*with_quotes_first(text);
    let text = &*with_srids_joined(text);
    let layout = Layout::find(text, map.options);
    let has_geometries = layout.as_ref().is_ok_and(|layout| layout.has_geometries);
    if (!has_geometries || map.options.columns.is_some())
        && let Some(table) = points::Table::find(text, map.options)?
    {
        return table.read(text, map);
    }
    read_geometries(text, layout?, map)
}

fn read_geometries(text: &str, layout: Layout, map: &mut Map) -> Result<(), Error> {
    map.learn_keys(layout.header.iter());
    let mut others = BTreeSet::new();
    rows::for_each(text, &layout, |row| {
        let (cells, is_cut_off) = (&row.cells, row.is_cut_off(&layout));
        let is_empty = cells.iter().all(|cell| cell.chars().all(is_blank));
        if is_empty && !(is_cut_off && row.written.contains('"')) || *cells == layout.header {
            return Ok(());
        }
        for (column, cell) in cells.iter().enumerate() {
            if column != layout.column && others.len() < MOST_OTHERS && cell::begins(cell) {
                others.insert(column);
            }
        }
        match cells.get(layout.column) {
            Some(cell) if !is_one_of(&NULLS, cell) => {
                let offset = row.start + row.written.find(cell).unwrap_or(0);
                let source = describe(&layout.header, cells, map).at(offset);
                cell::read(cell, &source, map)
            }
            _ if is_cut_off => Err(Error::syntax(row.start, "the last row is cut off")),
            _ if layout.is_shifted(cells) => {
                let error = Error::syntax(row.start, "this row's geometry is in the wrong column");
                Err(error.help("put cells that contain the separator in quotes"))
            }
            _ => map.add(&Source::default(), None),
        }
    })?;
    map.column = Some(layout.title(layout.column));
    map.other_columns = others.into_iter().map(|column| layout.title(column)).collect();
    Ok(())
}

fn describe(header: &StringRecord, row: &StringRecord, map: &mut Map) -> Source {
    let values = row.iter().map(|cell| if NO_NAMES.contains(&cell) { "" } else { cell });
    map.describe(map.own_layer, &Vec::from_iter(header.iter().zip(values)))
}

/// Puts a space for the semicolon of each `SRID=2263;`, which would pass for a separator.
fn with_srids_joined(text: &str) -> Cow<'_, str> {
    let mut joined = Cow::from(text);
    for (at, _) in text.match_indices(';') {
        let before = text[..at].trim_end_matches(|c: char| c.is_ascii_digit() || c == '-');
        let key = before.as_bytes().last_chunk::<5>();
        if key.is_some_and(|key| key.eq_ignore_ascii_case(b"SRID=")) {
            joined.to_mut().replace_range(at..=at, " ");
        }
    }
    joined
}

/// A quote counts only at the very start of a cell, but people type a space after the comma.
fn with_quotes_first(text: &str) -> Cow<'_, str> {
    let is_spaced = text.split(", \"").skip(1).any(wkt::begins);
    if is_spaced { text.replace(", \"", ",\" ").into() } else { text.into() }
}

fn is_one_of(words: &[&str], cell: &str) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}
