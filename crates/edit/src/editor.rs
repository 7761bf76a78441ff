//! An action under way: what it looks up in the text, and the edits that it has made so far. Each
//! other file of this crate adds the methods for one kind of action.

use std::collections::{BTreeMap, HashSet};

use domc_compiler::{
    Analysis, Declaration, Model, NamedPoint, Node, Number, Obstacle, Statement, TextEdit,
};
use domc_syntax::ast::{Expr, ExprKind};
use domc_syntax::{Span, TokenKind, tokens};

use crate::change::Outcome;
use crate::{Change, Locked, Target};

pub(crate) struct Editor<'a> {
    pub(crate) analysis: &'a Analysis,
    pub(crate) text: &'a str,
    pub(crate) model: &'a Model,
    /// The level that the user looks at.
    pub(crate) level: usize,
    pub(crate) change: Change,
}

/// What a target is in the model.
#[derive(Clone, Copy)]
pub(crate) enum Part<'a> {
    Shape(&'a Obstacle),
    /// A point, or a link's stop.
    Point(&'a NamedPoint),
    Vertex(&'a Obstacle, usize),
}

impl<'a> Part<'a> {
    pub(crate) fn declaration(self) -> &'a Declaration {
        match self {
            Self::Shape(shape) | Self::Vertex(shape, _) => &shape.declaration,
            Self::Point(point) => &point.declaration,
        }
    }

    pub(crate) fn statement(self) -> usize {
        self.declaration().statement
    }

    pub(crate) fn is_stop(self) -> bool {
        matches!(self, Self::Point(point) if point.is_stop)
    }

    /// What tells it from the other parts that move by themselves. Copies move as one.
    pub(crate) fn key(self) -> (usize, Option<Span>) {
        match self {
            Self::Point(point) if point.is_stop => (self.statement(), Some(point.at_span)),
            _ => (self.statement(), None),
        }
    }
}

impl<'a> Editor<'a> {
    pub(crate) fn new(analysis: &'a Analysis) -> Self {
        Self {
            analysis,
            text: &analysis.text,
            model: &analysis.model,
            level: 0,
            change: Change::default(),
        }
    }

    /// Orders the edits and joins those that touch. One made twice, as for two copies, counts once.
    pub(crate) fn finish(mut self) -> Change {
        let edits = &mut self.change.edits;
        edits.sort_by_key(|edit| edit.span);
        edits.dedup();
        edits.dedup_by(|later, earlier| {
            let touches = later.span.start <= earlier.span.end;
            if touches {
                earlier.span.end = earlier.span.end.max(later.span.end);
                earlier.text += &later.text;
            }
            touches
        });
        self.change
    }

    pub(crate) fn parts(&self, targets: &[Target]) -> Outcome<Vec<Part<'a>>> {
        let model = self.model;
        let shapes: BTreeMap<&str, _> =
            model.obstacles.iter().map(|shape| (&*shape.declaration.name, shape)).collect();
        let part = |target: &Target| match target {
            Target::Obstacle(name) => shapes
                .get(&**name)
                .map(|shape| Part::Shape(shape))
                .ok_or_else(|| Locked::missing(name)),
            Target::Node(name) => {
                match model.node_named(name).ok_or_else(|| Locked::missing(name))? {
                    Node::Point(point) => Ok(Part::Point(&model.points[point])),
                    Node::Vertex { obstacle, vertex }
                        if vertex < model.obstacles[obstacle].vertices.len() =>
                    {
                        Ok(Part::Vertex(&model.obstacles[obstacle], vertex))
                    }
                    Node::Vertex { .. } => Err(Locked(format!(
                        "{name} is no vertex: it follows from the shapes near it. Change those."
                    ))),
                }
            }
            _ => Err("Only shapes, nodes and links can move.".into()),
        };
        let mut parts = Vec::new();
        for target in targets {
            match target {
                Target::Link(name) => parts.extend(self.stops_here(name)?),
                _ => parts.push(part(target)?),
            }
        }
        parts.iter().try_for_each(|part| self.refuse_linked(part.declaration()))?;
        Ok(parts)
    }

    /// One shape or point for each statement that the targets belong to, and each stop, in the order of the text.
    pub(crate) fn wholes(&self, targets: &[Target]) -> Outcome<Vec<Part<'a>>> {
        let wholes = self.parts(targets)?.into_iter().map(|part| match part {
            Part::Vertex(shape, _) => (part.key(), Part::Shape(shape)),
            whole => (part.key(), whole),
        });
        Ok(BTreeMap::from_iter(wholes).into_values().collect())
    }

    pub(crate) fn statement(&self, part: Part) -> &'a Statement {
        &self.model.statements[part.statement()]
    }

    /// The text of a span that counts from the start of `statement`.
    pub(crate) fn source(&self, statement: &Statement, span: Span) -> &'a str {
        &self.text[span.shifted(statement.start).range()]
    }

    /// Where a statement ends but for its `on`, which is where one more transform goes.
    pub(crate) fn end_before_level(&self, statement: &Statement) -> u32 {
        match &statement.syntax().on {
            Some(on) => {
                self.text[..(statement.start + on.span.start) as usize].trim_end().len() as u32
            }
            None => statement.span().end,
        }
    }

    /// An expression's value in grid steps, if it is a plain number with no comment inside.
    pub(crate) fn literal(&self, statement: &Statement, expr: &Expr) -> Option<i64> {
        match expr.kind {
            ExprKind::Number(value) if !self.source(statement, expr.span).contains('#') => {
                Number::from(value).to_steps()
            }
            _ => None,
        }
    }

    pub(crate) fn newline(&self) -> &'static str {
        let first_line = self.text.split_once('\n').map_or("", |(line, _)| line);
        if first_line.ends_with('\r') { "\r\n" } else { "\n" }
    }

    /// The names that a new one must not be.
    pub(crate) fn names(&self) -> HashSet<String> {
        self.model.symbols.iter().map(|symbol| symbol.declaration.name.clone()).collect()
    }

    pub(crate) fn replace(&mut self, span: Span, text: impl Into<String>) {
        self.change.edits.push(TextEdit { span, text: text.into() });
    }

    pub(crate) fn insert(&mut self, at: u32, text: impl Into<String>) {
        self.replace(Span::new(at, at), text);
    }

    /// Puts a number of grid steps in the place of an expression.
    pub(crate) fn set(&mut self, statement: &Statement, expr: &Expr, steps: i64) {
        self.replace(expr.span.shifted(statement.start), Number::from_steps(steps).to_string());
    }

    /// Starts a new line below a statement, and below any comment that ends its own.
    pub(crate) fn insert_below(&mut self, statement: &Statement, line: &str) {
        let end = statement.span().end as usize;
        let end = self.text[end..].find(['\r', '\n']).map_or(self.text.len(), |rest| end + rest);
        self.insert(end as u32, [self.newline(), line].concat());
    }

    /// The comments in a span, each with a line end.
    pub(crate) fn comments(&self, span: Span) -> String {
        let old = &self.text[span.range()];
        let comments = tokens(old).filter(|token| token.kind == TokenKind::Comment);
        comments.flat_map(|comment| [&old[comment.span.range()], self.newline()]).collect()
    }

    /// Removes a span but for its comments, with the spaces after it, and its line if that is then empty.
    pub(crate) fn remove(&mut self, span: Span) {
        let before = self.text[..span.start as usize].trim_end_matches([' ', '\t']);
        let after = self.text[span.end as usize..].trim_start_matches([' ', '\t']);
        let next_line = ["\r\n", "\n", "\r"].iter().find_map(|end| after.strip_prefix(end));
        let (start, rest) = match next_line {
            Some(rest) if before.is_empty() || before.ends_with(['\n', '\r']) => {
                (before.len(), rest)
            }
            Some(_) => (before.len(), after),
            None => (span.start as usize, after),
        };
        self.replace((start..self.text.len() - rest.len()).into(), self.comments(span));
    }

    /// Removes a transform and the spaces before it, unless it holds a comment.
    pub(crate) fn remove_clause(&mut self, statement: &Statement, clause: Span) -> bool {
        let span = clause.shifted(statement.start);
        let start = self.text[..span.start as usize].trim_end_matches([' ', '\t']).len();
        let is_bare = self.comments(span).is_empty();
        if is_bare {
            self.replace(Span::new(start as u32, span.end), "");
        }
        is_bare
    }
}

/// `stem` with the least number that makes a name not yet `taken`, which it then is.
pub(crate) fn new_name(taken: &mut HashSet<String>, stem: &str, least: usize) -> String {
    let mut names = (least..).map(|number| format!("{stem}{number}"));
    names.find(|name| taken.insert(name.clone())).expect("only so many names are taken")
}
