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

/// A broken statement has no tree, so the names that it uses are told by the tokens before each.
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
    let mut scanner = Scanner::after_name(statement.syntax().keyword());
    tokens(text)
        .filter_map(move |token| Some((scanner.pass(token.kind)?, token.span.shifted(start))))
}

/// Reads a statement's tokens, and keeps track of how far it has got.
struct Scanner {
    keyword: Option<Keyword>,
    last: TokenKind,
    /// Whether a number is due, so that even a word such as `radius` is a `let`.
    wants_operand: bool,
    /// Whether this is a query before its first `expect` or a link before its `cost`, where words outside
    /// brackets are nodes or links.
    in_route: bool,
    depth: i32,
}

impl Scanner {
    fn after_name(keyword: Option<Keyword>) -> Self {
        let in_route = matches!(keyword, Some(Keyword::Query | Keyword::Link));
        Self { keyword, last: TokenKind::Name, wants_operand: false, in_route, depth: 0 }
    }

    /// Moves past a token, and tells what sort of name it is, if it is one.
    fn pass(&mut self, kind: TokenKind) -> Option<Namespace> {
        use TokenKind::{Keyword as Word, *};
        use domc_syntax::Keyword::{
            Cost, Expect, Let, Link, Map, On, Param, Radius, Regular, Repeat, Rotate, Route, Width,
            Without,
        };
        let namespace = match (self.last, kind) {
            (_, Comment | Newline) => return None,
            // The name of a map's shape is no symbol, and neither is the word of an option.
            (Dot, _) => None,
            (Word(On), Name | Word(_)) => Some(Namespace::Levels),
            _ if self.keyword == Some(Map) && !self.wants_operand => None,
            (Word(Route | Without) | Arrow | TwoWayArrow, Name | Word(_))
                if !self.wants_operand =>
            {
                Some(Namespace::Shapes)
            }
            (Equals, Word(_)) if self.keyword == Some(Link) => Some(Namespace::Shapes),
            (Comma, Word(_)) if self.in_route && self.depth <= 0 => Some(Namespace::Shapes),
            (_, Name) if self.in_route && self.depth <= 0 => Some(Namespace::Shapes),
            (_, Name) => Some(Namespace::Lets),
            (_, Word(_)) if self.wants_operand => Some(Namespace::Lets),
            _ => None,
        };
        self.last = if namespace.is_some() || self.last == Dot { Name } else { kind };
        self.in_route &= !matches!(self.last, Word(Expect | Cost));
        self.depth += i32::from(matches!(kind, OpenBracket | OpenParen));
        self.depth -= i32::from(matches!(kind, CloseBracket | CloseParen));
        self.wants_operand = match self.last {
            Equals => matches!(self.keyword, Some(Let | Param)),
            OpenParen | OpenBracket | Comma | Plus | Minus | Star | Slash => true,
            Less | AtMost | AtLeast | Greater => true,
            Word(Regular | Radius | Rotate | Repeat | Width | Cost) => true,
            _ => false,
        };
        namespace
    }
}
