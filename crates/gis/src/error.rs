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
