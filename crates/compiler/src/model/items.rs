//! The things that a file declares.

use std::sync::Arc;

use domc_geometry::Point;
use domc_syntax::ast::{self, Comparison, Metric};
use domc_syntax::{Parsed, Span};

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
    /// The name.
    pub name: String,
    /// Where the name stands.
    pub name_span: Span,
    /// The whole statement.
    pub span: Span,
    /// Its index in [`Model::statements`].
    pub statement: usize,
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
}

impl SymbolKind {
    /// The set of names to which a symbol of this kind belongs.
    pub fn namespace(self) -> Namespace {
        match self {
            Self::Obstacle | Self::Point => Namespace::Shapes,
            Self::Let => Namespace::Lets,
            Self::Query => Namespace::Queries,
        }
    }
}

/// Names clash only within one of these.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Namespace {
    /// Obstacles and points.
    Shapes,
    /// `let`s.
    Lets,
    /// Queries.
    Queries,
}

/// An obstacle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Obstacle {
    /// Its name and place.
    pub declaration: Declaration,
    /// How it is written.
    pub kind: ShapeKind,
    /// The shape's text, with its transforms.
    pub shape_span: Span,
    /// Its vertices after all transforms: `name[k]` is `vertices[k]`. There is at least one.
    pub vertices: Vec<Point>,
    /// For each vertex, the `(x, y)` that gave it, if one did.
    pub vertex_spans: Vec<Option<Span>>,
}

impl Obstacle {
    /// The text that is most to do with a vertex: its own `(x, y)`, or else the shape.
    pub fn vertex_span(&self, vertex: usize) -> Span {
        self.vertex_spans[vertex].unwrap_or(self.shape_span)
    }
}

/// The keyword of an obstacle's shape.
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
}

/// A `point`.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NamedPoint {
    /// Its name and place.
    pub declaration: Declaration,
    /// Where it is.
    pub at: Point,
    /// Its `(x, y)`.
    pub at_span: Span,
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
}

/// One end of a query.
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
    /// An obstacle's vertex.
    Vertex {
        /// An index into [`Model::obstacles`].
        obstacle: usize,
        /// The `k` of `name[k]`.
        vertex: usize,
    },
    /// An index into [`Model::points`].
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
