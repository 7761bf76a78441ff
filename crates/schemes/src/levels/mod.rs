//! The tables that devices use in a site with levels or links, made from each level's own.
//!
//! Let B be the bound. An *exit* is a step of a link that leaves a node's island, or cuts across it. Write X(v)
//! for the length of the shortest way from v to the destination that takes one, and T(v) for that of the route by
//! the level's own tables, which is infinite on other islands. The invariant is that **the rest of a packet's route
//! is at most G(v) = min(T(v), B · X(v))**, which is within B of the shortest way.
//!
//! Where T is the less, v keeps its level's hop. Elsewhere it heads for an exit by the shortest path, and keeps
//! that hop for as many destinations in a row as it still lowers G by its own length.
//!
//! | Step | What it does |
//! |---|---|
//! | `stop_trees` | Grows a tree from each stop, on its own level |
//! | `exits` | Finds the distance from every stop to sixteen destinations, and the exits that are best for any |
//! | `by_exits` | Finds X for every node |
//! | `own_routes` | Reads the level's hops to those destinations, and measures T |
//! | `choose` | Extends each node's entries by them |
//! | `renumber` | Gives a node that can reach no link its level's table, in the numbers of the whole site |

mod by_exits;
mod choose;
mod exits;
mod own_routes;
mod renumber;
mod stop_trees;

use std::ops::Range;

use domc_geometry::lanes::{LANES, Lengths, U32Lanes};
use domc_geometry::{Job, NodeId, Rows, Scene, Stop};
use domc_tables::{self as tables, Network, Scheme, StopGraph, Table};
use fearless_simd::{Level as Instructions, dispatch};
use rayon::prelude::*;

use self::choose::Chooser;
use self::exits::Exits;
use self::own_routes::OwnRoutes;
use self::stop_trees::IslandTrees;
pub use self::stop_trees::StopTrees;
use crate::Numbering;

/// What a batch of blocks may hold, so that it stays in the caches.
const BATCH_BYTES: usize = 12 << 20;

/// One level, with tables that know of no link.
#[derive(Clone, Copy)]
pub struct Level<'a> {
    /// The nodes that have tables.
    pub scene: &'a Scene,
    pub numbering: &'a Numbering,
    pub network: &'a Network,
    pub trees: &'a StopTrees,
    /// For each of its own numbers, that in the whole site.
    pub numbers: &'a [tables::NodeId],
    pub counts_hops: bool,
}

impl Level<'_> {
    fn number(&self, node: NodeId) -> tables::NodeId {
        self.numbers[self.numbering.number(node).index()]
    }
}

/// An island that has stops. They are in the order of the graph's.
struct Island<'a> {
    level: &'a Level<'a>,
    trees: &'a IslandTrees,
    stops: Range<usize>,
    /// By row, the level's own table, as `own_routes` reads it.
    entries: Rows<crate::ranges::Range>,
}

#[derive(Clone, Copy)]
struct Destination {
    number: tables::NodeId,
    node: NodeId,
    /// Nothing if its island has no stop.
    island: Option<usize>,
}

/// What all nodes need to know of sixteen destinations.
#[derive(Default)]
struct Block<'a> {
    destinations: &'a [Destination],
    exits: Exits,
    /// One for each island that they are on.
    own: Vec<OwnRoutes>,
}

/// A table for each of `count` numbers. `graph` has the islands of the levels' trees, in order.
pub fn tables(
    levels: &[Level],
    graph: &StopGraph,
    (scheme, bound): (Scheme, f64),
    count: usize,
    job: &Job,
) -> Result<Network, Stop> {
    let islands =
        levels.iter().flat_map(|level| level.trees.islands.iter().map(move |it| (level, it)));
    let islands = islands.enumerate().map(|(k, (level, trees))| Island {
        level,
        trees,
        stops: graph.stops_of(k),
        entries: own_routes::entries(level, trees),
    });
    let islands = Vec::from_iter(islands);
    let mut made: Vec<Option<Table>> = vec![None; count];
    for table in across_links(levels, &islands, graph, (bound, count), job)? {
        let number = table.node().index();
        made[number] = Some(table);
    }
    for level in levels {
        let is_left = |&node: &NodeId| made[level.number(node).index()].is_none();
        let left = Vec::from_iter(level.scene.nodes().filter(is_left));
        for table in renumber::tables(level, &left, count) {
            let number = table.node().index();
            made[number] = Some(table);
        }
    }
    let or_empty = |(number, table): (u32, Option<Table>)| {
        table.unwrap_or_else(|| renumber::unused(scheme, tables::NodeId(number), count))
    };
    let tables = (0..).zip(made).map(or_empty).collect();
    Ok(Network::new(tables).expect("there is a table for each number"))
}

/// The tables of the nodes on `islands`.
fn across_links(
    levels: &[Level],
    islands: &[Island],
    graph: &StopGraph,
    (bound, count): (f64, usize),
    job: &Job,
) -> Result<Vec<Table>, Stop> {
    let mut choosers =
        Vec::from_iter(islands.iter().enumerate().map(|it| Chooser::new(graph, it, bound)));
    let Some(largest) = islands.iter().map(|island| island.trees.nodes.len()).max() else {
        return Ok(Vec::new());
    };
    let destinations = destinations(levels);
    let block_bytes = (graph.stop_count() + largest) * size_of::<(Lengths, U32Lanes)>();
    let size =
        (BATCH_BYTES / block_bytes).clamp(1, 64).next_multiple_of(rayon::current_num_threads());
    let mut blocks = Vec::from_iter((0..size).map(|_| Block::default()));
    let tick = job.pass(destinations.len().div_ceil(size * LANES));
    let arrivals = exits::arrivals(graph);
    for batch in destinations.chunks(size * LANES) {
        blocks.truncate(batch.len().div_ceil(LANES));
        blocks.par_iter_mut().zip(batch.par_chunks(LANES)).for_each(|(block, destinations)| {
            block.destinations = destinations;
            dispatch!(Instructions::new(), simd => {
                block.exits.find(simd, (graph, &arrivals), islands, destinations);
                OwnRoutes::read_all(simd, &mut block.own, &block.exits, islands, destinations);
            });
        });
        let extend = |chooser: &mut Chooser| dispatch!(Instructions::new(), simd => chooser.extend(simd, &blocks));
        let entries: usize = choosers.par_iter_mut().with_max_len(1).map(extend).sum();
        let bytes = entries * 3 * size_of::<crate::ranges::Range>();
        job.check_budget("the tables", bytes).and_then(|()| tick())?;
    }
    Ok(choosers
        .into_par_iter()
        .with_max_len(1)
        .flat_map_iter(|chooser| chooser.tables(count))
        .collect())
}

/// All nodes, in the order of their numbers.
fn destinations(levels: &[Level]) -> Vec<Destination> {
    let (mut all, mut first_island) = (Vec::new(), 0);
    for level in levels {
        all.extend(level.scene.nodes().map(|node| Destination {
            number: level.number(node),
            node,
            island: level.trees.island_of(node).map(|island| first_island + island),
        }));
        first_island += level.trees.islands.len();
    }
    all.sort_unstable_by_key(|destination| destination.number);
    all
}
