//! The table of a ground's nodes, which ties their numbers to the model's shapes and points.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use domc_geometry::NodeId;
use domc_ground::{Ground, Origin, VertexId};

use crate::{Model, Node, OnLevel};

/// The ground has shapes and points in the order of their geometry, so that it does not depend on the
/// order of the text. Its scene gives each node's position and island.
#[derive(Clone, Debug)]
pub(crate) struct NodeTable {
    pub(crate) ground: Arc<Ground>,
    /// The model's number of each of the ground's shapes, and of each of its points.
    pub(crate) obstacles: Vec<usize>,
    pub(crate) points: Vec<usize>,
    /// By number, each node under the name that is shown for it.
    nodes: OnceLock<Vec<Node>>,
    /// The place of each of the ground's other corners, by its origin and number.
    corners: OnceLock<HashMap<(Origin, usize), usize>>,
}

impl NodeTable {
    pub(crate) fn new(ground: Arc<Ground>, obstacles: Vec<usize>, points: Vec<usize>) -> Self {
        Self { ground, obstacles, points, nodes: OnceLock::new(), corners: OnceLock::new() }
    }

    pub(super) fn corner(&self, origin: Origin, number: usize) -> Option<usize> {
        let all = self.ground.corners().iter().map(|it| (it.origin, it.number)).zip(0..);
        self.corners.get_or_init(|| all.collect()).get(&(origin, number)).copied()
    }
}

impl Model {
    /// Takes a table for each level, or none.
    pub(crate) fn set_tables(&mut self, tables: Vec<NodeTable>) {
        (self.shape_places, self.point_places) =
            (vec![0; self.obstacles.len()], vec![0; self.points.len()]);
        for NodeTable { obstacles, points, .. } in &tables {
            obstacles.iter().zip(0..).for_each(|(&shape, place)| self.shape_places[shape] = place);
            points.iter().zip(0..).for_each(|(&point, place)| self.point_places[point] = place);
        }
        self.tables = tables;
    }

    pub(crate) fn has_ground(&self) -> bool {
        !self.tables.is_empty()
    }

    /// That of a node's level.
    pub(crate) fn table_of(&self, node: Node) -> Option<&NodeTable> {
        self.tables.get(self.level_of(node))
    }

    /// A vertex as its level's ground knows it.
    pub(crate) fn vertex_id(&self, obstacle: usize, vertex: usize) -> VertexId {
        VertexId { shape: self.shape_places[obstacle], vertex }
    }
}

impl OnLevel<'_> {
    /// The node with a number of the level's scene. As in a bundle, of its names a point's is shown, or else a
    /// stop's, or else the first in the order of names.
    ///
    /// # Panics
    ///
    /// If there is no such number.
    pub fn node(self, id: NodeId) -> Node {
        let (model, table) = (self.model, self.table().expect("only a ground has numbers"));
        let nodes = table.nodes.get_or_init(|| {
            let (mut shapes, mut points) = (table.obstacles.clone(), table.points.clone());
            shapes.sort_unstable_by_key(|&shape| &model.obstacles[shape].declaration.name);
            let stop_name = |point: usize| Some(&model.points[point]).filter(|it| it.is_stop);
            points.sort_unstable_by_key(|&point| {
                (stop_name(point).map(|it| &it.declaration.name), point)
            });
            let vertices = shapes.into_iter().flat_map(|obstacle| model.vertices_of(obstacle));
            let mut nodes = vec![None; table.ground.scene().node_count()];
            for node in
                points.into_iter().map(Node::Point).chain(vertices).chain(self.other_corners())
            {
                model.node_id(node).inspect(|id| _ = nodes[id.index()].get_or_insert(node));
            }
            nodes.into_iter().map(|node| node.expect("every node has a name")).collect()
        });
        nodes[id.index()]
    }
}
