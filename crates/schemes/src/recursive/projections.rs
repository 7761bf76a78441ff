//! Geodesic projections: for each gate, the point of it that is nearest to each node of its
//! component, by a path through free space.

use domc_geometry::lanes::{ArgMin, LANES, Lengths};
use domc_geometry::{Approach, Block, Job, NodeId, Rows, SplitterId, Stop, Subdivision, Trees};
use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use super::gates::Gates;
use super::intervals::Intervals;
use super::{ComponentId, SeparatorTree};
use crate::Terrain;

const WHAT: &str = "the recursive scheme";

/// The point of a gate that is nearest to a node.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Projection {
    /// The node.
    pub node: NodeId,
    /// The length of the shortest path between them.
    pub weight: f64,
    /// How far above the splitter's foot the point lies; negative if below.
    pub height: f64,
}

/// One gate, with the projections of its component's nodes from the lightest to the heaviest.
#[derive(Debug, PartialEq)]
pub(super) struct Gate {
    component: ComponentId,
    splitter: SplitterId,
    /// Its position in those nodes' labels.
    pub(super) position: usize,
    pub(super) projections: Vec<Projection>,
}

/// All that the scheme needs of the trees and that does not depend on ε: the projections, and with
/// them each pair's first gate and ρ³.
#[derive(Debug, PartialEq)]
pub struct Projections {
    pub(super) gates: Vec<Gate>,
    pub(super) label_lengths: Vec<usize>,
    pub(super) intervals: Intervals,
}

// No weight or height is NaN.
impl Eq for Projections {}

impl Projections {
    /// Says, before any tree is grown, whether the scheme will fit the memory budget.
    pub fn afford(subdivision: &Subdivision, tree: &SeparatorTree, job: &Job) -> Result<(), Stop> {
        let lengths = label_lengths(subdivision, tree, &Gates::new(subdivision, tree));
        Trees::afford_ahead(lengths.len(), job, WHAT, bytes(subdivision, &lengths))
    }

    /// Projects each node on the gates of its components, and finds the first gate for each pair.
    pub fn new(
        terrain: Terrain,
        subdivision: &Subdivision,
        tree: &SeparatorTree,
        job: &Job,
    ) -> Result<Self, Stop> {
        let gates = Gates::new(subdivision, tree);
        let label_lengths = label_lengths(subdivision, tree, &gates);
        terrain.trees.afford(terrain.visibility, job, WHAT, bytes(subdivision, &label_lengths))?;
        let splitters = (0..subdivision.splitters().len() as u32).into_par_iter().map(SplitterId);
        let approaches =
            splitters.map(|id| subdivision.approaches(terrain.scene, terrain.mesh, id)).collect();
        let projector = Projector {
            subdivision,
            tree,
            gates: &gates,
            label_lengths: &label_lengths,
            approaches,
        };

        let tick = job.pass(terrain.trees.block_count());
        let project = |distances: &mut Vec<Lengths>, index: usize| {
            let block = terrain.trees.block(terrain.visibility, index);
            block.distances(terrain.visibility, distances);
            tick().map(
                |()| dispatch!(Level::new(), simd => projector.project(simd, &block, distances)),
            )
        };
        let blocks = (0..terrain.trees.block_count()).into_par_iter();
        let by_node: Vec<_> = blocks.map_init(Vec::new, project).collect::<Result<_, Stop>>()?;
        let by_gate = projector.by_gate(by_node.as_flattened());
        drop(by_node);
        Ok(Self {
            gates: by_gate,
            intervals: Intervals::new(terrain, subdivision, tree, &gates, job)?,
            label_lengths,
        })
    }

    /// Each gate's component and splitter, and the projections on it.
    pub fn gates(&self) -> impl Iterator<Item = (ComponentId, SplitterId, &[Projection])> {
        self.gates.iter().map(|gate| (gate.component, gate.splitter, gate.projections.as_slice()))
    }
}

fn label_lengths(subdivision: &Subdivision, tree: &SeparatorTree, gates: &Gates) -> Vec<usize> {
    subdivision.homes().iter().map(|&home| gates.label_length(tree, home)).collect()
}

/// An estimate of what all stages hold at their peak, fitted to grids of octagons and to town maps.
/// Tables have about four entries for each one in a label, and at least 5.75 √faces a node.
fn bytes(subdivision: &Subdivision, label_lengths: &[usize]) -> usize {
    let (nodes, centres) = (label_lengths.len(), label_lengths.iter().sum::<usize>());
    let entries = centres.saturating_mul(4).max(nodes * subdivision.faces().len().isqrt() * 23 / 4);
    centres.saturating_mul(60).saturating_add(entries.saturating_mul(20))
}

struct Projector<'a> {
    subdivision: &'a Subdivision,
    tree: &'a SeparatorTree,
    gates: &'a Gates,
    label_lengths: &'a [usize],
    /// For each splitter.
    approaches: Vec<Vec<Approach>>,
}

/// The weight and height of a node's projections, in the order of its label.
type ByPosition = Vec<(f64, f64)>;

impl Projector<'_> {
    #[inline(always)]
    fn project<S: Simd>(
        &self,
        simd: S,
        block: &Block,
        distances: &[Lengths],
    ) -> [ByPosition; LANES] {
        let mut projections: [ByPosition; LANES] = Default::default();
        for lane in block.lanes().iter() {
            projections[lane].reserve_exact(self.label_lengths[block.root(lane).index()]);
        }
        for (component, lanes) in self.tree.holding_roots(self.subdivision, block) {
            for crossing in &self.gates.entrances[component.index()] {
                let approaches = &self.approaches[crossing.splitter().index()];
                let mut nearest = ArgMin::new(simd);
                for (index, approach) in approaches.iter().enumerate() {
                    nearest.offer(
                        distances[approach.node.index()].load(simd) + approach.length,
                        index as u32,
                    );
                }
                let (weights, taken) = (nearest.lengths(), nearest.tags());
                for lane in lanes.iter() {
                    projections[lane]
                        .push((weights.0[lane], approaches[taken.0[lane] as usize].height));
                }
            }
        }
        projections
    }

    fn by_gate(&self, by_node: &[ByPosition]) -> Vec<Gate> {
        let homes = self.subdivision.homes().iter().zip(0..);
        let residents = Rows::group(
            self.subdivision.faces().len(),
            homes.map(|(home, node)| (home.index(), NodeId(node))),
        );
        let gates_of = |component: ComponentId| {
            let nodes: Vec<NodeId> = self
                .tree
                .faces(component)
                .iter()
                .flat_map(|face| &residents[face.index()])
                .copied()
                .collect();
            self.gates.entrances[component.index()].par_iter().enumerate().map(
                move |(offset, crossing)| {
                    let position = self.gates.start(component) + offset;
                    let projection = |&node: &NodeId| {
                        let (weight, height) = by_node[node.index()][position];
                        Projection { node, weight, height }
                    };
                    let mut projections: Vec<Projection> = nodes.iter().map(projection).collect();
                    // Non-negative floats order as their bits do.
                    projections.sort_unstable_by_key(|projection| {
                        (projection.weight.to_bits(), projection.node)
                    });
                    Gate { component, splitter: crossing.splitter(), position, projections }
                },
            )
        };
        (0..self.tree.components().len() as u32)
            .into_par_iter()
            .map(ComponentId)
            .flat_map(gates_of)
            .collect()
    }
}
