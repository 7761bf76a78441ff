//! Finds the nodes that queries name.

use std::ops::Range;

use domc_syntax::Span;
use domc_syntax::ast::{self, NodeRef, StatementKind};

use super::Analyser;
use super::names::suggest;
use crate::model::nodes::TypedPosition;
use crate::{
    Code, Declaration, Diagnostic, Endpoint, Expectation, Namespace, Node, Number, Query,
    SymbolKind,
};

/// An end of a query that names a corner which no shape declares, and so waits for the ground.
pub(super) struct CornerEnd {
    pub(super) query: usize,
    pub(super) end: usize,
    pub(super) first: Node,
    pub(super) second: Option<Node>,
    pub(super) number: usize,
}

impl<'db> Analyser<'db> {
    pub(super) fn add_query(&mut self, statement: usize, query: &'db StatementKind) {
        let StatementKind::Query { name, from, to, expectations, unreachable, without, .. } = query
        else {
            return;
        };
        let start = self.start(statement);
        let ends = [(0, from), (1, to)].map(|(number, end)| Endpoint {
            span: end.span.shifted(start),
            node: self.end(statement, number, end),
        });
        let expectations = self.evaluate(statement, |evaluator| {
            let evaluate = |&ast::Expectation { span, metric, comparison, ref limit, .. }| {
                let limit = evaluator.number(limit)?.to_f64();
                Some(Expectation { span: span.shifted(start), metric, comparison, limit })
            };
            expectations.iter().filter_map(evaluate).collect()
        });
        let declaration = self.model.declaration(statement, name);
        let unreachable = unreachable.map(|span| span.shifted(start));
        let without = without.iter().filter_map(|name| self.link_named(statement, name)).collect();
        self.model.queries.push(Query { declaration, ends, expectations, unreachable, without });
    }

    fn end(&mut self, statement: usize, end: usize, syntax: &'db NodeRef) -> Option<Node> {
        if let Some(pair) = &syntax.at {
            let level = self.level(statement, syntax.on.as_deref());
            let (at, level) =
                (self.evaluate(statement, |evaluator| evaluator.point(pair))?, level?);
            let (span, model) = (pair.span.shifted(self.start(statement)), &mut self.model);
            model.positions.push(TypedPosition { at, level, span, place: None });
            return Some(model.position_node(model.positions.len() - 1));
        }
        let parts: Vec<_> = syntax.parts().map(|part| self.node(statement, part)).collect();
        let parts: Vec<Node> = parts.into_iter().collect::<Option<_>>()?;
        let number = match &syntax.number {
            None if parts.len() == 1 => return Some(parts[0]),
            None => Some(0),
            Some(number) => self.evaluate(statement, |it| it.number(number))?.to_count(),
        };
        self.corner_ends.push(CornerEnd {
            query: self.model.queries.len(),
            end,
            first: parts[0],
            second: parts.get(1).copied(),
            number: number.unwrap_or(usize::MAX),
        });
        None
    }

    /// The point or vertex that a name and its indices stand for.
    pub(super) fn node(&mut self, statement: usize, part: &'db NodeRef) -> Option<Node> {
        let start = self.start(statement);
        let symbol = self.resolve(Namespace::Shapes, start, &part.name)?;
        let indices: Option<Vec<Number>> = self.evaluate(statement, |evaluator| {
            part.indices().map(|index| evaluator.number(index)).collect()
        });
        let first = self.first_declared(symbol, start, part)?;
        match self.indexed(first, &self.model.symbols[symbol].copies, &indices?) {
            Ok(node) => Some(node),
            Err([message, help]) => {
                self.no_such_vertex(part.span.shifted(start), symbol, message, help);
                None
            }
        }
    }

    /// The point that a name stands for, or vertex 0 of its shape; of copies, the first. There is none if
    /// the declaration has an error of its own.
    fn first_declared(&mut self, symbol: usize, start: u32, part: &NodeRef) -> Option<Node> {
        let (model, whole) = (&self.model, &self.model.symbols[symbol]);
        let (at, stem) = (whole.declaration.statement, &whole.declaration.name);
        let points = declared_by(at, &model.points, |it| &it.declaration);
        let shapes = declared_by(at, &model.obstacles, |it| &it.declaration);
        let vertex = |obstacle| Node::Vertex { obstacle, vertex: 0 };
        let first = points.clone().map(Node::Point).chain(shapes.clone().map(vertex)).next()?;
        let [message, help] = match (&part.member, whole.kind == SymbolKind::Map) {
            (None, false) => return Some(first),
            (Some(_), false) => {
                [format!("`{stem}` is no map"), "leave out the dot and what follows it".into()]
            }
            (None, true) => [
                format!("`{stem}` is a map, so a route needs one of its points or corners"),
                format!("write one as `{}`, or a position `(X, Y)`", model.node_name(first)),
            ],
            (Some(member), true) => {
                // A map's shapes are in the order of their names, and so are its points.
                let name = format!("{stem}.{}", member.text);
                let (points, shapes) = (
                    (points.start, &model.points[points]),
                    (shapes.start, &model.obstacles[shapes]),
                );
                if let Ok(k) = points.1.binary_search_by(|it| it.declaration.name.cmp(&name)) {
                    return Some(Node::Point(points.0 + k));
                } else if let Ok(k) = shapes.1.binary_search_by(|it| it.declaration.name.cmp(&name))
                {
                    return Some(vertex(shapes.0 + k));
                }
                let all = points
                    .1
                    .iter()
                    .map(|it| &it.declaration)
                    .chain(shapes.1.iter().map(|it| &it.declaration));
                self.report.add_with(Code::UnknownName, || {
                    let message = format!("the map `{stem}` has no shape or point `{}`", member.text);
                    let example = all.clone().next().map(|it| format!(", such as `{}`", it.name));
                    let help = format!(
                        "use a name that the preview shows{}, or a position `(X, Y)`; to take a map's names from a property, give it the option `name`",
                        example.unwrap_or_default()
                    );
                    let error = Diagnostic::error(Code::UnknownName, message)
                        .label(member.span.shifted(start), "not in the map")
                        .help(help);
                    suggest(error, &member.text, all.map(|it| &it.name[stem.len() + 1..]))
                });
                return None;
            }
        };
        self.no_such_vertex(part.span.shifted(start), symbol, message, help);
        None
    }

    /// The first indices choose a copy, and the last a vertex. An error is a message and its help.
    fn indexed(
        &self,
        first: Node,
        counts: &[usize],
        indices: &[Number],
    ) -> Result<Node, [String; 2]> {
        let (place, shape, declaration) = match first {
            Node::Point(point) => (point, None, &self.model.points[point].declaration),
            Node::Vertex { obstacle, .. } => {
                let shape = &self.model.obstacles[obstacle];
                (obstacle, Some(shape), &shape.declaration)
            }
        };
        let (of_copy, rest) = indices.split_at(indices.len().min(counts.len()));
        let copy = counts.iter().enumerate().try_fold(0, |copy, (k, &count)| {
            Some(copy * count + of_copy.get(k)?.to_count().filter(|&index| index < count)?)
        });
        let typed: String = of_copy.iter().map(|index| format!("[{index}]")).collect();
        let stem = declaration.name.split('[').next().unwrap_or_default();
        let name = format!("{stem}{typed}");
        let Some(copy) = copy else {
            let is_link = shape.is_none() && self.model.points[place].is_stop;
            let message = match (of_copy.len() < counts.len(), is_link) {
                (true, true) => format!("`{name}` is a link, so a route needs one of its stops"),
                (true, false) => {
                    format!("`{name}` is repeated, so a route needs one of its copies")
                }
                (false, true) => format!("there is no stop `{name}`"),
                (false, false) => format!("there is no copy `{name}`"),
            };
            let last: String = counts.iter().map(|count| format!("[{}]", count - 1)).collect();
            let (first, vertex) = (
                "[0]".repeat(counts.len()),
                if shape.is_none() { "" } else { ", and then a vertex" },
            );
            return Err([
                message,
                format!("choose one from `{stem}{first}` to `{stem}{last}`{vertex}"),
            ]);
        };
        let Some(shape) = shape else {
            return match rest {
                [] => Ok(Node::Point(place + copy)),
                _ => Err([
                    format!("`{name}` is a point and has no vertices"),
                    format!("write just `{name}`"),
                ]),
            };
        };
        let last = shape.vertices.len() - 1;
        let message = match rest {
            [] => {
                format!("`{name}` is {}, so a route needs one of its vertices", shape.role.noun())
            }
            [index] => match index.to_count().filter(|&vertex| vertex <= last) {
                Some(vertex) => {
                    return Ok(Node::Vertex { obstacle: place + copy, vertex });
                }
                None => format!("`{name}` has no vertex {index}"),
            },
            _ => format!("`{name}` takes one more number, that of a vertex"),
        };
        Err([message, format!("choose one from `{name}[0]` to `{name}[{last}]`")])
    }

    fn no_such_vertex(&mut self, span: Span, symbol: usize, message: String, help: String) {
        self.report.add(
            Diagnostic::error(Code::NoSuchVertex, message)
                .label(span, "not a node")
                .label(self.model.symbols[symbol].declaration.name_span, "declared here")
                .help(help),
        );
    }
}

/// The part of one of the model's lists that a statement declares.
pub(super) fn declared_by<T>(
    statement: usize,
    list: &[T],
    declaration: fn(&T) -> &Declaration,
) -> Range<usize> {
    let before = |statement| list.partition_point(|item| declaration(item).statement < statement);
    before(statement)..before(statement + 1)
}
