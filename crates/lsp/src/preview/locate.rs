//! `domc/locate` and `domc/targetAt`: from the picture to the text, and back.

use domc_compiler::{Model, Node};
use domc_edit::Target;
use tower_lsp::lsp_types::Range;

use crate::features::subject::{Subject, part_at};
use crate::view::View;

pub(crate) fn locate(view: &View, target: &Target) -> Option<Range> {
    let model = view.model();
    let span = match target {
        Target::Obstacle(name) => {
            let mut declarations = model.obstacles.iter().map(|shape| &shape.declaration);
            declarations.find(|declaration| declaration.name == *name)?.name_span
        }
        Target::Node(name) => model.node_span(model.node_named(name)?),
        Target::Query(name) => {
            let mut declarations = model.queries.iter().map(|query| &query.declaration);
            declarations.find(|declaration| declaration.name == *name)?.name_span
        }
        Target::Problem(index) => view.findings.diagnostics.get(index.parse::<usize>().ok()?)?.span,
        _ => return None,
    };
    Some(view.range(span))
}

pub(crate) fn target_at(view: &View, offset: u32) -> Option<Target> {
    let model = view.model();
    match part_at(view, offset)?.0 {
        Subject::Node(node) => Some(Target::Node(model.node_name(node))),
        Subject::Obstacle(index) => {
            Some(Target::Obstacle(model.obstacles[index].declaration.name.clone()))
        }
        Subject::Query(index) => Some(Target::Query(model.queries[index].declaration.name.clone())),
        Subject::Let(_)
        | Subject::Param(_)
        | Subject::Bounds
        | Subject::Image
        | Subject::Map(_) => None,
    }
}

pub(super) fn node_named(model: &Model, name: &str) -> Result<Node, String> {
    let missing = || format!("{name} is not in the text, or its statement has an error.");
    model.node_named(name).ok_or_else(missing)
}
