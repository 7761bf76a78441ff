//! Whether the ends of each query are on the ground.

use domc_ground::Obstruction;
use domc_syntax::Span;

use super::Analyser;
use super::queries::CornerEnd;
use super::radio::not_a_device;
use crate::model::table::NodeTable;
use crate::{Code, Diagnostic, Model, Node, Place};

impl Analyser<'_> {
    pub(super) fn check_ends(&mut self) {
        if !self.model.has_ground() {
            return;
        }
        for CornerEnd { query, end, first, second, number } in std::mem::take(&mut self.corner_ends)
        {
            let node = self.model.corner_of(first, second, number);
            self.model.queries[query].ends[end].node = node;
            if node.is_none() {
                let span = self.model.queries[query].ends[end].span;
                self.report.add(no_such_corner(&self.text[span.range()], span));
            }
        }
        let (model, report) = (&self.model, &mut self.report);
        for end in model.queries.iter().flat_map(|query| query.ends) {
            let Some((node, table)) = end.node.and_then(|it| Some((it, model.table_of(it)?)))
            else {
                continue;
            };
            if let (None, Node::Vertex { obstacle, vertex }) = (model.island(node), node) {
                report.add_with(Code::CoveredVertex, || {
                    covered(model, table, end.span, obstacle, vertex)
                });
            }
            not_a_device(model, node, end.span).into_iter().for_each(|error| report.add(error));
        }
    }
}

fn no_such_corner(typed: &str, span: Span) -> Diagnostic {
    Diagnostic::error(Code::NoSuchVertex, format!("the ground has no corner `{typed}`"))
        .label(span, "not a node")
        .help(
            "`a[j]+b[k]` is where edge j of `a` meets edge k of `b`; the preview names each corner",
        )
}

fn covered(
    model: &Model,
    table: &NodeTable,
    span: Span,
    obstacle: usize,
    vertex: usize,
) -> Diagnostic {
    let node = Node::Vertex { obstacle, vertex };
    let (name, at) = (model.node_name(node), model.declared_position(node));
    let own = model.vertex_id(obstacle, vertex).shape;
    let shape = |shape: usize| &model.obstacles[table.obstacles[shape]].declaration;
    let is_floor =
        |shape: usize| model.obstacles[table.obstacles[shape]].role == crate::Role::Floor;
    let (message, blamed) = match table.ground.obstruction(at, Some(own)) {
        Some(Obstruction::Covered(by)) if by == own || is_floor(by) => {
            (format!("`{name}` is at the floor's edge, with no ground beside it"), None)
        }
        Some(Obstruction::Covered(by)) => {
            (format!("`{name}` is covered by `{}`", shape(by).name), Some(by))
        }
        Some(Obstruction::OffFloor(by)) => {
            (format!("`{name}` is off the floor `{}`", shape(by).name), Some(by))
        }
        Some(Obstruction::TooClose(..)) => {
            (format!("`{name}` is covered by the clearance, with no corner near it"), None)
        }
        None => (format!("`{name}` is no corner: the ground runs on past it"), None),
    };
    let others = model.nodes().filter(|&other| model.level_of(other) == model.level_of(node));
    let nearest = others.min_by_key(|&other| model.position(other).distance(at).to_bits());
    let help = nearest.map_or(String::new(), |it| {
        format!("route to the nearest node, `{}`, or ", model.node_name(it))
    });
    let fix = nearest.map(|it| crate::fix::rename(span, model.node_name(it)));
    Diagnostic::error(Code::CoveredVertex, message)
        .label(span, "not a node")
        .labels(blamed.map(|by| (shape(by).name_span, "declared here".to_owned())))
        .help(help + "declare a `point`")
        .fixes(fix)
        .places(model.beside(node, Place::Point(at)))
}
