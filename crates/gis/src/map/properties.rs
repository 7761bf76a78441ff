//! What a feature's properties say of it: its role, its name, and whether it is wanted.

use std::rc::Rc;

use super::{Layer, Map, Source};
use crate::filter::{Properties, property};
use crate::message::MOST_LISTED;

/// The keys by which indoor maps say which storey a feature is on.
const STOREY_KEYS: [&str; 7] =
    ["level", "level_id", "floor", "floor_id", "storey", "story", "ordinal"];

/// The keys by which Leaflet.draw, Geoman, geojson.io and others mark a point as a circle.
const SHAPE_KEYS: [&str; 7] =
    ["shape", "subType", "type", "layerType", "point_type", "shapeType", "_shape"];

impl Map<'_> {
    /// The source of a feature that has no layer and no properties.
    pub(crate) fn bare_source(&mut self) -> Source {
        self.describe(self.own_layer, &[("", ""); 0])
    }

    pub(crate) fn learn_keys<'k>(&mut self, keys: impl IntoIterator<Item = &'k str>) {
        for key in keys {
            let is_wanted = || self.options.keys().any(|wanted| wanted.eq_ignore_ascii_case(key));
            if (self.keys.len() < MOST_LISTED || is_wanted()) && !self.keys.contains(key) {
                self.keys.insert(key.into());
            }
        }
    }

    pub(crate) fn has_key(&self, key: &str) -> bool {
        self.keys.iter().any(|known| known.eq_ignore_ascii_case(key))
    }

    /// What these properties make of a feature.
    pub(crate) fn describe(
        &mut self,
        layer: Layer,
        properties: &Properties<impl AsRef<str>, impl AsRef<str>>,
    ) -> Source {
        let options = self.options;
        self.learn_keys(properties.iter().map(|(key, _)| key.as_ref()));
        let get = |key: &str| property(properties, key).filter(|value| !value.is_empty());
        for condition in options.conditions.iter().chain(options.floor_conditions()) {
            let Some(value) = property(properties, &condition.key) else { continue };
            let values = self.values.entry(condition.key.clone()).or_default();
            if values.len() < MOST_LISTED || condition.admits(value) {
                values.insert(value.into());
            }
        }
        let (role, is_wanted) = options.classify(layer.is_floor, properties);
        let storey = |key: &str| Some(Rc::new([key.to_owned(), get(key)?.to_owned()]));
        let radius = get("radius").or_else(|| get("_radius")).and_then(|it| it.parse().ok());
        let radius = radius.filter(|radius: &f64| *radius > 0.0 && radius.is_finite());
        let says_circle = |key| get(key).is_some_and(|it| it.eq_ignore_ascii_case("circle"));
        let source = Source {
            role,
            is_unwanted: !is_wanted,
            storey: STOREY_KEYS.into_iter().find_map(storey),
            radius,
            is_circle: radius.is_some() && SHAPE_KEYS.into_iter().any(says_circle),
            ..Source::default()
        };
        source.or_named(options.name.as_deref().and_then(get).unwrap_or_default())
    }

    /// Drops the features that fail the conditions, unless the file has none of their keys: those
    /// are then meant for another file.
    pub(crate) fn finish(mut self) -> Self {
        if self.options.conditions.iter().any(|condition| self.has_key(&condition.key)) {
            let read = self.features.len();
            self.features.retain(|feature| !feature.source.is_unwanted);
            self.unwanted += read - self.features.len();
        }
        self
    }
}
