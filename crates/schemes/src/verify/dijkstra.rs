//! The shortest distances that routes are judged by: Dijkstra's algorithm with a binary heap.
//!
//! It shares the lines of sight with the builder, but not its fans, lanes, queue or rounded lengths.
//! So a fault in the builder's trees cannot pass by being made twice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicUsize, Ordering};

use domc_geometry::{Job, NodeId, Point, Scene, Stop, Turn, Visibility, turn};
use domc_tables::Radio;
use rayon::prelude::*;
use rstar::primitives::GeomWithData;
use rstar::{AABB, RTree};

use super::walls::Walls;

pub(super) struct Graph<'a> {
    scene: &'a Scene,
    /// The edges by which a path can start. In a radio network they are the onward ones.
    visibility: Option<&'a Visibility>,
    /// For each node, the edges by which a path can go on after bending there, with their lengths.
    onward: Vec<Vec<(NodeId, f64)>>,
}

impl<'a> Graph<'a> {
    /// A shortest path bends only round a corner, along a line that has the corner on one side.
    pub(super) fn new(scene: &'a Scene, visibility: &'a Visibility) -> Self {
        let mut corners: Vec<Option<[Point; 2]>> = vec![None; scene.node_count()];
        for ring in scene.obstacles() {
            for (k, &at) in ring.iter().enumerate() {
                let [before, after] = [k + ring.len() - 1, k + 1].map(|k| ring[k % ring.len()]);
                if let Some(node) =
                    scene.node_at(at).filter(|_| turn(before, at, after) == Turn::Left)
                {
                    corners[node.index()] = Some([before, after]);
                }
            }
        }
        let tangents = |(node, corner): (usize, &Option<[Point; 2]>)| {
            let (node, Some(corner)) = (NodeId(node as u32), corner) else { return Vec::new() };
            let is_tangent = |&(to, _): &(NodeId, f64)| {
                let sides = corner.map(|end| turn(scene.position(node), scene.position(to), end));
                !(sides.contains(&Turn::Left) && sides.contains(&Turn::Right))
            };
            edges(scene, visibility, node).filter(is_tangent).collect()
        };
        let onward = corners.par_iter().enumerate().map(tangents).collect();
        Self { scene, visibility: Some(visibility), onward }
    }

    /// Tests every pair of `devices` that is within range.
    pub(super) fn of_radio(
        scene: &'a Scene,
        devices: &[NodeId],
        walls: &Walls,
        radio: Radio,
        job: &Job,
    ) -> Result<Self, Stop> {
        // Grid coordinates are exact in an `f64`, and so are these sums.
        let shifted = |at: Point, by: i64| [(at.x + by) as f64, (at.y + by) as f64];
        let placed = |&node: &NodeId| GeomWithData::new(shifted(scene.position(node), 0), node);
        let (tree, total) =
            (RTree::bulk_load(devices.iter().map(placed).collect()), AtomicUsize::new(0));
        let links = |node: NodeId| {
            let at = scene.position(node);
            if devices.binary_search(&node).is_err() {
                return Ok(Vec::new());
            }
            let around = radio.range.map_or_else(
                || tree.root().envelope(),
                |range| AABB::from_corners(shifted(at, -range), shifted(at, range)),
            );
            let near = tree.locate_in_envelope(around).map(|it| (it.data, scene.position(it.data)));
            let linked = near.filter(|&(other, there)| {
                other != node
                    && radio.range.is_none_or(|range| at.is_within(range, there))
                    && walls.is_free(node, other)
            });
            let cost = |there: Point| if radio.counts_hops { 1.0 } else { at.distance(there) };
            let links: Vec<_> = linked.map(|(other, there)| (other, cost(there))).collect();
            let bytes = size_of_val(&links[..]);
            job.check_budget("the links", total.fetch_add(bytes, Ordering::Relaxed) + bytes)
                .map(|()| links)
        };
        let all = (0..scene.node_count() as u32).into_par_iter().map(NodeId);
        Ok(Self { scene, visibility: None, onward: all.map(links).collect::<Result<_, _>>()? })
    }

    /// A device's links and their costs, in a radio network.
    pub(super) fn links(&self, device: NodeId) -> &[(NodeId, f64)] {
        &self.onward[device.index()]
    }

    /// The edges by which a path can go on from a node, or all of them if a path can start there.
    pub(super) fn for_each_edge(
        &self,
        node: NodeId,
        starts: bool,
        mut visit: impl FnMut(NodeId, f64),
    ) {
        match self.visibility.filter(|_| starts) {
            Some(all) => edges(self.scene, all, node).for_each(|(to, length)| visit(to, length)),
            None => self.onward[node.index()].iter().for_each(|&(to, length)| visit(to, length)),
        }
    }

    /// For each of `nodes`, at its index, a number that just those on its island share.
    pub(super) fn islands(&self, nodes: &[NodeId]) -> Vec<usize> {
        if self.visibility.is_some() {
            return self.scene.nodes().map(|node| self.scene.island(node)).collect();
        }
        let mut islands = vec![usize::MAX; self.onward.len()];
        for &start in nodes {
            let mut reached = vec![start];
            while let Some(node) = reached.pop() {
                if islands[node.index()] == usize::MAX {
                    islands[node.index()] = start.index();
                    reached.extend(self.onward[node.index()].iter().map(|link| link.0));
                }
            }
        }
        islands
    }

    /// Each node's distance from `root`, which is infinite where there is no path.
    pub(super) fn distances(&self, root: NodeId) -> Vec<f64> {
        let mut distances = vec![f64::INFINITY; self.scene.node_count()];
        let mut queue = BinaryHeap::new();
        distances[root.index()] = 0.0;
        queue.extend(self.visibility.is_none().then_some(Reverse((0, root))));
        for (node, length) in self.visibility.iter().flat_map(|it| edges(self.scene, it, root)) {
            distances[node.index()] = length;
            // Non-negative floats order as their bits do.
            queue.push(Reverse((length.to_bits(), node)));
        }
        while let Some(Reverse((bits, node))) = queue.pop() {
            let so_far = f64::from_bits(bits);
            if so_far > distances[node.index()] {
                continue;
            }
            for &(next, length) in &self.onward[node.index()] {
                if so_far + length < distances[next.index()] {
                    distances[next.index()] = so_far + length;
                    queue.push(Reverse(((so_far + length).to_bits(), next)));
                }
            }
        }
        distances
    }
}

fn edges(
    scene: &Scene,
    visibility: &Visibility,
    from: NodeId,
) -> impl Iterator<Item = (NodeId, f64)> {
    let edge = move |&to: &NodeId| (to, scene.position(from).distance(scene.position(to)));
    visibility.neighbours(from).iter().map(edge)
}
