//! Drawings in DXF: the entities of the model, with each inserted block in its place.
//!
//! The `dxf` crate reads no HATCH, and drops without a word what it does not know. So the groups are
//! read here, as Autodesk's DXF reference describes them.

// From bytes to entities.
mod blocks;
mod drawing;
mod groups;
mod names;

// From entities to shapes.
mod entity;
mod faces;
mod hatch;
mod path;
mod view;

// What the shapes tell.
mod doors;
mod omissions;
mod survey;
mod units;

use std::collections::HashMap;

use self::drawing::Drawing;
use self::entity::Pen;
pub(super) use self::groups::begins;
use self::omissions::{Omissions, is_annotation};
use self::path::Tolerance;
use self::view::View;
use super::{Map, Source, codepage};
use crate::input::Contents;
use crate::limits::Limit;
use crate::map::{Geometry, Taken};
use crate::message::{counted, quoted};
use crate::{Doors, Error, LayerRole, Role};

/// A shape in the domain's coordinates.
struct Drawn {
    source: Source,
    geometry: Geometry,
    /// Which copy of a block it is in, or 0.
    copy: usize,
    /// What its layer likely holds.
    role: LayerRole,
}

/// Whether these bytes are a drawing that is not to be decoded as text first: a binary one, or one in
/// a code page, which only its own header tells.
pub(super) fn is_binary(bytes: &[u8]) -> bool {
    groups::is_binary(bytes) || begins(bytes) && str::from_utf8(bytes).is_err()
}

pub(super) fn read(contents: Contents, map: &mut Map) -> Result<(), Error> {
    let drawing = match contents {
        Contents::Text(text) => Drawing::parse(text.as_bytes(), None),
        Contents::Binary(bytes) => {
            Drawing::parse(bytes, codepage::asked(map.options)).map_err(|it| it.at(None))
        }
    }?;
    if let Some(encoding) = drawing.guessed_encoding {
        map.note(format!(
            "guessed that its names are in {}; --encoding names another",
            encoding.name()
        ));
    }
    drawing.check_size()?;
    map.suggestion = survey::survey(&drawing)?;
    let layers = std::mem::take(&mut map.suggestion.layers);
    let taken = map.choose_layers(layers)?;
    let scale = units::scale(units::stated(drawing.units), map);
    let mut shapes = draw(&drawing, &taken, scale, map)?;
    units::doubt(units::span(&shapes), scale, map);
    treat_doors(&mut shapes, map);
    shapes.into_iter().try_for_each(|shape| map.add(&shape.source, Some(shape.geometry)))
}

/// The shapes on the layers that are taken. All else on those is reported.
fn draw(drawing: &Drawing, taken: &Taken, scale: f64, map: &mut Map) -> Result<Vec<Drawn>, Error> {
    let name = |layer: usize| &drawing.layers[layer].name;
    let taken = Vec::from_iter(drawing.layers.iter().map(|layer| taken.get(&layer.name).copied()));
    let roles: HashMap<_, _> = map.suggestion.layers.iter().map(|it| (&it.name, it.role)).collect();
    let role = |layer: usize| roles.get(name(layer)).copied().unwrap_or(LayerRole::Other);
    let roles = Vec::from_iter((0..taken.len()).map(role));
    // A wall covers its curve if its chords are within half its width.
    let default = map.default_wall_width().unwrap_or(0.0);
    let width = map.options.wall_width.filter(|&width| width > 0.0).unwrap_or(default);
    let tolerance = Tolerance::Length(width / 4.0);
    let (mut shapes, mut omissions, mut positions) = (Vec::new(), Omissions::default(), 0);
    let on_paper =
        drawing.paper.iter().filter(|it| taken[it.layer].is_some() && !is_annotation(it.kind));
    omissions.on_paper = on_paper.count();

    drawing.visit(View::scaled(scale), &mut |entity, place| {
        let Some(layer) = taken[place.layer] else {
            let is_shown = !entity.is_invisible && !is_annotation(entity.kind);
            if is_shown && place.insert_layer.is_some_and(|layer| taken[layer].is_some()) {
                omissions.layers_in_blocks.insert(name(place.layer).clone());
            }
            return Ok(());
        };
        if let Some(frozen) = place.frozen_by.filter(|&frozen| taken[frozen].is_none()) {
            omissions.frozen_layers.insert(name(frozen).clone());
            return Ok(());
        } else if entity.is_invisible {
            omissions.invisible += usize::from(!is_annotation(entity.kind));
            return Ok(());
        } else if entity.kind == "INSERT"
            && !drawing.blocks.contains_key(&entity.block.to_uppercase())
        {
            let message =
                format!("the drawing inserts the block {}, which it lacks", quoted(&entity.block));
            return Err(Error::broken(message).help("repair the drawing, as with AUDIT"));
        }
        let (layer_name, block) = (name(place.layer).as_str(), place.block);
        let source =
            map.describe(layer, &[("layer", layer_name), ("block", block), ("type", entity.kind)]);
        let drawn = Pen { view: place.view, tolerance, role: source.role }.draw(entity)?;
        let mut drawn = drawn.into_iter().filter(|it| it.0.positions().next().is_some()).peekable();
        if drawn.peek().is_none() {
            let kind = if entity.kind == "INSERT" { "XREF" } else { entity.kind };
            *omissions.kinds.entry(kind.into()).or_default() += 1;
            return Ok(());
        } else if place.is_clipped {
            omissions.clipped_blocks.insert(block.into());
        }
        // An external reference's names start with its own, up to a `$`.
        let label = if block.is_empty() || block.starts_with('*') { layer_name } else { block };
        let source = source.or_named(label.rsplit('$').next().unwrap_or_default());
        let (role, is_in_block) = (roles[place.layer], place.copy != 0);
        let is_furniture = role == LayerRole::Furniture || is_in_block && role != LayerRole::Wall;
        for (geometry, width) in drawn {
            positions += geometry.positions().count();
            let id = place.handle.cloned();
            let source = Source { id, width, is_in_block, is_furniture, ..source.clone() };
            shapes.push(Drawn { source, geometry, copy: place.copy, role });
        }
        Limit::Positions.check(positions)
    })?;
    omissions.report(map);
    Ok(shapes)
}

/// Leaves out the door swings, or warns of them, as `--doors` says.
fn treat_doors(shapes: &mut Vec<Drawn>, map: &mut Map) {
    if map.options.doors == Some(Doors::Closed) {
        return;
    }
    let blocks = |part: &usize| shapes[*part].source.role == Role::Obstacle;
    let mut swings = doors::find(shapes);
    swings.retain(|it| doors::WIDTHS.contains(&(it.radius / map.metre)) && blocks(&it.parts[0]));
    let count = counted(swings.len(), "door swing");
    match (map.options.doors, swings.is_empty()) {
        (None, true) => {}
        (None, false) => map.warn(format!(
            "{count} may seal rooms; --doors open leaves out swings and their leaves"
        )),
        (Some(_), _) => {
            let mut is_door = vec![false; shapes.len()];
            swings
                .iter()
                .flat_map(|it| &it.parts)
                .filter(|it| blocks(it))
                .for_each(|&it| is_door[it] = true);
            let mut is_door = is_door.into_iter();
            let doors = shapes.extract_if(.., |_| is_door.next() == Some(true));
            map.swings = doors.map(|door| door.geometry).collect();
            map.note(format!("left out {count} with the leaves"));
        }
    }
}
