//! The nearest goal, partial routes, rays and random positions.

use domc_navigate::{Navigator, Position};
use domc_oracle::{Site, gap, seeds};
use fastrand::Rng;

use crate::{anywhere, navigator, position};

const SIZE: i64 = 8;

/// Random sites, each with its navigator and with at least two positions on its ground.
fn sites(each: u64) -> impl Iterator<Item = (Site, Navigator, Vec<Position>, Rng)> {
    seeds(each).filter_map(|seed| {
        let (mut rng, site) = (Rng::with_seed(seed), Site::generate(SIZE, seed));
        let navigator = navigator(&site.to_domain(0.0, &[]), [1.0, 1.2][seed as usize % 2])?;
        let places = Vec::from_iter(site.scatter(SIZE, 1e-3, &mut rng).into_iter().map(position));
        (places.len() > 1).then_some((site, navigator, places, rng))
    })
}

/// The oracle's, from the first place to each.
fn distances(site: &Site, places: impl IntoIterator<Item = Position>) -> Vec<f64> {
    site.distances(&Vec::from_iter(places.into_iter().map(Position::to_units))).swap_remove(0)
}

#[test]
fn the_route_to_the_nearest_goal_is_within_the_bound_of_the_shortest_to_any() {
    let (mut reached, mut cut_off) = (0, 0);
    for (site, navigator, places, _) in sites(20) {
        let (mut search, bound) = (navigator.search(), navigator.bundle().stretch_bound());
        let shortest = distances(&site, places.clone());
        for first in 1..places.len() {
            let (goals, shortest) = (&places[first..], &shortest[first..]);
            let least = shortest.iter().copied().fold(f64::INFINITY, f64::min);
            let Some((goal, path)) = search.route_to_nearest(places[0], goals).unwrap() else {
                assert_eq!(least, f64::INFINITY, "{site:?}");
                cut_off += 1;
                continue;
            };
            assert_eq!(path.waypoints().last().unwrap().position, goals[goal]);
            let allowed = shortest[goal] - 1e-4..=bound * least + 1e-4;
            assert!(allowed.contains(&path.length()), "{path:?} on {site:?}");
            reached += 1;
        }
    }
    assert!(reached > 400 && cut_off > 5, "{reached} {cut_off}");
}

#[test]
fn a_partial_route_ends_at_the_nearest_place_that_can_be_reached() {
    let mut short = 0;
    for (site, navigator, places, mut rng) in sites(6) {
        // Each wall with a place beside it on the ground, by which the oracle tells its island.
        let beside = |&[a, b]: &[[f64; 2]; 2]| {
            let (x, y) = (a[0].midpoint(b[0]), a[1].midpoint(b[1]));
            let scale = 1e-4 / (b[0] - a[0]).hypot(b[1] - a[1]);
            let sides = [scale, -scale].map(|it| [x - it * (b[1] - a[1]), y + it * (b[0] - a[0])]);
            position(sides[usize::from(!site.is_ground(sides[0]))])
        };
        let (walls, goals) = (site.boundary(), [0; 8].map(|_| anywhere(SIZE, &mut rng)));
        let all = [places[0]].into_iter().chain(goals).chain(walls.iter().map(beside));
        let shortest = distances(&site, all);
        let reached = walls.iter().zip(&shortest[1 + goals.len()..]).filter(|it| it.1.is_finite());
        let own = Vec::from_iter(reached.map(|it| *it.0));
        let mut search = navigator.search();
        for (goal, shortest) in goals.into_iter().zip(&shortest[1..]) {
            let least = if shortest.is_finite() { 0.0 } else { gap(&own, [goal.to_units(); 2]) };
            let way = search.partial_route(places[0], goal).unwrap().waypoints();
            let left = way[way.len() - 1].position.distance(goal);
            assert!((left - least).abs() < 1e-4, "{way:?} for {goal} on {site:?}");
            short += usize::from(least > 0.0);
        }
    }
    assert!(short > 100, "{short}");
}

#[test]
fn a_ray_stops_where_it_first_leaves_the_ground() {
    let (mut hits, mut misses) = (0, 0);
    for (site, navigator, places, mut rng) in sites(10) {
        let (mut search, walls) = (navigator.search(), site.boundary());
        for (from, to) in (0..30).map(|k| (places[k % places.len()], anywhere(SIZE, &mut rng))) {
            let (hit, [a, b]) =
                (search.raycast(from, to).unwrap(), [from, to].map(|it| it.to_units()));
            assert_eq!(hit.is_none(), site.is_walkable([a, b]), "{from} to {to} on {site:?}");
            let Some(hit) = hit else {
                misses += 1;
                continue;
            };
            let (at, context) =
                (hit.position.to_units(), format!("{hit:?} from {from} on {site:?}"));
            let before = [0, 1].map(|k| at[k] + 1e-3 * (a[k] - at[k]));
            assert!(site.is_walkable([a, before]), "{context}");
            assert!(gap(&[[a, b]], [at; 2]) < 1e-5 && gap(&walls, [at; 2]) < 1e-5, "{context}");
            let [front, back] = [2e-5, -2e-5].map(|by| [0, 1].map(|k| at[k] + by * hit.normal[k]));
            assert!(site.is_ground(front) && !site.is_ground(back), "{context}");
            assert_eq!(search.length(hit.position, hit.position), Ok(Some(0.0)));

            // The shape that is named has an edge there.
            let name = navigator.shape_of(&hit);
            let (role, number) = name.split_at(name.len() - 1);
            let ring = &match role {
                "floor" => &site.floors,
                "obstacle" => &site.solids,
                _ => &site.openings,
            }[number.parse::<usize>().unwrap()];
            let alone = Site { solids: vec![ring.clone()], ..Site::default() };
            let is_there = !alone.is_ground(back) || gap(&alone.boundary(), [at; 2]) < 1e-5;
            assert!(is_there, "{name}: {context}");
            hits += 1;
        }
    }
    assert!(hits > 500 && misses > 300, "{hits} {misses}");
}

#[test]
fn random_positions_are_uniform_by_area_and_stay_on_their_island() {
    const COUNT: usize = 4_000;
    let mut tried = 0;
    for (site, navigator, places, mut rng) in sites(5).filter(|it| !it.0.floors.is_empty()) {
        let draw = |from, seed, count| {
            Vec::from_iter(navigator.random_positions(from, seed).unwrap().take(count))
        };
        let ours = draw(None, 1, COUNT);
        let theirs = std::iter::repeat_with(|| anywhere(SIZE, &mut rng));
        let theirs = Vec::from_iter(theirs.filter(|at| site.is_ground(at.to_units())).take(COUNT));
        // Five standard deviations of the difference between two such counts.
        for corner in
            (1..SIZE).flat_map(|x| (1..SIZE).map(move |y| [x as f64 + 0.3, y as f64 + 0.3]))
        {
            let is_below = |at: &&Position| (0..2).all(|k| at.to_units()[k] < corner[k]);
            let [ours, theirs] = [&ours, &theirs].map(|all| all.iter().filter(is_below).count());
            assert!(ours.abs_diff(theirs) < 225, "{ours} {theirs} on {site:?}");
        }
        assert!(ours[..9] == draw(None, 1, 9) && ours[..9] != draw(None, 2, 9));
        let near = [places[0]].into_iter().chain(draw(Some(places[0]), 3, 12));
        assert!(distances(&site, near).iter().all(|it| it.is_finite()), "{site:?}");
        tried += 1;
    }
    assert!(tried > 15, "{tried}");
}
