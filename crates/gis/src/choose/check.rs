//! Refusing options that name a layer, a key or a value that no file has.

use std::collections::BTreeSet;

use crate::map::{Format, Map, list_layers};
use crate::message::{MOST_LISTED, excerpt, listed, quoted};
use crate::read::missing;
use crate::{Error, ErrorKind, Options};

pub(super) fn layers(maps: &[Map], options: &Options) -> Result<(), Error> {
    let layers = || maps.iter().flat_map(|map| &map.suggestion.layers);
    let names = || layers().map(|layer| &layer.name).chain(maps.iter().map(|map| &map.stem));
    let mut patterns = options.layers.iter().chain(options.floor_layers());
    let Some(pattern) = patterns.find(|it| !names().any(|name| it.matches_layer(name))) else {
        return Ok(());
    };
    let help = match list_layers(layers()) {
        list if list.is_empty() => {
            "it has no layers: choose features with --where KEY=VALUE or --floor KEY=VALUE".into()
        }
        list => format!("it has{list}"),
    };
    let message = format!("the map has no layer {}", quoted(&pattern.to_string()));
    Err(Error::new(ErrorKind::Property, message).help(help))
}

pub(super) fn keys(maps: &[Map], options: &Options) -> Result<(), Error> {
    let is_table = |map: &Map| matches!(map.format, Format::Csv | Format::Points);
    let asked_columns = options.column.as_ref().or(options.columns.as_ref().map(|[x, _]| x));
    if let Some(column) = asked_columns.filter(|_| !maps.iter().any(is_table)) {
        return Err(missing("column", column, []));
    }
    if let Some(key) = options.keys().find(|key| !maps.iter().any(|map| map.has_key(key))) {
        let what = if maps.iter().all(is_table) { "column" } else { "property" };
        return Err(missing(what, key, maps.iter().flat_map(|map| &map.keys).map(String::as_str)));
    }
    for condition in options.conditions.iter().chain(options.floor_conditions()) {
        let values = maps.iter().filter_map(|map| map.values.get(&condition.key)).flatten();
        let values = BTreeSet::from_iter(values);
        if !values.iter().any(|value| condition.admits(value)) {
            let message = format!("no feature has {}", quoted(&condition.to_string()));
            let values = listed(values.iter().map(|value| excerpt(value)), MOST_LISTED);
            return Err(
                Error::new(ErrorKind::Property, message).help(format!("the values are {values}"))
            );
        }
    }
    Ok(())
}
