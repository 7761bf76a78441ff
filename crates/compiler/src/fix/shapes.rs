//! Fixes that change which vertices an obstacle has.

use std::collections::HashMap;

use domc_geometry::Point;
use domc_geometry::checks::{convex_hull, is_convex};
use domc_syntax::ast::{self, Pair, StatementKind, Transform};
use domc_syntax::{Keyword, Span, TokenKind, tokens};

use super::{Fix, Mender, TextEdit};
use crate::evaluate::Evaluator;

impl<'a> Mender<'a> {
    /// Writes `hull` for `polygon`.
    pub(crate) fn take_hull(&self, obstacle: usize) -> Option<Fix> {
        let shape = &self.model.obstacles[obstacle];
        let (pairs, _) = self.polygon(obstacle)?;
        // A hull is numbered before it is turned, so its order comes from the typed positions.
        let values: HashMap<&str, _> =
            self.model.lets.iter().map(|it| (&*it.declaration.name, &it.value)).collect();
        let lookup = |name: &str| values.get(name).copied().cloned();
        let mut evaluator = Evaluator::new(&lookup);
        let typed: Vec<Point> =
            pairs.iter().map(|pair| evaluator.point(pair)).collect::<Option<_>>()?;
        let ring: Vec<Point> = convex_hull(&typed).iter().map(|&k| shape.vertices[k]).collect();

        let start = shape.shape_span.start;
        let keyword = Span::new(start, start + Keyword::Polygon.as_str().len() as u32);
        let mut edits = self.redirect_queries(&[obstacle], &ring)?;
        edits.push(TextEdit { span: keyword, text: Keyword::Hull.as_str().to_owned() });
        Some(self.fix(format!("Take the convex hull of `{}`", shape.declaration.name), edits))
    }

    /// Drops the reflex vertices, if that leaves a convex polygon.
    pub(crate) fn drop_reflex(&self, obstacle: usize, reflex: &[usize]) -> Option<Fix> {
        let title = match reflex {
            [vertex] => {
                format!("Drop `{}[{vertex}]`", self.model.obstacles[obstacle].declaration.name)
            }
            _ => format!("Drop the {} reflex vertices", reflex.len()),
        };
        let (fix, ring) =
            self.drop_vertices(obstacle, title, |k| reflex.binary_search(&k).is_ok())?;
        is_convex(&ring).then_some(fix)
    }

    /// Drops every vertex that equals the one before it, or at the end, the first.
    pub(crate) fn drop_repeats(&self, obstacle: usize) -> Option<Fix> {
        let ring = &self.model.obstacles[obstacle].vertices;
        let last_kept = ring.iter().rposition(|&vertex| vertex != ring[0])?;
        let repeats = |k: usize| k > last_kept || k > 0 && ring[k] == ring[k - 1];
        Some(self.drop_vertices(obstacle, "Drop the repeated vertex".to_owned(), repeats)?.0)
    }

    /// Makes the first obstacle the convex hull of both, and removes the second.
    pub(crate) fn merge(&self, obstacles: [usize; 2]) -> Option<Fix> {
        let [first, second] = obstacles.map(|k| &self.model.obstacles[k]);
        let all = [&first.vertices[..], &second.vertices].concat();
        let ring: Vec<Point> = convex_hull(&all).iter().map(|&k| all[k]).collect();
        let mut edits = self.redirect_queries(&obstacles, &ring)?;
        edits.extend([self.spell_out(obstacles[0], &ring), self.delete(second.declaration.span)]);
        let (kept, gone) = (&first.declaration.name, &second.declaration.name);
        Some(self.fix(format!("Merge `{gone}` into `{kept}`, as their convex hull"), edits))
    }

    /// The pairs and transforms of an obstacle, if it is a `polygon`.
    pub(super) fn polygon(&self, obstacle: usize) -> Option<(&'a [Pair], &'a [Transform])> {
        match &self.statement_of(obstacle).syntax().kind {
            StatementKind::Obstacle {
                shape: ast::Shape { kind: ast::ShapeKind::Polygon(pairs), .. },
                transforms,
                ..
            } => Some((pairs, transforms)),
            _ => None,
        }
    }

    /// The fix, and the ring that it leaves.
    fn drop_vertices(
        &self,
        obstacle: usize,
        title: String,
        is_dropped: impl Fn(usize) -> bool,
    ) -> Option<(Fix, Vec<Point>)> {
        let (pairs, _) = self.polygon(obstacle)?;
        let (old, start) =
            (&self.model.obstacles[obstacle].vertices, self.statement_of(obstacle).start);
        let ring: Vec<Point> = (0..old.len()).filter(|&k| !is_dropped(k)).map(|k| old[k]).collect();
        let mut edits = self.redirect_queries(&[obstacle], &ring)?;
        // A pair that closes the ring goes with the first.
        for (_, pair) in pairs.iter().enumerate().filter(|(k, _)| is_dropped(k % old.len())) {
            let span = pair.span.shifted(start);
            let comma = tokens(&self.text[span.end as usize..])
                .find(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Newline))
                .filter(|token| token.kind == TokenKind::Comma);
            edits.push(
                self.delete(comma.map_or(span, |comma| span.to(comma.span.shifted(span.end)))),
            );
        }
        Some((self.fix(title, edits), ring))
    }
}
