//! The nodes of a model: where they are, and what they are called.
//!
//! Among free-standing obstacles, the nodes are the vertices and the points. Elsewhere they are the
//! corners of the ground and the points, so a vertex may have no node, or share one.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use domc_geometry::{NodeId, Point};
use domc_ground::{Corner, Ground, Origin, VertexId};
use domc_syntax::Span;

use crate::{Model, Node};

/// A ground, and how its shapes and points correspond to the model's. It has them in the order of
/// their geometry, so that it does not depend on the order of the text.
#[derive(Debug)]
pub(crate) struct GroundNodes {
    pub(crate) ground: Arc<Ground>,
    /// The model's number of each of the ground's shapes.
    pub(crate) obstacles: Vec<usize>,
    /// The ground's number of each of the model's shapes, and of each of its points.
    shapes: Vec<usize>,
    points: Vec<usize>,
    /// Each node by the name that is shown for it.
    preferred: OnceLock<Vec<Node>>,
    corners: OnceLock<HashMap<(Origin, usize), usize>>,
}

/// An `(x, y)` that ends a query.
#[derive(Debug)]
pub(crate) struct TypedPosition {
    pub(crate) at: Point,
    pub(crate) span: Span,
    /// Where its routes end, and on which island, once it is known to be on the ground.
    pub(crate) place: Option<(Point, usize)>,
}

impl GroundNodes {
    /// Takes the model's number of each of the ground's shapes and points.
    pub(crate) fn new(ground: Arc<Ground>, obstacles: Vec<usize>, points: &[usize]) -> Self {
        let inverse = |order: &[usize]| {
            let mut places = vec![0; order.len()];
            order.iter().enumerate().for_each(|(place, &item)| places[item] = place);
            places
        };
        let (shapes, points) = (inverse(&obstacles), inverse(points));
        Self {
            ground,
            obstacles,
            shapes,
            points,
            preferred: OnceLock::new(),
            corners: OnceLock::new(),
        }
    }

    pub(crate) fn vertex_id(&self, obstacle: usize, vertex: usize) -> VertexId {
        VertexId { shape: self.shapes[obstacle], vertex }
    }
}

impl Model {
    /// All nodes. Among free-standing obstacles, that is each one's vertices and then the points.
    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        let declared = self.ground.is_none().then(|| self.declared_nodes());
        declared.into_iter().flatten().chain(self.preferred().iter().copied())
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        let vertices = || self.obstacles.iter().map(|shape| shape.vertices.len()).sum::<usize>();
        self.ground().map_or_else(|| vertices() + self.points.len(), |it| it.scene().node_count())
    }

    /// Where a node is. With clearance, that of a vertex lies a little way from it.
    pub fn position(&self, node: Node) -> Point {
        let on_ground = || Some(self.ground()?.scene().position(self.node_id(node)?));
        let place = || Some(self.typed_position(node)?.place?.0);
        on_ground().or_else(place).unwrap_or_else(|| self.declared_position(node))
    }

    /// Whether it is no node at all, but an `(x, y)` that ends a query. It then has no table.
    pub fn is_position(&self, node: Node) -> bool {
        self.typed_position(node).is_some()
    }

    pub(crate) fn position_at(&self, at: Point) -> Option<Node> {
        let mut all = (0..self.positions.len()).map(|k| Node::Point(self.points.len() + k));
        all.find(|&node| self.position(node) == at)
    }

    /// The island of a node or a position, if it is on the ground.
    pub(crate) fn island(&self, node: Node) -> Option<usize> {
        match self.typed_position(node) {
            Some(position) => Some(position.place?.1),
            None => Some(self.scene.as_ref()?.island(self.node_id(node)?)),
        }
    }

    /// The same, but in a radio network that of its links, where only devices have one.
    pub(crate) fn island_of_routes(&self, node: Node) -> Option<usize> {
        match self.params.radio().filter(|radio| radio.needs_devices()) {
            Some(_) => Some(self.links()?.devices().island(self.device(node)?)),
            None => self.island(node),
        }
    }

    fn typed_position(&self, node: Node) -> Option<&TypedPosition> {
        let Node::Point(point) = node else { return None };
        self.positions.get(point.checked_sub(self.points.len())?)
    }

    /// Whether routes can end at it. A vertex that is no corner of the ground is not.
    pub fn is_on_ground(&self, node: Node) -> bool {
        self.ground.is_none() || self.island(node).is_some()
    }

    /// A node's name as a query has it, such as `tower[3]`.
    pub fn node_name(&self, node: Node) -> String {
        let declared = |id: VertexId| self.node_name(self.vertex(id));
        match (node, self.corner(node)) {
            (_, Some(&Corner { origin, number, .. })) => {
                let stem = match origin {
                    Origin::Vertex(vertex) => declared(vertex),
                    Origin::Edges(edges) => edges.map(declared).join("+"),
                };
                if number == 0 { stem } else { format!("{stem}+{number}") }
            }
            (Node::Vertex { obstacle, vertex }, None) => {
                format!("{}[{vertex}]", self.obstacles[obstacle].declaration.name)
            }
            _ if self.is_position(node) => self.declared_position(node).to_string(),
            (Node::Point(point), None) => self.points[point].declaration.name.clone(),
        }
    }

    /// The text that gives a node its position.
    pub fn node_span(&self, node: Node) -> Span {
        match node {
            Node::Vertex { obstacle, vertex } => self.obstacles[obstacle].vertex_span(vertex),
            Node::Point(point) => {
                self.typed_position(node).map_or_else(|| self.points[point].at_span, |it| it.span)
            }
        }
    }

    /// The node that [`Self::node_name`] calls `name`.
    pub fn node_named(&self, name: &str) -> Option<Node> {
        let declared = |name: &str| {
            let (shape, vertex) = name.strip_suffix(']')?.rsplit_once('[')?;
            let obstacle = self.obstacles.iter().position(|it| it.declaration.name == shape)?;
            let vertex = vertex.parse().ok()?;
            (vertex < self.obstacles[obstacle].vertices.len())
                .then_some(Node::Vertex { obstacle, vertex })
        };
        let mut parts: Vec<&str> = name.split('+').collect();
        let number = parts[1..].last().and_then(|last| last.parse().ok());
        parts.truncate(parts.len() - usize::from(number.is_some()));
        match (&parts[..], number) {
            ([_], None) => {
                let point = self.points.iter().position(|point| point.declaration.name == name);
                point.map(Node::Point).or_else(|| declared(name))
            }
            ([vertex], Some(number)) => self.corner_of(declared(vertex)?, None, number),
            ([a, b], _) => self.corner_of(declared(a)?, Some(declared(b)?), number.unwrap_or(0)),
            _ => None,
        }
    }

    /// The node at exactly this position.
    pub fn node_at(&self, position: Point) -> Option<Node> {
        match self.ground() {
            Some(ground) => Some(self.preferred()[ground.scene().node_at(position)?.index()]),
            None => self.declared_at(position),
        }
    }

    /// The corners of the ground that are no declared vertex.
    pub fn other_corners(&self) -> impl Iterator<Item = Node> {
        (0..self.ground().map_or(0, |ground| ground.corners().len())).map(|it| self.corner_node(it))
    }

    /// The ground, unless the obstacles are all free-standing or an error stands in the way.
    #[doc(hidden)]
    pub fn ground(&self) -> Option<&Ground> {
        self.ground.as_ref().map(|nodes| &*nodes.ground)
    }

    /// A node's number, once there is a scene and if it is on the ground.
    pub(crate) fn node_id(&self, node: Node) -> Option<NodeId> {
        if self.is_position(node) {
            return None;
        }
        let Some(nodes) = &self.ground else {
            return self.scene.as_ref()?.node_at(self.declared_position(node));
        };
        match (node, self.corner(node)) {
            (_, Some(corner)) => Some(corner.node),
            (Node::Vertex { obstacle, vertex }, None) => {
                nodes.ground.vertex_node(nodes.vertex_id(obstacle, vertex))
            }
            (Node::Point(point), None) => nodes.ground.point_node(nodes.points[point]),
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

    /// Where the text puts a vertex or a point.
    pub(crate) fn declared_position(&self, node: Node) -> Point {
        match node {
            Node::Vertex { obstacle, vertex } => self.obstacles[obstacle].vertices[vertex],
            Node::Point(point) => {
                self.typed_position(node).map_or_else(|| self.points[point].at, |it| it.at)
            }
        }
    }

    /// What the text puts at this position: an obstacle's vertex, by preference.
    pub(crate) fn declared_at(&self, position: Point) -> Option<Node> {
        let index = || {
            let of_obstacles = self.declared_nodes().filter(|&node| self.is_of_obstacle(node));
            let all = self.declared_nodes().chain(of_obstacles.filter(|_| self.ground.is_some()));
            all.map(|node| (self.declared_position(node), node)).collect()
        };
        self.nodes_by_position.get_or_init(index).get(&position).copied()
    }

    fn is_of_obstacle(&self, node: Node) -> bool {
        matches!(node, Node::Vertex { obstacle, .. } if self.obstacles[obstacle].role == crate::Role::Obstacle)
    }

    /// The corner with this number at a vertex, or where the edges from two vertices meet.
    pub(crate) fn corner_of(
        &self,
        first: Node,
        second: Option<Node>,
        number: usize,
    ) -> Option<Node> {
        let nodes = self.ground.as_ref()?;
        let id = |node| match node {
            Node::Vertex { obstacle, vertex } => Some(nodes.vertex_id(obstacle, vertex)),
            Node::Point(_) => None,
        };
        let all = nodes.ground.corners().iter().enumerate();
        let index =
            nodes.corners.get_or_init(|| all.map(|(k, it)| ((it.origin, it.number), k)).collect());
        let found = match (id(first)?, second) {
            (vertex, None) => index.get(&(Origin::Vertex(vertex), number)),
            (a, Some(b)) => [[a, id(b)?], [id(b)?, a]]
                .into_iter()
                .find_map(|edges| index.get(&(Origin::Edges(edges), number))),
        };
        found.map(|&corner| self.corner_node(corner))
    }

    fn vertex(&self, VertexId { shape, vertex }: VertexId) -> Node {
        Node::Vertex {
            obstacle: self.ground.as_ref().map_or(shape, |it| it.obstacles[shape]),
            vertex,
        }
    }

    /// The ground's other corners count on from the last vertex of the first shape in their name.
    fn corner_node(&self, corner: usize) -> Node {
        let nodes = self.ground.as_ref().expect("only a ground has other corners");
        let (Origin::Vertex(id) | Origin::Edges([id, _])) = nodes.ground.corners()[corner].origin;
        let obstacle = nodes.obstacles[id.shape];
        Node::Vertex { obstacle, vertex: self.obstacles[obstacle].vertices.len() + corner }
    }

    fn corner(&self, node: Node) -> Option<&Corner> {
        let Node::Vertex { obstacle, vertex } = node else { return None };
        self.ground()?.corners().get(vertex.checked_sub(self.obstacles[obstacle].vertices.len())?)
    }

    /// As in a bundle: of a node's names, a point's is shown, or else the first in the order of names.
    fn preferred(&self) -> &[Node] {
        let Some(nodes) = &self.ground else { return &[] };
        nodes.preferred.get_or_init(|| {
            let mut by_name: Vec<usize> = (0..self.obstacles.len()).collect();
            by_name.sort_unstable_by_key(|&obstacle| &self.obstacles[obstacle].declaration.name);
            let points = (0..self.points.len()).map(Node::Point);
            let vertices = by_name.into_iter().flat_map(|obstacle| self.vertices_of(obstacle));
            let mut preferred = vec![None; self.node_count()];
            for node in points.chain(vertices).chain(self.other_corners()) {
                self.node_id(node).inspect(|id| _ = preferred[id.index()].get_or_insert(node));
            }
            preferred.into_iter().map(|node| node.expect("every node has a name")).collect()
        })
    }
}
