//! What a user can do to a plan. Positions and lengths are in the domain's units, and are rounded to
//! its grid. `docs/protocol.md` gives each as JSON.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// Something that is both in the picture and in the text.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(tag = "kind", content = "name", rename_all = "lowercase")]
#[non_exhaustive]
pub enum Target {
    /// A shape of any role, or one of its copies.
    Obstacle(String),
    /// A point or a vertex, named as in a query.
    Node(String),
    /// A query.
    Query(String),
    /// A diagnostic, by its place among them, in decimal.
    Problem(String),
    /// A link. One of its stops alone is a node, such as `stairs[1]`.
    Link(String),
}

/// One step of undo.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(tag = "do", rename_all = "camelCase")]
#[expect(missing_docs, reason = "each variant's words name its fields")]
#[non_exhaustive]
pub enum Action {
    /// Declares a `figure` with a `role`, under a new name. Only a wall is a line.
    Add { role: Role, figure: Figure },
    /// Declares a point `at` a position, under a new name.
    AddPoint { at: [f64; 2] },
    /// Shifts shapes, points, vertices, links and stops `by` an offset. Copies move as one, and doors go
    /// with their walls.
    Move { targets: Vec<Target>, by: [f64; 2] },
    /// Turns shapes and points about their common middle, by `degrees` from the x axis towards the y axis.
    Rotate { targets: Vec<Target>, degrees: f64 },
    /// Declares shapes and points again, shifted `by` an offset.
    Duplicate { targets: Vec<Target>, by: [f64; 2] },
    /// Removes shapes, points, links and queries with the links and queries that name them, or else one vertex.
    Delete { targets: Vec<Target> },
    /// Gives a `shape` one more vertex `at` a position, in the nearest edge.
    AddVertex { shape: String, at: [f64; 2] },
    /// Sets the param `name` to a `value`, which is a word or a number.
    SetParam { name: String, value: String },
    /// Puts the file at `path` under the plan, `from` one corner `to` the other, in the place of any other.
    PlaceImage { path: String, from: [f64; 2], to: [f64; 2] },
    /// Scales the image about its first corner, so that what now reaches `from` one position `to`
    /// another gets this `length`.
    ScaleImage { from: [f64; 2], to: [f64; 2], length: f64 },
    /// Removes the `image` statement.
    DeleteImage,
    /// Makes the first of the analysis's fixes that has this `title`.
    Fix { title: String },
    /// Gives some `options` of a `map` these values, each as a flag has it. No value removes the option.
    SetMapOptions { map: String, options: BTreeMap<String, Vec<String>> },
    /// Declares a `map` of the file at `path`, under a new name.
    AddMap { path: String },
    /// Declares a level with this `name`, above the others.
    AddLevel { name: String },
    /// Declares a link through `stops`, each a point's name or a position such as `(3, 4) on upper`. Its
    /// name is `stem`, or else `link`, and a number.
    #[serde(rename_all = "camelCase")]
    AddLink {
        stops: Vec<String>,
        stem: Option<String>,
        #[serde(default)]
        one_way: bool,
        cost: Option<f64>,
    },
    /// Appends a query `from` one node or position `to` another, under a new name.
    AddQuery { from: String, to: String },
    /// Makes a `query` start `from` another node or position, or lead `to` one.
    Reroute { query: String, from: Option<String>, to: Option<String> },
    /// Declares the shapes and points of a `text` that [`copy`](crate::copy) gave. They keep their place,
    /// unless their originals are there. Then their middle goes near `at`, by a multiple of `step`.
    Paste { text: String, at: [f64; 2], step: f64 },
}

/// The keyword of a new shape.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Role {
    /// `floor`
    Floor,
    /// `obstacle`
    Obstacle,
    /// `wall`
    Wall,
    /// `opening`
    Opening,
}

/// A new shape.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
#[expect(missing_docs, reason = "each variant's syntax names its fields")]
#[non_exhaustive]
pub enum Figure {
    /// `rect FROM to TO`
    Rect { from: [f64; 2], to: [f64; 2] },
    /// `polygon POINTS`
    Polygon { points: Vec<[f64; 2]> },
    /// `circle radius RADIUS at CENTRE`
    Circle { centre: [f64; 2], radius: f64 },
    /// `line POINTS width WIDTH`
    Line { points: Vec<[f64; 2]>, width: f64 },
}

/// One of the two axes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Axis {
    /// East.
    X,
    /// North.
    Y,
}
