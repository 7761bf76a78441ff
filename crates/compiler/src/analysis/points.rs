//! Messages on points and positions that are off the ground, and on points that lie on another node.

use domc_geometry::in_units;
use domc_ground::Obstruction;

use super::Analyser;
use super::layout::{inside, on_node};
use crate::diagnostic::MOST_PER_CODE;
use crate::fix::Fixer;
use crate::model::table::NodeTable;
use crate::{Code, Diagnostic, Model, Node, Place, Role};

/// Finding out what blocks a point takes a look at every shape.
const MOST_EXAMINED: usize = 4 * MOST_PER_CODE;

impl Analyser<'_> {
    pub(super) fn check_points(&mut self) {
        let (model, report) = (&self.model, &mut self.report);
        let Some(table) = model.table.as_ref().filter(|_| !model.points.is_empty()) else {
            return;
        };
        let fixer = Fixer::new(self.text, model);
        let lost = (0..model.points.len()).filter(|&point| !model.is_on_ground(Node::Point(point)));
        for point in lost.take(MOST_EXAMINED) {
            let error = off_ground(model, table, Node::Point(point));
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
    }

    /// Gives each position its island, and its place if rounding has moved an edge over it.
    pub(super) fn check_positions(&mut self) {
        let Some(table) = &self.model.table else { return };
        self.model.positions.iter_mut().for_each(|it| it.place = table.ground.place(it.at));
        let positions = (0..self.model.positions.len()).map(|k| self.model.position_node(k));
        for node in positions.filter(|&node| !self.model.is_on_ground(node)).take(MOST_EXAMINED) {
            self.report.add(off_ground(&self.model, table, node));
        }
    }
}

/// Takes a point or a position.
fn off_ground(model: &Model, table: &NodeTable, node: Node) -> Diagnostic {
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
