//! Definition, references, and the marking of a name's other occurrences.

use tower_lsp::lsp_types::{
    DocumentHighlight, DocumentHighlightKind, GotoDefinitionResponse, Location, ReferenceContext,
};

use super::occurrences::{occurrence_at, uses};
use super::subject::{Subject, part_at};
use crate::view::View;

/// A name leads to its declaration, and the number in `tower[3]` to that vertex.
pub(crate) fn definition(view: &View, offset: u32) -> Option<GotoDefinitionResponse> {
    let span = match (occurrence_at(view, offset), part_at(view, offset)) {
        (Some((symbol, _)), _) => symbol.declaration.name_span,
        (None, Some((Subject::Node(node), _))) => view.model().node_span(node),
        _ => return None,
    };
    Some(view.location(span).into())
}

pub(crate) fn references(
    view: &View,
    offset: u32,
    context: ReferenceContext,
) -> Option<Vec<Location>> {
    let (symbol, _) = occurrence_at(view, offset)?;
    let declaration = context.include_declaration.then_some(symbol.declaration.name_span);
    Some(declaration.into_iter().chain(uses(view, symbol)).map(|at| view.location(at)).collect())
}

pub(crate) fn highlights(view: &View, offset: u32) -> Option<Vec<DocumentHighlight>> {
    let (symbol, _) = occurrence_at(view, offset)?;
    let mark = |span, kind| DocumentHighlight { range: view.range(span), kind: Some(kind) };
    let declaration = mark(symbol.declaration.name_span, DocumentHighlightKind::WRITE);
    let uses = uses(view, symbol).into_iter().map(|span| mark(span, DocumentHighlightKind::READ));
    Some([declaration].into_iter().chain(uses).collect())
}
