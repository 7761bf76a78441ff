//! What a file says, as far as it can be read. All spans count from the start of the file.

pub(crate) mod connections;
pub(crate) mod items;
pub(crate) mod level;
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
    Bounds, Crs, Declaration, Image, Let, Level, Link, Map, NamedPoint, Node, Nodes, Obstacle,
    Params, Query, Role, ShapeKind, Statement, Symbol, SymbolKind, Touching,
};

/// The contents of a file. Each list is in the order of the text, unless it says otherwise.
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
    /// The points, copy by copy, and the stops of links.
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
    /// The picture that lies under the level `main`.
    pub image: Option<Image>,
    /// The linked maps, also those whose file could not be read.
    pub maps: Vec<Map>,
    /// `main`, and then the other levels in the order of their names.
    pub levels: Vec<Level>,
    /// The `link`s, in the order of their names. For a radio network's own, see [`Self::links`].
    pub declared_links: Vec<Link>,
    /// The ends of queries that are positions.
    pub(crate) positions: Vec<TypedPosition>,
    /// What the later stages read of each level. There are none if an error stands in the way.
    tables: Vec<NodeTable>,
    /// The number that its level's ground has for each shape, and for each point.
    shape_places: Vec<usize>,
    point_places: Vec<usize>,
    /// Those of each level of a radio network, once the graph stage has found them.
    pub(crate) radio_links: Vec<Arc<Links>>,
    /// The value of the param that makes it a radio network.
    pub(crate) radio_span: Option<Span>,
    nodes_by_position: OnceLock<HashMap<(usize, Point), Node>>,
}

impl Model {
    /// The symbol of the domain's unit, if its maps agree on one, or it lies in metres round a longitude and latitude.
    pub fn unit(&self) -> Option<&'static str> {
        let mut units = self.maps.iter().filter_map(|map| map.site()?.summary.unit.as_deref());
        let is_lonlat =
            |crs: &crate::Crs| crs.origin.is_some() && crs.text.eq_ignore_ascii_case("EPSG:4326");
        let first =
            units.next().or(self.crs.as_ref().filter(|crs| is_lonlat(crs)).map(|_| "metre"))?;
        let symbol = match first {
            "metre" => "m",
            "foot" => "ft",
            _ => return None,
        };
        units.all(|other| other == first).then_some(symbol)
    }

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
            && !self.has_levels_or_links()
            && !self.symbols.iter().any(is_other)
            && self.obstacles.iter().all(|shape| shape.kind != ShapeKind::Circle)
    }

    /// The radio links on the level `main`, unless an error stands in the way.
    pub fn links(&self) -> Option<&Links> {
        self.on(0).links()
    }

    /// A node's number among the [devices](Links::devices) of a radio network on its level, if it is one.
    pub fn device(&self, node: Node) -> Option<NodeId> {
        self.on(self.level_of(node)).links()?.device_at(self.node_id(node)?)
    }

    /// Whether a node of the ground has a table.
    pub(crate) fn has_table(&self, shown: Node) -> bool {
        self.params.nodes != Nodes::Points || matches!(shown, Node::Point(_))
    }

    /// The nodes on the level `main` that have tables, with their islands: all of the ground's, or the devices
    /// of a radio network. `None` if an error stands in the way.
    pub fn devices(&self) -> Option<&Scene> {
        self.on(0).devices()
    }

    /// Whether tables for one would suit the other, params aside.
    #[doc(hidden)]
    pub fn has_scene_of(&self, other: &Self) -> bool {
        self.each_level().map(|it| it.scene()).eq(other.each_level().map(|it| it.scene()))
            && self.params.radio() == other.params.radio()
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
