//! Footprints on open ground, and which of them each obstacle stands for.

use std::cmp::Reverse;

use domc_geometry::Point;
use domc_geometry::checks::{area, double_signed_area};

use crate::feature::{Geometry, Source};
use crate::points::Surroundings;
use crate::shape::{Footprint, Index, Obstacles, Ring, cracks, in_steps, start_at_least, thin};
use crate::write::{Area, Domain, Label};
use crate::{Error, Options, Position, Shapes, Summary};

#[derive(Default)]
pub(crate) struct Site {
    /// Holes too: filling one changes nothing, and some tools write further shells as holes.
    footprints: Vec<Footprint>,
    /// Each polygon's first footprint.
    polygons: Vec<(usize, Label)>,
}

impl Site {
    pub(crate) fn is_empty(&self) -> bool {
        self.footprints.is_empty()
    }

    /// Takes a polygon in the domain's coordinates.
    pub(crate) fn add(&mut self, source: &Source, polygon: &Geometry, summary: &mut Summary) {
        let first = self.footprints.len();
        self.footprints.extend(polygon.rings().filter_map(Footprint::new));
        let added = &self.footprints[first..];
        if added.is_empty() {
            summary.skipped_flat += 1;
            return;
        }
        let is_tangled = added.iter().any(|footprint| footprint.is_tangled);
        summary.polygons_repaired += usize::from(is_tangled || polygon.rings().any(is_untidy));
        summary.holes_filled += polygon.rings().count() - 1;
        self.polygons.push((first, source.name.clone()));
    }

    /// Gives the domain obstacles that are apart, and moves its points off them.
    pub(crate) fn lay_out(
        mut self,
        domain: &mut Domain,
        options: &Options,
        summary: &mut Summary,
    ) -> Result<(), Error> {
        let shapes = domain.settings.shapes;
        let Obstacles { rings, footprint_area, courtyards } =
            self.merged(shapes, options.gap, summary)?;
        let mut rings = self.in_order(rings);
        let index = Index::new(&rings);
        Surroundings { obstacles: &index, ground: None, is_bounded: false }
            .place_all(&mut domain.markers);
        if options.simplify > 0.0 {
            let free: Vec<Point> = domain.points().collect();
            rings = thin::apart(&rings, &free, options.simplify, shapes);
        }
        rings.iter_mut().for_each(start_at_least);
        let blocked_area: f64 = rings.iter().map(|ring| area(ring)).sum();
        summary.area_ratio = if footprint_area > 0.0 { blocked_area / footprint_area } else { 1.0 };
        summary.courtyards_filled = courtyards;
        domain.obstacles = self.obstacles(rings, &index, summary);
        Ok(())
    }

    /// The filling of each crack narrower than `gap` is one more footprint. Hulls that are joined so
    /// grow, and may come near others.
    fn merged(
        &mut self,
        shapes: Shapes,
        gap: f64,
        summary: &mut Summary,
    ) -> Result<Obstacles, Error> {
        let mut obstacles = Obstacles::new(&self.footprints, shapes)?;
        let (footprint_area, width) = (obstacles.footprint_area, in_steps(gap) as f64);
        let mut before = usize::MAX;
        while width > 0.0 && obstacles.rings.len() < before {
            before = obstacles.rings.len();
            let cracks = cracks::find(&obstacles.rings, width)?;
            let fillings = cracks.iter().filter_map(|crack| crack.filling(width));
            self.footprints.extend(fillings.map(Footprint::exact));
            summary.cracks_closed += cracks::count(&cracks);
            if !cracks.is_empty() {
                obstacles = Obstacles::new(&self.footprints, shapes)?;
            }
        }
        Ok(Obstacles { footprint_area, ..obstacles })
    }

    /// Puts obstacles in the order of the map.
    fn in_order(&self, mut rings: Vec<Ring>) -> Vec<Ring> {
        let index = Index::new(&rings);
        let holders =
            self.footprints.iter().filter_map(|footprint| index.holder(footprint.ring[0]));
        let mut ordered = Vec::new();
        for place in holders.map(|(ring, _)| ring).chain(0..rings.len()) {
            ordered.extend(Some(std::mem::take(&mut rings[place])).filter(|ring| !ring.is_empty()));
        }
        ordered
    }

    /// Gives each ring the labels of the polygons in it, the largest polygon's first.
    fn obstacles(mut self, rings: Vec<Ring>, index: &Index, summary: &mut Summary) -> Vec<Area> {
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
        let obstacle = |(ring, labels): (Ring, Vec<Label>)| Area {
            ring,
            kind: "block",
            labels: labels.into_iter().flatten().collect(),
        };
        rings.into_iter().zip(members).map(obstacle).collect()
    }
}

pub(crate) fn is_untidy(ring: &[Position]) -> bool {
    ring.first() != ring.last() || ring.windows(2).any(|pair| pair[0] == pair[1])
}
