//! What may come next at a cursor. It reads tokens, since a half-typed statement has no tree.

use domc_compiler::Param;
use domc_syntax::Keyword::{self, *};
use domc_syntax::TokenKind::{self, *};
use domc_syntax::{MapOption, OptionValue, Span, Token, tokens};

use crate::view::View;

const TRANSFORMS: &[Keyword] = &[Rotate, Move, Repeat, On];
/// How far back from a `[` its name is looked for.
const MOST_INDEX_TOKENS: usize = 32;

/// A class of words.
pub(super) enum Wanted<'a> {
    Keywords(&'static [Keyword]),
    Signs(&'static [&'static str]),
    Params,
    ValuesOf(Param),
    Lets,
    Shapes,
    /// What a link can stop at: points, and maps for theirs.
    Stops,
    Links,
    Levels,
    /// What may follow a name such as `shelf[2]` in brackets: its vertices, or its copies.
    IndicesOf(&'a str),
    /// The shapes and points of the map with this name.
    MembersOf(&'a str),
    MapOptions,
    /// The layers of the map with this name.
    LayersOf(&'a str),
    Words(&'static [&'static str]),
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
        wanted.retain(|wanted| matches!(wanted, Wanted::IndicesOf(_)));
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
    let kinds = kinds_of(before);
    let word = |index: usize| &text[before[index].span.range()];
    let Some((&first, rest)) = kinds.split_first() else {
        return vec![Wanted::Keywords(Keyword::STATEMENTS)];
    };
    let TokenKind::Keyword(keyword) = first else { return Vec::new() };
    let is_option_value = |index: usize| {
        keyword == Keyword::Map
            && MapOption::from_name(word(index))
                .is_some_and(|it| it.value() != OptionValue::Nothing)
    };
    let wanted = match (keyword, rest) {
        (_, [_, _, .., TokenKind::Keyword(On)]) if !is_option_value(kinds.len() - 2) => {
            Some(Wanted::Levels)
        }
        // Nothing follows the level of a whole statement.
        (_, [_, _, .., TokenKind::Keyword(On), _])
            if !matches!(keyword, Query | Link) && !is_option_value(kinds.len() - 3) =>
        {
            None
        }
        (Keyword::Param, []) => Some(Wanted::Params),
        (Keyword::Param, [_, Equals, ..]) => match Param::from_name(word(1)) {
            Some(param) if !param.words().is_empty() => {
                (rest.len() == 2).then_some(Wanted::ValuesOf(param))
            }
            _ => operand(rest),
        },
        (Let, [_, Equals, ..]) => operand(rest),
        (Keyword::Map, [_, Equals, Text, ..]) => in_options(text, before).or_else(|| operand(rest)),
        (Query | Link, [.., Dot]) => Some(Wanted::MembersOf(word(kinds.len() - 2))),
        _ if takes_a_number(&kinds) => Some(Wanted::Lets),
        (Point, [_, Equals, at @ ..]) if !at.is_empty() => in_clauses(at, &[&[Repeat, On]]),
        (Bounds, [_, ..]) => next_clause(rest, &[&[To]]).or_else(|| operand(rest)),
        (Crs, [Text]) => Some(Wanted::Keywords(&[Origin])),
        (Crs, [Text, _, ..]) => operand(rest),
        (Image, [Text]) => Some(Wanted::Keywords(&[Keyword::From])),
        (Image, [Text, _, ..]) => next_clause(rest, &[&[To], &[On]]).or_else(|| operand(rest)),
        (Wall, [_, Equals]) => Some(Wanted::Keywords(&[Line])),
        (Obstacle | Floor | Wall | Opening, [_, Equals, shape @ ..]) => in_shape(shape),
        (Query, [_, Equals]) => Some(Wanted::Keywords(&[Route])),
        (Query | Link, [_, Equals, _, .., OpenBracket]) => {
            let bracket = kinds.len() - 1;
            let is_name = |&index: &usize| {
                depth(&kinds[..index]) == 0
                    && matches!(kinds[index], Name | TokenKind::Keyword(_))
                    && (index == 0 || kinds[index - 1] != Dot)
            };
            let name = (0..bracket).rev().take(MOST_INDEX_TOKENS).find(is_name).unwrap_or(bracket);
            let stem = &text[before[name].span.start as usize..before[bracket].span.start as usize];
            return vec![Wanted::IndicesOf(stem.trim_end()), Wanted::Lets];
        }
        (Query, [_, Equals, _, route @ ..]) => return in_route(route),
        (Link, [_, Equals, way @ ..]) => return in_link(way),
        _ => None,
    };
    wanted.into_iter().collect()
}

/// After the path of a `map`.
fn in_options<'a>(text: &'a str, before: &[Token]) -> Option<Wanted<'a>> {
    let kinds = Vec::from_iter(before.iter().map(|token| token.kind));
    let option_at = |index: usize| MapOption::from_name(&text[before[index].span.range()]);
    let last = before.len() - 1;
    // In `as floor`, the last word is a value.
    let is_value = option_at(last - 1).is_some_and(|it| {
        it.value() != OptionValue::Nothing && option_at(last - 2) != Some(MapOption::As)
    });
    match option_at(last).filter(|_| !is_value).map(|option| (option, option.value())) {
        Some((MapOption::Layer | MapOption::Floor, _)) => {
            Some(Wanted::LayersOf(&text[before[1].span.range()]))
        }
        Some((_, OptionValue::OneOf(words))) => Some(Wanted::Words(words)),
        Some((_, OptionValue::Distance)) => Some(Wanted::Lets),
        Some((_, OptionValue::Text(_) | OptionValue::Corners)) => None,
        _ => (depth(&kinds) == 0 && operand(&kinds).is_none()).then_some(Wanted::MapOptions),
    }
}

/// Where a number or a name is due, even a word such as `width` is a name.
fn kinds_of(tokens: &[Token]) -> Vec<TokenKind> {
    let mut kinds = Vec::new();
    for token in tokens {
        let is_named = matches!(
            kinds[..],
            [_, _, _, .., Arrow | TwoWayArrow | TokenKind::Keyword(On | Without)]
                | [TokenKind::Keyword(Link), _, Equals]
                | [TokenKind::Keyword(Query), _, Equals, _]
        ) && kinds[0] != TokenKind::Keyword(Keyword::Map);
        let is_due = is_named
            || takes_a_number(&kinds)
            || kinds.last() != Some(&Equals) && operand(&kinds).is_some();
        kinds.push(if is_due && matches!(token.kind, TokenKind::Keyword(_)) {
            Name
        } else {
            token.kind
        });
    }
    kinds
}

fn takes_a_number(kinds: &[TokenKind]) -> bool {
    matches!(
        kinds,
        [_, _, _, .., TokenKind::Keyword(Regular | Radius | Rotate | Repeat | Width | Cost)]
    ) && kinds[0] != TokenKind::Keyword(Query)
}

fn in_shape<'a>(shape: &[TokenKind]) -> Option<Wanted<'a>> {
    let clauses: &[&[Keyword]] = match shape {
        [] => return Some(Wanted::Keywords(&[Polygon, Rect, Regular, Hull, Circle])),
        [TokenKind::Keyword(Circle)] => return Some(Wanted::Keywords(&[Radius])),
        [TokenKind::Keyword(Rect), ..] => &[&[To], TRANSFORMS],
        [TokenKind::Keyword(Regular | Circle), ..] => &[&[Radius], &[At], TRANSFORMS],
        [TokenKind::Keyword(Polygon | Hull | Line), OpenBracket, .., Comma]
            if depth(shape) == 1 =>
        {
            return None;
        }
        [TokenKind::Keyword(Line), ..] => &[&[Width], TRANSFORMS],
        _ => &[TRANSFORMS],
    };
    in_clauses(shape, clauses)
}

/// After the `=` of a shape or a point.
fn in_clauses<'a>(kinds: &[TokenKind], clauses: &[&'static [Keyword]]) -> Option<Wanted<'a>> {
    let last_repeat = kinds.iter().rposition(|&kind| kind == TokenKind::Keyword(Repeat));
    let by = last_repeat.and_then(|repeat| next_clause(&kinds[repeat..], &[&[By]]));
    by.or_else(|| next_clause(kinds, clauses)).or_else(|| operand(kinds))
}

fn in_route<'a>(route: &[TokenKind]) -> Vec<Wanted<'a>> {
    let has = |keyword| route.contains(&TokenKind::Keyword(keyword));
    let next = match route {
        [] | [.., Arrow] => Wanted::Shapes,
        [.., CloseBracket, Plus] if depth(route) == 0 => Wanted::Shapes,
        [.., TokenKind::Keyword(Without) | Comma] if depth(route) == 0 => Wanted::Links,
        _ if operand(route).is_some() => Wanted::Lets,
        _ if depth(route) > 0 => return Vec::new(),
        _ if !route.contains(&Arrow) => Wanted::Signs(&["->"]),
        [.., TokenKind::Keyword(Expect)] => Wanted::Keywords(&[Stretch, Length, Hops, Unreachable]),
        [.., TokenKind::Keyword(Expect), TokenKind::Keyword(Unreachable)] => return Vec::new(),
        [.., TokenKind::Keyword(Expect), TokenKind::Keyword(Stretch | Length | Hops)] => {
            Wanted::Signs(&["<=", "<", ">=", ">"])
        }
        _ if has(Expect) => return vec![Wanted::Keywords(&[Expect])],
        _ => Wanted::Keywords(&[Expect, Without]),
    };
    [next].into_iter().chain(level_of_position(route)).collect()
}

/// After the `=` of a link.
fn in_link<'a>(way: &[TokenKind]) -> Vec<Wanted<'a>> {
    match way {
        [] | [.., Arrow | TwoWayArrow] => vec![Wanted::Stops],
        _ if operand(way).is_some() => vec![Wanted::Lets],
        _ if depth(way) > 0 || way.contains(&TokenKind::Keyword(Cost)) => Vec::new(),
        _ => {
            let has_step = way.iter().any(|kind| matches!(kind, Arrow | TwoWayArrow));
            let cost = has_step.then_some(Wanted::Keywords(&[Cost]));
            [Wanted::Signs(&["<->", "->"])]
                .into_iter()
                .chain(level_of_position(way))
                .chain(cost)
                .collect()
        }
    }
}

fn level_of_position<'a>(kinds: &[TokenKind]) -> Option<Wanted<'a>> {
    (kinds.last() == Some(&CloseParen)).then_some(Wanted::Keywords(&[On]))
}

/// After a whole value, the first of `clauses` that is missing. A choice of several may recur.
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
