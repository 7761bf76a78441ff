//! The settings that `param` statements make.

use std::ops::RangeInclusive;

use domc_tables::{Radio, Scheme};

/// The params in force.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Params {
    /// `param scheme`
    pub scheme: Scheme,
    /// `param epsilon`
    pub epsilon: f64,
    /// `param max_stretch`; `None` leaves the scheme's own bound.
    pub max_stretch: Option<f64>,
    /// `param general_position`
    pub general_position: GeneralPosition,
    /// `param shapes`
    pub shapes: Shapes,
    /// `param touching`
    pub touching: Touching,
    /// `param clearance`, in grid steps.
    pub clearance: i64,
    /// `param islands`
    pub islands: Islands,
    /// `param y_axis`
    pub y_axis: YAxis,
    /// `param range`, in grid steps.
    pub range: Option<i64>,
    /// `param nodes`
    pub nodes: Nodes,
    /// `param cost`
    pub cost: Cost,
    /// `param spare`
    pub spare: f64,
    /// `param tables`
    pub tables: Tables,
}

impl Params {
    /// The settings of a radio network, if `range`, `nodes` or `cost` makes the site one.
    pub fn radio(&self) -> Option<Radio> {
        Radio::new(self.range, self.nodes == Nodes::Points, self.cost == Cost::Hops)
    }
}

impl Default for Params {
    fn default() -> Self {
        Self {
            scheme: Scheme::Recursive,
            epsilon: 0.5,
            max_stretch: None,
            general_position: GeneralPosition::Warn,
            shapes: Shapes::Convex,
            touching: Touching::Deny,
            clearance: 0,
            islands: Islands::Warn,
            y_axis: YAxis::Up,
            range: None,
            nodes: Nodes::All,
            cost: Cost::Length,
            spare: 0.0,
            tables: Tables::Auto,
        }
    }
}

/// What happens when vertices share an x or lie on a line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum GeneralPosition {
    /// It is an error.
    Deny,
    /// It is a warning.
    Warn,
    /// It is not looked for.
    Allow,
}

/// Which polygons may be obstacles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Shapes {
    /// Convex ones.
    Convex,
    /// Concave ones too.
    Simple,
}

/// What happens when obstacles touch, overlap or nest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Touching {
    /// It is an error.
    Deny,
    /// They block the ground together.
    Merge,
}

/// What happens when some points cannot reach each other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Islands {
    /// It is an error.
    Deny,
    /// It is a warning.
    Warn,
    /// Nothing is said.
    Allow,
}

/// Which way y grows in the picture.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum YAxis {
    /// As on a map.
    #[default]
    Up,
    /// As on a screen.
    Down,
}

/// Which nodes are devices, and so have a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Nodes {
    /// Every corner and point.
    All,
    /// Only the points.
    Points,
}

/// What the best route has least of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Cost {
    /// Length.
    Length,
    /// Hops.
    Hops,
}

/// Whether `runs` may make its tables larger to save time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Tables {
    /// On a large site, where that should at least halve the time of the build.
    #[default]
    Auto,
    /// Never.
    Smallest,
}

/// A param that a file can set.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Param {
    /// `scheme`
    Scheme,
    /// `epsilon`
    Epsilon,
    /// `max_stretch`
    MaxStretch,
    /// `general_position`
    GeneralPosition,
    /// `shapes`
    Shapes,
    /// `touching`
    Touching,
    /// `clearance`
    Clearance,
    /// `islands`
    Islands,
    /// `y_axis`
    YAxis,
    /// `range`
    Range,
    /// `nodes`
    Nodes,
    /// `cost`
    Cost,
    /// `spare`
    Spare,
    /// `tables`
    Tables,
}

impl Param {
    /// The most that a number may be: far beyond any use, and no product of params overflows.
    pub const LARGEST: f64 = 1e9;

    /// Every param.
    pub const ALL: &[Self] = &[
        Self::Scheme,
        Self::Epsilon,
        Self::MaxStretch,
        Self::GeneralPosition,
        Self::Shapes,
        Self::Touching,
        Self::Clearance,
        Self::Islands,
        Self::YAxis,
        Self::Range,
        Self::Nodes,
        Self::Cost,
        Self::Spare,
        Self::Tables,
    ];

    /// The param with this name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|param| param.name().eq_ignore_ascii_case(name))
    }

    /// Its name.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Scheme => "scheme",
            Self::Epsilon => "epsilon",
            Self::MaxStretch => "max_stretch",
            Self::GeneralPosition => "general_position",
            Self::Shapes => "shapes",
            Self::Touching => "touching",
            Self::Clearance => "clearance",
            Self::Islands => "islands",
            Self::YAxis => "y_axis",
            Self::Range => "range",
            Self::Nodes => "nodes",
            Self::Cost => "cost",
            Self::Spare => "spare",
            Self::Tables => "tables",
        }
    }

    /// The words that it takes, the default first. None if it takes a number.
    pub const fn words(self) -> &'static [&'static str] {
        match self {
            Self::Scheme => &["recursive", "runs", "cones"],
            Self::Epsilon | Self::MaxStretch | Self::Clearance | Self::Range | Self::Spare => &[],
            Self::Nodes => &["all", "points"],
            Self::Cost => &["length", "hops"],
            Self::GeneralPosition | Self::Islands => &["warn", "deny", "allow"],
            Self::Touching => &["deny", "merge"],
            Self::YAxis => &["up", "down"],
            Self::Shapes => &["convex", "simple"],
            Self::Tables => &["auto", "smallest"],
        }
    }

    /// The numbers that it may take, if it takes one.
    pub(crate) fn range(self) -> RangeInclusive<f64> {
        match self {
            Self::MaxStretch => 1.0..=Self::LARGEST,
            Self::Spare => 0.0..=0.9,
            Self::Range => 1e-6..=Self::LARGEST,
            _ => 0.0..=Self::LARGEST,
        }
    }

    /// What it does and what its default is, in Markdown.
    pub const fn meaning(self) -> &'static str {
        match self {
            Self::Scheme => {
                "How tables are made: `recursive` (the default, Gaur and Inkulu's scheme), `runs` \
                 (the smallest tables, and the only one for a radio network) or `cones`."
            }
            Self::Epsilon => {
                "The scheme's ε: a smaller one gives a lower stretch bound and larger tables. Above 0, \
                 or 0 too for `runs`. The default is 0.5."
            }
            Self::MaxStretch => {
                "No route is longer than this times the shortest path. At least 1. The default is \
                 the scheme's own bound."
            }
            Self::GeneralPosition => {
                "What to do when vertices share an x or lie on a line: `warn` (the default), \
                 `deny` or `allow` (the default in a site with a floor). Tables are right \
                 either way."
            }
            Self::Shapes => {
                "Which polygons may be obstacles: `convex` ones (the default), or all `simple` \
                 ones, concave too."
            }
            Self::Touching => {
                "Whether obstacles may touch, overlap and nest: `deny` (the default) or `merge`. \
                 Floors, walls and openings always may."
            }
            Self::Clearance => {
                "No route comes nearer than this to anything blocked: a robot's radius. A passage \
                 wider than 2.2 times it stays open. The default is 0."
            }
            Self::Islands => {
                "What to do when some points cannot reach each other: `warn` (the default), `deny` \
                 or `allow`."
            }
            Self::YAxis => {
                "Which way y grows in the picture: `up` (the default), or `down` as in a game. \
                 Nothing else changes."
            }
            Self::Range => {
                "How far a radio reaches: no hop is longer. By default a hop goes as far as sight."
            }
            Self::Nodes => {
                "Which nodes are devices: `all` corners and points (the default), or only the \
                 `points`. Corners then block sight, and get no table."
            }
            Self::Cost => {
                "What the best route has least of, and stretch counts: `length` (the default) or `hops`."
            }
            Self::Spare => {
                "The share of node numbers left unused, so that `build --from` can add a node and change \
                 few tables. From 0 (the default) to 0.9. `recursive` ignores it."
            }
            Self::Tables => {
                "With `auto` (the default), `runs` makes larger tables for a large site if that at least \
                 halves the time of the build. With `smallest` it never does."
            }
        }
    }
}
