//! The sizes by which schemes are compared.

use crate::range_map::bits_for;
use crate::{Part, Table};

/// The sizes of a [`Network`](crate::Network). Means are over its nodes.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Sizes {
    /// The bits of one node number.
    pub node_bits: usize,
    /// Entries a node, all parts together.
    pub entries_mean: f64,
    /// The most entries at one node.
    pub entries_max: usize,
    /// The bits of a node's entries, as stored.
    pub bits_mean: f64,
    /// The most such bits at one node.
    pub bits_max: usize,
    /// Centres a label.
    pub label_entries_mean: f64,
    /// The most centres in one label.
    pub label_entries_max: usize,
    /// The bits of a label, at one node number a centre.
    pub label_bits_mean: f64,
    /// The bits of a header: the destination, and for `recursive` the pseudo-destination and label.
    pub header_bits_mean: f64,
    /// The bits of the longest header.
    pub header_bits_max: usize,
}

impl Sizes {
    /// The tables may be fewer than the `numbers`.
    pub(crate) fn of<'a>(tables: impl Iterator<Item = &'a Table> + Clone, numbers: usize) -> Self {
        let count = tables.clone().count().max(1);
        let mean_and_max = |size: fn(&Table) -> usize| {
            let total: u64 = tables.clone().map(|table| size(table) as u64).sum();
            (total as f64 / count as f64, tables.clone().map(size).max().unwrap_or(0))
        };
        let (entries_mean, entries_max) = mean_and_max(Table::entry_count);
        let (bits_mean, bits_max) = mean_and_max(Table::bits);
        let (label_entries_mean, label_entries_max) = mean_and_max(|table| table.label().len());
        let node_bits = bits_for(numbers.saturating_sub(1) as u32) as usize;
        let has_legs = tables.clone().next().is_some_and(|it| it.parts().contains(&Part::Rho1));
        let address_bits = node_bits * (1 + usize::from(has_legs));
        let label_bits_mean = label_entries_mean * node_bits as f64;
        Self {
            node_bits,
            entries_mean,
            entries_max,
            bits_mean,
            bits_max,
            label_entries_mean,
            label_entries_max,
            label_bits_mean,
            header_bits_mean: address_bits as f64 + label_bits_mean,
            header_bits_max: address_bits + label_entries_max * node_bits,
        }
    }
}
