//! A rival that preprocesses too: fast_paths' contraction hierarchies on the visibility graph.
//!
//! Each node is given to it three times: as a start, as a bend and as an end. A bend has only the edges
//! that are tangent there, as in our own search.

use std::collections::HashSet;

use anyhow::{Context, Result, ensure};
use domc_geometry::{Job, NodeId, STEPS_PER_UNIT, Visibility};
use fast_paths::{FastGraph, InputGraph, Params, PathCalculator, ShortestPath};

use crate::subject::Subject;
use crate::timed;

/// Contracting a larger graph takes minutes.
pub(crate) const MOST_NODES: usize = 1_000;

const BEND: usize = 0;
const START: usize = 1;
const END: usize = 2;

pub(crate) struct Hierarchy {
    nodes: usize,
    graph: FastGraph,
    calculator: PathCalculator,
    /// For the contraction alone: it is given the graph.
    pub(crate) seconds: f64,
}

impl Hierarchy {
    /// Weights are whole grid steps.
    pub(crate) fn new(Subject { scene, mesh, .. }: &Subject) -> Result<Self> {
        let (visibility, mut input) =
            (Visibility::new(scene, mesh, &Job::default())?, InputGraph::new());
        let nodes = scene.node_count();
        let tangents: Vec<HashSet<NodeId>> =
            scene.nodes().map(|it| visibility.tangents(it).collect()).collect();
        for from in scene.nodes() {
            for &to in visibility.neighbours(from) {
                let steps = (visibility.length(from, to) * STEPS_PER_UNIT as f64).round() as usize;
                let copies = |own: usize, at: NodeId, other: NodeId| {
                    let bend = tangents[at.index()].contains(&other).then_some(BEND);
                    bend.into_iter().chain([own]).map(move |copy| copy * nodes + at.index())
                };
                for tail in copies(START, from, to) {
                    copies(END, to, from).for_each(|head| _ = input.add_edge(tail, head, steps));
                }
            }
        }
        input.freeze();
        // The defaults suit roads. Here they take many times as long.
        let params = Params::new(0.1, 10, 10, 500);
        let (graph, seconds) = timed(|| fast_paths::prepare_with_params(&input, &params));
        Ok(Self { calculator: fast_paths::create_calculator(&graph), graph, nodes, seconds })
    }

    pub(crate) fn edges_a_node(&self) -> f64 {
        let edges = self.graph.get_num_out_edges() + self.graph.get_num_in_edges();
        edges as f64 / self.nodes as f64
    }

    /// Its nodes are ours, modulo their number.
    pub(crate) fn path(&mut self, from: NodeId, to: NodeId) -> Option<ShortestPath> {
        let start = START * self.nodes + from.index();
        let end = if from == to { start } else { END * self.nodes + to.index() };
        self.calculator.calc_path(&self.graph, start, end)
    }

    /// Each edge's weight is off by up to half a step.
    pub(crate) fn check_agreement(
        &mut self,
        subject: &Subject,
        pairs: &[(NodeId, NodeId)],
    ) -> Result<()> {
        for &(from, to) in pairs {
            let path = self.path(from, to).context("the hierarchy has no path")?;
            let ours = subject.distance(from, to) * STEPS_PER_UNIT as f64;
            let error = (path.get_weight() as f64 - ours).abs();
            ensure!(
                error <= path.get_nodes().len() as f64,
                "the hierarchy differs by {error} steps"
            );
        }
        Ok(())
    }
}
