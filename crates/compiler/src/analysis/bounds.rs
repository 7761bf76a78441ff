//! The box round a domain, and what lies outside it.

use domc_geometry::{Point, STEPS_PER_UNIT};
use domc_syntax::ast::Pair;

use super::Analyser;
use crate::fix::Fixer;
use crate::{Bounds, Code, Diagnostic, Model, Node, Place};

const MOST_NODES_SHOWN: usize = 3;

impl Analyser<'_> {
    pub(super) fn read_bounds(&mut self, statement: usize, pairs: [&Pair; 2]) {
        let corners = self.evaluate(statement, |evaluator| pairs.map(|pair| evaluator.point(pair)));
        let [Some(from), Some(to)] = corners else { return };
        match Bounds::of([from, to]).filter(|_| from.x != to.x && from.y != to.y) {
            Some(bounds) => self.model.bounds = Bounds { statement: Some(statement), ..bounds },
            None => self.report.add(
                Diagnostic::error(Code::DegenerateShape, "the bounds have no area")
                    .label(self.model.statements[statement].span(), "no width or no height")
                    .help("give two opposite corners"),
            ),
        }
    }

    /// Checks declared bounds, or else chooses some.
    pub(super) fn check_bounds(&mut self) {
        let model = &self.model;
        let Some(statement) = model.bounds.statement else {
            self.model.bounds = with_margin(model);
            return;
        };
        let outside: Vec<Node> = model
            .nodes()
            .filter(|&node| !model.bounds.strictly_holds(model.position(node)))
            .collect();
        let same_obstacle = |a: &Node, b: &Node| matches!((a, b), (Node::Vertex { obstacle: a, .. }, Node::Vertex { obstacle: b, .. }) if a == b);
        for nodes in outside.chunk_by(same_obstacle) {
            self.report.add_with(Code::OutsideBounds, || {
                let declaration = match nodes[0] {
                    Node::Vertex { obstacle, .. } => &model.obstacles[obstacle].declaration,
                    Node::Point(point) => &model.points[point].declaration,
                };
                let message = format!("`{}` is not strictly inside the bounds", declaration.name);
                let shown = || nodes.iter().copied().take(MOST_NODES_SHOWN);
                Diagnostic::error(Code::OutsideBounds, message)
                    .labels(shown().map(|node| model.node_label(node)))
                    .label(model.statements[statement].span(), "the bounds")
                    .help("move it, grow the bounds, or remove them to have them chosen for you")
                    .fixes(Fixer::new(self.text, model).grow_bounds(with_margin(model)))
                    .places(shown().flat_map(|node| model.place(node)))
                    .places([Place::Bounds])
            });
        }
    }

    /// Without a floor, clearance can take a corner past bounds that hold its vertex.
    pub(super) fn check_margin_in_bounds(&mut self) {
        let model = &self.model;
        let Some(statement) = model.bounds.statement.filter(|_| model.params.clearance > 0) else {
            return;
        };
        let is_outside = |&node: &Node| !model.bounds.strictly_holds(model.position(node));
        if let Some(node) = model.nodes().find(is_outside) {
            let (name, at) = (model.node_name(node), model.position(node));
            let message = format!("the clearance takes `{name}` out of the bounds, to {at}");
            let error = Diagnostic::error(Code::OutsideBounds, message)
                .label(model.node_span(node), "routes would go round this")
                .label(model.statements[statement].span(), "the bounds")
                .help("bounds stop no route: draw the room as a `floor`, or grow them")
                .fixes(Fixer::new(self.text, model).grow_bounds(with_margin(model)))
                .places([Place::Point(at), Place::Bounds]);
            self.report.add(error);
        }
    }
}

/// A box with round coordinates that leaves a margin of a twentieth or more round all nodes.
fn with_margin(model: &Model) -> Bounds {
    let declared = model.declared_nodes().map(|node| model.declared_position(node));
    let corners = model
        .each_level()
        .filter_map(|level| level.ground())
        .flat_map(|it| it.scene().obstacles().flatten().copied());
    let tight = Bounds::of(declared.chain(corners)).unwrap_or_default();
    let Bounds { min, max, .. } = tight;
    let margin = match (max.x - min.x).max(max.y - min.y) {
        0 => STEPS_PER_UNIT,
        size => (size / 20).max(1),
    };
    let round = 10_i64.pow(margin.ilog10());
    let below = |steps: i64| (steps - margin).div_euclid(round) * round;
    let above = |steps: i64| -below(-steps);
    let (min, max) =
        (Point::new(below(min.x), below(min.y)), Point::new(above(max.x), above(max.y)));
    Bounds { min, max, ..tight }
}
