//! Colours by meaning: in `point route = (0, 0)`, the second word is a name.

use std::collections::{HashMap, HashSet};

use domc_compiler::{Namespace, Param, Symbol, SymbolKind};

use domc_syntax::{Keyword, Span, TokenKind, Word, tokens};
use tower_lsp::lsp_types::{
    Position, SemanticToken, SemanticTokenModifier, SemanticTokenType, SemanticTokens,
    SemanticTokensLegend,
};

use super::occurrences::guessed_uses;
use crate::view::View;

/// Five for each node of the largest domain.
const MOST_TOKENS: usize = 500_000;

/// In the order of [`TYPES`].
#[derive(Clone, Copy)]
enum Role {
    Keyword,
    Number,
    Text,
    Comment,
    Operator,
    Shape,
    Point,
    Query,
    Let,
    Param,
    ParamValue,
    Level,
    Link,
}

const TYPES: [SemanticTokenType; 13] = [
    SemanticTokenType::KEYWORD,
    SemanticTokenType::NUMBER,
    SemanticTokenType::STRING,
    SemanticTokenType::COMMENT,
    SemanticTokenType::OPERATOR,
    SemanticTokenType::STRUCT,
    SemanticTokenType::PARAMETER,
    SemanticTokenType::FUNCTION,
    SemanticTokenType::VARIABLE,
    SemanticTokenType::PROPERTY,
    SemanticTokenType::ENUM_MEMBER,
    SemanticTokenType::NAMESPACE,
    SemanticTokenType::INTERFACE,
];

/// The bit set of modifiers.
#[derive(Clone, Copy)]
enum Mention {
    Use = 0,
    Declaration = 1,
}

pub(crate) fn legend() -> SemanticTokensLegend {
    let token_modifiers = vec![SemanticTokenModifier::DECLARATION];
    SemanticTokensLegend { token_types: TYPES.into(), token_modifiers }
}

/// The tokens on the lines of `span`.
pub(crate) fn within(view: &View, span: Span) -> SemanticTokens {
    if view.is_refused() {
        return SemanticTokens::default();
    }
    let span = Span::new(view.line_start(view.line_of(span.start)), span.end);
    let names = names(view, span);
    let mut previous = Position::default();
    let lexed = tokens(&view.text()[span.start as usize..]);
    let lexed = lexed.take_while(|token| span.start + token.span.start < span.end);
    let data = lexed.filter_map(|token| {
        let at = token.span.shifted(span.start);
        let (role, mention) =
            names.get(&at.start).copied().or(role_of(token.kind).zip(Some(Mention::Use)))?;
        let start = view.position(at.start);
        let before = std::mem::replace(&mut previous, start);
        Some(SemanticToken {
            delta_line: start.line - before.line,
            delta_start: start.character
                - if start.line == before.line { before.character } else { 0 },
            length: view.text()[at.range()].encode_utf16().count() as u32,
            token_type: role as u32,
            token_modifiers_bitset: mention as u32,
        })
    });
    SemanticTokens { result_id: None, data: data.take(MOST_TOKENS).collect() }
}

/// What each name is, by its offset.
fn names(view: &View, span: Span) -> HashMap<u32, (Role, Mention)> {
    let symbols = view.model().symbols.iter();
    let roles: HashMap<(Namespace, &str), Role> = symbols
        .map(|it| ((it.kind.namespace(), &*it.declaration.name), role_of_symbol(it)))
        .collect();
    let mut names = HashMap::new();
    for (_, statement) in view.statements_in(span) {
        let syntax = statement.syntax();
        let values: HashSet<Span> = syntax.value_names().iter().map(|name| name.span).collect();
        let clauses = syntax.ends().flat_map(|end| &end.on).chain(&syntax.on);
        let levels: HashSet<Span> = clauses.map(|on| on.level.span).collect();
        let trusted = syntax.names().into_iter().map(|name| {
            let namespace = match name.span {
                span if values.contains(&span) => Namespace::Lets,
                span if levels.contains(&span) => Namespace::Levels,
                _ => Namespace::Shapes,
            };
            (namespace, name.span.shifted(statement.start))
        });
        let param = syntax.name().filter(|_| syntax.keyword() == Some(Keyword::Param));
        let param = param.and_then(|name| Param::from_name(&name.text));
        let takes_a_word = param.is_some_and(|param| !param.words().is_empty());
        for (namespace, at) in trusted.chain(guessed_uses(view, statement)) {
            let known = roles.get(&(namespace, &view.text()[at.range()])).copied();
            // `main` needs no declaration.
            let usual = if namespace == Namespace::Levels { Role::Level } else { Role::Let };
            let role = if takes_a_word { Role::ParamValue } else { known.unwrap_or(usual) };
            names.insert(at.start, (role, Mention::Use));
        }
        for (span, word) in syntax.other_words() {
            let role = match word {
                Word::Member => Role::Shape,
                Word::Option(_) => Role::Keyword,
                Word::Value => Role::ParamValue,
            };
            // An option such as `wall-width` is several tokens, and quoted text keeps its own colour.
            let at = span.shifted(statement.start);
            let words = tokens(&view.text()[at.range()]).filter(|it| it.kind != TokenKind::Text);
            names.extend(words.map(|it| (at.start + it.span.start, (role, Mention::Use))));
        }
        if let Some(name) = syntax.name() {
            let role = role_declared_by(syntax.keyword());
            names.insert(statement.start + name.span.start, (role, Mention::Declaration));
        }
    }
    names
}

fn role_of_symbol(symbol: &Symbol) -> Role {
    match symbol.kind {
        SymbolKind::Point => Role::Point,
        SymbolKind::Level => Role::Level,
        SymbolKind::Link => Role::Link,
        kind if kind.namespace() == Namespace::Shapes => Role::Shape,
        SymbolKind::Query => Role::Query,
        _ => Role::Let,
    }
}

fn role_declared_by(keyword: Option<Keyword>) -> Role {
    match keyword {
        Some(
            Keyword::Obstacle | Keyword::Floor | Keyword::Wall | Keyword::Opening | Keyword::Map,
        ) => Role::Shape,
        Some(Keyword::Point) => Role::Point,
        Some(Keyword::Level) => Role::Level,
        Some(Keyword::Link) => Role::Link,
        Some(Keyword::Query) => Role::Query,
        Some(Keyword::Param) => Role::Param,
        _ => Role::Let,
    }
}

fn role_of(kind: TokenKind) -> Option<Role> {
    use TokenKind::*;
    match kind {
        Keyword(_) => Some(Role::Keyword),
        Number => Some(Role::Number),
        Text => Some(Role::Text),
        Comment => Some(Role::Comment),
        Equals | Plus | Minus | Star | Slash | Arrow | TwoWayArrow | Less | AtMost | AtLeast
        | Greater => Some(Role::Operator),
        _ => None,
    }
}
