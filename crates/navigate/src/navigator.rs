//! All that is made once from a bundle.

use std::sync::Arc;

use domc_tables::{Bundle, LevelId, NodeId};
use fastrand::Rng;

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

    /// Positions without end, uniform by area: on all of the ground, or on the part that `reachable_from` can reach
    /// without a link. A seed always gives the same ones.
    ///
    /// A level without a floor has no end. It is taken to reach beyond its nodes by a tenth of its longer side.
    pub fn random_positions(
        &self,
        reachable_from: Option<Position>,
        seed: u64,
    ) -> Result<impl Iterator<Item = Position> + '_, Error> {
        let mut chosen = match reachable_from {
            Some(at) => vec![self.level(at).map(|_| at.1)?],
            None => self
                .bundle
                .site()
                .levels()
                .map(|it| it.0)
                .filter(|&it| !self.is_empty(it))
                .collect(),
        };
        chosen.extend(chosen.is_empty().then_some(LevelId::MAIN));
        let (mut rng, mut sources, mut area) = (Rng::with_seed(!seed), Vec::new(), 0.0);
        for id in chosen {
            let level = &self.levels[id.index()];
            area += level.area();
            sources.push((
                area,
                id,
                level.random_positions(reachable_from, seed ^ u64::from(id.0) << 32)?,
            ));
        }
        Ok(std::iter::from_fn(move || {
            let share = rng.f64() * area;
            let index = sources.partition_point(|it| it.0 < share).min(sources.len() - 1);
            let (_, level, positions) = &mut sources[index];
            Some(positions.next()?.on(*level))
        }))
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
