//! Fixes for points that are off the ground, and for queries without a route.

use domc_geometry::Point;

use super::{Fix, Fixer, TextEdit};
use crate::Query;

impl Fixer<'_> {
    /// The copies of a repeated point cannot move one by one, and a map's points not at all.
    pub(crate) fn move_point(&self, point: usize, to: Point) -> Option<Fix> {
        let point = Some(&self.model.points[point]).filter(|it| match it.is_stop {
            true => self.text[it.at_span.range()].starts_with('('),
            false => !it.declaration.is_copy() && !it.declaration.is_linked(),
        })?;
        let edit = TextEdit { span: point.at_span, text: to.to_string() };
        Some(self.fix(format!("Move `{}` to {to}", point.declaration.name), vec![edit]))
    }

    /// Not offered where the query expects something of its route.
    pub(crate) fn expect_unreachable(&self, query: &Query) -> Option<Fix> {
        query
            .expectations
            .is_empty()
            .then(|| self.append(query.declaration.span, "expect unreachable"))
    }
}
