//! Going through a drawing's entities with each inserted block in its place.

use std::collections::HashMap;

use dxf::Block;
use dxf::entities::{Entity, EntityType, Insert};

use super::entity::Pen;
use super::screen::Screened;
use crate::Error;
use crate::limits::Limit;
use crate::message::quoted;

/// Where in the drawing something stands.
#[derive(Clone, Copy)]
pub(super) struct Placement<'a> {
    pub(super) pen: Pen,
    pub(super) layer: &'a str,
    /// The names of the innermost and the outermost block round it, which are empty in the model.
    pub(super) block: &'a str,
    pub(super) outermost: &'a str,
}

impl<'a> Placement<'a> {
    /// What a block has on layer 0 is on the layer of its insert.
    fn on(self, layer: &'a str) -> Self {
        Self { layer: if layer == "0" { self.layer } else { layer }, ..self }
    }
}

pub(super) enum Item<'a> {
    Entity(&'a EntityType),
    /// The kind of one that is not read.
    Skipped(&'a str),
}

pub(super) struct Walk<'a> {
    /// By their names in capitals.
    pub(super) blocks: HashMap<String, &'a Block>,
    pub(super) screened: &'a Screened,
}

impl<'a> Walk<'a> {
    /// How many entities these are once all blocks are inserted. `open` holds the blocks round them.
    pub(super) fn size(
        &self,
        entities: impl Iterator<Item = &'a Entity>,
        open: &mut Vec<String>,
        known: &mut HashMap<String, (usize, usize)>,
    ) -> Result<usize, Error> {
        let mut total = 0_usize;
        for entity in entities {
            total = total.saturating_add(1);
            let EntityType::Insert(insert) = &entity.specific else { continue };
            let name = insert.name.to_uppercase();
            if open.contains(&name) {
                let message = format!(
                    "the block {} inserts itself, or a block that inserts it",
                    quoted(&insert.name)
                );
                return Err(Error::broken(message).help("repair the drawing, as with AUDIT"));
            }
            // A block is measured again if it lies deeper than before, so that depth is bounded too.
            if known.get(&name).is_none_or(|&(_, depth)| depth < open.len()) {
                Limit::Nesting.check(open.len() + 1)?;
                open.push(name.clone());
                let size = self.size(self.block(insert)?.entities.iter(), open, known)?;
                open.pop();
                let skipped = self.screened.skipped.get(&name).map_or(0, Vec::len);
                known.insert(name.clone(), (size.saturating_add(skipped + 1), open.len()));
            }
            let [columns, rows] = copies(insert).map(|count| count as usize);
            total = total.saturating_add(known[&name].0.saturating_mul(columns * rows));
        }
        Ok(total)
    }

    fn block(&self, insert: &Insert) -> Result<&'a Block, Error> {
        self.blocks.get(&insert.name.to_uppercase()).copied().ok_or_else(|| {
            Error::broken(format!(
                "the drawing inserts the block {}, which it lacks",
                quoted(&insert.name)
            ))
        })
    }

    pub(super) fn visit(
        &self,
        entities: impl Iterator<Item = &'a Entity>,
        place: Placement<'a>,
        visitor: &mut impl FnMut(Item, Placement) -> Result<(), Error>,
    ) -> Result<(), Error> {
        for skipped in self.screened.skipped.get(&place.block.to_uppercase()).into_iter().flatten()
        {
            visitor(Item::Skipped(&skipped.kind), place.on(&skipped.layer))?;
        }
        for entity in entities {
            let place = place.on(&entity.common.layer);
            let EntityType::Insert(insert) = &entity.specific else {
                visitor(Item::Entity(&entity.specific), place)?;
                continue;
            };
            let (block, [columns, rows]) = (self.block(insert)?, copies(insert));
            if block.is_xref() && block.entities.is_empty() {
                visitor(Item::Skipped("XREF"), place)?;
            }
            let outermost = if place.outermost.is_empty() { &block.name } else { place.outermost };
            for copy in (0..columns).flat_map(|column| (0..rows).map(move |row| [column, row])) {
                let pen = place.pen.inserted(insert, &block.base_point, copy);
                self.visit(
                    block.entities.iter(),
                    Placement { pen, block: &block.name, outermost, ..place },
                    visitor,
                )?;
            }
        }
        Ok(())
    }
}

/// An insert may be an array of so many columns and rows.
fn copies(insert: &Insert) -> [i16; 2] {
    [insert.column_count.max(1), insert.row_count.max(1)]
}
