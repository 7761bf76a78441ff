//! Between byte offsets and the protocol's lines and UTF-16 columns.

use tower_lsp::lsp_types::{Position, TextDocumentContentChangeEvent};

/// The bytes between two stored counts of UTF-16 units. They keep a very long line cheap.
const BLOCK: usize = 128;

/// An index of one text. A line ends with LF, CRLF or CR.
pub(crate) struct Lines {
    starts: Vec<u32>,
    /// The UTF-16 units before each block.
    units: Vec<usize>,
}

impl Lines {
    pub(crate) fn new(text: &str) -> Self {
        let bytes = text.as_bytes();
        let ends = memchr::memchr2_iter(b'\n', b'\r', bytes);
        let ends = ends.filter(|&at| !bytes[at..].starts_with(b"\r\n"));
        let totals = bytes.chunks(BLOCK).scan(0, |total, block| {
            *total += utf16_length(block);
            Some(*total)
        });
        Self {
            starts: [0].into_iter().chain(ends.map(|at| at as u32 + 1)).collect(),
            units: [0].into_iter().chain(totals).collect(),
        }
    }

    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.starts.partition_point(|&start| start as usize <= offset) - 1
    }

    /// Where a line starts, or the text's end if there is no such line.
    pub(crate) fn start_of(&self, text: &str, line: usize) -> usize {
        self.starts.get(line).map_or(text.len(), |&start| start as usize)
    }

    pub(crate) fn position(&self, text: &str, offset: usize) -> Position {
        let units_before = |at: usize| {
            self.units[at / BLOCK] + utf16_length(&text.as_bytes()[at - at % BLOCK..at])
        };
        let line = self.line_of(offset);
        let column = units_before(offset) - units_before(self.start_of(text, line));
        Position::new(line as u32, column as u32)
    }

    /// A position past the end of its line, or inside a character, moves back.
    pub(crate) fn offset(&self, text: &str, position: Position) -> usize {
        let start = self.start_of(text, position.line as usize);
        let mut column = 0;
        let before = text[start..].chars().take_while(|&c| {
            column += c.len_utf16();
            c != '\n' && c != '\r' && column <= position.character as usize
        });
        start + before.map(char::len_utf8).sum::<usize>()
    }
}

fn utf16_length(utf8: &[u8]) -> usize {
    if utf8.is_ascii() {
        return utf8.len();
    }
    utf8.iter().map(|&byte| usize::from(byte & 0xC0 != 0x80) + usize::from(byte >= 0xF0)).sum()
}

/// Applies changes in order, each to the result of those before it.
pub(crate) fn apply(text: &mut String, changes: Vec<TextDocumentContentChangeEvent>) {
    // An index stays true above the first line that changed, and editors send changes bottom first.
    let mut index: Option<(Lines, u32)> = None;
    for change in changes {
        let Some(range) = change.range else {
            (*text, index) = (change.text, None);
            continue;
        };
        let (start, end) = (range.start.min(range.end), range.start.max(range.end));
        let kept = index.take().filter(|&(_, first_changed)| end.line < first_changed);
        let lines = kept.map_or_else(|| Lines::new(text), |(lines, _)| lines);
        let bytes = lines.offset(text, start)..lines.offset(text, end);
        let first_changed = lines.line_of(bytes.start) as u32;
        text.replace_range(bytes, &change.text);
        index = Some((lines, first_changed));
    }
}

/// The line end that a text uses.
pub(crate) fn newline(text: &str) -> &'static str {
    let first_line = text.split_once('\n').map_or("", |(line, _)| line);
    if first_line.ends_with('\r') { "\r\n" } else { "\n" }
}
