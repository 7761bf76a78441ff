//! What a viewer can ask to see.

use serde::de::IgnoredAny;
use serde::{Deserialize, Deserializer, Serialize};

use crate::Theme;

/// What to draw besides the obstacles, points, queries and problems.
#[derive(Clone, Debug, Default, PartialEq, Eq, Deserialize)]
#[serde(default, rename_all = "camelCase")]
#[non_exhaustive]
pub struct Options {
    /// The colours.
    pub theme: Theme,
    /// The layers that are on. Unknown names are skipped when read, since a client may be newer.
    #[serde(deserialize_with = "known_layers")]
    pub layers: Vec<Layer>,
    /// The level of the separator tree to show, from 0 at the root.
    pub level: usize,
    /// A node, such as `tower[3]`, whose lines of sight to show, or its reach in a radio network.
    pub seen_from: Option<String>,
    /// One more route to show.
    pub route: Option<Ends>,
    /// The warnings on general position whose witnesses to show, by their index among the diagnostics.
    pub witnesses: Vec<usize>,
    /// The key of the [`Layer::Source`] that the viewer has, which a preview then need not carry again.
    pub known_source: Option<String>,
    /// The one level of the site to show. Without it, a file shows them all and a preview the first.
    pub on: Option<String>,
    /// The links that all routes keep off.
    pub closed: Vec<String>,
}

/// Something about the tables or their making that can be laid over the plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Layer {
    /// Splitters, and the faces between them.
    Faces,
    /// The separator tree at [`Options::level`].
    Separators,
    /// The nodes that labels name.
    Centres,
    /// How many entries each node stores.
    TableSizes,
    /// The share of all routes that each node passes on.
    Load,
    /// The witnesses of all warnings on general position.
    Witnesses,
    /// What linked maps show besides their shapes: a scan, a level's tiles, the layers that are left out.
    Source,
}

/// The nodes between which a route runs, by name. Either may be a position, as in `(1.5, 2)` or `(1.5, 2) on upper`.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct Ends {
    pub(crate) from: String,
    pub(crate) to: String,
}

impl Ends {
    /// The route from one node to another, such as `gateway` and `tower[3]`.
    pub fn new(from: String, to: String) -> Ends {
        Ends { from, to }
    }
}

fn known_layers<'de, D: Deserializer<'de>>(input: D) -> Result<Vec<Layer>, D::Error> {
    #[derive(Deserialize)]
    #[serde(untagged)]
    enum Listed {
        Known(Layer),
        Unknown(IgnoredAny),
    }
    let known = |listed: Listed| match listed {
        Listed::Known(layer) => Some(layer),
        Listed::Unknown(_) => None,
    };
    Ok(Vec::deserialize(input)?.into_iter().filter_map(known).collect())
}
