//! What a file says, as far as it can be read. All spans count from the start of the file.

pub(crate) mod items;
mod names;
pub(crate) mod nodes;
pub(crate) mod table;

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use domc_geometry::{Links, NodeId, Point, Scene};
use domc_syntax::{Span, ast};

use self::nodes::TypedPosition;
use self::table::NodeTable;
use crate::{
    Bounds, Crs, Declaration, Image, Let, Map, NamedPoint, Node, Nodes, Obstacle, Params, Query,
    Role, ShapeKind, Statement, Symbol, SymbolKind, Touching,
};

/// The contents of a file. Each list is in the order of the text.
///
/// A statement that cannot be evaluated is missing from its own list, but is among `statements`,
/// and its name among `symbols`. A shape that only fails a geometric check is not missing.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// Every statement, broken ones too.
    pub statements: Vec<Statement>,
    /// Every declared name, with its uses.
    pub symbols: Vec<Symbol>,
    /// Every shape: obstacles, and also floors, walls and openings, as [`Obstacle::role`] tells. Each
    /// copy that `repeat` makes is one.
    pub obstacles: Vec<Obstacle>,
    /// The points, copy by copy.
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
    /// The picture that lies under the plan.
    pub image: Option<Image>,
    /// The linked maps, also those whose file could not be read.
    pub maps: Vec<Map>,
    /// The ends of queries that are positions.
    pub(crate) positions: Vec<TypedPosition>,
    /// What the later stages read, unless an error stands in the way.
    pub(crate) table: Option<NodeTable>,
    /// Those of a radio network, once the graph stage has found them.
    pub(crate) links: Option<Arc<Links>>,
    /// The value of the param that makes it a radio network.
    pub(crate) radio_span: Option<Span>,
    nodes_by_position: OnceLock<HashMap<Point, Node>>,
}

impl Model {
    /// The shapes that have this role.
    pub fn shapes(&self, role: Role) -> impl Iterator<Item = &Obstacle> {
        self.obstacles.iter().filter(move |shape| shape.role == role)
    }

    /// Whether it declares only single polygons that must keep apart and do, and points. They then say
    /// all there is to say of its ground. This chooses what is stored and shown, never what is computed.
    #[doc(hidden)]
    pub fn is_free_standing(&self) -> bool {
        let is_other = |symbol: &Symbol| {
            matches!(
                symbol.kind,
                SymbolKind::Floor | SymbolKind::Wall | SymbolKind::Opening | SymbolKind::Map
            ) || !symbol.copies.is_empty()
        };
        self.ground().is_some_and(|ground| ground.is_free_standing())
            && self.params.touching == Touching::Deny
            && self.params.radio().is_none()
            && !self.symbols.iter().any(is_other)
            && self.obstacles.iter().all(|shape| shape.kind != ShapeKind::Circle)
    }

    /// The links of a radio network, unless an error stands in the way.
    pub fn links(&self) -> Option<&Links> {
        self.links.as_deref()
    }

    /// A node's number among the [devices](Links::devices) of a radio network, if it is one.
    pub fn device(&self, node: Node) -> Option<NodeId> {
        self.links()?.device_at(self.node_id(node)?)
    }

    /// The nodes of the ground that have tables. Unlike [`Self::devices`], they need no links.
    pub fn device_nodes(&self) -> impl Iterator<Item = NodeId> {
        self.scene().into_iter().flat_map(Scene::nodes).filter(|&id| self.has_table(id))
    }

    pub(crate) fn has_table(&self, id: NodeId) -> bool {
        self.params.nodes != Nodes::Points || matches!(self.node(id), Node::Point(_))
    }

    /// The nodes that have tables, with their islands: all of the ground's, or the devices of a radio
    /// network. `None` if an error stands in the way.
    pub fn devices(&self) -> Option<&Scene> {
        if self.params.radio().is_some() { self.links().map(Links::devices) } else { self.scene() }
    }

    /// Whether tables for one would suit the other, params aside.
    #[doc(hidden)]
    pub fn has_scene_of(&self, other: &Self) -> bool {
        self.scene() == other.scene() && self.params.radio() == other.params.radio()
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
}
