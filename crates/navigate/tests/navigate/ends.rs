//! Ends that are on the edge of the ground, or just off it.

use domc_navigate::{End, Error, Router};
use domc_oracle::{Site, gap, seeds};
use domc_tables::{ForwardError, NodeId};
use fastrand::Rng;

use crate::{anywhere, navigator, position, steps};

#[test]
fn a_robot_can_plan_again_from_any_place_on_its_route() {
    let mut routes = 0;
    for seed in seeds(12) {
        let (rng, site) = (&mut Rng::with_seed(seed), Site::generate(13, seed));
        let (clearance, bound) = ([0.0, 0.1, 0.37][rng.usize(..3)], [1.0, 1.2][rng.usize(..2)]);
        let text = site.to_domain(clearance, &[]);
        let Some(navigator) = navigator(&text, bound) else { continue };
        let mut search = navigator.search();
        for ends in site.scatter(13, 1.11 * clearance + 1e-3, rng).windows(2) {
            let [from, to] = [ends[0], ends[1]].map(position);
            let Some(route) = search.taut_route(from, to).unwrap().cloned() else { continue };
            let way = Vec::from_iter(steps(&route));
            for _ in 0..100 {
                let ([a, b], share) = (way[rng.usize(..way.len())], rng.f64());
                let at = position([0, 1].map(|k| a[k] + share * (b[k] - a[k])));
                let rest = search.length(at, to);
                let is_good = |rest| rest <= bound * (route.length() + 1e-4);
                assert!(rest.is_ok_and(|it| it.is_some_and(is_good)), "{at}: {rest:?} in\n{text}");
            }
            routes += 1;
        }
    }
    assert!(routes > 200, "{routes}");
}

#[test]
fn a_position_within_the_clearance_never_moves_through_anything_solid() {
    let (mut moved, mut stuck) = (0, 0);
    for seed in seeds(8) {
        let (rng, site) = (&mut Rng::with_seed(seed), Site::generate(8, seed));
        let Some(navigator) = navigator(&site.to_domain(0.45, &[]), 1.2) else { continue };
        let (mut search, walls) = (navigator.search(), site.boundary());
        for at in (0..100).map(|_| anywhere(8, rng)).filter(|at| site.is_ground(at.to_units())) {
            match search.snap([at; 2], 1.5) {
                Ok([to, _]) if to == at => {}
                Ok([to, _]) => {
                    assert!(site.is_walkable([at, to].map(|it| it.to_units())), "{at}: {site:?}");
                    assert!(
                        at.distance(to) <= 1.5 && gap(&walls, [to.to_units(); 2]) > 0.45 - 1e-5
                    );
                    moved += 1;
                }
                Err(error) => {
                    assert_eq!(error, Error::Blocked(at), "{site:?}");
                    stuck += 1;
                }
            }
        }
    }
    assert!(moved > 500 && stuck > 10, "{moved} {stuck}");
}

#[test]
fn a_radio_network_has_a_nearest_ground_and_a_nearest_device() {
    let text = "param nodes = points\nparam range = 5\nparam islands = allow\n\
                obstacle hut = rect (1, 1) to (3, 4)\npoint post = (0, 0) repeat 3 by (4, 0)\npoint far = (40, 1)";
    let navigator = navigator(text, 1.2).unwrap();
    assert_eq!(navigator.search().nearest_ground(position([1.2, 2.0])), position([1.0, 2.0]));
    let router = Router::new(navigator.bundle().clone());
    let [first, second, last, far] = ["post[0]", "post[1]", "post[2]", "far"]
        .map(|name| End::Node(router.bundle().site().node(name).unwrap()));
    assert_eq!(router.resolve([first, far], 0.0, true), Ok([first, last]));
    let (goal, path) =
        router.route_to_nearest(first, &[far, last, second], false).unwrap().unwrap();
    assert_eq!((goal, path.length()), (2, 4.0));

    let (stranger, refusal) =
        (NodeId(9999), Error::Tables(ForwardError::UnknownNode(NodeId(9999))));
    let ends = [first, End::Node(stranger)];
    assert_eq!(router.resolve(ends, 0.0, true), Err(refusal));
    assert_eq!(router.route(ends, false).err(), Some(refusal));
    assert_eq!(router.route_to_nearest(first, &ends, false).err(), Some(refusal));
}
