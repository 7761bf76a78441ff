//! The best that is known of routes, and how numbers are written.

use std::collections::HashMap;

use domc_compiler::{Model, Number, Path, Query, Route};

use crate::findings::Phase;
use crate::view::View;

/// What is known of a query's route.
pub(super) enum Answer<'a> {
    /// The route by the tables.
    Route(&'a Route),
    /// There are no tables yet.
    Shortest(Path),
    /// The text has errors. This was the route before them, with the model that names its nodes.
    Earlier(&'a Route, &'a Model),
    Unknown,
}

/// One answer for each of the model's queries.
pub(super) fn answers(view: &View) -> Vec<Answer<'_>> {
    if let Some(output) = view.output() {
        return output.routes.iter().map(Answer::Route).collect();
    }
    if let Ok(Some(paths)) = view.snapshot.shortest_paths() {
        return paths.into_iter().map(Answer::Shortest).collect();
    }
    let mut earlier = HashMap::new();
    if let Some((build, output)) = view.latest_build() {
        let model = &build.analysis.model;
        let routes = model.queries.iter().zip(&output.routes);
        earlier.extend(routes.map(|(query, route)| (ends(model, query), (route, model))));
    }
    let answer = |query| match earlier.get(&ends(view.model(), query)) {
        Some(&(route, model)) => Answer::Earlier(route, model),
        None => Answer::Unknown,
    };
    view.model().queries.iter().map(answer).collect()
}

fn ends(model: &Model, query: &Query) -> [Option<String>; 2] {
    query.ends.map(|end| end.node.map(|node| model.node_name(node)))
}

impl Answer<'_> {
    /// Its figures in one line.
    pub(super) fn summary(&self, view: &View) -> String {
        let figures = |route: &Route| {
            let (length, hops) =
                (measure(route.path.length), count(route.hops.len(), "hop", "hops"));
            format!("length {length} · stretch {:.3} · {hops}", route.stretch())
        };
        match self {
            Self::Route(route) => figures(route),
            Self::Earlier(route, _) => format!("{} · {OUTDATED}", figures(route)),
            Self::Shortest(path) => {
                format!("shortest path {} · {}", measure(path.length), why_no_tables(view))
            }
            Self::Unknown => why_no_tables(view).to_owned(),
        }
    }
}

/// Marks figures that are of an earlier text.
pub(super) const OUTDATED: &str = "as last built";

pub(super) fn why_no_tables(view: &View) -> &'static str {
    match view.findings.phase {
        Phase::Building => "building tables…",
        _ => "no tables until the errors are mended",
    }
}

/// A length or an area, to three decimals, or to three digits if it is small.
pub(super) fn measure(value: f64) -> String {
    let decimals = if value > 0.0 { (2.0 - value.log10().floor()).max(3.0) } else { 3.0 };
    let text = format!("{value:.*}", decimals as usize);
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

/// A number as it would be typed, shortened if it is off the grid.
pub(super) fn value_text(value: &Number) -> String {
    match value.to_steps().map(Number::from_steps) {
        Some(rounded) if rounded != *value && rounded != Number::from_steps(0) => {
            format!("{rounded}…")
        }
        _ => value.to_string(),
    }
}

pub(super) fn count(number: usize, one: &str, several: &str) -> String {
    format!("{number} {}", if number == 1 { one } else { several })
}
