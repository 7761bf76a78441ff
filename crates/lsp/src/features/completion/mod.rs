//! Keywords, snippets, params and their values, names, and vertex numbers.

mod context;
mod keywords;

use domc_compiler::{Model, Namespace, OnLevel, Param, Symbol, SymbolKind};
use domc_geometry::Point;
use domc_syntax::{Keyword, MapOption, quote};
use tower_lsp::lsp_types::{
    CompletionItem, CompletionItemKind as Kind, CompletionList, CompletionResponse, Documentation,
    InsertTextFormat,
};

use self::context::{Context, Wanted, context};
use super::numbers::count;
use super::{levels, outline};
use crate::view::View;

/// With more candidates than this, the server narrows them down as the user types.
const MOST_ITEMS: usize = 1000;

pub(crate) fn complete(view: &View, offset: u32) -> Option<CompletionResponse> {
    if view.is_refused() {
        return None;
    }
    let Context { typed, wanted } = context(view, offset)?;
    let mut items: Vec<_> = wanted.into_iter().flat_map(|class| candidates(view, class)).collect();
    let is_incomplete = items.len() > MOST_ITEMS;
    if is_incomplete {
        let typed = view.text()[typed.range()].to_lowercase();
        items.retain(|item| item.label.to_lowercase().starts_with(&typed));
        items.truncate(MOST_ITEMS);
    }
    for (rank, item) in items.iter_mut().enumerate() {
        let text = item.insert_text.take().unwrap_or_else(|| item.label.clone());
        item.text_edit = Some(view.edit(typed, text).into());
        item.sort_text = Some(format!("{rank:04}"));
    }
    Some(CompletionResponse::List(CompletionList { is_incomplete, items }))
}

fn candidates(view: &View, class: Wanted) -> Vec<CompletionItem> {
    let model = view.model();
    let names = |is_wanted: fn(SymbolKind) -> bool| {
        let symbols = model.symbols.iter().filter(|symbol| is_wanted(symbol.kind));
        symbols.map(|symbol| name(view, symbol)).collect()
    };
    let plain = |words: &[&str], kind| words.iter().map(|word| item(word, kind, None)).collect();
    match class {
        Wanted::Keywords(words) => words.iter().flat_map(|&word| keyword(view, word)).collect(),
        Wanted::Signs(signs) => plain(signs, Kind::OPERATOR),
        Wanted::Params => Param::ALL.iter().copied().map(param).collect(),
        Wanted::ValuesOf(param) => plain(param.words(), Kind::ENUM_MEMBER),
        Wanted::Lets => names(|kind| kind == SymbolKind::Let),
        Wanted::Shapes => names(|kind| kind.namespace() == Namespace::Shapes),
        Wanted::Stops => names(|kind| matches!(kind, SymbolKind::Point | SymbolKind::Map)),
        Wanted::Links => names(|kind| kind == SymbolKind::Link),
        Wanted::Levels => {
            let level = |it: OnLevel| {
                item(it.name(), Kind::MODULE, Some(levels::contents(model, it.index)))
            };
            model.each_level().map(level).collect()
        }
        Wanted::IndicesOf(name) => indices(model, name),
        Wanted::MembersOf(map) => members(model, map),
        Wanted::MapOptions => {
            let option = |it: &MapOption| {
                item(it.name(), Kind::KEYWORD, Some(it.meaning().replace('`', "")))
            };
            MapOption::ALL.iter().map(option).chain(keyword(view, Keyword::On)).collect()
        }
        Wanted::LayersOf(map) => layers(view, map),
        Wanted::Words(words) => plain(words, Kind::ENUM_MEMBER),
    }
}

/// A map's points, and then its shapes.
fn members(model: &Model, map: &str) -> Vec<CompletionItem> {
    let points = model.points.iter().map(|it| (&it.declaration.name, it.at, Kind::VARIABLE));
    let shapes =
        model.obstacles.iter().map(|it| (&it.declaration.name, it.vertices[0], Kind::STRUCT));
    let member = |(name, at, kind): (&String, Point, Kind)| {
        Some(item(name.strip_prefix(map)?.strip_prefix('.')?, kind, Some(at.to_string())))
    };
    points.chain(shapes).filter_map(member).collect()
}

/// The statement lacks a value just now, and so has no map. Its layers are those of the last text that built.
fn layers(view: &View, map: &str) -> Vec<CompletionItem> {
    let earlier = view.latest_build().into_iter().flat_map(|(build, _)| &build.analysis.model.maps);
    let found = view.model().maps.iter().chain(earlier).find(|it| it.declaration.name == map);
    let layers = found.and_then(|map| map.link()).into_iter().flat_map(|link| &link.layers);
    layers
        .map(|it| item(&quote(&it.name), Kind::VALUE, Some(count(it.count, "entity", "entities"))))
        .collect()
}

/// The vertices of the shape `name`, or else the copies whose names go on from it.
fn indices(model: &Model, name: &str) -> Vec<CompletionItem> {
    let index = |k: &str, at: &Point| item(k, Kind::VALUE, Some(at.to_string()));
    if let Some(shape) = model.obstacles.iter().find(|it| it.declaration.name == name) {
        return shape
            .vertices
            .iter()
            .enumerate()
            .map(|(k, at)| index(&k.to_string(), at))
            .collect();
    }
    let shapes = model.obstacles.iter().map(|it| (&it.declaration.name, &it.vertices[0]));
    let points = model.points.iter().map(|it| (&it.declaration.name, &it.at));
    let mut copies: Vec<_> = (shapes.chain(points))
        .filter_map(|(copy, at)| {
            Some((copy.strip_prefix(name)?.strip_prefix('[')?.split_once(']')?.0, at))
        })
        .collect();
    copies.dedup_by_key(|(k, _)| *k);
    copies.into_iter().map(|(k, at)| index(k, at)).collect()
}

fn item(label: &str, kind: Kind, detail: Option<String>) -> CompletionItem {
    CompletionItem { label: label.into(), kind: Some(kind), detail, ..Default::default() }
}

fn keyword(view: &View, word: Keyword) -> impl Iterator<Item = CompletionItem> {
    let purpose = move || Some(keywords::purpose(word).to_owned());
    let snippets = if view.abilities.snippets { keywords::snippets(word) } else { Vec::new() };
    let snippets = snippets.into_iter().map(move |(label, body)| CompletionItem {
        insert_text: Some(body),
        insert_text_format: Some(InsertTextFormat::SNIPPET),
        ..item(&label, Kind::SNIPPET, purpose())
    });
    [item(word.as_str(), Kind::KEYWORD, purpose())].into_iter().chain(snippets)
}

fn param(param: Param) -> CompletionItem {
    let documentation = Some(Documentation::String(param.meaning().replace('`', "")));
    CompletionItem { documentation, ..item(param.name(), Kind::PROPERTY, None) }
}

fn name(view: &View, symbol: &Symbol) -> CompletionItem {
    let kind = match symbol.kind {
        SymbolKind::Point => Kind::VARIABLE,
        SymbolKind::Link => Kind::INTERFACE,
        kind if kind.namespace() == Namespace::Shapes => Kind::STRUCT,
        _ => Kind::CONSTANT,
    };
    item(&symbol.declaration.name, kind, outline::detail(view, symbol.declaration.statement))
}
