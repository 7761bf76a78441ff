//! The flags of `domc import`.

use std::path::PathBuf;

use domc_gis::{Axes, Clip, Condition, Crs, Floor, Options, Pattern};
use encoding_rs::Encoding;

#[derive(clap::Args)]
pub(crate) struct Args {
    /// GeoJSON, WKT, tables, shapefiles, GeoPackage, DXF, ROS maps, Tiled maps or Moving AI grids,
    /// which make one site; `-` is standard input
    #[arg(value_name = "FILE", required = true)]
    pub(super) files: Vec<PathBuf>,
    /// Where to write the domain [default: the first FILE with the ending .domain]
    #[arg(short, long, value_name = "OUT")]
    pub(super) output: Option<PathBuf>,
    /// What polygons are
    #[arg(long = "as", value_enum, default_value = "obstacles")]
    role: Role,
    /// Take only this layer; repeats, and `*` matches anything
    #[arg(long = "layer", value_name = "NAME")]
    layers: Vec<Pattern>,
    /// Take only the features with this property; repeats, and `*` matches anything
    #[arg(long = "where", value_name = "KEY=VALUE", value_parser = condition)]
    conditions: Vec<Condition>,
    /// This layer, or these features, are the floor; repeats
    #[arg(long = "floor", value_name = "NAME|KEY=VALUE")]
    floors: Vec<Floor>,
    /// Make walls of lines [default: 0.05 for DXF, 1 for Tiled]
    #[arg(long, value_name = "WIDTH", value_parser = distance, allow_negative_numbers = true)]
    wall_width: Option<f64>,
    /// Make polygons of closed lines
    #[arg(long)]
    fill_lines: bool,
    /// Close cracks narrower than this
    #[arg(long, value_name = "DISTANCE", value_parser = distance, allow_negative_numbers = true)]
    gap: Option<f64>,
    /// Keep routes this far from all that is blocked
    #[arg(long, value_name = "RADIUS", value_parser = distance, allow_negative_numbers = true)]
    clearance: Option<f64>,
    /// Make the points a radio network whose links are at most this long
    #[arg(long, value_name = "DISTANCE", value_parser = range, allow_negative_numbers = true)]
    range: Option<f64>,
    /// A drawing's unit, whatever it says; the domain is in metres
    #[arg(long, value_enum)]
    unit: Option<Unit>,
    /// What becomes of a drawing's door swings [default: closed, with a warning]
    #[arg(long, value_enum)]
    doors: Option<Doors>,
    /// Merge a drawing's fine detail outward, by at most this much; 0 keeps it [default: 1 cm]
    #[arg(long, value_name = "DISTANCE", value_parser = distance, allow_negative_numbers = true)]
    detail: Option<f64>,
    /// Keep the smallest islands of a ROS map, and the insides of a drawing's walls and furniture
    #[arg(long)]
    keep_islands: bool,
    /// What grey 205 is in a ROS map whose `free_thresh` calls it free [default: blocked, with a warning]
    #[arg(long, value_enum)]
    unknown: Option<Unknown>,
    /// What becomes of each obstacle [default: convex for footprints in GeoJSON or WKT, else simple]
    #[arg(long, value_enum)]
    shapes: Option<Shapes>,
    /// Take names from this property or column
    #[arg(long, value_name = "PROPERTY")]
    name: Option<String>,
    /// Make this box the floor, in the map's coordinates but always east first
    #[arg(long, value_name = "WEST,SOUTH,EAST,NORTH", allow_hyphen_values = true)]
    clip: Option<Clip>,
    /// Drop vertices by moving outlines outward, by at most this much of the domain's unit
    #[arg(long, value_name = "DISTANCE", value_parser = distance, allow_negative_numbers = true)]
    simplify: Option<f64>,
    /// The map's coordinates, whatever it says: `lonlat`, `local`, or a code such as EPSG:28992
    #[arg(long, value_name = "SYSTEM")]
    crs: Option<Crs>,
    /// The map gives latitude or y first
    #[arg(long)]
    swap_axes: bool,
    /// The CSV column with the geometry [default: one with polygons]
    #[arg(long, value_name = "NAME")]
    column: Option<String>,
    /// A table's columns of x and y, by heading or by number from 1
    #[arg(long, value_name = "X,Y", value_parser = columns, conflicts_with = "column")]
    columns: Option<[String; 2]>,
    /// The file's code page, such as windows-1251 or shift_jis, if it is not Unicode
    #[arg(long, value_name = "NAME", value_parser = encoding)]
    pub(super) encoding: Option<&'static Encoding>,
    /// Overwrite OUT if it exists
    #[arg(short, long)]
    pub(super) force: bool,
    /// Print the summary, or the error, as one line of JSON
    #[arg(long)]
    pub(super) json: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Shapes {
    /// Its convex hull, merged with the hulls that it meets
    Convex,
    /// Its own outline, united with the footprints that it touches
    Simple,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Role {
    /// They are blocked
    Obstacles,
    /// They are walkable, and their holes are obstacles
    Floor,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Unit {
    Mm,
    Cm,
    M,
    In,
    Ft,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Unknown {
    /// It is unmapped, and blocks
    Blocked,
    /// It is free, as the YAML says
    Free,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Doors {
    /// Swings and their leaves are left out
    Open,
    /// They block, as they are drawn
    Closed,
}

fn condition(text: &str) -> Result<Condition, &'static str> {
    Condition::parse(text).ok_or("expected KEY=VALUE, such as level=0")
}

fn columns(text: &str) -> Result<[String; 2], &'static str> {
    let names = text.split_once(',').filter(|(x, y)| !x.is_empty() && !y.is_empty() && x != y);
    let (x, y) = names.ok_or("expected two headings or numbers, such as east,north or 2,3")?;
    Ok([x, y].map(String::from))
}

fn distance(text: &str) -> Result<f64, &'static str> {
    let distance = text.parse().ok().filter(|value: &f64| value.is_finite() && *value >= 0.0);
    distance.ok_or("expected a distance of 0 or more, such as 0.5")
}

fn range(text: &str) -> Result<f64, &'static str> {
    let range = distance(text).ok().filter(|&range| range >= 1e-6);
    range.ok_or("expected how far a radio reaches, such as 25")
}

fn encoding(label: &str) -> Result<&'static Encoding, &'static str> {
    Encoding::for_label_no_replacement(label.as_bytes())
        .ok_or("expected a name such as windows-1251, gbk, shift_jis or euc-kr")
}

impl Args {
    pub(super) fn options(&self) -> Options {
        let mut options = Options::default();
        options.shapes = match self.shapes {
            Some(Shapes::Convex) | None => domc_gis::Shapes::Convex,
            Some(Shapes::Simple) => domc_gis::Shapes::Simple,
        };
        options.shapes_everywhere = self.shapes.is_some();
        options.role = match self.role {
            Role::Obstacles => domc_gis::Role::Obstacle,
            Role::Floor => domc_gis::Role::Floor,
        };
        options.unit = self.unit.map(|unit| match unit {
            Unit::Mm => domc_gis::Unit::Millimetre,
            Unit::Cm => domc_gis::Unit::Centimetre,
            Unit::M => domc_gis::Unit::Metre,
            Unit::In => domc_gis::Unit::Inch,
            Unit::Ft => domc_gis::Unit::Foot,
        });
        options.unknown = self.unknown.map(|unknown| match unknown {
            Unknown::Blocked => domc_gis::Unknown::Blocked,
            Unknown::Free => domc_gis::Unknown::Free,
        });
        options.doors = self.doors.map(|doors| match doors {
            Doors::Open => domc_gis::Doors::Open,
            Doors::Closed => domc_gis::Doors::Closed,
        });
        options.detail = self.detail;
        options.axes = if self.swap_axes { Axes::NorthFirst } else { Axes::EastFirst };
        options.crs = self.crs.clone();
        options.name = self.name.clone();
        options.column = self.column.clone();
        options.clip = self.clip;
        options.simplify = self.simplify.unwrap_or(0.0);
        options.simplify_cells = self.simplify;
        options.keep_islands = self.keep_islands;
        options.columns = self.columns.clone();
        options.layers = self.layers.clone();
        options.conditions = self.conditions.clone();
        options.floors = self.floors.clone();
        options.wall_width = self.wall_width;
        options.fill_lines = self.fill_lines;
        options.gap = self.gap.unwrap_or(0.0);
        options.clearance = self.clearance.unwrap_or(0.0);
        options.range = self.range;
        options.encoding = self.encoding.map(|encoding| encoding.name().into());
        options
    }
}
