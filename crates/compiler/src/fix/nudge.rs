//! The fix that moves one vertex into general position.

use domc_geometry::Point;
use domc_geometry::checks::{conflicts, is_convex, is_general_among, ring_fault};
use domc_syntax::ast::{Expr, ExprKind};

use super::{Fix, Fixer, TextEdit};
use crate::evaluate::is_in_range;
use crate::{Bounds, Node, Number, Shapes};

/// Moves to try, in grid steps. They have unlike slopes, so that no lattice spoils them all.
const MOVES: [[i64; 2]; 6] = [[1000, 0], [1000, 1000], [700, 1300], [1300, 170], [31, 17], [1, 2]];

/// A shape with more vertices than this is not rewritten as a polygon for the sake of one.
const MOST_SPELLED_OUT: usize = 64;

impl Fixer<'_> {
    /// Moves one of `nodes` a little, so that it shares no x and no line, and all stays valid.
    /// Where shapes may meet, that could open a gap between them.
    pub(crate) fn nudge(&self, nodes: &[Node]) -> Option<Fix> {
        if !self.model.is_free_standing() {
            return None;
        }
        let mut vertices: Vec<(usize, usize)> = (nodes.iter().rev())
            .filter_map(|node| match *node {
                Node::Vertex { obstacle, vertex } => Some((obstacle, vertex)),
                Node::Point(_) => None,
            })
            .collect();
        vertices.sort_by_key(|&(obstacle, _)| self.unturned_pairs(obstacle).is_none());
        vertices.into_iter().find_map(|(obstacle, vertex)| self.nudge_vertex(obstacle, vertex))
    }

    fn nudge_vertex(&self, obstacle: usize, vertex: usize) -> Option<Fix> {
        let (old, pairs) =
            (&self.model.obstacles[obstacle].vertices, self.unturned_pairs(obstacle));
        if pairs.is_none() && old.len() > MOST_SPELLED_OUT {
            return None;
        }
        let from = old[vertex];
        let all = self.model.obstacles.iter().flat_map(|shape| &shape.vertices);
        let others: Vec<Point> = all.copied().filter(|&other| other != from).collect();
        let ring = (MOVES.iter().flat_map(|&[x, y]| [[x, y], [-x, -y]]))
            .map(|[x, y]| {
                let mut ring = old.clone();
                ring[vertex] = Point::new(from.x + x, from.y + y);
                ring
            })
            .filter(|ring| self.fits(obstacle, ring))
            .find(|ring| is_general_among(ring[vertex], &others))?;

        let (to, start) = (ring[vertex], self.statement_of(obstacle).start);
        let name = self.model.node_name(Node::Vertex { obstacle, vertex });
        let title = format!("Nudge `{name}` to {}", to);
        let Some(pairs) = pairs else {
            let edit = self.spell_out(obstacle, &ring)?;
            return Some(self.fix(title + ", writing its shape as a polygon", vec![edit]));
        };
        // A pair that closes the ring moves with the first.
        let edits = (pairs.iter().skip(vertex).step_by(old.len()))
            .flat_map(|pair| [(&pair.x, to.x - from.x), (&pair.y, to.y - from.y)])
            .filter(|&(_, steps)| steps != 0)
            .map(|(expr, steps)| add(expr, start, steps));
        Some(self.fix(title, edits.collect()))
    }

    /// Whether the domain stays valid with `ring` in the place of `obstacle`.
    fn fits(&self, obstacle: usize, ring: &[Point]) -> bool {
        let model = self.model;
        let is_sound = match model.params.shapes {
            Shapes::Convex => is_convex(ring),
            Shapes::Simple => ring_fault(ring).is_none(),
        };
        let is_inside = |&at: &Point| {
            is_in_range(at) && (model.bounds.statement.is_none() || model.bounds.strictly_holds(at))
        };
        if !is_sound || !ring.iter().all(is_inside) {
            return false;
        }
        let own = Bounds::of(ring.iter().copied()).unwrap_or_default();
        let is_near = |other: &[Point]| {
            Bounds::of(other.iter().copied()).is_some_and(|Bounds { min, max, .. }| {
                min.x <= own.max.x && own.min.x <= max.x && min.y <= own.max.y && own.min.y <= max.y
            })
        };
        let shapes = model.obstacles.iter().enumerate();
        let rings = shapes.map(|(k, shape)| if k == obstacle { ring } else { &shape.vertices });
        let rings: Vec<&[Point]> = rings.filter(|other| is_near(other)).collect();
        let points: Vec<Point> =
            model.points.iter().map(|p| p.at).filter(|&at| is_near(&[at])).collect();
        conflicts(&rings, &points, 1).is_empty()
    }
}

/// Changes a literal, or adds a term to anything else.
fn add(expr: &Expr, start: u32, steps: i64) -> TextEdit {
    let mut span = expr.span.shifted(start);
    if let ExprKind::Number(literal) = expr.kind
        && let Some(old) = Number::from(literal).to_steps()
    {
        return TextEdit { span, text: Number::from_steps(old + steps).to_string() };
    }
    span.start = span.end;
    let sign = if steps < 0 { '-' } else { '+' };
    TextEdit { span, text: format!(" {sign} {}", Number::from_steps(steps.abs())) }
}
