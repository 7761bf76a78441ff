//! Messages on points and queries that are cut off, on the ground or in a radio network.

use domc_geometry::{Scene, in_units};
use domc_ground::Obstruction;

use crate::diagnostic::Report;
use crate::fix::Fixer;
use crate::{
    Bounds, Code, Diagnostic, Fix, Islands, Model, Node, Obstacle, Param, Place, Query, Role,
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
    if let Some(diagnostic) = disconnected(model) {
        let allow = fixer.set_param(Param::Islands, "allow");
        report.add(diagnostic.fixes(relays().into_iter().chain([allow])));
    }
    for query in &model.queries {
        let [from, to] = query.ends.map(|end| island_of_routes(model, end.node?));
        if from.zip(to).is_some_and(|(from, to)| from != to) && query.unreachable.is_none() {
            report.add_with(Code::NoRoute, || {
                no_route(model, query).fixes(fixer.expect_unreachable(query))
            });
        }
    }
}

/// In a radio network it is that of its links, where only devices have one.
fn island_of_routes(model: &Model, node: Node) -> Option<usize> {
    match model.params.radio().filter(|radio| radio.needs_devices()) {
        Some(_) => Some(model.devices()?.island(model.device(node)?)),
        None => model.island(node),
    }
}

fn no_route(model: &Model, query: &Query) -> Diagnostic {
    let ends = || query.ends.iter().filter_map(|end| end.node);
    let names: Vec<String> = ends().map(|node| model.node_name(node)).collect();
    Diagnostic::error(
        Code::NoRoute,
        format!("there is no route from `{}` to `{}`", names[0], names[1]),
    )
    .label(query.ends[0].span.to(query.ends[1].span), "these are on different islands")
    .help(format!("{}, or write `expect unreachable`", how_to_join(model)))
    .places(ends().map(|node| Place::Point(model.position(node))))
}

/// Blames the points that are not on the island with the most.
fn disconnected(model: &Model) -> Option<Diagnostic> {
    if model.params.islands == Islands::Allow || model.devices()?.island_count() == 1 {
        return None;
    }
    let points = (0..model.points.len()).map(Node::Point);
    let mut points: Vec<(usize, Node)> =
        points.filter_map(|point| Some((island_of_routes(model, point)?, point))).collect();
    points.sort_by_key(|&(island, _)| island);
    let mut islands: Vec<&[(usize, Node)]> = points.chunk_by(|a, b| a.0 == b.0).collect();
    islands.sort_by_key(|points| (std::cmp::Reverse(points.len()), model.node_span(points[0].1)));
    let [main, others @ ..] = &islands[..] else { return None };
    let [name, main_name] = [others.first()?, main].map(|points| model.node_name(points[0].1));
    let message = match points.len() - main.len() {
        1 => format!("`{name}` cannot be reached from `{main_name}`"),
        count => format!("{count} points, such as `{name}`, cannot be reached from `{main_name}`"),
    };
    let shown = || others.iter().take(MOST_ISLANDS_SHOWN).chain([main]);
    let label = |points: &&[(usize, Node)]| {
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
            .help(format!("{}, or write `param islands = allow`", how_to_join(model)))
            .places(shown().map(|points| Place::Point(model.position(points[0].1)))),
    )
}

fn how_to_join(model: &Model) -> String {
    let [of_links, of_ground] =
        [model.devices(), model.scene()].map(|it| it.map_or(1, Scene::island_count));
    if model.links().is_some() && (of_ground == 1 || of_links > of_ground) {
        let range = if model.params.range.is_some() { ", raise the `range`" } else { "" };
        return format!("add relays with `domc network --add-relays`{range}");
    }
    let width = in_units(model.params.clearance * 22 / 10);
    match (narrow_opening(model), model.shapes(Role::Opening).next(), model.params.clearance) {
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
fn narrow_opening(model: &Model) -> Option<&str> {
    let ground = model.ground().filter(|_| model.params.clearance > 0)?;
    let is_narrow = |opening: &&Obstacle| {
        let Bounds { min, max, .. } =
            Bounds::of(opening.vertices.iter().copied()).unwrap_or_default();
        let middle = domc_geometry::Point::new(min.x.midpoint(max.x), min.y.midpoint(max.y));
        matches!(ground.obstruction(middle, None), Some(Obstruction::TooClose(..)))
    };
    model.shapes(Role::Opening).find(is_narrow).map(|opening| &*opening.declaration.name)
}
