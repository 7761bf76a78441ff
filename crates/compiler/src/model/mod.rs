//! What a file says, as far as it can be read. All spans count from the start of the file.

pub(crate) mod items;

use std::collections::HashMap;
use std::sync::OnceLock;

use domc_geometry::Point;
use domc_syntax::{Span, ast};

use crate::{
    Bounds, Crs, Declaration, Let, NamedPoint, Node, Obstacle, Params, Query, Statement, Symbol,
};

/// The contents of a file. Each list is in the order of the text.
///
/// A statement that cannot be evaluated is missing from its own list, but is among `statements`,
/// and its name among `symbols`. A shape that only fails a geometric check is not missing.
#[derive(Debug, Default)]
pub struct Model {
    /// Every statement, broken ones too.
    pub statements: Vec<Statement>,
    /// Every declared name, with its uses.
    pub symbols: Vec<Symbol>,
    /// The obstacles.
    pub obstacles: Vec<Obstacle>,
    /// The points.
    pub points: Vec<NamedPoint>,
    /// The `let`s.
    pub lets: Vec<Let>,
    /// The queries.
    pub queries: Vec<Query>,
    /// The params in force, after defaults and overrides.
    pub params: Params,
    /// The bounds as declared, or else a box with a margin.
    pub bounds: Bounds,
    /// Where the plan lies on a map.
    pub crs: Option<Crs>,
    nodes_by_position: OnceLock<HashMap<Point, Node>>,
}

impl Model {
    /// All nodes: each obstacle's vertices, then the points.
    pub fn nodes(&self) -> impl Iterator<Item = Node> {
        let vertices = self.obstacles.iter().enumerate().flat_map(|(obstacle, shape)| {
            (0..shape.vertices.len()).map(move |vertex| Node::Vertex { obstacle, vertex })
        });
        vertices.chain((0..self.points.len()).map(Node::Point))
    }

    /// How many nodes there are.
    pub fn node_count(&self) -> usize {
        self.obstacles.iter().map(|shape| shape.vertices.len()).sum::<usize>() + self.points.len()
    }

    /// Where a node is.
    pub fn position(&self, node: Node) -> Point {
        match node {
            Node::Vertex { obstacle, vertex } => self.obstacles[obstacle].vertices[vertex],
            Node::Point(point) => self.points[point].at,
        }
    }

    /// A node's name as a query has it, such as `tower[3]`.
    pub fn node_name(&self, node: Node) -> String {
        match node {
            Node::Vertex { obstacle, vertex } => {
                format!("{}[{vertex}]", self.obstacles[obstacle].declaration.name)
            }
            Node::Point(point) => self.points[point].declaration.name.clone(),
        }
    }

    /// The text that gives a node its position.
    pub fn node_span(&self, node: Node) -> Span {
        match node {
            Node::Vertex { obstacle, vertex } => self.obstacles[obstacle].vertex_span(vertex),
            Node::Point(point) => self.points[point].at_span,
        }
    }

    /// The node that [`Self::node_name`] calls `name`.
    pub fn node_named(&self, name: &str) -> Option<Node> {
        let Some((name, vertex)) = name.strip_suffix(']').and_then(|n| n.split_once('[')) else {
            return self.points.iter().position(|p| p.declaration.name == name).map(Node::Point);
        };
        let obstacle = self.obstacles.iter().position(|shape| shape.declaration.name == name)?;
        let vertex = vertex.parse().ok()?;
        (vertex < self.obstacles[obstacle].vertices.len())
            .then_some(Node::Vertex { obstacle, vertex })
    }

    /// The node at exactly this position.
    pub fn node_at(&self, position: Point) -> Option<Node> {
        let index = || self.nodes().map(|node| (self.position(node), node)).collect();
        self.nodes_by_position.get_or_init(index).get(&position).copied()
    }

    /// The symbol whose declared name or use is under a cursor at `offset`.
    pub fn symbol_at(&self, offset: u32) -> Option<&Symbol> {
        self.symbols.iter().find(|symbol| {
            symbol.declaration.name_span.touches(offset)
                || symbol.references.iter().any(|span| span.touches(offset))
        })
    }

    /// The declaration that a statement with a name makes.
    pub(crate) fn declaration(&self, statement: usize, name: &ast::Name) -> Declaration {
        let located = &self.statements[statement];
        let name_span = name.span.shifted(located.start);
        Declaration { name: name.text.to_string(), name_span, span: located.span(), statement }
    }

    /// A label that names a node and gives its position.
    pub(crate) fn node_label(&self, node: Node) -> (Span, String) {
        let at = self.position(node);
        (self.node_span(node), format!("`{}` is at {at}", self.node_name(node)))
    }
}
