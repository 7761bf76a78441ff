//! Joining the runs of one share to those of the next. A run goes on if some hop serves both its parts.

use std::collections::BTreeMap;

use domc_geometry::NodeId;

use super::choices::Choices;
use super::short::Share;
use super::walk::{Piece, Run};
use crate::ranges::{Range, RangeLists};

/// Every node's table, up to some share.
pub(super) struct Seams<'a> {
    shares: &'a [Share],
    /// How many are joined. Pieces of later ones wait for their turn, so threads leave no trace.
    joined: usize,
    waiting: BTreeMap<usize, Piece>,
    tables: Vec<Table>,
}

/// One node's table in the making.
#[derive(Clone, Default)]
struct Table {
    closed: Vec<Range>,
    /// The first destination of the open run, and its hops.
    first: u32,
    choices: Choices,
}

impl<'a> Seams<'a> {
    pub(super) fn new(shares: &'a [Share], nodes: usize) -> Self {
        Self { shares, joined: 0, waiting: BTreeMap::new(), tables: vec![Table::default(); nodes] }
    }

    /// Takes the piece of the share with this index.
    pub(super) fn add(&mut self, index: usize, piece: Piece) {
        self.waiting.insert(index, piece);
        while let Some(piece) = self.waiting.remove(&self.joined) {
            self.join(&self.shares[self.joined], piece);
            self.joined += 1;
        }
    }

    pub(super) fn finish(self) -> RangeLists {
        let finish = |(mut table, node): (Table, u32)| {
            table.close(NodeId(node));
            table.closed
        };
        self.tables.into_iter().zip(0..).map(finish).collect()
    }

    fn join(&mut self, share: &Share, Piece { heads, middles, tails }: Piece) {
        let place = |first: u32| share.places[first as usize];
        for (node, choices) in heads {
            self.tables[node.index()].continue_with(node, place(0), choices);
            self.tables[node.index()].close(node);
        }
        for (node, first, hop) in middles {
            self.tables[node.index()].push(place(first), hop);
        }
        for (node, Run { first, choices }) in share.nodes().zip(tails) {
            self.tables[node.index()].continue_with(node, place(first), choices);
        }
    }
}

impl Table {
    fn continue_with(&mut self, node: NodeId, first: u32, choices: Choices) {
        if choices.is_empty() || self.choices.intersect(&choices) {
            return;
        }
        if !self.choices.is_empty() {
            self.close(node);
        }
        (self.first, self.choices) = (first, choices);
    }

    fn close(&mut self, node: NodeId) {
        let hop = std::mem::take(&mut self.choices).best(node);
        self.push(self.first, hop);
    }

    /// A table's first range starts at 0.
    fn push(&mut self, first: u32, hop: NodeId) {
        if self.closed.last().is_none_or(|last| last.value != hop.0) {
            let first = if self.closed.is_empty() { 0 } else { first };
            self.closed.push(Range { first, value: hop.0 });
        }
    }
}
