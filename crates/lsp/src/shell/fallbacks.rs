//! Rewrites an answer in the kinds and token types that the client knows, so that a feature may use
//! any that the protocol has.

use tower_lsp::lsp_types::{
    CompletionItemKind, CompletionResponse, DocumentSymbol, DocumentSymbolResponse, Position,
    SemanticToken, SemanticTokens, SemanticTokensLegend, SymbolKind,
};

use crate::abilities::Abilities;
use crate::features::semantic_tokens;

pub(super) fn completions(
    abilities: &Abilities,
    mut answer: CompletionResponse,
) -> CompletionResponse {
    let items = match &mut answer {
        CompletionResponse::Array(items) => items,
        CompletionResponse::List(list) => &mut list.items,
    };
    for kind in items.iter_mut().filter_map(|item| item.kind.as_mut()) {
        *kind = match *kind {
            known if abilities.knows_completion(known) => known,
            CompletionItemKind::STRUCT => CompletionItemKind::CLASS,
            CompletionItemKind::OPERATOR => CompletionItemKind::KEYWORD,
            _ => CompletionItemKind::VALUE,
        };
    }
    answer
}

pub(super) fn outline(
    abilities: &Abilities,
    mut answer: DocumentSymbolResponse,
) -> DocumentSymbolResponse {
    match &mut answer {
        DocumentSymbolResponse::Nested(symbols) => nested_symbols(abilities, symbols),
        DocumentSymbolResponse::Flat(symbols) => {
            symbols.iter_mut().for_each(|symbol| symbol.kind = symbol_kind(abilities, symbol.kind));
        }
    }
    answer
}

fn nested_symbols(abilities: &Abilities, symbols: &mut [DocumentSymbol]) {
    for symbol in symbols {
        symbol.kind = symbol_kind(abilities, symbol.kind);
        nested_symbols(abilities, symbol.children.as_deref_mut().unwrap_or_default());
    }
}

fn symbol_kind(abilities: &Abilities, kind: SymbolKind) -> SymbolKind {
    match kind {
        known if abilities.knows_symbol(known) => known,
        SymbolKind::STRUCT => SymbolKind::CLASS,
        _ => SymbolKind::VARIABLE,
    }
}

/// The server's legend, less what the client does not know.
pub(super) fn legend(abilities: &Abilities) -> SemanticTokensLegend {
    let mut legend = semantic_tokens::legend();
    legend.token_types.retain(|it| abilities.knows_token_type(it.as_str()));
    legend.token_modifiers.retain(|it| abilities.knows_token_modifier(it.as_str()));
    legend
}

/// Numbers tokens by [`legend`], and drops those of a type that it lacks.
pub(super) fn tokens(abilities: &Abilities, answer: SemanticTokens) -> SemanticTokens {
    let (whole, known) = (semantic_tokens::legend(), legend(abilities));
    if whole == known {
        return answer;
    }
    let types = places(&whole.token_types, &known.token_types);
    let modifiers = places(&whole.token_modifiers, &known.token_modifiers);
    // A token's place counts from the one before it, which must now be the last that was kept.
    let (mut at, mut kept) = (Position::default(), Position::default());
    let data = answer.data.into_iter().filter_map(|token| {
        let column = if token.delta_line == 0 { at.character } else { 0 };
        at = Position::new(at.line + token.delta_line, column + token.delta_start);
        let token_type = types[token.token_type as usize]?;
        let before = std::mem::replace(&mut kept, at);
        let bits = modifiers.iter().enumerate();
        let bits = bits.map(|(old, new)| {
            new.map_or(0, |new| (token.token_modifiers_bitset >> old & 1) << new)
        });
        Some(SemanticToken {
            delta_line: at.line - before.line,
            delta_start: at.character - if at.line == before.line { before.character } else { 0 },
            length: token.length,
            token_type,
            token_modifiers_bitset: bits.sum(),
        })
    });
    SemanticTokens { data: data.collect(), ..answer }
}

/// Where each item of `whole` is in `part`.
fn places<T: PartialEq>(whole: &[T], part: &[T]) -> Vec<Option<u32>> {
    whole.iter().map(|item| Some(part.iter().position(|it| it == item)? as u32)).collect()
}
