//! Between byte offsets and the protocol's lines and UTF-16 columns.

use ropey::Rope;
use tower_lsp::lsp_types::{Position, TextDocumentContentChangeEvent};

/// A text with an index of its lines, which end with LF, CRLF or CR. A clone shares its memory, and
/// an edit or a look-up takes logarithmic time, however long the lines are.
#[derive(Clone)]
pub(crate) struct Lines(Rope);

impl Lines {
    pub(crate) fn new(text: &str) -> Self {
        Self(Rope::from_str(text))
    }

    pub(crate) fn text(&self) -> String {
        String::from(&self.0)
    }

    pub(crate) fn line_of(&self, offset: usize) -> usize {
        self.0.byte_to_line(offset.min(self.0.len_bytes()))
    }

    /// Where a line starts, or the text's end if there is no such line.
    pub(crate) fn start_of(&self, line: usize) -> usize {
        self.0.line_to_byte(line.min(self.0.len_lines()))
    }

    pub(crate) fn position(&self, offset: usize) -> Position {
        let is_ascii = self.0.len_chars() == self.0.len_bytes();
        let units_before =
            |at| if is_ascii { at } else { self.0.char_to_utf16_cu(self.0.byte_to_char(at)) };
        let line = self.line_of(offset);
        let column = units_before(offset) - units_before(self.start_of(line));
        Position::new(line as u32, column as u32)
    }

    /// A position past the end of its line, or inside a character, moves back.
    pub(crate) fn offset(&self, position: Position) -> usize {
        self.0.char_to_byte(self.char_index(position))
    }

    pub(crate) fn apply(&mut self, change: &TextDocumentContentChangeEvent) {
        let Some(range) = change.range else {
            *self = Self::new(&change.text);
            return;
        };
        let [start, end] = [range.start, range.end].map(|position| self.char_index(position));
        self.0.remove(start.min(end)..start.max(end));
        self.0.insert(start.min(end), &change.text);
    }

    fn char_index(&self, position: Position) -> usize {
        let Some(line) = self.0.get_line(position.line as usize) else { return self.0.len_chars() };
        let backward = line.chars_at(line.len_chars()).reversed();
        let line_end = backward.take_while(|c| matches!(c, '\n' | '\r')).count();
        let column = (position.character as usize).min(line.len_utf16_cu() - line_end);
        self.0.line_to_char(position.line as usize) + line.utf16_cu_to_char(column)
    }
}

/// The line end that a text uses.
pub(crate) fn newline(text: &str) -> &'static str {
    let first_line = text.split_once('\n').map_or("", |(line, _)| line);
    if first_line.ends_with('\r') { "\r\n" } else { "\n" }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Another crate's default features could teach ropey the other line ends of Unicode.
    #[test]
    fn only_lf_and_cr_end_a_line() {
        assert_eq!(Lines::new("\u{b}\u{c}\u{85}\u{2028}\u{2029}\r\r\n\n").line_of(usize::MAX), 3);
    }

    #[test]
    fn a_position_inside_a_character_or_a_line_end_moves_back() {
        let lines = Lines::new("a😀\r\nb");
        let offsets = [0, 1, 2, 3, 4, 5].map(|column| lines.offset(Position::new(0, column)));
        assert_eq!(offsets, [0, 1, 1, 5, 5, 5]);
    }
}
