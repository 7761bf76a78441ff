//! `domc/move`: a drag in the picture, as edits to the text. Only literals are ever rewritten.

use domc_compiler::{Node, Number, Obstacle, Statement};
use domc_geometry::{COORDINATE_LIMIT, Point, STEPS_PER_UNIT};
use domc_syntax::Span;
use domc_syntax::ast::{Expr, ExprKind, Pair, ShapeKind, StatementKind, Transform, TransformKind};
use tower_lsp::lsp_types::TextEdit;

use super::locate::{node_named, obstacle_named};
use super::messages::{Edits, Target};
use crate::view::View;

/// The edits, or the reason for a lock in words for the user.
type Outcome = Result<Vec<TextEdit>, String>;

pub(crate) fn drag(view: &View, target: &Target, by: [f64; 2]) -> Edits {
    let edits = on_grid(by).and_then(|by| match target {
        Target::Obstacle(name) => Drag { view, by }.obstacle(obstacle_named(view.model(), name)?),
        Target::Node(name) => Drag { view, by }.node(node_named(view.model(), name)?),
        Target::Query(_) | Target::Problem(_) => Err("Only shapes and nodes can move.".into()),
    });
    Edits::new(view.version, edits)
}

fn on_grid(by: [f64; 2]) -> Result<Point, String> {
    let steps = by.map(|units| (units * STEPS_PER_UNIT as f64).round());
    if steps.iter().all(|steps| steps.abs() <= 2.0 * COORDINATE_LIMIT as f64) {
        Ok(Point::new(steps[0] as i64, steps[1] as i64))
    } else {
        Err(TOO_FAR.into())
    }
}

const TOO_FAR: &str = "That is too far: coordinates lie within ±4,000,000,000.";

struct Drag<'a> {
    view: &'a View,
    by: Point,
}

impl Drag<'_> {
    /// Changes a trailing `move`, or else every coordinate, or else appends a `move`. Copies move as one.
    fn obstacle(&self, obstacle: &Obstacle) -> Outcome {
        obstacle.vertices.iter().try_for_each(|&vertex| self.check_range(vertex))?;
        let (statement, shape, transforms) = self.syntax_of(obstacle);
        let mut kinds = transforms.iter().map(|transform| &transform.kind);
        let last = kinds.rfind(|kind| !matches!(kind, TransformKind::Repeat(..)));
        let pairs: Vec<&Pair> = match (last, shape) {
            (Some(TransformKind::Move(by)), _) => vec![by],
            (None, ShapeKind::Polygon(pairs) | ShapeKind::Hull(pairs)) => pairs.iter().collect(),
            (None, ShapeKind::Rect { from, to, .. }) => vec![from, to],
            (None, ShapeKind::Line { points, .. }) => points.iter().collect(),
            (None, ShapeKind::Regular { centre, .. } | ShapeKind::Circle { centre, .. }) => {
                vec![centre]
            }
            _ => return Ok(self.append_move(statement)),
        };
        let coordinates = pairs.into_iter().map(|pair| [&pair.x, &pair.y]);
        self.shift(statement, coordinates).or_else(|_| Ok(self.append_move(statement)))
    }

    fn append_move(&self, statement: &Statement) -> Vec<TextEdit> {
        let end = Span::new(statement.span().end, statement.span().end);
        let edit = || self.view.edit(end, format!(" move {}", self.by));
        (self.by != Point::default()).then(edit).into_iter().collect()
    }

    fn node(&self, node: Node) -> Outcome {
        let model = self.view.model();
        self.check_range(model.position(node))?;
        match node {
            Node::Vertex { obstacle, vertex }
                if vertex >= model.obstacles[obstacle].vertices.len() =>
            {
                let name = model.node_name(node);
                Err(format!("{name} is no vertex: it follows from the shapes near it. Drag those."))
            }
            Node::Vertex { obstacle, vertex } => self.vertex(&model.obstacles[obstacle], vertex),
            Node::Point(point) => {
                let statement = &model.statements[model.points[point].declaration.statement];
                let StatementKind::Point { at, .. } = &statement.syntax().kind else {
                    unreachable!("a point comes from a `point` statement")
                };
                self.shift(statement, [[&at.x, &at.y]])
            }
        }
    }

    fn vertex(&self, obstacle: &Obstacle, vertex: usize) -> Outcome {
        let (statement, shape, transforms) = self.syntax_of(obstacle);
        let name = &obstacle.declaration.name;
        let role = obstacle.role.keyword().as_str();
        let own = obstacle.vertex_span(vertex);
        let is_own = |pair: &&Pair| pair.span.shifted(statement.start) == own;
        let is_rotation =
            |transform: &Transform| matches!(transform.kind, TransformKind::Rotate(_));
        match shape {
            ShapeKind::Regular { .. } => Err(format!(
                "{name} is regular, so its vertices follow from its radius and centre. Drag the \
                 whole {role}, or change those."
            )),
            _ if transforms.iter().any(is_rotation) => Err(format!(
                "{name} is rotated about its middle, so moving one vertex would move them all. \
                 Drag the whole {role}, or remove its rotation."
            )),
            ShapeKind::Rect { from, to, .. } => {
                self.shift(statement, [self.corner(from, to, vertex)])
            }
            ShapeKind::Polygon(pairs) | ShapeKind::Hull(pairs) => {
                let is_closed =
                    matches!(shape, ShapeKind::Polygon(_)) && pairs.len() > obstacle.vertices.len();
                let typed = pairs.iter().filter(is_own);
                let repeated = pairs.last().filter(|_| is_closed && vertex == 0);
                self.shift(statement, typed.chain(repeated).map(|pair| [&pair.x, &pair.y]))
            }
            ShapeKind::Line { points, .. } => {
                let ends: Vec<&Pair> = points.first().into_iter().chain(points.last()).collect();
                let closes = obstacle.rings().count() > 1 && ends.iter().any(is_own);
                let moved = if closes { ends } else { points.iter().filter(is_own).collect() };
                self.shift(statement, moved.into_iter().map(|pair| [&pair.x, &pair.y]))
            }
            _ => Err(format!("The vertices of {name} are computed. Drag the whole {role}.")),
        }
    }

    /// The x and the y that make a rectangle's corner, counted from the lower left.
    fn corner<'a>(&self, from: &'a Pair, to: &'a Pair, vertex: usize) -> [&'a Expr; 2] {
        let value_of = self.view.model().evaluator();
        let [mut xs, mut ys] = [[&from.x, &to.x], [&from.y, &to.y]];
        for sides in [&mut xs, &mut ys] {
            sides.sort_by_key(|side| value_of(side).and_then(|value| value.to_steps()));
        }
        [xs[usize::from(matches!(vertex, 1 | 2))], ys[usize::from(vertex >= 2)]]
    }

    /// Adds the displacement to each x and y, if all are literals.
    fn shift<'a>(
        &self,
        statement: &Statement,
        coordinates: impl IntoIterator<Item = [&'a Expr; 2]>,
    ) -> Outcome {
        let mut edits = Vec::new();
        for (expr, by) in
            coordinates.into_iter().flat_map(|[x, y]| [(x, self.by.x), (y, self.by.y)])
        {
            let span = expr.span.shifted(statement.start);
            let text = &self.view.text()[span.range()];
            let literal = match expr.kind {
                ExprKind::Number(literal) if !text.contains('#') => Number::from(literal),
                _ => return Err(computed(text)),
            };
            let steps =
                literal.to_steps().and_then(|steps| steps.checked_add(by)).ok_or(TOO_FAR)?;
            if by != 0 {
                edits.push(self.view.edit(span, Number::from_steps(steps).to_string()));
            }
        }
        edits.sort_by_key(|edit| edit.range.start);
        Ok(edits)
    }

    fn check_range(&self, at: Point) -> Result<(), String> {
        let farthest = (at.x + self.by.x).abs().max((at.y + self.by.y).abs());
        if farthest <= COORDINATE_LIMIT { Ok(()) } else { Err(TOO_FAR.into()) }
    }

    fn syntax_of(&self, obstacle: &Obstacle) -> (&Statement, &ShapeKind, &[Transform]) {
        let statement = &self.view.model().statements[obstacle.declaration.statement];
        let (shape, transforms) =
            statement.syntax().shape().expect("its statement declares a shape");
        (statement, &shape.kind, transforms)
    }
}

fn computed(expression: &str) -> String {
    let line = expression.lines().next().unwrap_or_default();
    let shown: String = line.chars().take(40).collect();
    let cut = if shown.len() < expression.len() { "…" } else { "" };
    format!(
        "Its position is computed from {shown}{cut}. Change that, or write a plain number there."
    )
}
