//! One part of a table: a value for each range of node numbers.

use crate::reader::{Reader, little_endian};

/// Entries of `width` bytes each: the first node of a range, above `value_bits` bits of value.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Ranges<'a> {
    entries: &'a [u8],
    count: usize,
    width: u8,
    value_bits: u8,
}

impl<'a> Ranges<'a> {
    /// Reads a part whose ranges start at 0 and ascend below `nodes`, with values up to `largest`.
    pub(crate) fn read(input: &mut Reader<'a>, nodes: u32, largest: u32) -> Option<Self> {
        let (width, value_bits) = (input.fixed(1)? as u8, input.fixed(1)? as u8);
        let length = input.uint()?;
        let entries = input.take(length)?;
        // Each half of an entry must fit 32 bits. Those that domc writes take at most 24.
        let fits = value_bits <= 24
            && (value_bits.div_ceil(8).max(1)..=value_bits / 8 + 4).contains(&width);
        if !fits || entries.len().checked_rem(width.into())? != 0 {
            return None;
        }
        let count = entries.len().checked_div(width.into())?;
        let ranges = Self { entries, count, width, value_bits };
        let mut allowed = 0..1;
        for index in 0..count {
            let first = ranges.first(index)?;
            if !allowed.contains(&first) || ranges.value(index)? > largest {
                return None;
            }
            allowed = first + 1..nodes;
        }
        Some(ranges)
    }

    /// The value for a node, by binary search. An empty part has none.
    pub(crate) fn look_up(&self, node: u32) -> Option<u32> {
        let (mut base, mut span) = (0, self.count);
        while span > 1 {
            if self.first(base + span / 2)? <= node {
                base += span / 2;
            }
            span -= span / 2;
        }
        self.value(base)
    }

    fn first(&self, index: usize) -> Option<u32> {
        let high = self.entry(index)?.get(usize::from(self.value_bits / 8)..)?;
        Some(little_endian(high) >> (self.value_bits % 8))
    }

    fn value(&self, index: usize) -> Option<u32> {
        let low = self.entry(index)?.get(..usize::from(self.value_bits.div_ceil(8)))?;
        Some(little_endian(low) & ((1 << self.value_bits) - 1))
    }

    fn entry(&self, index: usize) -> Option<&'a [u8]> {
        let width = usize::from(self.width);
        self.entries.get(index * width..)?.get(..width)
    }
}
