//! Imports small maps, and checks the text that comes out with the brute-force oracle.

mod coordinates;
mod formats;
mod outlines;
mod refusals;

use domc_gis::{Imported, Options, Shapes, import};
use domc_oracle::{Plan, Point};

fn options(shapes: Shapes) -> Options {
    let mut options = Options::default();
    options.shapes = shapes;
    options
}

/// Options that keep the map's numbers.
fn planar(shapes: Shapes) -> Options {
    let mut options = options(shapes);
    options.crs = "local".parse().ok();
    options
}

/// Imports a map, and insists on formatted text of a valid plan that the summary describes.
fn imported(map: &str, options: &Options) -> Imported {
    let imported = import(map, options).unwrap_or_else(|error| panic!("{error} in {map}"));
    let plan = plan_of(&imported);
    assert!(plan.is_valid(), "{map}\n{}", imported.text);
    assert!(options.shapes == Shapes::Simple || plan.is_convex(), "{map}");
    assert_eq!(domc_syntax::format(&imported.text).unwrap(), imported.text);
    assert_eq!(plan.obstacles.len(), imported.summary.obstacles);
    assert_eq!(plan.nodes().len(), imported.summary.vertices + imported.summary.points);
    imported
}

/// Each statement of a kind, as its name and its positions in grid steps.
fn statements(imported: &Imported, keyword: &str) -> Vec<(String, Vec<Point>)> {
    let lines = imported.text.lines().filter(|line| !line.starts_with('#'));
    let text = lines.collect::<Vec<_>>().join("\n").replace("\n ", " ").replace("\n]", "]");
    let steps = |number: &str| (number.parse::<f64>().unwrap() * 1e6).round() as i64;
    let position = |text: &str| {
        let (x, y) = text.split_once(')').unwrap().0.split_once(", ").unwrap();
        [steps(x), steps(y)]
    };
    let statement = |line: &str| {
        let (name, rest) = line.strip_prefix(keyword)?.trim().split_once(' ')?;
        Some((name.to_owned(), rest.split('(').skip(1).map(position).collect()))
    };
    text.lines().filter_map(statement).collect()
}

fn plan_of(imported: &Imported) -> Plan {
    let positions = |keyword| statements(imported, keyword).into_iter().map(|(_, all)| all);
    Plan {
        obstacles: positions("obstacle").collect(),
        points: positions("point").flatten().collect(),
    }
}

fn names(imported: &Imported) -> Vec<String> {
    let all = ["obstacle", "point"].into_iter().flat_map(|keyword| statements(imported, keyword));
    all.map(|(name, _)| name).collect()
}

fn wkt(ring: &[[f64; 2]]) -> String {
    let positions: Vec<_> =
        ring.iter().chain(&ring[..1]).map(|[x, y]| format!("{x} {y}")).collect();
    format!("POLYGON (({}))\n", positions.join(", "))
}

fn rectangle(west: f64, south: f64, east: f64, north: f64) -> String {
    wkt(&[[west, south], [east, south], [east, north], [west, north]])
}
