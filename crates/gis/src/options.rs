//! The choices that an import offers.

use crate::{Clip, Condition, Crs, Floor, Pattern};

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

/// A unit of length that a drawing may be in.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unit {
    /// 0.001 m.
    Millimetre,
    /// 0.01 m.
    Centimetre,
    /// The unit of the domain.
    Metre,
    /// 0.0254 m.
    Inch,
    /// 0.3048 m.
    Foot,
}

impl Unit {
    /// As `--unit` takes it, such as `mm`.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Millimetre => "mm",
            Self::Centimetre => "cm",
            Self::Metre => "m",
            Self::Inch => "in",
            Self::Foot => "ft",
        }
    }

    /// Its length in metres, and its name in the plural.
    pub(crate) fn scale(self) -> (f64, &'static str) {
        match self {
            Self::Millimetre => (0.001, "millimetres"),
            Self::Centimetre => (0.01, "centimetres"),
            Self::Metre => (1.0, "metres"),
            Self::Inch => (0.0254, "inches"),
            Self::Foot => (0.3048, "feet"),
        }
    }
}

/// What a polygon stands for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// It is blocked.
    #[default]
    Obstacle,
    /// It is walkable, and its holes are blocked.
    Floor,
}

/// What the cells of a robot's map are that its scan never reached.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Unknown {
    /// They block, even if the map's `free_thresh` calls their grey free.
    Blocked,
    /// The map's `free_thresh` decides.
    Free,
}

/// What becomes of the doors in a drawing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Doors {
    /// Their swings and leaves are left out.
    Open,
    /// Their swings and leaves block, as any other line does.
    Closed,
}

/// How to import a map. Lengths are in the domain's units.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Options {
    /// Hulls or true outlines, for obstacles in GeoJSON, WKT or a table with no floor or wall.
    pub shapes: Shapes,
    /// Whether `shapes` holds for every other map too. Those otherwise keep their true outlines.
    pub shapes_everywhere: bool,
    /// What the coordinates are, whatever the file says.
    pub crs: Option<Crs>,
    /// Which coordinate comes first.
    pub axes: Axes,
    /// The property or column to take names from. Dots lead into nested objects.
    pub name: Option<String>,
    /// The CSV column that holds the geometry.
    pub column: Option<String>,
    /// The table's columns of x and y, by heading or by number from 1.
    pub columns: Option<[String; 2]>,
    /// Makes this box the floor, and leaves out whatever does not meet it.
    pub clip: Option<Clip>,
    /// How far an outline may move outward to lose vertices, in the domain's units.
    pub simplify: f64,
    /// The same for the outlines of a robot's map, where `None` is a cell and a half.
    pub simplify_cells: Option<f64>,
    /// Keeps even the smallest islands: in a robot's map those under 1% of the largest, and in a
    /// drawing the insides of walls and furniture.
    pub keep_islands: bool,
    /// What polygons are, unless `floors` says otherwise.
    pub role: Role,
    /// Takes only these layers, from the files that have layers.
    pub layers: Vec<Pattern>,
    /// Takes only the features that meet, for each key, one of the conditions on it.
    pub conditions: Vec<Condition>,
    /// The layers and features that are the floor.
    pub floors: Vec<Floor>,
    /// Makes walls of lines. Drawings and Tiled maps have a default.
    pub wall_width: Option<f64>,
    /// Makes polygons of closed lines.
    pub fill_lines: bool,
    /// Closes cracks narrower than this.
    pub gap: f64,
    /// The domain's `param clearance`.
    pub clearance: f64,
    /// The domain's `param range`. Its points are then the devices of a radio network.
    pub range: Option<f64>,
    /// A drawing's unit, whatever it says.
    pub unit: Option<Unit>,
    /// The code page of a shapefile's attributes, of a drawing, or of the text in an archive, by a
    /// name such as `windows-1251`.
    pub encoding: Option<String>,
    /// What grey 205 is in a robot's map. `None` blocks it, and warns if the map calls it free.
    pub unknown: Option<Unknown>,
    /// What becomes of a drawing's door swings. `None` lets them block, and warns.
    pub doors: Option<Doors>,
    /// How far the outline of a drawing's fine detail may move outward. `None` is a centimetre, and
    /// 0 keeps all as it is drawn.
    pub detail: Option<f64>,
}
