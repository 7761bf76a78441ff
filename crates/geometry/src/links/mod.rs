//! The links of a radio network: pairs of devices that see each other and are within range.

mod candidates;
mod cut_nodes;
mod relays;
mod spread;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

pub use self::cut_nodes::cut_nodes;
use crate::lines_of_sight::{BYTES_PER_EDGE, lines_of_sight};
use crate::{Job, Mesh, NodeId, Path, Point, Rows, Scene, Stop};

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
    /// Each device's node of the ground, and the device at each of those.
    ground_nodes: Vec<NodeId>,
    at_ground_nodes: Vec<Option<NodeId>>,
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
        let devices = Vec::from_iter(devices.iter().filter_map(|&at| ground.node_at(at)));
        Self::find(ground, &Mesh::new(ground), &devices, range, &Job::default()).ok()
    }

    /// The same for some nodes of `ground`, as a job. More than [`Self::LIMIT`] links are refused as
    /// over a budget that is less than the job's own.
    #[doc(hidden)]
    pub fn find(
        ground: &Scene,
        mesh: &Mesh,
        devices: &[NodeId],
        range: Option<i64>,
        job: &Job,
    ) -> Result<Self, Stop> {
        let mut is_device = vec![false; ground.node_count()];
        devices.iter().for_each(|device| is_device[device.index()] = true);
        let is_device = |node: NodeId| is_device[node.index()];
        let devices: Vec<NodeId> = ground.nodes().filter(|&node| is_device(node)).collect();
        let job = &job.at_most(2 * Self::LIMIT * BYTES_PER_EDGE);
        let seen = lines_of_sight((ground, mesh), is_device, range, "the links", job)?;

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
        let ground_nodes: Vec<NodeId> =
            scene.nodes().filter_map(|node| ground.node_at(scene.position(node))).collect();
        let mut at_ground_nodes = vec![None; ground.node_count()];
        scene
            .nodes()
            .zip(&ground_nodes)
            .for_each(|(it, at)| at_ground_nodes[at.index()] = Some(it));
        let row =
            |at: &NodeId| seen[at.index()].iter().filter_map(|it| at_ground_nodes[it.index()]);
        let neighbours = ground_nodes.iter().map(row).collect();
        Ok(Self { devices: scene, ground_nodes, at_ground_nodes, neighbours, range })
    }

    /// The device at a node of the ground, if there is one.
    pub fn device_at(&self, node: NodeId) -> Option<NodeId> {
        self.at_ground_nodes[node.index()]
    }

    /// The node of the ground at which a device stands.
    pub fn ground_node(&self, device: NodeId) -> NodeId {
        self.ground_nodes[device.index()]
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
        Path::NONE
    }
}
