//! ρ²: the next hop on each leg, from a source to its pseudo-destination.
//!
//! Nearly every node is a centre for some gate, so a node that listed all centres would have a full
//! table. It lists one only if it lies on the path to it from a source that chooses it.
//!
//! The centres are the roots of a block. Going backward through its steps visits children first, so a
//! node knows of every packet that can pass it before it hands them on to its parent.

use domc_geometry::lanes::{LANES, LaneSet, U32Lanes};
use domc_geometry::{Block, Job, Rows, Step, Stop};
use fearless_simd::{Level, Simd, dispatch};

use super::enforce::Choice;
use crate::Terrain;
use crate::ranges::{self, Changes, RangeLists};

pub(super) fn rho2(
    terrain: Terrain,
    choices: &Rows<Choice>,
    job: &Job,
) -> Result<RangeLists, Stop> {
    let nodes = terrain.scene.node_count();
    let [rho2] = ranges::collect(terrain, job, || {
        let mut legs = Legs {
            terrain,
            passing: vec![LaneSet::NONE; nodes],
            hops: vec![U32Lanes::default(); nodes],
        };
        move |block: &Block, [changes]: &mut [Changes; 1]| {
            legs.start(&choices[block.root(0).index() / LANES]);
            dispatch!(Level::new(), simd => legs.follow(simd, block, changes));
        }
    })?;
    Ok(rho2)
}

struct Legs<'a> {
    terrain: Terrain<'a>,
    /// The roots for which a packet can be at each node.
    passing: Vec<LaneSet>,
    hops: Vec<U32Lanes>,
}

impl Legs<'_> {
    fn start(&mut self, choices: &[Choice]) {
        self.passing.fill(LaneSet::NONE);
        for choice in choices {
            let root = LaneSet::only(choice.pseudo_destination.index() % LANES);
            for source in choice.sources.iter() {
                self.passing[usize::from(choice.source_block) * LANES + source] |= root;
            }
        }
    }

    #[inline(always)]
    fn follow<S: Simd>(&mut self, simd: S, block: &Block, changes: &mut Changes) {
        for Step { node, parent, lanes } in block.steps().rev() {
            let used = lanes & self.passing[node.index()];
            self.passing[parent.index()] |= used;
            let mut hop = U32Lanes::all(parent.0);
            hop.set(simd, block.lane_of(parent), U32Lanes::all(node.0));
            self.hops[node.index()].set(simd, used, hop);
        }
        for node in self.terrain.scene.nodes() {
            changes.record(simd, block, node, &self.hops[node.index()], self.passing[node.index()]);
        }
    }
}
