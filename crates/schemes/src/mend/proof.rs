//! Showing that routes keep the bound, without knowing the shortest paths.
//!
//! A route is proved in one of two ways:
//!
//! - It is within the bound of a lower bound on the distance: the straight line, or the difference of
//!   the two ends' distances from a *landmark*. Routes are mostly far within the bound, so a loose lower
//!   bound is enough.
//! - It is untouched, so it keeps the bound against every path that the old ground had. And it is
//!   within the bound of the least that a new path can be, which `change` tells.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

use domc_geometry::landmark::{ROUNDING, lower_bound};
use domc_geometry::lanes::{LANES, LaneSet, Lengths};
use domc_geometry::{NodeId, Search, Source, Visibility};
use fearless_simd::f32x16;
use fearless_simd::prelude::*;
use rayon::prelude::*;

use super::Change;
use super::draft::Draft;
use super::lengths::{Floats, RouteLengths, at_most};
use super::window::Window;

/// The first landmarks are the outermost nodes in so many directions. Each search for a repair adds one.
const DIRECTIONS: usize = 16;
const MOST_LANDMARKS: usize = 192;

/// In place of infinity, so that a route without an end is never within it.
pub(super) const FAR: f32 = 1e25;

/// Lower bounds on lengths, which all threads share.
pub(super) struct Bounds {
    /// Each node's distance from each piece of the edit, and from the nearest.
    pieces: Vec<Floats>,
    pub(super) nearest: Vec<f32>,
    /// Scaled so that no path is shorter than the straight line.
    positions: Vec<[f32; 2]>,
    extent: f32,
    /// Each node's distance, or 0 on other islands.
    landmarks: Vec<OnceLock<Vec<f32>>>,
    claimed: AtomicUsize,
}

impl Bounds {
    pub(super) fn new(graph: &Visibility, change: &Change) -> Self {
        let scene = graph.scene();
        let offset = |node: NodeId| {
            let (at, origin) = (scene.position(node), scene.position(NodeId(0)));
            let at = domc_geometry::Point::new(at.x - origin.x, at.y - origin.y);
            at.to_units().map(|it| (it * graph.least_cost_a_unit()) as f32)
        };
        let positions: Vec<[f32; 2]> = scene.nodes().map(offset).collect();
        let mut bounds = Self {
            pieces: Vec::new(),
            nearest: Vec::new(),
            extent: positions.as_flattened().iter().fold(0.0, |most, it| it.abs().max(most)),
            positions,
            landmarks: vec![OnceLock::new(); MOST_LANDMARKS],
            claimed: AtomicUsize::new(0),
        };
        let to_floats = |lengths: &Lengths| Floats(lengths.0.map(|it| (it as f32).min(FAR)));
        let pieces =
            || Vec::from_iter(Search::new(graph).run(change.sources(graph)).iter().map(to_floats));
        bounds.pieces = rayon::join(pieces, || bounds.add_outermost(graph)).0;
        let nearest = |pieces: &Floats| pieces.0.into_iter().fold(FAR, f32::min);
        bounds.nearest = bounds.pieces.iter().map(nearest).collect();
        bounds
    }

    fn add_outermost(&self, graph: &Visibility) {
        let scene = graph.scene();
        let add = |search: &mut Search, direction: usize| {
            let (y, x) = (direction as f64 * std::f64::consts::TAU / DIRECTIONS as f64).sin_cos();
            let along = |&node: &NodeId| {
                (scene.position(node).x as f64 * x + scene.position(node).y as f64 * y) as i64
            };
            let sources =
                scene.nodes().max_by_key(along).map(|node| Source { node, lane: 0, offset: 0.0 });
            self.add_landmark(search.run(sources).iter().map(|lengths| lengths.0[0]));
        };
        (0..DIRECTIONS).into_par_iter().with_min_len(2).for_each_init(|| Search::new(graph), add);
    }

    /// Takes each node's distance from any one node.
    pub(super) fn add_landmark(&self, distances: impl Iterator<Item = f64>) {
        if let Some(slot) = self.landmarks.get(self.claimed.fetch_add(1, Ordering::Relaxed)) {
            slot.get_or_init(|| {
                distances.map(|it| if it.is_finite() { it as f32 } else { 0.0 }).collect()
            });
        }
    }
}

/// The working memory of one thread.
pub(super) struct Proof<'a> {
    bounds: &'a Bounds,
    /// The stretch bound, less what rounding may add.
    bound: f32,
    /// Each with its distances from the destinations at hand. One that has just served comes first.
    landmarks: Vec<(&'a [f32], Floats)>,
}

impl<'a> Proof<'a> {
    pub(super) fn new(bounds: &'a Bounds, bound: f64) -> Self {
        Self { bounds, bound: bound as f32 * (1.0 - ROUNDING), landmarks: Vec::new() }
    }

    /// The routes from `candidates` to the block of `lengths` that cannot be proved.
    #[inline(always)]
    pub(super) fn unproven<S: Simd>(
        &mut self,
        simd: S,
        tables: (&Draft, &Window),
        lengths: &mut RouteLengths,
        candidates: &[NodeId],
    ) -> Vec<(NodeId, LaneSet)> {
        let Bounds { pieces, nearest, positions, landmarks, .. } = self.bounds;
        let ends = lengths.destinations.map(|node| node.unwrap_or_default().index());
        let newer = landmarks[self.landmarks.len()..].iter().map_while(OnceLock::get);
        self.landmarks.extend(newer.map(|distances| (&distances[..], Floats([0.0; LANES]))));
        for (distances, to_ends) in &mut self.landmarks {
            *to_ends = Floats(ends.map(|end| distances[end]));
        }
        let places = [0, 1].map(|axis| Floats(ends.map(|end| positions[end][axis])));
        let pieces_to_ends: [Floats; LANES] =
            std::array::from_fn(|piece| Floats(ends.map(|end| pieces[end].0[piece])));
        let nearest_to_ends = Floats(ends.map(|end| nearest[end])).load(simd);

        let mut unproven = Vec::new();
        for &node in candidates {
            let (index, lanes) = (node.index(), lengths.lanes_of(node));
            let (length, touched) = lengths.of(simd, tables, node, lanes);
            let least_new = (nearest_to_ends + nearest[index]) * self.bound;
            let mut open = lanes & (touched | !at_most(length, least_new));
            if open.is_empty() {
                continue;
            }
            open &= !at_most(length, self.straight(simd, index, &places) * self.bound);
            if !(open & !touched).is_empty() {
                let mut least_new = f32x16::splat(simd, FAR);
                for (to_ends, &here) in pieces_to_ends.iter().zip(&pieces[index].0) {
                    least_new = least_new.min(to_ends.load(simd) + here);
                }
                open &= touched | !at_most(length, least_new * self.bound);
            }
            // The route from a node to itself has no length, and needs no proof.
            open &= !at_most(length, f32x16::splat(simd, 0.0));
            open = self.try_landmarks(simd, index, length, open);
            if !open.is_empty() {
                unproven.push((node, open));
            }
        }
        unproven
    }

    #[inline(always)]
    fn straight<S: Simd>(&self, simd: S, node: usize, [xs, ys]: &[Floats; 2]) -> f32x16<S> {
        let [x, y] = self.bounds.positions[node];
        let (dx, dy) = (xs.load(simd) - x, ys.load(simd) - y);
        (dx * dx + dy * dy).sqrt() - self.bounds.extent * ROUNDING
    }

    /// Returns the lanes of `open` that no landmark proves.
    #[inline(always)]
    fn try_landmarks<S: Simd>(
        &mut self,
        simd: S,
        node: usize,
        length: f32x16<S>,
        mut open: LaneSet,
    ) -> LaneSet {
        for index in 0..self.landmarks.len() {
            if open.is_empty() {
                break;
            }
            let (here, there) = (self.landmarks[index].0[node], self.landmarks[index].1.load(simd));
            let here = f32x16::splat(simd, here);
            let least = lower_bound(there.max(here), there.min(here));
            open &= !at_most(length, least * self.bound);
            if open.is_empty() {
                self.landmarks.swap(index, index / 4);
            }
        }
        open
    }
}
