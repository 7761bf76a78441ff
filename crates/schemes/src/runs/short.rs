//! Runs from short trees. The destinations are cut into *shares*, which threads work on apart.
//!
//! The cuts depend on the destinations alone, so the tables do not depend on the number of threads.

use std::ops::Range;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering};

use domc_geometry::{Job, NodeId, ShortSearch, ShortTree, Stop, Visibility};
use domc_tables::Network;
use rayon::prelude::*;

use super::cost;
use super::hops::Hops;
use super::reach::Split;
use super::seams::Seams;
use super::stand_ins::{self, Centre};
use super::walk::Walk;
use crate::{Numbering, Terrain, ranges};

/// More shares keep more threads busy, but each adds a whole tree, and an entry to some tables.
const MOST_SHARES: usize = 64;
const SMALLEST_SHARE: usize = 1024;

/// About what one thread holds: a run, the search, and a tree for each level of stand-ins.
const BYTES_PER_NODE: usize = 320;

/// Destinations that follow each other on one island.
pub(super) struct Share {
    pub(super) island: Range<u32>,
    /// Where each stands in the order of all destinations.
    pub(super) places: Vec<u32>,
    pub(super) centres: Vec<Centre>,
    /// The one that stands in for all, and has a whole tree.
    pub(super) top: u32,
}

impl Share {
    pub(super) fn centre(&self, place: u32) -> &Centre {
        &self.centres[place as usize]
    }

    /// The nodes of its island.
    pub(super) fn nodes(&self) -> impl Iterator<Item = NodeId> + use<> {
        self.island.clone().map(NodeId)
    }
}

/// A plan for `runs` tables in which far nodes aim at a neighbour of the destination.
pub struct ShortTrees {
    order: Vec<NodeId>,
    shares: Vec<Share>,
    split: Split,
}

impl ShortTrees {
    /// A plan for the scene's own order, if it should at least halve the time of whole trees. That depends on
    /// the graph and the bound alone.
    pub fn if_faster(graph: &Visibility, bound: f64, job: &Job) -> Result<Option<Self>, Stop> {
        if bound < Split::LEAST_BOUND {
            return Ok(None);
        }
        let order = Vec::from_iter(graph.scene().nodes());
        let size = order.len().div_ceil(MOST_SHARES).max(SMALLEST_SHARE);
        let plan = Self::plan(graph, order, Split::new(bound), size, job)?;
        Ok(cost::pays(graph, &plan.shares, plan.split).then_some(plan))
    }

    /// A plan whatever it saves, with shares of up to `size` destinations. `None` if the bound is too near to 1.
    pub fn with_shares_of(
        size: usize,
        graph: &Visibility,
        bound: f64,
        job: &Job,
    ) -> Result<Option<Self>, Stop> {
        let order = Vec::from_iter(graph.scene().nodes());
        let plan = || Self::plan(graph, order, Split::new(bound), size.max(1), job);
        (bound >= Split::LEAST_BOUND).then(plan).transpose()
    }

    /// Makes the tables, under any numbering. It reads none of the terrain's trees.
    pub fn tables(
        &self,
        numbering: &Numbering,
        terrain: Terrain,
        job: &Job,
    ) -> Result<Network, Stop> {
        let order = numbering.order();
        let ranges = if order == self.order {
            self.ranges(terrain, job)?
        } else {
            let size = self.shares.iter().map(|share| share.places.len()).max().unwrap_or(1);
            Self::plan(terrain.visibility, order, self.split, size, job)?.ranges(terrain, job)?
        };
        Ok(super::numbered(numbering, terrain.scene, &ranges))
    }

    fn plan(
        graph: &Visibility,
        order: Vec<NodeId>,
        split: Split,
        size: usize,
        job: &Job,
    ) -> Result<Self, Stop> {
        let island = |place: &u32| graph.scene().reach(order[*place as usize]);
        let mut places = Vec::from_iter(0..order.len() as u32);
        places.sort_by_cached_key(|place| island(place).start);
        let islands = places.chunk_by(|a, b| island(a) == island(b));
        let even = |all: &[u32]| all.len().div_ceil(all.len().div_ceil(size));
        let cuts = Vec::from_iter(islands.flat_map(|all| all.chunks(even(all))));
        let tick = job.pass(cuts.len());
        let share = |(search, tree): &mut (ShortSearch, ShortTree), places: &[u32]| {
            let destinations = Vec::from_iter(places.iter().map(|&place| order[place as usize]));
            let (centres, top) = stand_ins::choose(graph, &destinations, search, tree);
            tick().map(|()| Share {
                island: island(&places[0]),
                places: places.into(),
                centres,
                top,
            })
        };
        let memory = || (ShortSearch::new(graph), ShortTree::default());
        let shares = cuts.into_par_iter().map_init(memory, share).collect::<Result<_, _>>()?;
        Ok(Self { order, shares, split })
    }

    fn ranges(&self, terrain: Terrain, job: &Job) -> Result<ranges::RangeLists, Stop> {
        let (graph, nodes) = (terrain.visibility, self.order.len());
        let hops = Hops::new(graph, self.split.rate);
        let (tick, next, total) = (job.pass(nodes), AtomicUsize::new(0), AtomicUsize::new(0));
        let seams = Mutex::new(Seams::new(&self.shares, nodes));
        // Each thread takes the next share that is left, so few pieces wait to be joined.
        let work = |_| {
            let mut walk = Walk::new(graph, &hops, self.split);
            while let index = next.fetch_add(1, Ordering::Relaxed)
                && let Some(share) = self.shares.get(index)
            {
                let piece = walk.run(share, &tick)?;
                ranges::check_budget(
                    terrain,
                    job,
                    &total,
                    piece.heads.len() + piece.middles.len(),
                )?;
                seams.lock().expect("no thread has panicked").add(index, piece);
            }
            Ok(())
        };
        let room = job.memory_budget / 4 / (nodes.max(1) * BYTES_PER_NODE);
        (0..rayon::current_num_threads().min(room).max(1)).into_par_iter().try_for_each(work)?;
        Ok(seams.into_inner().expect("no thread has panicked").finish())
    }
}
