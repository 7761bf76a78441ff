//! Shortest paths between positions.

use domc_compiler::{Compiler, State};
use domc_geometry::{Point, STEPS_PER_UNIT};

/// On whole numbers, so that many positions lie on an edge, on a corner or in line with several.
const SITES: [&str; 4] = [
    "",
    "obstacle a = rect (1, 1) to (3, 2)\nobstacle b = polygon [(4, 2), (6, 4), (3, 5)]\npoint p = (2, 4)",
    "floor f = rect (0, 0) to (6, 6)\nobstacle a = rect (2, 0) to (3, 4)\nfloor g = rect (7, 0) to (9, 3)",
    "wall w = line [(1, 1), (6, 1), (6, 6), (1, 6), (1, 1)] width 2\nobstacle a = rect (8, 2) to (9, 3)",
];

/// A query has its positions triangulated with the site, and `shortest_between` does not.
#[test]
fn a_path_on_the_standing_mesh_is_as_long_as_that_of_a_query() {
    let at = |k: i64| Point::new((k % 11 - 1) * STEPS_PER_UNIT, (k / 11 % 9 - 1) * STEPS_PER_UNIT);
    let mut bent = 0;
    for site in SITES {
        let (plain, mut asked) = (Compiler::new(site).snapshot(), Compiler::new(""));
        for k in 0..400 {
            let (from, to) = (at(k), at(k * k / 7 + k / 99));
            asked.set_text(&format!("{site}\nquery q = route {from} -> {to}"));
            let Some(way) = plain.shortest_between(from, to).unwrap() else {
                assert_ne!(asked.analysis().state, State::Valid, "{site}: {from} {to}");
                continue;
            };
            let expected = asked.snapshot().shortest_paths().unwrap().unwrap().remove(0);
            assert_eq!(way.is_empty(), !expected.exists(), "{site}: {from} {to}");
            if expected.exists() {
                let length: f64 = way.windows(2).map(|step| step[0].distance(step[1])).sum();
                assert!((length - expected.length).abs() < 1e-9, "{site}: {way:?}");
                assert_eq!([way[0], way[way.len() - 1]], [from, to]);
                bent += usize::from(way.len() > 2);
            }
        }
    }
    assert!(bent > 100, "{bent}");
}
