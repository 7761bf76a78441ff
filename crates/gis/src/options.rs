//! The choices that an import offers.

use crate::{Clip, Crs};

/// What becomes of a footprint.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shapes {
    /// Its convex hull, merged with every hull that it meets.
    #[default]
    Convex,
    /// Its own outline, united with every footprint that it touches.
    Simple,
}

/// The order of the two numbers in a map's positions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Axes {
    /// x or longitude first, as GeoJSON and WKT prescribe.
    #[default]
    EastFirst,
    /// y or latitude first.
    NorthFirst,
}

/// How to import a map.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Hulls or true outlines.
    pub shapes: Shapes,
    /// What the coordinates are, whatever the file says.
    pub crs: Option<Crs>,
    /// Which coordinate comes first.
    pub axes: Axes,
    /// The property or column to take names from. Dots lead into nested objects.
    pub name: Option<String>,
    /// The CSV column that holds the geometry.
    pub column: Option<String>,
    /// Leaves out whatever does not meet this box.
    pub clip: Option<Clip>,
    /// How far an outline may move outward to lose vertices, in the domain's units.
    pub simplify: f64,
}
