//! What a file's layers likely are, for a user who has yet to choose among them.

use serde::Serialize;

use crate::map::is_disclaimed;
use crate::message::{listed, quoted};
use crate::{Options, Unit};

/// The layers of a map with their likely roles, and its likely unit.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct Suggestion {
    /// In the order of their names. A file without layers has none.
    pub layers: Vec<LayerInfo>,
    /// A drawing's likely unit, if it states none or another.
    pub unit: Option<Unit>,
    /// Whether the layers that likely block have arcs the size of door swings.
    pub has_door_swings: bool,
}

/// One layer of a map.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
#[non_exhaustive]
pub struct LayerInfo {
    /// As `--layer` takes it.
    pub name: String,
    /// Its entities, features, tiles or objects.
    pub count: usize,
    /// A guess, mostly from its name.
    pub role: LayerRole,
    /// Whether a drawing has it frozen or off. Only its full name then takes it.
    pub is_hidden: bool,
}

/// What a layer likely holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum LayerRole {
    /// Walls, windows, columns, buildings or a game's collisions.
    Wall,
    /// Furniture and fittings.
    Furniture,
    /// The outline of what is walkable.
    Floor,
    /// Doors, which routes should pass.
    Door,
    /// Anything else.
    Other,
}

impl LayerInfo {
    /// Whether it is one to pass to `--layer`.
    pub(crate) fn likely_blocks(&self) -> bool {
        matches!(self.role, LayerRole::Wall | LayerRole::Furniture) && self.is_in_use()
    }

    /// Whether it is one to pass to `--floor`.
    pub(crate) fn is_likely_floor(&self) -> bool {
        self.role == LayerRole::Floor && self.is_in_use()
    }

    fn is_in_use(&self) -> bool {
        self.count > 0 && !self.is_hidden
    }
}

impl Suggestion {
    /// The arguments of `domc import` to add to those `given`. There are none unless some layer
    /// likely blocks.
    pub fn arguments(&self, given: &Options) -> Vec<String> {
        if !self.layers.iter().any(LayerInfo::likely_blocks) {
            return Vec::new();
        }
        let floors =
            self.layers.iter().filter(|it| it.is_likely_floor() && given.floors.is_empty());
        let blocking =
            self.layers.iter().filter(|it| it.likely_blocks() && given.layers.is_empty());
        let mut flags = Vec::from_iter(floors.map(|layer| ["--floor", &*layer.name]));
        flags.extend(blocking.map(|layer| ["--layer", &*layer.name]));
        flags.extend(self.unit.filter(|_| given.unit.is_none()).map(|it| ["--unit", it.symbol()]));
        flags
            .extend((self.has_door_swings && given.doors.is_none()).then_some(["--doors", "open"]));
        flags.into_iter().flatten().map(String::from).collect()
    }

    /// A sentence on the layers that [`Self::arguments`] leaves out only because their names say nothing.
    #[doc(hidden)]
    pub fn doubts(&self, given: &Options) -> Option<String> {
        let is_unknown = |it: &&LayerInfo| {
            it.role == LayerRole::Other && it.is_in_use() && !is_disclaimed(&it.name)
        };
        let mut unknown = Vec::from_iter(self.layers.iter().filter(is_unknown));
        unknown.sort_by_key(|layer| std::cmp::Reverse(layer.count));
        let names = unknown.iter().map(|it| format!("{} ({})", quoted(&it.name), it.count));
        let is_guess = given.layers.is_empty() && self.layers.iter().any(LayerInfo::likely_blocks);
        (is_guess && !unknown.is_empty()).then(|| {
            format!(
                "routes will pass through what is on these layers, so add any that blocks: {}",
                listed(names, 8)
            )
        })
    }
}

impl Serialize for Unit {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_str(self.symbol())
    }
}
