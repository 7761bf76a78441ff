//! What a [`Node`] stands for, and where it is.
//!
//! The nodes are the corners of the ground and the points, so a vertex may have no node, or share one.
//! While an error leaves a model without a ground, they are the vertices and points as declared.

use domc_geometry::{NodeId, Point, Scene};
use domc_ground::{Corner, Ground, Origin};
use domc_navigate::End;
use domc_syntax::Span;

use crate::{Model, Node};

/// An `(x, y)` that ends a query.
#[derive(Clone, Debug)]
pub(crate) struct TypedPosition {
    pub(crate) at: Point,
    pub(crate) span: Span,
    /// Where its routes end, and on which island, once it is known to be on the ground.
    pub(crate) place: Option<(Point, usize)>,
}

/// What a [`Node`] stands for. That has only two variants, so the other two kinds count on from a
/// shape's last vertex and from the last point.
#[derive(Clone, Copy)]
pub(super) enum Kind<'a> {
    Vertex { obstacle: usize, vertex: usize },
    Corner(&'a Corner),
    Point(usize),
    Position(&'a TypedPosition),
}

impl Model {
    pub(super) fn kind(&self, node: Node) -> Kind<'_> {
        match node {
            Node::Vertex { obstacle, vertex } => {
                let corner = vertex.checked_sub(self.obstacles[obstacle].vertices.len());
                let corner = corner.and_then(|corner| self.ground()?.corners().get(corner));
                corner.map_or(Kind::Vertex { obstacle, vertex }, Kind::Corner)
            }
            Node::Point(point) => {
                let position = point.checked_sub(self.points.len());
                position
                    .and_then(|it| self.positions.get(it))
                    .map_or(Kind::Point(point), Kind::Position)
            }
        }
    }

    pub(crate) fn position_node(&self, position: usize) -> Node {
        Node::Point(self.points.len() + position)
    }

    /// It goes with the first shape in its name.
    pub(super) fn corner_node(&self, corner: usize) -> Node {
        let table = self.table.as_ref().expect("only a ground has other corners");
        let (Origin::Vertex(id) | Origin::Edges([id, _])) = table.ground.corners()[corner].origin;
        let obstacle = table.obstacles[id.shape];
        Node::Vertex { obstacle, vertex: self.obstacles[obstacle].vertices.len() + corner }
    }

    /// The ground, unless an error stands in the way.
    #[doc(hidden)]
    pub fn ground(&self) -> Option<&Ground> {
        self.table.as_ref().map(|table| &*table.ground)
    }

    pub(crate) fn scene(&self) -> Option<&Scene> {
        Some(self.ground()?.scene())
    }

    /// All nodes: each shape's vertices, then the points, then the other corners.
    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        let is_shown = |&node: &Node| {
            self.table.is_none() || self.node_id(node).is_some_and(|id| self.node(id) == node)
        };
        self.declared_nodes().chain(self.other_corners()).filter(is_shown)
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        let vertices = || self.obstacles.iter().map(|shape| shape.vertices.len()).sum::<usize>();
        self.scene().map_or_else(|| vertices() + self.points.len(), Scene::node_count)
    }

    /// The corners of the ground that are no declared vertex.
    pub fn other_corners(&self) -> impl Iterator<Item = Node> {
        (0..self.ground().map_or(0, |ground| ground.corners().len())).map(|it| self.corner_node(it))
    }

    /// A node's number, once there is a ground and if it is on that.
    pub(crate) fn node_id(&self, node: Node) -> Option<NodeId> {
        let table = self.table.as_ref()?;
        match self.kind(node) {
            Kind::Vertex { obstacle, vertex } => {
                table.ground.vertex_node(table.vertex_id(obstacle, vertex))
            }
            Kind::Corner(corner) => Some(corner.node),
            Kind::Point(point) => table.ground.point_node(table.points[point]),
            Kind::Position(_) => None,
        }
    }

    /// A node or a position as an end of a route, if it is on the ground.
    pub(crate) fn end(&self, node: Node) -> Option<End<NodeId>> {
        match self.kind(node) {
            Kind::Position(position) => position.place?.0.try_into().ok().map(End::Position),
            _ => self.node_id(node).map(End::Node),
        }
    }

    /// Where a node is. With clearance, that of a vertex lies a little way from it.
    pub fn position(&self, node: Node) -> Point {
        match self.end(node).zip(self.scene()) {
            Some((end, scene)) => end.position(|id| scene.position(id)),
            None => self.declared_position(node),
        }
    }

    /// Whether it is no node at all, but an `(x, y)` that ends a query. It then has no table.
    pub fn is_position(&self, node: Node) -> bool {
        matches!(self.kind(node), Kind::Position(_))
    }

    /// The island of the ground that a node or a position is on.
    pub(crate) fn island(&self, node: Node) -> Option<usize> {
        match self.kind(node) {
            Kind::Position(position) => Some(position.place?.1),
            _ => Some(self.scene()?.island(self.node_id(node)?)),
        }
    }

    /// Whether routes can end at it. A vertex that is no corner of the ground is not.
    pub fn is_on_ground(&self, node: Node) -> bool {
        self.table.is_none() || self.island(node).is_some()
    }

    /// The node at exactly this position.
    pub fn node_at(&self, position: Point) -> Option<Node> {
        match self.scene() {
            Some(scene) => Some(self.node(scene.node_at(position)?)),
            None => self.declared_at(position),
        }
    }

    /// Each shape's vertices, then the points.
    pub(crate) fn declared_nodes(&self) -> impl Iterator<Item = Node> {
        let vertices = (0..self.obstacles.len()).flat_map(|obstacle| self.vertices_of(obstacle));
        vertices.chain((0..self.points.len()).map(Node::Point))
    }

    pub(crate) fn vertices_of(&self, obstacle: usize) -> impl Iterator<Item = Node> + use<> {
        let count = self.obstacles[obstacle].vertices.len();
        (0..count).map(move |vertex| Node::Vertex { obstacle, vertex })
    }

    /// Where the text puts a vertex, a point or a position.
    pub(crate) fn declared_position(&self, node: Node) -> Point {
        match self.kind(node) {
            Kind::Vertex { obstacle, vertex } => self.obstacles[obstacle].vertices[vertex],
            Kind::Corner(_) => self.position(node),
            Kind::Point(point) => self.points[point].at,
            Kind::Position(position) => position.at,
        }
    }

    /// What the text puts at this position: an obstacle's vertex, by preference.
    pub(crate) fn declared_at(&self, position: Point) -> Option<Node> {
        let index = || {
            let obstacles =
                (0..self.obstacles.len()).filter(|&k| self.obstacles[k].is_typed_obstacle());
            let all = self.declared_nodes().chain(obstacles.flat_map(|k| self.vertices_of(k)));
            all.map(|node| (self.declared_position(node), node)).collect()
        };
        self.nodes_by_position.get_or_init(index).get(&position).copied()
    }
}
