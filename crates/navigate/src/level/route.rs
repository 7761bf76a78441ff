//! Choosing the two corners between which a route follows the tables.
//!
//! Let B be the bundle's bound. A shortest path from s to t that is not straight first bends at some
//! corner u that s sees, and last at some v that t sees. The route s, u, tables, v, t is then at most B
//! times as long. The invariant is that **a pair is passed over only if the best route so far is within
//! B of a lower bound on every path by way of that pair**. So the right pair is either tried or not
//! needed.

use domc_geometry::floats::greater;
use domc_geometry::mesh::{Location, Viewer};
use domc_geometry::{Turn, turn};
use domc_tables::NodeId;

use crate::level::Level;
use crate::level::landmarks::Estimate;
use crate::level::lengths::Lengths;
use crate::level::terminal::{Candidate, Terminal};
use crate::{Error, Path, Waypoint};

/// How often the first route is cut short at its ends, before they look round.
const MOST_SHORTCUTS: usize = 2;

/// The working memory of the choice.
#[derive(Clone, Debug)]
pub(crate) struct PairSearch<'a> {
    level: &'a Level,
    pub(crate) bound: f64,
    ends: [Terminal; 2],
    trial: Path,
    lengths: Lengths,
}

impl<'a> PairSearch<'a> {
    pub(crate) fn new(level: &'a Level) -> Self {
        // Tables that count hops promise nothing of lengths, so the first route is as good as any.
        let counts_hops = level.bundle.site().radio().is_some_and(|radio| radio.counts_hops);
        let bound = if counts_hops { f64::MAX } else { level.bundle.stretch_bound() };
        Self {
            level,
            bound,
            ends: [Terminal::UNKNOWN; 2],
            trial: Path::default(),
            lengths: Lengths::default(),
        }
    }

    /// A lower bound on the distance between two positions on one island.
    pub(crate) fn least(&mut self, ends: [&Location; 2]) -> f64 {
        for (end, location) in self.ends.iter_mut().zip(ends) {
            end.look_nearby(self.level, location);
        }
        let [from, to] = &self.ends;
        self.level.landmarks.lower_bound(from.limits(), to.limits()).max(from.at.distance(to.at))
    }

    /// What the corners round a position tell of its distances.
    pub(crate) fn estimate(&mut self, location: &Location) -> Estimate {
        self.ends[0].look_nearby(self.level, location);
        self.ends[0].estimate
    }

    /// Finds a route between two positions on one island that do not see each other.
    pub(crate) fn route(
        &mut self,
        viewer: &mut Viewer,
        ends: [&Location; 2],
        best: &mut Path,
    ) -> Result<(), Error> {
        (best.length, best.by_tables) = (f64::INFINITY, None);
        let least = self.least(ends);
        // With room for stretch, the corners of the ends' own triangles are nearly always good enough.
        self.rank();
        self.try_firsts(best)?;
        for _ in 0..MOST_SHORTCUTS {
            let Some([first, last]) =
                (best.length > self.bound * least).then(|| self.shortcut(ends, best)).flatten()
            else {
                break;
            };
            self.try_pair(first, last, best)?;
        }
        if best.length <= self.bound * least {
            return Ok(());
        }

        for (k, location) in ends.into_iter().enumerate() {
            let [end, other] = self.ends.get_disjoint_mut([k, 1 - k]).expect("there are two");
            end.look_round(self.level, viewer, location, other, best.length / self.bound);
            if end.candidates.is_empty() {
                return Ok(());
            }
        }
        self.rank();
        self.try_pairs(best)
    }

    /// Gives each candidate its lower bound.
    fn rank(&mut self) {
        let [from, to] = &mut self.ends;
        from.rank(self.level, to);
        to.rank(self.level, from);
    }

    /// A pair of corners farther along the route, if either end sees past its first.
    fn shortcut(&self, [from, to]: [&Location; 2], route: &Path) -> Option<[NodeId; 2]> {
        let (mesh, way) = (&self.level.mesh, route.waypoints.get(1..route.waypoints.len() - 1)?);
        let is_seen = |end: &Location, it: &Waypoint| {
            mesh.reaches_corner(end, it.position.0) && end.corner.is_none()
        };
        let skipped = way.iter().skip(1).take_while(|it| is_seen(from, it)).count();
        let dropped =
            way.get(skipped..)?.iter().rev().skip(1).take_while(|it| is_seen(to, it)).count();
        let [first, last] = route.by_tables.filter(|_| skipped + dropped > 0)?;
        Some([
            if skipped > 0 { way[skipped].node? } else { first },
            if dropped > 0 { way[way.len() - 1 - dropped].node? } else { last },
        ])
    }

    /// Tries the most promising candidate of each end.
    fn try_firsts(&mut self, best: &mut Path) -> Result<(), Error> {
        let first = |end: &Terminal| {
            end.candidates.iter().min_by(|a, b| a.least.total_cmp(&b.least)).copied()
        };
        match self.ends.each_ref().map(first) {
            [Some(first), Some(last)] => self.try_pair(first.node, last.node, best),
            _ => Ok(()),
        }
    }

    /// Measures every pair that could be better, and follows the best one.
    fn try_pairs(&mut self, best: &mut Path) -> Result<(), Error> {
        let (level @ Level { landmarks, .. }, bound) = (self.level, self.bound);
        for end in &mut self.ends {
            end.candidates.retain(|candidate| bound * candidate.least < best.length);
            end.candidates.sort_unstable_by(|a, b| a.least.total_cmp(&b.least));
        }
        let (mut shortest, mut chosen) = (best.length, None);
        for &first in &self.ends[0].candidates {
            for &last in &self.ends[1].candidates {
                if shortest <= bound * greater(first.least, last.least) {
                    break;
                }
                let (pair, steps) = ([first.node, last.node], first.step + last.step);
                let between = landmarks
                    .lower_bound([landmarks.of(first.node); 2], [landmarks.of(last.node); 2]);
                if bound * (steps + between) < shortest
                    && bound * (steps + first.at.distance(last.at)) < shortest
                    && best.by_tables != Some(pair)
                    && (bound > 1.0 || self.may_be_shortest(first, last))
                {
                    let length = steps + self.lengths.between(level, pair)?;
                    if length < shortest {
                        (shortest, chosen) = (length, Some(pair));
                    }
                }
            }
        }
        chosen.map_or(Ok(()), |[first, last]| self.try_pair(first, last, best))
    }

    /// Exact tables give shortest paths. If one bends away from the obstacle at either of these corners,
    /// it can be cut short there, so this is not the pair of a shortest path.
    fn may_be_shortest(&self, first: Candidate, last: Candidate) -> bool {
        let wraps = |end: &Terminal, near: Candidate, far: Candidate| {
            let hop = self.level.bundle.network().route(near.node, far.node).next();
            let Some(Ok(hop)) = hop.filter(|_| near.kept != Turn::Straight) else { return true };
            let bend = turn(end.at, near.at, self.level.at(hop.to));
            (bend == near.kept) | (bend == Turn::Straight)
        };
        wraps(&self.ends[0], first, last) && wraps(&self.ends[1], last, first)
    }

    fn try_pair(&mut self, first: NodeId, last: NodeId, best: &mut Path) -> Result<(), Error> {
        if best.by_tables == Some([first, last]) {
            return Ok(());
        }
        let (level, trial) = (self.level, &mut self.trial);
        trial.clear();
        trial.push(self.ends[0].at, None);
        level.follow_tables(first, last, trial)?;
        trial.push(self.ends[1].at, None);
        if trial.length < best.length {
            std::mem::swap(best, trial);
            // The two take turns, so neither may be the smaller.
            trial.waypoints.clear();
            trial.waypoints.reserve_exact(best.waypoints.capacity());
        }
        Ok(())
    }
}
