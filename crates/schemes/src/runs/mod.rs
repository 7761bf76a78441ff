//! The `runs` scheme: the longest runs of destinations for which one hop is good enough.
//!
//! This is *interval routing* (Santoro and Khatib, 1985) with a bound on stretch. With the bound 1 its
//! tables are a *compressed path database* (Botea, 2011).
//!
//! A neighbour u of v is *admissible* for t if |vu| / bound + d(u, t) ≤ d(v, t). Each such hop pays
//! for its length with progress, so any series of them reaches t within the bound. Destinations
//! stream past in order, and a node remembers only which neighbours have been admissible for all of
//! its current run.
//!
//! `whole` does just that, with a whole tree for each destination, so its time grows with the square of
//! the nodes. On a large site, [`ShortTrees`] let far nodes aim at a neighbour of the destination:
//!
//! | Step | What it does |
//! |---|---|
//! | `short` | Cuts the destinations into *shares*, and hands them to threads |
//! | `stand_ins` | Gives each destination of a share another that stands in for it |
//! | `reach` | Says how far a tree must grow before its stand-in's will do |
//! | `cost` | Foretells whether that saves enough time to be worth larger tables |
//! | `hops` | Picks the neighbours that a node tries |
//! | `walk` | Grows a share's trees in order, and extends the runs of the nodes that they reach |
//! | `choices` | Keeps the hops that serve one run |
//! | `seams` | Joins the runs of one share to those of the next |

mod choices;
mod cost;
mod hops;
mod reach;
mod seams;
mod short;
mod stand_ins;
mod walk;
mod whole;

use domc_geometry::lanes::{LANES, Lengths};
use domc_geometry::{BlockReader, Job, NodeId, Scene, Search, Source, Stop};
use domc_tables::Network;

#[doc(hidden)]
pub use self::short::ShortTrees;
use crate::ranges::RangeLists;
use crate::{Numbering, Terrain, network};

/// Makes tables whose routes are at most `bound` times as long as the shortest.
pub fn tables(terrain: Terrain, bound: f64, job: &Job) -> Result<Network, Stop> {
    let Terrain { scene, visibility, trees, .. } = terrain;
    let distances = |reader: &mut BlockReader, index: usize, distances: &mut Vec<Lengths>| {
        reader.block(index).distances(visibility, distances);
    };
    let order = Vec::from_iter(scene.nodes());
    let ranges =
        whole::ranges(terrain, &order, bound, job, || trees.reader(visibility), distances)?;
    Ok(network::with_single_parts(scene, &ranges))
}

/// The same for numbers in any order. It grows its own trees, sixteen consecutive numbers at a time.
#[doc(hidden)]
pub fn tables_for(
    numbering: &Numbering,
    terrain: Terrain,
    bound: f64,
    job: &Job,
) -> Result<Network, Stop> {
    let order = numbering.order();
    let distances = |search: &mut Search, index: usize, distances: &mut Vec<Lengths>| {
        let roots = order[index * LANES..].iter().take(LANES).enumerate();
        let sources = roots.map(|(lane, &node)| Source { node, lane, offset: 0.0 });
        search.run(sources).clone_into(distances);
    };
    let ranges =
        whole::ranges(terrain, &order, bound, job, || Search::new(terrain.visibility), distances)?;
    Ok(numbered(numbering, terrain.scene, &ranges))
}

/// Tables from ranges that go by places in the numbering's order.
fn numbered(numbering: &Numbering, scene: &Scene, ranges: &RangeLists) -> Network {
    let entries = |node: NodeId| {
        ranges[node.index()].iter().map(|it| (it.first, network::via(it.value))).collect()
    };
    numbering.network(scene, |place, _| place as u32, entries)
}
