//! One shortest path, by A* with sight computed on demand. It needs no visibility graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::sight::Viewer;
use crate::{Mesh, NodeId, Scene};

/// A shortest path through free space.
#[derive(Clone, Debug, PartialEq)]
pub struct Path {
    /// Its ends and the corners between them. None if the ends are on different islands.
    pub nodes: Vec<NodeId>,
    /// Its length, in the user's units. Infinite if the ends are on different islands.
    pub length: f64,
}

// A length is never NaN.
impl Eq for Path {}

impl Mesh {
    /// The shortest path between two nodes of the scene that this mesh was made from.
    pub fn shortest_path(&self, scene: &Scene, from: NodeId, to: NodeId) -> Path {
        if scene.island(from) != scene.island(to) {
            return Path { nodes: Vec::new(), length: f64::INFINITY };
        }
        let mut viewer = Viewer::new(scene, self);
        let mut best = vec![(f64::INFINITY, from); scene.node_count()];
        let mut settled = vec![false; scene.node_count()];
        best[from.index()].0 = 0.0;
        // Non-negative floats order as their bits do.
        let mut queue = BinaryHeap::from([Reverse((0, from))]);
        while let Some(Reverse((_, node))) = queue.pop().filter(|next| next.0.1 != to) {
            if std::mem::replace(&mut settled[node.index()], true) {
                continue;
            }
            let (so_far, here) = (best[node.index()].0, scene.position(node));
            for next in viewer.nearest_from(node) {
                let there = scene.position(next);
                let length = so_far + here.distance(there);
                if length < best[next.index()].0 && !settled[next.index()] {
                    best[next.index()] = (length, node);
                    let estimate = length + there.distance(scene.position(to));
                    queue.push(Reverse((estimate.to_bits(), next)));
                }
            }
        }

        let mut nodes = vec![to];
        let mut at = to;
        while at != from {
            let before = best[at.index()].1;
            if let [.., after, _] = nodes[..]
                && scene.position(at).is_on_segment(scene.position(before), scene.position(after))
            {
                nodes.pop();
            }
            nodes.push(before);
            at = before;
        }
        nodes.reverse();
        Path { nodes, length: best[to.index()].0 }
    }
}
