//! Finds the nodes that queries name.

use domc_syntax::Span;
use domc_syntax::ast::{self, NodeRef, StatementKind};

use super::Analyser;
use crate::model::nodes::TypedPosition;
use crate::{Code, Diagnostic, Endpoint, Expectation, Namespace, Node, Number, Query};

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
        let StatementKind::Query { name, from, to, expectations, unreachable, .. } = query else {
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
        self.model.queries.push(Query { declaration, ends, expectations, unreachable });
    }

    fn end(&mut self, statement: usize, end: usize, syntax: &'db NodeRef) -> Option<Node> {
        if let Some(pair) = &syntax.at {
            let at = self.evaluate(statement, |evaluator| evaluator.point(pair))?;
            let (span, model) = (pair.span.shifted(self.start(statement)), &mut self.model);
            model.positions.push(TypedPosition { at, span, place: None });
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
    fn node(&mut self, statement: usize, part: &'db NodeRef) -> Option<Node> {
        let start = self.start(statement);
        let symbol = self.resolve(Namespace::Shapes, start, &part.name)?;
        let indices: Option<Vec<Number>> = self.evaluate(statement, |evaluator| {
            part.indices().map(|index| evaluator.number(index)).collect()
        });
        match self.indexed(symbol, &indices?)? {
            Ok(node) => Some(node),
            Err([message, help]) => {
                self.no_such_vertex(part.span.shifted(start), symbol, message, help);
                None
            }
        }
    }

    /// The first indices choose a copy, and the last a vertex. An error is a message and its help.
    /// There is no result if the declaration has an error of its own.
    fn indexed(&self, symbol: usize, indices: &[Number]) -> Option<Result<Node, [String; 2]>> {
        let (model, symbol) = (&self.model, &self.model.symbols[symbol]);
        let (at, counts) = (symbol.declaration.statement, &symbol.copies);
        let point = model.points.partition_point(|it| it.declaration.statement < at);
        let obstacle = model.obstacles.partition_point(|it| it.declaration.statement < at);
        let is_point = model.points.get(point).is_some_and(|it| it.declaration.statement == at);
        let shape = model.obstacles.get(obstacle).filter(|it| it.declaration.statement == at);
        if !is_point && shape.is_none() {
            return None;
        }

        let (of_copy, rest) = indices.split_at(indices.len().min(counts.len()));
        let copy = counts.iter().enumerate().try_fold(0, |copy, (k, &count)| {
            Some(copy * count + of_copy.get(k)?.to_count().filter(|&index| index < count)?)
        });
        let typed: String = of_copy.iter().map(|index| format!("[{index}]")).collect();
        let (stem, name) =
            (&symbol.declaration.name, format!("{}{typed}", symbol.declaration.name));
        let Some(copy) = copy else {
            let message = match of_copy.len() < counts.len() {
                true => format!("`{name}` is repeated, so a route needs one of its copies"),
                false => format!("there is no copy `{name}`"),
            };
            let last: String = counts.iter().map(|count| format!("[{}]", count - 1)).collect();
            let (first, vertex) =
                ("[0]".repeat(counts.len()), if is_point { "" } else { ", and then a vertex" });
            return Some(Err([
                message,
                format!("choose one from `{stem}{first}` to `{stem}{last}`{vertex}"),
            ]));
        };
        let Some(shape) = shape else {
            return Some(match rest {
                [] => Ok(Node::Point(point + copy)),
                _ => Err([
                    format!("`{name}` is a point and has no vertices"),
                    format!("write just `{name}`"),
                ]),
            });
        };
        let last = shape.vertices.len() - 1;
        let message = match rest {
            [] => {
                format!("`{name}` is {}, so a route needs one of its vertices", shape.role.noun())
            }
            [index] => match index.to_count().filter(|&vertex| vertex <= last) {
                Some(vertex) => {
                    return Some(Ok(Node::Vertex { obstacle: obstacle + copy, vertex }));
                }
                None => format!("`{name}` has no vertex {index}"),
            },
            _ => format!("`{name}` takes one more number, that of a vertex"),
        };
        Some(Err([message, format!("choose one from `{name}[0]` to `{name}[{last}]`")]))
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
