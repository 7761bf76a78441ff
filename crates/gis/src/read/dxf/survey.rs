//! A look at all of a drawing before layers are chosen, for what `suggest` says of it.

use super::drawing::{Drawing, Layer};
use super::entity::Pen;
use super::omissions::is_annotation;
use super::path::Tolerance;
use super::view::View;
use super::{Drawn, doors, units};
use crate::limits::Limit;
use crate::map::Source;
use crate::{Error, LayerInfo, LayerRole, Role, Suggestion};

pub(super) fn survey(drawing: &Drawing) -> Result<Suggestion, Error> {
    let info = |layer: &Layer| LayerInfo {
        is_hidden: layer.is_frozen || layer.is_off,
        ..LayerInfo::named(&layer.name, 0)
    };
    let mut layers = Vec::from_iter(drawing.layers.iter().map(info));
    let mut is_used = vec![false; layers.len()];
    drawing.visit(View::scaled(1.0), &mut |entity, place| {
        layers[place.layer].count +=
            usize::from(!is_annotation(entity.kind) && !entity.is_invisible);
        for layer in [Some(place.layer), place.insert_layer, place.frozen_by].into_iter().flatten()
        {
            is_used[layer] = true;
        }
        Ok(())
    })?;

    let (shapes, blocks) = building(drawing, &layers);
    let swings = doors::find(&shapes);
    let stated = units::stated(drawing.units).map(|(metres, _)| metres);
    let radii = Vec::from_iter(swings.iter().map(|swing| swing.radius));
    let unit = units::likely(stated, units::span(&shapes), &radii);
    let metres = unit.map(|unit| unit.scale().0).or(stated).unwrap_or(1.0);
    let has_door_swings = swings
        .iter()
        .any(|it| blocks[it.parts[0]] && doors::WIDTHS.contains(&(it.radius * metres)));

    let mut layers =
        Vec::from_iter(layers.into_iter().zip(is_used).filter(|it| it.1).map(|it| it.0));
    layers.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(Suggestion { layers, unit, has_door_swings })
}

/// The shapes on the layers of walls, doors and floors, or on all if none is for walls, in the
/// drawing's own numbers. With each comes whether it may block.
fn building(drawing: &Drawing, layers: &[LayerInfo]) -> (Vec<Drawn>, Vec<bool>) {
    let has_walls = layers.iter().any(|it| it.role == LayerRole::Wall && it.likely_blocks());
    let (mut shapes, mut blocks, mut positions) = (Vec::new(), Vec::new(), 0);
    // What is too large to look at whole is judged by its first part.
    _ = drawing.visit(View::scaled(1.0), &mut |entity, place| {
        let LayerInfo { role, is_hidden, .. } = layers[place.layer];
        let is_of_building = matches!(role, LayerRole::Wall | LayerRole::Door | LayerRole::Floor);
        if is_hidden
            || entity.is_invisible
            || place.frozen_by.is_some()
            || has_walls && !is_of_building
        {
            return Ok(());
        }
        let pen = Pen { view: place.view, tolerance: Tolerance::Relative, role: Role::Obstacle };
        let as_drawn = |(geometry, _)| Drawn {
            source: Source { is_furniture: role == LayerRole::Furniture, ..Source::default() },
            geometry,
            copy: place.copy,
        };
        let mut drawn = Vec::from_iter(pen.draw(entity)?.into_iter().map(as_drawn));
        positions += drawn.iter().flat_map(|it| it.geometry.positions()).count();
        shapes.append(&mut drawn);
        blocks.resize(shapes.len(), role != LayerRole::Door && role != LayerRole::Floor);
        Limit::Vertices.check(positions)
    });
    (shapes, blocks)
}
