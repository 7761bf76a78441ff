//! The grammar of one statement.
//!
//! The parser borrows nothing, so each thread builds it once. It reads bare token kinds, and looks
//! up their text and places in its state.

use chumsky::extra::SimpleState;
use chumsky::input::{MapExtra, Stream};
use chumsky::prelude::*;

use crate::ast::*;
use crate::expected::{Expected, Tokens};
use crate::lexed::Lexed;
use crate::token::unquote;
use crate::{Decimal, Keyword, MapOption, OptionValue, Span, TokenKind as T};

type Extra = extra::Full<Expected, SimpleState<Lexed>, ()>;
type Rule<Output> = Boxed<'static, 'static, Tokens, Output, Extra>;
type Matched<'a> = MapExtra<'static, 'a, Tokens, Extra>;

/// What a statement says, and the level that it puts that on.
type Placed = (StatementKind, Option<Box<On>>);

/// Parses one statement, and hands `lexed` back for the sake of messages.
pub(crate) fn run(lexed: Lexed) -> (Placed, Option<Expected>, Lexed) {
    thread_local!(static STATEMENT: Rule<Placed> = statement());
    let kinds: Vec<T> = lexed.tokens.iter().map(|token| token.kind).collect();
    let mut state = SimpleState(lexed);
    let (kind, errors) = STATEMENT.with(|rule| {
        rule.parse_with_state(Stream::from_iter(kinds), &mut state).into_output_errors()
    });
    (kind.unwrap_or_else(|| (state.salvage(), None)), errors.first().copied(), state.0)
}

fn statement() -> Rule<Placed> {
    let shaped = |word, shape, kind: fn(Name, Shape, Vec<Transform>) -> StatementKind| {
        group((declaration(word), shape, transform().repeated().collect()))
            .map(move |(name, shape, transforms)| kind(name, shape, transforms))
    };
    let shapes = choice([
        shaped(Keyword::Obstacle, shape(), |name, shape, transforms| StatementKind::Obstacle {
            name,
            shape,
            transforms,
        }),
        shaped(Keyword::Floor, shape(), |name, shape, transforms| StatementKind::Floor {
            name,
            shape,
            transforms,
        }),
        shaped(Keyword::Wall, line(), |name, shape, transforms| StatementKind::Wall {
            name,
            shape,
            transforms,
        }),
        shaped(Keyword::Opening, shape(), |name, shape, transforms| StatementKind::Opening {
            name,
            shape,
            transforms,
        }),
    ]);
    let point = group((declaration(Keyword::Point), pair(), repeat().repeated().collect()))
        .map(|(name, at, repeats)| StatementKind::Point { name, at, repeats });
    let binding = declaration(Keyword::Let)
        .then(expr())
        .map(|(name, value)| StatementKind::Let { name, value });
    let param = declaration(Keyword::Param)
        .then(expr())
        .map(|(name, value)| StatementKind::Param { name, value });
    let bounds = keyword(Keyword::Bounds)
        .ignore_then(corners())
        .map(|(from, to)| StatementKind::Bounds { from, to });

    let map = group((declaration(Keyword::Map), quoted(), map_clause().repeated().collect())).map(
        |(name, (path, path_span), options)| StatementKind::Map { name, path, path_span, options },
    );

    let rest = any().repeated().map_with(|(), matched: &mut Matched| matched.state().salvage());
    let level =
        keyword(Keyword::Level).ignore_then(name()).map(|name| StatementKind::Level { name });
    let on_a_level = choice((shapes, point, image(), map)).then(on());
    let others = choice((query(), binding, param, bounds, crs(), level, link()));
    on_a_level
        .or(others.map(|kind| (kind, None)))
        .then_ignore(end())
        .recover_with(via_parser(rest.map(|kind| (kind, None))))
        .boxed()
}

fn declaration(word: Keyword) -> Rule<Name> {
    keyword(word).ignore_then(name()).then_ignore(just(T::Equals)).boxed()
}

fn on() -> Rule<Option<Box<On>>> {
    keyword(Keyword::On)
        .ignore_then(name())
        .map_with(|level, matched| Box::new(On { span: span(matched), level }))
        .or_not()
        .boxed()
}

fn query() -> Rule<StatementKind> {
    let unreachable = keyword(Keyword::Expect)
        .then(keyword(Keyword::Unreachable))
        .map_with(|_, matched| (Vec::new(), Some(span(matched))));
    let links = name().separated_by(just(T::Comma)).at_least(1).collect::<Vec<_>>();
    group((
        declaration(Keyword::Query),
        keyword(Keyword::Route).ignore_then(node()),
        just(T::Arrow).ignore_then(node()),
        keyword(Keyword::Without).ignore_then(links).repeated().collect::<Vec<_>>(),
        unreachable.or(expectation().repeated().collect().map(|all| (all, None))),
    ))
    .map(|(name, from, to, without, (expectations, unreachable))| StatementKind::Query {
        name,
        from,
        to,
        expectations,
        unreachable,
        without: without.concat(),
    })
    .boxed()
}

fn link() -> Rule<StatementKind> {
    let arrow = choice([just(T::Arrow).to(Arrow::OneWay), just(T::TwoWayArrow).to(Arrow::TwoWay)]);
    group((
        declaration(Keyword::Link),
        node(),
        arrow.then(node()).repeated().at_least(1).collect::<Vec<_>>(),
        keyword(Keyword::Cost).ignore_then(expr()).or_not(),
    ))
    .map(|(name, first, steps, cost)| {
        let (arrows, mut stops): (Vec<_>, Vec<_>) = steps.into_iter().unzip();
        stops.insert(0, first);
        StatementKind::Link { name, stops, arrows, cost }
    })
    .boxed()
}

fn crs() -> Rule<StatementKind> {
    keyword(Keyword::Crs)
        .ignore_then(just(T::Text).map_with(|_, matched| unquote(text(matched))))
        .then(keyword(Keyword::Origin).ignore_then(pair()).or_not())
        .map(|(text, origin)| StatementKind::Crs { text, origin })
        .boxed()
}

fn image() -> Rule<StatementKind> {
    keyword(Keyword::Image)
        .ignore_then(quoted())
        .then(keyword(Keyword::From).ignore_then(corners()))
        .map(|((path, path_span), (from, to))| StatementKind::Image { path, path_span, from, to })
        .boxed()
}

fn map_clause() -> Rule<MapClause> {
    let clause = |takes: fn(OptionValue) -> bool, value: Rule<MapValue>| {
        let word = chumsky::primitive::select(move |_, matched: &mut Matched| {
            let option = MapOption::from_name(text(matched)).filter(|it| takes(it.value()))?;
            Some((option, span(matched)))
        });
        word.then(value).map_with(|((option, word_span), value), matched| MapClause {
            span: span(matched),
            word_span,
            option,
            value,
        })
    };
    let text = quoted().or(name().map(|word| (word.text.into(), word.span)));
    choice((
        clause(|it| it == OptionValue::Nothing, empty().to(MapValue::Nothing).boxed()),
        clause(|it| it == OptionValue::Distance, expr().map(MapValue::Number).boxed()),
        clause(
            |it| it == OptionValue::Corners,
            corners().map(|pairs| MapValue::Corners(Box::new(pairs.into()))).boxed(),
        ),
        clause(
            |it| matches!(it, OptionValue::Text(_) | OptionValue::OneOf(_)),
            text.map(|(text, span)| MapValue::Text(text, span)).boxed(),
        ),
    ))
    .boxed()
}

fn quoted() -> Rule<(String, Span)> {
    just(T::Text).map_with(|_, matched| (unquote(text(matched)), span(matched))).boxed()
}

fn shape() -> Rule<Shape> {
    let circle = group((
        keyword(Keyword::Circle).then(keyword(Keyword::Radius)).ignore_then(expr()),
        keyword(Keyword::At).ignore_then(pair()),
    ));
    let regular = group((
        keyword(Keyword::Regular).ignore_then(expr()),
        keyword(Keyword::Radius).ignore_then(expr()),
        keyword(Keyword::At).ignore_then(pair()),
    ));
    choice((
        keyword(Keyword::Polygon).ignore_then(pairs()).map(ShapeKind::Polygon),
        keyword(Keyword::Hull).ignore_then(pairs()).map(ShapeKind::Hull),
        keyword(Keyword::Rect)
            .ignore_then(corners())
            .map(|(from, to)| ShapeKind::Rect { from, to }),
        regular.map(|(sides, radius, centre)| ShapeKind::Regular { sides, radius, centre }),
        circle.map(|(radius, centre)| ShapeKind::Circle { radius, centre }),
    ))
    .map_with(|kind, matched| Shape { span: span(matched), kind })
    .boxed()
}

fn line() -> Rule<Shape> {
    keyword(Keyword::Line)
        .ignore_then(pairs())
        .then(keyword(Keyword::Width).ignore_then(expr()))
        .map_with(|(points, width), matched| Shape {
            span: span(matched),
            kind: ShapeKind::Line { points, width },
        })
        .boxed()
}

fn transform() -> Rule<Transform> {
    choice((
        keyword(Keyword::Rotate).ignore_then(expr()).map(TransformKind::Rotate),
        keyword(Keyword::Move).ignore_then(pair()).map(TransformKind::Move),
    ))
    .map_with(|kind, matched| Transform { span: span(matched), kind })
    .or(repeat())
    .boxed()
}

fn repeat() -> Rule<Transform> {
    keyword(Keyword::Repeat)
        .ignore_then(expr())
        .then(keyword(Keyword::By).ignore_then(pair()))
        .map_with(|(count, by), matched| Transform {
            span: span(matched),
            kind: TransformKind::Repeat(count, by),
        })
        .boxed()
}

fn node() -> Rule<NodeRef> {
    let index = expr().delimited_by(just(T::OpenBracket), just(T::CloseBracket));
    let part = name()
        .then(just(T::Dot).ignore_then(name()).or_not())
        .then(index.repeated().collect::<Vec<_>>())
        .map_with(|((name, member), mut more_indices), matched| NodeRef {
            span: span(matched),
            name,
            member,
            index: (!more_indices.is_empty()).then(|| more_indices.remove(0)),
            more_indices,
            meets: None,
            number: None,
            at: None,
            on: None,
        })
        .boxed();
    let literal = number()
        .map_with(|value, matched| Expr { span: span(matched), kind: ExprKind::Number(value) });
    group((
        part.clone(),
        just(T::Plus).ignore_then(part.map(Box::new)).or_not(),
        just(T::Plus).ignore_then(literal).or_not(),
    ))
    .map_with(|(first, meets, number), matched| NodeRef {
        span: span(matched),
        meets,
        number,
        ..first
    })
    .or(pair().then(on()).map_with(|(at, on), matched| NodeRef {
        span: span(matched),
        name: Name { span: Span::new(at.span.start, at.span.start), text: "".into() },
        member: None,
        index: None,
        more_indices: Vec::new(),
        meets: None,
        number: None,
        at: Some(Box::new(at)),
        on,
    }))
    .boxed()
}

fn expectation() -> Rule<Expectation> {
    let metric = choice([
        keyword(Keyword::Stretch).to(Metric::Stretch),
        keyword(Keyword::Length).to(Metric::Length),
        keyword(Keyword::Hops).to(Metric::Hops),
    ]);
    let comparison = choice([
        just(T::AtMost).to(Comparison::AtMost),
        just(T::Less).to(Comparison::Less),
        just(T::AtLeast).to(Comparison::AtLeast),
        just(T::Greater).to(Comparison::Greater),
    ]);
    keyword(Keyword::Expect)
        .ignore_then(group((metric, comparison, expr())))
        .map_with(|(metric, comparison, limit), matched| Expectation {
            span: span(matched),
            metric,
            comparison,
            limit,
        })
        .boxed()
}

fn corners() -> Rule<(Pair, Pair)> {
    pair().then_ignore(keyword(Keyword::To)).then(pair()).boxed()
}

fn pairs() -> Rule<Vec<Pair>> {
    pair()
        .separated_by(just(T::Comma))
        .allow_trailing()
        .collect()
        .delimited_by(just(T::OpenBracket), just(T::CloseBracket))
        .boxed()
}

fn pair() -> Rule<Pair> {
    expr()
        .then_ignore(just(T::Comma))
        .then(expr())
        .delimited_by(just(T::OpenParen), just(T::CloseParen))
        .map_with(|(x, y), matched| Pair { span: span(matched), x, y })
        .boxed()
}

fn expr() -> Rule<Expr> {
    recursive(|expr| {
        let atom = choice((
            number().map(ExprKind::Number),
            name().map(ExprKind::Name),
            expr.delimited_by(just(T::OpenParen), just(T::CloseParen))
                .map(|inner: Expr| inner.kind),
        ))
        .map_with(|kind, matched| Expr { span: span(matched), kind });
        let factor = signs()
            .then(atom.labelled(T::Number))
            .map_with(|(negative, atom), matched| Expr {
                span: span(matched),
                kind: match atom.kind {
                    kind if !negative => kind,
                    ExprKind::Number(value) => ExprKind::Number(-value),
                    _ => ExprKind::Negate(Box::new(atom)),
                },
            })
            .boxed();
        let term = chain(factor, [(T::Star, Operator::Multiply), (T::Slash, Operator::Divide)]);
        chain(term, [(T::Plus, Operator::Add), (T::Minus, Operator::Subtract)])
    })
    .boxed()
}

/// Operands between operators of one precedence, as a list: a long sum must not be a deep tree.
fn chain(operand: Rule<Expr>, operators: [(T, Operator); 2]) -> Rule<Expr> {
    let operator = choice(operators.map(|(token, operator)| just(token).to(operator)));
    operand
        .clone()
        .then(operator.then(operand).repeated().collect::<Vec<_>>())
        .map(|(first, rest)| match rest.last() {
            None => first,
            Some((_, last)) => Expr {
                span: first.span.to(last.span),
                kind: ExprKind::Chain(Box::new(first), rest),
            },
        })
        .boxed()
}

/// Any number of signs, and whether they negate.
fn signs() -> impl Parser<'static, Tokens, bool, Extra> + Clone {
    let sign = select! { T::Minus => true, T::Plus => false };
    empty().to(false).foldl(sign.repeated(), |negative, minus| negative != minus)
}

/// A literal. One that is out of range is noted in the state, and parsing goes on.
fn number() -> impl Parser<'static, Tokens, Decimal, Extra> + Clone {
    just(T::Number).map_with(|_, matched: &mut Matched| {
        text(matched).parse().unwrap_or_else(|error| {
            let span = span(matched);
            matched.state().bad_number.get_or_insert((span, error));
            Decimal::default()
        })
    })
}

fn name() -> impl Parser<'static, Tokens, Name, Extra> + Clone {
    select! { T::Name => (), T::Keyword(_) => () }
        .map_with(|(), matched| Name { span: span(matched), text: text(matched).into() })
        .labelled(T::Name)
}

fn keyword(keyword: Keyword) -> impl Parser<'static, Tokens, T, Extra> + Clone {
    just(T::Keyword(keyword))
}

/// The bytes under the one or more tokens that were matched.
fn span(matched: &mut Matched) -> Span {
    let indices = matched.span();
    let tokens = &matched.state().tokens;
    tokens[indices.start].span.to(tokens[indices.end - 1].span)
}

fn text<'a>(matched: &'a mut Matched) -> &'a str {
    let span = span(matched);
    &matched.state().text[span.range()]
}
