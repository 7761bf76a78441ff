//! The edges on which a shortest path can go on after a bend.
//!
//! A shortest path is taut: it bends only at a convex corner, and only towards the obstacle. So each
//! corner has two fans of edges, for paths that keep it on their left and on their right, and an
//! arriving edge can continue on just the end of one fan.
//!
//! ```text
//!   from ---------> C - - - - - -   The path keeps C's obstacle on its right. It can go on to b,
//!                  /#\ `-.          and along the obstacle's edge to a: to whatever lies between
//!                 /###\   `-> b     straight ahead and that edge.
//!                /#####a
//! ```

use prefetch_index::prefetch_index;
use rayon::prelude::*;

use crate::edge_lengths::EdgeLengths;
use crate::{NodeId, Rows, Scene, Turn, turn};

/// The side on which a path keeps an obstacle, and towards which it bends.
pub(crate) const SIDES: [Turn; 2] = [Turn::Left, Turn::Right];

/// Where a path can continue: from an edge of one fan to that fan's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Continuation(u32);

impl Continuation {
    /// The path must end here.
    const NOWHERE: Self = Self(u32::MAX);

    /// The index of the fan in [`SIDES`], and how many of its edges to skip.
    #[inline(always)]
    pub(crate) fn get(self) -> Option<(usize, u32)> {
        (self != Self::NOWHERE).then_some((self.0 as usize % 2, self.0 / 2))
    }
}

/// An edge of a fan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Link {
    pub(crate) to: NodeId,
    pub(crate) continuation: Continuation,
    pub(crate) length: f64,
}

// A length is never NaN.
impl Eq for Link {}

/// Two rows a node, each from the gentlest bend to the sharpest.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Fans(Rows<Link>);

impl Fans {
    pub(crate) fn new(scene: &Scene, neighbours: &Rows<NodeId>, lengths: &EdgeLengths) -> Self {
        let rows = || {
            (0..2 * scene.node_count())
                .into_par_iter()
                .map(|row| (NodeId(row as u32 / 2), SIDES[row % 2]))
        };
        let ends: Vec<Vec<NodeId>> =
            rows().map(|(node, side)| fan(scene, node, side, &neighbours[node.index()])).collect();
        let links = rows().zip(&ends).map(|((from, _), fan)| {
            let link = |&to: &NodeId| {
                let continuation = continuation(
                    scene,
                    from,
                    to,
                    |side| ends[2 * to.index() + side].as_slice(),
                    |&end| end,
                );
                Link { to, continuation, length: lengths.between(from, to) }
            };
            fan.iter().map(link).collect::<Vec<Link>>()
        });
        Self(Rows::concat(&links.collect::<Vec<_>>()))
    }

    #[inline(always)]
    pub(crate) fn links(&self, node: NodeId, side: usize) -> &[Link] {
        &self.0[2 * node.index() + side]
    }

    /// Starts to load the edges that a search will follow when it gets to this node. In a large scene
    /// it would otherwise spend half its time waiting for them.
    #[inline(always)]
    pub(crate) fn prefetch(&self, node: NodeId, side: usize, skip: u32) {
        let first = self.0.range(2 * node.index() + side).start + skip as usize;
        for line in 0..3 {
            prefetch_index(self.0.items(), first + line * (64 / size_of::<Link>()));
        }
    }

    pub(crate) fn both(&self, node: NodeId) -> impl Iterator<Item = &Link> {
        self.links(node, 0).iter().chain(self.links(node, 1))
    }

    /// Where a path that starts with this edge can continue.
    pub(crate) fn continuation(&self, scene: &Scene, from: NodeId, to: NodeId) -> Continuation {
        continuation(scene, from, to, |side| self.links(to, side), |link| link.to)
    }
}

/// A corner's neighbours run from the vertex before it round to the vertex after it. So the left fan
/// is the end of that list, and the right fan its start, reversed.
fn fan(scene: &Scene, corner: NodeId, side: Turn, neighbours: &[NodeId]) -> Vec<NodeId> {
    let keeps_side = |&&to: &&NodeId| kept_side(scene, corner, corner, to) == Some(side);
    let mut fan: Vec<NodeId> = match side {
        Turn::Left => neighbours.iter().rev().take_while(keeps_side).copied().collect(),
        _ => neighbours.iter().take_while(keeps_side).copied().collect(),
    };
    fan.reverse();
    fan
}

fn continuation<'a, T: 'a>(
    scene: &Scene,
    from: NodeId,
    corner: NodeId,
    fan: impl Fn(usize) -> &'a [T],
    end: impl Fn(&T) -> NodeId,
) -> Continuation {
    let Some(side) = kept_side(scene, corner, from, corner) else { return Continuation::NOWHERE };
    let index = usize::from(side != SIDES[0]);
    // Going straight on is no bend: the node before sees that end itself.
    let skip = fan(index).partition_point(|edge| {
        turn(scene.position(from), scene.position(corner), scene.position(end(edge))) != side
    });
    if skip < fan(index).len() {
        Continuation(2 * skip as u32 + index as u32)
    } else {
        Continuation::NOWHERE
    }
}

/// The side of the line from `a` to `b` on which both edges of `corner` lie, if it is convex.
fn kept_side(scene: &Scene, corner: NodeId, a: NodeId, b: NodeId) -> Option<Turn> {
    let [before, after] = scene.adjacent(corner)?.map(|end| scene.position(end));
    let side = match [before, after].map(|end| turn(scene.position(a), scene.position(b), end)) {
        [Turn::Straight, side] | [side, Turn::Straight] => side,
        [first, second] if first == second => first,
        _ => return None,
    };
    (turn(before, scene.position(corner), after) == Turn::Left).then_some(side)
}
