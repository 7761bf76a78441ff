//! Tables under a numbering.

use std::ops::Range;

use domc_geometry::{NodeId, Scene};
use domc_tables::{self as tables, Action, Network, Part, Table};
use rayon::prelude::*;

use super::Numbering;

/// The first destination of a range, and what to do for it.
pub(crate) type Entry = (u32, Action);

/// Makes one table at a time.
pub(crate) struct Packer<'a> {
    numbering: &'a Numbering,
    /// The spare numbers that do not simply follow their stand-in, each with the number of that.
    strays: Vec<(u32, u32)>,
}

impl Numbering {
    pub(crate) fn packer(&self) -> Packer<'_> {
        let (mut strays, mut spares, mut last) = (Vec::new(), self.spares.iter().peekable(), None);
        for number in 0..self.count() as u32 {
            last = self.node(number).or(last);
            if let Some(&(_, stand_in)) = spares.next_if(|spare| spare.0 == number)
                && last != Some(stand_in)
            {
                strays.push((number, self.number(stand_in).0));
            }
        }
        Packer { numbering: self, strays }
    }

    /// Tables in the scene's own numbers, as tables in these.
    pub fn apply(&self, scene: &Scene, network: Network) -> Network {
        if self.is_in_order() && self.count() == scene.node_count() {
            return network;
        }
        let entries = |node: NodeId| {
            let entries = network.tables()[node.index()].entries(Part::Hops);
            entries.map(|entry| (entry.first.0, entry.action)).collect()
        };
        self.network(scene, |_, node| node.0, entries)
    }

    /// All tables, from each node's `entries` for its own island. Those name a hop by its node in the scene,
    /// and a destination by its `key`, which is told the destination's place in the order and its node.
    pub(crate) fn network(
        &self,
        scene: &Scene,
        key: impl Fn(usize, NodeId) -> u32 + Sync,
        entries: impl Fn(NodeId) -> Vec<Entry> + Sync,
    ) -> Network {
        // For each island, the stretches of the order that lie on it and have consecutive keys.
        let (order, packer) = (self.order(), self.packer());
        let key = |place: usize| key(place, order[place]);
        let mut stretches = vec![Vec::<Range<usize>>::new(); scene.island_count()];
        for (place, &node) in order.iter().enumerate() {
            let own = &mut stretches[scene.island(node)];
            match own.last_mut() {
                Some(last) if last.end == place && key(place - 1) + 1 == key(place) => {
                    last.end += 1
                }
                _ => own.push(place..place + 1),
            }
        }
        let renumbered = |node: NodeId| {
            let (entries, mut all) = (entries(node), vec![(0, Action::Unreachable)]);
            for &Range { start, end } in &stretches[scene.island(node)] {
                let (first, last) = (key(start), key(end - 1));
                let from = entries.partition_point(|entry| entry.0 <= first).saturating_sub(1);
                for &(key, action) in entries[from..].iter().take_while(|entry| entry.0 <= last) {
                    let destination = order[start + key.saturating_sub(first) as usize];
                    let action = match action {
                        Action::Via(next) if next.0 == node.0 => Action::Straight,
                        Action::Via(next) => Action::Via(self.number(NodeId(next.0))),
                        other => other,
                    };
                    push(&mut all, (self.number(destination).0, action));
                }
                if let Some(&next) = order.get(end) {
                    push(&mut all, (self.number(next).0, Action::Unreachable));
                }
            }
            all
        };
        let table = |number: u32| {
            packer.table(number, &self.node(number).map(renumbered).unwrap_or_default())
        };
        let tables = (0..self.count() as u32).into_par_iter().map(table).collect();
        Network::new(tables).expect("there is a table for each number")
    }
}

impl Packer<'_> {
    /// The table of a number. Of the `entries`, which start at 0, it leaves out those without a destination.
    pub(crate) fn table(&self, number: u32, entries: &[Entry]) -> Table {
        let (count, mut asked) = (self.numbering.count() as u32, Vec::new());
        let ends = entries.iter().skip(1).map(|next| next.0).chain([count]);
        for (&(first, action), end) in entries.iter().zip(ends) {
            if (first..end).any(|it| it != number && self.numbering.node(it).is_some()) {
                let first = if asked.is_empty() { 0 } else { first };
                push(&mut asked, (first, action));
            }
        }
        let entries = self.with_strays(number, asked).into_iter();
        let entries = entries.map(|(first, action)| (tables::NodeId(first), action));
        Table::single(tables::NodeId(number), count, entries)
            .expect("ranges ascend from 0 and name nodes of the scene")
    }

    /// Gives each stray number the action of its stand-in.
    fn with_strays(&self, own: u32, entries: Vec<Entry>) -> Vec<Entry> {
        if entries.is_empty() || self.strays.is_empty() {
            return entries;
        }
        let (mut all, mut next, mut latest) = (Vec::with_capacity(2 * entries.len()), 0, 0);
        for &(spare, stand_in) in self.strays.iter().filter(|stray| stray.1 != own) {
            while let Some(&entry) = entries.get(next).filter(|entry| entry.0 <= spare) {
                push(&mut all, entry);
                next += 1;
            }
            // One stand-in mostly has the entry of the one before.
            if stand_in < entries[latest].0
                || entries.get(latest + 1).is_some_and(|it| it.0 <= stand_in)
            {
                latest = entries.partition_point(|entry| entry.0 <= stand_in) - 1;
            }
            push(&mut all, (spare, entries[latest].1));
            if spare as usize + 1 < self.numbering.count() {
                push(&mut all, (spare + 1, entries[next - 1].1));
            }
        }
        entries[next..].iter().for_each(|&entry| push(&mut all, entry));
        all
    }
}

/// Appends an entry. It replaces one that starts at the same number, and joins one that does the same.
fn push(entries: &mut Vec<Entry>, entry: Entry) {
    entries.pop_if(|last| last.0 == entry.0);
    if entries.last().is_none_or(|last| last.1 != entry.1) {
        entries.push(entry);
    }
}
