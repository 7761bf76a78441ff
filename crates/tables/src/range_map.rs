//! A map from ranges of node numbers to small values, searched in its packed form.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::Invalid;
use crate::pivots::Pivots;

/// Entries are read as whole words, so the last one is followed by padding.
const WORD: usize = size_of::<u64>();

/// How many groups of entries a search chooses among in its first step.
const GROUPS: usize = Pivots::COUNT;

/// Entries of `width` little-endian bytes each: the first key of a range, above `value_bits` bits
/// of value. A range ends where the next one starts.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct RangeMap {
    padded: Box<[u8]>,
    len: u32,
    width: u8,
    value_bits: u8,
    /// The first key of each group but the first. Comparing with all of them at once saves a search
    /// four steps that would each wait for memory.
    pivots: Pivots,
}

/// The bits needed to write every number up to `largest`.
pub(crate) const fn bits_for(largest: u32) -> u32 {
    u32::BITS - largest.leading_zeros()
}

impl RangeMap {
    /// Packs pairs of first key and value into as few bytes as they allow.
    pub(crate) fn pack(entries: &[(u32, u32)]) -> Self {
        let (keys, values) = entries.iter().fold((0, 0), |all, one| (all.0 | one.0, all.1 | one.1));
        let value_bits = bits_for(values);
        let width = (bits_for(keys) + value_bits).div_ceil(8).max(1) as usize;
        let mut padded = alloc::vec![0; entries.len() * width + WORD];
        for (index, &(first, value)) in entries.iter().enumerate() {
            let word = u64::from(first) << value_bits | u64::from(value);
            padded[index * width..][..WORD].copy_from_slice(&word.to_le_bytes());
        }
        Self::new(padded, entries.len() as u32, width as u8, value_bits as u8)
    }

    fn new(padded: Vec<u8>, len: u32, width: u8, value_bits: u8) -> Self {
        let pivots = Pivots::default();
        let mut map = Self { padded: padded.into(), len, width, value_bits, pivots };
        let starts = (0..map.len()).step_by(map.group_size().max(1)).skip(1);
        map.pivots = Pivots::new(starts.map(|start| map.first_key(start)));
        map
    }

    /// The reverse of [`Self::stored`].
    pub(crate) fn from_stored(
        (width, value_bits, bytes): (u8, u8, &[u8]),
    ) -> Result<Self, Invalid> {
        let (size, bits) = (usize::from(width), u32::from(value_bits));
        let possible =
            (1..=WORD).contains(&size) && bits <= u32::BITS && bits <= 8 * u32::from(width);
        Invalid::unless(possible, "a table's entries have an impossible width")?;
        Invalid::unless(bytes.len().is_multiple_of(size), "a table ends inside an entry")?;
        let len =
            u32::try_from(bytes.len() / size).map_err(|_| Invalid::new("a table is too long"))?;
        let mut padded = Vec::with_capacity(bytes.len() + WORD);
        padded.extend_from_slice(bytes);
        padded.extend_from_slice(&[0; WORD]);
        Ok(Self::new(padded, len, width, value_bits))
    }

    /// The width of an entry in bytes, the bits of its value, and the entries.
    pub(crate) fn stored(&self) -> (u8, u8, &[u8]) {
        (self.width, self.value_bits, &self.padded[..self.padded.len() - WORD])
    }

    /// Checks that ranges start at 0 and ascend below `keys`. Returns the largest value.
    pub(crate) fn check(&self, keys: u32) -> Result<u32, Invalid> {
        let (mut allowed, mut largest) = (0..1, 0);
        for index in 0..self.len() {
            let first = self.word(index) >> self.value_bits;
            Invalid::unless(allowed.contains(&first), "a table's ranges are out of order")?;
            (allowed, largest) = (first + 1..u64::from(keys), largest.max(self.value(index)));
        }
        Ok(largest)
    }

    pub(crate) fn len(&self) -> usize {
        self.len as usize
    }

    pub(crate) fn first_key(&self, index: usize) -> u32 {
        (self.word(index) >> self.value_bits) as u32
    }

    #[inline]
    pub(crate) fn value(&self, index: usize) -> u32 {
        (self.word(index) & ((1 << self.value_bits) - 1)) as u32
    }

    /// The index of the range that holds `key`.
    #[inline(always)]
    pub(crate) fn find(&self, key: u32) -> Option<usize> {
        self.prefetch();
        let bound = (u64::from(key) + 1) << self.value_bits;
        let mut span = (self.group_size() + self.pivots.slack()).min(self.len());
        let mut base = (self.pivots.count_up_to(key) * self.group_size()).min(self.len() - span);
        while span > GROUPS {
            let middle = base + span / 2;
            base = core::hint::select_unpredictable(self.word(middle) < bound, middle, base);
            span -= span / 2;
        }
        // The last few are counted, since those reads need not wait for each other.
        let width = usize::from(self.width);
        let rest =
            self.padded[base * width..][..span * width + WORD - width].windows(WORD).step_by(width);
        let begun: usize = rest.map(|bytes| usize::from(self.read(bytes) < bound)).sum();
        (base + begun).checked_sub(1)
    }

    /// Starts to load the entries, at eight even steps, before it is known which are needed. Across a
    /// whole network they are seldom in a near cache, and the wait is most of a hop.
    #[inline(always)]
    fn prefetch(&self) {
        #[cfg(feature = "std")]
        for sixteenths in (1..16).step_by(2) {
            prefetch_index::prefetch_index(&*self.padded, self.padded.len() * sixteenths / 16);
        }
    }

    #[inline]
    fn group_size(&self) -> usize {
        self.len().div_ceil(GROUPS)
    }

    #[inline]
    fn word(&self, index: usize) -> u64 {
        self.read(&self.padded[index * usize::from(self.width)..])
    }

    /// The entry at the start of `bytes`.
    #[inline]
    fn read(&self, bytes: &[u8]) -> u64 {
        let mut word = [0; WORD];
        word.copy_from_slice(&bytes[..WORD]);
        u64::from_le_bytes(word) & (u64::MAX >> (64 - 8 * u32::from(self.width)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn finds_what_a_linear_search_finds() {
        for len in (0..41).chain([257, 700, 2000]) {
            // Spread out, or side by side round the keys at which pivots lose a bit.
            let crowded = |last| (0..len).map(move |i| if i == 0 { 0 } else { last + i - len });
            let spread = (0..len).map(|i| i * (99_000 / len)).collect::<Vec<u32>>();
            let crowds =
                [32_760, 32_770, 65_533, 65_540, 99_999].map(|last| crowded(last).collect());
            for keys in crowds.into_iter().chain([spread]) {
                let entries: Vec<_> = keys.iter().map(|&key| (key, key * 2_500 % 99_991)).collect();
                let map = RangeMap::from_stored(RangeMap::pack(&entries).stored()).unwrap();
                map.check(100_000).unwrap();
                let near = keys.iter().flat_map(|&key| [key.saturating_sub(1), key, key + 1]);
                for key in near.chain([99_999]) {
                    let expected = entries.iter().rev().find(|e| e.0 <= key).map(|e| e.1);
                    assert_eq!(map.find(key).map(|i| map.value(i)), expected);
                }
            }
        }
    }

    #[test]
    fn an_entry_takes_three_bytes_up_to_4096_nodes() {
        assert_eq!(RangeMap::pack(&[(0, 4095), (4095, 0)]).stored().2.len(), 6);
    }
}
