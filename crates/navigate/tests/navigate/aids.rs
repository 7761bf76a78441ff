//! What a bundle carries for the navigator: its declared shapes, its mesh and its landmarks.

use domc_navigate::{Navigator, Path, Position};
use domc_tables::{Aids, Bundle};
use fastrand::Rng;

use crate::{navigator, position};

/// It has enough corners to carry its mesh.
fn large_bundle() -> Bundle {
    let text = "param general_position = allow\nparam islands = allow\npoint dock = (1, 1)\n\
                floor hall = rect (0, 0) to (70, 70)\nfloor isle = rect (80, 0) to (90, 9)\n\
                obstacle box = polygon [(2, 2), (4, 2.5), (4.3, 5), (2.4, 4)] repeat 16 by (4, 0.1) repeat 16 by (0.1, 4)";
    navigator(text, 1.0).unwrap().bundle().clone()
}

fn routes(navigator: &Navigator, ends: &[Position]) -> Vec<Option<Path>> {
    let mut search = navigator.search();
    let route = |ends: &[Position]| search.taut_route(ends[0], ends[1]).ok().flatten().cloned();
    ends.windows(2).map(route).collect()
}

#[test]
fn a_carried_mesh_gives_the_routes_of_a_computed_one() {
    let bundle = Bundle::from_bytes(&large_bundle().to_bytes()).unwrap();
    let bare = bundle.clone().with_aids(Aids::default());
    assert!(
        !bundle.aids().prepared.is_empty() && bundle.to_bytes().len() < 2 * bare.to_bytes().len()
    );
    let [carried, computed] = [bundle, bare].map(|it| Navigator::new(it).unwrap());
    let ends = Vec::from_iter(carried.random_positions(None, 1).unwrap().take(500));
    let lengths = |navigator| routes(navigator, &ends).into_iter().map(|it| Some(it?.length()));
    assert!(lengths(&carried).flatten().count() > 400);
    for (a, b) in lengths(&carried).zip(lengths(&computed)) {
        assert!(a == b || (a.unwrap() - b.unwrap()).abs() < 1e-9, "{a:?} {b:?}");
    }
}

#[test]
fn forged_aids_are_refused_or_do_no_harm() {
    let (bundle, mut rng, mut refused) = (large_bundle(), Rng::with_seed(1), 0);
    let ends = [[1.0, 1.0], [69.0, 30.0], [1.0, 60.0]].map(position);
    for round in 0..300 {
        let mut aids = bundle.aids().clone();
        let bytes = if round % 3 == 0 { &mut aids.outlines } else { &mut aids.prepared };
        let at = rng.usize(..bytes.len());
        match round % 10 {
            0 => bytes.truncate(at + 1),
            _ => bytes[at] ^= 1 << rng.u8(..8),
        }
        let Ok(navigator) = Navigator::new(bundle.clone().with_aids(aids)) else {
            refused += 1;
            continue;
        };
        let mut search = navigator.search();
        for route in routes(&navigator, &ends) {
            for step in route.unwrap().waypoints().windows(2) {
                assert_eq!(search.sees(step[0].position, step[1].position), Ok(true));
            }
        }
        let error = search.length(position([3.0, 3.0]), ends[0]).unwrap_err();
        assert!(search.explain(error).starts_with("(3, 3) is"));
    }
    assert!(refused > 60, "{refused}");
}
