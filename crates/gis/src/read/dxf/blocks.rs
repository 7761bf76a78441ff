//! Going through a drawing's entities with each inserted block in its place.

use std::collections::HashMap;
use std::rc::Rc;

use super::drawing::{Drawing, Entity, LAYER_ZERO};
use super::view::View;
use crate::Error;
use crate::limits::Limit;
use crate::message::quoted;

/// Where in the drawing an entity stands.
#[derive(Clone, Copy)]
pub(super) struct Placement<'a> {
    pub(super) view: View,
    /// What a block has on layer 0 is on the layer of its insert.
    pub(super) layer: usize,
    /// The layer of the innermost insert round it.
    pub(super) insert_layer: Option<usize>,
    /// A frozen layer that has an insert round it, and so hides it.
    pub(super) frozen_by: Option<usize>,
    /// The name of the outermost block round it, which is empty in the model.
    pub(super) block: &'a str,
    /// Its own handle, or that of the outermost insert round it.
    pub(super) handle: Option<&'a Rc<str>>,
    /// Tells apart the copies of the innermost blocks. It is 0 in the model.
    pub(super) copy: usize,
    pub(super) is_clipped: bool,
}

type Visitor<'a, 'v> = dyn FnMut(&Entity, Placement<'a>) -> Result<(), Error> + 'v;

impl Drawing<'_> {
    /// Refuses a drawing that is endless or too large once all blocks are inserted.
    pub(super) fn check_size(&self) -> Result<(), Error> {
        Limit::Positions.check(self.size(&self.model, &mut Vec::new(), &mut HashMap::new())?)
    }

    /// How many entities these are with their blocks. `open` holds the blocks round them.
    fn size(
        &self,
        entities: &[Entity],
        open: &mut Vec<String>,
        known: &mut HashMap<String, (usize, usize)>,
    ) -> Result<usize, Error> {
        let mut total = entities.len();
        for insert in entities.iter().filter(|entity| entity.kind == "INSERT") {
            let name = insert.block.to_uppercase();
            let Some(block) = self.blocks.get(&name) else { continue };
            if open.contains(&name) {
                let name = quoted(&block.name);
                let message =
                    format!("the block {name} inserts itself, or a block that inserts it");
                return Err(Error::broken(message).help("repair the drawing, as with AUDIT"));
            }
            // A block is measured again if it lies deeper than before, so that depth is bounded too.
            if known.get(&name).is_none_or(|&(_, depth)| depth < open.len()) {
                Limit::Nesting.check(open.len() + 1)?;
                open.push(name.clone());
                let size = self.size(&block.entities, open, known)?;
                open.pop();
                known.insert(name.clone(), (size.saturating_add(1), open.len()));
            }
            let [columns, rows] = copies(insert);
            total = total.saturating_add(known[&name].0.saturating_mul(columns * rows));
        }
        Ok(total)
    }

    /// Visits each entity of the model. An insert is visited only if its block is not there or the
    /// insert is invisible. [`Self::check_size`] must have passed.
    pub(super) fn visit<'a>(
        &'a self,
        view: View,
        visitor: &mut Visitor<'a, '_>,
    ) -> Result<(), Error> {
        let model = Placement {
            view,
            layer: LAYER_ZERO,
            insert_layer: None,
            frozen_by: None,
            block: "",
            handle: None,
            copy: 0,
            is_clipped: false,
        };
        self.visit_all(&self.model, model, &mut 0, visitor)
    }

    fn visit_all<'a>(
        &'a self,
        entities: &'a [Entity],
        outer: Placement<'a>,
        copies_made: &mut usize,
        visitor: &mut Visitor<'a, '_>,
    ) -> Result<(), Error> {
        for entity in entities {
            let layer = if entity.layer == LAYER_ZERO { outer.layer } else { entity.layer };
            let handle = if outer.copy == 0 { entity.handle.as_ref() } else { outer.handle };
            let place = Placement { layer, handle, ..outer };
            let is_shown = entity.kind == "INSERT" && !entity.is_invisible;
            let block = is_shown.then(|| self.blocks.get(&entity.block.to_uppercase())).flatten();
            let Some(block) = block.filter(|it| !it.is_external || !it.entities.is_empty()) else {
                visitor(entity, place)?;
                continue;
            };
            let is_clipped = entity.handle.as_ref().is_some_and(|it| self.clipped.contains(it));
            let [columns, rows] = copies(entity);
            for copy in (0..columns).flat_map(|column| (0..rows).map(move |row| [column, row])) {
                *copies_made += 1;
                let inner = Placement {
                    view: place.view.of_insert(entity.record(), block.base, copy),
                    insert_layer: Some(layer),
                    frozen_by: place.frozen_by.or(self.layers[layer].is_frozen.then_some(layer)),
                    block: if place.copy == 0 { &block.name } else { place.block },
                    copy: *copies_made,
                    is_clipped: place.is_clipped || is_clipped,
                    ..place
                };
                self.visit_all(&block.entities, inner, copies_made, visitor)?;
            }
        }
        Ok(())
    }
}

/// An insert may be an array of so many columns and rows.
fn copies(insert: &Entity) -> [usize; 2] {
    [70, 71].map(|code| insert.record().number(code).clamp(1.0, 32767.0) as usize)
}
