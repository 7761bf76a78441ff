//! Setting a line of text without a font at hand.

use kurbo::{Point, Rect, Size};
use unicode_width::UnicodeWidthChar;

use crate::markup::{Escaped, put, px};

/// A kind of lettering: its class in the style sheet, and the font size that the class has.
#[derive(Clone, Copy)]
pub(crate) struct Font {
    pub class: &'static str,
    pub size: f64,
}

pub(crate) const STRONG: Font = Font { class: "strong", size: 12.0 };
/// A level's name.
pub(crate) const HEADING: Font = Font { class: "heading", size: 15.0 };
pub(crate) const PLAIN: Font = Font { class: "plain", size: 12.0 };
pub(crate) const SMALL: Font = Font { class: "small", size: 10.0 };
/// On an obstacle: its name, and a vertex's number.
pub(crate) const NAME: Font = Font { class: "name", size: 11.0 };
pub(crate) const NUMBER: Font = Font { class: "number", size: 10.0 };
/// In a pill.
pub(crate) const TAG: Font = Font { class: "tag", size: 11.0 };

/// A name with more letters than this is cut short on the plan.
const LONGEST_NAME: usize = 28;

/// Which part of a line of text lies at its position.
#[derive(Clone, Copy)]
pub(crate) enum Align {
    Start,
    Middle,
    End,
}

impl Font {
    /// The room that `text` needs, estimated generously for the usual sans-serif faces.
    pub(crate) fn measure(self, text: &str) -> Size {
        Size::new(text.chars().map(advance).sum::<f64>() * self.size, self.size * 1.15)
    }

    /// A `text` element, centred on `at` from top to bottom.
    pub(crate) fn set(self, text: &str, at: Point, align: Align) -> String {
        let anchor = match align {
            Align::Start => "",
            Align::Middle => r#" text-anchor="middle""#,
            Align::End => r#" text-anchor="end""#,
        };
        let (x, y) = (px(at.x), px(at.y + 0.35 * self.size));
        format!(r#"<text class="{}" x="{x}" y="{y}"{anchor}>{}</text>"#, self.class, Escaped(text))
    }

    /// `text` broken at spaces into lines of at most `width`, as far as its words allow.
    pub(crate) fn wrap(self, text: &str, width: f64) -> Vec<String> {
        let mut lines: Vec<String> = Vec::new();
        for word in text.split(' ') {
            match lines.last_mut() {
                Some(line) if self.measure(&format!("{line} {word}")).width <= width => {
                    put!(line, " {word}")
                }
                _ => lines.push(word.to_owned()),
            }
        }
        lines
    }
}

pub(crate) fn pill_size(font: Font, text: &str) -> Size {
    font.measure(text) + Size::new(14.0, 6.0)
}

/// `text` in a rounded frame of the current colour.
pub(crate) fn pill(font: Font, text: &str, middle: Point) -> String {
    let frame = Rect::from_center_size(middle, pill_size(font, text));
    let [x, y, width, height] = [frame.x0, frame.y0, frame.width(), frame.height()].map(px);
    let text = font.set(text, middle, Align::Middle);
    format!(
        r#"<rect class="pill" x="{x}" y="{y}" width="{width}" height="{height}" rx="9"/>{text}"#
    )
}

/// `name`, without its middle if it is long: names often differ only at the end.
pub(crate) fn shorten(name: &str) -> String {
    let letters: Vec<char> = name.chars().collect();
    if letters.len() <= LONGEST_NAME {
        return name.to_owned();
    }
    letters[..LONGEST_NAME - 9].iter().chain(&['…']).chain(&letters[letters.len() - 8..]).collect()
}

/// A letter's width as a share of the font size.
fn advance(letter: char) -> f64 {
    match letter {
        'i' | 'j' | 'l' | 'I' | ' ' | '.' | ',' | ':' | '·' => 0.3,
        'f' | 'r' | 't' | '[' | ']' | '(' | ')' | '-' => 0.4,
        'm' | 'w' | 'M' | 'W' | '→' | '…' => 0.95,
        _ if letter.is_uppercase() => 0.76,
        _ if letter.is_ascii() => 0.6,
        _ => [0.0, 0.68, 1.05][letter.width().unwrap_or(0).min(2)],
    }
}
