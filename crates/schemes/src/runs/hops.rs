//! The few neighbours that a node tries first when it opens a run.
//!
//! On open ground a corner sees hundreds of others. Those in one direction serve much the same
//! destinations, and the nearest of them serves the most.

use domc_geometry::floats::between;
use domc_geometry::{NodeId, Rows, Visibility};
use rayon::prelude::*;

/// The directions round a node, each of which has one hop.
const SECTORS: usize = 64;

/// A neighbour, and the progress that a hop to it must make, rounded up.
#[derive(Clone, Copy, Default)]
pub(super) struct Hop {
    pub(super) to: NodeId,
    pub(super) min_progress: f32,
}

pub(super) struct Hops<'a> {
    graph: &'a Visibility,
    /// The progress that a hop must make, over its length.
    rate: f64,
    nearest: Rows<Hop>,
}

impl<'a> Hops<'a> {
    pub(super) fn new(graph: &'a Visibility, rate: f64) -> Self {
        let mut hops = Self { graph, rate, nearest: Rows::default() };
        let nodes = (0..graph.node_count() as u32).into_par_iter().map(NodeId);
        let rows: Vec<_> = nodes.map(|node| hops.select(node)).collect();
        hops.nearest = rows.into_iter().collect();
        hops
    }

    /// The nearest neighbour in each direction, from near to far.
    #[inline(always)]
    pub(super) fn nearest(&self, node: NodeId) -> &[Hop] {
        &self.nearest[node.index()]
    }

    /// Every neighbour.
    pub(super) fn all(&self, node: NodeId) -> impl Iterator<Item = Hop> {
        self.graph.neighbours(node).iter().map(move |&to| {
            let min_progress = (self.graph.length(node, to) * self.rate) as f32;
            Hop { to, min_progress: min_progress.next_up() }
        })
    }

    fn select(&self, node: NodeId) -> Vec<Hop> {
        let (scene, mut nearest) = (self.graph.scene(), [None::<Hop>; SECTORS]);
        for hop in self.all(node) {
            let slot = &mut nearest[sector(between(scene.position(node), scene.position(hop.to)))];
            *slot = slot.filter(|held| held.min_progress <= hop.min_progress).or(Some(hop));
        }
        let mut hops = Vec::from_iter(nearest.into_iter().flatten());
        hops.sort_unstable_by_key(|hop| (hop.min_progress.to_bits(), hop.to));
        hops
    }
}

/// Sectors are even along the sides of a diamond, which needs no trigonometry.
fn sector([x, y]: [f64; 2]) -> usize {
    let along = x / (x.abs() + y.abs());
    let quarters = if y < 0.0 { 3.0 + along } else { 1.0 - along };
    (quarters * (SECTORS / 4) as f64) as usize % SECTORS
}
