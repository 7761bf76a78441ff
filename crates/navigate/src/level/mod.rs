//! Routes on one level, which knows of no other and of no link. Nodes go by the level's own numbers, and the level
//! of a position is neither read nor written.
//!
//! 1. `grid` helps to find the triangles of the mesh that hold each end.
//! 2. If the straight line between them is free, it is the route.
//! 3. `landmarks` gives lower bounds on distances, and `terminal` the corners that each end may take.
//!    `route` tries pairs of them until its best route is within the bundle's bound of all others.
//! 4. `taut` pulls a route tight, if asked to.
//!
//! `snap`, `goals`, `ray` and `random` each answer one more question. A bundle may carry two aids: the
//! declared shapes, which `outlines` reads, and the mesh and the landmarks, which `prepared` reads.

mod corner;
mod ellipse;
mod explain;
mod goals;
mod grid;
pub(crate) mod landmarks;
mod lengths;
mod nearest;
pub(crate) mod outlines;
pub(crate) mod prepared;
mod random;
pub(crate) mod ray;
mod route;
mod search;
mod snap;
mod taut;
mod terminal;

use std::sync::{Arc, OnceLock};

use domc_geometry::mesh::{Location, Region, SideId, sides_of};
use domc_geometry::{Mesh, Point};
use domc_tables::{Bundle, NodeId, Radio, Site};

pub(crate) use self::search::LevelSearch;
use crate::level::corner::Corner;
use crate::level::grid::Grid;
use crate::level::landmarks::Landmarks;
use crate::level::nearest::{AROUND, foot};
use crate::level::outlines::Outlines;
use crate::level::random::Areas;
use crate::{Error, Path, Position};

/// How many grid steps rounding may have put a position behind the edge that it was on.
const ROUNDING: i64 = 3;

/// All that is made once from the bundle of one level.
#[derive(Debug)]
pub(crate) struct Level {
    pub(crate) bundle: Arc<Bundle>,
    pub(crate) mesh: Mesh,
    /// By node.
    pub(crate) corners: Vec<Corner>,
    /// Their positions again, close together for a walk by the tables.
    positions: Vec<Point>,
    pub(crate) grid: Grid,
    pub(crate) landmarks: Landmarks,
    /// Released bundles of format version 2 have none.
    pub(crate) outlines: Option<Outlines>,
    /// Whether its routes are shortest paths.
    pub(crate) is_exact: bool,
    pub(crate) areas: OnceLock<Areas>,
}

impl Level {
    pub(crate) fn new(bundle: Arc<Bundle>) -> Result<Self, Error> {
        let site = bundle.site();
        let rings = site.boundary();
        // Corners without a table have the last numbers.
        let count = rings.iter().flatten().fold(site.node_count() as u32, |n, it| n.max(it.0 + 1));
        let positions = Vec::from_iter((0..count).map(|node| Position::of(site, NodeId(node)).0));
        let outline = |ring: &Vec<NodeId>| ring.iter().map(|it| positions[it.index()]).collect();
        let outlines: Vec<Vec<Point>> = rings.iter().map(outline).collect();
        let (vertices, corners) = (rings.concat(), Corner::all(&positions, &rings));
        let computed = || {
            let mesh = prepared::triangulate(&outlines, &vertices)?;
            // Such a network has no routes between positions.
            let landmarks = match needs_devices(site) {
                true => Landmarks::default(),
                false => Landmarks::new(&mesh, &corners, &vertices),
            };
            Some((mesh, landmarks))
        };
        let (mesh, landmarks) = match &bundle.aids().prepared[..] {
            [] => computed(),
            bytes => prepared::read(bytes, (&outlines, &vertices), positions.len()),
        }
        .ok_or(Error::InvalidGeometry)?;
        let (grid, outlines) = (Grid::new(&mesh, &positions), Outlines::of(&bundle)?);
        let is_exact =
            bundle.stretch_bound() == 1.0 && !site.radio().is_some_and(|it| it.counts_hops);
        Ok(Self {
            bundle,
            mesh,
            corners,
            positions,
            grid,
            landmarks,
            outlines,
            is_exact,
            areas: OnceLock::new(),
        })
    }

    /// The bytes that it holds besides the bundle.
    pub(crate) fn bytes(&self) -> usize {
        self.mesh.bytes()
            + size_of_val(&*self.corners)
            + size_of_val(&*self.positions)
            + self.grid.bytes()
            + self.landmarks.bytes()
    }

    #[inline]
    pub(crate) fn at(&self, node: NodeId) -> Point {
        self.positions[node.index()]
    }

    /// Appends the tables' route to `path`.
    #[inline]
    pub(crate) fn follow_tables(
        &self,
        first: NodeId,
        last: NodeId,
        path: &mut Path,
    ) -> Result<(), Error> {
        path.follow(self.bundle.network(), [first, last], |node| self.at(node))
    }

    /// Fills in `location` for an end of a route, and returns its island.
    #[inline]
    pub(crate) fn locate_end(
        &self,
        at: Position,
        location: &mut Location,
    ) -> Result<Region, Error> {
        if needs_devices(self.bundle.site()) {
            return Err(Error::NoDevice(at));
        }
        self.locate(at, location)
    }

    /// Fills in `location`, and returns its island. A position that only rounding has put off the ground is
    /// located a few steps aside.
    #[inline]
    pub(crate) fn locate(&self, at: Position, location: &mut Location) -> Result<Region, Error> {
        let found = self.grid.find(&self.mesh, at.0);
        location.set(&self.mesh, at.0, found);
        match location.triangles.first() {
            Some(&triangle) => Ok(self.mesh.regions()[triangle as usize]),
            None => self.locate_beside(at, found.0, location),
        }
    }

    #[cold]
    fn locate_beside(
        &self,
        at: Position,
        triangle: u32,
        location: &mut Location,
    ) -> Result<Region, Error> {
        let (mesh, outlines) = (&self.mesh, self.outlines.as_ref());
        // Rounding cannot cross an edge along an axis, unless that edge is itself a rounded margin.
        let is_rounded = |side: SideId| {
            let [a, b] = mesh.ends(side).map(|end| end.apex_at);
            a.x != b.x && a.y != b.y || outlines.is_none_or(|it| it.clearance > 0)
        };
        let is_near = |&side: &SideId| foot(mesh, side, at.0).is_within(ROUNDING, at.0);
        if sides_of(triangle).into_iter().filter(is_near).any(is_rounded) {
            for steps in 1..=ROUNDING {
                for (x, y) in AROUND {
                    let near = Point::new(at.0.x + steps * x, at.0.y + steps * y);
                    location.set(mesh, near, mesh.walk_to(triangle, near));
                    if let Some(&triangle) = location.triangles.first() {
                        return Ok(mesh.regions()[triangle as usize]);
                    }
                }
            }
        }
        // What stands against the edge of the floor is one with the outside, but for its outline.
        let is_outside = mesh.regions()[triangle as usize] == Region::OffFloor;
        Err(match is_outside && outlines.is_none_or(|it| !it.is_on_floor(at.0)) {
            true => Error::OffFloor(at),
            false => Error::Blocked(at),
        })
    }
}

pub(crate) fn needs_devices(site: &Site) -> bool {
    site.radio().is_some_and(Radio::needs_devices)
}
