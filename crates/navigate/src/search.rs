//! The questions that one thread asks.

use domc_geometry::mesh::{Location, SideId, Viewer};
use domc_tables::{ForwardError, NodeId};

use crate::nearest::{NearestWall, landings};
use crate::route::PairSearch;
use crate::taut::Tightener;
use crate::{Error, Navigator, Path, Position};

/// The working memory for questions to a [`Navigator`]. It allocates only while its buffers grow.
#[derive(Clone, Debug)]
pub struct Search<'a> {
    pub(crate) navigator: &'a Navigator,
    ends: [Location; 2],
    viewer: Viewer,
    pair_search: PairSearch<'a>,
    tightener: Tightener,
    nearest: NearestWall,
    path: Path,
}

impl<'a> Search<'a> {
    pub(crate) fn new(navigator: &'a Navigator) -> Self {
        Self {
            navigator,
            ends: Default::default(),
            viewer: Viewer::default(),
            pair_search: PairSearch::new(navigator),
            tightener: Tightener::default(),
            nearest: NearestWall::default(),
            path: Path::default(),
        }
    }

    /// A route within the bundle's bound on stretch, or `None` if the ends are on different islands.
    pub fn route(&mut self, from: Position, to: Position) -> Result<Option<&Path>, Error> {
        if !self.locate(from, to)? {
            return Ok(None);
        }
        let ends = self.ends.each_ref();
        if self.viewer.sees(&self.navigator.mesh, ends, |_| ()) {
            self.path.clear();
            ends.iter().for_each(|end| self.path.push(end.at, end.corner.map(|it| NodeId(it.0))));
        } else {
            self.pair_search.route(&mut self.viewer, ends, &mut self.path)?;
        }
        Ok(Some(&self.path))
    }

    /// The length of that route.
    pub fn length(&mut self, from: Position, to: Position) -> Result<Option<f64>, Error> {
        Ok(self.route(from, to)?.map(Path::length))
    }

    /// That route pulled tight. It passes each obstacle on the same side, and bends only round corners.
    pub fn taut_route(&mut self, from: Position, to: Position) -> Result<Option<&Path>, Error> {
        if self.route(from, to)?.is_none() {
            return Ok(None);
        }
        self.tightener.pull(self.navigator, &mut self.viewer, &mut self.path)?;
        Ok(Some(&self.path))
    }

    /// The tables' own route between two nodes, pulled tight.
    pub fn taut_node_route(&mut self, from: NodeId, to: NodeId) -> Result<Option<&Path>, Error> {
        if self.navigator.bundle.site().radio().is_some_and(|radio| radio.needs_devices()) {
            return Err(Error::OnLinks);
        }
        let network = self.navigator.bundle.network();
        match network.route(from, to).next() {
            Some(Err(ForwardError::Unreachable(_))) => return Ok(None),
            Some(Err(error)) => return Err(Error::Tables(error)),
            _ => self.path.clear(),
        }
        self.navigator.follow_tables(from, to, &mut self.path)?;
        self.tightener.pull(self.navigator, &mut self.viewer, &mut self.path)?;
        Ok(Some(&self.path))
    }

    /// Whether the straight line between two positions stays on the ground. It may graze a corner.
    pub fn sees(&mut self, from: Position, to: Position) -> Result<bool, Error> {
        Ok(self.locate(from, to)?
            && self.viewer.sees(&self.navigator.mesh, self.ends.each_ref(), |_| ()))
    }

    /// The position itself if it is on the ground, and else the nearest that is, to a step or two.
    pub fn nearest_ground(&mut self, at: Position) -> Position {
        let landings =
            self.wall_near(at).into_iter().flat_map(|it| landings(&self.navigator.mesh, it, at.0));
        let is_ground = |&at: &Position| self.navigator.locate(at, &mut self.ends[0]).is_ok();
        landings.map(Position).find(is_ground).unwrap_or(at)
    }

    /// For a position that is not on the ground, the two ends of the nearest edge of the ground. Their
    /// names tell which shape is in the way.
    pub fn nearest_edge(&mut self, at: Position) -> Option<[NodeId; 2]> {
        Some(self.navigator.mesh.ends(self.wall_near(at)?).map(|end| NodeId(end.apex.0)))
    }

    fn wall_near(&mut self, at: Position) -> Option<SideId> {
        let Navigator { mesh, grid, .. } = self.navigator;
        self.navigator.locate(at, &mut self.ends[0]).err()?;
        self.nearest.find(mesh, grid.find(mesh, at.0).0, at.0)
    }

    /// Whether both are on one island.
    fn locate(&mut self, from: Position, to: Position) -> Result<bool, Error> {
        Ok(self.navigator.locate(from, &mut self.ends[0])?
            == self.navigator.locate(to, &mut self.ends[1])?)
    }
}
