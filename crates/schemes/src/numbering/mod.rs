//! Which number each node has in the tables. A plain build numbers them in the scene's order, and
//! `inherit` keeps the numbers that devices already know.
//!
//! An unused number is *freed* if a node has had it, and else *spare*. Each spare number has a *stand-in*:
//! a node whose hops the tables give for it too. A new node near that one can then take the number, and
//! most tables serve it as they are.

mod inherit;
mod pack;

use domc_geometry::{NodeId, Scene};
use domc_tables::{self as tables, NODE_LIMIT};

pub use self::inherit::Update;

const UNNUMBERED: u32 = u32::MAX;

/// Firmware with the forwarder of format version 2 reads no table for more numbers.
const FIRMWARE_LIMIT: usize = 100_000;

/// The most numbers that a site should have, if it has `count`. Spare ones never take it past what such firmware reads.
fn limit_for(count: usize) -> usize {
    if count <= FIRMWARE_LIMIT { FIRMWARE_LIMIT } else { NODE_LIMIT }
}

/// The numbers of a scene's nodes.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numbering {
    numbers: Vec<u32>,
    nodes: Vec<Option<NodeId>>,
    /// The spare numbers in order, each with its stand-in.
    spares: Vec<(u32, NodeId)>,
}

impl Numbering {
    /// The scene's own order, with the share `spare` of all numbers left unused.
    pub fn plain(scene: &Scene, spare: f64) -> Self {
        let mut numbering = Self::open(scene, 0);
        numbering.extend(scene, spare);
        numbering
    }

    fn open(scene: &Scene, count: usize) -> Self {
        let numbers = vec![UNNUMBERED; scene.node_count()];
        Self { numbers, nodes: vec![None; count], spares: Vec::new() }
    }

    /// Appends a number for each node that has none. Among those it spreads as many spare numbers as
    /// bring them up to that share, with stand-ins from all over the scene.
    fn extend(&mut self, scene: &Scene, spare: f64) {
        let nodes = scene.node_count();
        let wanted = (nodes as f64 * spare / (1.0 - spare) - 1e-6).ceil() as usize;
        let needed = self.count() + self.unnumbered().count();
        let room = limit_for(needed).saturating_sub(needed);
        let stock = wanted.saturating_sub(self.spares.len()).min(room) as u64;
        for node in scene.nodes() {
            if self.numbers[node.index()] == UNNUMBERED {
                self.numbers[node.index()] = self.count() as u32;
                self.nodes.push(Some(node));
            }
            let due = |node: u32| u64::from(node) * stock / nodes as u64;
            for _ in due(node.0)..due(node.0 + 1) {
                self.spares.push((self.count() as u32, node));
                self.nodes.push(None);
            }
        }
    }

    fn unnumbered(&self) -> impl Iterator<Item = NodeId> {
        (0..).zip(&self.numbers).filter(|it| *it.1 == UNNUMBERED).map(|it| NodeId(it.0))
    }

    /// How many numbers there are, used or not.
    pub fn count(&self) -> usize {
        self.nodes.len()
    }

    /// The number of a node.
    #[inline]
    pub fn number(&self, node: NodeId) -> tables::NodeId {
        tables::NodeId(self.numbers[node.index()])
    }

    /// The node that has a number, if any does.
    #[inline]
    pub fn node(&self, number: u32) -> Option<NodeId> {
        *self.nodes.get(number as usize)?
    }

    /// The nodes in the order of their numbers.
    pub(crate) fn order(&self) -> Vec<NodeId> {
        self.nodes.iter().flatten().copied().collect()
    }

    /// Whether that is the scene's own order.
    pub fn is_in_order(&self) -> bool {
        self.numbers.is_sorted()
    }

    /// The numbers that no node has.
    pub fn unused(&self) -> impl Iterator<Item = tables::NodeId> {
        (0..).zip(&self.nodes).filter(|it| it.1.is_none()).map(|it| tables::NodeId(it.0))
    }

    /// Those that no node has ever had, each with its stand-in.
    pub fn spares(&self) -> impl Iterator<Item = (tables::NodeId, NodeId)> {
        self.spares.iter().map(|&(number, stand_in)| (tables::NodeId(number), stand_in))
    }
}

#[cfg(test)]
mod tests {
    use domc_geometry::Point;

    use super::*;

    #[test]
    fn spare_numbers_keep_a_site_within_what_firmware_reads() {
        let count = |nodes: i64| {
            let points = Vec::from_iter((0..nodes).map(|k| Point::new(k % 400, k / 400)));
            Numbering::plain(&Scene::new(&[], &points), 0.25).count()
        };
        assert_eq!([60_000, 90_000, 120_000].map(count), [80_000, 100_000, 160_000]);
    }
}
