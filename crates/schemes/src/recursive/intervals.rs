//! Which gate each source heads for, for each destination, and ρ³ for those in its own face.
//!
//! The *level* of a face, for a destination t, is the depth of the smallest component that holds
//! both. A source v aims at the largest component that holds t but not v, which is one deeper than
//! v's level. The shortest path enters it where the level first rises above that of v.

use domc_geometry::lanes::{LaneSet, Numbers};
use domc_geometry::{Block, FaceId, Job, NodeId, Step, Stop, Subdivision};
use fearless_simd::{Level, Simd, dispatch};

use super::gates::Gates;
use super::{DIRECT, FACE, SeparatorTree};
use crate::Terrain;
use crate::ranges::{self, Changes, RangeLists};

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Intervals {
    /// ρ¹ before the stretch bound is enforced.
    pub(super) rho1: RangeLists,
    pub(super) rho3: RangeLists,
}

impl Intervals {
    pub(super) fn new(
        terrain: Terrain,
        subdivision: &Subdivision,
        tree: &SeparatorTree,
        gates: &Gates,
        job: &Job,
    ) -> Result<Self, Stop> {
        let ranks = subdivision.faces().map(|face| tree.rank(face)).collect();
        let map = Map { terrain, subdivision, tree, gates, ranks };
        let [rho1, rho3] = ranges::collect(terrain, job, || {
            let mut finder = Finder::new(&map);
            move |block: &Block, changes: &mut [Changes; 2]| dispatch!(Level::new(), simd => finder.record(simd, block, changes))
        })?;
        Ok(Self { rho1, rho3 })
    }
}

/// What all threads share.
struct Map<'a> {
    terrain: Terrain<'a>,
    subdivision: &'a Subdivision,
    tree: &'a SeparatorTree,
    gates: &'a Gates,
    /// Each face's place in the tree's order.
    ranks: Vec<u32>,
}

impl Map<'_> {
    /// The depth of the smallest component that an edge never leaves.
    fn confinement(&self, from: NodeId, to: NodeId) -> u32 {
        let home = self.subdivision.homes()[from.index()];
        let entered = self.subdivision.crossings(self.terrain.scene, from, to);
        let own = self.ranks[home.index()];
        let (low, high) = entered
            .map(|(_, face)| self.ranks[face.index()])
            .fold((own, own), |(low, high), rank| (low.min(rank), high.max(rank)));
        let mut components = self.tree.holding(home).map(|id| self.tree.component(id));
        components
            .find(|held| held.ranks.start <= low && high < held.ranks.end)
            .map_or(0, |held| held.depth)
    }
}

/// The faces for which each root of a block gives the same level.
#[derive(Clone, Copy, Default)]
struct Zone {
    levels: Numbers,
    /// The lanes whose root is at home here. A zone that has any is a single face.
    at_home: LaneSet,
}

/// The working memory of one thread.
struct Finder<'a> {
    map: &'a Map<'a>,
    zones: Vec<Zone>,
    /// The zone of each face, by its rank.
    zone_of: Vec<u16>,
    parents: Vec<Numbers>,
    /// Each node's value in ρ¹.
    choices: Vec<Numbers>,
    /// The last few parents of each node, with the edge's [`Map::confinement`]. An edge that is
    /// confined more deeply than a source's level need not be followed through the faces.
    confinements: Vec<[(NodeId, u32); 4]>,
    /// Edges still to be searched for a first gate.
    detours: Vec<Step>,
}

impl<'a> Finder<'a> {
    fn new(map: &'a Map<'a>) -> Self {
        let per_node = vec![Numbers::default(); map.terrain.scene.node_count()];
        Self {
            map,
            zones: Vec::new(),
            zone_of: vec![0; map.ranks.len()],
            parents: per_node.clone(),
            confinements: map.terrain.scene.nodes().map(|node| [(node, 0); 4]).collect(),
            choices: per_node,
            detours: Vec::new(),
        }
    }

    #[inline(always)]
    fn record<S: Simd>(&mut self, simd: S, block: &Block, [rho1, rho3]: &mut [Changes; 2]) {
        self.find_zones(simd, block);
        for lane in block.lanes().iter() {
            self.choices[block.root(lane).index()].0[lane] = FACE;
        }
        for step in block.steps() {
            self.choose(simd, step);
        }
        for node in self.map.terrain.scene.nodes() {
            let (choices, others) =
                (&self.choices[node.index()], block.lanes() & !block.lane_of(node));
            rho1.record(simd, block, node, choices, others);
            let local = choices.holding(simd, FACE) & others;
            if !local.is_empty() {
                rho3.record(simd, block, node, &self.next_hops(block, node), local);
            }
        }
    }

    /// A face lies in the zone of the smallest component that holds it and any root.
    #[inline(always)]
    fn find_zones<S: Simd>(&mut self, simd: S, block: &Block) {
        self.zones.clear();
        for (id, lanes) in self.map.tree.holding_roots(self.map.subdivision, block) {
            let component = self.map.tree.component(id);
            let faces =
                &mut self.zone_of[component.ranks.start as usize..component.ranks.end as usize];
            let mut zone = if component.parent.is_some() {
                self.zones[usize::from(faces[0])]
            } else {
                Zone::default()
            };
            zone.levels.set(simd, lanes, Numbers::all(component.depth));
            zone.at_home = if faces.len() == 1 { lanes } else { LaneSet::NONE };
            faces.fill(self.zones.len() as u16);
            self.zones.push(zone);
        }
    }

    #[inline(always)]
    fn zone(&self, face: FaceId) -> &Zone {
        &self.zones[usize::from(self.zone_of[self.map.ranks[face.index()] as usize])]
    }

    #[inline(always)]
    fn home_zone(&self, node: NodeId) -> &Zone {
        self.zone(self.map.subdivision.homes()[node.index()])
    }

    #[inline(always)]
    fn choose<S: Simd>(&mut self, simd: S, Step { node, parent, lanes }: Step) {
        self.parents[node.index()].set(simd, lanes, Numbers::all(parent.0));
        let Zone { levels, at_home } = *self.home_zone(node);
        let mut choices = self.choices[node.index()];

        // In the destination's face, ρ³ serves if the rest of the path stays there too.
        let (near, far) = (lanes & at_home, lanes & !at_home);
        if !near.is_empty() {
            choices.set(simd, near, Numbers::all(DIRECT));
            choices.set(
                simd,
                near & self.choices[parent.index()].holding(simd, FACE),
                Numbers::all(FACE),
            );
        }
        let mut next = Some(Step { node, parent, lanes: far });
        while let Some(step) = next {
            self.search_edge(simd, step, &levels, &mut choices);
            next = self.detours.pop();
        }
        self.choices[node.index()] = choices;
    }

    /// Looks for the first gate, for a source with these levels, on one edge of its path. If there
    /// is none, the next node's own choice serves, unless the path has left for a lower level.
    #[inline(always)]
    fn search_edge<S: Simd>(
        &mut self,
        simd: S,
        step: Step,
        levels: &Numbers,
        choices: &mut Numbers,
    ) {
        let Map { terrain, subdivision, gates, .. } = self.map;
        let Step { node, parent: next, mut lanes } = step;
        let mut may_enter = lanes & !Numbers::all(self.confinement(node, next)).above(simd, levels);
        if !may_enter.is_empty() {
            for (crossing, face) in subdivision.crossings(terrain.scene, node, next) {
                let entered = may_enter & self.zone(face).levels.above(simd, levels);
                for (level, group) in levels.groups(simd, entered) {
                    choices.set(simd, group, Numbers::all(gates.position(crossing, level + 1)));
                }
                (lanes, may_enter) = (lanes & !entered, may_enter & !entered);
                if may_enter.is_empty() {
                    break;
                }
            }
        }
        let alike = lanes & self.home_zone(next).levels.equal(simd, levels);
        choices.set(simd, alike, self.choices[next.index()]);
        if alike != lanes {
            for (parent, lanes) in self.parents[next.index()].groups(simd, lanes & !alike) {
                self.detours.push(Step { node: next, parent: NodeId(parent), lanes });
            }
        }
    }

    #[inline(always)]
    fn confinement(&mut self, node: NodeId, parent: NodeId) -> u32 {
        let known = &mut self.confinements[node.index()];
        if let Some(&(_, depth)) = known.iter().find(|edge| edge.0 == parent) {
            return depth;
        }
        *known = [(parent, self.map.confinement(node, parent)), known[0], known[1], known[2]];
        known[0].1
    }

    /// A node's parents, or its own number where the parent is the root.
    fn next_hops(&self, block: &Block, node: NodeId) -> Numbers {
        let parents = &self.parents[node.index()].0;
        Numbers(std::array::from_fn(|lane| {
            if parents[lane] == block.root(lane).0 { node.0 } else { parents[lane] }
        }))
    }
}
