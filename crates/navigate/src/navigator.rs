//! All that is made once from a bundle.

use std::sync::Arc;

use domc_tables::{Bundle, LevelId, NodeId};

use crate::level::Level;
use crate::links::Stops;
use crate::{Error, Hit, Position, Search};

/// A bundle, with what it takes to route from any position. Share it between threads by reference.
#[derive(Debug)]
pub struct Navigator {
    pub(crate) bundle: Arc<Bundle>,
    pub(crate) levels: Vec<Level>,
    pub(crate) stops: Stops,
}

impl Navigator {
    /// Prepares a bundle of any scheme and any version, on the calling thread.
    pub fn new(bundle: impl Into<Arc<Bundle>>) -> Result<Self, Error> {
        let bundle: Arc<Bundle> = bundle.into();
        let levels = match bundle.levels() {
            None => vec![Level::new(Arc::clone(&bundle))?],
            Some(all) => all
                .levels
                .iter()
                .map(|it| Level::new(Arc::clone(&it.bundle)))
                .collect::<Result<_, _>>()?,
        };
        Ok(Self { stops: Stops::new(&bundle, &levels)?, bundle, levels })
    }

    /// The working memory for one thread's questions. All links are open in it.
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
        Position::of(self.bundle.site(), node)
    }

    /// The bytes that it holds besides the bundle.
    pub fn bytes(&self) -> usize {
        self.levels.iter().map(Level::bytes).sum::<usize>() + self.stops.bytes()
    }

    /// The name of the wall or obstacle that a ray has hit, or of the floor whose edge it has reached.
    pub fn shape_of(&self, hit: &Hit) -> String {
        let edge = hit.edge.map(|node| self.own_number(node));
        self.levels[hit.position.1.index()].shape_of(&Hit { edge, ..*hit })
    }

    /// Positions without end, uniform by area: on all ground of the level `main`, or on the part that
    /// `reachable_from` can reach without a link. A seed always gives the same ones.
    ///
    /// A level without a floor has no end. It is taken to reach beyond its nodes by a tenth of its longer side.
    pub fn random_positions(
        &self,
        reachable_from: Option<Position>,
        seed: u64,
    ) -> Result<impl Iterator<Item = Position> + '_, Error> {
        self.random_positions_on(reachable_from.unwrap_or_default().1, reachable_from, seed)
    }

    /// The same on any level. `reachable_from` is taken to be on that.
    pub fn random_positions_on(
        &self,
        level: LevelId,
        reachable_from: Option<Position>,
        seed: u64,
    ) -> Result<impl Iterator<Item = Position> + '_, Error> {
        let (start, own) =
            (reachable_from.map(|at| at.on(level)), self.level(Position::default().on(level))?);
        Ok(own.random_positions(start, seed)?.map(move |at| at.on(level)))
    }

    /// The level of a position, if that has ground.
    #[inline]
    pub(crate) fn level(&self, at: Position) -> Result<&Level, Error> {
        let level = self.levels.get(at.1.index()).ok_or(Error::UnknownLevel(at.1))?;
        if self.is_empty(at.1) { Err(Error::EmptyLevel(at)) } else { Ok(level) }
    }

    /// A site of one level with nothing on it is the bare plane.
    #[inline]
    fn is_empty(&self, level: LevelId) -> bool {
        self.levels.len() > 1 && self.levels[level.index()].bundle.site().node_count() == 0
    }

    /// A node's number on its own level.
    #[inline]
    pub(crate) fn own_number(&self, node: NodeId) -> NodeId {
        self.bundle.levels().map_or(node, |all| all.own_number(node))
    }

    /// The reverse of that.
    #[inline]
    pub(crate) fn number(&self, level: LevelId, own: NodeId) -> NodeId {
        self.bundle.levels().map_or(own, |all| all.levels[level.index()].numbers[own.index()])
    }
}
