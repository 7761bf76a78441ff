//! Messages on points and positions that are off the ground, and on points that lie on another node.

use std::collections::HashSet;

use domc_geometry::in_units;
use domc_ground::Obstruction;

use super::Analyser;
use super::layout::{inside, on_node};
use crate::diagnostic::MOST_PER_CODE;
use crate::fix::Fixer;
use crate::{Code, Diagnostic, Model, Node, OnLevel, Place, Role};

/// Finding out what blocks a point takes a look at every shape.
const MOST_EXAMINED: usize = 4 * MOST_PER_CODE;

impl Analyser<'_> {
    pub(super) fn check_points(&mut self) {
        let (model, report) = (&self.model, &mut self.report);
        if !model.has_ground() || model.points.is_empty() {
            return;
        }
        let fixer = Fixer::new(self.text, model);
        let mut lost = Vec::from_iter(model.points.iter().enumerate());
        lost.retain(|&(point, _)| !model.is_on_ground(Node::Point(point)));
        // A stop is not blamed as well as the point that it names.
        let blamed: HashSet<_> =
            lost.iter().filter(|it| !it.1.is_stop).map(|it| (it.1.level, it.1.at)).collect();
        lost.retain(|(_, it)| !it.is_stop || !blamed.contains(&(it.level, it.at)));
        for (point, _) in lost.into_iter().take(MOST_EXAMINED) {
            let error = off_ground(model, Node::Point(point));
            report.add_with(error.code, || with_good_place(error, fixer, model, point));
        }
        if model.shapes(Role::Floor).next().is_some() {
            let is_bare = |level: &OnLevel| {
                level.shapes().next().is_none() && level.points().all(|it| it.1.is_stop)
            };
            let stops = model.each_level().filter(is_bare).flat_map(OnLevel::points);
            stops.for_each(|(stop, _)| report.add(on_empty_level(model, Node::Point(stop))));
        }

        // A point may lie on a corner that only a crossing or the clearance makes, and then names it.
        let count = |level: OnLevel| level.scene().map_or(0, |scene| scene.node_count());
        let mut taken = Vec::from_iter(model.each_level().map(|level| vec![None; count(level)]));
        for node in model.declared_nodes() {
            let Some(id) = model.node_id(node) else { continue };
            let taken = &mut taken[model.level_of(node)][id.index()];
            match (node, *taken) {
                (Node::Point(point), _) if model.points[point].is_stop => {}
                (Node::Point(point), Some(other)) => {
                    report.add_with(Code::PointOnNode, || on_node(model, point, other));
                }
                (Node::Vertex { .. }, _)
                    if model.position(node) != model.declared_position(node) => {}
                _ => *taken = Some(node),
            }
        }
    }

    /// Gives each position its island, and its place if rounding has moved an edge over it.
    pub(super) fn check_positions(&mut self) {
        if !self.model.has_ground() {
            return;
        }
        let mut examined = 0;
        for index in 0..self.model.positions.len() {
            let (model, node) = (&self.model, self.model.position_node(index));
            let Some(ground) = model.on(model.level_of(node)).ground() else { continue };
            if model.levels.len() > 1 && ground.scene().node_count() == 0 {
                self.report.add(on_empty_level(model, node));
            } else if let Some(place) = ground.place(model.positions[index].at) {
                self.model.positions[index].place = Some(place);
            } else if examined < MOST_EXAMINED {
                examined += 1;
                self.report.add(off_ground(model, node));
            }
        }
    }
}

/// Takes a stop or a position.
fn on_empty_level(model: &Model, node: Node) -> Diagnostic {
    let level = model.on(model.level_of(node));
    let message = format!(
        "`{}` has no ground: there is nothing on the level `{}`",
        model.node_name(node),
        level.name()
    );
    let help = match level.index {
        0 => format!(
            "without `on` it is on `main`: add its level, as in `on {}`",
            model.on(1).name()
        ),
        _ => format!("end a `floor` or a `map` with `on {}`", level.name()),
    };
    let error = Diagnostic::error(Code::PointOffFloor, message).labels([model.node_label(node)]);
    error.help(help).places(model.place(node))
}

/// Takes a point or a position.
fn off_ground(model: &Model, node: Node) -> Diagnostic {
    let table = model.table_of(node).expect("there is a ground");
    let (name, at) = (model.node_name(node), model.declared_position(node));
    let (code, message, obstacle, remark, help) = match table.ground.obstruction(at, None) {
        Some(Obstruction::Covered(shape)) => return inside(model, node, table.obstacles[shape]),
        Some(Obstruction::OffFloor(shape)) => {
            let floor = &model.obstacles[table.obstacles[shape]].declaration.name;
            let message = format!("`{name}` is off the floor `{floor}`");
            (Code::PointOffFloor, message, shape, "the nearest floor", "add a floor under it")
        }
        Some(Obstruction::TooClose(shape, distance)) => {
            let near = &model.obstacles[table.obstacles[shape]];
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
    let obstacle = table.obstacles[obstacle];
    Diagnostic::error(code, message)
        .labels([model.node_label(node)])
        .label(model.obstacles[obstacle].declaration.name_span, remark)
        .help(help)
        .places(model.place(node).chain([Place::Obstacle(obstacle)]))
}

fn with_good_place(error: Diagnostic, fixer: Fixer, model: &Model, point: usize) -> Diagnostic {
    let ground = model.on(model.points[point].level).ground();
    let Some(place) = ground.and_then(|it| it.place_near(model.points[point].at)) else {
        return error;
    };
    let help = match error.code {
        Code::PointInsideObstacle => format!("the nearest good place is {place}"),
        _ => format!("move it to the nearest good place, {place}, or {}", error.help),
    };
    error.help(help).fixes(fixer.move_point(point, place))
}
