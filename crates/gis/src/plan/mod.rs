//! A site with floors or walls. Its shapes may meet, so each is written as it is drawn, and the
//! compiler unites them.

pub(crate) mod ground;
mod split;
mod weld;

use domc_geometry::checks::{area, hull_ring};

use self::split::without_holes;
use crate::feature::{Geometry, Source, within_reach};
use crate::map::Format;
use crate::shape::overlay::{Polygon, difference, intersection, union};
use crate::shape::{Footprint, Index, Ring, density, in_steps, thin, to_grid, to_ring};
use crate::site::is_untidy;
use crate::summary::counted;
use crate::write::{Area, Domain, Label, Wall};
use crate::{Error, ErrorKind, Role, Shapes, Summary};

/// Rings with an area on their left.
type Region = Vec<Ring>;

#[derive(Default)]
pub(crate) struct Plan {
    /// Regions outside each of which nothing is walkable: a clip, a map's edge, its free cells.
    bounds: Vec<Region>,
    floors: Vec<(Label, Region)>,
    obstacles: Vec<Area>,
    walls: Vec<Wall>,
}

impl Plan {
    pub(crate) fn is_empty(&self) -> bool {
        self.bounds.is_empty()
            && self.floors.is_empty()
            && self.obstacles.is_empty()
            && self.walls.is_empty()
    }

    pub(crate) fn bound(&mut self, region: Region) {
        self.bounds.push(region);
    }

    /// Takes a line or an area in the domain's coordinates.
    pub(crate) fn add(
        &mut self,
        source: &Source,
        geometry: &Geometry,
        format: Format,
        summary: &mut Summary,
    ) -> Result<(), Error> {
        let label = source.name.clone();
        let polygons = match geometry {
            Geometry::Line(line) => {
                let mut line: Vec<_> = line.iter().copied().map(to_grid).collect();
                line.dedup();
                summary.skipped_lines += usize::from(line.len() < 2);
                // A wall of a few grid steps could be rounded away.
                let width = in_steps(within_reach("width", source.width)?).max(10);
                self.walls.extend((line.len() >= 2).then_some(Wall { line, width, label }));
                return Ok(());
            }
            Geometry::Region(rings) => {
                let rings: Region =
                    rings.iter().map(|ring| to_ring(ring)).filter(|it| it.len() > 2).collect();
                if matches!(format, Format::Ros | Format::Grid) {
                    self.bound(rings);
                    return Ok(());
                }
                density::check(&rings)?;
                union(&rings)
            }
            _ => repaired(geometry, source.role, summary)?,
        };
        summary.skipped_flat += usize::from(polygons.is_empty());
        match source.role {
            Role::Floor if polygons.is_empty() => {}
            Role::Floor => self.floors.push((label, polygons.concat())),
            Role::Obstacle => {
                let rings = polygons.into_iter().flat_map(without_holes);
                self.obstacles.extend(rings.map(|ring| Area::new("block", &label, ring)));
            }
        }
        Ok(())
    }

    pub(crate) fn lay_out(
        mut self,
        domain: &mut Domain,
        shapes: Shapes,
        simplify: f64,
        summary: &mut Summary,
    ) -> Result<(), Error> {
        if domain.settings.may_touch {
            summary.area_ratio = self.coarsen(shapes, simplify);
        }
        if simplify > 0.0 && self.floors.len() + self.walls.len() > 0 {
            summary.notes.push("--simplify left floors and walls as they are".into());
        }
        domain.obstacles.append(&mut self.obstacles);
        domain.walls.append(&mut self.walls);
        let Some(walkable) = self.walkable(summary)? else { return Ok(()) };
        if walkable.is_empty() {
            let error =
                Error::new(ErrorKind::Empty, "no floor is left within the map's edge or the box");
            return Err(error.help("--clip takes the map's coordinates, east first"));
        }
        // A floor has no holes, so those are obstacles. An island in one is left out of it.
        let shells: Vec<Ring> = walkable.iter().map(|polygon| polygon[0].clone()).collect();
        let index = Index::new(&shells);
        let is_in_another = |&(number, shell): &(usize, &Ring)| {
            let mut around = index.holders(shell[0]).filter(|&(other, _)| other != number);
            around.any(|(other, _)| {
                shell.iter().all(|&at| index.holders(at).any(|it| it.0 == other))
                    && area(&shells[other]) > area(shell)
            })
        };
        let outermost: Vec<Ring> = shells
            .iter()
            .enumerate()
            .filter(|it| !is_in_another(it))
            .map(|it| it.1.clone())
            .collect();
        let holes = difference(&outermost, &walkable.concat()).into_iter().flat_map(without_holes);
        domain.obstacles.extend(holes.map(|ring| Area::new("block", &None, ring)));

        let index = Index::new(&outermost);
        domain.floors = outermost.into_iter().map(|ring| Area::new("floor", &None, ring)).collect();
        for (label, region) in self.floors {
            if let Some((floor, _)) = index.holder(region[0][0]) {
                domain.floors[floor].labels.extend(label);
            }
        }
        Ok(())
    }

    /// Takes hulls or drops vertices if that is asked for, and says by what factor the area grew.
    fn coarsen(&mut self, shapes: Shapes, simplify: f64) -> f64 {
        let total = |all: &[Area]| all.iter().map(|obstacle| area(&obstacle.ring)).sum::<f64>();
        let before = total(&self.obstacles);
        for Area { ring, .. } in &mut self.obstacles {
            if shapes == Shapes::Convex {
                *ring = hull_ring(ring);
            }
            if simplify > 0.0 {
                *ring = thin::apart(std::slice::from_ref(ring), &[], simplify, shapes).concat();
            }
        }
        if before > 0.0 { total(&self.obstacles) / before } else { 1.0 }
    }

    /// The floors within all bounds, or `None` if the whole plane is walkable.
    fn walkable(&mut self, summary: &mut Summary) -> Result<Option<Vec<Polygon>>, Error> {
        let mut regions: Vec<Region> =
            self.floors.iter().map(|(_, region)| region.clone()).collect();
        density::check(&regions.concat())?;
        let welds = weld::weld(&mut regions);
        if welds > 0 {
            summary.notes.push(format!(
                "joined floors that are under a millimetre apart, at {}",
                counted(welds, "corner")
            ));
        }
        let floor = if regions.is_empty() { self.bounds.pop() } else { Some(regions.concat()) };
        let within = |floor: Vec<Polygon>, bound: &Region| intersection(&floor.concat(), bound);
        Ok(floor.map(|floor| self.bounds.iter().fold(union(&floor), within)))
    }
}

/// A polygon as valid ones, whichever way its rings run and however they cross.
fn repaired(polygon: &Geometry, role: Role, summary: &mut Summary) -> Result<Vec<Polygon>, Error> {
    let footprints: Vec<_> = polygon.rings().map(Footprint::new).collect();
    let is_tangled = footprints.iter().flatten().any(|footprint| footprint.is_tangled);
    summary.polygons_repaired += usize::from(is_tangled || polygon.rings().any(is_untidy));
    if let [Some(Footprint { ring, is_tangled: false, .. })] = &footprints[..] {
        return Ok(vec![vec![ring.clone()]]);
    }
    let rings: Vec<Ring> = footprints.iter().flatten().map(|it| it.ring.clone()).collect();
    density::check(&rings)?;
    let filled = |ring: &Ring| union(std::slice::from_ref(ring)).concat();
    let (shell, holes) = rings.split_at(usize::from(footprints[0].is_some()));
    let [shell, holes]: [Region; 2] =
        [shell, holes].map(|all| all.iter().flat_map(filled).collect());
    let mut polygons = difference(&shell, &holes);
    if role == Role::Obstacle {
        // Some tools write further shells as holes.
        polygons.extend(difference(&holes, &shell));
    }
    Ok(polygons)
}
