//! The language, through the crate's public functions.

mod accepted;
mod format;
mod refused;

use domc_syntax::{Parsed, parse, split};

const YARD: &str = r#"# A yard.
crs "EPSG:4326" origin (-123.25, 49.26)
bounds (0, 0) to (120, 80)
param scheme = runs
let aisle = -(6 + .5) / 1e1
obstacle hall = polygon [
  (10, 10), (34, 12), # south
  (30, 31), (12, 28),
]
obstacle shed = rect (50, 10) to (50 + 2 * aisle, 18) rotate 10
obstacle mast = regular 7 radius 6 at (80, 40)
obstacle pond = hull [(20, 50), (31, 47), (25, 55)] move (3, 0)
point gate = (2, 40)
query uplink = route mast[3] -> gate expect stretch <= 1.5 expect hops < 4
"#;

fn parse_file(source: &str) -> Vec<Parsed> {
    split(source).unwrap().map(|chunk| parse(chunk.text)).collect()
}
