//! The kinds of diagnostic, each with its explanation.

use std::fmt;

macro_rules! codes {
    ($($variant:ident $name:literal $summary:literal,)*) => {
        /// What a diagnostic is about. Scripts may rely on the names.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Code {
            $(#[doc = $summary] $variant,)*
        }

        impl Code {
            /// Every code.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The name that users see, such as `not-convex`.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }

            /// What it means, in one line.
            pub const fn summary(self) -> &'static str {
                match self { $(Self::$variant => $summary,)* }
            }

            /// Why it matters and what to do, in Markdown that also reads well as plain text.
            pub const fn explanation(self) -> &'static str {
                match self {
                    $(Self::$variant => include_str!(concat!("../explanations/", $name, ".md")),)*
                }
            }
        }
    };
}

codes! {
    Syntax "syntax" "A statement does not follow the grammar.",
    DecimalComma "decimal-comma" "A number is written with a comma for its decimal point.",
    UnknownName "unknown-name" "A name is used but not declared.",
    DuplicateName "duplicate-name" "A name is declared twice.",
    DuplicateSetting "duplicate-setting" "A param, the bounds or the crs is set twice.",
    UnknownParam "unknown-param" "There is no such param.",
    InvalidParam "invalid-param" "A param has a value that it does not take.",
    NoSuchVertex "no-such-vertex" "A query names a vertex that does not exist.",
    CyclicLet "cyclic-let" "A `let` depends on itself.",
    DivisionByZero "division-by-zero" "An expression divides by zero.",
    OutOfRange "out-of-range" "A number is too large or too small for its place.",
    TooManyNodes "too-many-nodes" "The domain has more than 100,000 nodes.",
    LimitExceeded "limit-exceeded" "The text is too long, too deeply nested or too costly to evaluate.",
    MemoryBudget "memory-budget" "The build does not fit the memory budget.",
    NotConvex "not-convex" "An obstacle has a reflex vertex.",
    SelfIntersection "self-intersection" "Two edges of one obstacle cross or touch.",
    DegenerateShape "degenerate-shape" "A shape has no area.",
    RepeatedVertex "repeated-vertex" "A vertex is typed twice in a row.",
    RoundedShape "rounded-shape" "Rounding to the grid visibly changes a shape.",
    ObstaclesMeet "obstacles-meet" "Two obstacles touch, overlap or nest.",
    OutsideBounds "outside-bounds" "Something is not strictly inside the bounds.",
    PointInsideObstacle "point-inside-obstacle" "A point lies inside an obstacle.",
    PointOnNode "point-on-node" "A point lies on a vertex or on another point.",
    CollinearVertices "collinear-vertices" "Three vertices lie on a line.",
    SharedX "shared-x" "Two vertices have the same x.",
    ExpectationFailed "expectation-failed" "A query's `expect` is false.",
    Internal "internal" "domc contradicted itself.",
}

impl Code {
    /// Whether it is about where things are, as opposed to what the text says.
    pub(crate) fn is_geometric(self) -> bool {
        (Self::NotConvex..=Self::SharedX).contains(&self)
    }
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
