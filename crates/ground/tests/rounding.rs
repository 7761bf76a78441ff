//! On sites a few grid steps across, where every crossing and every sliver is at the grid's mercy,
//! rounding ends, frees nothing that was blocked, and blocks nothing far from an edge.

use domc_geometry::checks::{Location, double_signed_area, locate};
use domc_geometry::{COORDINATE_LIMIT, Point, Scene};
use domc_ground::{Ground, GroundError, Layout, Role, Shape, VertexId};
use domc_oracle::{Position, Site, gap, seeds};
use fastrand::Rng;

/// Takes the site's units for grid steps.
fn ground(site: &Site, clearance: i64) -> Result<Ground, GroundError> {
    let roles =
        [(Role::Floor, &site.floors), (Role::Solid, &site.solids), (Role::Opening, &site.openings)];
    let shapes = roles.into_iter().flat_map(|(role, rings)| {
        let point = |&[x, y]: &Position| Point::new(x as i64, y as i64);
        rings.iter().map(move |ring| Shape::new(role, [ring.iter().map(point).collect()]))
    });
    Ground::new(Layout::new(shapes.collect(), Vec::new(), clearance))
}

fn mapped(site: &Site, mut map: impl FnMut(Position) -> Position) -> Site {
    let mut site = site.clone();
    let rings = site.floors.iter_mut().chain(&mut site.solids).chain(&mut site.openings);
    rings.flatten().for_each(|at| *at = map(*at));
    site
}

fn holds(scene: &Scene, [x, y]: Position) -> bool {
    const FINE: f64 = 65536.0;
    let fine = |x: f64, y: f64| Point::new((x * FINE) as i64, (y * FINE) as i64);
    let is_round = |ring: &&[Point]| {
        let ring: Vec<Point> = ring.iter().map(|at| fine(at.x as f64, at.y as f64)).collect();
        locate(&ring, fine(x, y)) == Location::Inside
    };
    (scene.obstacles().filter(is_round).count() % 2 == 1) == scene.is_bounded()
}

/// Samples the site near its edges, and returns how far beyond the margin any ground was lost.
fn check(site: &Site, clearance: i64, rng: &mut Rng) -> f64 {
    let found = ground(site, clearance);
    let is_lost = matches!(found, Err(GroundError::AllCovered | GroundError::AllTooClose));
    assert!(found.is_ok() || is_lost, "{found:?} at {clearance} on {site:?}");
    let (walls, margin, mut worst) = (site.boundary(), clearance as f64, 0.0_f64);
    for [a, b] in walls.iter().cycle().take(400) {
        let (share, spread) =
            ([0.0, 1.0, rng.f64()][rng.usize(..3)], [1.0, 8.0, 60.0][rng.usize(..3)]);
        let at = [0, 1].map(|axis| {
            let exact =
                a[axis] + (b[axis] - a[axis]) * share + (margin + spread) * (2.0 * rng.f64() - 1.0);
            ((exact * 32768.0).round() + 0.5) / 32768.0
        });
        let gap = gap(&walls, [at, at]);
        let is_ground = site.is_ground(at) && gap >= margin;
        if found.as_ref().is_ok_and(|found| holds(found.scene(), at)) {
            assert!(is_ground || gap < 1e-6, "{at:?} is freed at {clearance} on {site:?}");
        } else if is_ground {
            worst = worst.max(gap - 1.09 * margin);
        }
    }
    worst
}

#[test]
fn tiny_sites_lose_only_a_few_steps() {
    for seed in seeds(150) {
        let rng = &mut Rng::with_seed(seed);
        let site = Site::generate([6, 12, 40, 300][seed as usize % 4], seed);
        let clearance = [0, 0, 0, 1, 3, 20][rng.usize(..6)];
        let lost = check(&site, clearance, rng);
        assert!(lost < 24.0, "{lost} lost at {clearance} on {site:?}");
    }
}

/// Turned, shared edges and touching corners miss or overlap each other by a step or so.
fn turned(site: &Site, rng: &mut Rng) -> Site {
    let (scale, (sin, cos)) = ([1e3, 1e4][rng.usize(..2)], (rng.f64() * 7.0).sin_cos());
    mapped(site, |[x, y]| [x * cos - y * sin, x * sin + y * cos].map(|it| (it * scale).round()))
}

#[test]
fn near_misses_lose_only_a_few_steps() {
    for seed in seeds(100) {
        let rng = &mut Rng::with_seed(seed);
        let site = turned(&Site::generate(8, seed), rng);
        let clearance = [0, 0, 2, 250, 500][rng.usize(..5)];
        let lost = check(&site, clearance, rng);
        assert!(lost < 24.0, "{lost} lost at {clearance} on {site:?}");
    }
}

#[test]
fn turning_a_site_opens_no_gap_between_solids() {
    for seed in seeds(40) {
        let rng = &mut Rng::with_seed(seed);
        let rectangle = |[x0, y0, x1, y1]: [f64; 4]| vec![[x0, y0], [x1, y0], [x1, y1], [x0, y1]];
        // A row of unlike shelves from wall to wall.
        let shelf = |x: u8| {
            rectangle([x.into(), rng.f64() * 2.0 + 1.0, (x + 1).into(), rng.f64() * 2.0 + 4.0])
        };
        let solids = (0..9).map(shelf).collect();
        let site =
            Site { floors: vec![rectangle([0.0, 0.0, 9.0, 7.0])], solids, ..Site::default() };
        let site = turned(&site, rng);
        let scene = ground(&site, 0).unwrap().scene().clone();
        assert_eq!(scene.island_count(), 2, "{site:?}");
        assert!(scene.node_count() <= 48, "{} nodes on {site:?}", scene.node_count());
    }
}

#[test]
fn the_ground_is_the_same_at_the_edge_of_the_grid() {
    for seed in seeds(20) {
        let site = Site::generate(9, seed);
        let figures = |scale: f64| {
            let found =
                ground(&mapped(&site, |at| at.map(|it| (2.0 * it - 9.0) * scale)), 0).ok()?;
            let area: i128 = found.scene().obstacles().map(double_signed_area).sum();
            Some((
                found.scene().island_count(),
                (area as f64 / scale / scale * 10.0 + 0.123).round(),
            ))
        };
        assert_eq!(figures(1e9), figures((COORDINATE_LIMIT / 10) as f64), "{site:?}");
    }
}

#[test]
fn on_the_grid_every_corner_stays_where_it_was_declared() {
    let site = Site {
        floors: vec![vec![[0.0, 0.0], [900.0, 0.0], [900.0, 900.0], [0.0, 900.0]]],
        solids: vec![vec![[100.0, 0.0], [100.0, 500.0], [200.0, 500.0], [200.0, 0.0]]],
        ..Site::default()
    };
    let found = ground(&site, 0).unwrap();
    assert_eq!((found.scene().node_count(), found.corners()), (8, &[][..]));
    for (shape, ring) in [&site.floors[0], &site.solids[0]].into_iter().enumerate() {
        for (vertex, &[x, y]) in ring.iter().enumerate() {
            let node = found.vertex_node(VertexId { shape, vertex }).unwrap();
            assert_eq!(found.scene().position(node), Point::new(x as i64, y as i64));
        }
    }
}
