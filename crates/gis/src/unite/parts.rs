//! Putting each feature on the domain's grid, as a floor, an obstacle, a wall or a point.

use domc_geometry::checks::double_signed_area;

use super::detail::Solid;
use super::drawing::Drawing;
use super::floors::{DrawnFloor, Floors};
use super::footprint::{footprints, repaired};
use super::ground::wall_rings;
use super::outlines::Building;
use crate::map::{Feature, Format, Geometry, Map, Source, checked_length};
use crate::plane::overlay::union;
use crate::plane::{Ring, density, in_steps, to_grid, to_ring, without_holes};
use crate::site::{Area, Place, Site, Status, Wall};
use crate::{Error, Role, Summary};

/// The features on the grid: those that are in the site already, and those still to be united.
pub(super) struct Parts {
    pub(super) site: Site,
    pub(super) floors: Floors,
    pub(super) buildings: Vec<Building>,
    /// `None` unless one of the maps is a drawing.
    pub(super) drawing: Option<Drawing>,
}

impl Parts {
    pub(super) fn is_empty(&self) -> bool {
        let Self { site, floors, buildings, .. } = self;
        let bounds = if site.settings.may_touch { floors.bounds.len() } else { 0 };
        let shapes = site.obstacles.len() + site.walls.len() + site.points.len();
        bounds + shapes + floors.drawn.len() + buildings.len() == 0
    }

    pub(super) fn add_map(&mut self, map: &Map, summary: &mut Summary) -> Result<(), Error> {
        if let Some(edge) = &map.edge {
            let rings = edge.iter().map(|ring| Ok(to_ring(&self.site.frame.all_to_domain(ring)?)));
            self.floors.bounds.push(rings.collect::<Result<_, Error>>()?);
        }
        map.features.iter().try_for_each(|feature| {
            self.add(feature, map, summary).map_err(|error| error.at(feature.source.offset))
        })
    }

    fn add(&mut self, feature: &Feature, map: &Map, summary: &mut Summary) -> Result<(), Error> {
        let (Feature { source, geometry }, site) = (feature, &mut self.site);
        let format = map.format;
        let (name, label, id) = (String::new(), source.name.clone(), source.id.clone());
        let polygons = match geometry.in_domain(&site.frame, source.role)? {
            Geometry::Point(at) => {
                // The points in a drawing's blocks are for its draughtsman to snap to.
                if let Some(drawing) = self.drawing.as_mut().filter(|_| !source.is_in_block) {
                    drawing.insides.keep_free(to_grid(at));
                }
                site.points.push(Place { name, at: to_grid(at), status: Status::Kept, label, id });
                return Ok(());
            }
            Geometry::Line(line) => {
                let mut line: Vec<_> = line.into_iter().map(to_grid).collect();
                line.dedup();
                summary.skipped_lines += usize::from(line.len() < 2);
                // A wall of a few grid steps could be rounded away.
                let width = in_steps(checked_length("width", source.width)?).max(10);
                if line.len() >= 2 {
                    let wall = Wall { name, line, width, label, id };
                    if Some(source.width) > map.options.wall_width.or(map.default_wall_width()) {
                        let sides = wall_rings(&wall).into_iter();
                        self.keep_open(
                            sides.filter(|it| double_signed_area(it) < 0),
                            source,
                            format,
                        );
                    }
                    self.add_solid(Solid::Wall(wall), source, format);
                }
                return Ok(());
            }
            Geometry::Region(rings) => {
                let rings =
                    Vec::from_iter(rings.iter().map(|it| to_ring(it)).filter(|it| it.len() > 2));
                if matches!(format, Format::Ros | Format::Grid) {
                    self.floors.bounds.push(rings);
                    return Ok(());
                }
                density::check(&rings)?;
                union(&rings)
            }
            polygon => {
                let footprints = footprints(&polygon, summary);
                if !site.settings.may_touch && !footprints.is_empty() {
                    summary.holes_filled += polygon.rings().count() - 1;
                    self.buildings.push(Building { label, id, footprints });
                    return Ok(());
                }
                repaired(&footprints, source.role)?
            }
        };
        match source.role {
            _ if polygons.is_empty() => summary.skipped_flat += 1,
            Role::Floor => {
                self.floors.drawn.push(DrawnFloor { label, id, region: polygons.concat() })
            }
            Role::Obstacle => {
                self.keep_open(polygons.iter().flat_map(|it| &it[1..]).cloned(), source, format);
                for ring in polygons.into_iter().flat_map(without_holes) {
                    let area = Area { id: id.clone(), ..Area::new("block", &label, ring) };
                    self.add_solid(Solid::Obstacle(area), source, format);
                }
            }
        }
        Ok(())
    }

    /// The holes that a drawing gives its walls are meant to be there.
    fn keep_open(&mut self, holes: impl Iterator<Item = Ring>, source: &Source, format: Format) {
        let is_of_wall = format == Format::Dxf && !source.is_furniture;
        if let Some(drawing) = self.drawing.as_mut().filter(|_| is_of_wall) {
            drawing.insides.holes.extend(holes);
        }
    }

    fn add_solid(&mut self, solid: Solid, source: &Source, format: Format) {
        match self.drawing.as_mut().filter(|_| format == Format::Dxf) {
            Some(drawing) if source.is_furniture => drawing.furniture.push(solid),
            Some(drawing) => drawing.building.push(solid),
            None => solid.add_to(&mut self.site),
        }
    }
}
