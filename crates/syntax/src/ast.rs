//! The tree of one statement. Spans count from the start of its chunk. The language may grow, and
//! so may every type here.

use crate::{Decimal, Keyword, MapOption, Span};

/// One statement.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Statement {
    /// From its first token to its last, without a trailing comment.
    pub span: Span,
    /// What it says.
    pub kind: StatementKind,
    /// The `on LEVEL` that ends a shape, a point, a `map` or an `image`.
    pub on: Option<Box<On>>,
}

/// What a statement says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "each variant's syntax names its fields")]
#[expect(
    clippy::large_enum_variant,
    reason = "a query's fields are public, so they cannot be boxed"
)]
#[non_exhaustive]
pub enum StatementKind {
    /// `bounds FROM to TO`
    #[non_exhaustive]
    Bounds { from: Pair, to: Pair },
    /// `crs "TEXT" [origin ORIGIN]`, with the escapes in the text undone.
    #[non_exhaustive]
    Crs { text: String, origin: Option<Pair> },
    /// `param NAME = VALUE`. A word such as `runs` arrives as [`ExprKind::Name`].
    #[non_exhaustive]
    Param { name: Name, value: Expr },
    /// `let NAME = VALUE`
    #[non_exhaustive]
    Let { name: Name, value: Expr },
    /// `obstacle NAME = SHAPE TRANSFORMS`
    #[non_exhaustive]
    Obstacle { name: Name, shape: Shape, transforms: Vec<Transform> },
    /// `point NAME = AT REPEATS`
    #[non_exhaustive]
    Point { name: Name, at: Pair, repeats: Vec<Transform> },
    /// `query NAME = route FROM -> TO [without LINKS] EXPECTATIONS`, or with `expect unreachable` in their place.
    #[non_exhaustive]
    Query {
        name: Name,
        from: NodeRef,
        to: NodeRef,
        expectations: Vec<Expectation>,
        unreachable: Option<Span>,
        without: Vec<Name>,
    },
    /// A statement with a syntax error: the keyword it has or seems to mean, and its name.
    #[non_exhaustive]
    Broken { keyword: Option<Keyword>, name: Option<Name> },
    /// `floor NAME = SHAPE TRANSFORMS`
    #[non_exhaustive]
    Floor { name: Name, shape: Shape, transforms: Vec<Transform> },
    /// `wall NAME = SHAPE TRANSFORMS`, whose shape is a [`ShapeKind::Line`].
    #[non_exhaustive]
    Wall { name: Name, shape: Shape, transforms: Vec<Transform> },
    /// `opening NAME = SHAPE TRANSFORMS`
    #[non_exhaustive]
    Opening { name: Name, shape: Shape, transforms: Vec<Transform> },
    /// `image "PATH" from FROM to TO`, with the escapes in the path undone. `path_span` has its quotes.
    #[non_exhaustive]
    Image { path: String, path_span: Span, from: Pair, to: Pair },
    /// `map NAME = "PATH" OPTIONS`, with its path as that of an image.
    #[non_exhaustive]
    Map { name: Name, path: String, path_span: Span, options: Vec<MapClause> },
    /// `level NAME`
    #[non_exhaustive]
    Level { name: Name },
    /// `link NAME = STOP ARROW STOP … [cost COST]`. There is one arrow fewer than there are stops.
    #[non_exhaustive]
    Link { name: Name, stops: Vec<NodeRef>, arrows: Vec<Arrow>, cost: Option<Expr> },
}

impl Statement {
    /// The keyword that opens the statement, also when it is broken.
    pub fn keyword(&self) -> Option<Keyword> {
        match self.kind {
            StatementKind::Bounds { .. } => Some(Keyword::Bounds),
            StatementKind::Crs { .. } => Some(Keyword::Crs),
            StatementKind::Image { .. } => Some(Keyword::Image),
            StatementKind::Map { .. } => Some(Keyword::Map),
            StatementKind::Level { .. } => Some(Keyword::Level),
            StatementKind::Link { .. } => Some(Keyword::Link),
            StatementKind::Param { .. } => Some(Keyword::Param),
            StatementKind::Let { .. } => Some(Keyword::Let),
            StatementKind::Obstacle { .. } => Some(Keyword::Obstacle),
            StatementKind::Floor { .. } => Some(Keyword::Floor),
            StatementKind::Wall { .. } => Some(Keyword::Wall),
            StatementKind::Opening { .. } => Some(Keyword::Opening),
            StatementKind::Point { .. } => Some(Keyword::Point),
            StatementKind::Query { .. } => Some(Keyword::Query),
            StatementKind::Broken { keyword, .. } => keyword,
        }
    }

    /// The name that it declares or sets, also when the statement is broken.
    pub fn name(&self) -> Option<&Name> {
        match &self.kind {
            StatementKind::Bounds { .. }
            | StatementKind::Crs { .. }
            | StatementKind::Image { .. } => None,
            StatementKind::Param { name, .. }
            | StatementKind::Let { name, .. }
            | StatementKind::Obstacle { name, .. }
            | StatementKind::Floor { name, .. }
            | StatementKind::Wall { name, .. }
            | StatementKind::Opening { name, .. }
            | StatementKind::Point { name, .. }
            | StatementKind::Map { name, .. }
            | StatementKind::Level { name }
            | StatementKind::Link { name, .. }
            | StatementKind::Query { name, .. } => Some(name),
            StatementKind::Broken { name, .. } => name.as_ref(),
        }
    }

    /// The options of a `map`.
    pub fn map_options(&self) -> &[MapClause] {
        match &self.kind {
            StatementKind::Map { options, .. } => options,
            _ => &[],
        }
    }

    /// The shape of an obstacle, a floor, a wall or an opening, and what follows it.
    pub fn shape(&self) -> Option<(&Shape, &[Transform])> {
        match &self.kind {
            StatementKind::Obstacle { shape, transforms, .. }
            | StatementKind::Floor { shape, transforms, .. }
            | StatementKind::Wall { shape, transforms, .. }
            | StatementKind::Opening { shape, transforms, .. } => Some((shape, transforms)),
            _ => None,
        }
    }
}

/// A name, where it is declared or used.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Name {
    /// Where it stands.
    pub span: Span,
    /// As typed.
    pub text: Box<str>,
}

/// `on LEVEL`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct On {
    /// With the `on`.
    pub span: Span,
    /// The level.
    pub level: Name,
}

/// Which way one step of a link may be taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Arrow {
    /// `->`
    OneWay,
    /// `<->`
    TwoWay,
}

/// One option of a `map`, such as `layer "WALL"`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct MapClause {
    /// With its value.
    pub span: Span,
    /// Its word alone.
    pub word_span: Span,
    /// Which option.
    pub option: MapOption,
    /// What follows the word.
    pub value: MapValue,
}

/// The value of an option.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum MapValue {
    /// There is none.
    Nothing,
    /// A word, or text with its escapes undone. The span has any quotes.
    Text(String, Span),
    /// A number.
    Number(Expr),
    /// `PAIR to PAIR`
    Corners(Box<[Pair; 2]>),
}

/// `(X, Y)`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Pair {
    /// With the parentheses.
    pub span: Span,
    /// East.
    pub x: Expr,
    /// North.
    pub y: Expr,
}

/// An outline before any transform.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Shape {
    /// From the shape's keyword to its last token.
    pub span: Span,
    /// Which shape.
    pub kind: ShapeKind,
}

/// The ways to write an outline.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[expect(missing_docs, reason = "each variant's syntax names its fields")]
#[non_exhaustive]
pub enum ShapeKind {
    /// `polygon [PAIR, …]`, with any number of pairs, even none.
    Polygon(Vec<Pair>),
    /// `hull [PAIR, …]`, likewise.
    Hull(Vec<Pair>),
    /// `rect FROM to TO`
    #[non_exhaustive]
    Rect { from: Pair, to: Pair },
    /// `regular SIDES radius RADIUS at CENTRE`
    #[non_exhaustive]
    Regular { sides: Expr, radius: Expr, centre: Pair },
    /// `circle radius RADIUS at CENTRE`
    #[non_exhaustive]
    Circle { radius: Expr, centre: Pair },
    /// `line [PAIR, …] width WIDTH`, with any number of pairs.
    #[non_exhaustive]
    Line { points: Vec<Pair>, width: Expr },
}

/// A change to a shape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Transform {
    /// With its keyword.
    pub span: Span,
    /// Which change.
    pub kind: TransformKind,
}

/// The ways to change a shape.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum TransformKind {
    /// `rotate DEGREES`
    Rotate(Expr),
    /// `move PAIR`
    Move(Pair),
    /// `repeat COUNT by PAIR`
    Repeat(Expr, Pair),
}

/// `NAME` or `MAP.NAME`, with any number of `[INDEX]`. For a corner that no shape declares, `+` and a second one
/// follow, or `+` and a number, or both. Or else a position, `(X, Y) [on LEVEL]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct NodeRef {
    /// With all that follows the name.
    pub span: Span,
    /// A point, a shape or a map. It is empty for a position.
    pub name: Name,
    /// The shape or point of that map.
    pub member: Option<Name>,
    /// The first index: the vertex number, unless the name is repeated.
    pub index: Option<Expr>,
    /// The indices after the first.
    pub more_indices: Vec<Expr>,
    /// The edge that this one meets, as in `hall[0]+tank[5]`.
    pub meets: Option<Box<NodeRef>>,
    /// Which of several such corners, as in `shelf[2]+1`.
    pub number: Option<Expr>,
    /// The position that stands in place of all the above.
    pub at: Option<Box<Pair>>,
    /// The level of that position.
    pub on: Option<Box<On>>,
}

/// `expect METRIC COMPARISON LIMIT`
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Expectation {
    /// With `expect`.
    pub span: Span,
    /// What is measured.
    pub metric: Metric,
    /// How it must relate to the limit.
    pub comparison: Comparison,
    /// What it is compared with.
    pub limit: Expr,
}

/// What an expectation measures on a route.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// `stretch`: its length over that of the shortest path.
    Stretch,
    /// `length`
    Length,
    /// `hops`: the number of its edges.
    Hops,
}

/// How a measured value must relate to a limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Comparison {
    /// `<`
    Less,
    /// `<=`
    AtMost,
    /// `>=`
    AtLeast,
    /// `>`
    Greater,
}

/// Arithmetic. Its depth is a small multiple of [`MAX_NESTING`](crate::MAX_NESTING), however long
/// it is, so it is safe to recurse over.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Expr {
    /// With its signs and any parentheses round it.
    pub span: Span,
    /// What it computes.
    pub kind: ExprKind,
}

/// What an expression computes.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ExprKind {
    /// A literal with its sign: `-3.5` is one number.
    Number(Decimal),
    /// A `let`, or a word given to a `param`.
    Name(Name),
    /// The negative of anything but a literal.
    Negate(Box<Expr>),
    /// A first operand and one or more operations of equal precedence, applied left to right.
    Chain(Box<Expr>, Vec<(Operator, Expr)>),
}

/// A binary operator.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Operator {
    /// `+`
    Add,
    /// `-`
    Subtract,
    /// `*`
    Multiply,
    /// `/`
    Divide,
}
