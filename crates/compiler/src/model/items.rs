//! The things that a file declares.

use std::sync::Arc;

use domc_geometry::Point;
use domc_syntax::ast::{self, Comparison, Metric};
use domc_syntax::{Keyword, Parsed, Span};

use crate::Number;

/// A statement and its place.
#[derive(Clone, Debug)]
pub struct Statement {
    /// What to add to the spans in [`Self::syntax`], which count from the statement's start.
    pub start: u32,
    pub(crate) parsed: Arc<Parsed>,
}

impl Statement {
    /// Its tree.
    pub fn syntax(&self) -> &ast::Statement {
        &self.parsed.statement
    }

    /// From its first token to its last.
    pub fn span(&self) -> Span {
        self.syntax().span.shifted(self.start)
    }
}

/// The name and place of a statement that declares something.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Declaration {
    /// The name. That of a copy ends with its numbers, as in `shelf[2]`, and that of a map's shape
    /// or point starts with the map's, as in `depot.dock`.
    pub name: String,
    /// Where the name stands.
    pub name_span: Span,
    /// The whole statement.
    pub span: Span,
    /// Its index in [`Model::statements`].
    pub statement: usize,
}

impl Declaration {
    pub(crate) fn of_copy(&self, indices: &str) -> Self {
        Self { name: [&self.name, indices].concat(), ..*self }
    }

    /// Whether it is that of one of the copies that `repeat` makes.
    pub fn is_copy(&self) -> bool {
        self.name.ends_with(']')
    }

    /// Whether it is that of a shape or a point of a linked map. Its spans are then the `map` statement's.
    pub fn is_linked(&self) -> bool {
        self.name.contains('.')
    }
}

/// A declared name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Symbol {
    /// What it names.
    pub kind: SymbolKind,
    /// Its first declaration.
    pub declaration: Declaration,
    /// Each use of the name, without any `[k]`.
    pub references: Vec<Span>,
    /// The count of each `repeat` in its declaration.
    pub copies: Vec<usize>,
}

/// What a name stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SymbolKind {
    /// An `obstacle`.
    Obstacle,
    /// A `point`.
    Point,
    /// A `let`.
    Let,
    /// A `query`.
    Query,
    /// A `floor`.
    Floor,
    /// A `wall`.
    Wall,
    /// An `opening`.
    Opening,
    /// A `map`.
    Map,
    /// A `level`.
    Level,
    /// A `link`.
    Link,
}

impl SymbolKind {
    /// The set of names to which a symbol of this kind belongs.
    pub fn namespace(self) -> Namespace {
        match self {
            Self::Obstacle
            | Self::Floor
            | Self::Wall
            | Self::Opening
            | Self::Point
            | Self::Map
            | Self::Link => Namespace::Shapes,
            Self::Let => Namespace::Lets,
            Self::Level => Namespace::Levels,
            Self::Query => Namespace::Queries,
        }
    }
}

/// Names clash only within one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Namespace {
    /// Shapes, points, maps and links.
    Shapes,
    /// `let`s.
    Lets,
    /// Queries.
    Queries,
    /// Levels.
    Levels,
}

/// What a shape does to the ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Role {
    /// `obstacle`: routes go round it.
    Obstacle,
    /// `floor`: routes stay on it.
    Floor,
    /// `wall`: an obstacle along a line.
    Wall,
    /// `opening`: ground, whatever else is there.
    Opening,
}

impl Role {
    /// Every role.
    pub const ALL: &[Self] = &[Self::Floor, Self::Wall, Self::Opening, Self::Obstacle];

    /// The keyword that declares such a shape.
    pub const fn keyword(self) -> Keyword {
        match self {
            Self::Obstacle => Keyword::Obstacle,
            Self::Floor => Keyword::Floor,
            Self::Wall => Keyword::Wall,
            Self::Opening => Keyword::Opening,
        }
    }

    /// The role of the shape that a statement declares, or would if it were not broken.
    pub fn of(statement: &ast::Statement) -> Option<Self> {
        Self::ALL.iter().copied().find(|role| Some(role.keyword()) == statement.keyword())
    }

    pub(crate) const fn noun(self) -> &'static str {
        match self {
            Self::Obstacle => "an obstacle",
            Self::Floor => "a floor",
            Self::Wall => "a wall",
            Self::Opening => "an opening",
        }
    }
}

/// An obstacle, or a shape with another [`Role`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// Its name and place.
    pub declaration: Declaration,
    /// What it does.
    pub role: Role,
    /// An index into [`Model::levels`].
    pub level: usize,
    /// How it is written.
    pub kind: ShapeKind,
    /// The shape's text, with its transforms.
    pub shape_span: Span,
    /// Its vertices after all transforms: `name[k]` is `vertices[k]`. There is at least one.
    pub vertices: Vec<Point>,
    /// For each vertex, the `(x, y)` that gave it, if one did.
    pub vertex_spans: Vec<Option<Span>>,
    /// Where the second ring of a closed wall starts.
    pub(crate) inner_ring: Option<usize>,
    /// The line along its middle, if it is a wall.
    pub centre_line: Option<Box<CentreLine>>,
}

/// The line that a wall is drawn along.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct CentreLine {
    /// Its points after all transforms, one for each that was typed.
    pub points: Vec<Point>,
    /// The wall's width, in grid steps.
    pub width: i64,
}

impl Obstacle {
    /// The text that is most to do with a vertex: its own `(x, y)`, or else the shape.
    pub fn vertex_span(&self, vertex: usize) -> Span {
        self.vertex_spans.get(vertex).copied().flatten().unwrap_or(self.shape_span)
    }

    /// Whether it is an `obstacle` statement's. Only those must be convex, apart and in general position.
    pub(crate) fn is_typed_obstacle(&self) -> bool {
        self.role == Role::Obstacle && !self.declaration.is_linked()
    }

    /// Its vertices as rings. Only a wall that returns to its start has two, which run opposite ways.
    pub fn rings(&self) -> impl Iterator<Item = &[Point]> {
        let (first, second) = self.vertices.split_at(self.inner_ring.unwrap_or(0));
        [first, second].into_iter().filter(|ring| !ring.is_empty())
    }
}

/// The keyword that says how a shape is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ShapeKind {
    /// `polygon`
    Polygon,
    /// `hull`
    Hull,
    /// `rect`
    Rect,
    /// `regular`
    Regular,
    /// `circle`
    Circle,
    /// `line`
    Line,
}

/// A `point`, or a stop of a link.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NamedPoint {
    /// Its name and place.
    pub declaration: Declaration,
    /// Where it is.
    pub at: Point,
    /// Its `(x, y)`. For a stop at a point, the name of that.
    pub at_span: Span,
    /// An index into [`Model::levels`].
    pub level: usize,
    /// Whether it is a link's stop, named like `stairs[1]`. A stop may share its node with a point or a vertex.
    pub is_stop: bool,
}

/// A `link`.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Link {
    /// Its name and place.
    pub declaration: Declaration,
    /// Two or more. Each is one of [`Model::points`].
    pub stops: Vec<Endpoint>,
    /// The cost of the step from each stop to the next.
    pub costs: Vec<f64>,
    /// Whether that step may be taken backward too.
    pub is_two_way: Vec<bool>,
}

impl Link {
    /// Each step in each direction that it may be taken in, with its cost.
    pub fn steps(&self) -> impl Iterator<Item = ([Node; 2], f64)> {
        let step = |k: usize| {
            let ([a, b], cost) = ([self.stops[k].node?, self.stops[k + 1].node?], self.costs[k]);
            Some(
                [([a, b], cost), ([b, a], cost)]
                    .into_iter()
                    .take(1 + usize::from(self.is_two_way[k])),
            )
        };
        (0..self.costs.len()).filter_map(step).flatten()
    }
}

/// A `let` that has a value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Let {
    /// Its name and place.
    pub declaration: Declaration,
    /// Its value.
    pub value: Number,
}

/// A query.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Query {
    /// Its name and place.
    pub declaration: Declaration,
    /// The sender and the receiver.
    pub ends: [Endpoint; 2],
    /// What its route must satisfy.
    pub expectations: Vec<Expectation>,
    /// Its `expect unreachable`, if it has one.
    pub unreachable: Option<Span>,
    /// The links that its route keeps off, as indices into [`Model::declared_links`].
    pub without: Vec<usize>,
}

/// One end of a query, or a stop of a link.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Endpoint {
    /// Its text, such as `tower[3]`.
    pub span: Span,
    /// The node, unless an error stands in the way.
    pub node: Option<Node>,
}

/// An `expect`.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Expectation {
    /// Its text.
    pub span: Span,
    /// What is measured.
    pub metric: Metric,
    /// How it must relate to the limit.
    pub comparison: Comparison,
    /// The limit.
    pub limit: f64,
}

/// A node of a [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Node {
    /// A shape's vertex, or another corner of the ground that is named after the shape.
    Vertex {
        /// An index into [`Model::obstacles`].
        obstacle: usize,
        /// The `k` of `name[k]`. For one of [`Model::other_corners`] it is past the last vertex, so
        /// ask the model for a node's name and position.
        vertex: usize,
    },
    /// An index into [`Model::points`]. For the end of a query that [is a position](Model::is_position)
    /// it is past the last, so ask the model for a node's name and position.
    Point(usize),
}

/// The box that holds everything.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds {
    /// The lower left corner.
    pub min: Point,
    /// The upper right corner.
    pub max: Point,
    /// The index of the `bounds` statement in [`Model::statements`], if they were declared.
    pub statement: Option<usize>,
}

/// A `crs` statement.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Crs {
    /// The name of the coordinate system.
    pub text: String,
    /// Where `(0, 0)` lies in it.
    pub origin: Option<[f64; 2]>,
}

impl Bounds {
    /// The least box that holds the points, edges included.
    pub(crate) fn of(points: impl IntoIterator<Item = Point>) -> Option<Self> {
        let boxes = points.into_iter().map(|at| Self { min: at, max: at, statement: None });
        boxes.reduce(|a, b| Self {
            min: Point::new(a.min.x.min(b.min.x), a.min.y.min(b.min.y)),
            max: Point::new(a.max.x.max(b.max.x), a.max.y.max(b.max.y)),
            ..a
        })
    }

    pub(crate) fn strictly_holds(&self, at: Point) -> bool {
        self.min.x < at.x && at.x < self.max.x && self.min.y < at.y && at.y < self.max.y
    }
}
