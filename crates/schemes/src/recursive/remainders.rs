//! How far a packet still has to go once it has reached a centre.
//!
//! The route from v to t is d(v, c) long up to v's centre c for t, and from there on it is the route
//! from c. Knowing that remainder for each centre in each label prices any route with one addition.
//!
//! From a centre of t's label, the next leg leads to a centre that stands later in the same label, or
//! else the way to t is a shortest path. So one pass backward through a label finds all its remainders.

use domc_geometry::lanes::{LANES, Lengths};
use domc_geometry::{Job, NodeId, Rows, Stop};
use rayon::prelude::*;

use super::{Centres, FACE};
use crate::Terrain;
use crate::ranges::RangeLists;

/// A centre in a label, and the length of the route from it to the label's node.
#[derive(Clone, Copy, Default)]
pub(super) struct Remainder {
    pub(super) centre: NodeId,
    pub(super) length: f64,
}

/// An entry of a label.
#[derive(Clone, Copy, Default)]
struct Slot {
    destination: NodeId,
    position: u32,
}

/// How a route goes on from one centre of a label, as that centre's tree tells.
struct NextLeg {
    /// The position of the centre that it chooses in turn. Past the label, if it chooses none.
    next: u32,
    to_next: f64,
    to_destination: f64,
}

/// The remainders of each node's label.
pub(super) fn measure(
    terrain: Terrain,
    rho1: &RangeLists,
    centres: &Centres,
    bound: f64,
    job: &Job,
) -> Result<Rows<Remainder>, Stop> {
    let labels = &centres.labels;
    let slots = labels.iter().zip(0..).flat_map(|(label, node)| {
        label.iter().zip(0..).map(move |(centre, position)| {
            (centre.index() / LANES, Slot { destination: NodeId(node), position })
        })
    });
    let by_block = Rows::group(terrain.trees.block_count(), slots);

    let tick = job.pass(by_block.row_count());
    let of_block = |distances: &mut Vec<Lengths>, index: usize| {
        terrain.trees.block(terrain.visibility, index).distances(terrain.visibility, distances);
        tick().map(|()| next_legs(&by_block[index], distances, rho1, labels))
    };
    let legs: Vec<Vec<NextLeg>> = (0..by_block.row_count())
        .into_par_iter()
        .map_init(Vec::new, of_block)
        .collect::<Result<_, Stop>>()?;

    // Each block's legs are in the order of the labels, so a cursor a block finds them again.
    let mut cursors: Vec<_> = legs.iter().map(|block| block.iter()).collect();
    let (mut remainders, mut label_legs) = (Vec::with_capacity(labels.items().len()), Vec::new());
    for label in labels.iter() {
        label_legs.clear();
        label_legs.extend(label.iter().filter_map(|centre| cursors[centre.index() / LANES].next()));
        let start = remainders.len();
        remainders.extend(label.iter().map(|&centre| Remainder { centre, length: 0.0 }));
        add_up(&mut remainders[start..], &label_legs, bound);
    }
    Ok(Rows::cut(remainders, labels.iter().map(<[NodeId]>::len)))
}

/// `slots` ascend by destination, and their centres are the roots of `distances`.
fn next_legs(
    slots: &[Slot],
    distances: &[Lengths],
    rho1: &RangeLists,
    labels: &Rows<NodeId>,
) -> Vec<NextLeg> {
    let mut cursors = [0; LANES];
    let leg = |&Slot { destination, position }: &Slot| {
        let label = &labels[destination.index()];
        let centre = label[position as usize];
        let (lane, ranges) = (centre.index() % LANES, &rho1[centre.index()]);
        while ranges.get(cursors[lane] + 1).is_some_and(|range| range.first <= destination.0) {
            cursors[lane] += 1;
        }
        let next = if centre == destination { FACE } else { ranges[cursors[lane]].value };
        let to_next = label.get(next as usize).map_or(0.0, |next| distances[next.index()].0[lane]);
        NextLeg { next, to_next, to_destination: distances[destination.index()].0[lane] }
    };
    slots.iter().map(leg).collect()
}

/// A centre chooses a gate of a deeper component, which stands later in the label. It goes direct
/// by the same test, on the same numbers, as in `enforce`.
fn add_up(label: &mut [Remainder], legs: &[&NextLeg], bound: f64) {
    for (position, leg) in legs.iter().enumerate().rev() {
        let by_centre = label.get(leg.next as usize).map(|next| leg.to_next + next.length);
        let within_bound = by_centre.filter(|&length| length <= leg.to_destination * bound);
        label[position].length = within_bound.unwrap_or(leg.to_destination);
    }
}
