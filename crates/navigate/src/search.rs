//! The questions that one thread asks.

use domc_geometry::mesh::{Location, Viewer};
use domc_tables::{ForwardError, NodeId};

use crate::navigator::needs_devices;
use crate::nearest::NearestWalls;
use crate::route::PairSearch;
use crate::taut::Tightener;
use crate::{Error, Navigator, Path, Position};

/// The working memory for questions to a [`Navigator`]. It allocates only while its buffers grow.
#[derive(Clone, Debug)]
pub struct Search<'a> {
    pub(crate) navigator: &'a Navigator,
    pub(crate) ends: [Location; 2],
    pub(crate) viewer: Viewer,
    pub(crate) pair_search: PairSearch<'a>,
    tightener: Tightener,
    pub(crate) walls: NearestWalls,
    pub(crate) path: Path,
    /// Each goal's lower bound and index, and the best route to any so far.
    pub(crate) goals: Vec<(f64, usize)>,
    pub(crate) best: Path,
}

impl<'a> Search<'a> {
    pub(crate) fn new(navigator: &'a Navigator) -> Self {
        Self {
            navigator,
            ends: Default::default(),
            viewer: Viewer::default(),
            pair_search: PairSearch::new(navigator),
            tightener: Tightener::default(),
            walls: NearestWalls::default(),
            goals: Vec::new(),
            best: Path::default(),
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
        self.tightener.pull(self.navigator, &mut self.path)?;
        Ok(Some(&self.path))
    }

    /// The tables' own route between two nodes, pulled tight.
    pub fn taut_node_route(&mut self, from: NodeId, to: NodeId) -> Result<Option<&Path>, Error> {
        if needs_devices(self.navigator.bundle.site()) {
            return Err(Error::OnLinks);
        }
        let network = self.navigator.bundle.network();
        match network.route(from, to).next() {
            Some(Err(ForwardError::Unreachable(_))) => return Ok(None),
            Some(Err(error)) => return Err(Error::Tables(error)),
            _ => self.path.clear(),
        }
        self.navigator.follow_tables(from, to, &mut self.path)?;
        self.tightener.pull(self.navigator, &mut self.path)?;
        Ok(Some(&self.path))
    }

    /// Whether the straight line between two positions stays on the ground. It may graze a corner.
    pub fn sees(&mut self, from: Position, to: Position) -> Result<bool, Error> {
        Ok(self.locate(from, to)?
            && self.viewer.sees(&self.navigator.mesh, self.ends.each_ref(), |_| ()))
    }

    /// Whether both are on one island.
    fn locate(&mut self, from: Position, to: Position) -> Result<bool, Error> {
        Ok(self.navigator.locate_end(from, &mut self.ends[0])?
            == self.navigator.locate(to, &mut self.ends[1])?)
    }
}
