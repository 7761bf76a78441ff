//! Merging a drawing's fine detail: a heap of small lines, such as a chair or a plant, becomes its
//! outline. The outline only moves outward, so all that was drawn stays blocked.

use std::collections::{BTreeMap, HashSet};

use domc_geometry::checks::double_signed_area;

use super::cascade::grown_union;
use super::ground::wall_rings;
use super::simplify::{Moves, simplified};
use crate::plane::overlay::{Polygon, union};
use crate::plane::{Polygons, Ring, mean_width, without_holes};
use crate::site::{Area, Label, Site, Wall};
use crate::{Error, Summary};

/// A heap is replaced if it has so many corners, and its outline fewer than half as many.
const FEWEST_CORNERS: usize = 48;

/// A wall or an obstacle of a drawing, which may yet be merged with others.
pub(super) enum Solid {
    Wall(Wall),
    Obstacle(Area),
}

impl Solid {
    fn rings(&self) -> Vec<Ring> {
        match self {
            Self::Wall(wall) => wall_rings(wall),
            Self::Obstacle(area) => vec![area.ring.clone()],
        }
    }

    fn label(&self) -> Label {
        match self {
            Self::Wall(wall) => wall.label.clone(),
            Self::Obstacle(area) => area.labels.first().cloned(),
        }
    }

    fn id(&self) -> Label {
        match self {
            Self::Wall(Wall { id, .. }) | Self::Obstacle(Area { id, .. }) => id.clone(),
        }
    }

    pub(super) fn add_to(self, site: &mut Site) {
        match self {
            Self::Wall(wall) => site.walls.push(wall),
            Self::Obstacle(area) => site.obstacles.push(area),
        }
    }
}

/// Adds the solids to the site, with each heap of one label as its outline. `detail` is how far that
/// may move, in grid steps. `is_inside` says which holes of a heap are filled.
pub(super) fn merge(
    solids: Vec<Solid>,
    detail: f64,
    is_inside: impl Fn(&Ring) -> bool,
    site: &mut Site,
    summary: &mut Summary,
) -> Result<(), Error> {
    let mut groups = BTreeMap::<Label, Vec<usize>>::new();
    for (number, solid) in solids.iter().enumerate().filter(|_| detail > 0.0) {
        groups.entry(solid.label()).or_default().push(number);
    }
    let (mut merged, mut outlines) = (HashSet::new(), Vec::new());
    for (label, members) in groups {
        let shapes = Vec::from_iter(members.iter().map(|&it| solids[it].rings()));
        for (heap, parts) in heaps(&shapes)? {
            let corners: usize = parts.iter().flat_map(|&it| &shapes[it]).map(Vec::len).sum();
            if corners < FEWEST_CORNERS {
                continue;
            }
            let rings = outline(heap, detail, &is_inside);
            if 2 * rings.iter().map(Vec::len).sum::<usize>() < corners {
                let mut model = Area::new("block", &label, Ring::new());
                model.identify(parts.iter().map(|&it| solids[members[it]].id()));
                outlines.extend(
                    rings
                        .into_iter()
                        .map(|it| Area { id: model.id.clone(), ..Area::new("block", &label, it) }),
                );
                merged.extend(parts.iter().map(|&it| members[it]));
            }
        }
    }
    summary.details_merged += merged.len();
    let kept = solids.into_iter().enumerate().filter(|(number, _)| !merged.contains(number));
    kept.for_each(|(_, solid)| solid.add_to(site));
    site.obstacles.append(&mut outlines);
    Ok(())
}

/// The outer ring of each connected part of the solids.
pub(super) fn outlines(solids: &[Solid]) -> Result<Vec<Ring>, Error> {
    let polygons = grown_union(&Vec::from_iter(solids.iter().map(Solid::rings)))?;
    Ok(polygons.into_iter().filter_map(|polygon| polygon.into_iter().next()).collect())
}

/// Each connected part of the union of the shapes, with the numbers of the shapes in it.
fn heaps(shapes: &[Vec<Ring>]) -> Result<Vec<(Polygon, Vec<usize>)>, Error> {
    if shapes.iter().flatten().map(Vec::len).sum::<usize>() < FEWEST_CORNERS {
        return Ok(Vec::new());
    }
    let polygons = grown_union(shapes)?;
    let index = Polygons::new(&polygons);
    let mut heaps = Vec::from_iter(polygons.into_iter().map(|polygon| (polygon, Vec::new())));
    for (number, rings) in shapes.iter().enumerate() {
        let corner = rings.first().and_then(|ring| ring.first());
        if let Some(heap) = corner.and_then(|&at| index.holder(at)) {
            heaps[heap].1.push(number);
        }
    }
    Ok(heaps)
}

/// The heap with fewer vertices, as rings without holes.
fn outline(mut heap: Polygon, detail: f64, is_inside: impl Fn(&Ring) -> bool) -> Vec<Ring> {
    heap.retain(|ring| {
        double_signed_area(ring) > 0 || mean_width(ring) > detail && !is_inside(ring)
    });
    let simpler =
        Vec::from_iter(heap.iter().map(|ring| simplified(ring, detail, Moves::AlsoExtendEdges)));
    union(&simpler).into_iter().flat_map(without_holes).collect()
}
