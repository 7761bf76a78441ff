//! A table's rows, also where a stray quote would run several into one.

use std::io::{Cursor, SeekFrom};

use csv::{Position, Reader, ReaderBuilder, StringRecord, Trim};

use super::cell;
use super::layout::Layout;
use crate::Error;

pub(super) struct Row<'a> {
    pub(super) cells: StringRecord,
    /// Its text with its line end, and where that starts.
    pub(super) written: &'a str,
    pub(super) start: usize,
}

fn reader(text: &str, separator: u8) -> Reader<Cursor<&str>> {
    let mut builder = ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).trim(Trim::All);
    builder.from_reader(Cursor::new(text))
}

pub(super) fn records(text: &str, separator: u8) -> impl Iterator<Item = StringRecord> {
    // With rows of any length and valid text in memory, the reader has no way to fail.
    reader(text, separator).into_records().map_while(Result::ok)
}

/// Reads single lines. It is kept, since setting up a reader takes far longer than a line.
struct LineReader<'a>(Reader<Cursor<&'a str>>);

impl<'a> LineReader<'a> {
    fn read(&mut self, line: &'a str) -> Option<StringRecord> {
        *self.0.get_mut() = Cursor::new(line);
        self.0.seek_raw(SeekFrom::Start(0), Position::new()).ok()?;
        let mut cells = StringRecord::new();
        self.0.read_record(&mut cells).ok()?.then_some(cells)
    }
}

/// The cells of a line in which a quote is plain text.
pub(super) fn unquoted(line: &str, separator: u8) -> StringRecord {
    line.split(char::from(separator)).map(str::trim).collect()
}

/// Visits each row after the header.
pub(super) fn for_each(
    text: &str,
    layout: &Layout,
    mut visit: impl FnMut(Row) -> Result<(), Error>,
) -> Result<(), Error> {
    let start_of = |cells: &StringRecord| cells.position().map_or(0, |at| at.byte() as usize);
    let mut records = records(text, layout.separator).skip(layout.first_row).peekable();
    let mut by_line = LineReader(reader("", layout.separator));
    while let Some(cells) = records.next() {
        let end = records.peek().map_or(text.len(), start_of);
        let written = text.get(start_of(&cells)..end).unwrap_or_default();
        let written = written.trim_start_matches(['\n', '\r']);
        let row = Row { cells, written, start: end - written.len() };
        if row.has_swallowed_others(layout, &mut by_line) {
            row.lines(layout, &mut by_line).try_for_each(|line| visit(line.whole(layout)?))?;
        } else {
            visit(row)?;
        }
    }
    Ok(())
}

impl<'a> Row<'a> {
    /// Whether the file ends in the middle of it.
    pub(super) fn is_cut_off(&self, layout: &Layout) -> bool {
        let is_open = self.written.matches('"').count() % 2 == 1;
        (is_open || self.cells.len() < layout.header.len()) && !self.written.ends_with(['\n', '\r'])
    }

    fn has_geometry(&self, layout: &Layout) -> bool {
        self.cells.get(layout.column).is_some_and(cell::is_whole)
    }

    /// Whether its lines, each read as a row, have more geometries than it has. Some tools never
    /// quote a cell, so an inch mark or a ditto mark looks like the start of a long one.
    fn has_swallowed_others(&self, layout: &Layout, reader: &mut LineReader<'a>) -> bool {
        let begins_geometry = |row: &Self| row.cells.get(layout.column).is_some_and(cell::begins);
        if begins_geometry(self) && !self.written.trim_end().contains(['\n', '\r']) {
            return false;
        }
        let own = usize::from(self.has_geometry(layout));
        let separator = char::from(layout.separator);
        let has_wkt = |line: &&str| line.split(['"', separator]).any(cell::begins);
        if self.written.split(['\n', '\r']).filter(has_wkt).nth(own).is_none() {
            return false;
        }
        let is_sound = quotes_pair_up(self.written, separator);
        // Whoever put the geometry in quotes knew of quotes, so a note may say anything.
        let geometry = self.cells.get(layout.column).unwrap_or_default();
        if is_sound
            && own == 1
            && self.written.split('"').skip(1).step_by(2).any(|it| it.trim() == geometry)
        {
            return false;
        }
        let is_row = |line: &Self| {
            if is_sound {
                line.has_geometry(layout) && line.cells.len() > 1
            } else {
                begins_geometry(line)
            }
        };
        self.lines(layout, reader).filter(is_row).nth(own).is_some()
    }

    /// Each line as a row. Its quotes are plain text, unless the geometry is in some.
    fn lines(&self, layout: &Layout, reader: &mut LineReader<'a>) -> impl Iterator<Item = Self> {
        let mut next = self.start;
        self.written.split_inclusive(['\n', '\r']).map(move |written| {
            let mut line =
                Self { cells: unquoted(written, layout.separator), written, start: next };
            next += written.len();
            if !line.has_geometry(layout) && written.split('"').skip(1).any(cell::begins) {
                line.cells = reader.read(written).unwrap_or_default();
            }
            line
        })
    }

    /// A line that was swallowed must be a row by itself, or else there is no telling what was meant.
    fn whole(self, layout: &Layout) -> Result<Self, Error> {
        if self.has_geometry(layout)
            || self.cells.len() == layout.header.len()
            || self.written.trim().is_empty()
        {
            return Ok(self);
        }
        let message = "a quote in or before this row is not closed, and takes in several rows";
        let help = r#"remove the quote, or write it twice inside quotes, as in "5"" pipe""#;
        Err(Error::syntax(self.start, message).help(help))
    }
}

/// Whether every quote opens a cell, closes one, or is written twice within one.
pub(super) fn quotes_pair_up(row: &str, separator: char) -> bool {
    let row = format!("{separator}{}{separator}", row.trim_end_matches(['\n', '\r']));
    let is_between_cells =
        |text: &str| text.is_empty() || text.starts_with(separator) && text.ends_with(separator);
    row.matches('"').count().is_multiple_of(2) && row.split('"').step_by(2).all(is_between_cells)
}
