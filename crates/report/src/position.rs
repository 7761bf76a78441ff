//! Lines and columns of byte offsets.

use std::collections::{BTreeMap, BTreeSet};

/// A place as users count: from 1, in characters.
#[derive(Clone, Copy)]
pub struct Position {
    /// Its line.
    pub line: usize,
    /// Its column.
    pub column: usize,
    /// The offset at which its line starts.
    pub(crate) line_start: usize,
}

/// By byte offset.
pub type Positions = BTreeMap<u32, Position>;

/// Finds all `offsets` in one pass. A line ends with LF, CRLF or CR.
pub fn locate(text: &str, offsets: impl Iterator<Item = u32>) -> Positions {
    let bytes = text.as_bytes();
    let (mut position, mut next) = (Position { line: 1, column: 1, line_start: 0 }, 0);
    let advance = |offset: u32| {
        for &byte in &bytes[next..offset as usize] {
            next += 1;
            if byte == b'\n' || byte == b'\r' && bytes.get(next) != Some(&b'\n') {
                position = Position { line: position.line + 1, column: 1, line_start: next };
            } else if text.is_char_boundary(next) {
                position.column += 1;
            }
        }
        (offset, position)
    };
    offsets.collect::<BTreeSet<_>>().into_iter().map(advance).collect()
}
