//! One shortest path, by A* with sight computed on demand. It needs no visibility graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::sight::Viewer;
use crate::{Mesh, NodeId, Point, Scene};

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
        let ends = [from, to].map(|node| scene.position(node));
        self.search(scene, ends, &[from], |node| node == to)
    }

    /// The shortest way from a position to one of the `first` nodes, which it sees, and on to a node
    /// that `is_last`, since it sees the other position. Its length leaves out that last step.
    pub(crate) fn search(
        &self,
        scene: &Scene,
        [from, to]: [Point; 2],
        first: &[NodeId],
        is_last: impl Fn(NodeId) -> bool,
    ) -> Path {
        let mut viewer = Viewer::new(scene, self);
        // The length so far, and the node before. A first node is its own.
        let mut best = vec![(f64::INFINITY, NodeId(0)); scene.node_count()];
        let mut settled = vec![false; scene.node_count()];
        let mut queue = BinaryHeap::new();
        for &node in first {
            let there = scene.position(node);
            best[node.index()] = (from.distance(there), node);
            // Non-negative floats order as their bits do.
            queue.push(Reverse(((from.distance(there) + there.distance(to)).to_bits(), node)));
        }
        let last = loop {
            let Some(Reverse((_, node))) = queue.pop() else {
                return Path { nodes: Vec::new(), length: f64::INFINITY };
            };
            if is_last(node) {
                break node;
            }
            if std::mem::replace(&mut settled[node.index()], true) {
                continue;
            }
            let (so_far, here) = (best[node.index()].0, scene.position(node));
            for next in viewer.nearest_from(node) {
                let there = scene.position(next);
                let length = so_far + here.distance(there);
                if length < best[next.index()].0 && !settled[next.index()] {
                    best[next.index()] = (length, node);
                    let estimate = length + there.distance(to);
                    queue.push(Reverse((estimate.to_bits(), next)));
                }
            }
        };

        let mut nodes = vec![last];
        let mut at = last;
        while best[at.index()].1 != at {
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
        Path { nodes, length: best[last.index()].0 }
    }
}
