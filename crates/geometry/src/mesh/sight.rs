//! What can be seen from one place, by triangular expansion. The cost follows what is seen, and
//! obstacles need not be convex. Sight may graze a corner and run along a wall.
//!
//! A cone of sight passes from triangle to triangle, and ends at a wall. The invariant is that all of
//! the cone is unobstructed up to the edge by which it enters a triangle. So that triangle's far corner
//! is seen exactly if it lies inside the cone, which then splits in two at it.

use std::cmp::Ordering;

use super::{FRAME, Location, Mesh, Side, SideId, WALL, next, sides_of};
use crate::{NodeId, Point, Scene, Turn, turn};

/// An open cone of sight that enters a triangle, between the rays through two points.
#[derive(Clone, Copy, Debug)]
pub struct Cone {
    pub side: SideId,
    pub right: Point,
    pub left: Point,
}

/// How a straight walk ends.
enum Walk {
    Arrived,
    /// At this side of a wall, or at once if that is [`WALL`].
    Blocked(SideId),
    /// It meets the apex of this side exactly.
    AtCorner(SideId),
}

/// Looks through a mesh, and keeps its buffers from one look to the next.
///
/// A look takes `is_open`, and ends at each cone for which that is false. It is also told whether the
/// cone is new or has just been split off, so that a costly test can be made only then.
#[derive(Clone, Debug, Default)]
pub struct Viewer {
    /// The left halves of split cones, each after the node that split it.
    pending: Vec<(NodeId, Cone)>,
    passed: Location,
}

impl Viewer {
    /// Whether the segment between two positions on the ground stays on it. `pass` is told of each
    /// corner on the way that the segment runs through.
    #[inline]
    pub fn sees(
        &mut self,
        mesh: &Mesh,
        [from, to]: [&Location; 2],
        mut pass: impl FnMut(&Side),
    ) -> bool {
        let mut outcome = walk(mesh, from, to);
        while let Walk::AtCorner(side) = outcome {
            pass(mesh.side(side));
            self.passed.set(mesh, mesh.side(side).apex_at, (side / 3, false));
            outcome = walk(mesh, &self.passed, to);
        }
        matches!(outcome, Walk::Arrived)
    }

    /// The wall at which the segment from a position on the ground to any other leaves the ground, as its
    /// side that has the ground on its left. With it comes the exact place, if that is the start or a corner.
    pub fn first_wall(
        &mut self,
        mesh: &Mesh,
        [from, to]: [&Location; 2],
    ) -> Option<(SideId, Option<Point>)> {
        self.passed.clone_from(from);
        loop {
            match walk(mesh, &self.passed, to) {
                Walk::Arrived => return None,
                Walk::AtCorner(side) => {
                    self.passed.set(mesh, mesh.side(side).apex_at, (side / 3, false))
                }
                Walk::Blocked(WALL) => break,
                Walk::Blocked(wall) => return Some((wall, None)),
            }
        }
        let at = self.passed.at;
        let is_in_the_way = |&side: &SideId| {
            mesh.exit(side) == WALL
                && mesh.turn_to(side, at) == Turn::Straight
                && mesh.turn_to(side, to.at) == Turn::Right
        };
        let mut sides = self.passed.triangles.iter().flat_map(|&triangle| sides_of(triangle));
        Some((sides.find(is_in_the_way)?, Some(at)))
    }

    /// The nearest node in each free direction from `node`, counterclockwise.
    #[inline]
    pub fn nearest_from(
        &mut self,
        mesh: &Mesh,
        node: NodeId,
        is_open: impl Fn(&Cone, bool) -> bool,
    ) -> Vec<NodeId> {
        let mut seen = Vec::with_capacity(128);
        let mut visit = |node| seen.extend((node != FRAME).then_some(node));
        for spoke in mesh.spokes(node) {
            let ([start, end], side) = (mesh.ends(spoke), mesh.side(spoke));
            let (eye, cone) =
                (start.apex_at, Cone { side: side.right, right: end.apex_at, left: side.apex_at });
            visit(end.apex);
            self.expand(mesh, |ray, point| turn(eye, ray, point), &is_open, cone, &mut visit);
            if side.left == WALL {
                visit(side.apex);
            }
        }
        seen
    }

    /// Visits the nearest node in each free direction from a position. It may visit twice those of the
    /// triangles that hold the position.
    #[inline]
    pub fn look_round(
        &mut self,
        mesh: &Mesh,
        eye: &Location,
        is_open: impl Fn(&Cone, bool) -> bool,
        mut visit: impl FnMut(NodeId),
    ) {
        let mut visit = |node| {
            if node != FRAME && Some(node) != eye.corner {
                visit(node)
            }
        };
        for side in eye.triangles.iter().flat_map(|&triangle| sides_of(triangle)) {
            visit(mesh.side(side).apex);
            let [right, left] = mesh.ends(side).map(|end| end.apex_at);
            if turn(right, left, eye.at) == Turn::Left {
                let cone = Cone { side: mesh.exit(side), right, left };
                self.expand(mesh, |ray, at| turn(eye.at, ray, at), &is_open, cone, &mut visit);
            }
        }
    }

    /// Visits the nodes strictly inside `cone` that nothing hides, from right to left, [`FRAME`] too.
    /// `side_of` says on which side of the ray from the eye through its first point its second lies.
    #[inline]
    pub(crate) fn expand(
        &mut self,
        mesh: &Mesh,
        side_of: impl Fn(Point, Point) -> Turn,
        is_open: impl Fn(&Cone, bool) -> bool,
        mut cone: Cone,
        mut visit: impl FnMut(NodeId),
    ) {
        loop {
            let mut is_new = true;
            while cone.side != WALL && is_open(&cone, std::mem::take(&mut is_new)) {
                let &Side { apex_at, apex, right, left, .. } = mesh.side(cone.side);
                if side_of(cone.right, apex_at) != Turn::Left {
                    cone.side = left;
                } else if side_of(cone.left, apex_at) != Turn::Right {
                    cone.side = right;
                } else if right == WALL {
                    visit(apex);
                    cone = Cone { side: left, right: apex_at, ..cone };
                } else {
                    self.pending.push((apex, Cone { side: left, right: apex_at, ..cone }));
                    (cone, is_new) = (Cone { side: right, left: apex_at, ..cone }, left != WALL);
                }
            }
            let Some((node, rest)) = self.pending.pop() else { return };
            visit(node);
            cone = rest;
        }
    }
}

/// Follows the segment until it enters a triangle that holds its end, or meets a wall or a corner.
#[inline]
fn walk(mesh: &Mesh, from: &Location, to: &Location) -> Walk {
    if from.triangles.iter().any(|triangle| to.triangles.contains(triangle)) {
        return Walk::Arrived;
    }
    let side_of = |side: &Side| turn(from.at, to.at, side.apex_at);
    let mut left_by = WALL;
    for side in from.triangles.iter().flat_map(|&triangle| sides_of(triangle)) {
        let apex = mesh.side(side).apex_at;
        match mesh.ends(side).map(side_of) {
            [Turn::Right, Turn::Left] if mesh.turn_to(side, from.at) == Turn::Left => {
                left_by = side
            }
            _ if apex != from.at && apex.is_on_segment(from.at, to.at) => {
                return Walk::AtCorner(side);
            }
            _ => {}
        }
    }
    let mut entered = if left_by == WALL { WALL } else { mesh.exit(left_by) };
    while entered != WALL {
        if to.triangles.contains(&(entered / 3)) {
            return Walk::Arrived;
        }
        let side = mesh.side(entered);
        (entered, left_by) = match side_of(side) {
            Turn::Left => (side.right, next(entered)),
            Turn::Right => (side.left, next(next(entered))),
            Turn::Straight => return Walk::AtCorner(entered),
        };
    }
    Walk::Blocked(left_by)
}

/// The lines of sight that pass straight through a node: pairs of its nearest neighbours in opposite
/// directions, both ways round and sorted. In general position there are none.
pub(crate) fn passages(scene: &Scene, node: NodeId, nearest: &[NodeId]) -> Vec<(NodeId, NodeId)> {
    let eye = scene.position(node);
    let is_east = |other: &NodeId| scene.position(*other) > eye;
    let side = |a: NodeId, b: NodeId| turn(eye, scene.position(a), scene.position(b));
    let by_angle = |a: &NodeId, b: &NodeId| {
        let within_half =
            || if side(*a, *b) == Turn::Left { Ordering::Less } else { Ordering::Greater };
        is_east(b).cmp(&is_east(a)).then_with(within_half)
    };
    let first = (0..nearest.len()).min_by(|&a, &b| by_angle(&nearest[a], &nearest[b])).unwrap_or(0);
    let around = [&nearest[first..], &nearest[..first]].concat();
    let (mut east, mut west) = around.split_at(around.partition_point(is_east));

    let mut passages = Vec::new();
    while let (Some(&ahead), Some(&behind)) = (east.first(), west.first()) {
        let side = side(ahead, behind);
        if side == Turn::Straight {
            passages.extend([(ahead, behind), (behind, ahead)]);
        }
        if side == Turn::Left { west = &west[1..] } else { east = &east[1..] }
    }
    passages.sort_unstable();
    passages
}

/// `first`, and the nodes that `eye` sees straight behind it, from near to far.
pub(crate) fn behind<Passages: AsRef<[(NodeId, NodeId)]>>(
    eye: NodeId,
    first: NodeId,
    mut passages_through: impl FnMut(NodeId) -> Passages,
) -> impl Iterator<Item = NodeId> {
    let next = move |&(from, at): &(NodeId, NodeId)| {
        let passages = passages_through(at);
        let found = passages.as_ref().binary_search_by_key(&from, |passage| passage.0).ok()?;
        Some((at, passages.as_ref()[found].1))
    };
    std::iter::successors(Some((eye, first)), next).map(|(_, at)| at)
}

impl Mesh {
    /// The nodes to which the segment from `node` enters no obstacle, counterclockwise.
    pub fn seen_from(&self, scene: &Scene, node: NodeId) -> Vec<NodeId> {
        let (mut viewer, mut seen) = (Viewer::default(), Vec::new());
        let mut nearest = |node| viewer.nearest_from(self, node, |_, _| true);
        for first in nearest(node) {
            seen.extend(behind(node, first, |other| passages(scene, other, &nearest(other))));
        }
        seen
    }

    /// Whether the segment from a position to a corner meets nothing else on its way.
    #[doc(hidden)]
    #[inline]
    pub fn reaches_corner(&self, from: &Location, corner: Point) -> bool {
        let to = Location { at: corner, ..Location::default() };
        matches!(walk(self, from, &to), Walk::AtCorner(side) if self.side(side).apex_at == corner)
    }
}
