//! The numbers of an edited site. A node that stays keeps its number, and a new one takes an unused one.

use std::cell::LazyCell;

use domc_geometry::lanes::LANES;
use domc_geometry::{Job, NodeId, Point, Scene, Search, Source, Stop, Visibility};
use domc_tables::{self as tables, Site};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::{Numbering, UNNUMBERED, limit_for};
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
    pub fn complete(
        &mut self,
        (graph, old): (&Visibility, &Site),
        spare: f64,
        update: &mut Update,
        job: &Job,
    ) -> Result<(), Stop> {
        let scene = graph.scene();
        let numbers = || (0..old.node_count() as u32).map(tables::NodeId);
        let all = places(numbers().map(|it| (position(old, it), it)));
        let nodes = places(scene.nodes().map(|it| (scene.position(it), it)));
        let node_near = |number| nodes.nearest_neighbor(position(old, number).to_units());
        let mut search = Search::new(graph);

        // Gives each node that has no number the spare one, or the freed one, that it has the shortest way to.
        let mut take = |this: &mut Self, is_spare: bool, reach: usize| {
            let mut taken = Vec::new();
            for block in Vec::from_iter(this.unnumbered()).chunks(LANES) {
                if (job.cancelled)() {
                    return Err(Stop::Cancelled);
                }
                let choices = |&node: &NodeId| {
                    let near =
                        all.nearest_neighbor_iter(scene.position(node).to_units()).take(reach);
                    let fits = |it: &tables::NodeId| {
                        this.node(it.0).is_none()
                            && old.spare_numbers().binary_search(it).is_ok() == is_spare
                    };
                    Vec::from_iter(near.map(|it| it.data).filter(fits))
                };
                let choices = Vec::from_iter(block.iter().map(choices));
                if choices.iter().all(Vec::is_empty) {
                    continue;
                }
                let source = |(lane, &node)| Source { node, lane, offset: 0.0 };
                let distances = search.run(block.iter().enumerate().map(source));
                for (lane, (&node, choices)) in block.iter().zip(choices).enumerate() {
                    let way = |&number: &tables::NodeId| {
                        node_near(number).map(|it| distances[it.data.index()].0[lane].to_bits())
                    };
                    let unused = choices.into_iter().filter(|it| this.node(it.0).is_none());
                    if let Some(number) = unused.min_by_key(way) {
                        this.offer(node, number);
                        taken.push(number);
                    }
                }
            }
            Ok(taken)
        };
        take(self, true, NEAR)?;
        let left = self.unnumbered().count();
        let may_go_far = left <= MOST_FAR || self.count() + left > limit_for(self.count());
        if may_go_far {
            take(self, true, usize::MAX)?;
        }
        update.reused = take(self, false, if may_go_far { usize::MAX } else { NEAR })?;

        self.spares.retain(|spare| self.nodes[spare.0 as usize].is_none());
        if self.unnumbered().next().is_some() {
            self.extend(scene, spare.max(LEAST_STOCK));
        }
        update.new_numbers = self.count() - old.node_count();
        Ok(())
    }

    /// Pairs a node and a number, if both are free.
    fn offer(&mut self, node: NodeId, number: tables::NodeId) {
        if self.numbers[node.index()] == UNNUMBERED && self.nodes.get(number.index()) == Some(&None)
        {
            (self.numbers[node.index()], self.nodes[number.index()]) = (number.0, Some(node));
        }
    }
}
