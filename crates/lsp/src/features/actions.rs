//! The compiler's fixes, as quick fixes.

use domc_compiler::Diagnostic;
use domc_syntax::Span;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionContext, CodeActionKind, CodeActionResponse, Range,
};

use super::diagnostics::convert;
use crate::view::View;

/// The fixes for each diagnostic that marks text on the lines of `range`, the nearest first.
pub(crate) fn actions(
    view: &View,
    range: Range,
    context: &CodeActionContext,
) -> CodeActionResponse {
    if context.only.as_ref().is_some_and(|kinds| !kinds.contains(&CodeActionKind::QUICKFIX)) {
        return Vec::new();
    }
    let asked = view.span(range);
    let shares_a_line = |span: Span| {
        view.line_of(span.start) <= view.line_of(asked.end)
            && view.line_of(asked.start) <= view.line_of(span.end)
    };
    let is_near = |found: &&Diagnostic| {
        shares_a_line(found.span) || found.labels.iter().any(|label| shares_a_line(label.span))
    };
    let mut near: Vec<&Diagnostic> = view.findings.diagnostics.iter().filter(is_near).collect();
    near.sort_by_key(|found| found.span.end < asked.start || asked.end < found.span.start);
    near.into_iter().flat_map(|found| fixes(view, found)).map(Into::into).collect()
}

fn fixes(view: &View, found: &Diagnostic) -> impl Iterator<Item = CodeAction> {
    found.fixes.iter().enumerate().map(move |(rank, fix)| {
        let edits = fix.edits.iter().map(|edit| view.edit(edit.span, &edit.text)).collect();
        CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![convert(view, found)]),
            edit: Some(view.workspace_edit(edits)),
            is_preferred: Some(rank == 0),
            ..Default::default()
        }
    })
}
