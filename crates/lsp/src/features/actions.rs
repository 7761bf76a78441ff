//! The compiler's fixes, as quick fixes.

use domc_compiler::Diagnostic;
use domc_syntax::Span;
use serde_json::json;
use tower_lsp::lsp_types::{
    CodeAction, CodeActionContext, CodeActionKind, CodeActionOrCommand, CodeActionResponse,
    Command, Range, TextEdit, Url,
};

use super::diagnostics::convert;
use crate::view::View;

/// The server's command that stands for a fix, where the client takes no actions with edits.
pub(crate) const APPLY_FIX: &str = "domc.applyFix";

/// The arguments of [`APPLY_FIX`]: a document, its version, and the edits to that version.
pub(crate) type FixArguments = (Url, i32, Vec<TextEdit>);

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
    near.into_iter().flat_map(|found| fixes(view, found)).collect()
}

fn fixes(view: &View, found: &Diagnostic) -> impl Iterator<Item = CodeActionOrCommand> {
    found.fixes.iter().enumerate().filter_map(move |(rank, fix)| {
        let edits: Vec<_> = fix.edits.iter().map(|edit| view.edit(edit.span, &edit.text)).collect();
        if view.abilities.needs_fix_command() {
            let arguments = vec![json!(view.uri), json!(view.version), json!(edits)];
            return Some(Command::new(fix.title.clone(), APPLY_FIX.into(), Some(arguments)).into());
        }
        let action = || CodeAction {
            title: fix.title.clone(),
            kind: Some(CodeActionKind::QUICKFIX),
            diagnostics: Some(vec![convert(view, found)]),
            edit: Some(view.workspace_edit(edits)),
            is_preferred: view.abilities.preferred_actions.then_some(rank == 0),
            ..Default::default()
        };
        view.abilities.action_literals.then(action).map(Into::into)
    })
}
