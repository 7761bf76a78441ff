//! Values as they are spelled in SVG.

use std::fmt::{self, Display, Write};

use kurbo::Point;

/// Appends formatted text to a `String`, which cannot fail.
macro_rules! put {
    ($out:expr, $($format:tt)*) => {{
        use std::fmt::Write as _;
        let _ = write!($out, $($format)*);
    }};
}
pub(crate) use put;

/// Text that stays text, in an element or in a quoted attribute.
pub(crate) struct Escaped<'a>(pub &'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        self.0.chars().try_for_each(|letter| match letter {
            '&' => out.write_str("&amp;"),
            '<' => out.write_str("&lt;"),
            '>' => out.write_str("&gt;"),
            '"' => out.write_str("&quot;"),
            '\'' => out.write_str("&#39;"),
            // XML forbids these even as references.
            '\u{fffe}' | '\u{ffff}' => out.write_char(char::REPLACEMENT_CHARACTER),
            _ if letter.is_control() => out.write_char(' '),
            _ => out.write_char(letter),
        })
    }
}

/// A length in pixels, rounded to what the deepest zoom can show.
pub(crate) fn px(length: f64) -> f64 {
    // Adding zero turns -0 into 0.
    (length * 1000.0).round() / 1000.0 + 0.0
}

/// A position in pixels, as `x y`.
pub(crate) struct At(pub Point);

impl Display for At {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} {}", px(self.0.x), px(self.0.y))
    }
}

/// Path data for an open line through `points`.
pub(crate) fn polyline(points: impl IntoIterator<Item = Point>) -> String {
    let mut data = String::new();
    for (index, point) in points.into_iter().enumerate() {
        put!(data, "{}{}", if index == 0 { 'M' } else { 'L' }, At(point));
    }
    data
}

/// A `path` element, or nothing if there is no `data`.
pub(crate) fn path(class: &str, data: &str) -> String {
    if data.is_empty() { String::new() } else { format!(r#"<path class="{class}" d="{data}"/>"#) }
}

/// `content` moved so that its origin lies `at` a position.
pub(crate) fn placed(at: Point, content: &str) -> String {
    format!(r#"<g transform="translate({})">{content}</g>"#, At(at))
}

/// A whole SVG file.
pub(crate) fn document(title: &str, size: kurbo::Size, style: &str, body: &str) -> String {
    let (width, height) = (size.width.ceil(), size.height.ceil());
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" class="domc" role="img" width="{width}" height="{height}" viewBox="0 0 {width} {height}">
<title>{}</title>
<style>
{style}</style>
<rect class="paper" width="{width}" height="{height}"/>
{body}
</svg>
"#,
        Escaped(title)
    )
}
