//! The corners by which a route may leave one of its ends.

use domc_geometry::floats::{between, dot, greater};
use domc_geometry::mesh::{Cone, FRAME, Location, Side, Viewer, sides_of};
use domc_geometry::{Point, STEPS_PER_UNIT, Turn};
use domc_tables::NodeId;

use crate::level::Level;
use crate::level::ellipse::Ellipse;
use crate::level::landmarks::{Distances, Estimate};

/// A corner by which a route may leave one of its ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Candidate {
    pub(crate) node: NodeId,
    pub(crate) at: Point,
    /// From the end.
    pub(crate) step: f64,
    /// A lower bound on any path between the ends that takes this step.
    pub(crate) least: f64,
    /// The side on which the step has the corner's obstacle, or `Straight` for neither.
    pub(crate) kept: Turn,
}

/// What is known of one end.
#[derive(Clone, Debug)]
pub(crate) struct Terminal {
    pub(crate) at: Point,
    pub(crate) estimate: Estimate,
    pub(crate) candidates: Vec<Candidate>,
    /// Whether every path that could still matter goes by one of the candidates.
    is_complete: bool,
    /// The corners that its last look has met.
    seen: Vec<NodeId>,
}

impl Terminal {
    pub(crate) const UNKNOWN: Self = Self {
        at: Point { x: 0, y: 0 },
        estimate: Estimate::UNKNOWN,
        candidates: Vec::new(),
        is_complete: false,
        seen: Vec::new(),
    };

    pub(crate) fn limits(&self) -> [&Distances; 2] {
        if self.is_complete { self.estimate.by_its_corners() } else { self.estimate.of_any_path() }
    }

    /// Takes the corners of one triangle that holds the end, or the corner that it is on.
    pub(crate) fn look_nearby(&mut self, level: &Level, location: &Location) {
        (self.at, self.estimate, self.is_complete) = (location.at, Estimate::UNKNOWN, false);
        self.candidates.clear();
        let corners = sides_of(location.triangles[0]).map(|side| level.mesh.side(side).apex);
        let is_wanted = |&node: &_| node != FRAME && location.corner.is_none_or(|it| it == node);
        for node in corners.into_iter().filter(is_wanted).map(|it| NodeId(it.0)) {
            let at = level.at(node);
            self.add(
                level,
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
    pub(crate) fn look_round(
        &mut self,
        level: &Level,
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
            !is_new || {
                let [a, b] = level.mesh.ends(cone.side);
                !ellipse.excludes([cone.right, cone.left], [a.apex_at, b.apex_at])
                    && other.is_near_across(level, location.at, [a, b], limit)
            }
        };
        self.seen.clear();
        viewer.look_round(&level.mesh, location, is_open, |node| self.seen.push(NodeId(node.0)));
        // Without a branch, the corners need not wait for each other's memory.
        let (landmarks, mut near) = (&level.landmarks, 0);
        for k in 0..self.seen.len() {
            let (node, way) = (self.seen[k], between(self.at, level.at(self.seen[k])));
            let left = (limit - landmarks.lower_bound([landmarks.of(node); 2], other.limits()))
                * STEPS_PER_UNIT as f64;
            self.seen[near] = node;
            near += usize::from(dot(way, way) < left * left.abs());
        }
        for k in 0..near {
            let (node, corner) = (self.seen[k], &level.corners[self.seen[k].index()]);
            let step = self.at.distance(corner.at);
            if step + corner.at.distance(other.at) < limit
                && let Some(kept) = corner.kept_side(location.at)
            {
                self.add(level, Candidate { node, at: corner.at, step, least: 0.0, kept });
            }
        }
    }

    #[inline]
    fn add(&mut self, level: &Level, candidate: Candidate) {
        self.estimate.add(&level.landmarks, candidate.node, candidate.step);
        self.candidates.push(candidate);
    }

    /// A lower bound on the way here from a corner.
    #[inline(always)]
    fn least_from(&self, level: &Level, node: NodeId, at: Point) -> f64 {
        greater(
            level.landmarks.lower_bound([level.landmarks.of(node); 2], self.limits()),
            at.distance(self.at),
        )
    }

    /// Whether a path here that goes straight from `eye` to an edge may be shorter than `limit`.
    ///
    /// Each end of the edge gives a lower bound, which falls along the edge as fast as one walks. The way from the
    /// eye changes no faster, so the sum is least where the two bounds meet.
    #[inline(always)]
    fn is_near_across(&self, level: &Level, eye: Point, [a, b]: [&Side; 2], limit: f64) -> bool {
        if a.apex == FRAME || b.apex == FRAME {
            return true;
        }
        // All is in grid steps.
        let (landmarks, steps) = (&level.landmarks, STEPS_PER_UNIT as f64);
        let least = |end: &Side| {
            steps * landmarks.lower_bound([landmarks.of(NodeId(end.apex.0)); 2], self.limits())
        };
        let (from_a, from_b) = (least(a), least(b));
        let (start, edge) = (between(eye, a.apex_at), between(a.apex_at, b.apex_at));
        let width = dot(edge, edge).sqrt();
        let along = greater(0.0, -greater(-width, (from_b - from_a - width) / 2.0));
        let way = [start[0] * width + edge[0] * along, start[1] * width + edge[1] * along];
        let left = (steps * limit - greater(from_a - along, from_b - width + along)) * width;
        dot(way, way) < left * left.abs()
    }

    pub(crate) fn rank(&mut self, level: &Level, other: &Self) {
        for candidate in &mut self.candidates {
            candidate.least = candidate
                .least
                .max(candidate.step + other.least_from(level, candidate.node, candidate.at));
        }
    }
}
