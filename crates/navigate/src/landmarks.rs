//! Each corner's distances from a few landmarks, which give lower bounds on all distances.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use domc_geometry::mesh::Viewer;
use domc_geometry::{Mesh, Rows, landmark};
use domc_tables::{NodeId, Site};

use crate::corner::Corner;

/// Of each island.
const COUNT: usize = 16;

/// A distance to each landmark of an island.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct Distances([f32; COUNT]);

impl Distances {
    const FAR: Self = Self([f32::INFINITY; COUNT]);

    #[inline]
    fn zip(&self, other: &Self, combine: impl Fn(f32, f32) -> f32) -> Self {
        Self(std::array::from_fn(|k| combine(self.0[k], other.0[k])))
    }
}

/// Unlike `f32::max`, this is one vector instruction.
#[inline]
fn greater(a: f32, b: f32) -> f32 {
    if a > b { a } else { b }
}

/// What some corners, each a step away from a position, tell of its distances.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Estimate {
    /// The greatest of the corners' distances less their steps.
    least: Distances,
    /// The least of their distances plus their steps.
    most: Distances,
}

impl Estimate {
    pub(crate) const UNKNOWN: Self =
        Self { least: Distances([f32::NEG_INFINITY; COUNT]), most: Distances::FAR };

    #[inline]
    pub(crate) fn add(&mut self, corner: &Distances, step: f64) {
        self.least = self.least.zip(corner, |old, there| greater(old, there - step as f32));
        self.most = self.most.zip(corner, |old, there| -greater(-old, -(there + step as f32)));
    }

    /// For a [`lower_bound`] on any path to the position.
    pub(crate) fn of_any_path(&self) -> [&Distances; 2] {
        [&self.least, &self.most]
    }

    /// For one on the paths whose last step is from one of the corners. With v that corner,
    /// d(u, v) + step is at least d(v, L) + step − d(u, L), and at least d(u, L) − (d(v, L) − step).
    pub(crate) fn by_its_corners(&self) -> [&Distances; 2] {
        [&self.most, &self.least]
    }
}

#[derive(Debug)]
pub(crate) struct Landmarks {
    /// By node. Points have none that mean anything.
    distances: Vec<Distances>,
}

impl Landmarks {
    /// Each landmark is the corner farthest from those before it.
    pub(crate) fn new(site: &Site, mesh: &Mesh, corners: &[Corner], vertices: &[NodeId]) -> Self {
        let nodes = corners.len();
        let graph = Graph::new(mesh, corners);
        let mut landmarks = Self { distances: vec![Distances::FAR; nodes] };
        let farthest = |nearest: &[f64]| {
            let mut best: Vec<Option<NodeId>> = vec![None; site.island_count()];
            for &node in vertices {
                let best = &mut best[site.island(node)];
                best.take_if(|best| nearest[node.index()] > nearest[best.index()]);
                best.get_or_insert(node);
            }
            best.into_iter().flatten().collect::<Vec<_>>()
        };
        // The first is the farthest from an arbitrary corner, which is no landmark.
        let mut nearest = graph.distances(&farthest(&vec![0.0; nodes]));
        for k in 0..COUNT {
            let chosen = farthest(&nearest);
            for (node, distance) in graph.distances(&chosen).into_iter().enumerate() {
                landmarks.distances[node].0[k] = distance as f32;
                nearest[node] = if k == 0 { distance } else { nearest[node].min(distance) };
            }
        }
        landmarks
    }

    #[inline]
    pub(crate) fn of(&self, node: NodeId) -> &Distances {
        &self.distances[node.index()]
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.distances)
    }
}

/// A lower bound on the distance between two places, each given by its least and most distances.
#[inline]
pub(crate) fn lower_bound(
    [a_least, a_most]: [&Distances; 2],
    [b_least, b_most]: [&Distances; 2],
) -> f64 {
    let excess = |least: &Distances, most| least.zip(most, landmark::lower_bound);
    let mut gaps = excess(a_least, b_most).zip(&excess(b_least, a_most), greater).0;
    for half in [8, 4, 2, 1] {
        (0..half).for_each(|k| gaps[k] = greater(gaps[k], gaps[k + half]));
    }
    gaps[0].into()
}

/// The edges by which a shortest path can leave each corner.
struct Graph<'a> {
    mesh: &'a Mesh,
    corners: &'a [Corner],
    tangents: Rows<NodeId>,
}

impl<'a> Graph<'a> {
    fn new(mesh: &'a Mesh, corners: &'a [Corner]) -> Self {
        let (mut viewer, mut tangents) = (Viewer::default(), Rows::default());
        for (corner, node) in corners.iter().zip(0..) {
            let seen = corner.adjacent.map(|_| seen_from(&mut viewer, mesh, NodeId(node)));
            let is_tangent = |to: &NodeId| corner.kept_side(corners[to.index()].at).is_some();
            tangents.push(seen.into_iter().flatten().filter(is_tangent));
        }
        Self { mesh, corners, tangents }
    }

    /// Dijkstra's algorithm, from one source on each island.
    fn distances(&self, sources: &[NodeId]) -> Vec<f64> {
        let corners = self.corners;
        let mut distances = vec![f64::INFINITY; corners.len()];
        sources.iter().for_each(|source| distances[source.index()] = 0.0);
        // Non-negative floats order as their bits do.
        let mut queue: BinaryHeap<_> = sources.iter().map(|&node| Reverse((0, node))).collect();
        while let Some(Reverse((key, node))) = queue.pop() {
            let (so_far, here) = (distances[node.index()], corners[node.index()].at);
            if key != so_far.to_bits() {
                continue;
            }
            let seen = (key == 0).then(|| seen_from(&mut Viewer::default(), self.mesh, node));
            for &to in seen.as_deref().unwrap_or(&self.tangents[node.index()]) {
                if so_far < distances[to.index()] {
                    let length = so_far + here.distance(corners[to.index()].at);
                    if length < distances[to.index()] {
                        distances[to.index()] = length;
                        queue.extend(
                            corners[to.index()].adjacent.map(|_| Reverse((length.to_bits(), to))),
                        );
                    }
                }
            }
        }
        distances
    }
}

fn seen_from(viewer: &mut Viewer, mesh: &Mesh, node: NodeId) -> Vec<NodeId> {
    let seen = viewer.nearest_from(mesh, domc_geometry::NodeId(node.0), |_, _| true);
    seen.into_iter().map(|it| NodeId(it.0)).collect()
}
