//! The payload of format version 1, and the only module that knows bincode.
//!
//! A payload is a series of records. They borrow from the file and are read one by one, so a forged
//! length cannot allocate more than a small multiple of the file's size.

use alloc::vec::Vec;

use bincode::enc::write::Writer;
use bincode::error::EncodeError;
use serde::{Deserialize, Serialize};
use serde_bytes::Bytes;

use crate::range_map::RangeMap;
use crate::table::Recursive;
use crate::{Bundle, Invalid, NODE_LIMIT, Network, NodeId, Scheme, Site, Table};

#[derive(Serialize, Deserialize)]
struct BundleHead {
    scheme: u8,
    epsilon: f64,
    stretch_bound: f64,
    nodes: u32,
    shapes: u32,
}

#[derive(Serialize, Deserialize)]
struct TableHead {
    node: u32,
    nodes: u32,
}

pub(crate) fn write_bundle(bundle: &Bundle, out: &mut Vec<u8>) {
    let (site, tables) = (bundle.site(), bundle.network().tables());
    out.reserve(tables.iter().map(|table| 48 + table.bits() / 8 + 3 * table.label().len()).sum());
    let mut out = Output(out);
    out.record(BundleHead {
        scheme: scheme_code(bundle.scheme()),
        epsilon: bundle.epsilon(),
        stretch_bound: bundle.stretch_bound(),
        nodes: tables.len() as u32,
        shapes: site.shapes.len() as u32,
    });
    for position in &site.positions {
        out.record(position);
    }
    for (name, nodes) in &site.shapes {
        out.record(name);
        out.nodes(nodes);
    }
    for table in tables {
        out.table(table);
    }
}

pub(crate) fn read_bundle(payload: &[u8]) -> Result<Bundle, Invalid> {
    let mut input = Input(payload);
    let BundleHead { scheme, epsilon, stretch_bound, nodes, shapes } = input.record()?;
    let scheme = Scheme::ALL.iter().copied().find(|&known| scheme_code(known) == scheme);
    let scheme = scheme.ok_or(Invalid::new("the scheme is unknown"))?;
    Invalid::unless(nodes.max(shapes) as usize <= NODE_LIMIT, "there are more than 100,000 nodes")?;
    let positions = (0..nodes).map(|_| input.record()).collect::<Result<_, _>>()?;
    let shapes = (0..shapes)
        .map(|_| Ok((input.record::<&str>()?.into(), input.nodes()?)))
        .collect::<Result<_, _>>()?;
    let tables =
        (0..nodes).map(|node| input.table(TableHead { node, nodes })).collect::<Result<_, _>>()?;
    input.end()?;
    Bundle::new(
        scheme,
        epsilon,
        stretch_bound,
        Site::new(positions, shapes)?,
        Network::new(tables)?,
    )
}

pub(crate) fn write_table(table: &Table, out: &mut Vec<u8>) {
    let mut out = Output(out);
    out.record(TableHead { node: table.node.0, nodes: table.node_count });
    out.table(table);
}

pub(crate) fn read_table(payload: &[u8]) -> Result<Table, Invalid> {
    let mut input = Input(payload);
    let head = input.record()?;
    let table = input.table(head)?;
    input.end()?;
    Ok(table)
}

fn scheme_code(scheme: Scheme) -> u8 {
    match scheme {
        Scheme::Recursive => 0,
        Scheme::Runs => 1,
        Scheme::Cones => 2,
    }
}

struct Output<'a>(&'a mut Vec<u8>);

impl Writer for Output<'_> {
    fn write(&mut self, bytes: &[u8]) -> Result<(), EncodeError> {
        self.0.extend_from_slice(bytes);
        Ok(())
    }
}

impl Output<'_> {
    fn record(&mut self, record: impl Serialize) {
        bincode::serde::encode_into_writer(record, self, bincode::config::standard())
            .expect("plain data always encodes into memory");
    }

    fn nodes(&mut self, nodes: &[NodeId]) {
        self.record(nodes.iter().map(|node| node.0).collect::<Vec<u32>>());
    }

    fn table(&mut self, table: &Table) {
        self.nodes(table.label());
        self.record(table.parts().len() as u8);
        for (_, map) in table.maps() {
            let (width, value_bits, entries) = map.stored();
            self.record((width, value_bits, Bytes::new(entries)));
        }
    }
}

struct Input<'a>(&'a [u8]);

impl<'a> Input<'a> {
    fn record<T: Deserialize<'a>>(&mut self) -> Result<T, Invalid> {
        let (record, read) =
            bincode::serde::borrow_decode_from_slice(self.0, bincode::config::standard())
                .map_err(|_| Invalid::new("the payload does not decode"))?;
        self.0 = &self.0[read..];
        Ok(record)
    }

    fn nodes(&mut self) -> Result<Vec<NodeId>, Invalid> {
        Ok(self.record::<Vec<u32>>()?.into_iter().map(NodeId).collect())
    }

    fn table(&mut self, TableHead { node, nodes }: TableHead) -> Result<Table, Invalid> {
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

    fn end(self) -> Result<(), Invalid> {
        Invalid::unless(self.0.is_empty(), "bytes follow the last table")
    }
}
