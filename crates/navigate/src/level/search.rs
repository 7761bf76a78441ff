//! The questions that one thread asks of one level.

use domc_geometry::mesh::{Location, Region, Viewer};
use domc_tables::{ForwardError, NodeId};

use crate::level::Level;
use crate::level::landmarks::Estimate;
use crate::level::nearest::NearestWalls;
use crate::level::needs_devices;
use crate::level::route::PairSearch;
use crate::level::taut::Tightener;
use crate::{Error, Path, Position};

/// The working memory for questions to a [`Level`]. It allocates only while its buffers grow.
#[derive(Clone, Debug)]
pub(crate) struct LevelSearch<'a> {
    pub(crate) level: &'a Level,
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

impl<'a> LevelSearch<'a> {
    pub(crate) fn new(level: &'a Level) -> Self {
        Self {
            level,
            ends: Default::default(),
            viewer: Viewer::default(),
            pair_search: PairSearch::new(level),
            tightener: Tightener::default(),
            walls: NearestWalls::default(),
            goals: Vec::new(),
            best: Path::default(),
            path: Path::default(),
        }
    }

    /// A route within the bundle's bound on stretch, or `None` if the ends are on different islands.
    pub(crate) fn route(&mut self, from: Position, to: Position) -> Result<Option<&Path>, Error> {
        if !self.locate(from, to)? {
            return Ok(None);
        }
        let ends = self.ends.each_ref();
        if self.viewer.sees(&self.level.mesh, ends, |_| ()) {
            self.path.clear();
            ends.iter().for_each(|end| self.path.push(end.at, end.corner.map(|it| NodeId(it.0))));
        } else {
            self.pair_search.route(&mut self.viewer, ends, &mut self.path)?;
        }
        Ok(Some(&self.path))
    }

    /// The length of that route.
    pub(crate) fn length(&mut self, from: Position, to: Position) -> Result<Option<f64>, Error> {
        Ok(self.route(from, to)?.map(Path::length))
    }

    /// That route pulled tight. It passes each obstacle on the same side, and bends only round corners.
    pub(crate) fn taut_route(
        &mut self,
        from: Position,
        to: Position,
    ) -> Result<Option<&Path>, Error> {
        if self.route(from, to)?.is_none() {
            return Ok(None);
        }
        self.tightener.pull(self.level, &mut self.path)?;
        Ok(Some(&self.path))
    }

    /// The tables' own route between two nodes.
    pub(crate) fn node_route(&mut self, from: NodeId, to: NodeId) -> Result<Option<&Path>, Error> {
        match self.level.bundle.network().route(from, to).next() {
            Some(Err(ForwardError::Unreachable(_))) => return Ok(None),
            Some(Err(error)) => return Err(Error::Tables(error)),
            _ => self.path.clear(),
        }
        self.level.follow_tables(from, to, &mut self.path)?;
        Ok(Some(&self.path))
    }

    /// The same, pulled tight.
    pub(crate) fn taut_node_route(
        &mut self,
        from: NodeId,
        to: NodeId,
    ) -> Result<Option<&Path>, Error> {
        if needs_devices(self.level.bundle.site()) {
            return Err(Error::OnLinks);
        }
        if self.node_route(from, to)?.is_none() {
            return Ok(None);
        }
        self.tightener.pull(self.level, &mut self.path)?;
        Ok(Some(&self.path))
    }

    /// Whether the straight line between two positions stays on the ground. It may graze a corner.
    pub(crate) fn sees(&mut self, from: Position, to: Position) -> Result<bool, Error> {
        Ok(self.locate(from, to)?
            && self.viewer.sees(&self.level.mesh, self.ends.each_ref(), |_| ()))
    }

    /// The island of a position on the ground, and what is known of its distances.
    pub(crate) fn survey(&mut self, at: Position) -> Result<(Region, Estimate), Error> {
        let island = self.level.locate_end(at, &mut self.ends[0])?;
        Ok((island, self.pair_search.estimate(&self.ends[0])))
    }

    /// Whether both are on one island.
    fn locate(&mut self, from: Position, to: Position) -> Result<bool, Error> {
        Ok(self.level.locate_end(from, &mut self.ends[0])?
            == self.level.locate(to, &mut self.ends[1])?)
    }
}
