//! Whatever the footprints do to each other, the obstacles are valid and cover them.

use fastrand::Rng;

use super::*;

fn simple(map: &str) -> Imported {
    imported(map, &planar(Shapes::Simple))
}

/// Whether one obstacle holds all the ring's edges. The oracle knows only of interiors, so the
/// obstacle's outside is made one: a frame with a slit that leads in to the outline.
fn is_covered(ring: &[[f64; 2]], plan: &Plan) -> bool {
    // Ten times finer than the grid, so that the ring is not rounded the way the product does it.
    let fine: Vec<Point> =
        ring.iter().map(|at| at.map(|value| (value * 1e7).round() as i64)).collect();
    plan.obstacles.iter().any(|outline| {
        const FAR: i64 = 1 << 45;
        let mut outside: Vec<Point> = outline.iter().map(|at| at.map(|value| value * 10)).collect();
        let [x, y] = outside[0];
        outside.extend([
            [x, y],
            [-FAR, y],
            [-FAR, FAR],
            [FAR, FAR],
            [FAR, -FAR],
            [-FAR, -FAR],
            [-FAR, y],
        ]);
        let outside = Plan { obstacles: vec![outside], points: vec![] };
        (0..fine.len()).all(|k| outside.is_free(fine[k], fine[(k + 1) % fine.len()]))
    })
}

#[test]
fn a_clean_outline_is_kept_to_the_digit() {
    let imported = simple("POLYGON ((0 0, 4.000001 0, 4 1, 1 1, 1 4, 0 4, 0 0))");
    assert!(imported.text.contains("[(0, 0), (4.000001, 0), (4, 1), (1, 1), (1, 4), (0, 4)]"));
    assert_eq!((imported.summary.area_ratio, imported.summary.changes()), (1.0, vec![]));
    let plan = plan_of(&imported);
    assert!(is_covered(&[[0.0, 0.0], [4.0, 1.0], [1.0, 1.0]], &plan));
    assert!(!is_covered(&[[0.0, 0.0], [4.0, 1.0], [1.0, 1.000_000_1]], &plan));
}

#[test]
fn footprints_that_touch_or_are_a_hair_apart_become_one() {
    let first = rectangle(0.0, 0.0, 4.0, 4.0);
    for (second, obstacles, vertices) in [
        (rectangle(4.0, 0.0, 8.0, 4.0), 1, 4),
        (rectangle(4.0, 4.0, 8.0, 8.0), 1, 8),
        (rectangle(4.000_000_3, 1.0, 8.0, 3.0), 1, 8),
        (rectangle(4.000_9, 0.0, 8.0, 4.0), 1, 4),
        (rectangle(4.002, 0.0, 8.0, 4.0), 2, 8),
        (rectangle(1.0, 1.0, 2.0, 2.0), 1, 4),
        (first.repeat(1000), 1, 4),
    ] {
        let summary = simple(&(first.clone() + &second)).summary;
        assert_eq!((summary.obstacles, summary.vertices), (obstacles, vertices), "{second}");
        assert!(summary.area_ratio < 1.001, "{second}");
    }
}

#[test]
fn a_closed_courtyard_is_filled_with_all_that_stands_in_it() {
    let cup = "POLYGON ((0 0, 9 0, 9 9, 8 9, 8 1, 1 1, 1 9, 0 9, 0 0))\nPOINT (3 3)\n";
    let open = cup.to_owned() + &rectangle(4.0, 4.0, 5.0, 5.0);
    assert_eq!((simple(&open).summary.obstacles, simple(&open).summary.points), (2, 1));
    for lid in [rectangle(0.0, 9.0, 9.0, 10.0), rectangle(1.0, 9.0, 8.0, 10.0)] {
        let summary = simple(&(open.clone() + &lid)).summary;
        assert_eq!(
            (summary.obstacles, summary.polygons_merged, summary.courtyards_filled),
            (1, 3, 1)
        );
        assert_eq!((summary.points, summary.skipped_points_inside), (0, 1));
    }
    let hull = imported(&open, &planar(Shapes::Convex)).summary;
    assert_eq!((hull.obstacles, hull.vertices, hull.area_ratio), (1, 4, 81.0 / 26.0));
}

#[test]
fn a_clip_keeps_whole_whatever_meets_the_box() {
    let map = "POLYGON ((0 0, 20 0, 0 20))\nPOLYGON ((30 0, 40 0, 40 9))";
    for (clip, kept) in [("-1,1,2,2", 1), ("9,9,35,35", 1), ("15,-1,35,1", 2), ("11,11,39,39", 0)] {
        let mut options = planar(Shapes::Simple);
        options.clip = clip.parse().ok();
        assert_eq!(
            import(map, &options).map_or(0, |found| found.summary.vertices),
            3 * kept,
            "{clip}"
        );
    }
    let mut within = planar(Shapes::Simple);
    within.clip = "1,1,2,2".parse().ok();
    assert!(import(map, &within).unwrap_err().message.contains("cover all of the floor"));
}

#[test]
fn simplifying_goes_outward_by_no_more_than_is_allowed() {
    for (shapes, ripple) in [(Shapes::Convex, 0.0), (Shapes::Simple, 0.2)] {
        let on_circle = |k: i32| {
            let (sin, cos) = f64::from(k).to_radians().sin_cos();
            [cos, sin].map(|value| value * (20.0 - ripple * f64::from(k % 2)))
        };
        let ring: Vec<_> = (0..360).map(on_circle).collect();
        let mut options = planar(shapes);
        options.simplify = 0.5;
        let plan = plan_of(&imported(&wkt(&ring), &options));
        assert!(is_covered(&ring, &plan) && plan.nodes().len() < 40, "{}", plan.nodes().len());
        assert!(plan.nodes().iter().all(|&node| domc_oracle::length([0, 0], node) <= 20.5));
    }
}

#[test]
fn simplifying_closes_no_passage() {
    let spike = [[49.8, 1.1], [50.2, 1.1], [60.0, 11.0], [50.0, 100.0], [40.0, 11.0]];
    for shapes in [Shapes::Convex, Shapes::Simple] {
        let mut options = planar(shapes);
        options.simplify = 0.5;
        let summary = imported(&(rectangle(0.0, 0.0, 100.0, 1.0) + &wkt(&spike)), &options).summary;
        assert!(summary.obstacles == 2 && summary.area_ratio < 1.01, "{summary:?}");
    }
}

#[test]
fn simplifying_buries_no_point() {
    let recessed = [[0, 0], [20, 0], [20, 10], [11, 10], [11, 9], [9, 9], [9, 10], [0, 10]];
    let building = wkt(&recessed.map(|corner| corner.map(f64::from)));
    let mut options = planar(Shapes::Simple);
    options.simplify = 3.0;
    assert_eq!(imported(&building, &options).summary.vertices, 4);
    assert_eq!(imported(&(building + "POINT (10 9.2)"), &options).summary.points, 1);
}

/// Rings on a coarse lattice, so that they share walls and corners, then turned and shaken.
fn heap(rng: &mut Rng) -> Vec<Vec<[f64; 2]>> {
    let (sin, cos) = [0.0, 0.0, 1e-7, rng.f64()][rng.usize(..4)].sin_cos();
    let shake = [0.0, 0.0, 1e-6, 2e-5, 2e-3][rng.usize(..5)];
    let scale = [1.0, 1.0, 30.0, 1e-3, 1e-5][rng.usize(..5)];
    let ring = |_| {
        let [x, y, width, height] = [8, 8, 3, 3].map(|most| rng.i32(1..=most));
        let corners = match rng.u8(..3) {
            0 => (0..rng.u8(3..8)).map(|_| [x + rng.i32(0..4), y + rng.i32(0..4)]).collect(),
            _ => vec![[x, y], [x + width, y], [x + width, y + height], [x, y + height]],
        };
        let place = |corner: [i32; 2]| {
            let [x, y] = corner.map(|value| f64::from(value) * scale + shake * rng.f64());
            [x * cos - y * sin, x * sin + y * cos]
        };
        corners.into_iter().map(place).collect()
    };
    (0..12).map(ring).collect()
}

#[test]
fn heaps_of_touching_and_tangled_rings_are_covered() {
    for seed in 0..600 {
        let rng = &mut Rng::with_seed(seed);
        let rings = heap(rng);
        let mut options = planar([Shapes::Simple, Shapes::Simple, Shapes::Convex][rng.usize(..3)]);
        options.simplify = [0.0, 0.0, 0.7][rng.usize(..3)];
        let points: String =
            rings.iter().map(|ring| format!("POINT ({} {})", ring[0][0], ring[0][1])).collect();
        let imported =
            imported(&(points + &rings.iter().map(|ring| wkt(ring)).collect::<String>()), &options);
        let plan = plan_of(&imported);
        let uncovered = rings.iter().filter(|ring| !is_covered(ring, &plan)).count();
        assert!(uncovered <= imported.summary.skipped_flat, "seed {seed}");
    }
}
