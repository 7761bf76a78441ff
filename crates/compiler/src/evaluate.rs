//! From expressions to numbers and grid points.

use std::collections::HashMap;

use domc_geometry::{COORDINATE_LIMIT, Point};
use domc_syntax::Span;
use domc_syntax::ast::{Expr, Operator, Pair};
use domc_syntax::closed::ExprKind;

use crate::diagnostic::MOST_PER_CODE;
use crate::number::ArithmeticError;
use crate::{Code, Diagnostic, Model, Number};

/// The [`Number::effort`] that one file may take: about a second of reducing long fractions.
pub(crate) const MOST_EFFORT: u64 = 20_000_000;

/// The value of a `let`, if there is one by that name and it has a value.
pub(crate) type Lookup<'a> = &'a dyn Fn(&str) -> Option<Number>;

impl Model {
    /// A function that gives the value of an expression in one of the statements, if it has one.
    pub fn evaluator(&self) -> impl Fn(&Expr) -> Option<Number> {
        let lets: HashMap<&str, &Number> =
            self.lets.iter().map(|named| (&*named.declaration.name, &named.value)).collect();
        move |expr| Evaluator::new(&|name| lets.get(name).copied().cloned()).number(expr)
    }
}

/// Evaluates the expressions of one statement.
///
/// A name without a value gives `None` and no error, since its cause is reported elsewhere. So
/// does arithmetic beyond [`MOST_EFFORT`].
pub(crate) struct Evaluator<'a> {
    lookup: Lookup<'a>,
    pub(crate) errors: Vec<Diagnostic>,
    /// The most by which a coordinate has been rounded, in grid steps.
    pub(crate) rounding_error: f64,
    /// The [`Number::effort`] spent so far.
    pub(crate) effort: u64,
}

impl<'a> Evaluator<'a> {
    pub(crate) fn new(lookup: Lookup<'a>) -> Self {
        Self { lookup, errors: Vec::new(), rounding_error: 0.0, effort: 0 }
    }

    pub(crate) fn fail<T>(&mut self, error: Diagnostic) -> Option<T> {
        if self.errors.len() <= MOST_PER_CODE {
            self.errors.push(error);
        }
        None
    }

    pub(crate) fn number(&mut self, expr: &Expr) -> Option<Number> {
        match expr.kind.closed() {
            ExprKind::Number(literal) => Some((*literal).into()),
            ExprKind::Name(name) => (self.lookup)(&name.text),
            ExprKind::Negate(operand) => self.apply(&Number::ZERO, Operator::Subtract, operand),
            ExprKind::Chain(first, rest) => {
                let first = self.number(first)?;
                rest.iter().try_fold(first, |value, (op, operand)| self.apply(&value, *op, operand))
            }
        }
    }

    pub(crate) fn apply(&mut self, left: &Number, op: Operator, right: &Expr) -> Option<Number> {
        let operand = self.number(right)?;
        self.effort += left.effort() + operand.effort();
        if self.effort > MOST_EFFORT {
            return None;
        }
        match left.apply(op, &operand) {
            Ok(value) => Some(value),
            Err(ArithmeticError::DivisionByZero) => self.fail(
                Diagnostic::error(Code::DivisionByZero, "division by zero")
                    .label(right.span, "this is 0")
                    .help("divide by something else"),
            ),
            Err(ArithmeticError::Overflow) => self.fail(
                Diagnostic::error(Code::OutOfRange, "a result is over the limit of 300 digits")
                    .label(right.span, "it overflows at this operand")
                    .help("arithmetic is exact: use smaller numbers, or fewer steps"),
            ),
        }
    }

    pub(crate) fn point(&mut self, pair: &Pair) -> Option<Point> {
        let [x, y] = [&pair.x, &pair.y].map(|expr| {
            let value = self.number(expr)?;
            self.steps(&value, expr.span, COORDINATE_LIMIT)
        });
        Some(Point::new(x?, y?))
    }

    /// A list of pairs, each with its span. The errors of all are reported.
    pub(crate) fn points(&mut self, pairs: &[Pair]) -> Option<Vec<(Point, Option<Span>)>> {
        let point = |pair: &Pair| Some((self.point(pair)?, Some(pair.span)));
        let points: Vec<_> = pairs.iter().filter_map(point).collect();
        (points.len() == pairs.len()).then_some(points)
    }

    /// Rounds to the grid, within `limit` steps of 0.
    pub(crate) fn steps(&mut self, value: &Number, span: Span, limit: i64) -> Option<i64> {
        match value.to_steps().filter(|steps| (-limit..=limit).contains(steps)) {
            Some(steps) => {
                self.rounding_error = self.rounding_error.max(value.rounding_error());
                Some(steps)
            }
            None => self.fail(off_the_grid(span, format!("this is {value}"))),
        }
    }
}

pub(crate) fn is_in_range(at: Point) -> bool {
    at.x.abs().max(at.y.abs()) <= COORDINATE_LIMIT
}

pub(crate) fn off_the_grid(span: Span, label: String) -> Diagnostic {
    Diagnostic::error(Code::OutOfRange, "a coordinate is beyond the limit of ±4e9")
        .label(span, label)
        .help("use a larger unit, or an origin nearer to the site")
}

pub(crate) fn too_many_nodes() -> Diagnostic {
    Diagnostic::error(Code::TooManyNodes, "the domain is over the limit of 1,000,000 nodes")
        .help("every vertex and point is a node: simplify the outlines, or divide the site")
}
