//! As much of SQLite's file format as it takes to list a table's rows. SQLite itself would need a C
//! compiler. The format is at <https://www.sqlite.org/fileformat.html>.

use std::borrow::Cow;
use std::collections::HashSet;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use crate::Error;
use crate::message::quoted;

const HEADER_BYTES: usize = 100;

/// The first byte of a page of a table's b-tree.
const INTERIOR: u8 = 5;
const LEAF: u8 = 13;

pub(super) fn begins(bytes: &[u8]) -> bool {
    bytes.starts_with(b"SQLite format 3\0")
}

pub(super) struct Database<'a> {
    bytes: &'a [u8],
    page_size: usize,
    /// What is left of a page beside the bytes that extensions reserve.
    usable: usize,
    encoding: &'static Encoding,
    tables: Vec<Table>,
}

pub(super) struct Table {
    name: String,
    root: u64,
    pub(super) columns: Vec<String>,
    /// What each column holds in the rows that were written before it was added.
    defaults: Vec<Option<String>>,
    /// The `INTEGER PRIMARY KEY`, whose value is the row's number and is stored as null.
    pub(super) key: Option<usize>,
}

#[derive(Clone, Copy)]
pub(super) enum Value<'a> {
    Null,
    Integer(i64),
    Real(f64),
    Text(&'a [u8], &'static Encoding),
    Blob(&'a [u8]),
}

impl<'a> Value<'a> {
    /// Empty for a null or a blob.
    pub(super) fn text(self) -> Cow<'a, str> {
        match self {
            Self::Null | Self::Blob(_) => "".into(),
            Self::Integer(number) => number.to_string().into(),
            Self::Real(number) => number.to_string().into(),
            Self::Text(bytes, encoding) => encoding.decode_without_bom_handling(bytes).0,
        }
    }
}

fn damaged() -> Error {
    Error::broken("the GeoPackage is damaged").help("export it again")
}

impl<'a> Database<'a> {
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Error> {
        let header = bytes.get(..HEADER_BYTES).ok_or_else(|| Error::cut_off("the GeoPackage"))?;
        let field = |start: usize, length: usize| unsigned(&header[start..start + length]);
        let page_size = if field(16, 2) == 1 { 1 << 16 } else { field(16, 2) as usize };
        let usable = page_size.saturating_sub(field(20, 1) as usize);
        if !page_size.is_power_of_two() || usable < 480 {
            return Err(damaged());
        }
        // The count of pages holds only if it was written with the last change.
        let pages = if field(24, 4) == field(92, 4) { field(28, 4) } else { 1 };
        if !bytes.len().is_multiple_of(page_size) || ((bytes.len() / page_size) as u64) < pages {
            return Err(Error::cut_off("the GeoPackage"));
        }
        let encoding = match field(56, 4) {
            2 => UTF_16LE,
            3 => UTF_16BE,
            _ => UTF_8,
        };
        let mut database = Self { bytes, page_size, usable, encoding, tables: Vec::new() };
        let schema = Table::new("sqlite_schema", 1, "(type, name, tbl_name, rootpage, sql)");
        let mut tables = Vec::new();
        database.for_each_row(&schema, |row| {
            if let [kind, name, _, Value::Integer(root @ 1..), sql] = *row
                && kind.text() == "table"
            {
                tables.push(Table::new(&name.text(), root as u64, &sql.text()));
            }
            Ok(())
        })?;
        database.tables = tables;
        Ok(database)
    }

    pub(super) fn table(&self, name: &str) -> Option<&Table> {
        self.tables.iter().find(|table| table.name.eq_ignore_ascii_case(name))
    }

    /// Visits the rows in order, each with a value for every column.
    pub(super) fn for_each_row(
        &self,
        table: &Table,
        mut visit: impl FnMut(&[Value]) -> Result<(), Error>,
    ) -> Result<(), Error> {
        // No page is part of a table twice, which bounds the work whatever the file says.
        let mut seen = HashSet::new();
        let mut pending = vec![table.root];
        while let Some(number) = pending.pop() {
            let page = self.page(number, &mut seen).ok_or_else(damaged)?;
            let header = &page[if number == 1 { HEADER_BYTES } else { 0 }..];
            let pointers = match header[0] {
                INTERIOR => &header[12..],
                LEAF => &header[8..],
                2 | 10 => {
                    let message = format!("the table {} has no row numbers", quoted(&table.name));
                    return Err(Error::broken(message).help("save it again with QGIS or ogr2ogr"));
                }
                _ => return Err(damaged()),
            };
            let pointers =
                pointers.get(..2 * unsigned(&header[3..5]) as usize).ok_or_else(damaged)?;
            let cells = pointers.chunks(2).map(|pointer| page.get(unsigned(pointer) as usize..));
            if header[0] == INTERIOR {
                pending.push(unsigned(&header[8..12]));
                for cell in cells.rev() {
                    pending
                        .push(cell.and_then(|it| it.get(..4)).map(unsigned).ok_or_else(damaged)?);
                }
                continue;
            }
            let mut room = self.usable;
            for cell in cells {
                let read = cell.and_then(|cell| self.record(cell, &mut room, &mut seen));
                let (number, record) = read.ok_or_else(damaged)?;
                let mut row =
                    values(&record, &table.defaults, self.encoding).ok_or_else(damaged)?;
                if let Some(key) = table.key {
                    row[key] = Value::Integer(number as i64);
                }
                visit(&row)?;
            }
        }
        Ok(())
    }

    fn page(&self, number: u64, seen: &mut HashSet<u64>) -> Option<&'a [u8]> {
        let page =
            self.bytes.chunks(self.page_size).nth(number.checked_sub(1)?.try_into().ok()?)?;
        seen.insert(number).then(|| &page[..self.usable])
    }

    /// A row's number and record. A long record goes on through a chain of overflow pages. `room` is
    /// what the page's other cells leave, so that cells cannot overlap without end.
    fn record(
        &self,
        mut cell: &'a [u8],
        room: &mut usize,
        seen: &mut HashSet<u64>,
    ) -> Option<(u64, Cow<'a, [u8]>)> {
        let (length, number) = (usize::try_from(varint(&mut cell)?).ok()?, varint(&mut cell)?);
        let (least, most) = ((self.usable - 12) * 32 / 255 - 23, self.usable - 35);
        let local = match length {
            _ if length <= most => length,
            _ => Some(least + (length - least) % (self.usable - 4))
                .filter(|&it| it <= most)
                .unwrap_or(least),
        };
        *room = room.checked_sub(local)?;
        let mut record = Cow::from(cell.split_off(..local)?);
        while record.len() < length {
            cell = self.page(unsigned(cell.get(..4)?), seen)?;
            let more = (length - record.len()).min(self.usable - 4);
            record.to_mut().extend(&cell[4..4 + more]);
        }
        Some((number, record))
    }
}

/// A record is a list of types and then the values.
fn values<'a>(
    record: &'a [u8],
    defaults: &'a [Option<String>],
    encoding: &'static Encoding,
) -> Option<Vec<Value<'a>>> {
    let (mut types, mut body) = record.split_at_checked(varint(&mut &*record)?.try_into().ok()?)?;
    varint(&mut types)?;
    let default = |text: &'a String| Value::Text(text.as_bytes(), UTF_8);
    let mut row =
        Vec::from_iter(defaults.iter().map(|it| it.as_ref().map_or(Value::Null, default)));
    for value in &mut row {
        let Some(code) = varint(&mut types) else { break };
        let length = match code {
            0..=4 => code,
            5 => 6,
            6 | 7 => 8,
            8..=11 => 0,
            _ => (code - 12) / 2,
        };
        let bytes = body.split_off(..usize::try_from(length).ok()?)?;
        *value = match code {
            0 | 10 | 11 => Value::Null,
            1..=6 => {
                let unused = 64 - 8 * length;
                Value::Integer((unsigned(bytes) << unused) as i64 >> unused)
            }
            7 => Value::Real(f64::from_bits(unsigned(bytes))),
            8 | 9 => Value::Integer(code as i64 - 8),
            _ if code % 2 == 0 => Value::Blob(bytes),
            _ => Value::Text(bytes, encoding),
        };
    }
    Some(row)
}

/// Big-endian, of up to eight bytes.
fn unsigned(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// Up to eight bytes of seven bits, each with its top bit set if more follow, and then one of eight.
fn varint(bytes: &mut &[u8]) -> Option<u64> {
    let mut number = 0;
    for _ in 0..8 {
        let byte = *bytes.split_off_first()?;
        number = number << 7 | u64::from(byte & 0x7f);
        if byte < 0x80 {
            return Some(number);
        }
    }
    Some(number << 8 | u64::from(*bytes.split_off_first()?))
}

impl Table {
    /// Takes the columns from the statement that created it.
    fn new(name: &str, root: u64, sql: &str) -> Self {
        const CONSTRAINTS: [&str; 5] = ["CONSTRAINT", "PRIMARY", "UNIQUE", "CHECK", "FOREIGN"];
        /// SQLite's own limit.
        const MOST_COLUMNS: usize = 2000;
        let mut table =
            Self { name: name.into(), root, columns: Vec::new(), defaults: Vec::new(), key: None };
        for words in definitions(sql).into_iter().take(MOST_COLUMNS) {
            let has = |word: &str| words.iter().skip(1).any(|it| it.eq_ignore_ascii_case(word));
            let Some(first) = words.first() else { continue };
            // A computed column is not stored, unless it says so.
            if CONSTRAINTS.iter().any(|it| first.eq_ignore_ascii_case(it))
                || has("AS") && !has("STORED")
            {
                continue;
            }
            if words.get(1).is_some_and(|it| it.eq_ignore_ascii_case("INTEGER")) && has("PRIMARY") {
                table.key = Some(table.columns.len());
            }
            table.columns.push(unquoted(first));
            table.defaults.push(default_of(&words));
        }
        table
    }

    pub(super) fn column(&self, name: &str) -> Option<usize> {
        self.columns.iter().position(|column| column.eq_ignore_ascii_case(name))
    }
}

/// A name or a text without its quotes.
fn unquoted(word: &str) -> String {
    let Some(rest) = word.strip_prefix(['"', '`', '\'', '[']) else { return word.into() };
    let quote = &word[..1];
    rest[..rest.floor_char_boundary(rest.len().saturating_sub(1))].replace(&quote.repeat(2), quote)
}

/// The constant after `DEFAULT` in a column's definition.
fn default_of(words: &[&str]) -> Option<String> {
    let word = words.windows(2).find(|pair| pair[0].eq_ignore_ascii_case("DEFAULT"))?[1];
    match &*word.to_ascii_uppercase() {
        "NULL" => None,
        "TRUE" => Some("1".into()),
        "FALSE" => Some("0".into()),
        _ => Some(unquoted(word)),
    }
}

/// The words of each item between a statement's outer brackets, less all in deeper ones but a default.
fn definitions(mut sql: &str) -> Vec<Vec<&str>> {
    let (mut items, mut item, mut depth) = (Vec::new(), Vec::<&str>::new(), 0);
    while let Some(token) = token(&mut sql) {
        depth += i32::from(token == "(") - i32::from(token == ")");
        match (token, depth) {
            (",", 1) | (")", 0) => items.push(std::mem::take(&mut item)),
            ("(" | ")", _) => {}
            _ if token.starts_with("--") || token.starts_with("/*") => {}
            (_, 1) => item.push(token),
            _ if item.last().is_some_and(|it| it.eq_ignore_ascii_case("DEFAULT")) => {
                item.push(token)
            }
            _ => {}
        }
    }
    items
}

/// The next word, mark, comment, or text in quotes.
fn token<'a>(sql: &mut &'a str) -> Option<&'a str> {
    let text = sql.trim_start();
    let through = |from: usize, end: &str| {
        text[from..].find(end).map_or(text.len(), |at| from + at + end.len())
    };
    let length = match text.chars().next()? {
        '(' | ')' | ',' => 1,
        '[' => through(1, "]"),
        '"' | '`' | '\'' => {
            // A quote that is written twice does not end the text.
            let (quote, mut end) = (&text[..1], 0);
            while text[end..].starts_with(quote) {
                end = through(end + 1, quote);
            }
            end
        }
        _ if text.starts_with("--") => through(2, "\n"),
        _ if text.starts_with("/*") => through(2, "*/"),
        _ => text.find(|c: char| c.is_whitespace() || "(),\"`'[".contains(c)).unwrap_or(text.len()),
    };
    let (token, rest) = text.split_at(length);
    *sql = rest;
    Some(token)
}
