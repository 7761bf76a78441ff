//! Format version 1: free-standing obstacles, and records in a fixed order.

use super::records::{Input, Output, Settings};
use crate::container::Version;
use crate::{Bundle, Invalid, Site, Table};

pub(super) fn write_bundle(bundle: &Bundle, out: &mut Output) {
    let site = bundle.site();
    out.record(Settings::of(bundle));
    out.record(site.shapes.len());
    site.positions.iter().for_each(|position| out.record(position));
    for shape in &site.shapes {
        out.record(&shape.name);
        out.nodes(&shape.nodes);
    }
    bundle.network().tables().iter().for_each(|table| out.table(table));
}

pub(super) fn read_bundle(mut input: Input) -> Result<Bundle, Invalid> {
    let settings = Settings::read(&mut input)?;
    let (nodes, shapes) = (settings.nodes, input.record()?);
    let positions = input.several(nodes, |input, _| input.record())?;
    let shapes =
        input.several(shapes, |input, _| Ok((input.record::<&str>()?.into(), input.nodes()?)))?;
    let tables = input.several(nodes, |input, node| table(input, node, nodes))?;
    input.end()?;
    settings.bundle(Site::new(positions, shapes)?, tables)
}

pub(super) fn write_table(table: &Table, out: &mut Output) {
    out.record((table.node.0, table.node_count));
    out.table(table);
}

pub(super) fn read_table(mut input: Input) -> Result<Table, Invalid> {
    let (node, nodes) = input.record()?;
    let table = table(&mut input, node, nodes)?;
    input.end()?;
    Ok(table)
}

/// This version has no value for "no route".
fn table(input: &mut Input, node: u32, nodes: u32) -> Result<Table, Invalid> {
    let table = input.table(node, nodes)?;
    Invalid::unless(table.version == Version::One, "a table names a node that does not exist")?;
    Ok(table)
}
