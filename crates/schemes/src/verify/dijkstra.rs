//! The shortest distances that routes are judged by: Dijkstra's algorithm with a binary heap.
//!
//! It shares the lines of sight with the builder, but not its fans, lanes, queue or rounded lengths.
//! So a fault in the builder's trees cannot pass by being made twice.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use domc_geometry::{NodeId, Point, Scene, Turn, Visibility, turn};
use rayon::prelude::*;

pub(super) struct Graph<'a> {
    scene: &'a Scene,
    visibility: &'a Visibility,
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
        Self { scene, visibility, onward: corners.par_iter().enumerate().map(tangents).collect() }
    }

    /// Each node's distance from `root`, which is infinite where there is no path.
    pub(super) fn distances(&self, root: NodeId) -> Vec<f64> {
        let mut distances = vec![f64::INFINITY; self.scene.node_count()];
        let mut queue = BinaryHeap::new();
        distances[root.index()] = 0.0;
        for (node, length) in edges(self.scene, self.visibility, root) {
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
