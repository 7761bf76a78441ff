//! Tests each query's route against what the file expects of it.

use domc_syntax::Span;
use domc_syntax::closed::{Comparison, Metric};

use crate::diagnostic::Report;
use crate::{Code, Diagnostic, Expectation, Model, Place, Query, QueryRoute};

/// Lengths are sums of square roots, so two that differ by less than this share count as equal.
const ROUNDING: f64 = 1e-10;

impl Expectation {
    /// The value that this expectation tests.
    pub fn measure(&self, route: &QueryRoute) -> f64 {
        match self.metric.closed() {
            Metric::Stretch => route.stretch(),
            Metric::Length => route.path.length,
            Metric::Hops => route.hop_count() as f64,
        }
    }

    fn holds(&self, route: &QueryRoute) -> bool {
        self.accepts(self.measure(route))
    }

    fn accepts(&self, value: f64) -> bool {
        let is_equal = (value - self.limit).abs() <= ROUNDING * value;
        match self.comparison.closed() {
            Comparison::Less => value < self.limit && !is_equal,
            Comparison::AtMost => value < self.limit || is_equal,
            Comparison::AtLeast => value > self.limit || is_equal,
            Comparison::Greater => value > self.limit && !is_equal,
        }
    }

    /// A failing value, with enough decimals to show that it fails.
    fn show(&self, value: f64) -> f64 {
        let mut rounded =
            (3..12).map(|places| 10_f64.powi(places)).map(|unit| (value * unit).round() / unit);
        rounded.find(|&shown| !self.accepts(shown)).unwrap_or(value)
    }
}

pub(crate) fn failures(model: &Model, routes: &[QueryRoute]) -> Vec<Diagnostic> {
    let mut report = Report::default();
    for (query, route) in model.queries.iter().zip(routes).filter(|it| it.1.path.exists()) {
        if let Some(span) = query.unreachable {
            report.add_with(Code::ExpectationFailed, || reachable(model, query, span, route));
        }
        for expectation in query.expectations.iter().filter(|expectation| !expectation.holds(route))
        {
            report.add_with(Code::ExpectationFailed, || failure(model, query, expectation, route));
        }
    }
    report.finish()
}

fn failure(
    model: &Model,
    query: &Query,
    expectation: &Expectation,
    route: &QueryRoute,
) -> Diagnostic {
    let value = expectation.show(expectation.measure(route));
    let measured = match expectation.metric.closed() {
        Metric::Stretch => format!("a stretch of {value}"),
        Metric::Length => format!("a length of {value}"),
        Metric::Hops => format!("{value} {}", if value == 1.0 { "hop" } else { "hops" }),
    };
    let (relation, is_upper) = match expectation.comparison.closed() {
        Comparison::Less => ("less than", true),
        Comparison::AtMost => ("at most", true),
        Comparison::AtLeast => ("at least", false),
        Comparison::Greater => ("more than", false),
    };
    let shortest = route.shortest.length;
    let help = match expectation.metric.closed() {
        Metric::Length if route.counts_hops => {
            "change the plan, `param cost` or the limit".to_owned()
        }
        Metric::Length if is_upper && !expectation.accepts(shortest) => {
            let shortest = expectation.show(shortest);
            format!("even the shortest path is {shortest} long: change the plan or the limit")
        }
        Metric::Length | Metric::Stretch if is_upper => {
            "bound the stretch of all routes with `param max_stretch`, or raise the limit"
                .to_owned()
        }
        _ => "change the plan or the limit".to_owned(),
    };
    let message = format!("the route of `{}` has {measured}", query.declaration.name);
    Diagnostic::error(Code::ExpectationFailed, message)
        .label(expectation.span, format!("expected {relation} {}", expectation.limit))
        .help(help)
        .places(hops(model, route))
}

fn reachable(model: &Model, query: &Query, span: Span, route: &QueryRoute) -> Diagnostic {
    let message =
        format!("`{}` has a route, {:.3} long", query.declaration.name, route.path.length);
    let help = match (0..route.hop_count()).find_map(|step| route.path.link_from(step)) {
        Some(link) => {
            format!("it takes the link `{}`", model.declared_links[link].declaration.name)
        }
        None => "close the gap that it passes through, which `domc render` shows".to_owned(),
    };
    Diagnostic::error(Code::ExpectationFailed, message)
        .label(span, "expected none")
        .help(help)
        .places(hops(model, route))
}

fn hops(model: &Model, route: &QueryRoute) -> impl Iterator<Item = Place> {
    let hop = |(_, ends): (usize, &[_])| {
        model.beside(ends[0], Place::Segment(model.position(ends[0]), model.position(ends[1])))
    };
    route
        .path
        .nodes
        .windows(2)
        .enumerate()
        .filter(|it| route.path.link_from(it.0).is_none())
        .flat_map(hop)
}
