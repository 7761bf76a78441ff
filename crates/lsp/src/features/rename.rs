//! Renaming a shape, a point, a level, a link, a query or a `let`.

use domc_compiler::{Symbol, SymbolKind};
use domc_syntax::is_name;
use domc_tables::LevelId;
use tower_lsp::lsp_types::{PrepareRenameResponse, WorkspaceEdit};

use super::occurrences::{occurrence_at, symbol_named, uses};
use crate::view::View;

pub(crate) fn prepare(view: &View, offset: u32) -> Option<PrepareRenameResponse> {
    occurrence_at(view, offset).map(|(_, span)| PrepareRenameResponse::Range(view.range(span)))
}

/// The edits, or why the new name will not do.
pub(crate) fn rename(view: &View, offset: u32, new: &str) -> Option<Result<WorkspaceEdit, String>> {
    let (symbol, _) = occurrence_at(view, offset)?;
    Some(check(view, symbol, new).map(|()| {
        let mut spans = uses(view, symbol);
        spans.push(symbol.declaration.name_span);
        spans.sort();
        view.workspace_edit(spans.into_iter().map(|span| view.edit(span, new)).collect())
    }))
}

fn check(view: &View, symbol: &Symbol, new: &str) -> Result<(), String> {
    if !is_name(new) {
        return Err("A name has only letters, digits and `_`, and starts with no digit.".into());
    }
    let is_main = [new, &symbol.declaration.name].contains(&LevelId::MAIN_NAME);
    if symbol.kind == SymbolKind::Level && is_main && new != symbol.declaration.name {
        return Err("`main` is the level of everything without an `on`, so no level can be renamed from or to it.".into());
    }
    match symbol_named(view, symbol.kind.namespace(), new) {
        Some(other) if other.declaration != symbol.declaration => {
            let line = view.line_of(other.declaration.name_span.start) + 1;
            Err(format!("`{new}` is already declared on line {line}."))
        }
        _ => Ok(()),
    }
}
