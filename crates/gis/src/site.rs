//! A map's features on the domain's grid, and which of them each obstacle stands for.

use std::cmp::Reverse;
use std::rc::Rc;

use domc_geometry::Point;
use domc_geometry::checks::double_signed_area;

use crate::frame::Frame;
use crate::points::{Fate, Placer};
use crate::read::{Feature, Geometry};
use crate::shape::{Footprint, Index, Ring, to_grid};
use crate::write::{Marker, Obstacle};
use crate::{Error, Position, Summary};

/// What a map calls a feature.
type Label = Option<Rc<str>>;

#[derive(Default)]
pub(crate) struct Site {
    /// Holes too: filling one changes nothing, and some tools write further shells as holes.
    pub(crate) footprints: Vec<Footprint>,
    /// Each polygon's first footprint.
    polygons: Vec<(usize, Label)>,
    points: Vec<(Point, Label)>,
}

impl Site {
    pub(crate) fn is_empty(&self) -> bool {
        self.footprints.is_empty() && self.points.is_empty()
    }

    pub(crate) fn add(
        &mut self,
        feature: &Feature,
        frame: &Frame,
        summary: &mut Summary,
    ) -> Result<(), Error> {
        let label = feature.source.name.clone();
        let rings = match &feature.geometry {
            Geometry::Polygon(rings) => rings,
            Geometry::Point(position) => {
                self.points.push((to_grid(frame.to_domain(*position)?), label));
                return Ok(());
            }
        };
        let first = self.footprints.len();
        for ring in rings {
            let positions = ring.iter().map(|&position| frame.to_domain(position));
            self.footprints.extend(Footprint::new(&positions.collect::<Result<Vec<_>, _>>()?));
        }
        let added = &self.footprints[first..];
        if added.is_empty() {
            summary.skipped_flat += 1;
            return Ok(());
        }
        let is_tangled = added.iter().any(|footprint| footprint.is_tangled);
        summary.polygons_repaired +=
            usize::from(is_tangled || rings.iter().any(|ring| is_untidy(ring)));
        summary.holes_filled += rings.len() - 1;
        self.polygons.push((first, label));
        Ok(())
    }

    /// Puts obstacles in the order of the map.
    pub(crate) fn in_order(&self, mut rings: Vec<Ring>) -> Vec<Ring> {
        let index = Index::new(&rings);
        let holders =
            self.footprints.iter().filter_map(|footprint| index.holder(footprint.ring[0]));
        let mut ordered = Vec::new();
        for place in holders.map(|(ring, _)| ring).chain(0..rings.len()) {
            ordered.extend(Some(std::mem::take(&mut rings[place])).filter(|ring| !ring.is_empty()));
        }
        ordered
    }

    pub(crate) fn markers(&self, obstacles: &Index, summary: &mut Summary) -> Vec<Marker> {
        let mut placer = Placer::new(obstacles);
        let mark = |(point, label): &(Point, Label)| {
            let (at, fate) = placer.place(*point);
            summary.points += usize::from(fate.is_kept());
            match fate {
                Fate::Kept => {}
                Fate::Nudged => summary.points_nudged += 1,
                Fate::Inside(_) => summary.skipped_points_inside += 1,
                Fate::Repeated => summary.skipped_points_repeated += 1,
            }
            Marker { at, fate, label: label.clone() }
        };
        self.points.iter().map(mark).collect()
    }

    /// Gives each ring the labels of the polygons in it, the largest polygon's first.
    pub(crate) fn obstacles(
        mut self,
        rings: Vec<Ring>,
        index: &Index,
        summary: &mut Summary,
    ) -> Vec<Obstacle> {
        let shell = |polygon: usize| &self.footprints[polygon].ring;
        self.polygons
            .sort_by_cached_key(|&(polygon, _)| Reverse(double_signed_area(shell(polygon))));
        let mut members = vec![Vec::new(); rings.len()];
        for (polygon, label) in self.polygons {
            if let Some((ring, _)) = index.holder(shell(polygon)[0]) {
                members[ring].push(label);
            }
        }
        summary.polygons_merged = members.iter().map(Vec::len).filter(|&count| count > 1).sum();
        let obstacle = |(ring, labels): (Ring, Vec<Label>)| Obstacle {
            ring,
            labels: labels.into_iter().flatten().collect(),
        };
        rings.into_iter().zip(members).map(obstacle).collect()
    }
}

fn is_untidy(ring: &[Position]) -> bool {
    ring.first() != ring.last() || ring.windows(2).any(|pair| pair[0] == pair[1])
}
