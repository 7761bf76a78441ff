//! The table of a ground's nodes, which ties their numbers to the model's shapes and points.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use domc_geometry::NodeId;
use domc_ground::{Ground, Origin, VertexId};

use crate::{Model, Node};

/// The ground has shapes and points in the order of their geometry, so that it does not depend on the
/// order of the text. Its scene gives each node's position and island.
#[derive(Clone, Debug)]
pub(crate) struct NodeTable {
    pub(crate) ground: Arc<Ground>,
    /// The model's number of each of the ground's shapes.
    pub(crate) obstacles: Vec<usize>,
    /// The ground's number of each of the model's shapes, and of each of its points.
    shapes: Vec<usize>,
    pub(super) points: Vec<usize>,
    /// By number, each node under the name that is shown for it.
    nodes: OnceLock<Vec<Node>>,
    /// The place of each of the ground's other corners, by its origin and number.
    corners: OnceLock<HashMap<(Origin, usize), usize>>,
}

impl NodeTable {
    /// Takes the model's number of each of the ground's shapes and points.
    pub(crate) fn new(ground: Arc<Ground>, obstacles: Vec<usize>, points: &[usize]) -> Self {
        let inverse = |order: &[usize]| {
            let mut places = vec![0; order.len()];
            order.iter().enumerate().for_each(|(place, &item)| places[item] = place);
            places
        };
        let (shapes, points) = (inverse(&obstacles), inverse(points));
        Self { ground, obstacles, shapes, points, nodes: OnceLock::new(), corners: OnceLock::new() }
    }

    pub(crate) fn vertex_id(&self, obstacle: usize, vertex: usize) -> VertexId {
        VertexId { shape: self.shapes[obstacle], vertex }
    }

    pub(super) fn corner(&self, origin: Origin, number: usize) -> Option<usize> {
        let all = self.ground.corners().iter().map(|it| (it.origin, it.number)).zip(0..);
        self.corners.get_or_init(|| all.collect()).get(&(origin, number)).copied()
    }
}

impl Model {
    /// The node with a number of the ground's scene. As in a bundle, of its names a point's is shown, or
    /// else the first in the order of names.
    ///
    /// # Panics
    ///
    /// If there is no such number.
    pub fn node(&self, id: NodeId) -> Node {
        let table = self.table.as_ref().expect("only a ground has numbers");
        let nodes = table.nodes.get_or_init(|| {
            let mut by_name: Vec<usize> = (0..self.obstacles.len()).collect();
            by_name.sort_unstable_by_key(|&obstacle| &self.obstacles[obstacle].declaration.name);
            let points = (0..self.points.len()).map(Node::Point);
            let vertices = by_name.into_iter().flat_map(|obstacle| self.vertices_of(obstacle));
            let mut nodes = vec![None; self.node_count()];
            for node in points.chain(vertices).chain(self.other_corners()) {
                self.node_id(node).inspect(|id| _ = nodes[id.index()].get_or_insert(node));
            }
            nodes.into_iter().map(|node| node.expect("every node has a name")).collect()
        });
        nodes[id.index()]
    }
}
