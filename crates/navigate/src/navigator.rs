//! All that is made once from a bundle.

use std::sync::Arc;

use domc_geometry::checks::double_signed_area;
use domc_geometry::{Point, Scene};
use domc_tables::{Bundle, NodeId, Radio, Site};

use crate::landmarks::Landmarks;
use crate::locate::{Grid, Location};
use crate::triangulation::{Region, Triangulation};
use crate::{Error, Path, Position, Search};

/// A bundle, with what it takes to route from any position. Share it between threads by reference.
#[derive(Debug)]
pub struct Navigator {
    pub(crate) bundle: Arc<Bundle>,
    pub(crate) mesh: Triangulation,
    pub(crate) grid: Grid,
    pub(crate) landmarks: Landmarks,
}

impl Navigator {
    /// Prepares a bundle of any scheme and any version, on the calling thread.
    pub fn new(bundle: impl Into<Arc<Bundle>>) -> Result<Self, Error> {
        let bundle: Arc<Bundle> = bundle.into();
        let site = bundle.site();
        // Corners without a table have the last numbers.
        let corners = site.rings().into_iter().flatten().flatten().map(|corner| corner.0 + 1);
        let positions: Vec<Point> = (0..corners.fold(site.node_count() as u32, u32::max))
            .map(|node| site.grid_position(NodeId(node)))
            .map(|[x, y]| Point::new(x, y))
            .collect();
        let outline = |ring: &[NodeId]| ring.iter().map(|node| positions[node.index()]).collect();
        let rings = rings(site, outline);
        let outlines: Vec<Vec<Point>> = rings.iter().map(|ring| outline(ring)).collect();
        let scene = Scene::from_rings(&outlines.iter().map(Vec::as_slice).collect::<Vec<_>>(), &[]);
        let is_bounded = scene.ok_or(Error::InvalidGeometry)?.is_bounded();

        let mesh = Triangulation::new(site, &positions, &rings, is_bounded);
        let grid = Grid::new(&mesh);
        let landmarks = Landmarks::new(site, &mesh, &grid, &rings.concat());
        Ok(Self { bundle, mesh, grid, landmarks })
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
        self.mesh.bytes() + self.grid.bytes() + self.landmarks.bytes()
    }

    #[inline]
    pub(crate) fn at(&self, node: NodeId) -> Point {
        self.mesh.corners[node.index()].at
    }

    /// Appends the tables' route to `path`.
    #[inline]
    pub(crate) fn follow_tables(
        &self,
        first: NodeId,
        last: NodeId,
        path: &mut Path,
    ) -> Result<(), Error> {
        path.by_tables = Some([first, last]);
        path.push(self.at(first), Some(first));
        for hop in self.bundle.network().route(first, last) {
            let node = hop.map_err(Error::Tables)?.to;
            path.push(self.at(node), Some(node));
        }
        Ok(())
    }

    /// Fills in `location`, and returns its island.
    #[inline]
    pub(crate) fn locate(&self, at: Position, location: &mut Location) -> Result<Region, Error> {
        if self.bundle.site().radio().is_some_and(Radio::needs_devices) {
            return Err(Error::NoDevice(at));
        }
        let found = self.grid.find(&self.mesh, at.0);
        location.set(&self.mesh, at.0, found);
        match self.mesh.regions[*location.triangles.first().unwrap_or(&found.0) as usize] {
            Region::Blocked => Err(Error::Blocked(at)),
            Region::OffFloor => Err(Error::OffFloor(at)),
            island => Ok(island),
        }
    }
}

/// Each with what is blocked on its left. In format version 1 they are the obstacles, as typed.
fn rings(site: &Site, outline: impl Fn(&[NodeId]) -> Vec<Point>) -> Vec<Vec<NodeId>> {
    let counterclockwise = |(_, ring): (&str, &[NodeId])| match double_signed_area(&outline(ring)) {
        ..0 => ring.iter().rev().copied().collect(),
        _ => ring.to_vec(),
    };
    match site.rings() {
        Some(rings) => rings.map(<[_]>::to_vec).collect(),
        None => site.obstacles().map(counterclockwise).collect(),
    }
}
