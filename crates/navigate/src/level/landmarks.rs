//! Each corner's distances from a few landmarks, which give lower bounds on all distances.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use domc_geometry::mesh::{Region, Viewer};
use domc_geometry::{Mesh, Rows};
use domc_tables::NodeId;
use wide::i16x8;

use crate::level::corner::Corner;

/// Of each island.
pub(crate) const COUNT: usize = 24;

/// What the rounding of two distances and two steps can come to, in ticks.
const ROUNDING: f64 = 2.01;

/// A distance to each landmark of an island, in ticks. Sums stop at the ends of their range, which only
/// weakens a bound.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(crate) struct Distances([i16x8; 3]);

impl Distances {
    const fn all(ticks: i16) -> Self {
        Self([i16x8::from_array([ticks; 8]); 3])
    }

    pub(crate) fn to_array(self) -> [i16; COUNT] {
        bytemuck::cast(self.0)
    }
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
        Self { least: Distances::all(i16::MIN), most: Distances::all(i16::MAX) };

    #[inline]
    pub(crate) fn add(&mut self, landmarks: &Landmarks, corner: NodeId, step: f64) {
        let (there, step) =
            (landmarks.of(corner).0, i16x8::splat((step / landmarks.tick + 0.5) as i16));
        for (k, there) in there.into_iter().enumerate() {
            self.least.0[k] = self.least.0[k].max(there.saturating_sub(step));
            self.most.0[k] = self.most.0[k].min(there.saturating_add(step));
        }
    }

    /// For a [lower bound](Landmarks::lower_bound) on any path to the position.
    pub(crate) fn of_any_path(&self) -> [&Distances; 2] {
        [&self.least, &self.most]
    }

    /// For one on the paths whose last step is from one of the corners. With v that corner,
    /// d(u, v) + step is at least d(v, L) + step − d(u, L), and at least d(u, L) − (d(v, L) − step).
    pub(crate) fn by_its_corners(&self) -> [&Distances; 2] {
        [&self.most, &self.least]
    }
}

#[derive(Debug, Default)]
pub(crate) struct Landmarks {
    /// By node. Points have none that mean anything.
    distances: Vec<Distances>,
    /// The length that the distances count in, so that the longest just fits.
    pub(crate) tick: f64,
}

impl Landmarks {
    /// Each landmark is the corner farthest from those before it.
    pub(crate) fn new(mesh: &Mesh, corners: &[Corner], vertices: &[NodeId]) -> Self {
        let graph = Graph::new(mesh, corners);
        let island = |node: NodeId| match mesh.region_of(domc_geometry::NodeId(node.0)) {
            Region::Island(island) => island as usize,
            Region::Blocked | Region::OffFloor => 0,
        };
        let islands = Vec::from_iter(vertices.iter().map(|&node| island(node)));
        let farthest = |nearest: &[f64]| {
            let mut best: Vec<Option<NodeId>> =
                vec![None; islands.iter().max().map_or(0, |it| it + 1)];
            for (&node, &island) in vertices.iter().zip(&islands) {
                best[island].take_if(|best| nearest[node.index()] > nearest[best.index()]);
                best[island].get_or_insert(node);
            }
            best.into_iter().flatten().collect::<Vec<_>>()
        };
        // The first is the farthest from an arbitrary corner, which is no landmark.
        let mut nearest = graph.distances(&farthest(&vec![0.0; corners.len()]));
        // No two corners are farther apart than twice the way from any one to the farthest.
        let radius = vertices.iter().map(|it| nearest[it.index()]).fold(1e-6, f64::max);
        let (tick, mut distances) =
            (2.0 * radius / f64::from(i16::MAX), vec![[0; COUNT]; corners.len()]);
        for k in 0..COUNT {
            let found = graph.distances(&farthest(&nearest));
            for ((row, nearest), distance) in distances.iter_mut().zip(&mut nearest).zip(found) {
                row[k] = (distance / tick) as i16;
                *nearest = if k == 0 { distance } else { nearest.min(distance) };
            }
        }
        Self {
            distances: distances.into_iter().map(|row| Distances(bytemuck::cast(row))).collect(),
            tick,
        }
    }

    /// The landmarks of a site of so many `nodes`, unless a number is no distance.
    pub(crate) fn from_rows(
        nodes: usize,
        tick: f64,
        rows: impl Iterator<Item = (NodeId, [i16; COUNT])>,
    ) -> Option<Self> {
        let mut distances = vec![Distances::all(0); nodes];
        for (node, row) in rows {
            row.iter().all(|&it| it >= 0).then_some(())?;
            distances[node.index()] = Distances(bytemuck::cast(row));
        }
        (1e-12..1e12).contains(&tick).then_some(Self { distances, tick })
    }

    /// A lower bound on the distance between two places, each given by its least and most distances.
    #[inline(always)]
    pub(crate) fn lower_bound(
        &self,
        [a_least, a_most]: [&Distances; 2],
        [b_least, b_most]: [&Distances; 2],
    ) -> f64 {
        let gap = |k: usize| {
            let one_way = a_least.0[k].saturating_sub(b_most.0[k]);
            one_way.max(b_least.0[k].saturating_sub(a_most.0[k]))
        };
        (f64::from(gap(0).max(gap(1)).max(gap(2)).reduce_max()) - ROUNDING) * self.tick
    }

    #[inline]
    pub(crate) fn of(&self, node: NodeId) -> &Distances {
        &self.distances[node.index()]
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.distances)
    }
}

/// The edges by which a shortest path can leave each corner, with their lengths.
struct Graph<'a> {
    mesh: &'a Mesh,
    corners: &'a [Corner],
    /// Those after which it can go on.
    bitangents: Rows<(NodeId, f64)>,
    /// Those that can only be its last.
    last_steps: Rows<(NodeId, f64)>,
}

impl<'a> Graph<'a> {
    fn new(mesh: &'a Mesh, corners: &'a [Corner]) -> Self {
        let mut graph =
            Self { mesh, corners, bitangents: Rows::default(), last_steps: Rows::default() };
        let (mut viewer, mut onward, mut last) = (Viewer::default(), Vec::new(), Vec::new());
        for (corner, node) in corners.iter().zip(0..) {
            let seen = corner.adjacent.map(|_| seen_from(&mut viewer, mesh, NodeId(node)));
            for to in seen.into_iter().flatten() {
                let other = &corners[to.index()];
                if corner.kept_side(other.at).is_some() {
                    let length = corner.at.distance(other.at);
                    match other.kept_side(corner.at) {
                        Some(_) => onward.push((to, length)),
                        None => last.push((to, length)),
                    }
                }
            }
            graph.bitangents.push(onward.drain(..));
            graph.last_steps.push(last.drain(..));
        }
        graph
    }

    /// Dijkstra's algorithm, from one source on each island. Last steps need no queue.
    fn distances(&self, sources: &[NodeId]) -> Vec<f64> {
        let mut distances = vec![f64::INFINITY; self.corners.len()];
        let (mut queue, mut viewer) = (BinaryHeap::new(), Viewer::default());
        for &source in sources {
            distances[source.index()] = 0.0;
            for to in seen_from(&mut viewer, self.mesh, source) {
                let length = self.corners[source.index()].at.distance(self.corners[to.index()].at);
                distances[to.index()] = length;
                // Non-negative floats order as their bits do.
                queue.push(Reverse((length.to_bits(), to)));
            }
        }
        while let Some(Reverse((key, node))) = queue.pop() {
            let so_far = distances[node.index()];
            for &(to, step) in
                if key == so_far.to_bits() { &self.bitangents[node.index()] } else { &[][..] }
            {
                if so_far + step < distances[to.index()] {
                    distances[to.index()] = so_far + step;
                    queue.push(Reverse(((so_far + step).to_bits(), to)));
                }
            }
        }
        for (from, steps) in self.last_steps.iter().enumerate() {
            for &(to, step) in steps {
                distances[to.index()] = distances[to.index()].min(distances[from] + step);
            }
        }
        distances
    }
}

fn seen_from(viewer: &mut Viewer, mesh: &Mesh, node: NodeId) -> Vec<NodeId> {
    let seen = viewer.nearest_from(mesh, domc_geometry::NodeId(node.0), |_, _| true);
    seen.into_iter().map(|it| NodeId(it.0)).collect()
}
