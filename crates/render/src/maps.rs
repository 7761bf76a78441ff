//! What a preview tells of each linked map, so that a viewer can offer its layers and its unit.

use domc_compiler::{Map, Model};
use domc_gis::link::Layer;
use domc_syntax::MapOption;
use domc_syntax::ast::MapValue;
use serde::Serialize;

/// `docs/protocol.md` describes its keys.
#[derive(Clone, Debug, Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct MapInfo {
    name: String,
    path: String,
    layers: Vec<Layer>,
    size: Option<[f64; 2]>,
    size_unit: Option<String>,
    is_drawing: bool,
    unit: Option<String>,
    doors: Option<String>,
    has_doors: bool,
}

impl MapInfo {
    pub(crate) fn new(model: &Model, map: &Map) -> Self {
        let clauses = model.statements[map.declaration.statement].syntax().map_options();
        let word = |option: MapOption| match &clauses.iter().find(|it| it.option == option)?.value {
            MapValue::Text(word, _) => Some(word.to_lowercase()),
            _ => None,
        };
        let link = map.link();
        let summary = map.site().map(|site| &site.summary);
        let likely = link.iter().flat_map(|link| &link.likely_options);
        Self {
            name: map.declaration.name.clone(),
            path: map.path.clone(),
            layers: link.map(|link| link.layers.clone()).unwrap_or_default(),
            size: summary.map(|it| [it.extent[2] - it.extent[0], it.extent[3] - it.extent[1]]),
            size_unit: summary.and_then(|it| it.unit.clone()),
            is_drawing: link.is_some_and(|link| link.is_drawing),
            unit: word(MapOption::Unit),
            has_doors: likely
                .map(|it| it.0)
                .chain(clauses.iter().map(|it| it.option))
                .any(|it| it == MapOption::Doors),
            doors: word(MapOption::Doors),
        }
    }
}
