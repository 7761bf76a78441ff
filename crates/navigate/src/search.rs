//! The questions that one thread asks. Each goes to the level that it is about, or to `links`.

use std::cell::LazyCell;
use std::collections::HashMap;

use domc_tables::{LinkId, NodeId};

use crate::level::LevelSearch;
use crate::links::choice::LinkChoice;
use crate::router::check_nodes;
use crate::{End, Error, Hit, Navigator, Path, Position};

/// The working memory for questions to a [`Navigator`], and the links that are closed to them. It allocates only
/// while its buffers grow.
#[derive(Clone, Debug)]
pub struct Search<'a> {
    pub(crate) navigator: &'a Navigator,
    pub(crate) levels: LevelSearches<'a>,
    /// By link.
    pub(crate) is_closed: Vec<bool>,
    pub(crate) choice: LinkChoice,
    /// The best route over links so far, and the one being tried.
    pub(crate) path: Path,
    pub(crate) trial: Path,
    /// The route to the nearest goal so far.
    nearest: Path,
}

/// The working memory for each level, made when it is first needed.
#[derive(Clone, Debug)]
pub(crate) struct LevelSearches<'a> {
    navigator: &'a Navigator,
    made: Vec<Option<Box<LevelSearch<'a>>>>,
}

impl<'a> LevelSearches<'a> {
    #[inline]
    pub(crate) fn of(&mut self, at: Position) -> Result<&mut LevelSearch<'a>, Error> {
        let level = self.navigator.level(at)?;
        Ok(self.made[at.1.index()].get_or_insert_with(|| Box::new(LevelSearch::new(level))))
    }
}

impl<'a> Search<'a> {
    pub(crate) fn new(navigator: &'a Navigator) -> Self {
        Self {
            navigator,
            levels: LevelSearches { navigator, made: vec![None; navigator.levels.len()] },
            is_closed: vec![false; navigator.bundle.site().links().len()],
            choice: LinkChoice::default(),
            path: Path::default(),
            trial: Path::default(),
            nearest: Path::default(),
        }
    }

    /// Keeps later routes of this search off a link, as [`Site::link_named`](domc_tables::Site::link_named) gives
    /// it. They keep the bound against the links that are open. A number that is no link's changes nothing.
    pub fn close(&mut self, link: LinkId) {
        self.is_closed.get_mut(link.index()).into_iter().for_each(|it| *it = true);
    }

    /// Lets them take it again.
    pub fn open(&mut self, link: LinkId) {
        self.is_closed.get_mut(link.index()).into_iter().for_each(|it| *it = false);
    }

    /// Whether a link is closed.
    pub fn is_closed(&self, link: LinkId) -> bool {
        self.is_closed.get(link.index()) == Some(&true)
    }

    /// A route within the bundle's bound on stretch, or `None` if there is no way.
    pub fn route(&mut self, from: Position, to: Position) -> Result<Option<&Path>, Error> {
        match self.is_flat(to)? {
            true => self.levels.of(from)?.route(from, to),
            false => self.over_links([from, to].map(End::Position), false),
        }
    }

    /// The length of that route.
    pub fn length(&mut self, from: Position, to: Position) -> Result<Option<f64>, Error> {
        Ok(self.route(from, to)?.map(Path::length))
    }

    /// That route pulled tight. It passes each obstacle on the same side, and bends only round corners.
    pub fn taut_route(&mut self, from: Position, to: Position) -> Result<Option<&Path>, Error> {
        match self.is_flat(to)? {
            true => self.levels.of(from)?.taut_route(from, to),
            false => self.over_links([from, to].map(End::Position), true),
        }
    }

    /// The route between two nodes by the tables, pulled tight.
    pub fn taut_node_route(&mut self, from: NodeId, to: NodeId) -> Result<Option<&Path>, Error> {
        let site = self.navigator.bundle.site();
        if !site.has_levels_or_links() {
            return self.levels.of(Position::default())?.taut_node_route(from, to);
        }
        let ends = [from, to].map(End::Node);
        check_nodes(site, &ends)?;
        self.over_links(ends, true)
    }

    /// The index of a goal and the route to it, which is within the bundle's bound of the shortest path to any
    /// of them. `None` if no goal can be reached. A goal that is not on the ground is an error.
    pub fn route_to_nearest(
        &mut self,
        from: Position,
        goals: &[Position],
    ) -> Result<Option<(usize, &Path)>, Error> {
        goals.iter().try_for_each(|&goal| self.navigator.level(goal).map(drop))?;
        if self.is_flat(from)? {
            return self.levels.of(from)?.route_to_nearest(from, goals);
        }
        self.levels.of(from)?.survey(from)?;
        let (mut best, mut shortest) = (None, f64::INFINITY);
        for (index, &goal) in goals.iter().enumerate() {
            if let Some(length) = self.length(from, goal)?.filter(|&length| length < shortest) {
                (best, shortest) = (Some(index), length);
                std::mem::swap(&mut self.path, &mut self.nearest);
            }
        }
        Ok(best.map(|index| (index, &self.nearest)))
    }

    /// Whether the straight line between two positions stays on the ground. It may graze a corner. Nothing is
    /// seen on another level.
    pub fn sees(&mut self, from: Position, to: Position) -> Result<bool, Error> {
        if from.1 == to.1 {
            return self.levels.of(from)?.sees(from, to);
        }
        [from, to].into_iter().try_for_each(|at| self.levels.of(at)?.survey(at).map(drop))?;
        Ok(false)
    }

    /// The first hit of the straight line from a position on the ground to any other, or `None` if all of it
    /// is on the ground. A line that only grazes a corner or runs along a wall hits nothing. It stays on the
    /// level of `from`.
    pub fn raycast(&mut self, from: Position, to: Position) -> Result<Option<Hit>, Error> {
        Ok(self.levels.of(from)?.raycast(from, to)?.map(|hit| Hit {
            position: hit.position.on(from.1),
            edge: hit.edge.map(|node| self.navigator.number(from.1, node)),
            ..hit
        }))
    }

    /// The position itself if it is on the ground, and else the nearest on its level that is, to a step or two.
    ///
    /// A position that is only within the clearance of something never moves through a wall or an
    /// obstacle. If it has no ground in a straight line, it is returned as it is.
    pub fn nearest_ground(&mut self, at: Position) -> Position {
        self.levels.of(at).map_or(at, |level| level.nearest_ground(at).on(at.1))
    }

    /// The ends of a route, where each that is blocked has moved to ground `within` that distance, as for
    /// [`Self::nearest_ground`]. Ground that the other end can reach comes before nearer ground that it cannot.
    pub fn snap(
        &mut self,
        ends @ [from, to]: [Position; 2],
        within: f64,
    ) -> Result<[Position; 2], Error> {
        if self.is_flat(to)? {
            return Ok(self.levels.of(from)?.snap(ends, within)?.map(|at| at.on(from.1)));
        }
        let (navigator, is_closed) = (self.navigator, &self.is_closed);
        let reach = |island| navigator.stops.reach(&navigator.bundle, (from.1, island), is_closed);
        let mut first = self.levels.of(from)?.snapped(from, within, |_| true)?;
        // The links are searched only for an end that has to move.
        let reached = LazyCell::new(move || reach(first.1));
        let last = self.levels.of(to)?.snapped(to, within, |it| reached.contains(&(to.1, it)))?;
        let goal = (to.1, last.1);
        if first.0 != from && !reached.contains(&goal) {
            let mut known = HashMap::new();
            let leads_there = |it| *known.entry(it).or_insert_with(|| reach(it).contains(&goal));
            first = self.levels.of(from)?.snapped(from, within, leads_there)?;
        }
        Ok([first.0.on(from.1), last.0.on(to.1)])
    }

    /// Of the places that a route from `from` can reach, the nearest to `to` in a straight line. That is
    /// `to` itself unless it is blocked or cannot be reached. It is on the level of `to` if any such place is,
    /// and else on that of `from`.
    pub fn nearest_reachable(&mut self, from: Position, to: Position) -> Result<Position, Error> {
        let (own, _) = self.levels.of(from)?.survey(from)?;
        let reached =
            self.navigator.stops.reach(&self.navigator.bundle, (from.1, own), &self.is_closed);
        for to in [to, to.on(from.1)] {
            let is_reached = |island| reached.contains(&(to.1, island));
            if let Some(nearest) = self.levels.of(to)?.nearest_on(to, is_reached) {
                return Ok(nearest.on(to.1));
            }
        }
        Ok(from)
    }

    /// The route to [that place](Self::nearest_reachable).
    pub fn partial_route(&mut self, from: Position, to: Position) -> Result<&Path, Error> {
        let to = self.nearest_reachable(from, to)?;
        self.route(from, to)?.ok_or(Error::InvalidGeometry)
    }

    /// For a position that is not on the ground, the two ends of the nearest edge of the ground.
    pub fn nearest_edge(&mut self, at: Position) -> Option<[NodeId; 2]> {
        let edge = self.levels.of(at).ok()?.nearest_edge(at)?;
        Some(edge.map(|node| self.navigator.number(at.1, node)))
    }

    /// The error's message. For a position that is not on the ground, it names the shape or the level to blame.
    #[doc(hidden)]
    pub fn explain(&mut self, error: Error) -> String {
        let site = self.navigator.bundle.site();
        match error {
            Error::Blocked(at) | Error::OffFloor(at) if let Ok(level) = self.levels.of(at) => {
                level.explain(error, &at.name(site))
            }
            Error::EmptyLevel(at) => {
                format!(
                    "there is no ground on the level `{}`: nothing is on it",
                    site.level_name(at.1)
                )
            }
            _ => error.to_string(),
        }
    }

    /// Whether the site has neither levels nor links. It is an error if `at` is on a level that it lacks.
    #[inline]
    fn is_flat(&self, at: Position) -> Result<bool, Error> {
        self.navigator.level(at).map(|_| self.navigator.bundle.levels().is_none())
    }
}
