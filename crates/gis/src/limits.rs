//! How large a map may be. Each limit is checked before the work that it bounds.

use crate::{Error, ErrorKind};

/// The largest map file that is read.
pub const MAX_MAP_BYTES: usize = 128 << 20;

/// A count that an import must stay within.
#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Bytes,
    Nesting,
    Positions,
    Vertices,
    Neighbours,
    Crossings,
    Nodes,
}

impl Limit {
    pub(crate) fn check(self, count: usize) -> Result<(), Error> {
        const EXTRACT: &str = "export a smaller area from your GIS";
        const CLIP: &str = "take a part of the map with --clip";
        let (most, what, help) = match self {
            Self::Bytes => (MAX_MAP_BYTES, "bytes", EXTRACT),
            Self::Nesting => (32, "levels of nesting", "flatten its collections"),
            Self::Positions => (5_000_000, "positions", EXTRACT),
            Self::Vertices => (1_000_000, "vertices to work on", CLIP),
            Self::Neighbours => (50_000_000, "pairs of edges near each other", CLIP),
            Self::Crossings => (500_000, "crossings of edges", CLIP),
            Self::Nodes => (100_000, "nodes in a domain", "use --clip, or thin it with --simplify"),
        };
        if count <= most {
            return Ok(());
        }
        let message = format!("the map is past the limit of {most} {what}");
        Err(Error::new(ErrorKind::Limit, message).help(help))
    }
}
