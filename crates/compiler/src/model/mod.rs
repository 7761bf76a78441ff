//! What a file says, as far as it can be read. All spans count from the start of the file.

pub(crate) mod items;
pub(crate) mod nodes;

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use domc_geometry::{Links, NodeId, Point, Scene};
use domc_syntax::{Span, ast};

use self::nodes::{GroundNodes, TypedPosition};
use crate::positions::WithPositions;
use crate::{
    Bounds, Crs, Declaration, Image, Let, NamedPoint, Node, Obstacle, Params, Query, Role,
    ShapeKind, Statement, Symbol, SymbolKind, Touching,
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
    /// The ends of queries that are positions. As nodes, they count on from the last point.
    pub(crate) positions: Vec<TypedPosition>,
    /// What the later stages read, unless an error stands in the way.
    pub(crate) scene: Option<Arc<Scene>>,
    pub(crate) ground: Option<GroundNodes>,
    pub(crate) links: Option<Arc<Links>>,
    nodes_by_position: OnceLock<HashMap<Point, Node>>,
    /// The scene in a frame that holds every position, made when a path between two is first asked for.
    pub(crate) framed: OnceLock<Option<WithPositions>>,
}

impl Model {
    /// The shapes that have this role.
    pub fn shapes(&self, role: Role) -> impl Iterator<Item = &Obstacle> {
        self.obstacles.iter().filter(move |shape| shape.role == role)
    }

    /// Whether the file has only what format version 1 can hold: obstacles that keep apart, and points.
    pub(crate) fn is_free_standing(&self) -> bool {
        let is_new = |symbol: &Symbol| {
            matches!(symbol.kind, SymbolKind::Floor | SymbolKind::Wall | SymbolKind::Opening)
                || !symbol.copies.is_empty()
        };
        (self.params.touching, self.params.clearance) == (Touching::Deny, 0)
            && self.params.radio().is_none()
            && !self.symbols.iter().any(is_new)
            && self.obstacles.iter().all(|shape| shape.kind != ShapeKind::Circle)
    }

    /// The links of a radio network, unless an error stands in the way.
    pub fn links(&self) -> Option<&Links> {
        self.links.as_deref()
    }

    /// A node's number among the [devices](Links::devices) of a radio network, if it is one.
    pub fn device(&self, node: Node) -> Option<NodeId> {
        self.links()?.devices().node_at(self.scene.as_ref()?.position(self.node_id(node)?))
    }

    /// The nodes that have tables, with their islands: all of the ground's, or the devices of a radio
    /// network. `None` if an error stands in the way.
    pub fn devices(&self) -> Option<&Scene> {
        self.links().map(Links::devices).or(self.scene.as_deref())
    }

    /// Whether tables for one would suit the other, params aside.
    #[doc(hidden)]
    pub fn has_scene_of(&self, other: &Self) -> bool {
        self.scene == other.scene && self.links == other.links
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

    /// A label that names a vertex or a point, and says where the text puts it.
    pub(crate) fn node_label(&self, node: Node) -> (Span, String) {
        if self.is_position(node) {
            return (self.node_span(node), "this position".to_owned());
        }
        let at = self.declared_position(node);
        (self.node_span(node), format!("`{}` is at {at}", self.node_name(node)))
    }
}
