//! Edits that mend errors. They keep every comment, and keep queries on the same spots.

mod ground;
mod maps;
mod nudge;
mod relays;
mod settings;
mod shapes;

use std::collections::HashMap;

use domc_geometry::Point;
use domc_syntax::{Span, TokenKind, tokens};

pub use self::relays::Relays;
use crate::{Declaration, Model, Node, Statement, Symbol};

/// Fixes are made with their diagnostics, which must not wait. One that would need more distances
/// than this to redirect the queries is not offered.
const MOST_COMPARISONS: usize = 5_000_000;

/// A way to mend a diagnostic.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fix {
    /// What an editor's menu calls it.
    pub title: String,
    /// Its edits, in the order of the text. None overlap.
    pub edits: Vec<TextEdit>,
}

/// A replacement of some text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct TextEdit {
    /// What to replace.
    pub span: Span,
    /// What to put there.
    pub text: String,
}

impl Fix {
    /// The text that it was made for, mended.
    pub fn apply(&self, text: &str) -> String {
        TextEdit::apply_all(&self.edits, text)
    }
}

impl TextEdit {
    /// Makes edits that are in the order of the text, and do not overlap.
    #[doc(hidden)]
    pub fn apply_all(edits: &[Self], text: &str) -> String {
        let (mut mended, mut done) = (String::new(), 0);
        for edit in edits {
            mended.extend([&text[done..edit.span.start as usize], &edit.text]);
            done = edit.span.end as usize;
        }
        mended + &text[done..]
    }
}

/// Puts another name in the place of one.
pub(crate) fn rename(span: Span, name: String) -> Fix {
    Fix { title: format!("Change to `{name}`"), edits: vec![TextEdit { span, text: name }] }
}

/// Makes the fixes for one text.
#[derive(Clone, Copy)]
pub(crate) struct Fixer<'a> {
    text: &'a str,
    model: &'a Model,
}

impl<'a> Fixer<'a> {
    pub(crate) fn new(text: &'a str, model: &'a Model) -> Self {
        Self { text, model }
    }

    fn statement_of(&self, obstacle: usize) -> &'a Statement {
        &self.model.statements[self.model.obstacles[obstacle].declaration.statement]
    }

    fn newline(&self) -> &'static str {
        let first_line = self.text.split_once('\n').map_or("", |(line, _)| line);
        if first_line.ends_with('\r') { "\r\n" } else { "\n" }
    }

    /// Orders the edits, and moves any comment that they would remove above its statement.
    fn fix(&self, title: String, mut edits: Vec<TextEdit>) -> Fix {
        edits.sort_by_key(|edit| edit.span);
        let (statements, newline) = (&self.model.statements, self.newline());
        let mut rescued = Vec::new();
        for edit in &edits {
            let old = &self.text[edit.span.range()];
            for comment in tokens(old).filter(|token| token.kind == TokenKind::Comment) {
                let next = statements.partition_point(|other| other.start <= edit.span.start);
                let start = statements[next - 1].start;
                let text = format!("{}{newline}", &old[comment.span.range()]);
                rescued.push(TextEdit { span: Span::new(start, start), text });
            }
        }
        edits.extend(rescued);
        edits.sort_by_key(|edit| edit.span);
        edits.dedup_by(|later, earlier| {
            let adjacent = earlier.span.end == later.span.start;
            if adjacent {
                earlier.span.end = later.span.end;
                earlier.text += &later.text;
            }
            adjacent
        });
        Fix { title, edits }
    }

    /// Adds a clause to the end of a statement.
    pub(crate) fn append(&self, statement: Span, clause: &str) -> Fix {
        let edit =
            TextEdit { span: Span::new(statement.end, statement.end), text: format!(" {clause}") };
        self.fix(format!("Add `{clause}`"), vec![edit])
    }

    /// Adds a line above a statement.
    pub(crate) fn insert_before(&self, statement: usize, line: &str) -> Fix {
        let start = self.model.statements[statement].start;
        let edit =
            TextEdit { span: Span::new(start, start), text: [line, self.newline()].concat() };
        self.fix(format!("Add `{line}`"), vec![edit])
    }

    /// Deletes `span` and the spaces after it, and its line if nothing else stands there.
    fn delete(&self, span: Span) -> TextEdit {
        let before = self.text[..span.start as usize].trim_end_matches([' ', '\t']);
        let after = self.text[span.end as usize..].trim_start_matches([' ', '\t']);
        let next_line = after.strip_prefix("\r\n").or(after.strip_prefix('\n'));
        let (start, rest) = match next_line {
            Some(rest) if before.is_empty() || before.ends_with('\n') => (before.len(), rest),
            _ => (span.start as usize, after),
        };
        TextEdit { span: (start..self.text.len() - rest.len()).into(), text: String::new() }
    }

    /// Points the queries that name a vertex of the `old` obstacles at the nearest one of `ring`,
    /// which the first of them is about to become. That is not tried for the copies of a `repeat`.
    fn redirect_queries(&self, old: &[usize], ring: &[Point]) -> Option<Vec<TextEdit>> {
        let declaration @ Declaration { name, statement, .. } =
            &self.model.obstacles[old[0]].declaration;
        let is_used =
            |it: &Symbol| it.declaration.statement == *statement && !it.references.is_empty();
        if declaration.is_copy() && self.model.symbols.iter().any(is_used) {
            return None;
        }
        let numbers: HashMap<Point, usize> = ring.iter().copied().zip(0..).collect();
        let (mut edits, mut comparisons) = (Vec::new(), 0);
        for end in self.model.queries.iter().flat_map(|query| query.ends) {
            let at = match end.node {
                Some(node @ Node::Vertex { obstacle, .. }) if old.contains(&obstacle) => {
                    self.model.position(node)
                }
                _ => continue,
            };
            let vertex = numbers.get(&at).copied().or_else(|| {
                comparisons += ring.len();
                let distances = ring.iter().map(|vertex| vertex.distance(at)).enumerate();
                let affordable = (comparisons <= MOST_COMPARISONS).then_some(distances)?;
                Some(affordable.min_by(|a, b| a.1.total_cmp(&b.1))?.0)
            })?;
            if end.node != Some(Node::Vertex { obstacle: old[0], vertex }) {
                edits.push(TextEdit { span: end.span, text: format!("{name}[{vertex}]") });
            }
        }
        Some(edits)
    }

    /// Replaces an obstacle's shape and transforms by a `polygon` of literals, unless that would drop
    /// a `repeat`.
    fn spell_out(&self, obstacle: usize, ring: &[Point]) -> Option<TextEdit> {
        let pairs: Vec<String> = ring.iter().map(|&vertex| vertex.to_string()).collect();
        let shape = Some(&self.model.obstacles[obstacle]).filter(|it| !it.declaration.is_copy())?;
        Some(TextEdit { span: shape.shape_span, text: format!("polygon [{}]", pairs.join(", ")) })
    }
}
