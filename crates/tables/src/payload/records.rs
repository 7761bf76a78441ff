//! The records that all format versions are made of. This is the only module that knows bincode.

use alloc::vec::Vec;

use bincode::enc::write::Writer;
use bincode::error::EncodeError;
use serde::{Deserialize, Serialize};
use serde_bytes::Bytes;

use crate::range_map::RangeMap;
use crate::table::Recursive;
use crate::{Bundle, Invalid, NODE_LIMIT, Network, NodeId, Scheme, Site, Table};

/// How a bundle's tables were made, and how many there are.
#[derive(PartialEq, Serialize, Deserialize)]
pub(super) struct Settings {
    scheme: u8,
    epsilon: f64,
    stretch_bound: f64,
    pub(super) nodes: u32,
}

impl Settings {
    pub(super) fn of(bundle: &Bundle) -> Self {
        Self {
            scheme: scheme_code(bundle.scheme()),
            epsilon: bundle.epsilon(),
            stretch_bound: bundle.stretch_bound(),
            nodes: bundle.site().node_count() as u32,
        }
    }

    pub(super) fn read(input: &mut Input) -> Result<Self, Invalid> {
        let settings: Self = input.record()?;
        Invalid::unless(
            settings.nodes as usize <= NODE_LIMIT,
            "there are more than 1,000,000 nodes",
        )?;
        Ok(settings)
    }

    pub(super) fn bundle(self, site: Site, tables: Vec<Table>) -> Result<Bundle, Invalid> {
        let scheme = Scheme::ALL.iter().copied().find(|&known| scheme_code(known) == self.scheme);
        let scheme = scheme.ok_or(Invalid::new("the scheme is unknown"))?;
        Bundle::new(scheme, self.epsilon, self.stretch_bound, site, Network::new(tables)?)
    }
}

fn scheme_code(scheme: Scheme) -> u8 {
    match scheme {
        Scheme::Recursive => 0,
        Scheme::Runs => 1,
        Scheme::Cones => 2,
    }
}

pub(super) struct Output<'a>(pub(super) &'a mut Vec<u8>);

impl Writer for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), EncodeError> {
        self.0.extend_from_slice(bytes);
        Ok(())
    }
}

impl Output<'_> {
    pub(super) fn record(&mut self, record: impl Serialize) {
        bincode::serde::encode_into_writer(record, self, bincode::config::standard())
            .expect("plain data always encodes into memory");
    }

    pub(super) fn nodes(&mut self, nodes: &[NodeId]) {
        self.record(nodes.len());
        nodes.iter().for_each(|node| self.record(node.0));
    }

    pub(super) fn table(&mut self, table: &Table) {
        self.nodes(table.label());
        self.record(table.parts().len() as u8);
        for (_, map) in table.maps() {
            let (width, value_bits, entries) = map.stored();
            self.record((width, value_bits, Bytes::new(entries)));
        }
    }
}

pub(super) struct Input<'a>(pub(super) &'a [u8]);

impl<'a> Input<'a> {
    pub(super) fn record<T: Deserialize<'a>>(&mut self) -> Result<T, Invalid> {
        let (record, read) =
            bincode::serde::borrow_decode_from_slice(self.0, bincode::config::standard())
                .map_err(|_| Invalid::new("the payload does not decode"))?;
        self.0 = &self.0[read..];
        Ok(record)
    }

    /// Reads `count` items. The list grows as they are read, since the count may be forged.
    pub(super) fn several<T>(
        &mut self,
        count: u32,
        mut item: impl FnMut(&mut Self, u32) -> Result<T, Invalid>,
    ) -> Result<Vec<T>, Invalid> {
        (0..count).map(|index| item(self, index)).collect()
    }

    /// Reads a count, and then that many items.
    pub(super) fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, Invalid>,
    ) -> Result<Vec<T>, Invalid> {
        let count = self.record()?;
        self.several(count, |input, _| item(input))
    }

    pub(super) fn nodes(&mut self) -> Result<Vec<NodeId>, Invalid> {
        self.list(|input| input.record().map(NodeId))
    }

    /// The table of one node among so many.
    pub(super) fn table(&mut self, node: u32, nodes: u32) -> Result<Table, Invalid> {
        let label = self.nodes()?.into_boxed_slice();
        let (hops, recursive) = match self.record::<u8>()? {
            1 if label.is_empty() => (self.map()?, None),
            3 => {
                let (rho1, rho2, rho3) = (self.map()?, self.map()?, self.map()?);
                (rho2, Some(Recursive { rho1, rho3, label }))
            }
            _ => return Err(Invalid::new("a table has the parts of no scheme")),
        };
        Table::checked(NodeId(node), nodes, hops, recursive)
    }

    fn map(&mut self) -> Result<RangeMap, Invalid> {
        RangeMap::from_stored(self.record()?)
    }

    pub(super) fn end(self) -> Result<(), Invalid> {
        Invalid::unless(self.0.is_empty(), "bytes follow the last record")
    }
}
