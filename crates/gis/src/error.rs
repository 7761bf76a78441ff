//! Why a map could not be imported.

use std::fmt;

/// The kinds of refusal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file is broken, cut off or in another format.
    Syntax,
    /// What its coordinates mean is unclear or impossible.
    Coordinates,
    /// It lacks the property or the column that was asked for.
    Property,
    /// It has no polygon and no point to import.
    Empty,
    /// It is too large.
    Limit,
}

impl ErrorKind {
    /// Every kind.
    pub const ALL: &[Self] =
        &[Self::Syntax, Self::Coordinates, Self::Property, Self::Empty, Self::Limit];

    /// What it means, in one line.
    pub fn summary(self) -> &'static str {
        match self {
            Self::Syntax => "A map is broken, cut off, or in a format that `import` does not read.",
            Self::Coordinates => "What a map's coordinates mean is unclear or impossible.",
            Self::Property => "A map lacks the property or the column that was asked for.",
            Self::Empty => "A map has no polygon and no point to import.",
            Self::Limit => "A map is too large or too tangled.",
        }
    }

    /// What to do about it, in lines for a terminal.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Syntax => {
                "`domc import` reads GeoJSON, WKT, and tables with a column of WKT. Unpack an archive,\n\
                 and convert any other format with QGIS or ogr2ogr. Export a cut-off file again."
            }
            Self::Coordinates => {
                "Degrees become metres, and projected coordinates are kept, so `domc import` must know\n\
                 which a map has. Say so with `--crs lonlat`, `--crs local` or `--crs EPSG:28992`, and\n\
                 add `--swap-axes` if latitude comes first."
            }
            Self::Property => {
                "`--name` takes a GeoJSON property or a table's column, and `--column` only the latter.\n\
                 Dots lead into nested objects, as in `names.primary`."
            }
            Self::Empty => {
                "Lines and empty geometries block nothing, and are skipped. If buildings are closed\n\
                 lines, convert them to polygons. `--clip` takes the map's coordinates, east first."
            }
            Self::Limit => {
                "Take a part of the map with `--clip`, drop vertices with `--simplify`, or export a\n\
                 smaller area from your GIS."
            }
        }
    }

    /// A stable name for scripts.
    pub fn code(self) -> &'static str {
        match self {
            Self::Syntax => "map-syntax",
            Self::Coordinates => "map-coordinates",
            Self::Property => "map-property",
            Self::Empty => "map-empty",
            Self::Limit => "map-limit",
        }
    }
}

/// A refusal, with its cause and its place in the map's text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// What kind it is.
    pub kind: ErrorKind,
    /// The cause.
    pub message: String,
    /// What to do about it.
    pub help: Option<String>,
    offset: Option<usize>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self { kind, message: message.into(), help: None, offset: None }
    }

    pub(crate) fn syntax(offset: usize, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message).at(offset)
    }

    pub(crate) fn at(self, offset: usize) -> Self {
        Self { offset: Some(offset), ..self }
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: Some(help.into()), ..self }
    }

    /// The line and the column, both from 1, in the text that was imported.
    pub fn place(&self, text: &str) -> Option<(usize, usize)> {
        let before = &text[..text.floor_char_boundary(self.offset?)];
        let breaks = before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        Some((breaks + 1, column + 1))
    }
}

impl fmt::Display for Error {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for Error {}

/// The start of a map's own text, fit to stand in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let shown = &text[..text.floor_char_boundary(40)];
    let more = if shown.len() < text.len() { "…" } else { "" };
    format!("`{}{more}`", shown.escape_debug().to_string().replace("\\\"", "\""))
}
