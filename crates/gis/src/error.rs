//! Why a map could not be imported.

use std::fmt;

use domc_ground::GroundError;

use crate::Suggestion;
use crate::message::quoted;

/// The kinds of refusal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The file is broken, cut off or in another format.
    Syntax,
    /// What its coordinates mean is unclear or impossible.
    Coordinates,
    /// It lacks the layer, property or column that was asked for, or the choice of one is unclear.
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
            Self::Property => "A map lacks the layer, property or column that was asked for.",
            Self::Empty => "A map has no polygon and no point to import.",
            Self::Limit => "A map is too large or too tangled.",
        }
    }

    /// What to do about it, in lines for a terminal.
    pub fn explanation(self) -> &'static str {
        match self {
            Self::Syntax => {
                "`domc import` reads GeoJSON, WKT, tables, shapefiles, GeoPackage, DXF, ROS maps, Tiled\n\
                 maps and Moving AI grids. Convert any other format with QGIS or ogr2ogr. Export a\n\
                 cut-off file again, and keep images, tilesets and other companions beside their map."
            }
            Self::Coordinates => {
                "Degrees become metres, and projected coordinates are kept, so `domc import` must know\n\
                 which a map has. Say so with `--crs lonlat`, `--crs local` or `--crs EPSG:28992`, and\n\
                 add `--swap-axes` if latitude comes first."
            }
            Self::Property => {
                "`--name` takes a GeoJSON property or a table's column, and `--column` only the latter.\n\
                 Dots lead into nested objects, as in `names.primary`. `--layer`, `--where` and\n\
                 `--floor` choose among layers and features, and `*` in them matches anything."
            }
            Self::Empty => {
                "Lines block nothing unless `--wall-width` makes walls of them, or `--fill-lines` makes\n\
                 polygons of the closed ones. `--clip` takes the map's coordinates, east first."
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
    /// Which of the inputs is at fault, counted from 0, if it is one alone.
    pub input: Option<usize>,
    /// If it is unclear which layers to take, those that there are.
    pub suggestion: Option<Box<Suggestion>>,
    pub(crate) offset: Option<usize>,
}

impl Error {
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>) -> Self {
        Self {
            kind,
            message: message.into(),
            help: None,
            input: None,
            suggestion: None,
            offset: None,
        }
    }

    pub(crate) fn syntax(offset: usize, message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message).at(offset)
    }

    /// A fault in a file, or in a part of one, that has no lines to point at.
    pub(crate) fn broken(message: impl Into<String>) -> Self {
        Self::new(ErrorKind::Syntax, message)
    }

    pub(crate) fn cut_off(what: &str) -> Self {
        Self::broken(format!("{what} is cut off")).help("export, copy or download it again")
    }

    pub(crate) fn of_ground(error: GroundError) -> Self {
        let (kind, help) = match error {
            GroundError::AllCovered => (
                ErrorKind::Empty,
                "choose what blocks with --layer or --where, and what is walkable with --floor",
            ),
            GroundError::AllTooClose => {
                (ErrorKind::Empty, "give --clearance in the domain's units")
            }
            _ => (ErrorKind::Limit, "take a part of the map with --clip"),
        };
        Self::new(kind, error.to_string()).help(help)
    }

    pub(crate) fn at(self, offset: impl Into<Option<usize>>) -> Self {
        Self { offset: offset.into(), ..self }
    }

    pub(crate) fn in_input(self, input: usize) -> Self {
        Self { input: Some(input), ..self }
    }

    /// The same fault, found in a companion file or in a member of an archive.
    pub(crate) fn within(self, file: &str) -> Self {
        Self { message: format!("in {}: {}", quoted(file), self.message), offset: None, ..self }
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
