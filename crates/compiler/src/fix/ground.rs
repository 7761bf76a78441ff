//! Fixes for points that are off the ground, and for queries without a route.

use domc_geometry::Point;
use domc_syntax::Span;

use super::{Fix, Fixer, TextEdit};
use crate::Query;

impl Fixer<'_> {
    /// The copies of a repeated point cannot move one by one, and a map's points not at all.
    pub(crate) fn move_point(&self, point: usize, to: Point) -> Option<Fix> {
        let point = Some(&self.model.points[point])
            .filter(|it| !it.declaration.is_copy() && !it.declaration.is_linked())?;
        let edit = TextEdit { span: point.at_span, text: to.to_string() };
        Some(self.fix(format!("Move `{}` to {to}", point.declaration.name), vec![edit]))
    }

    /// Not offered where the query expects something of its route.
    pub(crate) fn expect_unreachable(&self, query: &Query) -> Option<Fix> {
        let end = Some(query.declaration.span.end).filter(|_| query.expectations.is_empty())?;
        let edit = TextEdit { span: Span::new(end, end), text: " expect unreachable".to_owned() };
        Some(self.fix("Add `expect unreachable`".to_owned(), vec![edit]))
    }
}
