//! What can be seen from one place, by triangular expansion. The cost follows what is seen, and
//! obstacles need not be convex.
//!
//! A cone of sight passes from triangle to triangle, and ends at a wall. The invariant is that all of
//! the cone is unobstructed up to the edge by which it enters a triangle. So that triangle's far corner
//! is seen exactly if it lies inside the cone, which then splits in two at it.

use std::cmp::Ordering;

use crate::mesh::{Portal, WALL};
use crate::{Mesh, NodeId, Point, Scene, Turn, turn};

/// An open cone of sight that enters a triangle, between the rays through two points.
#[derive(Clone, Copy)]
pub(crate) struct Cone {
    pub(crate) portal: Portal,
    pub(crate) right: Point,
    pub(crate) left: Point,
}

/// Looks through a mesh. It keeps its stack from one look to the next.
pub(crate) struct Viewer<'a> {
    scene: &'a Scene,
    mesh: &'a Mesh,
    /// The left halves of split cones, each after the node that split it.
    pending: Vec<(NodeId, Cone)>,
}

impl<'a> Viewer<'a> {
    pub(crate) fn new(scene: &'a Scene, mesh: &'a Mesh) -> Self {
        Self { scene, mesh, pending: Vec::new() }
    }

    /// The nearest node in each free direction from `node`, counterclockwise.
    pub(crate) fn nearest_from(&mut self, node: NodeId) -> Vec<NodeId> {
        self.nearest_through(node, |_| true)
    }

    /// The same, where sight also ends at each edge that is not open.
    #[inline]
    pub(crate) fn nearest_through(
        &mut self,
        node: NodeId,
        is_open: impl Fn(Portal) -> bool + Copy,
    ) -> Vec<NodeId> {
        let (eye, mut seen) = (self.scene.position(node), Vec::with_capacity(128));
        for spoke in self.mesh.spokes.range(node.index()) {
            let end = self.mesh.spokes.items()[spoke];
            seen.push(end);
            if let Some(triangle) = self.mesh.triangles[spoke] {
                let cone = Cone {
                    portal: triangle.right,
                    right: self.scene.position(end),
                    left: triangle.apex_at,
                };
                self.expand(|ray, point| turn(eye, ray, point), is_open, cone, &mut seen);
            }
        }
        seen
    }

    /// Appends the nodes strictly inside `cone` that nothing hides, from right to left. `side` says
    /// on which side of the ray from the eye through its first point its second point lies.
    #[inline]
    pub(crate) fn expand(
        &mut self,
        side: impl Fn(Point, Point) -> Turn,
        is_open: impl Fn(Portal) -> bool,
        mut cone: Cone,
        seen: &mut Vec<NodeId>,
    ) {
        loop {
            while cone.portal != WALL && is_open(cone.portal) {
                let Some(triangle) = &self.mesh.triangles[cone.portal as usize] else { break };
                let apex = triangle.apex_at;
                if side(cone.right, apex) != Turn::Left {
                    cone.portal = triangle.left;
                } else if side(cone.left, apex) != Turn::Right {
                    cone.portal = triangle.right;
                } else {
                    self.pending
                        .push((triangle.apex, Cone { portal: triangle.left, right: apex, ..cone }));
                    cone = Cone { portal: triangle.right, left: apex, ..cone };
                }
            }
            let Some((node, rest)) = self.pending.pop() else { return };
            seen.push(node);
            cone = rest;
        }
    }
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

/// Every node that `node` sees: each nearest one, followed by those straight behind it.
pub(crate) fn with_hidden<Passages: AsRef<[(NodeId, NodeId)]>>(
    node: NodeId,
    nearest: &[NodeId],
    mut passages_through: impl FnMut(NodeId) -> Passages,
) -> Vec<NodeId> {
    let mut seen = Vec::with_capacity(nearest.len());
    for &first in nearest {
        behind(node, first, &mut passages_through).for_each(|other| seen.push(other));
    }
    seen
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
        let mut viewer = Viewer::new(scene, self);
        let nearest = viewer.nearest_from(node);
        with_hidden(node, &nearest, |other| passages(scene, other, &viewer.nearest_from(other)))
    }
}
