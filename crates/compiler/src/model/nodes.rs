//! What a [`Node`] stands for, and where it is.
//!
//! The nodes are the corners of the ground and the points, so a vertex may have no node, or share one.
//! While an error leaves a model without a ground, they are the vertices and points as declared.

use domc_geometry::{NodeId, Point};
use domc_ground::{Corner, Ground, Origin};
use domc_navigate::{End, Position};
use domc_syntax::Span;
use domc_tables::LevelId;

use crate::{Model, Node};

/// An `(x, y)` that ends a query.
#[derive(Clone, Debug)]
pub(crate) struct TypedPosition {
    pub(crate) at: Point,
    pub(crate) level: usize,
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
                let ground = || self.on(self.obstacles[obstacle].level).ground();
                let corner = corner.and_then(|corner| ground()?.corners().get(corner));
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
    pub(super) fn corner_node(&self, level: usize, corner: usize) -> Node {
        let table = &self.tables[level];
        let (Origin::Vertex(id) | Origin::Edges([id, _])) = table.ground.corners()[corner].origin;
        let obstacle = table.obstacles[id.shape];
        Node::Vertex { obstacle, vertex: self.obstacles[obstacle].vertices.len() + corner }
    }

    /// The index of the level that a node is on.
    pub fn level_of(&self, node: Node) -> usize {
        match node {
            Node::Vertex { obstacle, .. } => self.obstacles[obstacle].level,
            Node::Point(point) => match self.points.get(point) {
                Some(point) => point.level,
                None => self.positions[point - self.points.len()].level,
            },
        }
    }

    /// The ground of the level `main`, unless an error stands in the way.
    #[doc(hidden)]
    pub fn ground(&self) -> Option<&Ground> {
        self.on(0).ground()
    }

    /// A node under the name that is shown for it, if it is on the ground.
    pub(crate) fn shown(&self, node: Node) -> Option<Node> {
        Some(self.on(self.level_of(node)).node(self.node_id(node)?))
    }

    /// All nodes: each shape's vertices, then the points, then the other corners.
    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        let is_shown = |&node: &Node| !self.has_ground() || self.shown(node) == Some(node);
        self.declared_nodes().chain(self.other_corners()).filter(is_shown)
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        let vertices = || self.obstacles.iter().map(|shape| shape.vertices.len()).sum::<usize>();
        let nodes = self.tables.iter().map(|table| table.ground.scene().node_count());
        if self.has_ground() { nodes.sum() } else { vertices() + self.points.len() }
    }

    /// The corners of the ground that are no declared vertex.
    pub fn other_corners(&self) -> impl Iterator<Item = Node> {
        self.each_level().flat_map(|level| level.other_corners())
    }

    /// A node's number on its level, once there is a ground and if it is on that.
    pub(crate) fn node_id(&self, node: Node) -> Option<NodeId> {
        let table = self.table_of(node)?;
        match self.kind(node) {
            Kind::Vertex { obstacle, vertex } => {
                table.ground.vertex_node(self.vertex_id(obstacle, vertex))
            }
            Kind::Corner(corner) => Some(corner.node),
            Kind::Point(point) => table.ground.point_node(self.point_places[point]),
            Kind::Position(_) => None,
        }
    }

    /// A node or a position as an end of a route, if it is on the ground.
    #[doc(hidden)]
    pub fn end(&self, node: Node) -> Option<End<Node>> {
        match self.kind(node) {
            Kind::Position(position) => {
                let at = Position::try_from(position.place?.0).ok()?;
                Some(End::Position(at.on(LevelId(position.level as u32))))
            }
            _ => self.node_id(node).map(|_| End::Node(node)),
        }
    }

    /// Where such an end is, with its level.
    #[doc(hidden)]
    pub fn end_position(&self, end: End<Node>) -> Position {
        end.position(|node| {
            let at = Position::try_from(self.position(node)).expect("nodes are on the grid");
            at.on(LevelId(self.level_of(node) as u32))
        })
    }

    /// Where a node is. With clearance, that of a vertex lies a little way from it.
    pub fn position(&self, node: Node) -> Point {
        match (self.kind(node), self.node_id(node)) {
            (Kind::Position(position), _) => position.place.map_or(position.at, |place| place.0),
            (_, Some(id)) => self.tables[self.level_of(node)].ground.scene().position(id),
            (_, None) => self.declared_position(node),
        }
    }

    /// Whether it is no node at all, but an `(x, y)` that ends a query. It then has no table.
    pub fn is_position(&self, node: Node) -> bool {
        matches!(self.kind(node), Kind::Position(_))
    }

    /// The island of its level's ground that a node or a position is on.
    pub(crate) fn island(&self, node: Node) -> Option<usize> {
        match self.kind(node) {
            Kind::Position(position) => Some(position.place?.1),
            _ => Some(self.table_of(node)?.ground.scene().island(self.node_id(node)?)),
        }
    }

    /// Whether routes can end at it. A vertex that is no corner of the ground is not.
    pub fn is_on_ground(&self, node: Node) -> bool {
        !self.has_ground() || self.island(node).is_some()
    }

    /// The node at exactly this position, on the level `main`.
    pub fn node_at(&self, position: Point) -> Option<Node> {
        self.on(0).node_at(position)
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
    pub(crate) fn declared_at(&self, level: usize, position: Point) -> Option<Node> {
        let index = || {
            let obstacles =
                (0..self.obstacles.len()).filter(|&k| self.obstacles[k].is_typed_obstacle());
            let all = self.declared_nodes().chain(obstacles.flat_map(|k| self.vertices_of(k)));
            all.map(|node| ((self.level_of(node), self.declared_position(node)), node)).collect()
        };
        self.nodes_by_position.get_or_init(index).get(&(level, position)).copied()
    }
}
