//! From a position that no route can start or end at to one nearby that it can.

use domc_geometry::Point;
use domc_geometry::mesh::Region;
use domc_tables::NodeId;

use crate::level::nearest::landing;
use crate::level::{Level, LevelSearch};
use crate::{Error, Position};

/// A position that sees none of so many places on the ground is taken to see none.
const MOST_HIDDEN_PLACES: usize = 1_000;

/// More than a landing can be nearer than its wall seems, in the domain's units.
const SLACK: f64 = 3e-6;

impl LevelSearch<'_> {
    pub(crate) fn nearest_ground(&mut self, at: Position) -> Position {
        self.snapped(at, f64::INFINITY, |_| true).map_or(at, |found| found.0)
    }

    pub(crate) fn snap(
        &mut self,
        [from, to]: [Position; 2],
        within: f64,
    ) -> Result<[Position; 2], Error> {
        let first = self.snapped(from, within, |_| true)?;
        let last = self.snapped(to, within, |island| island == first.1)?;
        let first = if first.1 == last.1 {
            first
        } else {
            self.snapped(from, within, |island| island == last.1)?
        };
        Ok([first.0, last.0])
    }

    /// The place nearest to `to` in a straight line, on the islands that are `wanted`, if it has one.
    pub(crate) fn nearest_on(
        &mut self,
        to: Position,
        wanted: impl Fn(Region) -> bool,
    ) -> Option<Position> {
        let (level @ Level { mesh, grid, .. }, [location, _]) = (self.level, &mut self.ends);
        if level.locate(to, location).is_ok_and(&wanted) {
            return Some(to);
        }
        let mut walls = self.walls.from(mesh, grid.find(mesh, to.0).0, to.0);
        let wall = walls.find(|it| wanted(mesh.regions()[mesh.side(it.1).twin as usize / 3]))?;
        Some(Position::of_point(landing(mesh, wall.1, to.0, location)))
    }

    pub(crate) fn nearest_edge(&mut self, at: Position) -> Option<[NodeId; 2]> {
        let Level { mesh, grid, .. } = self.level;
        self.level.locate(at, &mut self.ends[0]).err()?;
        let (_, wall) = self.walls.from(mesh, grid.find(mesh, at.0).0, at.0).next()?;
        Some(mesh.ends(wall).map(|end| NodeId(end.apex.0)))
    }

    /// With its island, which is `wanted` if such a one is near enough.
    pub(crate) fn snapped(
        &mut self,
        at: Position,
        within: f64,
        mut wanted: impl FnMut(Region) -> bool,
    ) -> Result<(Position, Region), Error> {
        let (level @ Level { mesh, grid, .. }, [location, _]) = (self.level, &mut self.ends);
        let error = match level.locate(at, location) {
            Ok(island) => return Ok((at, island)),
            Err(error) => error,
        };
        let in_margin = level.outlines.as_ref().filter(|it| it.clearance > 0 && it.is_clear(at.0));
        let (mut best, mut hidden) = (None::<((bool, f64), Point, Region)>, 0);
        for (distance, wall) in self.walls.from(mesh, grid.find(mesh, at.0).0, at.0) {
            let island = mesh.regions()[mesh.side(wall).twin as usize / 3];
            let is_unwanted = !wanted(island);
            let is_beaten =
                |is_unwanted| best.is_some_and(|best| best.0 <= (is_unwanted, distance + SLACK));
            if distance > within + SLACK || is_beaten(false) || hidden > MOST_HIDDEN_PLACES {
                break;
            } else if is_beaten(is_unwanted) {
                continue;
            }
            // A corner may be in sight where the nearest part of its wall is not.
            let ends = mesh.ends(wall).map(|end| end.apex_at);
            let places = [landing(mesh, wall, at.0, location), ends[0], ends[1]].into_iter();
            let places = places.map(|place| ((is_unwanted, place.distance(at.0)), place, island));
            for found in places.filter(|found| found.0.1 <= within) {
                if best.is_none_or(|best| found.0 < best.0) {
                    match in_margin.is_none_or(|outlines| outlines.is_free([at.0, found.1])) {
                        true => best = Some(found),
                        false => hidden += 1,
                    }
                }
            }
        }
        best.map(|(_, place, island)| (Position::of_point(place), island)).ok_or(error)
    }
}
