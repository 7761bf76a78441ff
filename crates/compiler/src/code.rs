//! The kinds of diagnostic, each with its explanation.

use std::fmt;

/// What a code finds fault with, which decides how far a text with that error gets.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Concern {
    /// What the text says. Shapes may then be missing from the model.
    Text,
    /// Where things are. Every shape is known, but there can be no tables.
    Geometry,
    /// What comes of a sound text.
    Result,
}

macro_rules! codes {
    ($($variant:ident $name:literal $concern:ident $summary:literal,)*) => {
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

            pub(crate) const fn concern(self) -> Concern {
                match self { $(Self::$variant => Concern::$concern,)* }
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
    Syntax "syntax" Text "A statement does not follow the grammar.",
    DecimalComma "decimal-comma" Text "A number is written with a comma for its decimal point.",
    UnknownName "unknown-name" Text "A name is used but not declared.",
    DuplicateName "duplicate-name" Text "A name is declared twice.",
    DuplicateSetting "duplicate-setting" Text "A param, the bounds, the crs or the image is set twice.",
    UnknownParam "unknown-param" Text "There is no such param.",
    InvalidParam "invalid-param" Text "A param has a value that it does not take.",
    NoSuchVertex "no-such-vertex" Text "A query names a vertex that does not exist.",
    CyclicLet "cyclic-let" Text "A `let` depends on itself.",
    DivisionByZero "division-by-zero" Text "An expression divides by zero.",
    OutOfRange "out-of-range" Text "A number is too large or too small for its place.",
    TooManyNodes "too-many-nodes" Text "The domain has more than 1,000,000 nodes, or a `regular` shape more than 100,000.",
    LimitExceeded "limit-exceeded" Text "The text is too long, too deeply nested or too costly to evaluate.",
    MemoryBudget "memory-budget" Result "The build does not fit the memory budget.",
    NotConvex "not-convex" Geometry "An obstacle has a reflex vertex.",
    SelfIntersection "self-intersection" Geometry "Two edges of one shape cross or touch.",
    DegenerateShape "degenerate-shape" Geometry "A shape has no area.",
    RepeatedVertex "repeated-vertex" Geometry "A vertex is typed twice in a row.",
    RoundedShape "rounded-shape" Geometry "Rounding to the grid visibly changes a shape.",
    ObstaclesMeet "obstacles-meet" Geometry "Two obstacles touch, overlap or nest.",
    OutsideBounds "outside-bounds" Geometry "Something is not strictly inside the bounds.",
    PointInsideObstacle "point-inside-obstacle" Geometry "A point lies inside an obstacle or a wall.",
    PointOnNode "point-on-node" Geometry "A point lies on a vertex or on another point.",
    CollinearVertices "collinear-vertices" Geometry "Three vertices lie on a line.",
    SharedX "shared-x" Geometry "Two vertices have the same x.",
    ExpectationFailed "expectation-failed" Result "A query's `expect` is false.",
    Internal "internal" Result "domc contradicted itself.",
    PointOffFloor "point-off-floor" Geometry "A point lies on no floor.",
    PointTooClose "point-too-close" Geometry "A point is within the clearance of something blocked.",
    NoGround "no-ground" Geometry "Nothing is left of the floor for routes to run on.",
    CoveredVertex "covered-vertex" Geometry "A query names a vertex that is no corner of the ground.",
    Disconnected "disconnected" Geometry "Some points cannot reach each other.",
    NoRoute "no-route" Result "There is no way between a query's ends.",
    SchemeNeedsSight "scheme-needs-sight" Geometry "A radio network, or a site with links, has another scheme than `runs`.",
    NotADevice "not-a-device" Geometry "A query in a radio network ends at something without a table.",
    MissingImage "missing-image" Result "The file that `image` names cannot be shown.",
    MissingMap "missing-map" Text "The file that a `map` names cannot be read.",
    InvalidMap "invalid-map" Text "A map's file is damaged, or does not suit its options.",
    InvalidOption "invalid-option" Text "An option of a `map` has a value that it does not take, or is given twice.",
    DoubtfulMap "doubtful-map" Result "A map may not have been read as it was meant.",
    InvalidLink "invalid-link" Text "A link has a cost that is not above 0, or a stop that is no point or position.",
    MissingFloor "missing-floor" Result "A level has no floor, though another has one.",
}

impl fmt::Display for Code {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}
