//! What can go wrong.

use core::error::Error;
use core::fmt;

/// Why bytes are not a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TableError {
    /// They are something else, such as a whole bundle or erased flash.
    Foreign,
    /// They need a later release of this crate.
    Newer,
    /// They are cut short, fail their checksum, or make no sense.
    Damaged,
}

impl fmt::Display for TableError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Foreign => "not one node's table; `domc emit --raw` writes one",
            Self::Newer => "the table needs a newer forwarder",
            Self::Damaged => "the table is damaged",
        })
    }
}

impl Error for TableError {}

/// Why a packet must be dropped.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PacketError {
    /// It does not start with a whole header.
    Malformed,
    /// Its address is from a build that does not work with this table.
    OtherBuild,
    /// There is no route to its destination.
    Unreachable,
    /// It has no hops left.
    Expired,
}

impl fmt::Display for PacketError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Malformed => "the packet does not start with a header",
            Self::OtherBuild => "the packet is from an incompatible build",
            Self::Unreachable => "there is no route to the packet's destination",
            Self::Expired => "the packet has no hops left",
        })
    }
}

impl Error for PacketError {}
