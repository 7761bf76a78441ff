//! Which gate each source heads for, for each destination, and ρ³ for those in its own face.
//!
//! A source's *target* is the largest component that holds the destination but not the source. The
//! first gate is on the first edge of the path, or else it is that of the next node if that has the
//! same target. So one pass down a tree finds them all.

use domc_geometry::lanes::{LANES, U32Lanes};
use domc_geometry::{Block, CrossingIndex, Job, NodeId, Scene, Step, Stop, Subdivision};
use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use super::gates::Gates;
use super::{ComponentId, DIRECT, FACE, SeparatorTree};
use crate::Terrain;
use crate::ranges::{self, Changes, RangeLists};

/// In place of a target, for a source in the destination's own face.
const AT_HOME: u32 = u32::MAX;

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
        let scene = terrain.scene;
        let components = (0..tree.components().len()).into_par_iter();
        let indexes = components
            .map(|id| CrossingIndex::new(scene, subdivision, &gates.entrances[id]))
            .collect();
        let ranks = subdivision.homes().iter().map(|&home| tree.rank(home)).collect();
        let map = Map { scene, subdivision, tree, gates, indexes, ranks };
        let [rho1, rho3] = ranges::collect(terrain, job, || {
            let mut finder = Finder::new(&map);
            move |block: &Block, changes: &mut [Changes; 2]| {
                finder.find_zones(block);
                dispatch!(Level::new(), simd => finder.record(simd, block, changes));
            }
        })?;
        Ok(Self { rho1, rho3 })
    }
}

/// What all threads share.
struct Map<'a> {
    scene: &'a Scene,
    subdivision: &'a Subdivision,
    tree: &'a SeparatorTree,
    gates: &'a Gates,
    /// The gates of each component.
    indexes: Vec<CrossingIndex>,
    /// The place of each node's home in the tree's order of faces.
    ranks: Vec<u32>,
}

/// The working memory of one thread.
struct Finder<'a> {
    map: &'a Map<'a>,
    /// The targets for the roots of a block. A *zone* of faces shares them.
    zones: Vec<U32Lanes>,
    /// The zone of each face, by its rank.
    zone_of: Vec<u16>,
    parents: Vec<U32Lanes>,
    /// Each node's value in ρ¹.
    choices: Vec<U32Lanes>,
    /// Edges still to be searched for a first gate.
    detours: Vec<Step>,
}

impl<'a> Finder<'a> {
    fn new(map: &'a Map<'a>) -> Self {
        let per_node = vec![U32Lanes::default(); map.scene.node_count()];
        let zone_of = vec![0; map.subdivision.faces().len()];
        Self {
            map,
            zones: Vec::new(),
            zone_of,
            parents: per_node.clone(),
            choices: per_node,
            detours: Vec::new(),
        }
    }

    /// A face lies in the zone of the smallest component that holds it and any root.
    fn find_zones(&mut self, block: &Block) {
        let Map { subdivision, tree, .. } = self.map;
        let mut holders: [Vec<ComponentId>; LANES] = Default::default();
        for lane in block.lanes().iter() {
            holders[lane].extend(tree.holding(subdivision.homes()[block.root(lane).index()]));
            holders[lane].reverse();
        }
        self.zones.clear();
        for (id, lanes) in tree.holding_roots(subdivision, block) {
            let component = tree.component(id);
            let faces =
                &mut self.zone_of[component.ranks.start as usize..component.ranks.end as usize];
            let mut targets = self.zones.get(usize::from(faces[0])).copied().unwrap_or_default();
            for lane in lanes.iter() {
                targets.0[lane] = holders[lane]
                    .get(component.depth as usize + 1)
                    .map_or(AT_HOME, |child| child.0);
            }
            faces.fill(self.zones.len() as u16);
            self.zones.push(targets);
        }
    }

    #[inline(always)]
    fn targets(&self, node: NodeId) -> &U32Lanes {
        &self.zones[usize::from(self.zone_of[self.map.ranks[node.index()] as usize])]
    }

    #[inline(always)]
    fn record<S: Simd>(&mut self, simd: S, block: &Block, [rho1, rho3]: &mut [Changes; 2]) {
        for lane in block.lanes().iter() {
            self.choices[block.root(lane).index()].0[lane] = FACE;
        }
        for step in block.steps() {
            self.choose(simd, step);
        }
        for node in self.map.scene.nodes() {
            let choices = &self.choices[node.index()];
            let lanes = block.lanes_reaching(self.map.scene, node);
            rho1.record(simd, block, node, choices, lanes);
            let local = choices.holding(simd, FACE) & lanes;
            if !local.is_empty() {
                rho3.record(simd, block, node, &self.next_hops(block, node), local);
            }
        }
    }

    #[inline(always)]
    fn choose<S: Simd>(&mut self, simd: S, Step { node, parent, lanes }: Step) {
        self.parents[node.index()].set(simd, lanes, U32Lanes::all(parent.0));
        let (targets, mut choices) = (*self.targets(node), self.choices[node.index()]);

        // In the destination's face, ρ³ serves if the rest of the path stays there too.
        let at_home = lanes & targets.holding(simd, AT_HOME);
        if !at_home.is_empty() {
            let stays = self.choices[parent.index()].holding(simd, FACE);
            choices.set(simd, at_home, U32Lanes::all(DIRECT));
            choices.set(simd, at_home & stays, U32Lanes::all(FACE));
        }
        let mut next = Some(Step { node, parent, lanes: lanes & !at_home });
        while let Some(step) = next {
            self.search_edge(simd, step, &targets, &mut choices);
            next = self.detours.pop();
        }
        self.choices[node.index()] = choices;
    }

    /// Looks on one edge of a source's path for the first gate of its targets. A path that goes on
    /// through a node with another target has left their common parent, and must be followed.
    #[inline(always)]
    fn search_edge<S: Simd>(
        &mut self,
        simd: S,
        step: Step,
        targets: &U32Lanes,
        choices: &mut U32Lanes,
    ) {
        let (Map { scene, gates, indexes, .. }, Step { node, parent: next, mut lanes }) =
            (self.map, step);
        for (target, group) in targets.groups(simd, lanes) {
            let target = ComponentId(target);
            if let Some(gate) =
                indexes[target.index()].first_crossed(scene.position(node), scene.position(next))
            {
                choices.set(simd, group, U32Lanes::all((gates.start(target) + gate) as u32));
                lanes &= !group;
            }
        }
        let alike = lanes & self.targets(next).equal(simd, targets);
        choices.set(simd, alike, self.choices[next.index()]);
        for (parent, lanes) in self.parents[next.index()].groups(simd, lanes & !alike) {
            self.detours.push(Step { node: next, parent: NodeId(parent), lanes });
        }
    }

    /// A node's parents, or its own number where the parent is the root.
    fn next_hops(&self, block: &Block, node: NodeId) -> U32Lanes {
        let parents = &self.parents[node.index()].0;
        U32Lanes(std::array::from_fn(|lane| {
            if parents[lane] == block.root(lane).0 { node.0 } else { parents[lane] }
        }))
    }
}
