//! Format version 2: any ground, in tagged sections.
//!
//! As in PNG, a tag that starts with a capital marks a section that a reader must understand, and any
//! other section may be skipped. So the format can grow without a new version.

use alloc::vec::Vec;

use super::records::{Input, Output, Settings};
use crate::site::{Shape, ShapeRole};
use crate::{Bundle, Invalid, NodeId, Site, Table};

type Tag = [u8; 4];

const BUNDLE_SECTIONS: [Tag; 6] = [*b"HEAD", *b"NODE", *b"RING", *b"ISLE", *b"NAME", *b"TABS"];
const TABLE_SECTIONS: [Tag; 1] = [*b"TABL"];

/// By their codes.
const ROLES: [ShapeRole; 6] = [
    ShapeRole::Point,
    ShapeRole::Obstacle,
    ShapeRole::Floor,
    ShapeRole::Wall,
    ShapeRole::Opening,
    ShapeRole::Corner,
];

pub(super) fn write_bundle(bundle: &Bundle, out: &mut Output) {
    let (site, tables) = (bundle.site(), bundle.network().tables());
    let [head, positions, rings, islands, names, all_tables] = BUNDLE_SECTIONS;
    section(out, head, |out| {
        out.record(Settings::of(bundle));
        out.record(tables.first().map_or(0, |table| table.mark).to_le_bytes());
    });
    section(out, positions, |out| site.positions.iter().for_each(|at| out.record(at)));
    section(out, rings, |out| {
        out.record(site.rings().map_or(0, Iterator::count));
        site.rings().into_iter().flatten().for_each(|ring| out.nodes(ring));
    });
    section(out, islands, |out| {
        tables.iter().for_each(|table| out.record(site.island(table.node)));
    });
    section(out, names, |out| {
        out.record(site.shapes.len());
        for Shape { name, role, vertices, .. } in &site.shapes {
            out.record((name, *role as u8, vertices.len()));
            vertices.iter().for_each(|node| out.record(node.map_or(0, |node| node.0 + 1)));
        }
    });
    section(out, all_tables, |out| tables.iter().for_each(|table| out.table(table)));
}

pub(super) fn read_bundle(input: Input) -> Result<Bundle, Invalid> {
    let [head, positions, rings, islands, names, tables] = sections(input, BUNDLE_SECTIONS)?;
    let (settings, mark) = whole(head, |input| Ok((Settings::read(input)?, input.record()?)))?;
    let nodes = settings.nodes;
    let site = Site::on_ground(
        whole(positions, |input| input.several(nodes, |input, _| input.record()))?,
        whole(names, |input| input.list(shape))?,
        whole(rings, |input| input.list(Input::nodes))?,
        whole(islands, |input| input.several(nodes, |input, _| input.record()))?,
    )?;
    let table = |input: &mut Input, node| marked_table(input, node, nodes, mark);
    settings.bundle(site, whole(tables, |input| input.several(nodes, table))?)
}

pub(super) fn write_table(table: &Table, out: &mut Output) {
    section(out, TABLE_SECTIONS[0], |out| {
        out.record((table.mark.to_le_bytes(), table.node.0, table.node_count));
        out.table(table);
    });
}

pub(super) fn read_table(input: Input) -> Result<Table, Invalid> {
    let [table] = sections(input, TABLE_SECTIONS)?;
    whole(table, |input| {
        let (mark, node, nodes) = input.record()?;
        marked_table(input, node, nodes, mark)
    })
}

fn marked_table(input: &mut Input, node: u32, nodes: u32, mark: [u8; 4]) -> Result<Table, Invalid> {
    let mut table = input.table(node, nodes)?;
    table.set_mark(u32::from_le_bytes(mark));
    Ok(table)
}

fn shape(input: &mut Input) -> Result<Shape, Invalid> {
    let (name, role): (&str, u8) = input.record()?;
    let role = *ROLES.get(usize::from(role)).ok_or(Invalid::new("a shape's role is unknown"))?;
    let vertices: Vec<_> =
        input.list(|input| Ok(input.record::<u32>()?.checked_sub(1).map(NodeId)))?;
    Ok(Shape::new(name.into(), role, vertices))
}

/// Writes a tag, the length of what `write` appends, and that.
fn section(out: &mut Output, tag: Tag, write: impl FnOnce(&mut Output)) {
    out.record((tag, [0_u8; 4]));
    let start = out.0.len();
    write(out);
    let length = (out.0.len() - start) as u32;
    out.0[start - 4..start].copy_from_slice(&length.to_le_bytes());
}

/// The contents of the sections with these tags, which may come in any order.
fn sections<const N: usize>(mut input: Input, tags: [Tag; N]) -> Result<[Input; N], Invalid> {
    let mut found = [None; N];
    while !input.0.is_empty() {
        let (tag, length): (Tag, [u8; 4]) = input.record()?;
        let length = usize::try_from(u32::from_le_bytes(length)).unwrap_or(usize::MAX);
        let contents =
            input.0.split_off(..length).ok_or(Invalid::new("a section is longer than the file"))?;
        match tags.iter().position(|&known| known == tag) {
            Some(index) => {
                Invalid::unless(found[index].replace(contents).is_none(), "a section is repeated")?
            }
            None => Invalid::unless(!tag[0].is_ascii_uppercase(), "a section needs a newer domc")?,
        }
    }
    Invalid::unless(found.iter().all(Option::is_some), "a section is missing")?;
    Ok(found.map(|contents| Input(contents.unwrap_or_default())))
}

/// Reads a section to its end.
fn whole<'a, T>(
    mut input: Input<'a>,
    read: impl FnOnce(&mut Input<'a>) -> Result<T, Invalid>,
) -> Result<T, Invalid> {
    let contents = read(&mut input)?;
    input.end().map(|()| contents)
}
