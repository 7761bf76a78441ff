//! One node's routing table.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use crate::container::{self, Kind, Version};
use crate::range_map::RangeMap;
use crate::{FormatError, Invalid, Label, NODE_LIMIT, NodeId, payload};

/// One of the lists of ranges in a [`Table`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Part {
    /// ρ¹: how to approach a destination.
    Rho1,
    /// ρ²: the next hop towards a pseudo-destination.
    Rho2,
    /// ρ³: the next hop towards a destination in the node's own face.
    Rho3,
    /// The only part in `runs` and `cones`: the next hop towards a destination.
    Hops,
}

impl Part {
    /// The name in ASCII, as in JSON output.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Rho1 => "rho1",
            Self::Rho2 => "rho2",
            Self::Rho3 => "rho3",
            Self::Hops => "hops",
        }
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Rho1 => "ρ¹",
            Self::Rho2 => "ρ²",
            Self::Rho3 => "ρ³",
            Self::Hops => "hops",
        })
    }
}

/// What an entry does with a packet. The first three stand in ρ¹, the others in the other parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Action {
    /// Head for the centre at this position of the destination's label.
    Gate(u32),
    /// Head for the destination itself, along the shortest path.
    Direct,
    /// The path stays in this face: ask ρ³.
    Face,
    /// Send it to this node.
    Via(NodeId),
    /// Send it to the node that was looked up, which is in sight.
    Straight,
    /// There is no route: the destination is on another island.
    Unreachable,
}

/// A range of node numbers and what to do for them. It may span nodes that are never looked up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Entry {
    /// The first node of the range.
    pub first: NodeId,
    /// The last node of the range.
    pub last: NodeId,
    /// What to do.
    pub action: Action,
}

/// All that one node stores: its entries, and its own label to give to senders.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Table {
    pub(crate) node: NodeId,
    pub(crate) node_count: u32,
    /// 0 if it has none.
    pub(crate) mark: u32,
    pub(crate) version: Version,
    /// The part that most hops need, kept close at hand: ρ², or the only one.
    pub(crate) hops: RangeMap,
    pub(crate) recursive: Option<Box<Recursive>>,
}

/// What only the `recursive` scheme stores.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Recursive {
    pub(crate) rho1: RangeMap,
    pub(crate) rho3: RangeMap,
    pub(crate) label: Box<Label>,
}

impl Table {
    /// A table with only [`Part::Hops`]. Each range is given by its first node; they start at 0
    /// and ascend.
    pub fn single(
        node: NodeId,
        node_count: u32,
        hops: impl IntoIterator<Item = (NodeId, Action)>,
    ) -> Result<Self, Invalid> {
        Self::checked(node, node_count, pack(node, node_count, Part::Hops, hops)?, None)
    }

    /// A table with ρ¹, ρ² and ρ³, each given as for [`Self::single`].
    pub fn recursive(
        node: NodeId,
        node_count: u32,
        label: Box<Label>,
        rho1: impl IntoIterator<Item = (NodeId, Action)>,
        rho2: impl IntoIterator<Item = (NodeId, Action)>,
        rho3: impl IntoIterator<Item = (NodeId, Action)>,
    ) -> Result<Self, Invalid> {
        let rho1 = pack(node, node_count, Part::Rho1, rho1)?;
        let rho2 = pack(node, node_count, Part::Rho2, rho2)?;
        let rho3 = pack(node, node_count, Part::Rho3, rho3)?;
        Self::checked(node, node_count, rho2, Some(Recursive { rho1, rho3, label }))
    }

    pub(crate) fn checked(
        node: NodeId,
        node_count: u32,
        hops: RangeMap,
        recursive: Option<Recursive>,
    ) -> Result<Self, Invalid> {
        Invalid::unless(node_count as usize <= NODE_LIMIT, "there are more than 1,000,000 nodes")?;
        let exists = |other: &NodeId| other.0 < node_count;
        Invalid::unless(exists(&node), "a table belongs to a node that does not exist")?;
        let (version, recursive) = (Version::One, recursive.map(Box::new));
        let table = Self { node, node_count, mark: 0, version, hops, recursive };
        Invalid::unless(
            table.label().iter().all(exists),
            "a label names a node that does not exist",
        )?;
        let mut largest = 0;
        for (part, map) in table.maps() {
            let value = map.check(node_count)?;
            largest = if part == Part::Rho1 { largest } else { largest.max(value) };
        }
        Invalid::unless(largest <= node_count, "a table names a node that does not exist")?;
        Ok(Self { version: if largest == node_count { Version::Two } else { version }, ..table })
    }

    pub(crate) fn set_mark(&mut self, mark: u32) {
        (self.mark, self.version) = (mark, Version::Two);
    }

    /// Whether the two differ in their marks and format versions at most.
    pub(crate) fn has_entries_of(&self, other: &Self) -> bool {
        (self.node_count, &self.hops, &self.recursive)
            == (other.node_count, &other.hops, &other.recursive)
    }

    /// The same table, to stand beside `other`.
    #[doc(hidden)]
    pub fn marked_like(mut self, other: &Self) -> Self {
        other.mark().into_iter().for_each(|mark| self.set_mark(mark));
        self
    }

    /// Reads what [`Self::to_bytes`] wrote.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, FormatError> {
        Ok(payload::read_table(container::open(Kind::Table, bytes)?)?)
    }

    /// This table as a file of its own, with a checksum.
    pub fn to_bytes(&self) -> Vec<u8> {
        container::seal(Kind::Table, self.version, |out| {
            payload::write_table(self.version, self, out)
        })
    }

    /// A number that the tables of one build share, and others almost surely do not. Tables with
    /// different marks must not forward the same packet. Format version 1 has none.
    pub fn mark(&self) -> Option<u32> {
        Some(self.mark).filter(|&mark| mark != 0)
    }

    /// The node that this table belongs to.
    pub fn node(&self) -> NodeId {
        self.node
    }

    /// The label that packets for this node must carry.
    #[inline]
    pub fn label(&self) -> &Label {
        self.recursive.as_ref().map_or(&[], |recursive| &recursive.label)
    }

    /// The parts that this table has.
    pub fn parts(&self) -> &'static [Part] {
        match self.recursive {
            None => &[Part::Hops],
            Some(_) => &[Part::Rho1, Part::Rho2, Part::Rho3],
        }
    }

    /// The entries of one part, in order; none if the table lacks that part.
    pub fn entries(&self, part: Part) -> impl Iterator<Item = Entry> {
        (0..).map_while(move |index| self.entry(part, index))
    }

    /// One entry, as named by a [`Hop`](crate::Hop).
    pub fn entry(&self, part: Part, index: usize) -> Option<Entry> {
        let (_, map) = self.maps().find(|&(held, map)| held == part && index < map.len())?;
        let end = if index + 1 < map.len() { map.first_key(index + 1) } else { self.node_count };
        let action = match (part, map.value(index)) {
            (Part::Rho1, FACE) => Action::Face,
            (Part::Rho1, DIRECT) => Action::Direct,
            (Part::Rho1, gate) => Action::Gate(gate - FIRST_GATE),
            (_, own) if own == self.node.0 => Action::Straight,
            (_, none) if none == self.node_count => Action::Unreachable,
            (_, other) => Action::Via(NodeId(other)),
        };
        Some(Entry { first: NodeId(map.first_key(index)), last: NodeId(end - 1), action })
    }

    /// The entries of all parts together.
    pub fn entry_count(&self) -> usize {
        self.maps().map(|(_, map)| map.len()).sum()
    }

    /// The bits that those entries take, in memory and in a file alike.
    pub fn bits(&self) -> usize {
        self.maps().map(|(_, map)| 8 * map.stored().2.len()).sum()
    }

    pub(crate) fn maps(&self) -> impl Iterator<Item = (Part, &RangeMap)> {
        self.parts().iter().map(|&part| match (part, &self.recursive) {
            (Part::Rho1, Some(recursive)) => (part, &recursive.rho1),
            (Part::Rho3, Some(recursive)) => (part, &recursive.rho3),
            _ => (part, &self.hops),
        })
    }
}

// The stored values of ρ¹. In the other parts a value is a node: the table's own for "straight", and
// one past the last for "no route".
pub(crate) const FACE: u32 = 0;
pub(crate) const DIRECT: u32 = 1;
pub(crate) const FIRST_GATE: u32 = 2;

fn pack(
    node: NodeId,
    node_count: u32,
    part: Part,
    ranges: impl IntoIterator<Item = (NodeId, Action)>,
) -> Result<RangeMap, Invalid> {
    let mut fits = true;
    let encode = |(first, action): (NodeId, Action)| {
        let (in_rho1, value) = match action {
            Action::Face => (true, FACE),
            Action::Direct => (true, DIRECT),
            Action::Gate(position) => (true, position.saturating_add(FIRST_GATE)),
            Action::Via(next) => (false, if next.0 < node_count { next.0 } else { u32::MAX }),
            Action::Unreachable => (false, node_count),
            Action::Straight => (false, node.0),
        };
        fits &= in_rho1 == (part == Part::Rho1);
        (first.0, value)
    };
    let entries: Vec<(u32, u32)> = ranges.into_iter().map(encode).collect();
    Invalid::unless(fits, "an action stands in the wrong part of a table")?;
    Ok(RangeMap::pack(&entries))
}
