//! The best that is known of routes.

use std::collections::HashMap;

use domc_compiler::{Model, Path, Query, QueryRoute};

use super::numbers::{count, length};
use crate::findings::Phase;
use crate::view::View;

/// What is known of a query's route.
pub(super) enum Answer<'a> {
    /// The route by the tables.
    Route(&'a QueryRoute),
    /// There are no tables yet.
    Shortest(Path),
    /// The text has errors. This was the route before them, with the model that names its nodes.
    Earlier(&'a QueryRoute, &'a Model),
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
    // While a map cannot be read its names mean nothing, so a query is known by its own.
    let lacks_a_map = view.model().maps.iter().any(|map| map.site().is_none());
    let key = |model: &Model, query: &Query| match lacks_a_map {
        true => vec![Some(query.declaration.name.clone())],
        false => {
            let ends = query.ends.map(|end| end.node.map(|node| model.node_name(node)));
            let closed = query
                .without
                .iter()
                .map(|&link| model.declared_links.get(link).map(|it| it.declaration.name.clone()));
            ends.into_iter().chain(closed).collect()
        }
    };
    let mut earlier = HashMap::new();
    if let Some((build, output)) = view.latest_build() {
        let model = &build.analysis.model;
        let routes = model.queries.iter().zip(&output.routes);
        earlier.extend(routes.map(|(query, route)| (key(model, query), (route, model))));
    }
    let answer = |query| match earlier.get(&key(view.model(), query)) {
        Some(&(route, model)) => Answer::Earlier(route, model),
        None => Answer::Unknown,
    };
    view.model().queries.iter().map(answer).collect()
}

impl Answer<'_> {
    /// Its figures in one line.
    pub(super) fn summary(&self, view: &View) -> String {
        let unreachable = match view.model().has_levels_or_links() {
            true => "unreachable: no open link leads there",
            false => "unreachable: its ends lie on different islands",
        };
        let figures = |route: &QueryRoute| {
            if !route.path.exists() {
                return unreachable.to_owned();
            }
            let (length, hops) =
                (length(view.model(), route.path.length), count(route.hop_count(), "hop", "hops"));
            format!("length {length} · stretch {:.3} · {hops}", route.stretch())
        };
        match self {
            Self::Route(route) => figures(route),
            Self::Earlier(route, _) => format!("{} · {OUTDATED}", figures(route)),
            Self::Shortest(path) if !path.exists() => unreachable.to_owned(),
            Self::Shortest(path) => {
                format!(
                    "shortest path {} · {}",
                    length(view.model(), path.length),
                    why_no_tables(view)
                )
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
