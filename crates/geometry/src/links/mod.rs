//! The links of a radio network: pairs of devices that see each other and are within range.

mod candidates;
mod cut_nodes;
mod find;
mod relays;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use self::find::seen_within;
use crate::{NodeId, Path, Point, Rows, Scene};

/// Devices, and which of them can talk to each other.
///
/// The devices are the points of a [`Scene`] of their own, whose islands are the parts of the network
/// that no link joins. All node numbers here are that scene's.
///
/// ```
/// use domc_geometry::{Links, Point, Scene};
///
/// // Three in a row, and the last is one grid step too far from the second.
/// let devices = [0, 10, 21].map(|x| Point::new(x, 0));
/// let links = Links::new(&Scene::new(&[], &devices), &devices, Some(10)).unwrap();
/// assert_eq!((links.count(), links.devices().island_count()), (1, 2));
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Links {
    devices: Scene,
    pub(crate) neighbours: Rows<NodeId>,
    pub(crate) range: Option<i64>,
}

impl Links {
    /// The most links that a network may have.
    pub const LIMIT: usize = 20_000_000;

    /// Finds the links between those nodes of `ground` that stand at `devices`. A link of exactly
    /// `range` grid steps counts. The time follows the nodes within range of each other. `None` if there
    /// are more than [`Self::LIMIT`].
    pub fn new(ground: &Scene, devices: &[Point], range: Option<i64>) -> Option<Self> {
        let mut is_device = vec![false; ground.node_count()];
        devices
            .iter()
            .filter_map(|&at| ground.node_at(at))
            .for_each(|it| is_device[it.index()] = true);
        let devices: Vec<NodeId> = ground.nodes().filter(|it| is_device[it.index()]).collect();
        let seen = seen_within(ground, &is_device, range)?;

        let mut islands = vec![u32::MAX; ground.node_count()];
        let mut count = 0;
        for &start in &devices {
            if islands[start.index()] == u32::MAX {
                let mut reached = vec![start];
                while let Some(node) = reached.pop() {
                    if std::mem::replace(&mut islands[node.index()], count) != count {
                        reached.extend(
                            seen[node.index()].iter().filter(|it| islands[it.index()] != count),
                        );
                    }
                }
                count += 1;
            }
        }
        let positions: Vec<Point> = devices.iter().map(|&node| ground.position(node)).collect();
        let scene = Scene::of_points(&positions, |device| islands[devices[device].index()]);
        let mut in_scene = vec![NodeId(0); ground.node_count()];
        let in_ground: Vec<NodeId> =
            scene.nodes().filter_map(|node| ground.node_at(scene.position(node))).collect();
        scene.nodes().zip(&in_ground).for_each(|(node, of)| in_scene[of.index()] = node);
        let row = |node: &NodeId| seen[node.index()].iter().map(|other| in_scene[other.index()]);
        Some(Self { neighbours: in_ground.iter().map(row).collect(), devices: scene, range })
    }

    /// The devices, numbered island by island.
    pub fn devices(&self) -> &Scene {
        &self.devices
    }

    /// The devices that one has a link to.
    #[inline]
    pub fn neighbours(&self, device: NodeId) -> &[NodeId] {
        &self.neighbours[device.index()]
    }

    /// How many links there are. Each serves both ways.
    pub fn count(&self) -> usize {
        self.neighbours.items().len() / 2
    }

    /// The shortest way over the links, or one with the fewest hops if `counts_hops`. Its `length`
    /// is in the user's units either way.
    pub fn shortest_path(&self, from: NodeId, to: NodeId, counts_hops: bool) -> Path {
        let distance =
            |a: NodeId, b: NodeId| self.devices.position(a).distance(self.devices.position(b));
        // Non-negative floats order as their bits do. Of as many hops, the shorter way wins.
        let mut best = vec![((u32::MAX, u64::MAX), to); self.devices.node_count()];
        best[to.index()].0 = (0, 0);
        let mut queue = BinaryHeap::from([Reverse(((0, 0), to))]);
        while let Some(Reverse((cost, node))) = queue.pop() {
            if node == from {
                let nodes =
                    std::iter::successors(Some(from), |&at| (at != to).then(|| best[at.index()].1));
                return Path { nodes: nodes.collect(), length: f64::from_bits(cost.1) };
            } else if cost > best[node.index()].0 {
                continue;
            }
            for &next in self.neighbours(node) {
                let length = f64::from_bits(cost.1) + distance(node, next);
                let cost = (cost.0 + u32::from(counts_hops), length.to_bits());
                if cost < best[next.index()].0 {
                    best[next.index()] = (cost, node);
                    queue.push(Reverse((cost, next)));
                }
            }
        }
        Path { nodes: Vec::new(), length: f64::INFINITY }
    }
}
