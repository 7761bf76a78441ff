//! What can go wrong.

use alloc::string::String;
use core::error::Error;
use core::fmt;

use crate::{FORMAT_VERSION, NodeId};

/// Contents that break a rule of the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Invalid(&'static str);

impl Invalid {
    pub(crate) const fn new(problem: &'static str) -> Self {
        Self(problem)
    }

    pub(crate) const fn unless(holds: bool, problem: &'static str) -> Result<(), Self> {
        if holds { Ok(()) } else { Err(Self(problem)) }
    }
}

impl fmt::Display for Invalid {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.0)
    }
}

impl Error for Invalid {}

/// Why bytes are not the bundle or table that was asked for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum FormatError {
    /// domc did not write this file.
    Foreign,
    /// It is one node's table, and a bundle was wanted.
    IsTable,
    /// It is a bundle, and one node's table was wanted.
    IsBundle,
    /// A later domc wrote it, in this format version.
    Newer(u32),
    /// It ends early.
    Truncated,
    /// Its checksum or length does not match its contents.
    Damaged,
    /// Its checksum is right, but its contents make no sense.
    Invalid(Invalid),
}

impl From<Invalid> for FormatError {
    fn from(invalid: Invalid) -> Self {
        Self::Invalid(invalid)
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Foreign => f.write_str("not a domc bundle or table; `domc build` makes one"),
            Self::IsTable => f.write_str("this is one node's table, not a whole bundle"),
            Self::IsBundle => f.write_str("this is a whole bundle, not one node's table"),
            Self::Newer(version) => write!(
                f,
                "format version {version} is newer than this domc, which reads up to version \
                 {FORMAT_VERSION}; upgrade domc, or build the file again"
            ),
            Self::Truncated => {
                f.write_str("damaged: the file is cut short; copy or build it again")
            }
            Self::Damaged => {
                f.write_str("damaged: the checksum does not match; copy or build it again")
            }
            Self::Invalid(invalid) => write!(f, "invalid contents: {invalid}; build it again"),
        }
    }
}

impl Error for FormatError {}

/// Why a packet cannot go on. With tables and labels from one build, only a number that names no
/// node, or a node on another island, causes this.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ForwardError {
    /// No node has this number.
    UnknownNode(NodeId),
    /// The table of this node has no entry for the packet.
    NoEntry(NodeId),
    /// The header's label does not fit the table of this node.
    WrongLabel(NodeId),
    /// The packet came back to this node with the same header.
    Loop(NodeId),
    /// There is no route to this destination: it is on another island, or behind a one-way link.
    Unreachable(NodeId),
}

impl fmt::Display for ForwardError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::UnknownNode(node) => write!(f, "there is no node {node}"),
            Self::Unreachable(node) => write!(f, "there is no route to node {node}"),
            Self::NoEntry(node) => {
                write!(f, "the table of node {node} has no entry for the packet")
            }
            Self::WrongLabel(node) => {
                write!(f, "the packet's label does not fit the table of node {node}")
            }
            Self::Loop(node) => {
                write!(f, "the tables send the packet in a loop through node {node}")
            }
        }
    }
}

impl Error for ForwardError {}

/// Why a text such as `tower[3]` names no node.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum LookupError {
    /// The text is neither `name` nor `name[number]`.
    Malformed(String),
    /// No obstacle or point has this name.
    UnknownName(String),
    /// The obstacle was given no vertex number, or one that it does not have.
    NoSuchVertex {
        /// The obstacle's name.
        obstacle: String,
        /// How many vertices it has.
        vertices: usize,
    },
    /// This point was given a vertex number.
    IndexedPoint(String),
    /// This vertex, or this crossing of two edges, is no corner of the ground.
    NotACorner(String),
    /// This is a corner, in a radio network whose devices are its points.
    NotADevice(String),
    /// The name is repeated, and was given no number of a copy, or one that it does not have.
    #[non_exhaustive]
    NoSuchCopy {
        /// The name.
        name: String,
        /// Its last copy, such as `shelf[5]`.
        last: String,
    },
}

impl fmt::Display for LookupError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Malformed(text) => write!(
                f,
                "`{}` is not a node; write a point's name, or an obstacle's with a vertex number, \
                 as in `tower[3]`",
                text.escape_debug()
            ),
            Self::UnknownName(name) => {
                write!(f, "no obstacle or point is named `{}`", name.escape_debug())
            }
            Self::NoSuchVertex { obstacle, vertices } => write!(
                f,
                "`{obstacle}` has {vertices} vertices; choose one from `{obstacle}[0]` to `{obstacle}[{}]`",
                vertices.saturating_sub(1)
            ),
            Self::NotACorner(name) => write!(
                f,
                "`{}` is no corner of the ground, so it has no table; if it is a vertex, a query on \
                 it in the domain says why",
                name.escape_debug()
            ),
            Self::NotADevice(name) => write!(
                f,
                "`{}` is no device: with `nodes = points` only points have tables",
                name.escape_debug()
            ),
            Self::NoSuchCopy { name, last } => {
                write!(f, "`{name}` is repeated; choose one of its copies, which end with `{last}`")
            }
            Self::IndexedPoint(name) => {
                write!(f, "`{name}` is a point and has no vertices; write just `{name}`")
            }
        }
    }
}

impl Error for LookupError {}
