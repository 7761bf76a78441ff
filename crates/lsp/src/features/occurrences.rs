//! Where a name stands, in broken statements too.

use domc_compiler::{Namespace, Statement, Symbol};
use domc_syntax::ast::StatementKind;
use domc_syntax::{Keyword, Span, TokenKind, tokens};

use crate::view::View;

pub(super) fn symbol_named<'a>(
    view: &'a View,
    namespace: Namespace,
    name: &str,
) -> Option<&'a Symbol> {
    let mut symbols = view.model().symbols.iter();
    symbols.find(|symbol| symbol.kind.namespace() == namespace && symbol.declaration.name == name)
}

/// The symbol whose name is under the cursor, and where that name stands.
pub(super) fn occurrence_at(view: &View, offset: u32) -> Option<(&Symbol, Span)> {
    if let Some(symbol) = view.model().symbol_at(offset) {
        let mut spans = symbol.references.iter().chain([&symbol.declaration.name_span]);
        return Some((symbol, *spans.find(|span| span.touches(offset))?));
    }
    let statement = &view.model().statements[view.statement_before(offset)?];
    let (namespace, span) = guessed_uses(view, statement).find(|(_, span)| span.touches(offset))?;
    Some((symbol_named(view, namespace, &view.text()[span.range()])?, span))
}

/// Every use of a symbol, in the order of the text.
pub(super) fn uses(view: &View, symbol: &Symbol) -> Vec<Span> {
    let guessed = view.model().statements.iter().flat_map(|it| guessed_uses(view, it));
    let guessed = guessed.filter(|&(namespace, span)| {
        namespace == symbol.kind.namespace() && view.text()[span.range()] == symbol.declaration.name
    });
    let mut spans: Vec<Span> = guessed.map(|(_, span)| span).collect();
    spans.extend(&symbol.references);
    spans.sort();
    spans
}

/// A broken statement has no tree, so the names that it uses are told by the token before each.
pub(super) fn guessed_uses(
    view: &View,
    statement: &Statement,
) -> impl Iterator<Item = (Namespace, Span)> {
    let (text, start) = match &statement.syntax().kind {
        StatementKind::Broken { name, .. } => {
            let start = statement.start + name.as_ref().map_or(0, |name| name.span.end);
            (view.text().get(start as usize..statement.span().end as usize).unwrap_or(""), start)
        }
        _ => ("", 0),
    };
    let mut before = [TokenKind::Unknown; 2];
    tokens(text).filter_map(move |token| {
        let namespace = match (before, token.kind) {
            (
                [TokenKind::Equals, TokenKind::Keyword(Keyword::Route)] | [_, TokenKind::Arrow],
                TokenKind::Name | TokenKind::Keyword(_),
            ) => Some(Namespace::Shapes),
            (_, TokenKind::Name) => Some(Namespace::Lets),
            _ => None,
        };
        before = [before[1], token.kind];
        Some((namespace?, token.span.shifted(start)))
    })
}
