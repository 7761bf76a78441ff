//! Tables with a column of WKT.

mod layout;
mod rows;

use std::borrow::Cow;
use std::collections::BTreeSet;

use self::layout::Layout;
use super::{Map, Source, is_blank, wkt};
use crate::{Error, Options};

const NULLS: [&str; 10] = ["", "-", "null", "none", "na", "<na>", "n/a", "#n/a", "nan", "\\N"];

/// Those of the [`NULLS`] that are nobody's name, spelt as tools write them.
const NO_NAMES: [&str; 6] = ["NULL", "NA", "<NA>", "#N/A", "NaN", "\\N"];

/// So many other columns with geometries are named.
const MOST_OTHERS: usize = 10;

pub(super) fn read(text: &str, options: &Options, map: &mut Map) -> Result<(), Error> {
    let text = &*with_quotes_first(text);
    let layout = Layout::find(text, options)?;
    let names = options.name.as_deref().map(|name| layout.column_named(name)).transpose()?;
    let mut others = BTreeSet::new();
    rows::for_each(text, &layout, |row| {
        let (cells, is_cut_off) = (&row.cells, row.is_cut_off(&layout));
        let is_empty = cells.iter().all(|cell| cell.chars().all(is_blank));
        if is_empty && !(is_cut_off && row.written.contains('"')) || *cells == layout.header {
            return Ok(());
        }
        for (column, cell) in cells.iter().enumerate() {
            if column != layout.column && others.len() < MOST_OTHERS && wkt::begins(cell) {
                others.insert(column);
            }
        }
        match cells.get(layout.column) {
            Some(cell) if !is_one_of(&NULLS, cell) => {
                let offset = row.start + row.written.find(cell).unwrap_or(0);
                let name = names.and_then(|column| cells.get(column));
                let name = name.filter(|name| !NO_NAMES.contains(name));
                wkt::read(cell, &Source::new(offset, name), map)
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

/// A quote counts only at the very start of a cell, but people type a space after the comma.
fn with_quotes_first(text: &str) -> Cow<'_, str> {
    let is_spaced = text.split(", \"").skip(1).any(wkt::begins);
    if is_spaced { text.replace(", \"", ",\" ").into() } else { text.into() }
}

fn is_one_of(words: &[&str], cell: &str) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}
