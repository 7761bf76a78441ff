//! A look at all of a drawing before layers are chosen, for what `suggest` says of it.

use kurbo::{Point, Rect};

use super::drawing::{Drawing, Layer};
use super::entity::Pen;
use super::omissions::is_annotation;
use super::path::Tolerance;
use super::view::View;
use super::{Drawn, doors, units};
use crate::limits::Limit;
use crate::map::{Geometry, Source, is_closed, is_disclaimed};
use crate::plane::nesting::signed_area;
use crate::{Error, LayerInfo, LayerRole, Role, Suggestion};

const BLOCKING: [LayerRole; 2] = [LayerRole::Wall, LayerRole::Furniture];

pub(super) fn survey(drawing: &Drawing) -> Result<Suggestion, Error> {
    let info = |layer: &Layer| LayerInfo {
        is_hidden: layer.is_frozen || layer.is_off,
        ..LayerInfo::named(&layer.name, 0)
    };
    let mut layers = Vec::from_iter(drawing.layers.iter().map(info));
    let mut is_used = vec![false; layers.len()];
    let mut inserted = vec![[0; 2]; layers.len()];
    drawing.visit(View::scaled(1.0), &mut |entity, place| {
        let outer = place.insert_layer.map(|layer| layers[layer].role);
        if let Some(role) = BLOCKING.iter().position(|&role| Some(role) == outer) {
            inserted[place.layer][role] += 1;
        }
        layers[place.layer].count +=
            usize::from(!is_annotation(entity.kind) && !entity.is_invisible);
        for layer in [Some(place.layer), place.insert_layer, place.frozen_by].into_iter().flatten()
        {
            is_used[layer] = true;
        }
        Ok(())
    })?;

    infer_roles(&mut layers, &inserted);
    let (shapes, shape_layers) = building(drawing, &layers);
    doubt_floors(&mut layers, &shapes, &shape_layers);
    let swings = doors::find(&shapes);
    let stated = units::stated(drawing.units).map(|(metres, _)| metres);
    let radii = Vec::from_iter(swings.iter().map(|swing| swing.radius));
    let unit = units::likely(stated, units::span(&shapes), &radii);
    let metres = unit.map(|unit| unit.scale().0).or(stated).unwrap_or(1.0);
    let has_door_swings = swings.iter().any(|it| {
        matches!(shapes[it.parts[0]].role, LayerRole::Wall | LayerRole::Other)
            && doors::WIDTHS.contains(&(it.radius * metres))
    });

    let mut layers =
        Vec::from_iter(layers.into_iter().zip(is_used).filter(|it| it.1).map(|it| it.0));
    layers.sort_by(|a, b| a.name.cmp(&b.name));
    Ok(Suggestion { layers, unit, has_door_swings })
}

/// Gives roles to layers whose names say nothing. One takes the role of the inserts that hold most of
/// it, which `inserted` counts. If there are no walls even so, they are a layer with most of the drawing,
/// or else layer 0.
fn infer_roles(layers: &mut [LayerInfo], inserted: &[[usize; 2]]) {
    let is_open =
        |it: &LayerInfo| it.role == LayerRole::Other && !it.is_hidden && !is_disclaimed(&it.name);
    for (layer, counts) in layers.iter_mut().zip(inserted).filter(|(layer, _)| is_open(layer)) {
        let most = counts.iter().position(|count| 2 * count > layer.count);
        layer.role = most.map_or(layer.role, |role| BLOCKING[role]);
    }
    let total: usize = layers.iter().filter(|it| is_open(it)).map(|it| it.count).sum();
    let may_be_walls = |it: &&mut LayerInfo| 2 * it.count > total || it.name == "0" && it.count > 0;
    if !layers.iter().any(|it| it.role == LayerRole::Wall && it.likely_blocks())
        && let Some(layer) = layers.iter_mut().filter(|it| is_open(it)).rfind(may_be_walls)
    {
        layer.role = LayerRole::Wall;
    }
}

/// Takes the role from a layer that is named as a floor, but has only small things on the floor. A floor
/// encloses a good part of the box round the walls, or else has loose lines that span it.
fn doubt_floors(layers: &mut [LayerInfo], shapes: &[Drawn], shape_layers: &[usize]) {
    let (mut walls, mut extents) = (None, vec![(0.0, None); layers.len()]);
    for (Drawn { geometry, role, .. }, &layer) in shapes.iter().zip(shape_layers) {
        let (enclosed, bounds) = &mut extents[layer];
        if !matches!(geometry, Geometry::Line(line) if !is_closed(line)) {
            *enclosed += geometry.rings().next().map_or(0.0, signed_area).abs();
        }
        let bounds: &mut Option<Rect> = if *role == LayerRole::Wall { &mut walls } else { bounds };
        for at in geometry.positions().map(|[x, y]| Point::new(x, y)) {
            *bounds = Some(bounds.map_or(Rect::from_points(at, at), |it| it.union_pt(at)));
        }
    }
    let whole = walls.map_or(0.0, |walls| walls.area());
    for (layer, (enclosed, bounds)) in layers.iter_mut().zip(extents) {
        let spanned = bounds.map_or(0.0, |bounds| bounds.area());
        if layer.is_likely_floor() && enclosed < 0.05 * whole && spanned < 0.9 * whole {
            layer.role = LayerRole::Other;
        }
    }
}

/// The shapes on the layers of walls, doors and floors, or on all if none is for walls, in the
/// drawing's own numbers. With them goes the layer of each.
fn building(drawing: &Drawing, layers: &[LayerInfo]) -> (Vec<Drawn>, Vec<usize>) {
    let has_walls = layers.iter().any(|it| it.role == LayerRole::Wall && it.likely_blocks());
    let (mut shapes, mut shape_layers, mut positions) = (Vec::new(), Vec::new(), 0);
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
        let as_drawn =
            |(geometry, _)| Drawn { source: Source::default(), role, geometry, copy: place.copy };
        let mut drawn = Vec::from_iter(pen.draw(entity)?.into_iter().map(as_drawn));
        positions += drawn.iter().flat_map(|it| it.geometry.positions()).count();
        shapes.append(&mut drawn);
        shape_layers.resize(shapes.len(), place.layer);
        Limit::Vertices.check(positions)
    });
    (shapes, shape_layers)
}
