//! What the text under a cursor is about.

use domc_compiler::{Endpoint, Namespace, Node, Param, SymbolKind};
use domc_syntax::{Keyword, Span};

use super::occurrences::occurrence_at;
use crate::view::{View, declared_by};

/// The numbers are places in the model's lists.
#[derive(Clone, Copy)]
pub(crate) enum Subject {
    Node(Node),
    /// A shape of any role.
    Obstacle(usize),
    Query(usize),
    Let(usize),
    Param(Param),
    Bounds,
    /// That of a level.
    Image(usize),
    Map(usize),
    Level(usize),
    Link(usize),
}

/// The name under the cursor, or else the subject of its part of the statement.
pub(super) fn subject_at(view: &View, offset: u32) -> Option<(Subject, Span)> {
    let named = || {
        let (symbol, span) = occurrence_at(view, offset)?;
        let takes_indices = match symbol.kind {
            SymbolKind::Point => !symbol.copies.is_empty() && span != symbol.declaration.name_span,
            kind => kind.namespace() == Namespace::Shapes,
        };
        Some((takes_indices, declared(view, symbol.declaration.statement)?, span))
    };
    match (named(), part_at(view, offset)) {
        (Some((true, ..)), Some(node @ (Subject::Node(_), _))) => Some(node),
        (Some((_, subject, span)), _) => Some((subject, span)),
        (None, part) => part,
    }
}

/// A vertex's own `(x, y)`, the ends of a query and the stops of a link are about nodes.
/// The rest of a statement is
/// about what it declares.
pub(crate) fn part_at(view: &View, offset: u32) -> Option<(Subject, Span)> {
    let (model, index) = (view.model(), view.statement_before(offset)?);
    let whole = Some(model.statements[index].span()).filter(|span| span.touches(offset))?;
    let subject = declared(view, index)?;
    let end_at = |ends: &[Endpoint]| {
        let end = ends.iter().find(|end| end.span.touches(offset))?;
        Some((end.node?, end.span))
    };
    let node = match subject {
        Subject::Obstacle(obstacle) => {
            let mut spans = model.obstacles[obstacle].vertex_spans.iter().enumerate();
            spans.find_map(|(vertex, span)| {
                Some((Node::Vertex { obstacle, vertex }, span.filter(|it| it.touches(offset))?))
            })
        }
        Subject::Query(query) => end_at(&model.queries[query].ends),
        Subject::Link(link) => end_at(&model.declared_links[link].stops),
        _ => None,
    };
    Some(node.map_or((subject, whole), |(node, span)| (Subject::Node(node), span)))
}

/// What a statement declares, if the compiler could make sense of it.
pub(super) fn declared(view: &View, statement: usize) -> Option<Subject> {
    let model = view.model();
    let syntax = model.statements[statement].syntax();
    match syntax.keyword()? {
        Keyword::Obstacle | Keyword::Floor | Keyword::Wall | Keyword::Opening => {
            declared_by(statement, &model.obstacles, |it| &it.declaration).map(Subject::Obstacle)
        }
        Keyword::Point => declared_by(statement, &model.points, |it| &it.declaration)
            .map(|point| Subject::Node(Node::Point(point))),
        Keyword::Query => {
            declared_by(statement, &model.queries, |it| &it.declaration).map(Subject::Query)
        }
        Keyword::Map => declared_by(statement, &model.maps, |it| &it.declaration).map(Subject::Map),
        Keyword::Let => declared_by(statement, &model.lets, |it| &it.declaration).map(Subject::Let),
        Keyword::Param => Param::from_name(&syntax.name()?.text).map(Subject::Param),
        Keyword::Image => {
            let level = model.level_of_statement(statement)?;
            (model.levels.get(level)?.image.as_ref()?.statement == statement)
                .then_some(Subject::Image(level))
        }
        Keyword::Level => model.level_named(&syntax.name()?.text).map(Subject::Level),
        Keyword::Link => {
            let (links, name) = (&model.declared_links, &*syntax.name()?.text);
            let link = links.binary_search_by(|it| it.declaration.name.as_str().cmp(name)).ok()?;
            (links[link].declaration.statement == statement).then_some(Subject::Link(link))
        }
        _ => (model.bounds.statement == Some(statement)).then_some(Subject::Bounds),
    }
}
