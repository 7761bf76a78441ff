//! The numbers of an edited site. A node that stays keeps its number, and a new one takes an unused one.

use std::cell::LazyCell;

use domc_geometry::{NodeId, Point, Scene, Visibility};
use domc_tables::{self as tables, NODE_LIMIT, Site};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{Numbering, UNNUMBERED};
use crate::stored_site::position;

/// A number is near a new node if it is among so many nearest.
const NEAR: usize = 96;

/// A far number costs nearly every table two entries, so only so many new nodes at once may take one.
const MOST_FAR: usize = 16;

/// When the numbers run out, at least this share is made spare, whatever the param says.
const LEAST_STOCK: f64 = 0.1;

/// What an edit did to the nodes of a site whose numbers were kept.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Update {
    /// How many nodes are new.
    pub added: usize,
    /// How many have kept their number in another place.
    pub moved: usize,
    /// How many are gone.
    pub removed: usize,
    /// Whether the boundary of the ground has changed.
    pub has_new_walls: bool,
    /// The numbers of new nodes that other nodes have had before.
    pub reused: Vec<tables::NodeId>,
    /// How many numbers were added, since the unused ones ran out. That changes every table.
    pub new_numbers: usize,
}

type Places<T> = RTree<GeomWithData<[f64; 2], T>>;

fn places<T>(all: impl Iterator<Item = (Point, T)>) -> Places<T> {
    RTree::bulk_load(all.map(|(at, data)| GeomWithData::new(at.to_units(), data)).collect())
}

impl Numbering {
    /// A node keeps the number of the node with its name in `old`, or else of the node that stood where it
    /// stands. Any other has none until [`Self::complete`]. `None` if `old` is another site.
    ///
    /// `same_name` pairs nodes with old numbers. A map's corners are in `same_name_in_map` instead, and go by
    /// position first, because it is not the user who says where a map's outline starts.
    pub fn inherit(
        scene: &Scene,
        old: &Site,
        [same_name, same_name_in_map]: [&[(NodeId, tables::NodeId)]; 2],
    ) -> Option<(Self, Update)> {
        let mut numbering = Self::open(scene, old.node_count());
        let stays = |&(node, number): &(NodeId, tables::NodeId)| {
            scene.position(node) == position(old, number)
        };
        // A corner may have several names, and goes with the one that has not moved.
        let by_name = same_name.iter().filter(|it| stays(it)).chain(same_name).copied();
        let by_position =
            old.nodes().filter_map(|it| Some((scene.node_at(position(old, it))?, it)));
        for (node, number) in by_name.chain(by_position).chain(same_name_in_map.iter().copied()) {
            numbering.offer(node, number);
        }

        let kept = || old.nodes().filter_map(|it| Some((numbering.node(it.0)?, it)));
        let (count, before, after) = (kept().count(), old.nodes().count(), scene.node_count());
        let is_in_place =
            |it: tables::NodeId| numbering.node(it.0).is_some_and(|n| stays(&(n, it)));
        let points = old.points().filter(|point| is_in_place(point.1)).count();
        if 4 * count < before.min(after) && 2 * points < old.points().count().max(1) {
            return None;
        }
        let update = Update {
            added: after - count,
            moved: kept().filter(|it| !stays(it)).count(),
            removed: before - count,
            ..Update::default()
        };
        let nodes = LazyCell::new(|| places(scene.nodes().map(|it| (scene.position(it), it))));
        let with_stand_in = |&spare: &tables::NodeId| {
            let at = position(old, spare);
            let nearest = || Some(nodes.nearest_neighbor(at.to_units())?.data);
            Some((spare.0, scene.node_at(at).or_else(nearest)?))
        };
        numbering.spares = old.spare_numbers().iter().filter_map(with_stand_in).collect();
        Some((numbering, update))
    }

    /// Numbers the new nodes. Each takes a spare number near it if it can, and a freed one last. If the
    /// unused numbers will not do, it adds a stock that makes the share `spare` of all numbers spare.
    pub fn complete(&mut self, graph: &Visibility, old: &Site, spare: f64, update: &mut Update) {
        let scene = graph.scene();
        let numbers = || (0..old.node_count() as u32).map(tables::NodeId);
        let all = LazyCell::new(|| places(numbers().map(|it| (position(old, it), it))));
        let near = |node: NodeId| {
            all.nearest_neighbor_iter(scene.position(node).to_units()).take(NEAR).map(|it| it.data)
        };
        self.take(graph, old, true, near);
        let left = self.unnumbered().count();
        if left <= MOST_FAR || self.count() + left > NODE_LIMIT {
            self.take(graph, old, true, |_| numbers());
            update.reused = self.take(graph, old, false, |_| numbers());
        } else {
            update.reused = self.take(graph, old, false, near);
        }
        self.spares.retain(|spare| self.nodes[spare.0 as usize].is_none());
        if self.unnumbered().next().is_some() {
            self.extend(scene, spare.max(LEAST_STOCK));
        }
        update.new_numbers = self.count() - old.node_count();
    }

    /// Gives each node without a number the best of its `choices` that is spare, or that is freed. Returns
    /// the numbers that it has given.
    fn take<Choices: Iterator<Item = tables::NodeId>>(
        &mut self,
        graph: &Visibility,
        old: &Site,
        is_spare: bool,
        choices: impl Fn(NodeId) -> Choices,
    ) -> Vec<tables::NodeId> {
        let (scene, mut taken) = (graph.scene(), Vec::new());
        for node in Vec::from_iter(self.unnumbered()) {
            let rated = |number: tables::NodeId| {
                let found = self.spares.binary_search_by_key(&number.0, |spare| spare.0);
                let stand_in = found.ok().map(|index| self.spares[index].1);
                let distance = scene.position(node).distance(position(old, number));
                // Routes to a node behind a wall are of less use, and to one on another island of none.
                let is_apart = stand_in.is_some_and(|it| scene.island(it) != scene.island(node));
                let is_hidden =
                    stand_in.is_some_and(|it| it != node && !graph.neighbours(node).contains(&it));
                let cost = distance * if is_hidden { 3.0 } else { 1.0 };
                (stand_in.is_some() == is_spare).then_some((is_apart, cost.to_bits(), number))
            };
            let unused = choices(node).filter(|number| self.node(number.0).is_none());
            if let Some((.., number)) = unused.filter_map(rated).min() {
                self.offer(node, number);
                taken.push(number);
            }
        }
        taken
    }

    /// Pairs a node and a number, if both are free.
    fn offer(&mut self, node: NodeId, number: tables::NodeId) {
        if self.numbers[node.index()] == UNNUMBERED && self.nodes.get(number.index()) == Some(&None)
        {
            (self.numbers[node.index()], self.nodes[number.index()]) = (number.0, Some(node));
        }
    }
}
