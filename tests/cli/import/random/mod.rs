//! One random plan, written as DXF, as a Tiled map and as GeoJSON, gives the same ground from each.

mod dxf;
mod tiled;

use std::collections::BTreeSet;

use fastrand::Rng;
use serde_json::json;

use super::*;

type Corner = [i32; 2];

/// A plan has so many slots each way, of this size. What stands in a slot may reach into the next, but
/// never round what stands there.
const SLOTS: i32 = 4;
const SLOT: i32 = 10;
const SIDE: i32 = SLOTS * SLOT;

const WALL_WIDTH: f64 = 0.5;

enum Thing {
    /// Its least and its greatest corner.
    Block([Corner; 2]),
    /// A block, and the yard in it.
    Court([[Corner; 2]; 2]),
    Polygon(Vec<Corner>),
    /// Its stretches run along the axes.
    Wall(Vec<Corner>),
}

fn ring([[west, south], [east, north]]: [Corner; 2]) -> Vec<Corner> {
    vec![[west, south], [east, south], [east, north], [west, north]]
}

fn edges<T: Copy>(ring: &[T]) -> impl Iterator<Item = [T; 2]> {
    (0..ring.len()).map(|edge| [ring[edge], ring[(edge + 1) % ring.len()]])
}

/// By the even-odd rule.
fn holds(rings: &[Vec<[f64; 2]>], [x, y]: [f64; 2]) -> bool {
    let is_crossed = |[a, b]: &[[f64; 2]; 2]| {
        (a[1] > y) != (b[1] > y) && x < a[0] + (y - a[1]) / (b[1] - a[1]) * (b[0] - a[0])
    };
    rings.iter().flat_map(|ring| edges(ring)).filter(is_crossed).count() % 2 == 1
}

impl Thing {
    fn random(rng: &mut Rng, [x, y]: Corner) -> Self {
        let [west, south, east, north] = [-1, -1, 1, 1].map(|sign| sign * rng.i32(3..=6));
        let (least, most) = ([x + west, y + south], [x + east, y + north]);
        let placed = |corners: &[Corner]| corners.iter().map(|[a, b]| [x + a, y + b]).collect();
        match rng.u8(..6) {
            0 => Self::Block([least, most]),
            1 => Self::Court([[least, most], [[x - 2, y - 1], [x + 1, y + 2]]]),
            2 => Self::Polygon(placed(&[
                [west, south],
                [east, south],
                [east, 1],
                [1, 1],
                [1, north],
                [west, north],
            ])),
            3 => Self::Polygon(placed(&[[-east, 0], [0, -east], [east, 0], [0, east]])),
            // Walls that ended in one place would be joined, so none reaches the edge of its slot.
            _ => {
                let [west, east, north] = [west.max(-4), east.min(4), north.min(4)];
                let corners = [[west, 0], [east, 0], [east, north], [0, north]];
                Self::Wall(placed(&corners[..rng.usize(2..=4)]))
            }
        }
    }

    /// None for a wall.
    fn rings(&self) -> Vec<Vec<Corner>> {
        match self {
            Self::Block(corners) => vec![ring(*corners)],
            Self::Court(both) => both.map(ring).into(),
            Self::Polygon(ring) => vec![ring.clone()],
            Self::Wall(_) => vec![],
        }
    }

    /// The place must not be within half a wall's width of a corner.
    fn blocks(&self, at: [f64; 2]) -> bool {
        if let Self::Wall(line) = self {
            return line.windows(2).any(|ends| {
                (0..2).all(|axis| {
                    let [a, b] = [ends[0][axis], ends[1][axis]].map(f64::from);
                    (a.min(b) - WALL_WIDTH / 2.0..a.max(b) + WALL_WIDTH / 2.0).contains(&at[axis])
                })
            });
        }
        let exact = |ring: &Vec<Corner>| ring.iter().map(|at| at.map(f64::from)).collect();
        holds(&Vec::from_iter(self.rings().iter().map(exact)), at)
    }
}

fn geojson(things: &[Thing]) -> String {
    let feature = |kind: &str, shape: &str, coordinates: Value| {
        let geometry = json!({ "type": shape, "coordinates": coordinates });
        json!({ "type": "Feature", "properties": { "kind": kind }, "geometry": geometry })
    };
    let closed =
        |rings: Vec<Vec<Corner>>| rings.iter().map(|it| json!([it, &it[..1]].concat())).collect();
    let floor = feature("floor", "Polygon", closed(vec![ring([[0, 0], [SIDE, SIDE]])]));
    let features = things.iter().map(|thing| match thing {
        Thing::Wall(line) => feature("wall", "LineString", json!(line)),
        _ => feature("block", "Polygon", closed(thing.rings())),
    });
    let features = Vec::from_iter(features.chain([floor]));
    json!({ "type": "FeatureCollection", "features": features }).to_string()
}

/// The rings of the ground that the compiler finds in the import, which must pass `check`.
fn ground(map: &str, flags: &str) -> Vec<Vec<[f64; 2]>> {
    let sandbox = Sandbox::new();
    sandbox.write("plan", map);
    let summary = sandbox.import(&format!("plan --wall-width {WALL_WIDTH} {flags}"));
    assert_eq!(summary["warnings"].to_string(), "[]", "{map}");
    let exported = sandbox.domc("export site.domain -o -").exits(0);
    let exported: Value = serde_json::from_str(&exported.stdout).unwrap();
    let features = exported["features"].as_array().unwrap().iter();
    let rings = features.filter(|feature| feature["properties"]["kind"] == "boundary");
    rings.map(|it| serde_json::from_value(it["geometry"]["coordinates"].clone()).unwrap()).collect()
}

/// The same whichever corner a ring starts at, whichever way it runs, and whatever vertices it has
/// along its sides.
fn sides(rings: &[Vec<[f64; 2]>]) -> BTreeSet<[[i64; 2]; 2]> {
    let mut sides = BTreeSet::new();
    for ring in rings {
        let ring =
            Vec::from_iter(ring[1..].iter().map(|at| at.map(|it| (it * 1e6).round() as i64)));
        let turns = |&[[a, b], [_, c]]: &[[[i64; 2]; 2]; 2]| {
            (b[0] - a[0]) * (c[1] - b[1]) != (b[1] - a[1]) * (c[0] - b[0])
        };
        let all_edges = Vec::from_iter(edges(&ring));
        let corners = Vec::from_iter(edges(&all_edges).filter(turns).map(|[edge, _]| edge[1]));
        sides.extend(edges(&corners).map(|[a, b]| [a.min(b), a.max(b)]));
    }
    sides
}

#[test]
fn every_format_gives_the_same_ground() {
    for seed in 0..2 * std::env::var("DOMC_SEEDS").map_or(8, |seeds| seeds.parse().unwrap()) {
        let rng = &mut Rng::with_seed(seed);
        let middles =
            (0..SLOTS * SLOTS).map(|it| [it / SLOTS, it % SLOTS].map(|k| k * SLOT + SLOT / 2));
        let things = Vec::from_iter(middles.map(|middle| Thing::random(rng, middle)));
        let (drawing, level) = (dxf::write(&things, rng), tiled::write(&things, rng));

        let right = ground(&geojson(&things), "--crs local --floor kind=floor");
        let as_drawn = ground(&drawing, "--floor FLOOR --detail 0 --keep-islands");
        for (format, found) in [("DXF", as_drawn), ("Tiled", ground(&level, ""))] {
            let differing = &sides(&found) ^ &sides(&right);
            assert!(differing.is_empty(), "seed {seed} as {format}: {differing:?}");
        }

        // Without those flags, a drawing may lose slivers of ground, but gains none.
        let tidied = ground(&drawing, "--floor FLOOR");
        for cell in 0..SIDE * SIDE {
            for [right_of, above] in [[0.1, 0.45], [0.6, 0.15]] {
                let at = [f64::from(cell / SIDE) + right_of, f64::from(cell % SIDE) + above];
                let is_free = !things.iter().any(|thing| thing.blocks(at));
                assert_eq!(holds(&right, at), is_free, "seed {seed} at {at:?}");
                assert!(is_free || !holds(&tidied, at), "seed {seed} frees {at:?}");
            }
        }
    }
}
