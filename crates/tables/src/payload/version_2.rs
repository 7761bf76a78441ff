//! Format version 2: any ground, in tagged sections.

use alloc::vec::Vec;

use super::records::{Input, Output, Settings};
use super::sections::{Tag, section, sections, whole};
use crate::bundle::{Aids, Ancestor};
use crate::site::{Boundary, Radio, Shape, ShapeRole};
use crate::{Bundle, Invalid, NODE_LIMIT, NodeId, Site, Table};

const BUNDLE_SECTIONS: [Tag; 6] = [*b"HEAD", *b"NODE", *b"RING", *b"ISLE", *b"NAME", *b"TABS"];
/// Those that only some bundles have.
const EXTRA_SECTIONS: [Tag; 6] = [*b"LINK", *b"GAPS", *b"spar", *b"mend", *b"plan", *b"mesh"];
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
    section(out, head, |out| write_head(bundle, out));
    let (of_nodes, of_corners) = site.positions.split_at(site.node_count());
    section(out, positions, |out| of_nodes.iter().for_each(|at| out.record(at)));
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

    let [link, gaps, spare, mend, plan, mesh] = EXTRA_SECTIONS;
    if let Some(Radio { range, only_points, counts_hops }) = site.radio() {
        section(out, link, |out| {
            out.record((range.unwrap_or(0), only_points, counts_hops, of_corners));
        });
    }
    if let Some(ground) = site.ground.as_ref().filter(|ground| !ground.unused.is_empty()) {
        section(out, gaps, |out| out.nodes(&ground.unused));
    }
    if !site.spare_numbers().is_empty() {
        section(out, spare, |out| out.nodes(site.spare_numbers()));
    }
    write_ancestor(bundle, mend, out);
    for (tag, bytes) in [(plan, &bundle.aids.outlines), (mesh, &bundle.aids.prepared)] {
        if !bytes.is_empty() {
            section(out, tag, |out| out.0.extend_from_slice(bytes));
        }
    }
}

pub(super) fn write_head(bundle: &Bundle, out: &mut Output) {
    out.record(Settings::of(bundle));
    out.record(bundle.network().tables().first().map_or(0, |table| table.mark).to_le_bytes());
}

pub(super) fn write_ancestor(bundle: &Bundle, tag: Tag, out: &mut Output) {
    if let Some(Ancestor { entries, mark }) = bundle.ancestor {
        section(out, tag, |out| out.record((entries, mark.to_le_bytes())));
    }
}

pub(super) fn read_bundle(input: Input) -> Result<Bundle, Invalid> {
    let ([head, positions, rings, islands, names, tables], [link, gaps, spare, mend, plan, mesh]) =
        sections(input, BUNDLE_SECTIONS, EXTRA_SECTIONS)?;
    let (settings, mark) = whole(head, |input| Ok((Settings::read(input)?, input.record()?)))?;
    let nodes = settings.nodes;
    let mut positions = whole(positions, |input| input.several(nodes, |input, _| input.record()))?;
    let boundary = Boundary {
        rings: whole(rings, |input| input.list(Input::nodes))?,
        islands: whole(islands, |input| input.several(nodes, |input, _| input.record()))?,
        unused: gaps.map(|gaps| whole(gaps, Input::nodes)).transpose()?.unwrap_or_default(),
        spare: spare.map(|spare| whole(spare, Input::nodes)).transpose()?.unwrap_or_default(),
        radio: link.map(|link| whole(link, |input| radio(input, &mut positions))).transpose()?,
    };
    let site = Site::on_ground(positions, whole(names, |input| input.list(shape))?, boundary)?;
    let table = |input: &mut Input, node| marked_table(input, node, nodes, mark);
    let mut bundle = settings.bundle(site, whole(tables, |input| input.several(nodes, table))?)?;
    bundle.ancestor = mend.map(|mend| whole(mend, ancestor)).transpose()?;
    let [outlines, prepared] =
        [plan, mesh].map(|it| it.map(|it| it.0.to_vec()).unwrap_or_default());
    Ok(bundle.with_aids(Aids { outlines, prepared }))
}

/// Adds the corners that have no table to `positions`.
fn radio(input: &mut Input, positions: &mut Vec<[i64; 2]>) -> Result<Radio, Invalid> {
    let (range, only_points, counts_hops): (i64, _, _) = input.record()?;
    positions.extend(input.list(Input::record::<[i64; 2]>)?);
    Invalid::unless(positions.len() <= 2 * NODE_LIMIT, "there are too many corners")?;
    Radio::new((range != 0).then_some(range), only_points, counts_hops)
        .ok_or(Invalid::new("the radio has no settings"))
}

pub(super) fn ancestor(input: &mut Input) -> Result<Ancestor, Invalid> {
    let (entries, mark) = input.record()?;
    let mark = u32::from_le_bytes(mark);
    let is_sound = (0.0..=NODE_LIMIT as f64).contains(&entries) && mark != 0;
    Invalid::unless(is_sound, "the record of its last clean build is out of range")?;
    Ok(Ancestor { entries, mark })
}

pub(super) fn write_table(table: &Table, out: &mut Output) {
    section(out, TABLE_SECTIONS[0], |out| {
        out.record((table.mark.to_le_bytes(), table.node.0, table.node_count));
        out.table(table);
    });
}

pub(super) fn read_table(input: Input) -> Result<Table, Invalid> {
    let ([table], []) = sections(input, TABLE_SECTIONS, [])?;
    whole(table, |input| {
        let (mark, node, nodes) = input.record()?;
        let mut table = input.table(node, nodes)?;
        table.set_mark(u32::from_le_bytes(mark));
        Ok(table)
    })
}

/// In a bundle, the mark 0 means that the tables are of version 1.
pub(super) fn marked_table(
    input: &mut Input,
    node: u32,
    nodes: u32,
    mark: [u8; 4],
) -> Result<Table, Invalid> {
    let mut table = input.table(node, nodes)?;
    if mark != [0; 4] {
        table.set_mark(u32::from_le_bytes(mark));
    }
    Ok(table)
}

fn shape(input: &mut Input) -> Result<Shape, Invalid> {
    let (name, role): (&str, u8) = input.record()?;
    let role = *ROLES.get(usize::from(role)).ok_or(Invalid::new("a shape's role is unknown"))?;
    let vertices: Vec<_> =
        input.list(|input| Ok(input.record::<u32>()?.checked_sub(1).map(NodeId)))?;
    Ok(Shape::new(name.into(), role, vertices))
}
