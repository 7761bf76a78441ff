//! Setting a line of text without a font at hand.

use kurbo::{Point, Size};
use unicode_width::UnicodeWidthChar;

use crate::markup::{Escaped, px};

/// A kind of lettering: its class in the style sheet, and the font size that the class has.
#[derive(Clone, Copy)]
pub(crate) struct Font {
    pub class: &'static str,
    pub size: f64,
}

pub(crate) const STRONG: Font = Font { class: "strong", size: 12.0 };
pub(crate) const PLAIN: Font = Font { class: "plain", size: 12.0 };
pub(crate) const SMALL: Font = Font { class: "small", size: 10.0 };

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
