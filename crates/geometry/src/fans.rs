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

use std::ops::Range;

use rayon::prelude::*;

use crate::edge_lengths::EdgeLengths;
use crate::{NodeId, Rows, Scene, Turn, common_side, turn};

/// The side on which a path keeps an obstacle, and towards which it bends.
pub(crate) const SIDES: [Turn; 2] = [Turn::Left, Turn::Right];

/// Where a path can continue: from an edge of one fan to that fan's end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Continuation(u32);

impl Continuation {
    /// The path must end here.
    pub(crate) const NOWHERE: Self = Self(u32::MAX);

    fn new(side: usize, first: usize) -> Self {
        Self((2 * first + side) as u32)
    }

    /// The index of the fan in [`SIDES`], and the place of the edge in [`Fans::links`].
    #[inline(always)]
    pub(crate) fn get(self) -> Option<(usize, u32)> {
        (self != Self::NOWHERE).then_some((self.0 as usize % 2, self.0 / 2))
    }

    /// The same as a first edge for each fan, which is `u32::MAX` where there is none.
    #[inline(always)]
    pub(crate) fn firsts(self) -> [u32; SIDES.len()] {
        let first = (self.0 / 2) | (u32::from(self == Self::NOWHERE) << 31);
        [first | (self.0 % 2).wrapping_neg(), first | (self.0 % 2).wrapping_sub(1)]
    }
}

impl Default for Continuation {
    fn default() -> Self {
        Self::NOWHERE
    }
}

/// An edge of a fan.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Link {
    pub(crate) to: NodeId,
    pub(crate) continuation: Continuation,
    pub(crate) length: f64,
}

// A length is never NaN.
impl Eq for Link {}

/// Two rows a node, each from the gentlest bend to the sharpest.
#[derive(Debug, PartialEq, Eq)]
pub(crate) struct Fans {
    rows: Rows<Link>,
    /// In a radio network they need not be, and a node's first row has all its links.
    are_paths_taut: bool,
}

impl Fans {
    /// A [`Continuation`] can name this many edges.
    pub(crate) const MOST_LINKS: usize = i32::MAX as usize;

    pub(crate) fn new(scene: &Scene, neighbours: &Rows<NodeId>, lengths: &EdgeLengths) -> Self {
        let rows = (0..2 * scene.node_count()).into_par_iter();
        let corner = |row: usize| NodeId(row as u32 / 2);
        let ends: Vec<&[NodeId]> =
            rows.map(|row| fan(scene, corner(row), SIDES[row % 2], &neighbours[row / 2])).collect();
        let mut links = Rows::<Link>::filled(ends.iter().map(|fan| fan.len()));
        links.rows_mut().into_par_iter().enumerate().for_each(|(row, links)| {
            for (link, &to) in links.iter_mut().zip(ends[row]) {
                (link.to, link.length) = (to, lengths.between(corner(row), to));
            }
            if SIDES[row % 2] == Turn::Right {
                links.reverse();
            }
        });
        let mut fans = Self { rows: links, are_paths_taut: true };
        fans.join(scene);
        fans
    }

    pub(crate) fn of_links(neighbours: &Rows<NodeId>, lengths: &EdgeLengths) -> Self {
        let mut rows = Rows::default();
        for (from, ends) in (0..).map(NodeId).zip(neighbours.iter()) {
            rows.push(ends.iter().map(|&to| {
                let continuation = Continuation::new(0, neighbours.range(to.index()).start);
                Link { to, continuation, length: lengths.between(from, to) }
            }));
            rows.push([]);
        }
        Self { rows, are_paths_taut: false }
    }

    /// Gives each edge its continuation. That is looked up in a fan at the edge's far end, so it is
    /// found there, while that fan is in the cache, and then handed to the near end.
    fn join(&mut self, scene: &Scene) {
        let nodes = scene.node_count();
        let arrivals = |corner: u32| {
            let arrival = |link: &Link| {
                // Only then is the edge in a fan of its other end too.
                kept_side(scene, link.to, link.to, NodeId(corner))?;
                let continuation = self.continuation(scene, [link.to, NodeId(corner)], |_| None);
                continuation.get().map(|_| (link.to, continuation))
            };
            self.both(NodeId(corner)).filter_map(arrival).collect::<Box<[_]>>()
        };
        let found: Vec<_> = (0..nodes as u32).into_par_iter().map(arrivals).collect();
        let sent = found.iter().zip((0..).map(NodeId)).flat_map(|(arrivals, corner)| {
            arrivals.iter().map(move |&(from, it)| (from.index(), (corner, it)))
        });
        let received = Rows::group(nodes, sent);
        let fill = |by_end: &mut Vec<Continuation>, (node, fans): (usize, &mut [&mut [Link]])| {
            received[node].iter().for_each(|&(end, it)| by_end[end.index()] = it);
            for link in fans.iter_mut().flat_map(|fan| fan.iter_mut()) {
                link.continuation = by_end[link.to.index()];
            }
            received[node].iter().for_each(|(end, _)| by_end[end.index()] = Continuation::NOWHERE);
        };
        let mut rows = self.rows.rows_mut();
        let by_node = rows.par_chunks_mut(SIDES.len()).enumerate().with_min_len(256);
        by_node.for_each_init(|| vec![Continuation::NOWHERE; nodes], fill);
    }

    /// The edges of all fans.
    #[inline(always)]
    pub(crate) fn links(&self) -> &[Link] {
        self.rows.items()
    }

    /// Where one fan lies among them.
    #[inline(always)]
    pub(crate) fn range(&self, node: NodeId, side: usize) -> Range<usize> {
        self.rows.range(2 * node.index() + side)
    }

    pub(crate) fn both(&self, node: NodeId) -> impl Iterator<Item = &Link> {
        self.links()[self.range(node, 0).start..self.range(node, 1).end].iter()
    }

    /// Where a path that starts with this edge can continue. `known` gives for each fan an edge from
    /// which on the caller follows it anyway. The answer is then no later, which mostly saves the search.
    #[inline]
    pub(crate) fn continuation(
        &self,
        scene: &Scene,
        [from, corner]: [NodeId; 2],
        known: impl Fn(usize) -> Option<u32>,
    ) -> Continuation {
        if !self.are_paths_taut {
            return Continuation::new(0, self.range(corner, 0).start);
        }
        let Some(side) = kept_side(scene, corner, from, corner) else {
            return Continuation::NOWHERE;
        };
        let index = usize::from(side != SIDES[0]);
        let fan = self.range(corner, index);
        // Going straight on is no bend: the node before sees that end itself.
        let is_too_gentle = |link: &Link| {
            turn(scene.position(from), scene.position(corner), scene.position(link.to)) != side
        };
        if self.links()[fan.clone()].last().is_none_or(is_too_gentle) {
            return Continuation::NOWHERE;
        }
        let open = &self.links()[fan.start..known(index).map_or(fan.end, |edge| edge as usize)];
        let first = match open.last() {
            Some(last) if !is_too_gentle(last) => fan.start + open.partition_point(is_too_gentle),
            _ => fan.start + open.len(),
        };
        Continuation::new(index, first)
    }
}

/// A corner's neighbours run from the vertex before it round to the vertex after it. So the left fan
/// is the end of that list, and the right fan its start, reversed.
fn fan<'a>(scene: &Scene, corner: NodeId, side: Turn, neighbours: &'a [NodeId]) -> &'a [NodeId] {
    let keeps_side = |&&to: &&NodeId| kept_side(scene, corner, corner, to) == Some(side);
    match side {
        Turn::Left => {
            &neighbours[neighbours.len() - neighbours.iter().rev().take_while(keeps_side).count()..]
        }
        _ => &neighbours[..neighbours.iter().take_while(keeps_side).count()],
    }
}

/// The side of the line from `a` to `b` on which both edges of `corner` lie, if it is convex.
fn kept_side(scene: &Scene, corner: NodeId, a: NodeId, b: NodeId) -> Option<Turn> {
    let [before, after] = scene.adjacent(corner)?.map(|end| scene.position(end));
    let side = common_side(scene.position(a), scene.position(b), [before, after])?;
    (turn(before, scene.position(corner), after) == Turn::Left).then_some(side)
}
