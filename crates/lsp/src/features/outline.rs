//! The list of a document's statements.

use domc_compiler::{Node, Role, Statement};
use domc_syntax::{Keyword, Span};
use tower_lsp::lsp_types::{
    DocumentSymbol, DocumentSymbolResponse, Location, SymbolInformation, SymbolKind,
};

use super::levels;
use super::numbers::count;
use super::subject::{Subject, declared};
use crate::view::{View, declared_by};

#[expect(deprecated, reason = "the protocol's structs still have a `deprecated` field")]
pub(crate) fn outline(view: &View) -> DocumentSymbolResponse {
    let entries = view.statements_in(view.whole()).filter_map(|(index, statement)| {
        let (name, name_span, kind) = heading(statement)?;
        Some(DocumentSymbol {
            name,
            detail: detail(view, index),
            kind,
            range: view.range(statement.span()),
            selection_range: view.range(name_span),
            tags: None,
            deprecated: None,
            children: None,
        })
    });
    if view.abilities.nested_outline {
        return DocumentSymbolResponse::Nested(entries.collect());
    }
    let flatten = |entry: DocumentSymbol| SymbolInformation {
        name: entry.name,
        kind: entry.kind,
        location: Location::new(view.uri.clone(), entry.range),
        tags: None,
        deprecated: None,
        container_name: None,
    };
    DocumentSymbolResponse::Flat(entries.map(flatten).collect())
}

fn heading(statement: &Statement) -> Option<(String, Span, SymbolKind)> {
    let keyword = statement.syntax().keyword()?;
    let kind = match keyword {
        Keyword::Obstacle | Keyword::Floor | Keyword::Wall | Keyword::Opening => SymbolKind::STRUCT,
        Keyword::Map => SymbolKind::MODULE,
        Keyword::Point => SymbolKind::OBJECT,
        Keyword::Level => SymbolKind::NAMESPACE,
        Keyword::Link => SymbolKind::INTERFACE,
        Keyword::Query => SymbolKind::FUNCTION,
        Keyword::Let => SymbolKind::CONSTANT,
        Keyword::Param => SymbolKind::PROPERTY,
        _ => return Some((keyword.as_str().into(), statement.span(), SymbolKind::PROPERTY)),
    };
    let name = statement.syntax().name()?;
    Some((name.text.to_string(), name.span.shifted(statement.start), kind))
}

/// A few words on what a statement declares, and on which level.
pub(super) fn detail(view: &View, statement: usize) -> Option<String> {
    let words = summary(view, statement)?;
    Some(match &view.model().statements[statement].syntax().on {
        Some(on) => format!("{words} on {}", on.level.text),
        None => words,
    })
}

fn summary(view: &View, statement: usize) -> Option<String> {
    let model = view.model();
    match declared(view, statement)? {
        Subject::Obstacle(index) => {
            let shape = &model.obstacles[index];
            let role = (shape.role != Role::Obstacle).then(|| shape.role.keyword().as_str().into());
            let vertices = count(shape.vertices.len(), "vertex", "vertices");
            let parts = [role, copies(view, statement), Some(vertices)];
            Some(parts.into_iter().flatten().collect::<Vec<_>>().join(" · "))
        }
        Subject::Node(Node::Point(point)) => {
            copies(view, statement).or_else(|| Some(model.points[point].at.to_string()))
        }
        Subject::Query(query) => {
            let [from, to] = model.queries[query].ends;
            Some(format!("{} -> {}", model.node_name(from.node?), model.node_name(to.node?)))
        }
        Subject::Let(index) => Some(model.lets[index].value.to_string()),
        Subject::Map(index) => Some(model.maps[index].path.clone()),
        Subject::Image(level) => Some(model.levels[level].image.as_ref()?.path.clone()),
        Subject::Level(level) => Some(levels::contents(model, level)),
        Subject::Link(link) => Some(levels::reach(model, &model.declared_links[link])),
        Subject::Node(_) | Subject::Param(_) | Subject::Bounds => None,
    }
}

/// How many copies a statement makes, as in "3 × 4 copies", if it has a `repeat`.
pub(super) fn copies(view: &View, statement: usize) -> Option<String> {
    let symbols = &view.model().symbols;
    let counts = &symbols[declared_by(statement, symbols, |it| &it.declaration)?].copies;
    match counts[..] {
        [] => None,
        [only] => Some(count(only, "copy", "copies")),
        _ => Some(counts.iter().map(usize::to_string).collect::<Vec<_>>().join(" × ") + " copies"),
    }
}
