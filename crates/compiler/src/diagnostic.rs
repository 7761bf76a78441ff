//! One type for every message, whether a terminal, an editor or the picture shows it.

use std::collections::BTreeMap;

use domc_geometry::Point;
use domc_syntax::closed::ErrorKind;
use domc_syntax::{Span, SyntaxError};

use crate::code::Concern;
use crate::{Code, Fix, State, TextEdit};

/// A report holds at most this many diagnostics with one code.
pub(crate) const MOST_PER_CODE: usize = 10;

/// A longer sentence, which only an enormous name can cause, loses its middle.
const LONGEST_SENTENCE: usize = 400;

/// Something wrong or doubtful in a file.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnostic {
    /// Its kind.
    pub code: Code,
    /// Whether it fails the build.
    pub severity: Severity,
    /// What is wrong, in one line.
    pub message: String,
    /// Where it is. Empty and at 0 when no text is to blame.
    pub span: Span,
    /// Remarks on pieces of the text. The first, if any, is on `span`.
    pub labels: Vec<Label>,
    /// What to do about it.
    pub help: String,
    /// Ways to mend it, the best first.
    pub fixes: Vec<Fix>,
    /// Where it is in the plane. [`Model::places_on`](crate::Model::places_on) tells the levels.
    pub places: Vec<Place>,
}

/// How bad a diagnostic is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Severity {
    /// The build fails.
    Error,
    /// The build goes on.
    Warning,
}

impl Severity {
    /// `error` or `warning`.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Error => "error",
            Self::Warning => "warning",
        }
    }
}

/// A remark on a piece of the text.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Label {
    /// The piece.
    pub span: Span,
    /// The remark.
    pub text: String,
}

/// Something to mark in the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Place {
    /// A vertex, a point, or a spot that two things have in common.
    Point(Point),
    /// An edge, or a line through the vertices concerned.
    Segment(Point, Point),
    /// A whole shape, as an index into [`Model::obstacles`](crate::Model).
    Obstacle(usize),
    /// The bounds.
    Bounds,
    /// The places after this are on the level with this index. Those before the first are on the level of the
    /// statement that the diagnostic is about.
    Level(usize),
}

impl Diagnostic {
    /// Whether its severity is [`Severity::Error`].
    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }

    /// An error for which no place in the text is to blame.
    pub fn error(code: Code, message: impl Into<String>) -> Self {
        Self {
            code,
            severity: Severity::Error,
            message: message.into(),
            span: Span::default(),
            labels: Vec::new(),
            help: String::new(),
            fixes: Vec::new(),
            places: Vec::new(),
        }
    }

    pub(crate) fn warning(code: Code, message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(code, message) }
    }

    /// Adds a label. The first one places the diagnostic, and those on one span are joined.
    pub(crate) fn label(mut self, span: Span, text: impl Into<String>) -> Self {
        match self.labels.iter_mut().find(|label| label.span == span) {
            Some(label) => label.text = format!("{}; {}", label.text, text.into()),
            None => self.labels.push(Label { span, text: text.into() }),
        }
        self.span = self.labels[0].span;
        self
    }

    pub(crate) fn labels(self, labels: impl IntoIterator<Item = (Span, String)>) -> Self {
        labels.into_iter().fold(self, |this, (span, text)| this.label(span, text))
    }

    pub(crate) fn help(self, help: impl Into<String>) -> Self {
        Self { help: help.into(), ..self }
    }

    pub(crate) fn fixes(mut self, fixes: impl IntoIterator<Item = Fix>) -> Self {
        self.fixes.extend(fixes);
        self
    }

    pub(crate) fn places(mut self, places: impl IntoIterator<Item = Place>) -> Self {
        self.places.extend(places);
        self
    }

    fn shortened(mut self) -> Self {
        let labels = self.labels.iter_mut().map(|label| &mut label.text);
        for text in labels.chain([&mut self.message, &mut self.help]) {
            if text.len() > LONGEST_SENTENCE {
                let [start, end] = [LONGEST_SENTENCE / 2, text.len() - LONGEST_SENTENCE / 2]
                    .map(|at| text.floor_char_boundary(at));
                text.replace_range(start..end, "…");
            }
        }
        self
    }

    /// Turns spans within a statement into spans within the file.
    pub(crate) fn shifted(mut self, by: u32) -> Self {
        let labels = self.labels.iter_mut().map(|label| &mut label.span);
        let edits = self.fixes.iter_mut().flat_map(|fix| &mut fix.edits).map(|edit| &mut edit.span);
        labels.chain(edits).chain([&mut self.span]).for_each(|span| *span = span.shifted(by));
        self
    }
}

impl From<SyntaxError> for Diagnostic {
    fn from(error: SyntaxError) -> Self {
        let code = match error.kind.closed() {
            ErrorKind::Unexpected => Code::Syntax,
            ErrorKind::DecimalComma => Code::DecimalComma,
            ErrorKind::NumberOutOfRange => Code::OutOfRange,
            ErrorKind::Limit => Code::LimitExceeded,
        };
        let fix = error.fix.map(|fix| Fix {
            title: fix.title,
            edits: vec![TextEdit { span: fix.span, text: fix.replacement }],
        });
        let here = (error.span != Span::default()).then(|| (error.span, "here".to_owned()));
        Self::error(code, error.message)
            .labels(here.into_iter().chain(error.related))
            .help(error.help)
            .fixes(fix)
    }
}

/// Collects diagnostics, and keeps a flood of them short.
#[derive(Default)]
pub(crate) struct Report {
    diagnostics: Vec<Diagnostic>,
    counts: BTreeMap<Code, usize>,
}

impl Report {
    /// Adds a diagnostic, which is only worked out if it will be shown.
    pub(crate) fn add_with(&mut self, code: Code, diagnostic: impl FnOnce() -> Diagnostic) {
        let count = self.counts.entry(code).or_default();
        *count += 1;
        if *count <= MOST_PER_CODE {
            self.diagnostics.push(diagnostic().shortened());
        }
    }

    pub(crate) fn add(&mut self, diagnostic: Diagnostic) {
        self.add_with(diagnostic.code, || diagnostic);
    }

    pub(crate) fn extend(&mut self, diagnostics: impl IntoIterator<Item = Diagnostic>) {
        diagnostics.into_iter().for_each(|diagnostic| self.add(diagnostic));
    }

    /// Adds diagnostics whose spans count from `start`.
    pub(crate) fn add_shifted(&mut self, diagnostics: &[Diagnostic], start: u32) {
        for diagnostic in diagnostics {
            self.add_with(diagnostic.code, || diagnostic.clone().shifted(start));
        }
    }

    /// How far a text with these diagnostics gets.
    pub(crate) fn state(&self) -> State {
        let errors = || self.diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let has = |concern| errors().any(|error| error.code.concern() == concern);
        match (has(Concern::Text), has(Concern::Geometry)) {
            (true, _) => State::Broken,
            (false, true) => State::Invalid,
            (false, false) => State::Valid,
        }
    }

    /// The diagnostics in the order of the text.
    pub(crate) fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        for (code, _) in self.counts.into_iter().filter(|&(_, count)| count > MOST_PER_CODE) {
            if let Some(last) = self.diagnostics.iter_mut().rfind(|shown| shown.code == code) {
                last.message += &format!(" (there are more like this; {MOST_PER_CODE} are shown)");
            }
        }
        self.diagnostics
    }
}
