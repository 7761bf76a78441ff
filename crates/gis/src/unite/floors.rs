//! The floor of a site: the union of those that are drawn, within every bound.

use domc_geometry::checks::area;

use super::snap;
use crate::message::counted;
use crate::plane::overlay::{Polygon, difference, intersection, union};
use crate::plane::{Index, Ring, density, without_holes};
use crate::site::{Area, Label, Site};
use crate::{Error, ErrorKind, Summary};

/// Rings with an area on their left.
type Region = Vec<Ring>;

pub(super) struct DrawnFloor {
    pub(super) label: Label,
    pub(super) id: Label,
    pub(super) region: Region,
}

#[derive(Default)]
pub(super) struct Floors {
    pub(super) drawn: Vec<DrawnFloor>,
    /// Regions outside each of which nothing is walkable: a clip, a map's edge, its free cells.
    pub(super) bounds: Vec<Region>,
}

impl Floors {
    pub(super) fn add_to(mut self, site: &mut Site, summary: &mut Summary) -> Result<(), Error> {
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
        site.obstacles.extend(holes.map(|ring| Area::new("block", &None, ring)));

        let index = Index::new(&outermost);
        site.floors = outermost.into_iter().map(|ring| Area::new("floor", &None, ring)).collect();
        let mut ids = vec![Vec::new(); site.floors.len()];
        for DrawnFloor { label, id, region } in self.drawn {
            if let Some((floor, _)) = index.holder(region[0][0]) {
                site.floors[floor].labels.extend(label);
                ids[floor].push(id);
            }
        }
        site.floors.iter_mut().zip(ids).for_each(|(floor, ids)| floor.identify(ids));
        Ok(())
    }

    /// The floors within all bounds, or `None` if the whole plane is walkable.
    fn walkable(&mut self, summary: &mut Summary) -> Result<Option<Vec<Polygon>>, Error> {
        let mut regions: Vec<Region> =
            self.drawn.iter().map(|floor| floor.region.clone()).collect();
        density::check(&regions.concat())?;
        let snapped = snap::to_neighbours(&mut regions);
        if snapped > 0 {
            summary.notes.push(format!(
                "joined floors that are under a millimetre apart, at {}",
                counted(snapped, "corner")
            ));
        }
        let floor = if regions.is_empty() { self.bounds.pop() } else { Some(regions.concat()) };
        let within = |floor: Vec<Polygon>, bound: &Region| intersection(&floor.concat(), bound);
        Ok(floor.map(|floor| self.bounds.iter().fold(union(&floor), within)))
    }
}
