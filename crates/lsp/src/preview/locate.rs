//! `domc/locate` and `domc/targetAt`: from the picture to the text, and back.

use domc_edit::Target;
use tower_lsp::lsp_types::Range;

use super::messages::Found;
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
        Target::Link(name) => {
            let mut declarations = model.declared_links.iter().map(|link| &link.declaration);
            declarations.find(|declaration| declaration.name == *name)?.name_span
        }
        Target::Problem(index) => view.findings.diagnostics.get(index.parse::<usize>().ok()?)?.span,
        _ => return None,
    };
    Some(view.range(span))
}

pub(crate) fn target_at(view: &View, offset: u32) -> Option<Found> {
    let model = view.model();
    let (target, level) = match part_at(view, offset)?.0 {
        Subject::Node(node) => (Target::Node(model.node_name(node)), Some(model.level_of(node))),
        Subject::Obstacle(index) => {
            let shape = &model.obstacles[index];
            (Target::Obstacle(shape.declaration.name.clone()), Some(shape.level))
        }
        Subject::Query(index) => {
            (Target::Query(model.queries[index].declaration.name.clone()), None)
        }
        Subject::Link(index) => {
            (Target::Link(model.declared_links[index].declaration.name.clone()), None)
        }
        Subject::Let(_)
        | Subject::Param(_)
        | Subject::Bounds
        | Subject::Image(_)
        | Subject::Map(_)
        | Subject::Level(_) => return None,
    };
    let level = level.filter(|_| model.levels.len() > 1);
    Some(Found { target, on: level.map(|level| model.levels[level].name.clone()) })
}
