//! All that a feature may look at: one version of a document, as far as it is known.

use std::sync::Arc;

use domc_compiler::{Analysis, Build, Declaration, Model, Output, Snapshot, State, Statement};
use domc_syntax::Span;
use tower_lsp::lsp_types::{
    DocumentChanges, Location, OneOf, OptionalVersionedTextDocumentIdentifier, Position, Range,
    TextDocumentEdit, TextEdit, Url, WorkspaceEdit,
};

use crate::abilities::Abilities;
use crate::findings::Findings;
use crate::lines::Lines;

pub(crate) struct View {
    pub(crate) uri: Url,
    pub(crate) version: i32,
    pub(crate) abilities: Arc<Abilities>,
    pub(crate) snapshot: Snapshot,
    pub(crate) lines: Lines,
    pub(crate) findings: Findings,
}

impl View {
    pub(crate) fn text(&self) -> &str {
        &self.snapshot.quick_analysis().text
    }

    /// That of a radio network has its links once the build is done.
    pub(crate) fn analysis(&self) -> &Analysis {
        self.findings.build.as_ref().map_or(self.snapshot.quick_analysis(), |build| &build.analysis)
    }

    pub(crate) fn model(&self) -> &Model {
        &self.analysis().model
    }

    /// Whether the text is past a limit, so that the compiler did not read it.
    pub(crate) fn is_refused(&self) -> bool {
        self.model().statements.is_empty() && self.snapshot.quick_analysis().state == State::Broken
    }

    /// The latest tables, which may be of an earlier text.
    pub(crate) fn latest_build(&self) -> Option<(&Build, &Output)> {
        let build = self.findings.last_build.as_deref()?;
        Some((build, build.output.as_ref()?))
    }

    /// The tables of this very text.
    pub(crate) fn output(&self) -> Option<&Output> {
        self.findings.build.as_ref()?.output.as_ref()
    }

    /// The index of the last statement that starts at or before `offset`.
    pub(crate) fn statement_before(&self, offset: u32) -> Option<usize> {
        self.model()
            .statements
            .partition_point(|statement| statement.start <= offset)
            .checked_sub(1)
    }

    /// The statements that reach into `span`, each with its index.
    pub(crate) fn statements_in(&self, span: Span) -> impl Iterator<Item = (usize, &Statement)> {
        let statements = self.model().statements.iter().enumerate();
        statements
            .skip(self.statement_before(span.start).unwrap_or(0))
            .take_while(move |(_, statement)| statement.start <= span.end)
    }

    pub(crate) fn whole(&self) -> Span {
        (0..self.text().len()).into()
    }

    pub(crate) fn line_of(&self, offset: u32) -> u32 {
        self.lines.line_of(offset as usize) as u32
    }

    pub(crate) fn line_start(&self, line: u32) -> u32 {
        self.lines.start_of(line as usize) as u32
    }

    pub(crate) fn offset(&self, position: Position) -> u32 {
        self.lines.offset(position) as u32
    }

    pub(crate) fn position(&self, offset: u32) -> Position {
        self.lines.position(offset as usize)
    }

    pub(crate) fn span(&self, range: Range) -> Span {
        let (start, end) = (self.offset(range.start), self.offset(range.end));
        Span::new(start.min(end), start.max(end))
    }

    pub(crate) fn range(&self, span: Span) -> Range {
        Range::new(self.position(span.start), self.position(span.end))
    }

    pub(crate) fn location(&self, span: Span) -> Location {
        Location::new(self.uri.clone(), self.range(span))
    }

    pub(crate) fn edit(&self, span: Span, text: impl Into<String>) -> TextEdit {
        TextEdit::new(self.range(span), text.into())
    }

    /// Where the client can, it is told to refuse the edits if the text has moved on.
    pub(crate) fn workspace_edit(&self, edits: Vec<TextEdit>) -> WorkspaceEdit {
        let uri = self.uri.clone();
        if !self.abilities.versioned_edits {
            return WorkspaceEdit::new([(uri, edits)].into());
        }
        let change = TextDocumentEdit {
            text_document: OptionalVersionedTextDocumentIdentifier::new(uri, self.version),
            edits: edits.into_iter().map(OneOf::Left).collect(),
        };
        let document_changes = Some(DocumentChanges::Edits(vec![change]));
        WorkspaceEdit { document_changes, ..Default::default() }
    }
}

/// The place in one of the model's lists of what a statement declares, or of its first copy.
pub(crate) fn declared_by<T>(
    statement: usize,
    list: &[T],
    declaration: impl Fn(&T) -> &Declaration,
) -> Option<usize> {
    let first = list.partition_point(|item| declaration(item).statement < statement);
    (declaration(list.get(first)?).statement == statement).then_some(first)
}
