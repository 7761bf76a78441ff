//! All tables together, and a packet's way through them.

use alloc::vec::Vec;
use core::iter::FusedIterator;

use crate::{Decision, ForwardError, Header, Hop, Invalid, NodeId, Sizes, Table, forward};

/// The tables of all nodes.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Network {
    tables: Vec<Table>,
}

impl Network {
    /// Takes one table a node, in the order of their numbers.
    pub fn new(tables: Vec<Table>) -> Result<Self, Invalid> {
        let in_place = |(index, table): (usize, &Table)| {
            table.node.index() == index
                && table.node_count as usize == tables.len()
                && table.parts() == tables[0].parts()
                && table.mark == tables[0].mark
        };
        Invalid::unless(
            tables.iter().enumerate().all(in_place),
            "the tables do not belong together",
        )?;
        Ok(Self { tables })
    }

    /// The same tables in format version 2, marked with a checksum of them all.
    #[doc(hidden)]
    pub fn marked(self) -> Self {
        let mark = self.checksum();
        self.with_mark(mark)
    }

    /// The same tables in format version 2, with this mark.
    #[doc(hidden)]
    pub fn with_mark(mut self, mark: u32) -> Self {
        self.tables.iter_mut().for_each(|table| table.set_mark(mark));
        self
    }

    /// Never 0.
    pub(crate) fn checksum(&self) -> u32 {
        let mut checksum = crc32fast::Hasher::new();
        for table in &self.tables {
            table.label().iter().for_each(|centre| checksum.update(&centre.0.to_le_bytes()));
            for (_, map) in table.maps() {
                let (width, value_bits, entries) = map.stored();
                checksum.update(&[width, value_bits]);
                checksum.update(entries);
            }
        }
        checksum.finalize().max(1)
    }

    /// Every table, in the order of node numbers.
    pub fn tables(&self) -> &[Table] {
        &self.tables
    }

    /// The table of one node.
    #[inline]
    pub fn table(&self, node: NodeId) -> Option<&Table> {
        self.tables.get(node.index())
    }

    /// Sends a packet, calling [`forward`] at each node on its way.
    #[inline]
    pub fn route(&self, from: NodeId, to: NodeId) -> Route<'_> {
        let header = Header::new(to, self.table(to).map_or(&[], Table::label));
        Route { network: self, at: Some(from), header, hops: 0, landmark: (from, None) }
    }

    /// How large the tables, labels and headers are.
    pub fn sizes(&self) -> Sizes {
        Sizes::of(self.tables.iter(), self.tables.len())
    }
}

/// The hops of one packet. It always ends: on delivery, or after one error.
#[derive(Clone, Debug)]
pub struct Route<'a> {
    network: &'a Network,
    at: Option<NodeId>,
    header: Header<'a>,
    hops: u64,
    /// The packet's state when `hops` was last a power of two, for Brent's cycle detection.
    landmark: (NodeId, Option<NodeId>),
}

impl Route<'_> {
    #[inline]
    fn step(&mut self, at: NodeId) -> Result<Option<Hop>, ForwardError> {
        let table = self.network.table(at).ok_or(ForwardError::UnknownNode(at))?;
        let Decision::Send(hop) = forward(table, &mut self.header)? else {
            return Ok(None);
        };
        let state = (hop.to, hop.pseudo_destination);
        if state == self.landmark {
            return Err(ForwardError::Loop(hop.to));
        }
        self.hops += 1;
        if self.hops.is_power_of_two() {
            self.landmark = state;
        }
        self.at = Some(hop.to);
        Ok(Some(hop))
    }
}

impl Iterator for Route<'_> {
    type Item = Result<Hop, ForwardError>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let at = self.at.take()?;
        self.step(at).transpose()
    }
}

impl FusedIterator for Route<'_> {}
