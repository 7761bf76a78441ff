//! Which number each node has in the tables. A clean build takes the scene's own; a mended one keeps
//! those that the devices already know.

use domc_geometry::{NodeId, Point, Scene};
use domc_tables::{self as tables, Site};

use super::RebuildReason;
use crate::stored_site::position;

/// An edit may always move, add or remove this many nodes, or a fifth of them if that is more.
const SMALL_EDIT: usize = 256;

/// The numbers of a scene's nodes. Some numbers may be unused.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Numbering {
    numbers: Vec<u32>,
    nodes: Vec<Option<NodeId>>,
}

impl Numbering {
    /// Each node's own number.
    pub fn plain(scene: &Scene) -> Self {
        let nodes: Vec<_> = scene.nodes().map(Some).collect();
        Self { numbers: (0..nodes.len() as u32).collect(), nodes }
    }

    /// The numbers that the same positions have in `old`, if it has just these positions.
    pub fn by_position(scene: &Scene, old: &Site) -> Option<Self> {
        let mut numbering = Self::open(scene, old);
        numbering.match_positions(scene, old);
        let is_whole = numbering.unnumbered().next().is_none();
        (is_whole && old.nodes().count() == scene.node_count()).then_some(numbering)
    }

    /// A node keeps the number of the node with its name in `old`, or else of the node that stood where it
    /// stands. Any other takes the free number that was last used nearest to it, or a new one.
    pub fn inherit(
        scene: &Scene,
        old: &Site,
        same_name: &[(NodeId, tables::NodeId)],
    ) -> Result<Self, RebuildReason> {
        let mut numbering = Self::open(scene, old);
        let stays = |&(node, number): &(NodeId, tables::NodeId)| {
            scene.position(node) == position(old, number)
        };
        // A corner may have several names, and goes with the one that has not moved.
        for &(node, number) in same_name.iter().filter(|it| stays(it)).chain(same_name) {
            numbering.offer(node, number);
        }
        numbering.match_positions(scene, old);

        let (nodes, added) = (scene.node_count(), numbering.unnumbered().collect::<Vec<_>>());
        let numbered = (0..).map(tables::NodeId).zip(&numbering.nodes);
        let unmoved = numbered.filter(|(number, it)| it.is_some_and(|it| stays(&(it, *number))));
        let (unmoved, larger) = (unmoved.count(), nodes.max(old.nodes().count()));
        if 4 * (nodes - added.len()) < larger.max(1) {
            return Err(RebuildReason::OtherSite);
        } else if old.node_count() + added.len() > tables::NODE_LIMIT
            || 4 * unmoved < larger
            || larger - unmoved > SMALL_EDIT.max(larger / 5)
        {
            return Err(RebuildReason::LargeEdit);
        }
        let mut free: Vec<tables::NodeId> = numbering.unused().collect();
        for node in added {
            let distance = |k: &usize| distance_key(scene.position(node), position(old, free[*k]));
            let number = match (0..free.len()).min_by_key(distance) {
                Some(nearest) => free.swap_remove(nearest),
                None => {
                    numbering.nodes.push(None);
                    tables::NodeId(numbering.nodes.len() as u32 - 1)
                }
            };
            numbering.offer(node, number);
        }
        Ok(numbering)
    }

    fn open(scene: &Scene, old: &Site) -> Self {
        Self { numbers: vec![u32::MAX; scene.node_count()], nodes: vec![None; old.node_count()] }
    }

    fn match_positions(&mut self, scene: &Scene, old: &Site) {
        for number in old.nodes() {
            if self.nodes[number.index()].is_none()
                && let Some(node) = scene.node_at(position(old, number))
            {
                self.offer(node, number);
            }
        }
    }

    /// Pairs a node and a number, if both are free.
    fn offer(&mut self, node: NodeId, number: tables::NodeId) {
        if self.numbers[node.index()] == u32::MAX && self.nodes.get(number.index()) == Some(&None) {
            (self.numbers[node.index()], self.nodes[number.index()]) = (number.0, Some(node));
        }
    }

    fn unnumbered(&self) -> impl Iterator<Item = NodeId> {
        (0..).zip(&self.numbers).filter(|it| *it.1 == u32::MAX).map(|it| NodeId(it.0))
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

    /// The numbers that no node has.
    pub fn unused(&self) -> impl Iterator<Item = tables::NodeId> {
        (0..).zip(&self.nodes).filter(|it| it.1.is_none()).map(|it| tables::NodeId(it.0))
    }
}

/// Orders as the distance does.
pub(super) fn distance_key(a: Point, b: Point) -> u64 {
    a.distance(b).to_bits()
}
