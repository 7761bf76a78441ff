//! How nodes are addressed.

use core::fmt;

/// The most nodes that a bundle may have.
pub const NODE_LIMIT: usize = 1_000_000;

/// A node's number. Numbers run from 0 and depend on the geometry alone, so they survive renaming
/// but not moving. [`Site`](crate::Site) maps them to names.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(pub u32);

impl NodeId {
    /// The number as an index.
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

impl fmt::Display for NodeId {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

/// What a sender must know of a destination besides its number: its centre for each gate that
/// leads towards it. Empty unless the scheme is [`Recursive`](crate::Scheme::Recursive).
pub type Label = [NodeId];
