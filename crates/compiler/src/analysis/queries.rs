//! Finds the nodes that queries name.

use domc_syntax::ast::{self, NodeRef, StatementKind};

use super::Analyser;

use crate::{Code, Diagnostic, Endpoint, Expectation, Namespace, Node, Query};

impl<'db> Analyser<'db> {
    pub(super) fn add_query(&mut self, statement: usize, query: &'db StatementKind) {
        let StatementKind::Query { name, from, to, expectations, .. } = query else { return };
        let start = self.start(statement);
        let ends = [from, to]
            .map(|end| Endpoint { span: end.span.shifted(start), node: self.node(statement, end) });
        let expectations = self.evaluate(statement, |evaluator| {
            let evaluate = |&ast::Expectation { span, metric, comparison, ref limit, .. }| {
                let limit = evaluator.number(limit)?.to_f64();
                Some(Expectation { span: span.shifted(start), metric, comparison, limit })
            };
            expectations.iter().filter_map(evaluate).collect()
        });
        let declaration = self.model.declaration(statement, name);
        self.model.queries.push(Query { declaration, ends, expectations });
    }

    fn node(&mut self, statement: usize, end: &'db NodeRef) -> Option<Node> {
        let (start, name) = (self.start(statement), &end.name.text);
        let symbol = self.resolve(Namespace::Shapes, start, &end.name)?;
        let index = match &end.index {
            Some(index) => Some(self.evaluate(statement, |evaluator| evaluator.number(index))?),
            None => None,
        };
        let (model, declaration) = (&self.model, &self.model.symbols[symbol].declaration);
        let at = declaration.statement;
        let point = model.points.binary_search_by_key(&at, |point| point.declaration.statement);
        let obstacle = model.obstacles.binary_search_by_key(&at, |it| it.declaration.statement);
        let (message, help) = match (point, obstacle, index) {
            (Ok(point), _, None) => return Some(Node::Point(point)),
            (Ok(_), _, Some(_)) => {
                (format!("`{name}` is a point and has no vertices"), format!("write just `{name}`"))
            }
            (_, Ok(obstacle), index) => {
                let last = model.obstacles[obstacle].vertices.len() - 1;
                let message = match index.map(|index| (index.to_count(), index)) {
                    Some((Some(vertex), _)) if vertex <= last => {
                        return Some(Node::Vertex { obstacle, vertex });
                    }
                    Some((_, index)) => format!("`{name}` has no vertex {index}"),
                    None => {
                        format!("`{name}` is an obstacle, so a route needs one of its vertices")
                    }
                };
                (message, format!("choose one from `{name}[0]` to `{name}[{last}]`"))
            }
            (Err(_), Err(_), _) => return None,
        };
        self.report.add(
            Diagnostic::error(Code::NoSuchVertex, message)
                .label(end.span.shifted(start), "not a node")
                .label(declaration.name_span, "declared here")
                .help(help),
        );
        None
    }
}
