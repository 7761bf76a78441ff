//! A shapefile's table of attributes, the `.dbf`. Its cells are taken as text, so that a bad date or
//! number in one does no harm.

use encoding_rs::Encoding;

use super::Map;
use super::codepage::{self, decoded};
use super::companion::Folder;
use crate::Error;
use crate::limits::Limit;

/// The size of the header, and of each column's description after it.
const BLOCK: usize = 32;

pub(super) struct Attributes<'a> {
    /// Each one's name and width.
    pub(super) columns: Vec<(String, usize)>,
    /// Each starts with a space, or with `*` if it is deleted.
    pub(super) rows: Vec<&'a [u8]>,
    /// `None` is UTF-8, or Windows-1252 where that fails.
    encoding: Option<&'static Encoding>,
}

impl<'a> Attributes<'a> {
    pub(super) fn new(bytes: &'a [u8], folder: &Folder, map: &mut Map) -> Result<Self, Error> {
        let cut_off = || Error::cut_off("its .dbf");
        let header: &[u8; BLOCK] = bytes.first_chunk().ok_or_else(cut_off)?;
        let number = |bytes: &[u8]| bytes.iter().rfold(0, |sum, &it| sum << 8 | usize::from(it));
        let [count, start, width] = [4..8, 8..10, 10..12].map(|range| number(&header[range]));
        let (head, body) = bytes.split_at_checked(start.max(BLOCK)).ok_or_else(cut_off)?;
        let rows = body.chunks_exact(width.max(1));
        if rows.len() < count {
            return Err(cut_off());
        }
        Limit::Positions.check(count)?;
        let rows: Vec<_> = rows.take(count).collect();

        let fields = head[BLOCK..].as_chunks::<BLOCK>().0.iter().take_while(|it| it[0] != b'\r');
        let mut fields = Vec::from_iter(fields.map(|field| {
            let name = field[..11].split(|&byte| byte == 0).next().unwrap_or_default();
            (name, number(&field[16..if field[11] == b'C' { 18 } else { 17 }]))
        }));
        // Only some writers keep the high byte of a text's width where a number has its decimals.
        if fields.iter().map(|field| field.1).sum::<usize>() >= width {
            fields.iter_mut().for_each(|field| field.1 &= 0xff);
        }
        if fields.iter().map(|field| field.1).sum::<usize>() >= width {
            let error = Error::broken("its .dbf is damaged: the columns are wider than a row");
            return Err(error.help("export it again"));
        }

        let mut texts = rows.iter().copied().chain(fields.iter().map(|field| field.0));
        let is_utf8 = texts.all(|text| str::from_utf8(text).is_ok());
        let said = folder.sibling("cpg")?.and_then(|label| codepage::named(&decoded(&label, None)));
        // Writers of UTF-8 often leave the language driver at their default.
        let driver = language_driver(header[29]).filter(|_| !is_utf8);
        let encoding = codepage::asked(map.options).or(said).or(driver);
        if encoding.is_none() && !is_utf8 && map.options.keys().next().is_some() {
            map.note("read the .dbf as Windows-1252; --encoding names another code page");
        }
        let column = |(name, width)| (decoded(name, encoding).trim().to_owned(), width);
        Ok(Self { columns: fields.into_iter().map(column).collect(), rows, encoding })
    }

    pub(super) fn properties(&self, row: &[u8]) -> Vec<(&str, String)> {
        let mut rest = &row[1..];
        let cells = self.columns.iter().map_while(|(name, width)| {
            let text = decoded(rest.split_off(..*width)?, self.encoding);
            // A number that is null is all stars.
            let text =
                Some(text.trim_matches([' ', '\0'])).filter(|it| !it.bytes().all(|c| c == b'*'));
            Some((name.as_str(), text.unwrap_or_default().to_owned()))
        });
        cells.collect()
    }
}

/// The code page that the header names by a byte.
fn language_driver(byte: u8) -> Option<&'static Encoding> {
    ::codepage::to_encoding(match byte {
        0x03 | 0x58 | 0x59 => 1252,
        0x04 => 10000,
        0x13 | 0x7b => 932,
        0x26 | 0x65 => 866,
        0x4d | 0x7a => 936,
        0x4e | 0x79 => 949,
        0x4f | 0x78 => 950,
        0x50 | 0x7c => 874,
        0x7d => 1255,
        0x7e => 1256,
        0x96 => 10007,
        0xc8 => 1250,
        0xc9 => 1251,
        0xca => 1254,
        0xcb => 1253,
        0xcc => 1257,
        _ => return None,
    })
}
