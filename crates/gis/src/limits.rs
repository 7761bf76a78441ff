//! How large a map may be. Each limit is checked before the work that it bounds.

use crate::{Error, ErrorKind};

/// The largest map file that is read.
pub const MAX_MAP_BYTES: usize = 128 << 20;

/// A count that an import must stay within.
#[derive(Clone, Copy)]
pub(crate) enum Limit {
    Bytes,
    Unpacked,
    Cells,
    Tiles,
    Layers,
    Nesting,
    Positions,
    Vertices,
    Neighbours,
    Crossings,
    Nodes,
}

impl Limit {
    pub(crate) fn check(self, count: usize) -> Result<(), Error> {
        let (most, what, help) = self.terms();
        if count <= most {
            return Ok(());
        }
        let message = format!("the map is past the limit of {most} {what}");
        Err(Error::new(ErrorKind::Limit, message).help(help))
    }

    pub(crate) fn most(self) -> usize {
        self.terms().0
    }

    /// The largest count, of what, and the way out.
    fn terms(self) -> (usize, &'static str, &'static str) {
        const EXTRACT: &str = "export a smaller area from your GIS";
        const CLIP: &str = "take a part of the map with --clip";
        match self {
            Self::Bytes => (MAX_MAP_BYTES, "bytes", EXTRACT),
            Self::Unpacked => (4 * MAX_MAP_BYTES, "bytes when unpacked", EXTRACT),
            Self::Cells => (100_000_000, "cells", "crop it, or save it at a coarser resolution"),
            Self::Tiles => (20_000_000, "tiles in its layers", "split it into smaller maps"),
            Self::Layers => (10_000, "layers or files", "export only those that you need"),
            Self::Nesting => (32, "levels of nesting", "flatten its collections, groups or blocks"),
            Self::Positions => (5_000_000, "positions", EXTRACT),
            Self::Vertices => (2_000_000, "vertices to work on", CLIP),
            Self::Neighbours => (50_000_000, "pairs of edges near each other", CLIP),
            Self::Crossings => (500_000, "crossings of edges", CLIP),
            Self::Nodes => {
                (1_000_000, "nodes in a domain", "use --clip, or thin it with --simplify")
            }
        }
    }
}
