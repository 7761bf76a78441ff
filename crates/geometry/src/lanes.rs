//! Sixteen values side by side, one for each root of a block of trees.
//!
//! Functions that take a [`Simd`] token must be inlined into a `dispatch!`, which picks the
//! instruction set at run time. Only exactly rounded operations are offered, so every instruction
//! set gives the same bits.

use std::ops::{Add, BitAnd, BitAndAssign, BitOr, BitOrAssign, Mul, Not};

use fearless_simd::prelude::*;
use fearless_simd::{f64x8, mask32x16, mask64x8, u32x16};

/// Other names for [`ArgMin`] and [`U32Lanes`].
pub use self::{ArgMin as Least, U32Lanes as Numbers};

/// The roots in one block.
pub const LANES: usize = 16;

/// A set of lanes. It iterates over their numbers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LaneSet(pub u16);

impl LaneSet {
    /// No lane.
    pub const NONE: Self = Self(0);

    /// Just this lane.
    #[inline(always)]
    pub const fn only(lane: usize) -> Self {
        Self(1 << lane)
    }

    /// The lanes before this one, which may be [`LANES`].
    #[inline(always)]
    pub const fn before(lane: usize) -> Self {
        Self(((1_u32 << lane) - 1) as u16)
    }

    /// Whether there is no lane in the set.
    #[inline(always)]
    pub const fn is_empty(self) -> bool {
        self.0 == 0
    }

    /// The lowest lane in the set.
    #[inline(always)]
    pub const fn first(self) -> Option<usize> {
        if self.is_empty() { None } else { Some(self.0.trailing_zeros() as usize) }
    }

    /// The lanes in the set, ascending.
    #[inline(always)]
    pub fn iter(mut self) -> impl Iterator<Item = usize> + Clone {
        std::iter::from_fn(move || {
            let lane = self.first()?;
            self.0 &= self.0 - 1;
            Some(lane)
        })
    }
}

impl Not for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn not(self) -> Self {
        Self(!self.0)
    }
}

impl BitAnd for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn bitand(self, other: Self) -> Self {
        Self(self.0 & other.0)
    }
}

impl BitOr for LaneSet {
    type Output = Self;

    #[inline(always)]
    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}

impl BitAndAssign for LaneSet {
    #[inline(always)]
    fn bitand_assign(&mut self, other: Self) {
        self.0 &= other.0;
    }
}

impl BitOrAssign for LaneSet {
    #[inline(always)]
    fn bitor_assign(&mut self, other: Self) {
        self.0 |= other.0;
    }
}

/// A whole number in each lane.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[repr(align(64))]
pub struct U32Lanes(pub [u32; LANES]);

impl U32Lanes {
    /// The same number in every lane.
    #[inline(always)]
    pub const fn all(value: u32) -> Self {
        Self([value; LANES])
    }

    /// The lanes in which both hold the same number.
    #[inline(always)]
    pub fn equal<S: Simd>(&self, simd: S, other: &Self) -> LaneSet {
        LaneSet(self.load(simd).simd_eq(other.load(simd)).to_bitmask() as u16)
    }

    /// The lanes that hold `value`.
    #[inline(always)]
    pub fn holding<S: Simd>(&self, simd: S, value: u32) -> LaneSet {
        self.equal(simd, &Self::all(value))
    }

    /// The lanes in which this holds a greater number than `other`.
    #[inline(always)]
    pub fn above<S: Simd>(&self, simd: S, other: &Self) -> LaneSet {
        LaneSet(self.load(simd).simd_gt(other.load(simd)).to_bitmask() as u16)
    }

    /// Overwrites some lanes with those of `other`.
    #[inline(always)]
    pub fn set<S: Simd>(&mut self, simd: S, lanes: LaneSet, other: Self) {
        self.0 = mask32x16::from_bitmask(simd, lanes.0.into())
            .select(other.load(simd), self.load(simd))
            .to_array();
    }

    /// Splits `lanes` into the groups that hold the same number.
    #[inline(always)]
    pub fn groups<S: Simd>(self, simd: S, lanes: LaneSet) -> Groups<S> {
        Groups { simd, numbers: self, rest: lanes }
    }

    #[inline(always)]
    fn load<S: Simd>(&self, simd: S) -> u32x16<S> {
        u32x16::load_array_ref(simd, &self.0)
    }
}

/// Each distinct number among some lanes, with the lanes that hold it.
pub struct Groups<S> {
    simd: S,
    numbers: U32Lanes,
    rest: LaneSet,
}

impl<S: Simd> Iterator for Groups<S> {
    type Item = (u32, LaneSet);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let value = self.numbers.0[self.rest.first()?];
        let group = self.numbers.holding(self.simd, value) & self.rest;
        self.rest &= !group;
        Some((value, group))
    }
}

/// A length in each lane, in memory.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(64))]
pub struct Lengths(pub [f64; LANES]);

impl Lengths {
    /// The same length in every lane.
    #[inline(always)]
    pub const fn all(value: f64) -> Self {
        Self([value; LANES])
    }

    /// Loads the lengths to compute with them.
    #[inline(always)]
    pub fn load<S: Simd>(&self, simd: S) -> Vector<S> {
        Vector([f64x8::from_slice(simd, &self.0[..8]), f64x8::from_slice(simd, &self.0[8..])])
    }
}

/// A length in each lane, in registers.
#[derive(Clone, Copy)]
pub struct Vector<S: Simd>([f64x8<S>; 2]);

impl<S: Simd> Vector<S> {
    /// Puts the lengths back into memory.
    #[inline(always)]
    pub fn store(self) -> Lengths {
        let mut lengths = Lengths::default();
        self.0[0].store_slice(&mut lengths.0[..8]);
        self.0[1].store_slice(&mut lengths.0[8..]);
        lengths
    }

    /// The lanes in which this is less than `other`.
    #[inline(always)]
    pub fn below(self, other: Self) -> LaneSet {
        let (low, high) = (self.0[0].simd_lt(other.0[0]), self.0[1].simd_lt(other.0[1]));
        LaneSet((low.to_bitmask() | high.to_bitmask() << 8) as u16)
    }

    /// The lesser length in each lane.
    #[inline(always)]
    pub fn min(self, other: Self) -> Self {
        Self([self.0[0].min(other.0[0]), self.0[1].min(other.0[1])])
    }

    /// The greater length in each lane.
    #[inline(always)]
    pub fn max(self, other: Self) -> Self {
        Self([self.0[0].max(other.0[0]), self.0[1].max(other.0[1])])
    }

    /// This, with some lanes taken from `other`.
    #[inline(always)]
    pub fn with(self, lanes: LaneSet, other: Self) -> Self {
        let simd = self.0[0].token();
        let low = mask64x8::from_bitmask(simd, (lanes.0 & 0xff).into());
        let high = mask64x8::from_bitmask(simd, (lanes.0 >> 8).into());
        Self([low.select(other.0[0], self.0[0]), high.select(other.0[1], self.0[1])])
    }
}

impl<S: Simd> Add<f64> for Vector<S> {
    type Output = Self;

    #[inline(always)]
    fn add(self, length: f64) -> Self {
        Self([self.0[0] + length, self.0[1] + length])
    }
}

impl<S: Simd> Mul<f64> for Vector<S> {
    type Output = Self;

    #[inline(always)]
    fn mul(self, factor: f64) -> Self {
        Self([self.0[0] * factor, self.0[1] * factor])
    }
}

/// The least length offered in each lane, and the tag that came with it. The first offer wins a tie.
#[derive(Clone, Copy)]
pub struct ArgMin<S: Simd> {
    lengths: Vector<S>,
    /// Tags are held as floats, so that one mask selects both.
    tags: Vector<S>,
}

impl<S: Simd> ArgMin<S> {
    /// Before any offer.
    #[inline(always)]
    pub fn new(simd: S) -> Self {
        Self { lengths: Lengths::all(f64::INFINITY).load(simd), tags: Lengths::all(0.0).load(simd) }
    }

    /// Takes the lanes of `lengths` that are less than all before.
    #[inline(always)]
    pub fn offer(&mut self, lengths: Vector<S>, tag: u32) {
        let tag = f64x8::splat(lengths.0[0].token(), f64::from_bits(tag.into()));
        for half in 0..2 {
            let less = lengths.0[half].simd_lt(self.lengths.0[half]);
            self.tags.0[half] = less.select(tag, self.tags.0[half]);
        }
        self.lengths = self.lengths.min(lengths);
    }

    /// The least lengths.
    #[inline(always)]
    pub fn lengths(self) -> Lengths {
        self.lengths.store()
    }

    /// Their tags.
    #[inline(always)]
    pub fn tags(self) -> U32Lanes {
        let (wide, mut tags) = (self.tags.store(), U32Lanes::default());
        for lane in 0..LANES {
            tags.0[lane] = wide.0[lane].to_bits() as u32;
        }
        tags
    }
}
