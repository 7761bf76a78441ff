//! Which destination stands in for which, from afar.
//!
//! Neighbouring ranges of destinations are joined until one is left, always the two that give the
//! shortest *chain*. Each range has a *centre*. The half with the longer chain gives its centre to the
//! whole, and that becomes the *stand-in* of the other half's centre.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::ops::Range;

use domc_geometry::floats::{between, dot};
use domc_geometry::{NodeId, STEPS_PER_UNIT, ShortSearch, ShortTree, Visibility};

/// From this depth on, the deeper half gives its centre. Each level holds a tree while it is walked.
const MOST_DEPTH: u32 = 20;

/// A destination, as the centre of the largest range that it stands in for.
pub(super) struct Centre {
    pub(super) node: NodeId,
    /// Places in the list of destinations.
    pub(super) range: Range<u32>,
    /// The longest sum of steps from a destination of the range up its stand-ins to here.
    pub(super) chain: f64,
    /// The length of a path to its own stand-in, or 0 if it has none.
    pub(super) step: f64,
    /// The centres whose stand-in it is, in order.
    pub(super) followers: Vec<u32>,
    depth: u32,
}

/// What is known of the distance between the centres on either side of a place.
#[derive(Clone, Copy, Default)]
struct Gap {
    least: f64,
    is_measured: bool,
}

/// A centre for each of `destinations`, which are on one island, and the place of the one that stands in for all.
pub(super) fn choose(
    graph: &Visibility,
    destinations: &[NodeId],
    search: &mut ShortSearch,
    tree: &mut ShortTree,
) -> (Vec<Centre>, u32) {
    let count = destinations.len();
    let mut centres = Vec::from_iter(destinations.iter().zip(0..).map(|(&node, place)| Centre {
        node,
        range: place..place + 1,
        chain: 0.0,
        step: 0.0,
        followers: Vec::new(),
        depth: 0,
    }));
    // Right for the first and the last place of each range.
    let mut centre_at = Vec::from_iter(0..count);
    let mut gaps = vec![Gap::default(); count];
    // Each gap waits once, under a lower bound on its chain. Non-negative floats order as their bits do.
    let mut queue = BinaryHeap::from_iter((1..count).map(|place| Reverse((0, place))));
    while let Some(Reverse((key, place))) = queue.pop() {
        let mut halves = [centre_at[place - 1], centre_at[place]];
        let weight = |it: &Centre| (it.depth.max(MOST_DEPTH), it.chain, it.range.len());
        if weight(&centres[halves[0]]) < weight(&centres[halves[1]]) {
            halves.reverse();
        }
        let [kept, follower] = centres.get_disjoint_mut(halves).expect("they are two ranges");
        let gap = &mut gaps[place];
        gap.least = gap.least.max(least_distance(graph, kept.node, follower.node));
        let chain = kept.chain.max(follower.chain + gap.least);
        if chain.to_bits() > key || !gap.is_measured {
            if chain.to_bits() <= key {
                *gap = measure(graph, [kept.node, follower.node], gap.least, search, tree);
            }
            queue.push(Reverse((chain.to_bits(), place)));
            continue;
        }
        let step = gap.least;
        (kept.chain, follower.step) = (chain, step);
        kept.depth = kept.depth.max(follower.depth + 1);
        kept.followers.push(halves[1] as u32);
        let Range { start, end } = follower.range;
        kept.range = kept.range.start.min(start)..kept.range.end.max(end);
        centre_at[kept.range.start as usize] = halves[0];
        centre_at[kept.range.end as usize - 1] = halves[0];
        // On the follower's other side, the centre has moved by `step`.
        if let Some(gap) = gaps.get_mut(if start as usize == place { end } else { start } as usize)
        {
            *gap = Gap { least: gap.least - step, is_measured: false };
        }
    }
    centres.iter_mut().for_each(|centre| centre.followers.sort_unstable());
    (centres, centre_at[0] as u32)
}

/// No path between two nodes is shorter.
fn least_distance(graph: &Visibility, a: NodeId, b: NodeId) -> f64 {
    let way = between(graph.scene().position(a), graph.scene().position(b));
    dot(way, way).sqrt() / STEPS_PER_UNIT as f64 * graph.least_cost_a_unit()
}

/// Looks for a path of up to twice the `least` that is known. Most pairs of centres that are far apart
/// are never joined, and so never need their distance.
fn measure(
    graph: &Visibility,
    [from, to]: [NodeId; 2],
    least: f64,
    search: &mut ShortSearch,
    tree: &mut ShortTree,
) -> Gap {
    if graph.neighbours(from).contains(&to) {
        return Gap { least: graph.length(from, to), is_measured: true };
    }
    let most = 2.0 * least.max(graph.length(from, to));
    search.grow(from, |node| most - least_distance(graph, node, to), None, tree);
    let found = tree.distances()[to.index()];
    Gap { least: found.min(most), is_measured: found <= most }
}
