//! Whether short trees save enough time to be worth their larger tables.
//!
//! The answer must depend on the site alone, so it comes from counts and never from a clock.

use domc_geometry::{NodeId, ShortSearch, ShortTree, Visibility};
use rayon::prelude::*;

use super::reach::Split;
use super::short::Share;

/// The nodes for which the trees that reach them are counted.
const SAMPLES: usize = 32;

/// A short tree takes this many times as long for each node that it reaches as a whole one, which shares
/// its search with fifteen others. On maps, octagons and radio networks it is from 7 to 12.
const PAIRS_A_VISIT: f64 = 9.0;

/// The graph and the plan take as long as this many visits to each node.
const FIXED_VISITS: f64 = 100.0;

/// Whole trees pass over the nodes of other islands too, at this share of the cost.
const ACROSS_ISLANDS: f64 = 0.1;

/// Whether these shares should take at most half the time of whole trees.
pub(super) fn pays(graph: &Visibility, shares: &[Share], split: Split) -> bool {
    let nodes = graph.node_count() as f64;
    let pairs = |share: &Share| share.places.len() as f64 * share.island.len() as f64;
    let on_island = shares.iter().map(pairs).sum::<f64>() / nodes;
    let whole = on_island + ACROSS_ISLANDS * (nodes - on_island);
    2.0 * PAIRS_A_VISIT * (visits_a_node(graph, shares, split) + FIXED_VISITS) <= whole
}

/// How many trees reach a node, on average. One whole tree from a node tells which do.
fn visits_a_node(graph: &Visibility, shares: &[Share], split: Split) -> f64 {
    let count = |(search, tree): &mut (ShortSearch, ShortTree), sample: usize| {
        let node = NodeId(((2 * sample + 1) * graph.node_count() / (2 * SAMPLES)) as u32);
        search.grow(node, |_| f64::INFINITY, None, tree);
        let near = shares.iter().filter(|share| share.island.contains(&node.0));
        near.map(|share| trees_reaching(share, share.top, split, tree.distances())).sum::<usize>()
    };
    let memory = || (ShortSearch::new(graph), ShortTree::default());
    let samples = (0..SAMPLES).into_par_iter().with_min_len(8);
    samples.map_init(memory, count).sum::<usize>() as f64 / SAMPLES as f64
}

/// The tree of the centre at `place`, and those below it that reach the node which has these `distances`.
fn trees_reaching(share: &Share, place: u32, split: Split, distances: &[f64]) -> usize {
    let distance = |place: u32| distances[share.centre(place).node.index()];
    let reaches = |&&next: &&u32| distance(next) < split.limit(share.centre(next))(distance(place));
    let followers = share.centre(place).followers.iter().filter(reaches);
    1 + followers.map(|&next| trees_reaching(share, next, split, distances)).sum::<usize>()
}
