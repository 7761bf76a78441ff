//! A rival that preprocesses too: fast_paths' contraction hierarchies on the visibility graph.

use anyhow::{Context, Result, ensure};
use domc_geometry::{Job, NodeId, STEPS_PER_UNIT, Visibility};
use fast_paths::{FastGraph, InputGraph, PathCalculator, ShortestPath};

use crate::scene::Subject;
use crate::timed;

pub(crate) struct Hierarchy {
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
        for from in scene.nodes() {
            for &to in visibility.neighbours(from) {
                let steps = visibility.length(from, to) * STEPS_PER_UNIT as f64;
                input.add_edge(from.index(), to.index(), steps.round() as usize);
            }
        }
        input.freeze();
        let (graph, seconds) = timed(|| fast_paths::prepare(&input));
        Ok(Self { calculator: fast_paths::create_calculator(&graph), graph, seconds })
    }

    pub(crate) fn edges_a_node(&self) -> f64 {
        let edges = self.graph.get_num_out_edges() + self.graph.get_num_in_edges();
        edges as f64 / self.graph.get_num_nodes() as f64
    }

    pub(crate) fn path(&mut self, from: NodeId, to: NodeId) -> Option<ShortestPath> {
        self.calculator.calc_path(&self.graph, from.index(), to.index())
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
