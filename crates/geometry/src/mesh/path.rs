//! One shortest path, by A* with sight computed on demand. It needs no visibility graph.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Location, Mesh, Viewer};
use crate::{NodeId, Point, Scene};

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

impl Path {
    pub(crate) const NONE: Self = Self { nodes: Vec::new(), length: f64::INFINITY };
}

impl Mesh {
    /// The shortest path between two nodes of the scene that this mesh was made from.
    pub fn shortest_path(&self, scene: &Scene, from: NodeId, to: NodeId) -> Path {
        if scene.island(from) != scene.island(to) {
            return Path::NONE;
        }
        let ends = [from, to].map(|node| scene.position(node));
        self.search(scene, ends, &[from], |node| node == to)
    }

    /// The shortest path between two positions. Its `nodes` are only the corners between them. `None`
    /// if an end is blocked.
    #[doc(hidden)]
    pub fn shortest_between(&self, scene: &Scene, [from, to]: [Point; 2]) -> Option<Path> {
        let (mut viewer, mut ends) = (Viewer::default(), <[Location; 2]>::default());
        for (end, at) in ends.iter_mut().zip([from, to]) {
            end.set(self, at, self.walk_to(0, at));
        }
        let region = |end: &Location| Some(self.regions[*end.triangles.first()? as usize]);
        if region(&ends[0])? != region(&ends[1])? {
            return Some(Path::NONE);
        } else if viewer.sees(self, ends.each_ref(), |_| ()) {
            return Some(Path { nodes: Vec::new(), length: from.distance(to) });
        }
        let [first, last] = ends.map(|end| {
            let mut seen = Vec::new();
            viewer.look_round(self, &end, |_, _| true, |node| seen.push(node));
            seen.sort_unstable();
            seen
        });
        let found = self.search(scene, [from, to], &first, |it| last.binary_search(&it).is_ok());
        let corners = found.nodes.iter().map(|&node| scene.position(node));
        let way: Vec<Point> = [from].into_iter().chain(corners).chain([to]).collect();
        let bends = found.nodes.iter().zip(way.windows(3));
        let bends = bends.filter(|(_, three)| !three[1].is_on_segment(three[0], three[2]));
        let length = found.length + way[way.len() - 2].distance(to);
        Some(Path { nodes: bends.map(|(&node, _)| node).collect(), length })
    }

    /// The shortest way from a position to one of the `first` nodes, which it sees, and on to a node
    /// that `is_last`, since it sees the other position. Its length leaves out that last step.
    fn search(
        &self,
        scene: &Scene,
        [from, to]: [Point; 2],
        first: &[NodeId],
        is_last: impl Fn(NodeId) -> bool,
    ) -> Path {
        let mut viewer = Viewer::default();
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
                return Path::NONE;
            };
            if is_last(node) {
                break node;
            }
            if std::mem::replace(&mut settled[node.index()], true) {
                continue;
            }
            let (so_far, here) = (best[node.index()].0, scene.position(node));
            for next in viewer.nearest_from(self, node, |_, _| true) {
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
