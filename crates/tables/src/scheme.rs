//! The routing schemes by name.

use core::fmt;

/// The way in which a bundle's tables were made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Scheme {
    /// Gaur and Inkulu's scheme: three tables a node, and labels.
    #[default]
    Recursive,
    /// One table of runs of destinations that share a good enough hop.
    Runs,
    /// One table, after Banyassady et al.: the nearest node in the shortest path's cone.
    Cones,
}

/// [`Scheme`] for the crates that are released together with this one: a `match` on it needs no `_`
/// arm, so a new scheme does not compile until every such `match` handles it.
#[doc(hidden)]
pub enum ClosedScheme {
    Recursive,
    Runs,
    Cones,
}

impl Scheme {
    #[doc(hidden)]
    pub const fn closed(self) -> ClosedScheme {
        match self {
            Self::Recursive => ClosedScheme::Recursive,
            Self::Runs => ClosedScheme::Runs,
            Self::Cones => ClosedScheme::Cones,
        }
    }

    /// Every scheme.
    pub const ALL: &'static [Self] = &[Self::Recursive, Self::Runs, Self::Cones];

    /// The name that `param scheme` takes.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Recursive => "recursive",
            Self::Runs => "runs",
            Self::Cones => "cones",
        }
    }

    /// The scheme of that name, in any letter case.
    pub fn from_name(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|scheme| scheme.name().eq_ignore_ascii_case(name))
    }
}

impl fmt::Display for Scheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
