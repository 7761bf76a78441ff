//! Messages on points that are off the ground, on another node, or cut off from each other.

use domc_geometry::{Scene, in_units};
use domc_ground::Obstruction;

use super::Analyser;
use super::layout::{inside, on_node};
use crate::diagnostic::MOST_PER_CODE;
use crate::fix::Fixer;
use crate::model::nodes::GroundNodes;
use crate::{Bounds, Code, Diagnostic, Islands, Model, Node, Obstacle, Param, Place, Role};

/// Finding out what blocks a point takes a look at every shape.
pub(super) const MOST_EXAMINED: usize = 4 * MOST_PER_CODE;

const MOST_ISLANDS_SHOWN: usize = 4;

/// A diagnostic must not wait for its fixes. For larger networks the command finds the relays.
const MOST_NODES_FOR_RELAYS: usize = 5_000;
const MOST_ISLANDS_FOR_RELAYS: usize = 100;

impl Analyser<'_> {
    pub(super) fn check_points(&mut self) {
        let (model, report) = (&self.model, &mut self.report);
        let Some(nodes) = model.ground.as_ref().filter(|_| !model.points.is_empty()) else {
            return;
        };
        let fixer = Fixer::new(self.text, model);
        let lost = (0..model.points.len()).filter(|&point| !model.is_on_ground(Node::Point(point)));
        for point in lost.take(MOST_EXAMINED) {
            let error = off_ground(model, nodes, Node::Point(point));
            report.add_with(error.code, || with_good_place(error, fixer, model, point));
        }

        // A point may lie on a corner that only a crossing or the clearance makes, and then names it.
        let mut taken = vec![None; model.node_count()];
        for node in model.declared_nodes() {
            let Some(id) = model.node_id(node) else { continue };
            match (node, taken[id.index()]) {
                (Node::Point(point), Some(other)) => {
                    report.add_with(Code::PointOnNode, || on_node(model, point, other));
                }
                (Node::Vertex { .. }, _)
                    if model.position(node) != model.declared_position(node) => {}
                _ => taken[id.index()] = Some(node),
            }
        }
        if let Some(diagnostic) = disconnected(model) {
            let is_quick = model.node_count() <= MOST_NODES_FOR_RELAYS
                && model.devices().is_some_and(|it| it.island_count() <= MOST_ISLANDS_FOR_RELAYS);
            let relays = is_quick.then(|| fixer.relays()).flatten().map(|relays| relays.fix);
            let allow = fixer.set_param(Param::Islands, "allow");
            report.add(diagnostic.fixes(relays.into_iter().chain([allow])));
        }
    }
}

/// Takes a point or a position.
pub(super) fn off_ground(model: &Model, nodes: &GroundNodes, node: Node) -> Diagnostic {
    let (name, at) = (model.node_name(node), model.declared_position(node));
    let (code, message, obstacle, remark, help) = match nodes.ground.obstruction(at, None) {
        Some(Obstruction::Covered(shape)) => return inside(model, node, nodes.obstacles[shape]),
        Some(Obstruction::OffFloor(shape)) => {
            let floor = &model.obstacles[nodes.obstacles[shape]].declaration.name;
            let message = format!("`{name}` is off the floor `{floor}`");
            (Code::PointOffFloor, message, shape, "the nearest floor", "add a floor under it")
        }
        Some(Obstruction::TooClose(shape, distance)) => {
            let near = &model.obstacles[nodes.obstacles[shape]];
            let part =
                if matches!(near.role, Role::Floor | Role::Opening) { "the edge of " } else { "" };
            let message = format!(
                "`{name}` is {} from {part}`{}`, {} the clearance of {}",
                (distance * 1e6).floor() / 1e6,
                near.declaration.name,
                if distance * 1e6 < model.params.clearance as f64 {
                    "within"
                } else {
                    "which leaves no room beyond"
                },
                in_units(model.params.clearance),
            );
            (Code::PointTooClose, message, shape, "too close to this", "lower the clearance")
        }
        None => unreachable!("a point without a node is not on the ground"),
    };
    let obstacle = nodes.obstacles[obstacle];
    Diagnostic::error(code, message)
        .labels([model.node_label(node)])
        .label(model.obstacles[obstacle].declaration.name_span, remark)
        .help(help)
        .places([Place::Point(at), Place::Obstacle(obstacle)])
}

fn with_good_place(error: Diagnostic, fixer: Fixer, model: &Model, point: usize) -> Diagnostic {
    let Some(place) = model.ground().and_then(|it| it.place_near(model.points[point].at)) else {
        return error;
    };
    let help = match error.code {
        Code::PointInsideObstacle => format!("the nearest good place is {place}"),
        _ => format!("move it to the nearest good place, {place}, or {}", error.help),
    };
    error.help(help).fixes(fixer.move_point(point, place))
}

/// Blames the points that are not on the island with the most.
fn disconnected(model: &Model) -> Option<Diagnostic> {
    if model.params.islands == Islands::Allow || model.devices()?.island_count() == 1 {
        return None;
    }
    let points = (0..model.points.len()).map(Node::Point);
    let mut points: Vec<(usize, Node)> =
        points.filter_map(|point| Some((model.island_of_routes(point)?, point))).collect();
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

pub(super) fn how_to_join(model: &Model) -> String {
    let [of_links, of_ground] =
        [model.devices(), model.scene.as_deref()].map(|it| it.map_or(1, Scene::island_count));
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
