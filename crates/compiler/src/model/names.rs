//! What nodes are called, and where the text declares them.

use domc_ground::{Corner, Origin, VertexId};
use domc_syntax::Span;

use super::nodes::Kind;
use crate::{Model, Node};

impl Model {
    /// A node's name as a query has it, such as `tower[3]`.
    pub fn node_name(&self, node: Node) -> String {
        let declared = |VertexId { shape, vertex }| {
            let obstacle = self.table_of(node).map_or(shape, |table| table.obstacles[shape]);
            self.node_name(Node::Vertex { obstacle, vertex })
        };
        match self.kind(node) {
            Kind::Vertex { obstacle, vertex } => {
                format!("{}[{vertex}]", self.obstacles[obstacle].declaration.name)
            }
            Kind::Corner(&Corner { origin, number, .. }) => {
                let stem = match origin {
                    Origin::Vertex(vertex) => declared(vertex),
                    Origin::Edges(edges) => edges.map(declared).join("+"),
                };
                if number == 0 { stem } else { format!("{stem}+{number}") }
            }
            Kind::Point(point) => self.points[point].declaration.name.clone(),
            Kind::Position(position) => self.position_name(position.at, position.level),
        }
    }

    /// The text that gives a node its position.
    pub fn node_span(&self, node: Node) -> Span {
        match (node, self.kind(node)) {
            (_, Kind::Position(position)) => position.span,
            (Node::Vertex { obstacle, vertex }, _) => self.obstacles[obstacle].vertex_span(vertex),
            (Node::Point(point), _) => self.points[point].at_span,
        }
    }

    /// A label that names a vertex or a point, and says where the text puts it.
    pub(crate) fn node_label(&self, node: Node) -> (Span, String) {
        if self.is_position(node) {
            return (self.node_span(node), "this position".to_owned());
        }
        let at = self.declared_position(node);
        (self.node_span(node), format!("`{}` is at {at}", self.node_name(node)))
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

    /// The corner with this number at a vertex, or where the edges from two vertices meet.
    pub(crate) fn corner_of(
        &self,
        first: Node,
        second: Option<Node>,
        number: usize,
    ) -> Option<Node> {
        let (table, level) = (self.table_of(first)?, self.level_of(first));
        let id = |node| match node {
            Node::Vertex { obstacle, vertex } if self.level_of(node) == level => {
                Some(self.vertex_id(obstacle, vertex))
            }
            _ => None,
        };
        let found = match (id(first)?, second) {
            (vertex, None) => table.corner(Origin::Vertex(vertex), number),
            (a, Some(b)) => [[a, id(b)?], [id(b)?, a]]
                .into_iter()
                .find_map(|edges| table.corner(Origin::Edges(edges), number)),
        };
        found.map(|corner| self.corner_node(level, corner))
    }
}
