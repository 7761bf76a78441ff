//! Messages on points and queries that are cut off, on the ground or in a radio network.

use domc_geometry::{Scene, in_units};
use domc_ground::Obstruction;

use crate::diagnostic::Report;
use crate::fix::Fixer;
use crate::model::connections::{Connections, Island};
use crate::{
    Bounds, Code, Diagnostic, Fix, Islands, Model, Node, Obstacle, OnLevel, Param, Query, Role,
};

const MOST_ISLANDS_SHOWN: usize = 4;

/// The model has its [devices](Model::devices). `relays` is asked for its fix only if points are apart.
pub(crate) fn check_islands(
    text: &str,
    model: &Model,
    report: &mut Report,
    relays: impl FnOnce() -> Option<Fix>,
) {
    let fixer = Fixer::new(text, model);
    let connections = &Connections::new(model);
    if let Some(diagnostic) = disconnected(model, connections) {
        let allow = fixer.set_param(Param::Islands, "allow");
        report.add(diagnostic.fixes(relays().into_iter().chain([allow])));
    }
    for query in model.queries.iter().filter(|query| query.unreachable.is_none()) {
        if let [Some(from), Some(to)] = query.ends.map(|end| model.island_of_routes(end.node?))
            && !connections.leads([from, to], &query.without)
        {
            report.add_with(Code::NoRoute, || {
                no_route(model, query, connections, [from, to])
                    .fixes(fixer.expect_unreachable(query))
            });
        }
    }
}

fn no_route(
    model: &Model,
    query: &Query,
    connections: &Connections,
    [from, to]: [Island; 2],
) -> Diagnostic {
    let ends = || query.ends.iter().filter_map(|end| end.node);
    let names: Vec<String> = ends().map(|node| model.node_name(node)).collect();
    let (remark, help) = if connections.leads([from, to], &[]) {
        (
            "every way between these takes a link that `without` closes",
            "add another link".to_owned(),
        )
    } else if connections.group(from) == connections.group(to) {
        ("a one-way link is in the way", "write `<->` in that link, add another".to_owned())
    } else if from.0 != to.0 {
        ("no link joins these", how_to_join(model, [from, to]))
    } else {
        ("these are on different islands", how_to_join(model, [from, to]))
    };
    Diagnostic::error(
        Code::NoRoute,
        format!("there is no route from `{}` to `{}`", names[0], names[1]),
    )
    .label(query.ends[0].span.to(query.ends[1].span), remark)
    .help(format!("{help}, or write `expect unreachable`"))
    .places(ends().flat_map(|node| model.place(node)))
}

/// Blames the points that are not on the island with the most. Islands that links join count as one.
fn disconnected(model: &Model, connections: &Connections) -> Option<Diagnostic> {
    if model.params.islands == Islands::Allow || model.island_count()? == 1 {
        return None;
    }
    let points = (0..model.points.len()).map(Node::Point).filter(|&it| model.shown(it) == Some(it));
    let with_island = |point| Some((connections.group(model.island_of_routes(point)?), point));
    let mut points: Vec<(Island, Node)> = points.filter_map(with_island).collect();
    points.sort_by_key(|&(island, _)| island);
    let mut islands: Vec<&[(Island, Node)]> = points.chunk_by(|a, b| a.0 == b.0).collect();
    islands.sort_by_key(|points| (std::cmp::Reverse(points.len()), model.node_span(points[0].1)));
    let [main, others @ ..] = &islands[..] else { return None };
    let [name, main_name] = [others.first()?, main].map(|points| model.node_name(points[0].1));
    let message = match points.len() - main.len() {
        1 => format!("`{name}` cannot be reached from `{main_name}`"),
        count => format!("{count} points, such as `{name}`, cannot be reached from `{main_name}`"),
    };
    let shown = || others.iter().take(MOST_ISLANDS_SHOWN).chain([main]);
    let label = |points: &&[(Island, Node)]| {
        let (name, span) = (model.node_name(points[0].1), model.node_span(points[0].1));
        match points.len() {
            1 => (span, format!("`{name}` is the only point on its island")),
            count => (span, format!("`{name}` is one of {count} points on its island")),
        }
    };
    let diagnostic = match model.params.islands {
        Islands::Deny => Diagnostic::error(Code::Disconnected, message),
        _ => Diagnostic::warning(Code::Disconnected, message),
    };
    Some(
        diagnostic
            .labels(shown().map(label))
            .help(format!(
                "{}, or write `param islands = allow`",
                how_to_join(model, [others[0][0].0, main[0].0])
            ))
            .places(shown().flat_map(|points| model.place(points[0].1))),
    )
}

fn how_to_join(model: &Model, [(level, island), (other, _)]: [Island; 2]) -> String {
    if level != other {
        let [a, b] = [level, other].map(|level| &model.levels[level].name);
        let is_split = |level| model.on(level).devices().is_some_and(|it| it.island_count() > 1);
        let by_link = format!("join the levels `{a}` and `{b}` by a `link`");
        return match [level, other].into_iter().find(|&it| is_split(it)) {
            Some(split) if !model.declared_links.is_empty() => format!(
                "{by_link} between these islands, or on `{}`, {}",
                model.levels[split].name,
                how_to_join(model, [(split, island); 2])
            ),
            _ => by_link,
        };
    }
    let level = model.on(level);
    let [of_links, of_ground] =
        [level.devices(), level.scene()].map(|it| it.map_or(1, Scene::island_count));
    if level.links().is_some() && (of_ground == 1 || of_links > of_ground) {
        let range = if model.params.range.is_some() { ", raise the `range`" } else { "" };
        return format!("add relays with `domc network --add-relays`{range}");
    }
    let width = in_units(model.params.clearance * 22 / 10);
    match (narrow_opening(level), openings(level).next(), model.params.clearance) {
        (Some(name), ..) => format!("the clearance closes `{name}`: make it wider than {width}"),
        (_, Some(_), 0) => "make an `opening` reach right through its wall, add one".to_owned(),
        (_, Some(_), _) => {
            format!("make an `opening` reach right through its wall, add one wider than {width}")
        }
        (_, None, 0) => "join the islands by an `opening`".to_owned(),
        (_, None, _) => format!("join the islands by an `opening` wider than {width}"),
    }
}

/// The first opening whose middle is within the clearance of something.
fn narrow_opening(level: OnLevel<'_>) -> Option<&str> {
    let ground = level.ground().filter(|_| level.model.params.clearance > 0)?;
    let is_narrow = |opening: &&Obstacle| {
        let Bounds { min, max, .. } =
            Bounds::of(opening.vertices.iter().copied()).unwrap_or_default();
        let middle = domc_geometry::Point::new(min.x.midpoint(max.x), min.y.midpoint(max.y));
        matches!(ground.obstruction(middle, None), Some(Obstruction::TooClose(..)))
    };
    openings(level).find(is_narrow).map(|opening| &*opening.declaration.name)
}

fn openings(level: OnLevel<'_>) -> impl Iterator<Item = &Obstacle> {
    level.shapes().map(|it| it.1).filter(|shape| shape.role == Role::Opening)
}
