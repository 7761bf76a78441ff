//! Sixteen ascending keys that are compared with another all at once, in plain 64-bit arithmetic.

const PER_WORD: usize = 4;

/// A one in the lowest bit of each 16-bit field.
const ONES: u64 = 0x0001_0001_0001_0001;

/// The top bit of a field takes the borrow of a subtraction, and the number below it marks an empty
/// field.
const GUARD: u32 = 0x8000;
const EMPTY: u32 = GUARD - 1;
const LARGEST: u32 = GUARD - 2;

/// Packed, so that `shift` costs every table one byte and not eight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[repr(C, packed)]
pub(crate) struct Pivots {
    words: [u64; Self::COUNT / PER_WORD],
    /// The low bits by which keys are rounded up to fit a field.
    shift: u8,
}

impl Pivots {
    pub(crate) const COUNT: usize = 16;

    /// Takes up to sixteen keys.
    pub(crate) fn new(keys: impl Iterator<Item = u32> + Clone) -> Self {
        let shift = crate::range_map::bits_for(keys.clone().max().unwrap_or(0) / LARGEST);
        let mut fields = keys.map(|key| key.div_ceil(1 << shift));
        let mut field = |place: usize| u64::from(fields.next().unwrap_or(EMPTY)) << (16 * place);
        let words = core::array::from_fn(|_| (0..PER_WORD).map(&mut field).sum());
        Self { words, shift: shift as u8 }
    }

    /// How many of the keys are at most `key`, less any that are within [`Self::slack`] of it.
    #[inline(always)]
    pub(crate) fn count_up_to(&self, key: u32) -> usize {
        let guarded = u64::from((key >> self.shift).min(LARGEST) | GUARD) * ONES;
        let counts: u64 = { self.words }.iter().map(|word| (guarded - word) >> 15 & ONES).sum();
        (counts.wrapping_mul(ONES) >> 48) as usize
    }

    /// What rounding can hide: a key at least this far below the compared one is always counted.
    #[inline(always)]
    pub(crate) fn slack(&self) -> usize {
        (1 << self.shift) - 1
    }
}
