//! Makes shapes that were meant to be flush meet exactly.
//!
//! A door and its wall are turned by the same angle, and each has its vertices rounded. Their sides
//! then miss each other by a step or two, which would leave a hair of wall across the doorway. So
//! before the overlay, a rounded vertex moves onto another shape's vertex that is that near, and an edge
//! is bent through it. Shapes that are exactly as they were typed never snap to each other.

use domc_geometry::Point;

use crate::figure::{Edge, Figure};
use crate::vector::{between, norm};
use crate::weld::{self, Weld};

/// A wall's outline is rounded twice and a copy's once more, each time by up to 0.71 steps.
pub(crate) const REACH: f64 = 3.0;

/// The shape that a declared edge belongs to.
#[derive(Clone, Copy)]
pub(crate) struct Owner {
    pub(crate) shape: usize,
    pub(crate) is_rounded: bool,
}

#[derive(Default)]
pub(crate) struct Snaps {
    /// A vertex, and one that it gives way to. Each is known by the edge that it starts.
    merges: Vec<[u32; 2]>,
    /// An edge, and a vertex that it is to pass through.
    bends: Vec<[u32; 2]>,
}

impl Snaps {
    /// Notes what the vertex at the start of edge `vertex` does to edge `number`.
    #[inline]
    pub(crate) fn consider(&mut self, figure: &Figure, owners: &[Owner], number: u32, vertex: u32) {
        let [edge, other] = [number, vertex].map(|edge| &figure.edges[edge as usize]);
        let [mine, theirs] = [edge, other].map(|edge| owners[edge.label.as_outgoing as usize]);
        if mine.shape == theirs.shape
            || !(mine.is_rounded || theirs.is_rounded)
            || !is_near(edge, other.from)
        {
            return;
        }
        let is_at = |end: Point| norm(between(end, other.from)) <= REACH;
        if is_at(edge.from) {
            // Of two rounded vertices the lesser stays, so no two give way to each other.
            if (theirs.is_rounded, other.from) < (mine.is_rounded, edge.from) {
                self.merges.push([number, vertex]);
            }
        } else if !is_at(edge.to) && (edge.is_slanted() || edge.side(other.from) != 0) {
            self.bends.push([number, vertex]);
        }
    }

    /// The figure with all snaps made, if there are any.
    pub(crate) fn apply(self, source: &Figure) -> Option<Figure> {
        if self.merges.is_empty() && self.bends.is_empty() {
            return None;
        }
        let mut successors = vec![None; source.edges.len()];
        self.merges.iter().for_each(|&[vertex, other]| successors[vertex as usize] = Some(other));
        let place = |vertex: u32| {
            let last = std::iter::successors(Some(vertex), |&it| successors[it as usize]).last();
            source.edges[last.unwrap_or(vertex) as usize].from
        };
        let bend = |&[edge, vertex]: &[u32; 2]| -> Weld {
            (edge, source.edges[edge as usize].along(place(vertex)), place(vertex))
        };
        Some(weld::apply(source, self.bends.iter().map(bend).collect(), place))
    }
}

#[inline]
fn is_near(edge: &Edge, at: Point) -> bool {
    let [x, y] = edge.direction();
    // The first test is the cheaper, and nearly always fails.
    edge.side(at).abs() <= REACH as i128 * i128::from(x.abs() + y.abs())
        && edge.distance(at) <= REACH
}
