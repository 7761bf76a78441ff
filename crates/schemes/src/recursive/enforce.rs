//! The stretch bound, enforced: a pair whose route would exceed it gets a direct entry in ρ¹.
//!
//! Take a source v and a destination t, for which ρ¹ names a gate whose centre in t's label is c. The
//! route is then d(v, c) + R(c, t) long, where the remainder R comes from `remainders`. If that is
//! more than `bound` times d(v, t), the entry becomes *direct*: t is its own pseudo-destination, and
//! ρ² leads there by a shortest path.
//!
//! One pass is enough, because of this invariant: **R(c, t) is the length of the route from c in the
//! final tables**. `remainders` has already put c to the same test, with the same numbers, so a direct
//! entry made here for c is one that R counted on. And a node on the way to c reads only ρ², so its own
//! entries in ρ¹ change no one else's route. A packet that passes t on a leg stops there, which only
//! makes its route shorter than it was priced.
//!
//! Distances are symmetric, so a block of trees also tells sixteen *sources* how far everything is.

use std::sync::atomic::AtomicUsize;

use domc_geometry::lanes::{LANES, LaneSet, Lengths, U32Lanes};
use domc_geometry::{Block, Job, NodeId, Rows, Scene, Stop};
use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use super::remainders::Remainder;
use super::{DIRECT, FACE};
use crate::Terrain;
use crate::ranges::{self, Range, RangeLists, UNSET};

/// Some sources of one block set out for a pseudo-destination.
#[derive(Clone, Copy, Default)]
pub(super) struct Choice {
    pub(super) pseudo_destination: NodeId,
    pub(super) source_block: u16,
    pub(super) sources: LaneSet,
}

/// Returns the final ρ¹, and all choices by the block of their pseudo-destination.
pub(super) fn enforce(
    terrain: Terrain,
    rho1: &RangeLists,
    remainders: &Rows<Remainder>,
    bound: f64,
    job: &Job,
) -> Result<(RangeLists, Rows<Choice>), Stop> {
    let blocks = terrain.trees.block_count();
    let (tick, total) = (job.pass(blocks), AtomicUsize::new(0));
    let enforce_block = |distances: &mut Vec<Lengths>, index: usize| {
        let block = terrain.trees.block(terrain.visibility, index);
        block.distances(terrain.visibility, distances);
        let mut chosen = vec![LaneSet::NONE; rho1.len()];
        let sources = Sources { scene: terrain.scene, block: &block, distances, remainders, bound };
        let lists = dispatch!(Level::new(), simd => sources.enforce(simd, rho1, &mut chosen));
        let choices = chosen.into_iter().zip(0..).filter(|(sources, _)| !sources.is_empty());
        let choices: Vec<Choice> = choices
            .map(|(sources, node)| Choice {
                pseudo_destination: NodeId(node),
                source_block: index as u16,
                sources,
            })
            .collect();
        ranges::check_budget(
            terrain,
            job,
            &total,
            choices.len() + lists.iter().map(Vec::len).sum::<usize>(),
        )?;
        tick().map(|()| (lists, choices))
    };
    let (lists, choices): (Vec<_>, Vec<_>) = (0..blocks)
        .into_par_iter()
        .map_init(Vec::new, enforce_block)
        .collect::<Result<_, Stop>>()?;
    let choices =
        choices.iter().flatten().map(|&choice| (choice.pseudo_destination.index() / LANES, choice));
    Ok((lists.into_iter().flatten().take(rho1.len()).collect(), Rows::group(blocks, choices)))
}

struct Sources<'a> {
    scene: &'a Scene,
    block: &'a Block,
    distances: &'a [Lengths],
    remainders: &'a Rows<Remainder>,
    bound: f64,
}

impl Sources<'_> {
    /// Goes through all destinations. Notes in `chosen` which sources set out for each node.
    #[inline(always)]
    fn enforce<S: Simd>(
        &self,
        simd: S,
        rho1: &RangeLists,
        chosen: &mut [LaneSet],
    ) -> [Vec<Range>; LANES] {
        let mut cursor = Cursor::new(self.block, rho1);
        let mut lists: [Vec<Range>; LANES] =
            cursor.ahead.map(|ranges| Vec::with_capacity(ranges.len()));
        let mut latest = U32Lanes::all(UNSET);
        for (destination, label) in self.remainders.iter().enumerate() {
            cursor.advance(simd, destination as u32);
            let node = NodeId(destination as u32);
            let others = self.block.lanes_reaching(self.scene, node) & !self.block.lane_of(node);
            let limit = self.distances[destination].load(simd) * self.bound;
            let mut direct = cursor.direct & others;
            for &(position, lanes) in &cursor.gates[..cursor.gate_count] {
                // The destination's own lane is in whichever range was open, which may not fit.
                let Some(Remainder { centre, length }) = label.get(position as usize) else {
                    continue;
                };
                let too_long = limit.below(self.distances[centre.index()].load(simd) + *length);
                chosen[centre.index()] |= lanes & others & !too_long;
                direct |= lanes & others & too_long;
            }
            chosen[destination] |= direct;

            let mut values = cursor.values;
            values.set(simd, direct, U32Lanes::all(DIRECT));
            let changed = others & !values.equal(simd, &latest);
            for lane in changed.iter() {
                let first = if lists[lane].is_empty() { 0 } else { destination as u32 };
                lists[lane].push(Range { first, value: values.0[lane] });
            }
            latest.set(simd, changed, values);
        }
        lists
    }
}

/// Reads the ρ¹ of sixteen sources side by side.
struct Cursor<'a> {
    lanes: LaneSet,
    ahead: [&'a [Range]; LANES],
    /// Where each source's next range starts.
    changes: U32Lanes,
    values: U32Lanes,
    /// The sources that go direct whatever the bound.
    direct: LaneSet,
    /// The others that leave the face, by the position of their gate.
    gates: [(u32, LaneSet); LANES],
    gate_count: usize,
}

impl<'a> Cursor<'a> {
    fn new(block: &Block, rho1: &'a RangeLists) -> Self {
        let ahead = std::array::from_fn(|lane| {
            rho1.get(block.root(lane).index()).map_or(&[][..], Vec::as_slice)
        });
        let changes = U32Lanes(ahead.map(Self::start));
        Self {
            lanes: block.lanes(),
            ahead,
            changes,
            values: U32Lanes::all(FACE),
            direct: LaneSet::NONE,
            gates: Default::default(),
            gate_count: 0,
        }
    }

    #[inline(always)]
    fn start(ranges: &[Range]) -> u32 {
        ranges.first().map_or(u32::MAX, |range| range.first)
    }

    #[inline(always)]
    fn advance<S: Simd>(&mut self, simd: S, destination: u32) {
        let due = self.changes.holding(simd, destination);
        if due.is_empty() {
            return;
        }
        for lane in due.iter() {
            self.values.0[lane] = self.ahead[lane][0].value;
            self.ahead[lane] = &self.ahead[lane][1..];
            self.changes.0[lane] = Self::start(self.ahead[lane]);
        }
        self.direct = self.values.holding(simd, DIRECT);
        self.gate_count = 0;
        for group in
            self.values.groups(simd, self.lanes & U32Lanes::all(FACE).above(simd, &self.values))
        {
            self.gates[self.gate_count] = group;
            self.gate_count += 1;
        }
    }
}
