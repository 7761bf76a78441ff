//! How far a tree must grow before its stand-in's will do.
//!
//! The bound is split into two factors. Hops are admissible at the rate of one. The other, the *detour*,
//! covers the way by a stand-in: a node that a tree does not reach has a path to its root, through the
//! stand-ins, that is at most so many times the shortest. `docs/algorithm.md` has the proof.

use domc_geometry::floats::greater;

use super::stand_ins::Centre;

/// With no more than this, each tree reaches all the way from its followers to its root.
const LONGEST_DETOUR: f64 = 2.0;

/// A bound, as its two factors.
#[derive(Clone, Copy)]
pub(super) struct Split {
    /// The progress that a hop must make, over its length.
    pub(super) rate: f64,
    detour: f64,
}

impl Split {
    /// Under a lower bound, rounding could leave a node without an admissible hop.
    pub(super) const LEAST_BOUND: f64 = 1.001;

    pub(super) fn new(bound: f64) -> Self {
        let detour = bound.sqrt().min(LONGEST_DETOUR);
        Self { rate: detour / bound, detour }
    }

    /// The distance from which on a node can do without the tree of `centre`, given its distance in the tree
    /// of the stand-in. It is 0 for a node that is not in that.
    #[inline(always)]
    pub(super) fn limit(self, centre: &Centre) -> impl Fn(f64) -> f64 + Copy + use<> {
        // The second term leaves room for the detours of its own followers.
        let (added, scale) = (centre.step + (1.0 + self.detour) * centre.chain, 1.0 / self.detour);
        // A packet that gets to the stand-in must find a hop there.
        let least = centre.step * 1.001;
        move |there| {
            let limit = greater((there + added) * scale, least);
            f64::from_bits(limit.to_bits() & u64::from(there < f64::INFINITY).wrapping_neg())
        }
    }
}
