//! Adds the links to the model. Each stop becomes a point of its own, so that it has a table.

use domc_geometry::{Point, STEPS_PER_UNIT};
use domc_syntax::Span;
use domc_syntax::ast::{Arrow, Expr, Name, NodeRef, StatementKind};
use domc_tables::STOP_LIMIT;

use super::Analyser;
use super::names::suggest;
use super::queries::declared_by;
use crate::fix::Fixer;
use crate::{Code, Diagnostic, Endpoint, Link, NamedPoint, Namespace, Node, Param, SymbolKind};

/// Where a stop is, on which level, and the text that says where.
type Stop = (Point, usize, Span);

impl<'db> Analyser<'db> {
    /// The shapes and points have been added, and no query has.
    pub(super) fn add_links(&mut self, links: Vec<(usize, &'db StatementKind)>) {
        let (mut points, mut count) = (Vec::new(), 0);
        for (statement, link) in links {
            let StatementKind::Link { name, stops, arrows, cost, .. } = link else { continue };
            let declaration = self.model.declaration(statement, name);
            count += stops.len();
            if count > STOP_LIMIT {
                return self.report.add(too_many_stops(declaration.name_span));
            } else if !self.is_within_limits()
                || !self.admit(&declaration, stops.len(), stops.len())
            {
                return;
            }
            let places = Vec::from_iter(stops.iter().map(|stop| self.stop(statement, stop)));
            let cost = cost.as_ref().map(|cost| self.cost(statement, cost));
            let Some(places) = places.into_iter().collect::<Option<Vec<Stop>>>() else { continue };
            let end = |stop: &NodeRef| Endpoint {
                span: stop.span.shifted(self.start(statement)),
                node: None,
            };
            let mut link = Link {
                stops: stops.iter().map(end).collect(),
                costs: Vec::new(),
                is_two_way: arrows.iter().map(|&arrow| arrow == Arrow::TwoWay).collect(),
                declaration,
            };
            for two in places.windows(2) {
                link.costs
                    .push(cost.unwrap_or(Some(two[0].0.distance(two[1].0))).unwrap_or(f64::NAN));
            }
            let fixer = Fixer::new(self.text, &self.model);
            self.report.extend(faulty_step(&link, &places, fixer));
            points.extend(places.iter().enumerate().map(|(k, &(at, level, at_span))| NamedPoint {
                declaration: link.declaration.of_copy(&format!("[{k}]")),
                at,
                at_span,
                level,
                is_stop: true,
            }));
            let symbol = self.names.find(Namespace::Shapes, &name.text);
            symbol.into_iter().for_each(|it| self.model.symbols[it].copies = vec![stops.len()]);
            self.model.declared_links.push(link);
        }
        self.model
            .declared_links
            .sort_unstable_by(|a, b| a.declaration.name.cmp(&b.declaration.name));
        if !points.is_empty() {
            self.model.points.append(&mut points);
            self.model.points.sort_by_key(|point| point.declaration.statement);
            self.find_stops();
        }
    }

    /// Tells each link which of the model's points its stops are.
    pub(super) fn find_stops(&mut self) {
        for Link { declaration, stops, .. } in &mut self.model.declared_links {
            let points =
                declared_by(declaration.statement, &self.model.points, |it| &it.declaration);
            stops
                .iter_mut()
                .zip(points)
                .for_each(|(stop, point)| stop.node = Some(Node::Point(point)));
        }
    }

    fn stop(&mut self, statement: usize, stop: &'db NodeRef) -> Option<Stop> {
        let (start, span) = (self.start(statement), stop.span.shifted(self.start(statement)));
        if let Some(pair) = &stop.at {
            let level = self.level(statement, stop.on.as_deref());
            let at = self.evaluate(statement, |evaluator| evaluator.point(pair));
            return Some((at?, level?, pair.span.shifted(start)));
        }
        let symbol = self.names.find(Namespace::Shapes, &stop.name.text);
        let kind = symbol.map_or(SymbolKind::Point, |symbol| self.model.symbols[symbol].kind);
        let may_be_a_point = matches!(kind, SymbolKind::Point | SymbolKind::Map);
        if !may_be_a_point || stop.meets.is_some() || stop.number.is_some() {
            stop.parts().for_each(|part| _ = self.resolve(Namespace::Shapes, start, &part.name));
        } else if let Node::Point(point) = self.node(statement, stop)? {
            return Some((self.model.points[point].at, self.model.points[point].level, span));
        }
        let message =
            format!("`{}` is no point, so a link cannot stop there", &self.text[span.range()]);
        let error = Diagnostic::error(Code::InvalidLink, message).label(span, "this stop");
        self.report
            .add(error.help("name a `point`, or write a position such as `(3, 4) on upper`"));
        None
    }

    fn cost(&mut self, statement: usize, cost: &Expr) -> Option<f64> {
        let number = self.evaluate(statement, |evaluator| evaluator.number(cost))?;
        let largest = Param::LARGEST as i64 * STEPS_PER_UNIT;
        let steps = number.to_steps().filter(|steps| (1..=largest).contains(steps));
        if steps.is_none() {
            let error =
                Diagnostic::error(Code::InvalidLink, format!("a link's cost cannot be {number}"))
                    .label(cost.span.shifted(self.start(statement)), "out of range")
                    .help("a cost is a length above 0: give one from 0.000001 to 1e9");
            self.report.add(error);
        }
        steps.map(|_| number.to_f64())
    }

    /// The index of the link that a `without` names.
    pub(super) fn link_named(&mut self, statement: usize, name: &'db Name) -> Option<usize> {
        let (span, model) = (name.span.shifted(self.start(statement)), &mut self.model);
        let symbol = self.names.find(Namespace::Shapes, &name.text);
        symbol.into_iter().for_each(|symbol| model.symbols[symbol].references.push(span));
        let is_link = symbol.is_some_and(|symbol| model.symbols[symbol].kind == SymbolKind::Link);
        if !is_link && !self.names.may_be_declared(&name.text) {
            self.report.add_with(Code::UnknownName, || {
                let other = symbol.map(|it| (model.symbols[it].declaration.name_span, "this is no link".into()));
                let error = Diagnostic::error(Code::UnknownName, format!("no link is named `{}`", name.text))
                    .label(span, "not a link")
                    .labels(other)
                    .help("only a `link` can close: for a door, link the two sides of a wall that has no opening there");
                suggest(error, &name.text, model.declared_links.iter().map(|it| &*it.declaration.name))
            });
        }
        model.declared_links.binary_search_by(|link| (*link.declaration.name).cmp(&name.text)).ok()
    }
}

/// The first step that goes nowhere, or costs nothing.
fn faulty_step(link: &Link, places: &[Stop], fixer: Fixer) -> Option<Diagnostic> {
    let name = &link.declaration.name;
    let stays = |k: usize| (places[k].0, places[k].1) == (places[k + 1].0, places[k + 1].1);
    let step = (0..link.costs.len()).find(|&k| stays(k) || link.costs[k] == 0.0)?;
    let span = link.stops[step].span.to(link.stops[step + 1].span);
    Some(match stays(step) {
        true => Diagnostic::error(Code::InvalidLink, format!("`{name}` leads from a place to itself"))
            .label(span, "these are one place")
            .help("move a stop, or put it on another level with `on`"),
        false => Diagnostic::error(Code::InvalidLink, format!("`{name}` would have a cost of 0"))
            .label(span, "one is straight above the other")
            .help("without `cost`, a step costs its distance in x and y: say what walk it is worth, as in `cost 10`")
            .fixes([fixer.append(link.declaration.span, "cost 10")]),
    })
}

fn too_many_stops(span: Span) -> Diagnostic {
    Diagnostic::error(Code::LimitExceeded, "the links have more than 20,000 stops together")
        .label(span, "the limit is passed here")
        .help("draw a door that never closes as an `opening`, or divide the site")
}
