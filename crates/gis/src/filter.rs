//! Choosing layers and features by name.

use std::fmt;

use crate::{Options, Role};

/// A name in any letter case, in which `*` matches anything.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern(String);

/// That a property or column has a value. As text it is `KEY=VALUE`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Condition {
    pub(crate) key: String,
    value: Pattern,
}

/// A part of a map that is the floor. As text it is a layer's name, or `KEY=VALUE`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Floor {
    /// These layers. A file without layers is one, named as the file is, less its ending.
    Layer(Pattern),
    /// The features that meet this condition.
    Features(Condition),
}

/// A feature's properties, as keys and values.
pub(crate) type Properties<K, V> = [(K, V)];

/// The value of a key, in that letter case or else in any.
pub(crate) fn property<'a>(
    properties: &'a Properties<impl AsRef<str>, impl AsRef<str>>,
    key: &str,
) -> Option<&'a str> {
    let loosely = || properties.iter().find(|it| it.0.as_ref().eq_ignore_ascii_case(key));
    let found = properties.iter().find(|it| it.0.as_ref() == key).or_else(loosely);
    found.map(|(_, value)| value.as_ref().trim())
}

impl Pattern {
    /// A layer in a group, `group/layer`, answers to either part too.
    pub(crate) fn matches_layer(&self, name: &str) -> bool {
        self.matches(name) || name.split('/').any(|part| self.matches(part))
    }

    pub(crate) fn matches(&self, name: &str) -> bool {
        let (pattern, name) = (self.0.to_lowercase(), name.to_lowercase());
        let mut parts = pattern.split('*');
        let (first, last) = (parts.next().unwrap_or_default(), parts.next_back());
        let Some(last) = last else { return name == first };
        let middle = name.strip_prefix(first).and_then(|rest| rest.strip_suffix(last));
        let in_order =
            |middle| parts.try_fold(middle, |rest: &str, part| Some(rest.split_once(part)?.1));
        middle.and_then(in_order).is_some()
    }
}

impl Condition {
    /// `None` unless `text` has a key and then `=`.
    pub fn parse(text: &str) -> Option<Self> {
        let (key, value) = text.split_once('=').filter(|(key, _)| !key.trim().is_empty())?;
        Some(Self { key: key.trim().into(), value: value.trim().into() })
    }

    /// Numbers match however they are spelt, and so does one of a list, as in a stair's `level=0;1`.
    pub(crate) fn admits(&self, value: &str) -> bool {
        let wanted = self.value.0.parse::<f64>().ok();
        let is_wanted = |value: &str| {
            self.value.matches(value) || wanted.is_some() && value.parse().ok() == wanted
        };
        is_wanted(value) || value.split(';').map(str::trim).any(is_wanted)
    }

    fn is_met(&self, properties: &Properties<impl AsRef<str>, impl AsRef<str>>) -> bool {
        // `key=*` asks for the features that have the key, which a table's empty cell has not.
        let is_given = |value: &&str| !value.is_empty() || self.value.0.is_empty();
        property(properties, &self.key).filter(is_given).is_some_and(|value| self.admits(value))
    }
}

impl Options {
    /// The keys that these options look for.
    pub(crate) fn keys(&self) -> impl Iterator<Item = &str> {
        let conditions = self.conditions.iter().chain(self.floor_conditions());
        conditions.map(|condition| &*condition.key).chain(self.name.as_deref())
    }

    /// Whether `--layer` or `--floor` names this layer without a wildcard.
    pub(crate) fn names_in_full(&self, layer: &str) -> bool {
        let mut patterns = self.layers.iter().chain(self.floor_layers());
        patterns.any(|pattern| !pattern.0.contains('*') && pattern.matches_layer(layer))
    }

    pub(crate) fn floor_conditions(&self) -> impl Iterator<Item = &Condition> {
        self.floors.iter().filter_map(|floor| match floor {
            Floor::Features(condition) => Some(condition),
            Floor::Layer(_) => None,
        })
    }

    pub(crate) fn floor_layers(&self) -> impl Iterator<Item = &Pattern> {
        self.floors.iter().filter_map(|floor| match floor {
            Floor::Layer(pattern) => Some(pattern),
            Floor::Features(_) => None,
        })
    }

    /// A feature's role, and whether it meets the conditions. A floor need not meet those on a key
    /// that it lacks or that chose it, so that `--floor type=lawn --where type=pond` takes both.
    pub(crate) fn classify(
        &self,
        is_on_floor_layer: bool,
        properties: &Properties<impl AsRef<str>, impl AsRef<str>>,
    ) -> (Role, bool) {
        let chosen_by = || self.floor_conditions().filter(|it| it.is_met(properties));
        let is_floor = is_on_floor_layer || chosen_by().next().is_some();
        let is_settled = |key: &str| {
            let on_key = |condition: &&Condition| condition.key.eq_ignore_ascii_case(key);
            is_floor && property(properties, key).is_none()
                || chosen_by().any(|it| on_key(&it))
                || self.conditions.iter().filter(on_key).any(|it| it.is_met(properties))
        };
        let is_wanted = self.conditions.iter().all(|condition| is_settled(&condition.key));
        (if is_floor { Role::Floor } else { self.role }, is_wanted)
    }
}

impl From<&str> for Pattern {
    fn from(text: &str) -> Self {
        Self(text.into())
    }
}

impl From<&str> for Floor {
    fn from(text: &str) -> Self {
        Condition::parse(text).map_or_else(|| Self::Layer(text.into()), Self::Features)
    }
}

impl fmt::Display for Pattern {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.0)
    }
}

impl fmt::Display for Condition {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}={}", self.key, self.value)
    }
}
