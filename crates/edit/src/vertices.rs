//! Adding and removing a vertex. Queries go on naming the same corners.

use domc_compiler::{Compiler, Model, Node, Obstacle, Statement};
use domc_geometry::Point;
use domc_syntax::ast::{Pair, ShapeKind};
use domc_syntax::{Span, TokenKind, tokens};

use crate::change::Outcome;
use crate::drag::{is_closed, is_rotated, rotated};
use crate::editor::{Editor, Part};
use crate::{Locked, Target};

/// How a shape's vertices are written.
enum Written<'a> {
    List(&'a [Pair]),
    Rect([&'a Pair; 2]),
}

impl<'a> Editor<'a> {
    pub(crate) fn add_vertex(&mut self, name: &str, at: Point) -> Outcome {
        let [Part::Shape(shape)] = self.parts(&[Target::Obstacle(name.to_owned())])?[..] else {
            unreachable!("the name of a shape gives that shape")
        };
        let (statement, written) = self.written(shape)?;
        let line = shape.centre_line.as_ref().map(|line| &line.points);
        let points = line.unwrap_or(&shape.vertices);
        let edges = 0..points.len() - usize::from(line.is_some());
        let distance = |k: &usize| distance_to([points[*k], points[(k + 1) % points.len()]], at);
        let edge = edges.min_by(|a, b| distance(a).total_cmp(&distance(b))).unwrap_or(0);
        if points.contains(&at) {
            return Err("There is a vertex there already.".into());
        }
        // The new pair is typed as the edge's first is: before any `move` or `repeat`.
        let typed = |[x, y]: [&_; 2]| {
            let value = self.model.evaluator();
            let [x, y] = [x, y].map(|expr| value(expr).and_then(|it| it.to_steps()).unwrap_or(0));
            Point::new(at.x - points[edge].x + x, at.y - points[edge].y + y)
        };
        match written {
            Written::Rect(corners) => {
                let mut pairs = self.corners(statement, corners);
                pairs.insert(edge + 1, typed(self.corner(corners, edge)).to_string());
                self.write_polygon(statement, &pairs);
            }
            Written::List(pairs) => {
                let before = &pairs[if line.is_some() {
                    edge
                } else {
                    typed_index(statement, shape, pairs, edge)
                }];
                let pair = typed([&before.x, &before.y]);
                self.insert(before.span.end + statement.start, format!(", {pair}"));
            }
        }
        self.redirect_queries(shape);
        Ok(())
    }

    pub(crate) fn remove_vertex(&mut self, shape: &'a Obstacle, vertex: usize) -> Outcome {
        let (statement, written) = self.written(shape)?;
        match written {
            Written::Rect(corners) => {
                let mut pairs = self.corners(statement, corners);
                pairs.remove(vertex);
                self.write_polygon(statement, &pairs);
            }
            Written::List(pairs) => {
                let is_closed = is_closed(shape, pairs);
                let least = if shape.centre_line.is_some() && !is_closed { 2 } else { 3 };
                if pairs.len() - usize::from(is_closed) <= least {
                    let (name, role) = (&shape.declaration.name, shape.role.keyword().as_str());
                    return Err(Locked(format!(
                        "{name} has no vertex to spare. Delete the whole {role}."
                    )));
                }
                let index = typed_index(statement, shape, pairs, vertex);
                self.remove_pair(statement, pairs, index);
                if is_closed && index == 0 {
                    let closing = pairs[pairs.len() - 1].span.shifted(statement.start);
                    self.replace(
                        closing,
                        self.comments(closing) + self.source(statement, pairs[1].span),
                    );
                }
            }
        }
        self.redirect_queries(shape);
        Ok(())
    }

    fn written(&self, shape: &'a Obstacle) -> Outcome<(&'a Statement, Written<'a>)> {
        let (statement, kind, transforms) = self.syntax_of(shape);
        let written = match kind {
            ShapeKind::Polygon(pairs)
            | ShapeKind::Hull(pairs)
            | ShapeKind::Line { points: pairs, .. } => Written::List(pairs),
            ShapeKind::Rect { from, to, .. } => Written::Rect([from, to]),
            _ => {
                let name = &shape.declaration.name;
                return Err(Locked(format!(
                    "The vertices of {name} follow from its radius and centre."
                )));
            }
        };
        if is_rotated(transforms) { Err(rotated(shape)) } else { Ok((statement, written)) }
    }

    /// A rectangle's four corners as pairs, made of its own expressions.
    fn corners(&self, statement: &Statement, typed: [&'a Pair; 2]) -> Vec<String> {
        let pair = |vertex| {
            let [x, y] = self.corner(typed, vertex).map(|expr| self.source(statement, expr.span));
            format!("({x}, {y})")
        };
        (0..4).map(pair).collect()
    }

    fn write_polygon(&mut self, statement: &Statement, pairs: &[String]) {
        let (shape, _) = statement.syntax().shape().expect("its statement declares a shape");
        let span = shape.span.shifted(statement.start);
        self.replace(span, format!("polygon [{}{}]", self.comments(span), pairs.join(", ")));
    }

    /// With the comma after it, or for the last of a list on one line, the comma before it.
    fn remove_pair(&mut self, statement: &Statement, pairs: &[Pair], index: usize) {
        let span = pairs[index].span.shifted(statement.start);
        let next = tokens(&self.text[span.end as usize..])
            .find(|token| !matches!(token.kind, TokenKind::Comment | TokenKind::Newline));
        let comma = next.filter(|token| token.kind == TokenKind::Comma);
        let from_previous =
            || Span::new(pairs[index.saturating_sub(1)].span.end + statement.start, span.end);
        self.remove(
            comma.map_or_else(from_previous, |comma| span.to(comma.span.shifted(span.end))),
        );
    }

    /// Renames each end of a query that is named after `shape` to the same corner of the changed
    /// text, or the nearest that is left. Numbering a wall's or a hull's vertices is the compiler's
    /// business, so that text is analysed.
    fn redirect_queries(&mut self, shape: &Obstacle) {
        let (old, statement) = (self.model, shape.declaration.statement);
        let symbol = old.symbols.iter().find(|it| it.declaration.statement == statement);
        let uses = symbol.map_or(&[][..], |it| &it.references);
        if uses.is_empty() {
            return;
        }
        let edited = Editor { change: self.change.clone(), ..*self }.finish();
        // Without the queries and links, whose old numbers could be errors that leave it no ground.
        let mut bare = Editor { change: edited, ..*self };
        let users = old.statements.iter().filter(|it| it.syntax().ends().next().is_some());
        users.for_each(|user| bare.remove(user.span()));
        let snapshot = Compiler::after(self.analysis, &bare.finish().apply(self.text)).snapshot();
        for end in old.queries.iter().flat_map(|query| query.ends) {
            let is_named_after = uses.iter().any(|name| end.span.touches(name.start));
            let Some(node) = end.node.filter(|_| is_named_after) else { continue };
            let name = successor(old, node, &snapshot.quick_analysis().model);
            if let Some(name) = name.filter(|name| *name != old.node_name(node)) {
                self.replace(end.span, name);
            }
        }
    }
}

/// The name in `new` of the nearest node that is named after the same shape.
fn successor(old: &Model, node: Node, new: &Model) -> Option<String> {
    let Node::Vertex { obstacle, .. } = node else { return None };
    let (at, count) = (old.position(node), new.obstacles.get(obstacle)?.vertices.len());
    let vertices = (0..count).map(|vertex| Node::Vertex { obstacle, vertex });
    let candidates =
        vertices.filter(|&it| new.is_on_ground(it)).chain(new.on(old.level_of(node)).node_at(at));
    let distance = |it: &Node| new.position(*it).distance(at);
    Some(new.node_name(candidates.min_by(|a, b| distance(a).total_cmp(&distance(b)))?))
}

/// Which of the typed pairs gave a vertex.
fn typed_index(statement: &Statement, shape: &Obstacle, pairs: &[Pair], vertex: usize) -> usize {
    let own = shape.vertex_span(vertex);
    pairs.iter().position(|pair| pair.span.shifted(statement.start) == own).unwrap_or(0)
}

fn distance_to(edge: [Point; 2], at: Point) -> f64 {
    let ([[ax, ay], [bx, by]], [x, y]) = (edge.map(Point::to_units), at.to_units());
    let (dx, dy) = (bx - ax, by - ay);
    let share = ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy).max(f64::MIN_POSITIVE);
    let share = share.clamp(0.0, 1.0);
    (ax + share * dx - x).hypot(ay + share * dy - y)
}
