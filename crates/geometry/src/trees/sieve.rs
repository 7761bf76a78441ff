//! A 16-bit copy of a search's distances, which rules out most edges before they are relaxed.
//!
//! On open ground a corner offers its distances to hundreds of nodes, and nine offers in ten lose by
//! many metres. Sixteen bits a lane show that, and an edge then takes 4 bytes and its far end 32, a
//! quarter of the real ones. The search waits for memory, so that is most of its time.
//!
//! What is offered is rounded down and what is held is rounded up, so no edge that could win or tie
//! is lost.

use fearless_simd::prelude::*;
use fearless_simd::{f32x16, f64x8, u16x16, u32x16};
use rayon::prelude::*;

use crate::extent::extent;
use crate::fans::{Fans, Link};
use crate::lanes::{LANES, Lengths};
use crate::{NodeId, Scene};

/// An edge has its length in the low bits, and its far end in the others.
const LENGTH_BITS: u32 = 15;
const LONGEST: u32 = (1 << LENGTH_BITS) - 1;
pub(super) const MOST_NODES: usize = 1 << (u32::BITS - LENGTH_BITS);

/// With fewer edges a node than this, so many offers win that sifting them costs more than it saves.
const FEWEST_LINKS: usize = 64;

/// A distance in each lane, in the units of a [`Sieve`]. The largest number stands for any longer one.
#[derive(Clone, Copy)]
#[repr(align(32))]
pub(super) struct QuantizedDistances([u16; LANES]);

impl QuantizedDistances {
    pub(super) const FAR: Self = Self([u16::MAX; LANES]);
}

/// The edges of all fans, with quantized lengths.
#[derive(Debug, PartialEq)]
pub(crate) struct Sieve {
    /// In the order of [`Fans::links`].
    links: Vec<u32>,
    /// How many of its units one of the user's is.
    scale: f64,
}

// The scale is never NaN.
impl Eq for Sieve {}

impl Sieve {
    /// `None` where it would not help.
    pub(crate) fn new(scene: &Scene, fans: &Fans) -> Option<Self> {
        let nodes = scene.node_count();
        if fans.links().len() <= FEWEST_LINKS * nodes || nodes > MOST_NODES {
            return None;
        }
        let [low, high] = extent(scene.nodes().map(|node| scene.position(node)));
        let scale = f64::from(LONGEST) / low.distance(high);
        let pack =
            |link: &Link| link.to.0 << LENGTH_BITS | ((link.length * scale) as u32).min(LONGEST);
        Some(Self { links: fans.links().par_iter().map(pack).collect(), scale })
    }

    /// What a node holds. The extra unit covers ties and the rounding of floats.
    #[inline(always)]
    pub(super) fn held<S: Simd>(&self, simd: S, distances: &Lengths) -> QuantizedDistances {
        QuantizedDistances(self.truncated(simd, distances, 2.0).to_array())
    }

    #[inline(always)]
    fn truncated<S: Simd>(&self, simd: S, distances: &Lengths, added: f32) -> u16x16<S> {
        let low = f64x8::from_slice(simd, &distances.0[..8]) * self.scale;
        let high = f64x8::from_slice(simd, &distances.0[8..]) * self.scale;
        let all: f32x16<S> = simd.narrow_f64x8(low, high) + added;
        let whole: u32x16<S> = simd.cvt_u32_f32x16(all.min(f32::from(u16::MAX)));
        let (low, high) = simd.split_u32x16(whole);
        simd.narrow_u32x8(low, high)
    }

    /// Starts to load the edges from this one on.
    #[inline(always)]
    pub(super) fn prefetch(&self, first: usize) {
        for line in 0..4 {
            prefetch_index::prefetch_index(&self.links, first + line * (64 / size_of::<u32>()));
        }
    }

    /// Writes to the start of `passed` those of `edges` by which the distances `here` may win or tie in
    /// some lane, each with its far end. Returns how many they are.
    #[inline(always)]
    pub(super) fn sift<S: Simd>(
        &self,
        simd: S,
        here: &Lengths,
        edges: std::ops::Range<usize>,
        held: &[QuantizedDistances],
        passed: &mut [(u32, NodeId)],
    ) -> usize {
        let lanes = here.load(simd).below(Lengths::all(f64::INFINITY).load(simd));
        let (here, mut count) = (self.truncated(simd, here, 0.0), 0);
        for (&link, index) in self.links[edges.clone()].iter().zip(edges.start as u32..) {
            let to = NodeId(link >> LENGTH_BITS);
            let offered = here.saturating_add(u16x16::splat(simd, (link & LONGEST) as u16));
            let contends = offered.simd_le(u16x16::load_array_ref(simd, &held[to.index()].0));
            passed[count] = (index, to);
            count += usize::from(contends.to_bitmask() as u16 & lanes.0 != 0);
        }
        count
    }

    /// Starts to load all of these edges.
    #[inline(always)]
    pub(super) fn prefetch_all(&self, edges: &std::ops::Range<u32>) {
        for edge in (edges.start..edges.end + 15).step_by(16) {
            prefetch_index::prefetch_index(&self.links, edge as usize);
        }
    }

    /// [`Self::held`] for one lane.
    #[inline(always)]
    pub(super) fn held_alone(&self, distance: f64) -> u16 {
        (distance * self.scale + 2.0) as u16
    }

    /// [`Self::sift`] for one lane. It gives the edges alone.
    #[inline(always)]
    pub(super) fn sift_alone(
        &self,
        here: f64,
        edges: std::ops::Range<u32>,
        held: &[u16; MOST_NODES],
        passed: &mut [u32],
    ) -> usize {
        // No sum may exceed the number that stands for all long distances.
        let (here, mut count) =
            (((here * self.scale) as u32).min(u32::from(u16::MAX) - LONGEST), 0);
        let links = &self.links[edges.start as usize..edges.end as usize];
        for (&link, edge) in links.iter().zip(edges) {
            passed[count] = edge;
            count += usize::from(
                here + (link & LONGEST) <= held[(link >> LENGTH_BITS) as usize % MOST_NODES].into(),
            );
        }
        count
    }
}

#[cfg(test)]
mod tests {
    use crate::{Job, Mesh, Point, Scene, Trees, Visibility};

    #[test]
    fn it_changes_no_tree() {
        // Small triangles far apart: at random, and in rows, where paths tie.
        for jitter in [500_000, 1] {
            let rng = &mut fastrand::Rng::with_seed(1);
            let triangle = |k: i64| {
                let [x, y] = [k % 11, k / 11].map(|it| it * 1_000_000 + rng.i64(0..jitter));
                [(0, 0), (90_000, 0), (0, 70_000)].map(|(dx, dy)| Point::new(x + dx, y + dy))
            };
            let triangles: Vec<_> = (0..121).map(triangle).collect();
            let scene = Scene::new(&Vec::from_iter(triangles.iter().map(|it| &it[..])), &[]);
            let mut graph = Visibility::new(&scene, &Mesh::new(&scene), &Job::default()).unwrap();
            let sifted = Trees::new(&graph, &Job::default());
            assert!(graph.sieve.take().is_some());
            assert!(sifted == Trees::new(&graph, &Job::default()));
        }
    }
}
