//! What may come next at a cursor. It reads tokens, since a half-typed statement has no tree.

use domc_compiler::Param;
use domc_syntax::Keyword::{self, *};
use domc_syntax::TokenKind::{self, *};
use domc_syntax::{Span, Token, tokens};

use crate::view::View;

/// A class of words.
pub(super) enum Wanted<'a> {
    Keywords(&'static [Keyword]),
    Signs(&'static [&'static str]),
    Params,
    ValuesOf(Param),
    Lets,
    Shapes,
    VerticesOf(&'a str),
}

pub(super) struct Context<'a> {
    /// The part of a word that is already typed.
    pub(super) typed: Span,
    pub(super) wanted: Vec<Wanted<'a>>,
}

/// `None` in a comment or in quotes.
pub(super) fn context(view: &View, offset: u32) -> Option<Context<'_>> {
    let mut before = statement_so_far(view, offset)?;
    let is_partial = |token: &mut Token| {
        token.span.end == offset && matches!(token.kind, Name | TokenKind::Keyword(_) | Number)
    };
    let partial = before.pop_if(is_partial);
    let typed = partial.map_or(Span::new(offset, offset), |token| token.span);
    let mut wanted = wanted_after(view.text(), &before);
    if partial.is_some_and(|token| token.kind == Number) {
        wanted.retain(|wanted| matches!(wanted, Wanted::VerticesOf(_)));
    }
    // After a bracket that was left open, a new line may well start a new statement.
    if before.last().is_some_and(|last| view.line_of(last.span.end) < view.line_of(offset)) {
        wanted.push(Wanted::Keywords(Keyword::STATEMENTS));
    }
    Some(Context { typed, wanted })
}

fn statement_so_far(view: &View, offset: u32) -> Option<Vec<Token>> {
    let statement = view.statement_before(offset).map(|index| &view.model().statements[index]);
    let start = statement.map_or(view.line_start(view.line_of(offset)), |it| it.start);
    let (mut before, mut depth) = (Vec::new(), 0);
    for token in tokens(&view.text()[start as usize..offset as usize]) {
        let span = token.span.shifted(start);
        depth += nesting(token.kind);
        match token.kind {
            Comment | Unknown if span.end == offset => return None,
            Newline if depth <= 0 => (before, depth) = (Vec::new(), 0),
            Comment | Newline => {}
            kind => before.push(Token { kind, span }),
        }
    }
    Some(before)
}

fn nesting(kind: TokenKind) -> i32 {
    i32::from(matches!(kind, OpenParen | OpenBracket))
        - i32::from(matches!(kind, CloseParen | CloseBracket))
}

fn wanted_after<'a>(text: &'a str, before: &[Token]) -> Vec<Wanted<'a>> {
    let kinds: Vec<TokenKind> = before.iter().map(|token| token.kind).collect();
    let word = |index: usize| &text[before[index].span.range()];
    let Some((&first, rest)) = kinds.split_first() else {
        return vec![Wanted::Keywords(Keyword::STATEMENTS)];
    };
    let TokenKind::Keyword(keyword) = first else { return Vec::new() };
    let wanted = match (keyword, rest) {
        (Keyword::Param, []) => Some(Wanted::Params),
        (Keyword::Param, [_, Equals, ..]) => match Param::from_name(word(1)) {
            Some(param) if !param.words().is_empty() => {
                (rest.len() == 2).then_some(Wanted::ValuesOf(param))
            }
            _ => operand(rest),
        },
        (Let, [_, Equals, ..]) => operand(rest),
        (Point, [_, Equals, _, ..]) => operand(rest),
        (Bounds, [_, ..]) => next_clause(rest, &[&[To]]).or_else(|| operand(rest)),
        (Crs, [Text]) => Some(Wanted::Keywords(&[Origin])),
        (Crs, [Text, _, ..]) => operand(rest),
        (Obstacle, [_, Equals, shape @ ..]) => in_shape(shape),
        (Query, [_, Equals]) => Some(Wanted::Keywords(&[Route])),
        (Query, [_, Equals, _, .., OpenBracket]) => {
            return vec![Wanted::VerticesOf(word(kinds.len() - 2)), Wanted::Lets];
        }
        (Query, [_, Equals, _, route @ ..]) => in_route(route),
        _ => None,
    };
    wanted.into_iter().collect()
}

fn in_shape<'a>(shape: &[TokenKind]) -> Option<Wanted<'a>> {
    let clauses: &[&[Keyword]] = match shape {
        [] => return Some(Wanted::Keywords(&[Polygon, Rect, Regular, Hull])),
        [.., TokenKind::Keyword(Regular | Radius | Rotate)] if depth(shape) == 0 => {
            return Some(Wanted::Lets);
        }
        [TokenKind::Keyword(Rect), ..] => &[&[To], &[Rotate, Move]],
        [TokenKind::Keyword(Regular), ..] => &[&[Radius], &[At], &[Rotate, Move]],
        [TokenKind::Keyword(Polygon | Hull), OpenBracket, .., Comma] if depth(shape) == 1 => {
            return None;
        }
        _ => &[&[Rotate, Move]],
    };
    next_clause(shape, clauses).or_else(|| operand(shape))
}

fn in_route<'a>(route: &[TokenKind]) -> Option<Wanted<'a>> {
    match route {
        [] | [.., Arrow] => Some(Wanted::Shapes),
        _ if operand(route).is_some() => Some(Wanted::Lets),
        _ if depth(route) > 0 => None,
        _ if !route.contains(&Arrow) => Some(Wanted::Signs(&["->"])),
        [.., before, TokenKind::Keyword(Expect)] if *before != Arrow => {
            Some(Wanted::Keywords(&[Stretch, Length, Hops]))
        }
        [.., TokenKind::Keyword(Expect), TokenKind::Keyword(Stretch | Length | Hops)] => {
            Some(Wanted::Signs(&["<=", "<", ">=", ">"]))
        }
        _ => Some(Wanted::Keywords(&[Expect])),
    }
}

/// After a whole value, the first of `clauses` that is missing. A choice of several may repeat.
fn next_clause<'a>(kinds: &[TokenKind], clauses: &[&'static [Keyword]]) -> Option<Wanted<'a>> {
    let after_value = matches!(kinds.last()?, Name | Number | CloseParen | CloseBracket);
    let is_due = |clause: &&&[Keyword]| match clause {
        [only] => !kinds.contains(&TokenKind::Keyword(*only)),
        _ => true,
    };
    let clause = clauses.iter().find(is_due)?;
    (after_value && depth(kinds) == 0).then_some(Wanted::Keywords(clause))
}

fn operand<'a>(kinds: &[TokenKind]) -> Option<Wanted<'a>> {
    let last = kinds.last()?;
    let is_operator =
        matches!(last, Plus | Minus | Star | Slash | Less | AtMost | AtLeast | Greater);
    (is_operator || matches!(last, Equals | OpenParen | Comma)).then_some(Wanted::Lets)
}

fn depth(kinds: &[TokenKind]) -> i32 {
    kinds.iter().copied().map(nesting).sum()
}
