//! Tables while they are mended: lists of entries that can be overwritten range by range.

use std::ops::Range;

use domc_geometry::{NodeId, Visibility};
use domc_tables::{self as tables, Action, Network, Part, Table};
use rayon::prelude::*;

use super::Change;
use super::lengths::{Leg, Legs};
use crate::Numbering;

/// What an entry does with a packet.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Hop {
    Via(NodeId),
    Straight,
    NoRoute,
    /// There is a route, and the old hop is no longer a link.
    #[default]
    Blocked,
}

/// The destinations from the number `first` up to the next entry's.
#[derive(Clone, Copy, Debug)]
pub(super) struct Entry {
    pub(super) first: u32,
    pub(super) hop: Hop,
    /// Whether the hop is not the old table's.
    pub(super) is_new: bool,
}

/// Every node's entries. Nodes are the graph's, and destinations go by their numbers.
///
/// Each hop is a link of the graph or `Blocked`, and just the destinations on other islands have
/// `NoRoute`. A node's own number and unused ones are never looked up, and may have anything.
pub(super) struct Draft<'a> {
    pub(super) graph: &'a Visibility,
    pub(super) numbering: &'a Numbering,
    pub(super) is_moved: &'a [bool],
    /// Whether the bound is lower than the old one, so that every route counts as touched.
    is_stricter: bool,
    tables: Vec<Vec<Entry>>,
}

impl<'a> Draft<'a> {
    pub(super) fn new(
        old: &Network,
        graph: &'a Visibility,
        numbering: &'a Numbering,
        change: &'a Change,
        is_stricter: bool,
    ) -> Self {
        let mut draft =
            Self { graph, numbering, is_moved: &change.is_moved, is_stricter, tables: Vec::new() };
        let (nodes, islands) = (graph.node_count(), draft.numbers_by_island());
        let open = |seen_from: &mut Vec<NodeId>, node: NodeId| {
            graph.neighbours(node).iter().for_each(|other| seen_from[other.index()] = node);
            let is_link =
                |number| numbering.node(number).is_some_and(|it| seen_from[it.index()] == node);
            let mut entries = draft.open(node, old.table(numbering.number(node)), is_link);
            draft.fit_to_island(node, &mut entries, &islands[graph.scene().island(node)]);
            entries
        };
        let all = (0..nodes as u32).into_par_iter().with_min_len(256).map(NodeId);
        draft.tables = all.map_init(|| vec![NodeId(u32::MAX); nodes], open).collect();
        draft
    }

    /// The old entries, with `Blocked` for each hop that is no link any more.
    fn open(&self, node: NodeId, old: Option<&Table>, is_link: impl Fn(u32) -> bool) -> Vec<Entry> {
        let kept = |entry: tables::Entry| {
            let hop = match entry.action {
                Action::Via(next) if is_link(next.0) => self.numbering.node(next.0).map(Hop::Via),
                Action::Straight => Some(Hop::Straight),
                Action::Unreachable => Some(Hop::NoRoute),
                _ => None,
            };
            Entry { first: entry.first.0, hop: hop.unwrap_or(Hop::Blocked), is_new: hop.is_none() }
        };
        let mut entries = Vec::with_capacity(old.map_or(1, Table::entry_count));
        entries.extend(old.into_iter().flat_map(|table| table.entries(Part::Hops)).map(kept));
        // A node that has lost most of its hops has moved far, and the others lead astray.
        let blocked = entries.iter().filter(|entry| entry.hop == Hop::Blocked).count();
        if entries.is_empty() || self.is_moved[node.index()] && 2 * blocked > entries.len() {
            return vec![Entry { first: 0, hop: Hop::Blocked, is_new: true }];
        }
        let straight = self.ranges(&entries).filter(|it| it.1 == Hop::Straight).flat_map(|it| it.0);
        let hidden = straight.filter(|&number| !is_link(number) && self.is_asked(node, number));
        for number in hidden.collect::<Vec<_>>() {
            self.overwrite(&mut entries, number..number + 1, Hop::Blocked);
        }
        entries
    }

    /// For each island, the ranges of numbers on it. An unused number goes with the one before it.
    fn numbers_by_island(&self) -> Vec<Vec<Range<u32>>> {
        let scene = self.graph.scene();
        let (mut islands, mut island) = (vec![Vec::<Range<u32>>::new(); scene.island_count()], 0);
        for number in 0..self.numbering.count() as u32 {
            island = self.numbering.node(number).map_or(island, |node| scene.island(node));
            match islands[island].last_mut() {
                Some(range) if range.end == number => range.end += 1,
                _ => islands[island].push(number..number + 1),
            }
        }
        islands
    }

    /// Makes the entries say `NoRoute` for just the destinations outside `own`.
    fn fit_to_island(&self, node: NodeId, entries: &mut Vec<Entry>, own: &[Range<u32>]) {
        let mut wrong = Vec::new();
        for (range, hop) in self.ranges(entries) {
            let mut rest = range.clone();
            while !rest.is_empty() {
                let next = own.get(own.partition_point(|it| it.end <= rest.start));
                let is_own = next.is_some_and(|it| it.start <= rest.start);
                let end = next.map_or(rest.end, |it| if is_own { it.end } else { it.start });
                let piece = rest.start..end.min(rest.end);
                rest.start = piece.end;
                if is_own == (hop == Hop::NoRoute)
                    && piece.clone().any(|it| self.is_asked(node, it))
                {
                    wrong.push((piece, if is_own { Hop::Blocked } else { Hop::NoRoute }));
                }
            }
        }
        wrong.into_iter().for_each(|(range, hop)| self.overwrite(entries, range, hop));
    }

    /// Whether `node` can be asked the way to this number.
    pub(super) fn is_asked(&self, node: NodeId, number: u32) -> bool {
        self.numbering.node(number).is_some_and(|other| other != node)
    }

    #[inline]
    pub(super) fn entries(&self, node: NodeId) -> &[Entry] {
        &self.tables[node.index()]
    }

    pub(super) fn ranges(&self, entries: &[Entry]) -> impl Iterator<Item = (Range<u32>, Hop)> {
        let ends = entries.iter().skip(1).map(|next| next.first);
        let ends = ends.chain([self.numbering.count() as u32]);
        entries.iter().zip(ends).map(|(entry, end)| (entry.first..end, entry.hop))
    }

    /// The hop from a node towards a number.
    pub(super) fn hop(&self, node: NodeId, number: u32) -> Hop {
        let entries = self.entries(node);
        entries[index_of(entries, number)].hop
    }

    #[inline]
    pub(super) fn leg_of(&self, node: NodeId, entry: usize) -> Leg {
        let entries = self.entries(node);
        let Entry { hop, is_new, .. } = entries[entry];
        Leg {
            hop,
            length: if let Hop::Via(next) = hop {
                self.graph.length(node, next) as f32
            } else {
                0.0
            },
            until: entries.get(entry + 1).map_or(u32::MAX, |next| next.first),
            is_touched: is_new | self.is_moved[node.index()] | self.is_stricter,
        }
    }

    pub(super) fn set(&mut self, node: NodeId, destinations: Range<u32>, hop: Hop) {
        let mut entries = std::mem::take(&mut self.tables[node.index()]);
        self.overwrite(&mut entries, destinations, hop);
        self.tables[node.index()] = entries;
    }

    fn overwrite(&self, entries: &mut Vec<Entry>, Range { start, end }: Range<u32>, hop: Hop) {
        let (from, to) = (entries.partition_point(|it| it.first < start), index_of(entries, end));
        let new = Entry { first: start, hop, is_new: true };
        let rest = Entry { first: end, ..entries[to] };
        let continues = entries[..from].last().is_some_and(|it| it.hop == hop && it.is_new);
        let both = [(!continues).then_some(new), Some(rest)].into_iter().flatten();
        entries.splice(from..=to, both.filter(|it| (it.first as usize) < self.numbering.count()));
    }

    /// The tables, with the old mark. Those that need no change are the old ones, and an unused number's is empty.
    pub(super) fn pack(&self, old: &Network) -> Network {
        let (count, old, packer) = (self.numbering.count(), old.tables(), self.numbering.packer());
        let stored = |entry: &Entry| {
            let action = match entry.hop {
                Hop::Via(next) => Action::Via(self.numbering.number(next)),
                Hop::Straight => Action::Straight,
                // A blocked route is too long and so is repaired, unless it leads to no node.
                Hop::NoRoute | Hop::Blocked => Action::Unreachable,
            };
            (entry.first, action)
        };
        let table = |number: u32| {
            let entries = self.numbering.node(number).map_or(&[][..], |node| self.entries(node));
            if old.len() == count && !entries.is_empty() && !entries.iter().any(|it| it.is_new) {
                return old[number as usize].clone();
            }
            packer.table(number, &Vec::from_iter(entries.iter().map(stored))).marked_like(&old[0])
        };
        let tables = (0..count as u32).into_par_iter().map(table).collect();
        Network::new(tables).expect("there is a table for each number")
    }
}

impl Legs for Draft<'_> {
    #[inline]
    fn leg(&self, node: NodeId, number: u32) -> Leg {
        self.leg_of(node, index_of(self.entries(node), number))
    }
}

/// The entry whose range holds `number`.
#[inline]
fn index_of(entries: &[Entry], number: u32) -> usize {
    entries.partition_point(|entry| entry.first <= number) - 1
}
