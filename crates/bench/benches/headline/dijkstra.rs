//! The baseline: one binary-heap Dijkstra from every node, on one thread, over the tangent-pruned
//! visibility graph. It is given the graph, and makes no tables.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use anyhow::{Result, ensure};
use domc_geometry::{Job, NodeId, Rows, Visibility};

use crate::scene::Subject;
use crate::timed;

type Graph = Rows<(NodeId, f64)>;

pub(crate) struct Baseline {
    /// The edges from a source.
    visible: Graph,
    /// The edges from any other node: those that are tangent there.
    tangent: Graph,
}

impl Baseline {
    pub(crate) fn new(Subject { scene, mesh, .. }: &Subject) -> Result<Self> {
        let visibility = &Visibility::new(scene, mesh, &Job::default())?;
        let edge = |from: NodeId| move |to: NodeId| (to, visibility.length(from, to));
        Ok(Self {
            visible: scene
                .nodes()
                .map(|node| visibility.neighbours(node).iter().copied().map(edge(node)))
                .collect(),
            tangent: scene.nodes().map(|node| visibility.tangents(node).map(edge(node))).collect(),
        })
    }

    /// The seconds for all sources.
    pub(crate) fn run(&self, subject: &Subject) -> Result<f64> {
        let (mut distances, mut queue) = (vec![0.0; subject.scene.node_count()], BinaryHeap::new());
        let (to_first, seconds) = timed(|| {
            let search = |source: NodeId| {
                self.search(source, &mut distances, &mut queue);
                distances[0]
            };
            subject.scene.nodes().map(search).collect::<Vec<f64>>()
        });
        for (source, _) in subject.pairs(20) {
            let expected = subject.distance(source, NodeId(0));
            ensure!(
                (expected * (1.0 - 1e-10)..=expected * (1.0 + 1e-10))
                    .contains(&to_first[source.index()]),
                "the baseline is wrong"
            );
        }
        Ok(seconds)
    }

    fn search(
        &self,
        source: NodeId,
        distances: &mut [f64],
        queue: &mut BinaryHeap<Reverse<(u64, NodeId)>>,
    ) {
        distances.fill(f64::INFINITY);
        distances[source.index()] = 0.0;
        queue.push(Reverse((0, source)));
        while let Some(Reverse((key, node))) = queue.pop() {
            let here = distances[node.index()];
            if key != here.to_bits() {
                continue;
            }
            let graph = if node == source { &self.visible } else { &self.tangent };
            for &(next, length) in &graph[node.index()] {
                if here + length < distances[next.index()] {
                    distances[next.index()] = here + length;
                    queue.push(Reverse(((here + length).to_bits(), next)));
                }
            }
        }
    }
}
