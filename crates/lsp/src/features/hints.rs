//! Numbers before corners and stops, values after arithmetic, and a link's cost where none is typed.

use domc_compiler::{Param, Role, Statement};
use domc_syntax::Span;
use domc_syntax::ast::{self, Expr, ExprKind, StatementKind};
use tower_lsp::lsp_types::{InlayHint, InlayHintKind};

use super::numbers::{measure, value_text};
use super::subject::{Subject, declared};
use crate::view::{View, declared_by};

const MOST_HINTS: usize = 100_000;

pub(crate) fn within(view: &View, span: Span) -> Vec<InlayHint> {
    let value_of = view.model().evaluator();
    let mut hints = Vec::new();
    for (index, statement) in view.statements_in(span) {
        let numbers = numbered_corners(view, index)
            .chain(numbered_stops(statement))
            .filter(|(_, at)| span.touches(at.start));
        hints.extend(numbers.map(|(vertex, at)| InlayHint {
            padding_right: Some(true),
            ..hint(view, at.start, format!("{vertex}:"), InlayHintKind::PARAMETER)
        }));
        let values = computed(statement).filter(|&(_, end)| span.touches(end));
        hints.extend(values.filter_map(|(expr, end)| {
            let label = format!("= {}", value_text(&value_of(expr)?));
            Some(InlayHint {
                padding_left: Some(true),
                ..hint(view, end, label, InlayHintKind::TYPE)
            })
        }));
        let end = statement.span().end;
        hints.extend(default_cost(view, index).filter(|_| span.touches(end)).map(|label| {
            InlayHint { padding_left: Some(true), ..hint(view, end, label, InlayHintKind::TYPE) }
        }));
        if hints.len() >= MOST_HINTS {
            hints.truncate(MOST_HINTS);
            break;
        }
    }
    hints.sort_by_key(|hint| hint.position);
    hints
}

fn hint(view: &View, offset: u32, label: String, kind: InlayHintKind) -> InlayHint {
    InlayHint {
        position: view.position(offset),
        label: label.into(),
        kind: Some(kind),
        text_edits: None,
        tooltip: None,
        padding_left: None,
        padding_right: None,
        data: None,
    }
}

fn numbered_corners(view: &View, statement: usize) -> impl Iterator<Item = (usize, Span)> {
    let obstacles = &view.model().obstacles;
    // Each point of a wall's line has a vertex on either side, and no number of its own.
    let obstacle = declared_by(statement, obstacles, |obstacle| &obstacle.declaration)
        .filter(|&obstacle| obstacles[obstacle].role != Role::Wall);
    let spans = obstacle.into_iter().flat_map(|obstacle| &obstacles[obstacle].vertex_spans);
    spans.enumerate().filter_map(|(vertex, span)| Some((vertex, (*span)?)))
}

fn numbered_stops(statement: &Statement) -> impl Iterator<Item = (usize, Span)> {
    let is_link = matches!(statement.syntax().kind, StatementKind::Link { .. });
    let stops = statement.syntax().ends().filter(move |_| is_link);
    stops.map(|stop| stop.span.shifted(statement.start)).enumerate()
}

/// The straight distance of each step of a link that has no `cost`.
fn default_cost(view: &View, statement: usize) -> Option<String> {
    let model = view.model();
    let StatementKind::Link { cost: None, .. } = model.statements[statement].syntax().kind else {
        return None;
    };
    let Subject::Link(link) = declared(view, statement)? else { return None };
    let costs = model.declared_links[link].costs.iter().map(|&cost| measure(cost));
    Some(format!("cost {}", Vec::from_iter(costs).join(", ")))
}

/// The outermost expressions that are not plain numbers, each with the offset of its end.
fn computed(statement: &Statement) -> impl Iterator<Item = (&Expr, u32)> {
    let syntax = statement.syntax();
    let all = if takes_a_word(syntax) { Vec::new() } else { syntax.expressions() }.into_iter();
    all.filter(|expr| !matches!(expr.kind, ExprKind::Number(_)))
        .map(|expr| (expr, statement.start + expr.span.end))
}

fn takes_a_word(statement: &ast::Statement) -> bool {
    let takes_a_number =
        |name: &str| Param::from_name(name).is_some_and(|it| it.words().is_empty());
    matches!(&statement.kind, StatementKind::Param { name, .. } if !takes_a_number(&name.text))
}
