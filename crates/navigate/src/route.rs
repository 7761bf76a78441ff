//! Choosing the two corners between which a route follows the tables.
//!
//! Let B be the bundle's bound. A shortest path from s to t that is not straight first bends at some
//! corner u that s sees, and last at some v that t sees. The route s, u, tables, v, t is then at most B
//! times as long. The invariant is that **a pair is passed over only if the best route so far is within
//! B of a lower bound on every path by way of that pair**. So the right pair is either tried or not
//! needed.

use domc_geometry::mesh::{Cone, FRAME, Location, Viewer, sides_of};
use domc_geometry::{Point, Turn, turn};
use domc_tables::NodeId;

use crate::ellipse::Ellipse;
use crate::landmarks::{Distances, Estimate, lower_bound};
use crate::{Error, Navigator, Path, Waypoint};

/// How often the first route is cut short at its ends, before they look round.
const MOST_SHORTCUTS: usize = 2;

/// A corner by which a route may leave one of its ends.
#[derive(Clone, Copy, Debug)]
struct Candidate {
    node: NodeId,
    at: Point,
    /// From the end.
    step: f64,
    /// A lower bound on any path between the ends that takes this step.
    least: f64,
    /// The side on which the step has the corner's obstacle, or `Straight` for neither.
    kept: Turn,
}

/// What is known of one end.
#[derive(Clone, Debug)]
struct Terminal {
    at: Point,
    estimate: Estimate,
    candidates: Vec<Candidate>,
    /// Whether every path that could still matter goes by one of the candidates.
    is_complete: bool,
}

/// The working memory of the choice.
#[derive(Clone, Debug)]
pub(crate) struct PairSearch<'a> {
    navigator: &'a Navigator,
    bound: f64,
    ends: [Terminal; 2],
    trial: Path,
}

impl<'a> PairSearch<'a> {
    pub(crate) fn new(navigator: &'a Navigator) -> Self {
        let end = Terminal {
            at: Point::default(),
            estimate: Estimate::UNKNOWN,
            candidates: Vec::new(),
            is_complete: false,
        };
        // Tables that count hops promise nothing of lengths, so the first route is as good as any.
        let counts_hops = navigator.bundle.site().radio().is_some_and(|radio| radio.counts_hops);
        let bound = if counts_hops { f64::MAX } else { navigator.bundle.stretch_bound() };
        Self { navigator, bound, ends: [end.clone(), end], trial: Path::default() }
    }

    /// Finds a route between two positions on one island that do not see each other.
    pub(crate) fn route(
        &mut self,
        viewer: &mut Viewer,
        ends: [&Location; 2],
        best: &mut Path,
    ) -> Result<(), Error> {
        (best.length, best.by_tables) = (f64::INFINITY, None);
        for (end, location) in self.ends.iter_mut().zip(ends) {
            end.look_nearby(self.navigator, location);
        }
        // With room for stretch, the corners of the ends' own triangles are nearly always good enough.
        self.rank();
        self.try_firsts(best)?;
        let [from, to] = &self.ends;
        let least = lower_bound(from.limits(), to.limits()).max(from.at.distance(to.at));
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
            end.look_round(self.navigator, viewer, location, other, best.length / self.bound);
            if end.candidates.is_empty() {
                return Ok(());
            }
        }
        self.rank();
        self.try_firsts(best)?;
        self.try_pairs(best)
    }

    /// Gives each candidate its lower bound.
    fn rank(&mut self) {
        let [from, to] = &mut self.ends;
        from.rank(self.navigator, to);
        to.rank(self.navigator, from);
    }

    /// A pair of corners farther along the route, if either end sees past its first.
    fn shortcut(&self, [from, to]: [&Location; 2], route: &Path) -> Option<[NodeId; 2]> {
        let (mesh, way) =
            (&self.navigator.mesh, route.waypoints.get(1..route.waypoints.len() - 1)?);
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

    fn try_pairs(&mut self, best: &mut Path) -> Result<(), Error> {
        let (landmarks, bound) = (&self.navigator.landmarks, self.bound);
        for end in &mut self.ends {
            end.candidates.retain(|candidate| bound * candidate.least < best.length);
            end.candidates.sort_unstable_by(|a, b| a.least.total_cmp(&b.least));
        }
        for k in 0..self.ends[0].candidates.len() {
            let first = self.ends[0].candidates[k];
            for k in 0..self.ends[1].candidates.len() {
                let last = self.ends[1].candidates[k];
                if best.length <= bound * first.least.max(last.least) {
                    break;
                }
                let between =
                    lower_bound([landmarks.of(first.node); 2], [landmarks.of(last.node); 2]);
                let least = first.step + between.max(first.at.distance(last.at)) + last.step;
                if bound * least < best.length && (bound > 1.0 || self.may_be_shortest(first, last))
                {
                    self.try_pair(first.node, last.node, best)?;
                }
            }
        }
        Ok(())
    }

    /// Exact tables give shortest paths. If one bends away from the obstacle at either of these corners,
    /// it can be cut short there, so this is not the pair of a shortest path.
    fn may_be_shortest(&self, first: Candidate, last: Candidate) -> bool {
        let wraps = |end: &Terminal, near: Candidate, far: Candidate| {
            let hop = self.navigator.bundle.network().route(near.node, far.node).next();
            let Some(Ok(hop)) = hop.filter(|_| near.kept != Turn::Straight) else { return true };
            [near.kept, Turn::Straight].contains(&turn(end.at, near.at, self.navigator.at(hop.to)))
        };
        wraps(&self.ends[0], first, last) && wraps(&self.ends[1], last, first)
    }

    fn try_pair(&mut self, first: NodeId, last: NodeId, best: &mut Path) -> Result<(), Error> {
        if best.by_tables == Some([first, last]) {
            return Ok(());
        }
        let (navigator, trial) = (self.navigator, &mut self.trial);
        trial.clear();
        trial.push(self.ends[0].at, None);
        navigator.follow_tables(first, last, trial)?;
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

impl Terminal {
    fn limits(&self) -> [&Distances; 2] {
        if self.is_complete { self.estimate.by_its_corners() } else { self.estimate.of_any_path() }
    }

    /// Takes the corners of one triangle that holds the end, or the corner that it is on.
    fn look_nearby(&mut self, navigator: &Navigator, location: &Location) {
        (self.at, self.estimate, self.is_complete) = (location.at, Estimate::UNKNOWN, false);
        self.candidates.clear();
        let corners = sides_of(location.triangles[0]).map(|side| navigator.mesh.side(side).apex);
        let is_wanted = |&node: &_| node != FRAME && location.corner.is_none_or(|it| it == node);
        for node in corners.into_iter().filter(is_wanted).map(|it| NodeId(it.0)) {
            let at = navigator.at(node);
            self.add(
                navigator,
                Candidate {
                    node,
                    at,
                    step: self.at.distance(at),
                    least: 0.0,
                    kept: Turn::Straight,
                },
            );
        }
    }

    /// Takes every corner at which a path to `other` that is shorter than `limit` can first bend.
    fn look_round(
        &mut self,
        navigator: &Navigator,
        viewer: &mut Viewer,
        location: &Location,
        other: &Self,
        limit: f64,
    ) {
        if location.corner.is_some() {
            return;
        }
        (self.estimate, self.is_complete) = (Estimate::UNKNOWN, true);
        self.candidates.clear();
        let ellipse = Ellipse::new(self.at, other.at, limit);
        let is_open = |cone: &Cone, is_new: bool| {
            let edge = || navigator.mesh.ends(cone.side).map(|end| end.apex_at);
            !is_new || !ellipse.excludes([cone.right, cone.left], edge())
        };
        viewer.look_round(&navigator.mesh, location, is_open, |node| {
            let (node, corner) = (NodeId(node.0), &navigator.corners[node.index()]);
            let Some(kept) = corner.kept_side(location.at) else { return };
            let step = self.at.distance(corner.at);
            let least = step + other.least_from(navigator, node, corner.at);
            if least < limit {
                self.add(navigator, Candidate { node, at: corner.at, step, least, kept });
            }
        });
    }

    #[inline]
    fn add(&mut self, navigator: &Navigator, candidate: Candidate) {
        self.estimate.add(navigator.landmarks.of(candidate.node), candidate.step);
        self.candidates.push(candidate);
    }

    /// A lower bound on the way here from a corner.
    #[inline]
    fn least_from(&self, navigator: &Navigator, node: NodeId, at: Point) -> f64 {
        lower_bound([navigator.landmarks.of(node); 2], self.limits()).max(at.distance(self.at))
    }

    fn rank(&mut self, navigator: &Navigator, other: &Self) {
        for candidate in &mut self.candidates {
            candidate.least = candidate
                .least
                .max(candidate.step + other.least_from(navigator, candidate.node, candidate.at));
        }
    }
}
