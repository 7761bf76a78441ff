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
    /// Shifts shapes, points and vertices `by` an offset. Copies move as one.
    Move { targets: Vec<Target>, by: [f64; 2] },
    /// Turns shapes and points about their common middle, by `degrees` from the x axis towards the y axis.
    Rotate { targets: Vec<Target>, degrees: f64 },
    /// Declares shapes and points again, shifted `by` an offset.
    Duplicate { targets: Vec<Target>, by: [f64; 2] },
    /// Removes shapes, points and queries with the queries that name them, or else one vertex.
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
