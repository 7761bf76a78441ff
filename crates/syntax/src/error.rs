//! What the parser reports.

use std::fmt;

use crate::Span;

/// The first thing wrong with a statement.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct SyntaxError {
    /// What sort of mistake it is.
    pub kind: ErrorKind,
    /// Where it is. Empty when something is missing at the end of a line.
    pub span: Span,
    /// What is wrong, such as "expected `,`, found `)`". It holds no control characters.
    pub message: String,
    /// What to do about it.
    pub help: String,
    /// Another place that explains it, with a label.
    pub related: Option<(Span, String)>,
    /// An edit after which the statement parses.
    pub fix: Option<Fix>,
}

/// The sorts of mistake.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A token is missing or out of place.
    Unexpected,
    /// `1,5` where `1.5` was meant.
    DecimalComma,
    /// A literal such as `1e999999999`.
    NumberOutOfRange,
    /// The source is too large, or a statement too long or too deeply nested.
    Limit,
}

/// A replacement of some text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Fix {
    /// What an editor's menu calls it.
    pub title: String,
    /// The text to replace.
    pub span: Span,
    /// What to put there.
    pub replacement: String,
}

impl SyntaxError {
    pub(crate) fn new(kind: ErrorKind, span: Span, message: String, help: impl ToString) -> Self {
        Self { kind, span, message, help: help.to_string(), related: None, fix: None }
    }

    /// Turns spans within a chunk into spans within the file, given [`Chunk::start`](crate::Chunk).
    pub fn shifted(self, by: u32) -> Self {
        Self {
            span: self.span.shifted(by),
            related: self.related.map(|(span, label)| (span.shifted(by), label)),
            fix: self.fix.map(|fix| Fix { span: fix.span.shifted(by), ..fix }),
            ..self
        }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for SyntaxError {}
