//! The little of a source that one report shows, however long its lines are.

use std::ops::Range;

use domc_syntax::Span;

use crate::position::Positions;
use crate::sanitize_for_terminal;

/// A line of more bytes than this is shown only near its start and near the ends of its spans.
const LONGEST_LINE: usize = 140;
const CONTEXT: usize = 24;

/// A text with the same line numbers as the source, in which only the lines under spans remain.
#[derive(Default)]
pub(crate) struct Excerpt {
    pub(crate) text: String,
    /// Where each span now lies, in characters. Of a span over several lines, the first is kept.
    pub(crate) ranges: Vec<Range<usize>>,
    characters: usize,
}

impl Excerpt {
    /// `spans` must be sorted.
    pub(crate) fn new(source: &str, spans: &[Span], positions: &Positions) -> Self {
        let (mut excerpt, mut line_number) = (Self::default(), 1);
        for on_line in spans.chunk_by(|a, b| positions[&a.start].line == positions[&b.start].line) {
            let position = positions[&on_line[0].start];
            excerpt.push(&"\n".repeat(position.line - line_number));
            line_number = position.line;
            let rest = &source[position.line_start..];
            let line =
                &rest[..memchr::memchr2(b'\n', b'\r', rest.as_bytes()).unwrap_or(rest.len())];
            let within = |offset: u32| (offset as usize - position.line_start).min(line.len());
            let ends: Vec<_> =
                on_line.iter().map(|span| [span.start, span.end].map(within)).collect();
            excerpt.push_line(line, &ends);
        }
        excerpt
    }

    fn push_line(&mut self, line: &str, spans: &[[usize; 2]]) {
        let mut placed = vec![[0; 2]; spans.len()];
        let mut shown_up_to = 0;
        for window in windows(line, spans.as_flattened()) {
            if window.start > 0 {
                self.push(" … ");
            }
            for (&offset, place) in spans.as_flattened().iter().zip(placed.as_flattened_mut()) {
                if (window.start..=window.end).contains(&offset) {
                    *place = self.characters + line[window.start..offset].chars().count();
                }
            }
            shown_up_to = window.end;
            self.push(&sanitize_for_terminal(&line[window]));
        }
        // The space gives an empty span at the end of the line something to point at.
        self.push(if shown_up_to < line.len() { " …" } else { " " });
        self.ranges.extend(placed.into_iter().map(|[start, end]| start..end.max(start + 1)));
    }

    fn push(&mut self, text: &str) {
        self.text += text;
        self.characters += text.chars().count();
    }
}

/// The parts of `line` to show, in order and apart.
fn windows(line: &str, offsets: &[usize]) -> Vec<Range<usize>> {
    let head = if line.len() <= LONGEST_LINE { line.len() } else { CONTEXT };
    let mut offsets = offsets.to_vec();
    offsets.sort_unstable();
    let (mut windows, mut window) = (Vec::new(), 0..line.ceil_char_boundary(head));
    for offset in offsets {
        let start = line.floor_char_boundary(offset.saturating_sub(CONTEXT));
        let end = line.ceil_char_boundary(offset + CONTEXT);
        if start > window.end {
            windows.push(std::mem::replace(&mut window, start..end));
        }
        window.end = window.end.max(end);
    }
    windows.push(window);
    windows
}
