//! All that is made once from a bundle.

use std::sync::Arc;

use domc_geometry::mesh::{Location, Region};
use domc_geometry::{Mesh, Point, Scene};
use domc_tables::{Bundle, NodeId, Radio};

use crate::corner::Corner;
use crate::grid::Grid;
use crate::landmarks::Landmarks;
use crate::{Error, Path, Position, Search};

/// A bundle, with what it takes to route from any position. Share it between threads by reference.
#[derive(Debug)]
pub struct Navigator {
    pub(crate) bundle: Arc<Bundle>,
    pub(crate) mesh: Mesh,
    /// By node.
    pub(crate) corners: Vec<Corner>,
    pub(crate) grid: Grid,
    pub(crate) landmarks: Landmarks,
}

impl Navigator {
    /// Prepares a bundle of any scheme and any version, on the calling thread.
    pub fn new(bundle: impl Into<Arc<Bundle>>) -> Result<Self, Error> {
        let bundle: Arc<Bundle> = bundle.into();
        let site = bundle.site();
        let rings = site.boundary();
        // Corners without a table have the last numbers.
        let count = rings.iter().flatten().fold(site.node_count() as u32, |n, it| n.max(it.0 + 1));
        let positions = Vec::from_iter((0..count).map(|node| Position::of(site, NodeId(node)).0));
        let outline = |ring: &Vec<NodeId>| ring.iter().map(|it| positions[it.index()]).collect();
        let outlines: Vec<Vec<Point>> = rings.iter().map(outline).collect();
        let scene = Scene::from_rings(&Vec::from_iter(outlines.iter().map(Vec::as_slice)), &[])
            .ok_or(Error::InvalidGeometry)?;
        let (vertices, mut numbers) = (rings.concat(), vec![0; scene.node_count()]);
        for vertex in &vertices {
            let node = scene.node_at(positions[vertex.index()]).ok_or(Error::InvalidGeometry)?;
            numbers[node.index()] = vertex.0;
        }

        let mesh = Mesh::numbered(&scene, |node| domc_geometry::NodeId(numbers[node.index()]));
        let (grid, corners) = (Grid::new(&mesh, &positions), Corner::all(&positions, &rings));
        let landmarks = Landmarks::new(site, &mesh, &corners, &vertices);
        Ok(Self { bundle, mesh, corners, grid, landmarks })
    }

    /// The working memory for one thread's questions.
    pub fn search(&self) -> Search<'_> {
        Search::new(self)
    }

    /// The bundle that it was made from.
    pub fn bundle(&self) -> &Bundle {
        &self.bundle
    }

    /// Where a node is.
    ///
    /// # Panics
    ///
    /// If the node is not one of the bundle's.
    pub fn position(&self, node: NodeId) -> Position {
        Position(self.at(node))
    }

    /// The bytes that it holds besides the bundle.
    pub fn bytes(&self) -> usize {
        self.mesh.bytes() + size_of_val(&*self.corners) + self.grid.bytes() + self.landmarks.bytes()
    }

    #[inline]
    pub(crate) fn at(&self, node: NodeId) -> Point {
        self.corners[node.index()].at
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

    /// Fills in `location`, and returns its island.
    #[inline]
    pub(crate) fn locate(&self, at: Position, location: &mut Location) -> Result<Region, Error> {
        if self.bundle.site().radio().is_some_and(Radio::needs_devices) {
            return Err(Error::NoDevice(at));
        }
        let found = self.grid.find(&self.mesh, at.0);
        location.set(&self.mesh, at.0, found);
        match self.mesh.regions()[*location.triangles.first().unwrap_or(&found.0) as usize] {
            Region::Blocked => Err(Error::Blocked(at)),
            Region::OffFloor => Err(Error::OffFloor(at)),
            island => Ok(island),
        }
    }
}
