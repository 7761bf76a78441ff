//! Routes between positions.

use domc_navigate::{Error, Navigator, Path, Position};
use domc_oracle::{Site, gap, seeds};
use domc_tables::{Bundle, NodeId};
use fastrand::Rng;

use crate::{anywhere, navigators, position, steps};

fn pairs(count: usize) -> impl Iterator<Item = (usize, usize)> {
    (0..count).flat_map(move |a| (0..count).map(move |b| (a, b)))
}

/// Positions on the half lattice are on corners, on edges and in line with corners. The oracle cannot
/// start on a boundary, so each has a stand-in a little way into the ground.
fn on_the_lattice(
    site: &Site,
    size: i64,
    navigator: &Navigator,
    rng: &mut Rng,
) -> Vec<[[f64; 2]; 2]> {
    let mut search = navigator.search();
    let with_stand_in = |at: [f64; 2]| {
        let beside = (0..16).map(|k| (0.1 + f64::from(k) * 0.39).sin_cos());
        let mut beside = beside.map(|(y, x)| [at[0] + 1e-4 * x, at[1] + 1e-4 * y]);
        let stand_in = beside.find(|&it| {
            let way = search.route(position(at), position(it)).ok().flatten().map(Path::waypoints);
            way.is_some_and(|way| way.len() == 2 && way[1].position == position(it))
        })?;
        assert!(site.is_ground(stand_in), "{stand_in:?} on {site:?}");
        Some([at, stand_in])
    };
    let lattice = (0..40).map(|_| [0; 2].map(|_| rng.i64(-1..=2 * size + 1) as f64 / 2.0));
    lattice.filter_map(with_stand_in).take(14).collect()
}

#[test]
fn every_route_is_legal_and_within_the_bound() {
    let (mut bent, mut unreachable, mut tightened) = (0, 0, 0);
    for seed in seeds(15) {
        let (size, rng) = ([5, 8, 13][seed as usize % 3], &mut Rng::with_seed(seed));
        let site = Site::generate(size, seed);
        let text = site.to_domain(0.0, &site.scatter(size, 1e-3, rng));
        let navigators = navigators(&text);
        let Some(first) = navigators.first() else { continue };
        let mut ends = on_the_lattice(&site, size, first, rng);
        ends.extend(site.scatter(size, 1e-3, rng).into_iter().map(|at| [at; 2]));
        let shortest = site.distances(&ends.iter().map(|end| end[1]).collect::<Vec<_>>());
        let mut walked = std::collections::HashSet::new();
        for navigator in &navigators {
            let (mut search, bound) = (navigator.search(), navigator.bundle().stretch_bound());
            for (a, b) in pairs(ends.len()) {
                let (from, to, shortest) =
                    (position(ends[a][0]), position(ends[b][0]), shortest[a][b]);
                let context =
                    || format!("{from} to {to} at {bound}, shortest {shortest}, in\n{text}");
                let Some(route) = search.route(from, to).unwrap().cloned() else {
                    assert_eq!(shortest, f64::INFINITY, "{}", context());
                    unreachable += 1;
                    continue;
                };
                let taut = search.taut_route(from, to).unwrap().unwrap().clone();
                for (path, most) in
                    [(&route, (shortest + 1e-3) * bound), (&taut, route.length() + 1e-9)]
                {
                    let way = path.waypoints();
                    // An end that only rounding has blocked starts a few steps aside.
                    assert!(
                        way[0].position.distance(from) + way[way.len() - 1].position.distance(to)
                            < 1e-5
                    );
                    assert!(
                        (shortest - 1e-3..=most).contains(&path.length()),
                        "{path:?}: {}",
                        context()
                    );
                    for step in steps(path).filter(|it| walked.insert(it.map(position))) {
                        assert!(site.is_walkable(step), "{step:?}: {}", context());
                    }
                }
                // A taut path bends round something, so it cannot be cut short near the bend.
                for bend in taut.waypoints().windows(3) {
                    let [before, at, after] = [0, 1, 2].map(|k| bend[k].position.to_units());
                    let near = |end: [f64; 2]| [0, 1].map(|k| at[k] + (end[k] - at[k]) / 100.0);
                    let is_sharp = gap(&[[before, after]], [at, at]) > 1e-3
                        && [before, after]
                            .iter()
                            .all(|&end| position(end).distance(position(at)) > 1e-2);
                    assert!(
                        !(is_sharp
                            && search.sees(position(near(before)), position(near(after)))
                                == Ok(true)),
                        "{taut:?}: {}",
                        context()
                    );
                }
                bent += usize::from(route.waypoints().len() > 2);
                tightened += usize::from(taut.length() < route.length() - 1e-6);
            }
        }
    }
    assert!(
        bent > 50_000 && unreachable > 5_000 && tightened > 5_000,
        "{bent} {unreachable} {tightened}"
    );
}

#[test]
fn routes_keep_their_clearance() {
    let mut routes = 0;
    for seed in seeds(4) {
        let (rng, site) = (&mut Rng::with_seed(seed), Site::generate(13, seed));
        let clearance = [0.1, 0.3, 0.45][rng.usize(..3)];
        let (ends, walls) = (site.scatter(13, 1.11 * clearance, rng), site.boundary());
        let [least, most] =
            [0.98, 1.1].map(|share| site.distances_keeping(share * clearance, &ends));
        for navigator in navigators(&site.to_domain(clearance, &[])) {
            let (mut search, bound) = (navigator.search(), navigator.bundle().stretch_bound());
            for (a, b) in pairs(ends.len()) {
                let route = search.route(position(ends[a]), position(ends[b])).unwrap();
                let length = route.map_or(f64::INFINITY, Path::length);
                let allowed = least[a][b] - 1e-6..=(most[a][b] + 1e-6) * bound;
                assert!(
                    allowed.contains(&length),
                    "{route:?} is not in {allowed:?}, for seed {seed}"
                );
                assert!(
                    route.into_iter().flat_map(steps).all(|it| gap(&walls, it) > clearance - 1e-9)
                );
                routes += usize::from(route.is_some());
            }
        }
    }
    assert!(routes > 4_000, "{routes}");
}

#[test]
fn a_blocked_position_is_refused_and_has_its_nearest_ground() {
    let mut blocked = 0;
    for seed in seeds(10) {
        let (rng, site) = (&mut Rng::with_seed(seed), Site::generate(8, seed));
        let Some(navigator) = navigators(&site.to_domain(0.0, &[])).pop() else { continue };
        let (mut search, walls) = (navigator.search(), site.boundary());
        for at in (0..100).map(|_| anywhere(8, rng)) {
            let (is_ground, nearest) = (site.is_ground(at.to_units()), search.nearest_ground(at));
            let least = if is_ground { 0.0 } else { gap(&walls, [at.to_units(); 2]) };
            assert_eq!(search.route(at, at).is_ok(), is_ground, "{at} on {site:?}");
            assert!((at.distance(nearest) - least).abs() < 1e-4, "{at} to {nearest} on {site:?}");
            assert_eq!(search.length(nearest, nearest), Ok(Some(0.0)));
            blocked += usize::from(!is_ground);
        }
    }
    assert!(blocked > 2_000, "{blocked}");
}

#[test]
fn each_bad_position_names_its_cause() {
    let text = "floor hall = rect (0, 0) to (9, 9)\nobstacle box = rect (4, 4) to (5, 5)";
    let (navigator, good) = (navigators(text).remove(0), position([1.0, 1.0]));
    let [inside, outside] = [[4.5, 4.5], [4e9, -4e9]].map(position);
    assert_eq!(navigator.search().length(good, inside), Err(Error::Blocked(inside)));
    assert_eq!(navigator.search().sees(outside, good), Err(Error::OffFloor(outside)));
    assert_eq!(navigator.search().nearest_ground(outside), position([9.0, 0.0]));
    assert_eq!(Position::new(0.0, f64::NAN), Err(Error::NotANumber));
    assert_eq!(Position::new(f64::INFINITY, 0.0), Err(Error::OutOfRange(f64::INFINITY)));
    assert_eq!(Position::new(0.0, -4.1e9), Err(Error::OutOfRange(-4.1e9)));
}

#[test]
fn a_plane_with_next_to_nothing_is_crossed_from_end_to_end() {
    let [west, east] = [[-4e9, 0.0], [4e9, 0.0]].map(position);
    for text in ["", "point p = (0, 0)", "obstacle o = rect (-4e9, 0) to (4e9, 4e9)"] {
        assert_eq!(navigators(text)[0].search().length(west, east), Ok(Some(8e9)), "{text}");
    }
}

#[test]
fn a_released_bundle_serves_many_threads_and_a_warm_search_allocates_nothing() {
    let bundle =
        Bundle::from_bytes(include_bytes!("../../../tables/tests/v1/recursive.routes")).unwrap();
    let navigator = Navigator::new(bundle).unwrap();
    let ask = || {
        let (mut search, site) = (navigator.search(), navigator.bundle().site());
        let mut total = |total: &mut f64| {
            for (a, b) in pairs(site.node_count()) {
                let [[x, y], to] = [a, b].map(|node| site.position(NodeId(node as u32)));
                let from = search.nearest_ground(position([x + 0.7, y + 0.3]));
                *total += search.taut_route(from, position(to)).unwrap().unwrap().length();
            }
        };
        let [mut cold, mut warm] = [0.0; 2];
        total(&mut cold);
        total(&mut 0.0);
        assert_eq!(allocation_counter::measure(|| total(&mut warm)).count_total, 0);
        assert!(cold > 0.0 && cold == warm);
    };
    std::thread::scope(|scope| drop([scope.spawn(ask), scope.spawn(ask)]));
}
