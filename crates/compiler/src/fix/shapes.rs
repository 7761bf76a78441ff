//! Fixes that change which vertices an obstacle has.

use domc_geometry::Point;
use domc_geometry::checks::{convex_hull, hull_ring, is_convex};
use domc_syntax::ast::{self, Expr, Pair, Transform, TransformKind};
use domc_syntax::{Keyword, Span, TokenKind, tokens};

use super::{Fix, Fixer, TextEdit};

impl<'a> Fixer<'a> {
    /// Writes `hull` for `polygon`.
    pub(crate) fn take_hull(&self, obstacle: usize) -> Option<Fix> {
        let shape = &self.model.obstacles[obstacle];
        let (pairs, _) = self.polygon(obstacle)?;
        let title = format!("Take the convex hull of `{}`", shape.declaration.name);
        // A hull is numbered before it is turned, so its order comes from the typed positions.
        let value = self.model.evaluator();
        let steps = |expr: &Expr| value(expr)?.to_steps();
        let typed = pairs.iter().map(|pair| Some(Point::new(steps(&pair.x)?, steps(&pair.y)?)));
        let corners = convex_hull(&typed.collect::<Option<Vec<Point>>>()?);
        if corners.len() < shape.vertices.len() && self.unturned_pairs(obstacle).is_none() {
            return self.reshape(obstacle, title, &hull_ring(&shape.vertices));
        }
        let ring: Vec<Point> = corners.iter().map(|&k| shape.vertices[k]).collect();

        let start = shape.shape_span.start;
        let keyword = Span::new(start, start + Keyword::Polygon.as_str().len() as u32);
        let mut edits = self.redirect_queries(&[obstacle], &ring)?;
        edits.push(TextEdit { span: keyword, text: Keyword::Hull.as_str().to_owned() });
        Some(self.fix(title, edits))
    }

    /// Drops the reflex vertices, if that leaves a convex polygon.
    pub(crate) fn drop_reflex(&self, obstacle: usize, reflex: &[usize]) -> Option<Fix> {
        let title = match reflex {
            [vertex] => {
                format!("Drop `{}[{vertex}]`", self.model.obstacles[obstacle].declaration.name)
            }
            _ => format!("Drop the {} reflex vertices", reflex.len()),
        };
        let is_dropped = |k: usize| reflex.binary_search(&k).is_ok();
        let ring = Some(self.ring_without(obstacle, is_dropped)).filter(|ring| is_convex(ring))?;
        match self.unturned_pairs(obstacle) {
            Some(_) => self.drop_vertices(obstacle, title, is_dropped),
            None => self.reshape(obstacle, title, &ring),
        }
    }

    /// Drops every vertex that equals the one before it, or at the end, the first.
    pub(crate) fn drop_repeats(&self, obstacle: usize) -> Option<Fix> {
        let ring = &self.model.obstacles[obstacle].vertices;
        let last_kept = ring.iter().rposition(|&vertex| vertex != ring[0])?;
        let repeats = |k: usize| k > last_kept || k > 0 && ring[k] == ring[k - 1];
        self.drop_vertices(obstacle, "Drop the repeated vertex".to_owned(), repeats)
    }

    /// Makes the first obstacle the convex hull of both, and removes the second.
    pub(crate) fn merge(&self, obstacles: [usize; 2]) -> Option<Fix> {
        let [first, second] = obstacles.map(|k| &self.model.obstacles[k]);
        if second.declaration.is_copy() {
            return None;
        }
        let ring = hull_ring(&[&first.vertices[..], &second.vertices].concat());
        let mut edits = self.redirect_queries(&obstacles, &ring)?;
        edits.extend([self.spell_out(obstacles[0], &ring)?, self.delete(second.declaration.span)]);
        let (kept, gone) = (&first.declaration.name, &second.declaration.name);
        Some(self.fix(format!("Merge `{gone}` into `{kept}`, as their convex hull"), edits))
    }

    /// The pairs and transforms of an obstacle, if it is a `polygon`.
    fn polygon(&self, obstacle: usize) -> Option<(&'a [Pair], &'a [Transform])> {
        match self.statement_of(obstacle).syntax().shape()? {
            (ast::Shape { kind: ast::ShapeKind::Polygon(pairs), .. }, transforms) => {
                Some((pairs, transforms))
            }
            _ => None,
        }
    }

    /// The pairs of a `polygon` that is not turned.
    pub(super) fn unturned_pairs(&self, obstacle: usize) -> Option<&'a [Pair]> {
        let (pairs, transforms) = self.polygon(obstacle)?;
        transforms
            .iter()
            .all(|step| !matches!(step.kind, TransformKind::Rotate(_)))
            .then_some(pairs)
    }

    /// For a turned shape. It turns about the mean of its vertices, so without some it would move.
    fn reshape(&self, obstacle: usize, title: String, ring: &[Point]) -> Option<Fix> {
        let mut edits = self.redirect_queries(&[obstacle], ring)?;
        edits.push(self.spell_out(obstacle, ring)?);
        Some(self.fix(title + ", writing out its turned vertices", edits))
    }

    fn ring_without(&self, obstacle: usize, is_dropped: impl Fn(usize) -> bool) -> Vec<Point> {
        let old = &self.model.obstacles[obstacle].vertices;
        (0..old.len()).filter(|&k| !is_dropped(k)).map(|k| old[k]).collect()
    }

    fn drop_vertices(
        &self,
        obstacle: usize,
        title: String,
        is_dropped: impl Fn(usize) -> bool,
    ) -> Option<Fix> {
        let (pairs, _) = self.polygon(obstacle)?;
        let (old, start) =
            (&self.model.obstacles[obstacle].vertices, self.statement_of(obstacle).start);
        let ring = self.ring_without(obstacle, &is_dropped);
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
        Some(self.fix(title, edits))
    }
}
