//! The domains that are measured.

use std::path::Path;
use std::sync::Arc;

use anyhow::{Context, Result};
use domc_compiler::Compiler;
use domc_geometry::{Mesh, NodeId, Point, Scene};

pub(crate) struct Subject {
    pub(crate) name: String,
    pub(crate) text: String,
    pub(crate) scene: Arc<Scene>,
    pub(crate) mesh: Mesh,
}

impl Subject {
    /// Random octagons with every param at its default, so the collinearity check runs too.
    pub(crate) fn generate(nodes: usize) -> Result<Self> {
        let statement = |(index, ring): (usize, Vec<Point>)| {
            let vertices: Vec<String> = ring.into_iter().map(|at| at.to_string()).collect();
            format!("obstacle o{index} = polygon [{}]\n", vertices.join(", "))
        };
        Self::new(
            "Octagons".into(),
            domc_schemes::generate(nodes, 1).into_iter().enumerate().map(statement).collect(),
        )
    }

    pub(crate) fn read(path: &Path) -> Result<Self> {
        let text = std::fs::read_to_string(path)
            .with_context(|| format!("cannot read {}", path.display()))?;
        Self::new(path.file_stem().unwrap_or_default().display().to_string(), text)
    }

    fn new(name: String, text: String) -> Result<Self> {
        let scene = Compiler::new(&text)
            .snapshot()
            .scene()?
            .with_context(|| format!("{name} has errors"))?;
        Ok(Self { name, text, mesh: Mesh::new(&scene), scene })
    }

    /// The same random pairs of nodes on every call.
    pub(crate) fn pairs(&self, count: usize) -> Vec<(NodeId, NodeId)> {
        let (mut random, nodes) = (fastrand::Rng::with_seed(1), self.scene.node_count() as u32);
        (0..count).map(|_| (NodeId(random.u32(..nodes)), NodeId(random.u32(..nodes)))).collect()
    }

    pub(crate) fn distance(&self, from: NodeId, to: NodeId) -> f64 {
        self.mesh.shortest_path(&self.scene, from, to).length
    }
}
