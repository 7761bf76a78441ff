//! Routes across levels, over one-way links and short cuts, and round links that are closed.

use domc_navigate::{End, Error, Path, Router};
use domc_oracle::{Building, seeds};
use domc_tables::{Bundle, LevelId, LinkId};
use fastrand::Rng;

use crate::{navigator, position};

/// Panics unless each step is over the ground or by an open link. Returns their length, and how many are links.
fn measure(building: &Building, bundle: &Bundle, path: &Path, closed: &[usize]) -> (f64, usize) {
    let (mut length, mut links) = (0.0, 0);
    for two in path.waypoints().windows(2) {
        let ends = [0, 1].map(|k| (two[k].position.level().index(), two[k].position.to_units()));
        let Some(link) = two[0].link else {
            let is_legal = building.levels[ends[0].0].is_walkable(ends.map(|end| end.1));
            // Rounding to the grid moves a crossing off the oracle's edges, so its routes judge such a step.
            let is_short = || building.levels[ends[0].0].distances(&nudged(building, ends))[0][1];
            let step = two[0].position.distance(two[1].position);
            assert!(ends[0].0 == ends[1].0 && (is_legal || is_short() < step + 1e-2), "{ends:?}");
            length += step;
            continue;
        };
        let index: usize = bundle.site().link_name(link)[1..].parse().unwrap();
        let (link, [a, b]) =
            (building.links[index], building.links[index].stops.map(|it| building.places[it]));
        let is_at = |place: (usize, [f64; 2]), end: usize| {
            place.0 == ends[end].0 && position(place.1) == position(ends[end].1)
        };
        assert!(is_at(a, 0) && is_at(b, 1) || link.is_two_way && is_at(b, 0) && is_at(a, 1));
        assert!(!closed.contains(&index));
        (length, links) = (length + link.cost, links + 1);
    }
    (length, links)
}

/// Each end a little way into the ground.
fn nudged(building: &Building, ends: [(usize, [f64; 2]); 2]) -> [[f64; 2]; 2] {
    [0, 1].map(|k| {
        let ((level, [x, y]), [other_x, other_y]) = (ends[k], ends[1 - k].1);
        let heading = (other_y - y).atan2(other_x - x);
        let turns = (0..32)
            .map(|k| heading + f64::from(k / 2) * if k % 2 == 0 { 0.19 } else { -0.19 } + 0.01);
        let mut near = turns.map(|turn| [x + 1e-3 * turn.cos(), y + 1e-3 * turn.sin()]);
        near.find(|&at| building.levels[level].is_ground(at)).unwrap_or([x, y])
    })
}

#[test]
fn every_route_is_legal_and_within_the_bound_of_the_open_links() {
    let (mut short_cuts, mut one_sided, mut diverted, mut chains) = (0, 0, 0, 0);
    for seed in seeds(12) {
        let (building, rng) = (Building::generate(seed), &mut Rng::with_seed(seed));
        let (text, on_foot) = (building.to_domain(), building.distances_on_foot());
        let bound = [1.0, 1.1, 1.5][(seed / 3) as usize % 3];
        let bundle = navigator(&text, bound).unwrap_or_else(|| panic!("{text}")).bundle().clone();
        let router = Router::new(Bundle::from_bytes(&bundle.to_bytes()).unwrap());
        let (site, all_open) = (bundle.site(), building.distances(&on_foot, &[]));
        let end = |place: usize| match site.node(&building.end(place)) {
            Ok(node) => End::Node(node),
            Err(_) => End::Position(
                position(building.places[place].1).on(LevelId(building.places[place].0 as u32)),
            ),
        };
        let some = Vec::from_iter((0..building.links.len()).filter(|_| rng.u8(..3) == 0));
        for closed in [&[][..], &some] {
            let router =
                router.without(closed.iter().map(|k| site.link_named(&format!("k{k}")).unwrap()));
            let shortest = building.distances(&on_foot, closed);
            let places = || 0..building.places.len();
            for (a, b) in places().flat_map(|a| places().map(move |b| (a, b))) {
                let context = format!("{a} to {b} at {bound} without {closed:?}, in\n{text}");
                one_sided += usize::from(shortest[a][b].is_finite() != shortest[b][a].is_finite());
                diverted +=
                    usize::from(shortest[a][b].is_finite() && shortest[a][b] > all_open[a][b]);
                for is_taut in [false, true] {
                    let Some(path) = router.route([end(a), end(b)], is_taut).unwrap() else {
                        assert_eq!(shortest[a][b], f64::INFINITY, "{context}");
                        continue;
                    };
                    let (length, links) = measure(&building, &bundle, &path, closed);
                    assert!((length - path.length()).abs() < 1e-9, "{context}");
                    let allowed = shortest[a][b] - 1e-3..=(shortest[a][b] + 1e-3) * bound;
                    assert!(allowed.contains(&length), "{length} is not in {allowed:?}: {context}");
                    short_cuts += usize::from(links > 0 && on_foot[a][b].is_finite());
                    chains += usize::from(links > 2);
                }
            }
        }
    }
    assert!([short_cuts, one_sided, diverted, chains].iter().all(|&count| count > 100));
}

#[test]
fn a_search_closes_and_opens_links_by_itself() {
    let navigator = navigator(include_str!("../../../tables/tests/v3/house.domain"), 1.0).unwrap();
    let site = navigator.bundle().site();
    let [stairs, lift] = ["stairs", "lift"].map(|name| site.link_named(name).unwrap());
    let upper = site.level_named("upper").unwrap();
    let (foot, far) = (position([2.0, 2.0]), position([20.0, 3.0]).on(upper));
    let (mut search, mut other) = (navigator.search(), navigator.search());
    search.close(stairs);
    search.close(LinkId(99));
    assert!((search.length(foot, far).unwrap().unwrap() - (26_f64.hypot(1.0) + 48.0)).abs() < 1e-9);
    assert!((other.length(foot, far).unwrap().unwrap() - (12.0 + 14_f64.hypot(1.0))).abs() < 1e-9);
    assert_eq!(
        search.route_to_nearest(foot, &[far, position([29.0, 17.0])]).unwrap().unwrap().0,
        1
    );

    search.close(lift);
    assert_eq!(search.length(foot, far), Ok(None));
    assert!(
        (search.length(far, position([15.0, 7.0])).unwrap().unwrap() - (5_f64.hypot(2.0) + 3.0))
            .abs()
            < 1e-9
    );
    assert_eq!(search.nearest_reachable(foot, far), Ok(position([20.0, 3.0])));
    search.open(lift);
    let outside = position([20.0, 9.0]).on(upper);
    assert_eq!(search.nearest_reachable(foot, outside), Ok(position([20.0, 6.0]).on(upper)));
    assert_eq!(search.snap([foot, outside], 4.0), Ok([foot, position([20.0, 6.0]).on(upper)]));
    assert_eq!(search.length(foot, outside), Err(Error::OffFloor(outside)));
    assert_eq!(search.sees(foot, foot.on(upper)), Ok(false));
    let hit = search.raycast(far, outside).unwrap().unwrap();
    assert_eq!((navigator.shape_of(&hit).as_str(), site.level(hit.edge[0])), ("gallery", upper));
    assert_eq!(search.length(foot, far.on(LevelId(2))), Err(Error::UnknownLevel(LevelId(2))));
}

#[test]
fn an_end_snaps_to_ground_that_a_link_leads_to() {
    let text = "level upper
        floor hall = rect (0, 0) to (30, 6)
        floor gallery = rect (0, 0) to (10, 6) on upper
        floor ledge = rect (13, 0) to (30, 6) on upper
        link lift = (2, 3) <-> (2, 3) on upper cost 5";
    let navigator = navigator(text, 1.0).unwrap();
    let upper = navigator.bundle().site().level_named("upper").unwrap();
    let (below, between) = (position([20.0, 3.0]), position([12.0, 3.0]).on(upper));
    let mut search = navigator.search();
    let mut x = |ends, end: usize| search.snap(ends, 5.0).unwrap()[end].to_units()[0].round();
    assert_eq!([x([below, between], 1), x([between, below], 0)], [10.0, 10.0]);
    search.close(LinkId(0));
    assert_eq!(search.snap([below, between], 5.0).unwrap()[1].to_units()[0].round(), 13.0);
}
