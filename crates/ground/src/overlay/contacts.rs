//! Which edges of a figure have a point in common.

use std::ops::ControlFlow;

use domc_geometry::Rows;

use crate::GroundError;
use crate::boxes::Boxes;
use crate::figure::Edge;
use crate::snap::REACH;

/// A full site of tiles that all touch has under a million contacts.
const MOST_CONTACTS: usize = 2_000_000;

/// Long slanted edges side by side have boxes that meet, though the edges do not.
const MOST_TESTS: usize = 40_000_000;

/// For each edge, the others that it meets. Neighbours in a ring count only if they double back.
pub(crate) struct Contacts(Rows<u32>);

impl Contacts {
    /// Also shows `near` every pair of edges that may be within a few steps of each other.
    pub(crate) fn find(boxes: &Boxes, mut near: impl FnMut(u32, u32)) -> Result<Self, GroundError> {
        let (edges, mut found, mut tests) = (&boxes.figure.edges, Vec::new(), 0);
        let search = boxes.pairs(REACH as i64, |first, second| {
            near(first, second);
            let [a, b] = [first, second].map(|edge| &edges[edge as usize]);
            let are_neighbours = a.next == second || b.next == first;
            if if are_neighbours { doubles_back(a, b) } else { meet(a, b) } {
                found.push([first, second]);
            }
            tests += 1;
            if found.len() > MOST_CONTACTS || tests > MOST_TESTS {
                return ControlFlow::Break(a.from);
            }
            ControlFlow::Continue(())
        });
        if let ControlFlow::Break(near) = search {
            return Err(GroundError::TooManyCrossings { near });
        }
        let both_ways = found.iter().flat_map(|&[a, b]| [(a as usize, b), (b as usize, a)]);
        Ok(Self(Rows::group(edges.len(), both_ways)))
    }

    /// Some edge that meets another.
    pub(crate) fn any(&self) -> Option<u32> {
        self.0.items().first().copied()
    }

    pub(super) fn of(&self, edge: u32) -> &[u32] {
        &self.0[edge as usize]
    }
}

fn doubles_back(a: &Edge, b: &Edge) -> bool {
    (a.from < a.to) != (b.from < b.to) && a.side(b.from) == 0 && a.side(b.to) == 0
}

fn meet(a: &Edge, b: &Edge) -> bool {
    let reaches_line = |a: &Edge, b: &Edge| a.side(b.from).signum() * a.side(b.to).signum() <= 0;
    // Points on one line are in the order of their coordinates.
    let reaches_along = |a: &Edge, b: &Edge| a.from.min(a.to) <= b.from.max(b.to);
    reaches_along(a, b) && reaches_along(b, a) && reaches_line(a, b) && reaches_line(b, a)
}
