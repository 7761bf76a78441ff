//! Moving shapes, points and vertices. Only literals are ever rewritten.

use std::collections::HashSet;

use domc_compiler::{Obstacle, Statement};
use domc_geometry::Point;
use domc_syntax::ast::{Expr, Pair, ShapeKind, StatementKind, Transform, TransformKind};

use crate::change::Outcome;
use crate::editor::{Editor, Part};
use crate::{Axis, Locked, Target, grid};

/// An x and a y in a statement, which need not be of one pair.
type Coordinates<'a> = [&'a Expr; 2];

fn of_pair(pair: &Pair) -> Coordinates<'_> {
    [&pair.x, &pair.y]
}

impl<'a> Editor<'a> {
    /// A computed coordinate of a point or a vertex holds all targets to the other axis.
    pub(crate) fn drag(&mut self, targets: &[Target], asked: Point) -> Outcome {
        let mut parts = self.parts(targets)?;
        let mut wholes = HashSet::new();
        parts.retain(|part| matches!(part, Part::Vertex(..)) || wholes.insert(part.key()));
        parts.retain(|part| !matches!(part, Part::Vertex(..)) || !wholes.contains(&part.key()));
        self.carry_doors(&mut parts);

        let mut locks = [None, None];
        for &part in &parts {
            let statement = self.statement(part);
            for (axis, expr) in
                self.own_coordinates(part)?.into_iter().flat_map(|it| [0, 1].into_iter().zip(it))
            {
                if self.literal(statement, expr).is_none() {
                    locks[axis] =
                        Some(Locked::computed("Its position", self.source(statement, expr.span)));
                }
            }
        }
        let (by, along) = match locks {
            [None, None] => (asked, None),
            [Some(_), None] if asked.y != 0 || asked.x == 0 => {
                (Point::new(0, asked.y), Some(Axis::Y))
            }
            [None, Some(_)] if asked.x != 0 || asked.y == 0 => {
                (Point::new(asked.x, 0), Some(Axis::X))
            }
            [Some(lock), _] | [_, Some(lock)] => return Err(lock),
        };
        self.change.along = along;
        parts.into_iter().try_for_each(|part| self.move_part(part, by))
    }

    pub(crate) fn move_part(&mut self, part: Part<'a>, by: Point) -> Outcome {
        let statement = self.statement(part);
        let at = match part {
            Part::Shape(shape) => return self.move_shape(shape, by),
            Part::Vertex(shape, vertex) => shape.vertices[vertex],
            Part::Point(point) => point.at,
        };
        grid::shifted(at, by)?;
        match (part, statement.syntax().shape().map(|(shape, _)| &shape.kind)) {
            (Part::Vertex(shape, _), Some(ShapeKind::Circle { radius, .. })) => {
                self.resize(statement, radius, outward(shape, at, by))
            }
            _ => self.shift(statement, &self.own_coordinates(part)?, by),
        }
    }

    /// Changes its last `move`, or else every coordinate, or else appends a `move`.
    fn move_shape(&mut self, shape: &'a Obstacle, by: Point) -> Outcome {
        shape.vertices.iter().try_for_each(|&vertex| grid::shifted(vertex, by).map(drop))?;
        let (statement, kind, transforms) = self.syntax_of(shape);
        let last_move = transforms.iter().rev().find_map(|transform| match &transform.kind {
            TransformKind::Move(offset) => Some((transform.span, offset)),
            _ => None,
        });
        let pairs: Vec<&Pair> = match (last_move, kind) {
            _ if by == Point::default() => return Ok(()),
            (Some((clause, offset)), _) => {
                let is_undone = of_pair(offset).map(|it| self.literal(statement, it))
                    == [Some(-by.x), Some(-by.y)];
                if is_undone && self.remove_clause(statement, clause) {
                    return Ok(());
                }
                vec![offset]
            }
            _ if is_rotated(transforms) => Vec::new(),
            (_, ShapeKind::Polygon(pairs) | ShapeKind::Hull(pairs)) => pairs.iter().collect(),
            (_, ShapeKind::Line { points, .. }) => points.iter().collect(),
            (_, ShapeKind::Rect { from, to, .. }) => vec![from, to],
            (_, ShapeKind::Regular { centre, .. } | ShapeKind::Circle { centre, .. }) => {
                vec![centre]
            }
            _ => Vec::new(),
        };
        let coordinates = Vec::from_iter(pairs.into_iter().map(of_pair));
        if coordinates.is_empty() || self.shift(statement, &coordinates, by).is_err() {
            self.insert(self.end_before_level(statement), format!(" move {by}"));
        }
        Ok(())
    }

    /// What has to change for a point or a vertex to move. A whole shape can always move.
    fn own_coordinates(&self, part: Part<'a>) -> Outcome<Vec<Coordinates<'a>>> {
        let (shape, vertex) = match (part, &self.statement(part).syntax().kind) {
            (Part::Vertex(shape, vertex), _) => (shape, vertex),
            (_, StatementKind::Point { at, .. }) => return Ok(vec![of_pair(at)]),
            (Part::Point(stop), _) => return Ok(vec![of_pair(self.typed_stop(stop)?)]),
            _ => return Ok(Vec::new()),
        };
        let (statement, kind, transforms) = self.syntax_of(shape);
        let (name, role) = (&shape.declaration.name, shape.role.keyword().as_str());
        match kind {
            ShapeKind::Circle { .. } => Ok(Vec::new()),
            ShapeKind::Regular { .. } => Err(Locked(format!(
                "{name} is regular, so its vertices follow from its radius and centre. Drag the \
                 whole {role}, or change those."
            ))),
            _ if is_rotated(transforms) => Err(rotated(shape)),
            ShapeKind::Rect { from, to, .. } => Ok(vec![self.corner([from, to], vertex)]),
            ShapeKind::Polygon(pairs)
            | ShapeKind::Hull(pairs)
            | ShapeKind::Line { points: pairs, .. } => {
                let own = shape.vertex_span(vertex);
                let typed = pairs.iter().position(|pair| pair.span.shifted(statement.start) == own);
                let closing =
                    (typed == Some(0) && is_closed(shape, pairs)).then(|| pairs.len() - 1);
                Ok(typed.into_iter().chain(closing).map(|k| of_pair(&pairs[k])).collect())
            }
            _ => {
                Err(Locked(format!("The vertices of {name} are computed. Drag the whole {role}.")))
            }
        }
    }

    /// The x and the y that make a rectangle's corner, counted from the lower left.
    pub(crate) fn corner(&self, [from, to]: [&'a Pair; 2], vertex: usize) -> Coordinates<'a> {
        let value_of = self.model.evaluator();
        let [mut xs, mut ys] = [[&from.x, &to.x], [&from.y, &to.y]];
        for sides in [&mut xs, &mut ys] {
            sides.sort_by_key(|side| value_of(side).and_then(|value| value.to_steps()));
        }
        [xs[usize::from(matches!(vertex, 1 | 2))], ys[usize::from(vertex >= 2)]]
    }

    /// Adds the offset to each x and y. It changes nothing unless all that must change are literals.
    fn shift(&mut self, statement: &Statement, coordinates: &[Coordinates], by: Point) -> Outcome {
        let changes = coordinates.iter().flat_map(|&[x, y]| [(x, by.x), (y, by.y)]);
        let values = changes.filter(|&(_, by)| by != 0).map(|(expr, by)| {
            let steps = self.literal(statement, expr).and_then(|steps| steps.checked_add(by));
            let lock = || Locked::computed("Its position", self.source(statement, expr.span));
            Ok((expr, steps.ok_or_else(lock)?))
        });
        for (expr, steps) in values.collect::<Outcome<Vec<_>>>()? {
            self.set(statement, expr, steps);
        }
        Ok(())
    }

    fn resize(&mut self, statement: &Statement, radius: &Expr, by: f64) -> Outcome {
        let lock = || Locked::computed("Its radius", self.source(statement, radius.span));
        let old = self.literal(statement, radius).ok_or_else(lock)?;
        match old + grid::steps(by)? {
            ..=0 => return Err("A circle needs a radius above 0.".into()),
            new if new != old => self.set(statement, radius, new),
            _ => {}
        }
        Ok(())
    }

    pub(crate) fn syntax_of(
        &self,
        shape: &'a Obstacle,
    ) -> (&'a Statement, &'a ShapeKind, &'a [Transform]) {
        let statement = self.statement(Part::Shape(shape));
        let (shape, transforms) =
            statement.syntax().shape().expect("its statement declares a shape");
        (statement, &shape.kind, transforms)
    }
}

/// How far an offset takes a vertex of a circle away from the centre.
fn outward(circle: &Obstacle, vertex: Point, by: Point) -> f64 {
    let ring = &circle.vertices;
    let [[ax, ay], [cx, cy], [x, y], [dx, dy]] =
        [ring[0], ring[ring.len() / 2], vertex, by].map(Point::to_units);
    let (x, y) = (x - (ax + cx) / 2.0, y - (ay + cy) / 2.0);
    let radius = x.hypot(y);
    if radius == 0.0 {
        dx
    } else {
        grid::tidy((dx * x + dy * y) / radius, radius.max(dx.hypot(dy)))
    }
}

/// Whether the last pair of a polygon or a wall only repeats the first.
pub(crate) fn is_closed(shape: &Obstacle, pairs: &[Pair]) -> bool {
    match &shape.centre_line {
        Some(line) => pairs.len() > 2 && line.points.first() == line.points.last(),
        None => {
            shape.kind == domc_compiler::ShapeKind::Polygon && pairs.len() > shape.vertices.len()
        }
    }
}

pub(crate) fn is_rotated(transforms: &[Transform]) -> bool {
    transforms.iter().any(|transform| matches!(transform.kind, TransformKind::Rotate(_)))
}

pub(crate) fn rotated(shape: &Obstacle) -> Locked {
    let (name, role) = (&shape.declaration.name, shape.role.keyword().as_str());
    Locked(format!(
        "{name} is rotated about its middle, so changing one vertex would move them all. Drag the \
         whole {role}, or remove its rotation."
    ))
}
