//! Which layers of a file are read, and which of them are the floor.

use std::collections::BTreeMap;

use super::Map;
use crate::message::{listed, quoted};
use crate::{Error, ErrorKind};

/// A layer that is taken.
#[derive(Clone, Copy)]
pub(crate) struct Layer {
    pub(crate) is_floor: bool,
}

impl Map<'_> {
    /// Decides which of the file's layers to take, given each one's number of features. Without
    /// `--layer` or `--where`, one layer beside the floor is clear, and several are not.
    pub(crate) fn choose_layers(
        &mut self,
        layers: BTreeMap<String, usize>,
    ) -> Result<BTreeMap<String, Layer>, Error> {
        let options = self.options;
        let is_floor =
            |name: &str| options.floor_layers().any(|pattern| pattern.matches_layer(name));
        let others = layers.iter().filter(|&(name, &count)| count > 0 && !is_floor(name));
        let is_unsaid = options.conditions.is_empty() && options.floor_conditions().count() == 0;
        if options.layers.is_empty() && is_unsaid && others.count() > 1 {
            return Err(unclear_layers(&layers));
        }
        Ok(self.take_layers(layers, |_| true))
    }

    /// Takes the floor and the layers of `--layer`, or without that flag, those taken `by_default`.
    pub(crate) fn take_layers(
        &mut self,
        layers: BTreeMap<String, usize>,
        by_default: impl Fn(&str) -> bool,
    ) -> BTreeMap<String, Layer> {
        let mut taken = BTreeMap::new();
        for (name, &count) in &layers {
            let is_floor = self.options.floor_layers().any(|pattern| pattern.matches_layer(name));
            let is_taken = match &self.options.layers[..] {
                [] => by_default(name),
                patterns => patterns.iter().any(|pattern| pattern.matches_layer(name)),
            };
            if is_floor || is_taken {
                taken.insert(name.clone(), Layer { is_floor });
            } else if count > 0 {
                self.skipped_layers.push(name.clone());
            }
        }
        self.layers = layers;
        taken
    }
}

pub(crate) fn unclear_layers(layers: &BTreeMap<String, usize>) -> Error {
    let message = format!("it is unclear which layers to take: {}", list_layers(layers));
    Error::new(ErrorKind::Property, message).help(
        "name those that block with --layer, and any that is walkable with --floor; `*` matches \
         anything",
    )
}

/// Such as "`doors` (4), `walls` (52)".
pub(crate) fn list_layers<'a>(layers: impl IntoIterator<Item = (&'a String, &'a usize)>) -> String {
    listed(layers.into_iter().map(|(name, count)| format!("{} ({count})", quoted(name))), 100)
}
