//! Which layers of a file are read, and which of them are the floor.

use std::collections::BTreeMap;

use super::Map;
use crate::message::{MOST_LISTED, listed, quoted};
use crate::{Error, ErrorKind, LayerInfo, LayerRole, Pattern};

/// More layers than this are shown as a table.
const MOST_IN_A_LINE: usize = 8;

/// A layer that is taken.
#[derive(Clone, Copy)]
pub(crate) struct Layer {
    pub(crate) is_floor: bool,
}

/// The layers that are taken, by their names.
pub(crate) type Taken = BTreeMap<String, Layer>;

impl Map<'_> {
    /// Decides which of the file's layers to take. Without `--layer` or `--where`, one layer beside
    /// the floor is clear, and several are not.
    pub(crate) fn choose_layers(&mut self, layers: Vec<LayerInfo>) -> Result<Taken, Error> {
        let options = self.options;
        let is_floor =
            |it: &LayerInfo| options.floor_layers().any(|floor| floor.matches_layer(&it.name));
        let others = layers.iter().filter(|it| it.count > 0 && !it.is_hidden && !is_floor(it));
        let is_unsaid = options.conditions.is_empty() && options.floor_conditions().count() == 0;
        if options.layers.is_empty() && is_unsaid && others.count() > 1 {
            return Err(self.unclear_layers(layers));
        }
        Ok(self.take_layers(layers, |_| true))
    }

    /// Takes the floor and the layers of `--layer`, or without that flag, those taken `by_default`.
    /// A hidden layer is taken only by its full name.
    pub(crate) fn take_layers(
        &mut self,
        layers: Vec<LayerInfo>,
        by_default: impl Fn(&str) -> bool,
    ) -> Taken {
        let (options, mut taken, mut hidden) = (self.options, Taken::new(), Vec::new());
        for LayerInfo { name, count, is_hidden, .. } in &layers {
            let matches = |pattern: &Pattern| pattern.matches_layer(name);
            let is_floor = options.floor_layers().any(matches);
            let is_taken = is_floor
                || options.layers.iter().any(matches)
                || options.layers.is_empty() && by_default(name);
            if is_taken && (!is_hidden || options.names_in_full(name)) {
                taken.insert(name.clone(), Layer { is_floor });
            } else if *count > 0 {
                self.skipped_layers.push(name.clone());
                hidden.extend(is_taken.then(|| quoted(name)));
            }
        }
        if !hidden.is_empty() {
            self.warn(format!(
                "left out layers that are frozen or off, which --layer takes by their full names: {}",
                listed(hidden, MOST_LISTED)
            ));
        }
        self.suggestion.layers = layers;
        taken
    }

    pub(crate) fn unclear_layers(&mut self, layers: Vec<LayerInfo>) -> Error {
        let message = format!("it is unclear which layers to take:{}", list_layers(&layers));
        self.suggestion.layers = layers;
        let mut error = Error::new(ErrorKind::Property, message).help(
            "name those that block with --layer, and any that is walkable with --floor; `*` matches \
             anything",
        );
        error.suggestion = Some(Box::new(self.suggestion.clone()));
        error
    }
}

/// Such as " `doors` (4), `walls` (52)", or for many layers a table on lines of its own, in which
/// those with a likely role come first.
pub(crate) fn list_layers<'a>(layers: impl IntoIterator<Item = &'a LayerInfo>) -> String {
    const MOST_ROWS: usize = 100;
    let mut layers = Vec::from_iter(layers);
    if layers.len() <= MOST_IN_A_LINE {
        let items = layers.iter().map(|it| format!(" {} ({})", quoted(&it.name), it.count));
        return Vec::from_iter(items).join(",");
    }
    layers.sort_by_key(|layer| layer.role as u8);
    let row = |count: &str, role: &str, name: &str| format!("\n  {count:>7}  {role:9}  {name}");
    let mut table = row("count", "likely", "layer");
    for layer in layers.iter().take(MOST_ROWS) {
        let role = match layer.role {
            _ if layer.is_hidden => "(hidden)",
            LayerRole::Wall => "wall",
            LayerRole::Furniture => "furniture",
            LayerRole::Floor => "floor",
            LayerRole::Door => "door",
            LayerRole::Other => "",
        };
        table += &row(&layer.count.to_string(), role, quoted(&layer.name).trim_matches('`'));
    }
    if layers.len() > MOST_ROWS {
        table += &row("", "", &format!("and {} more", layers.len() - MOST_ROWS));
    }
    table
}
