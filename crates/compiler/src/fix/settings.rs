//! Fixes that change a param or the bounds.

use domc_geometry::Point;
use domc_syntax::Span;
use domc_syntax::ast::StatementKind;

use super::{Fix, Fixer, TextEdit};
use crate::evaluate::is_in_range;
use crate::{Bounds, Param};

impl Fixer<'_> {
    /// Changes the param's statement, or adds one before the first statement.
    pub(crate) fn set_param(&self, param: Param, word: &str) -> Fix {
        let line = format!("param {} = {word}", param.name());
        let statements = &self.model.statements;
        let present = statements.iter().find_map(|statement| match &statement.syntax().kind {
            StatementKind::Param { name, value, .. }
                if Param::from_name(&name.text) == Some(param) =>
            {
                Some(TextEdit { span: value.span.shifted(statement.start), text: word.to_owned() })
            }
            _ => None,
        });
        let edit = present.unwrap_or_else(|| {
            let start = statements.first().map_or(0, |first| first.start);
            TextEdit { span: Span::new(start, start), text: format!("{line}{}", self.newline()) }
        });
        self.fix(format!("Set `{line}`"), vec![edit])
    }

    /// Moves each side that a node touches or passes out to that of `roomy`. Where the grid has no
    /// room for that, removes the bounds.
    pub(crate) fn grow_bounds(&self, roomy: Bounds) -> Option<Fix> {
        let Bounds { min, max, statement } = self.model.bounds;
        let span = self.model.statements[statement?].span();
        let tight = Bounds::of(self.model.nodes().map(|node| self.model.position(node)))?;
        let lower = |old: i64, tight: i64, roomy: i64| if old < tight { old } else { roomy };
        let upper = |old: i64, tight: i64, roomy: i64| if old > tight { old } else { roomy };
        let corners = [
            Point::new(
                lower(min.x, tight.min.x, roomy.min.x),
                lower(min.y, tight.min.y, roomy.min.y),
            ),
            Point::new(
                upper(max.x, tight.max.x, roomy.max.x),
                upper(max.y, tight.max.y, roomy.max.y),
            ),
        ];
        if !corners.into_iter().all(is_in_range) {
            return Some(self.fix("Remove the bounds".to_owned(), vec![self.delete(span)]));
        }
        let [from, to] = corners.map(|at| at.to_string());
        let edit = TextEdit { span, text: format!("bounds {from} to {to}") };
        Some(self.fix(format!("Grow the bounds to {from} to {to}"), vec![edit]))
    }
}
