//! What all tables say about one *span* of consecutive destinations.
//!
//! A table is a list by destination, and looking into every one of them for each span would wait for
//! memory each time. So the entries are sorted by the span that they start in, and a window moves along
//! them. Most nodes have one entry for a whole span.

use std::ops::Range;

use domc_geometry::lanes::LANES;
use domc_geometry::{NodeId, Rows};

use super::draft::Draft;
use super::lengths::{Leg, Legs};

/// The blocks in a span.
pub(super) const SPAN: usize = 4;
const WIDTH: usize = SPAN * LANES;

/// An entry of some node's table.
#[derive(Clone, Copy, Default)]
struct Start {
    node: NodeId,
    first: u32,
    leg: Leg,
}

/// The entries by span, and within one by node.
pub(super) struct Starts(Rows<Start>);

impl Starts {
    pub(super) fn new(draft: &Draft) -> Self {
        let all = (0..draft.graph.node_count() as u32).map(NodeId).flat_map(|node| {
            let (entries, leg) = (draft.entries(node), move |index| draft.leg_of(node, index));
            (0..entries.len()).map(move |index| {
                let first = entries[index].first;
                (first as usize / WIDTH, Start { node, first, leg: leg(index) })
            })
        });
        Self(Rows::group(draft.numbering.count().div_ceil(WIDTH), all))
    }

    pub(super) fn span_count(&self) -> usize {
        self.0.row_count()
    }
}

/// The working memory of one thread. Spans must come in ascending order.
pub(super) struct Window<'a> {
    starts: &'a Starts,
    /// The spans whose entries have been taken in.
    passed: usize,
    pub(super) numbers: Range<u32>,
    /// Each node's last entry that starts before the span, or at its first number.
    legs: Vec<Leg>,
    /// The entries that start in the span, and where each node's are among them.
    inside: &'a [Start],
    places: Vec<u32>,
}

impl<'a> Window<'a> {
    pub(super) fn new(starts: &'a Starts, nodes: usize) -> Self {
        let legs = vec![Leg::default(); nodes];
        Self { starts, passed: 0, numbers: 0..0, legs, inside: &[], places: vec![0; nodes] }
    }

    pub(super) fn move_to(&mut self, span: usize) {
        for start in (self.passed..span).flat_map(|earlier| &self.starts.0[earlier]) {
            self.legs[start.node.index()] = start.leg;
        }
        self.numbers = (span * WIDTH) as u32..((span + 1) * WIDTH) as u32;
        (self.passed, self.inside) = (span, &self.starts.0[span]);
        for (place, start) in self.inside.iter().enumerate().rev() {
            self.places[start.node.index()] = place as u32;
            if start.first == self.numbers.start {
                self.legs[start.node.index()] = start.leg;
            }
        }
    }
}

impl Legs for Window<'_> {
    #[inline(always)]
    fn leg(&self, node: NodeId, number: u32) -> Leg {
        let mut leg = self.legs[node.index()];
        let mut place = self.places[node.index()] as usize;
        while leg.until <= number {
            (leg, place) = (self.inside[place].leg, place + 1);
        }
        leg
    }
}
