//! Footprints on open ground as obstacles that are apart, which is what a domain without
//! `touching = merge` asks for. Every step only adds to what is blocked.

use std::cmp::Reverse;

use domc_geometry::checks::{area, double_signed_area};

use super::footprint::Footprint;
use super::ground::union_of;
use super::simplify::{Moves, simplified};
use super::{hulls, offset};
use crate::plane::{Index, Ring, TOLERANCE, density, mean_width};
use crate::site::{Area, Label};
use crate::{Error, Shapes, Summary};

/// An offset that outweighs the rounding of a vertex, in grid steps.
const MARGIN: f64 = 4.0;

/// A polygon's rings. Holes count as blocked too: some tools write further shells as holes.
pub(super) struct Building {
    pub(super) label: Label,
    pub(super) id: Label,
    pub(super) footprints: Vec<Footprint>,
}

/// Outlines that cover the buildings as they were before rounding, and the area of their union.
pub(super) fn covering(
    buildings: &[Building],
    summary: &mut Summary,
) -> Result<(Vec<Ring>, f64), Error> {
    let footprints = || buildings.iter().flat_map(|building| &building.footprints);
    let mut distinct = Vec::from_iter(footprints().map(|it| (&it.ring, it.crosses_itself)));
    distinct.sort_unstable();
    distinct.dedup();
    density::check(&Vec::from_iter(distinct.iter().map(|it| it.0.clone())))?;
    let mut rings = Vec::new();
    for (ring, crosses_itself) in distinct {
        if crosses_itself {
            // It has no one inside, so all that a band along it closes in is taken.
            let sides = [ring.clone(), ring.iter().rev().copied().collect()];
            let band = sides.map(|side| offset::to_right(&side, MARGIN)).into();
            rings.extend(union_of([band])?.into_iter().filter(|it| double_signed_area(it) > 0));
        } else {
            rings.push(ring.clone());
        }
    }
    let mut outlines = filled_union(rings, summary)?;
    let union_area = outlines.iter().map(|ring| area(ring)).sum();
    if footprints().any(|it| it.is_rounded) {
        let (index, mut must_grow) = (Index::new(&outlines), vec![false; outlines.len()]);
        let rounded = footprints().filter(|it| it.is_rounded);
        rounded.filter_map(|it| index.holder(it.ring[0])).for_each(|it| must_grow[it.0] = true);
        for (ring, _) in outlines.iter_mut().zip(must_grow).filter(|it| it.1) {
            *ring = offset::to_right(ring, MARGIN);
        }
        outlines = filled_union(outlines, summary)?;
    }
    Ok((outlines, union_area))
}

/// The outer rings of a union. Its holes are filled, with all that stands in them.
pub(super) fn filled_union(rings: Vec<Ring>, summary: &mut Summary) -> Result<Vec<Ring>, Error> {
    let (mut outlines, holes): (Vec<_>, Vec<_>) = union_of(rings.into_iter().map(|it| vec![it]))?
        .into_iter()
        .partition(|ring| double_signed_area(ring) > 0);
    summary.courtyards_filled += holes.iter().filter(|hole| mean_width(hole) > TOLERANCE).count();
    if !holes.is_empty() {
        let holes = Index::new(&holes);
        outlines.retain(|outline| holes.holder(outline[0]).is_none());
    }
    Ok(outlines)
}

/// Fills dents of under a millimetre in outlines that are apart, and takes hulls if `shapes` says so.
pub(super) fn smoothed(
    outlines: Vec<Ring>,
    shapes: Shapes,
    summary: &mut Summary,
) -> Result<Vec<Area>, Error> {
    let smooth =
        Vec::from_iter(outlines.iter().map(|it| simplified(it, TOLERANCE, Moves::FillDents)));
    let is_same = smooth.iter().zip(&outlines).all(|(new, old)| new.len() == old.len());
    let outlines = if is_same { outlines } else { filled_union(smooth, summary)? };
    let outlines = if shapes == Shapes::Convex { hulls::merged(outlines) } else { outlines };
    Ok(outlines.into_iter().map(|ring| Area::new("block", &None, ring)).collect())
}

/// Puts the obstacles in the order of the map, each with the labels of the buildings in it, the
/// largest building's first.
pub(super) fn label(obstacles: &mut Vec<Area>, buildings: &[Building], summary: &mut Summary) {
    let index = Index::new(&Vec::from_iter(obstacles.iter().map(|it| it.ring.clone())));
    let mut members = vec![Vec::new(); obstacles.len()];
    for (number, Building { footprints, .. }) in buildings.iter().enumerate() {
        if let Some((obstacle, _)) = index.holder(footprints[0].ring[0]) {
            members[obstacle].push(number);
        }
    }
    summary.polygons_merged = members.iter().map(Vec::len).filter(|&count| count > 1).sum();
    let mut ordered = Vec::from_iter(obstacles.drain(..).zip(members));
    ordered.sort_by_key(|(_, members)| members.first().copied().unwrap_or(usize::MAX));
    for (mut obstacle, mut members) in ordered {
        members.sort_by_cached_key(|&it| {
            Reverse(double_signed_area(&buildings[it].footprints[0].ring))
        });
        obstacle.identify(members.iter().map(|&it| buildings[it].id.clone()));
        obstacle.labels.extend(members.into_iter().filter_map(|it| buildings[it].label.clone()));
        obstacles.push(obstacle);
    }
}
