//! Vertex numbers, transforms and rounding.

use domc_geometry::Point;
use domc_geometry::checks::is_convex;
use fastrand::Rng;

use crate::{analyse, codes, vertices};

#[test]
fn vertices_are_numbered_as_documented() {
    for (shape, expected) in [
        ("polygon [(0, 3), (4, 0), (0, 0), (0, 3)]", "(0, 3) (4, 0) (0, 0)"),
        ("rect (4, 0) to (0, 3)", "(0, 0) (4, 0) (4, 3) (0, 3)"),
        ("regular 4 radius 2 at (1, 1)", "(3, 1) (1, 3) (-1, 1) (1, -1)"),
        ("regular 3 radius 2 at (0, 0) rotate 90", "(0, 2) (-1.732051, -1) (1.732051, -1)"),
        ("hull [(4, 0), (1, 1), (0, 3), (2, 0), (0, 0)]", "(0, 0) (4, 0) (0, 3)"),
        ("rect (0, 0) to (4, 2) rotate 90 move (10, 0)", "(13, -1) (13, 3) (11, 3) (11, -1)"),
        (
            "rect (0, 0) to (4, 2) rotate 17 move (1/3, 0) rotate -377",
            "(0.333333, 0) (4.333333, 0) (4.333333, 2) (0.333333, 2)",
        ),
        (
            "rect (-1, -1) to (1, 1) rotate 45",
            "(0, -1.414214) (1.414214, 0) (0, 1.414214) (-1.414214, 0)",
        ),
        ("polygon [(0, 0), (6, 0), (0, 3)] rotate 180", "(4, 2) (-2, 2) (4, -1)"),
    ] {
        assert_eq!(vertices(shape), expected, "{shape}");
    }
}

#[test]
fn faulty_shapes_get_their_codes() {
    for (shape, code) in [
        ("polygon []", "degenerate-shape"),
        ("hull [] rotate 5", "degenerate-shape"),
        ("polygon [(1, 1)] rotate 5", "degenerate-shape"),
        ("polygon [(0, 0), (1, 1), (3, 3)] rotate 10", "degenerate-shape"),
        ("hull [(0, 0), (1, 1), (2, 2)]", "degenerate-shape"),
        ("rect (0, 0) to (1, 0.0000001)", "degenerate-shape"),
        ("regular 5 radius 0 at (0, 0)", "degenerate-shape"),
        ("regular 999 radius 0.00001 at (0, 0)", "degenerate-shape"),
        ("regular 2 radius 1 at (0, 0)", "out-of-range"),
        ("regular 4.5 radius 1 at (0, 0)", "out-of-range"),
        ("regular 5 radius -1 at (0, 0)", "out-of-range"),
        ("regular 5 radius 1e90 at (0, 0)", "out-of-range"),
        ("regular 5 radius 8e9 at (4e9, 4e9) move (8e9, 8e9)", "out-of-range"),
        ("rect (-4e9, -4e9) to (4e9, 4e9) rotate 1", "out-of-range"),
        ("polygon [(0, 3), (-2, -3), (3, 1), (-3, 1), (2, -3)] rotate 3", "self-intersection"),
        ("polygon [(0, 0), (4, 0), (6, 0), (4, 0), (4, 4)]", "self-intersection"),
        ("polygon [(0, 0), (4, 0), (4, 4), (0, 0), (0, 0)]", "repeated-vertex"),
        ("polygon [(0, 0), (4, 0), (2, 1.999999), (4, 4), (0, 4)] rotate 33", "not-convex"),
        ("polygon [(0, 0), (0.0000104, 0), (0, 0.0000096)]", "rounded-shape"),
    ] {
        assert_eq!(codes(&format!("obstacle o = {shape}")), [code], "{shape}");
    }
}

#[test]
fn simple_shapes_may_be_concave_but_not_touch_themselves() {
    let simple = |rest: &str| codes(&format!("param shapes = simple\nobstacle o = polygon {rest}"));
    let pocket = "[(0, 0), (9, 0), (9, 9), (7, 9), (7, 2), (2, 2), (2, 9), (0, 9)]";
    assert_eq!(simple(&format!("{pocket} rotate 12")), [""; 0]);
    assert_eq!(
        simple(&format!("{pocket}\nobstacle in = rect (3, 3) to (6, 6)\npoint p = (4, 7)")),
        [""; 0]
    );
    assert_eq!(
        simple(&format!("{pocket}\nobstacle in = rect (3, 3) to (7, 6)")),
        ["obstacles-meet"]
    );
    assert_eq!(simple("[(0, 0), (4, 0), (4, 4), (2, 0), (0, 4)]"), ["self-intersection"]);
}

/// Turns `shape`, and returns how far its vertices are from where plain trigonometry puts them.
fn error_after_rotation(shape: &str, degrees: f64) -> f64 {
    let ring = |text: &str| {
        let analysis = analyse(&format!("obstacle o = {text}"));
        assert!(!analysis.diagnostics.iter().any(|it| it.is_error()), "{text}");
        let ring = analysis.model.obstacles[0].vertices.clone();
        assert!(is_convex(&ring), "{text}");
        ring.into_iter().map(Point::to_units).collect::<Vec<_>>()
    };
    let (before, after) = (ring(shape), ring(&format!("{shape} rotate {degrees}")));
    assert_eq!(before.len(), after.len());
    let [cx, cy] = [0, 1].map(|k| before.iter().map(|p| p[k]).sum::<f64>() / before.len() as f64);
    let (sin, cos) = degrees.to_radians().sin_cos();
    let miss = |([x, y], [u, v]): (&[f64; 2], &[f64; 2])| {
        let (x, y) = (x - cx, y - cy);
        (cx + x * cos - y * sin - u).hypot(cy + x * sin + y * cos - v)
    };
    before.iter().zip(&after).map(miss).fold(0.0, f64::max)
}

#[test]
fn a_convex_shape_stays_convex_and_in_place_when_turned() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..150 {
        let mut stops: Vec<u32> = (0..rng.usize(1..7)).map(|_| rng.u32(1..40)).collect();
        stops.sort_unstable();
        stops.dedup();
        let mut pairs: Vec<String> = stops.iter().map(|x| format!("({x}, 0)")).collect();
        pairs.extend(["(40, 0)", "(40, 7)", "(40, 20)", "(20, 10)", "(0, 0)"].map(String::from));
        if rng.bool() {
            pairs.reverse();
        }
        let degrees = f64::from(rng.i32(-36000..36000)) / 100.0;
        for (shape, tolerance) in [
            (format!("polygon [{}]", pairs.join(", ")).as_str(), 2e-4),
            ("polygon [(0, 0), (10, 0), (3, 0.000001)]", 1e-5),
            ("rect (0, 0) to (10, 0.000001)", 1e-5),
            ("polygon [(0, 0), (2, 0), (9, 0), (9.000001, 0.000001), (9, 9)]", 1e-4),
            ("polygon [(0, 0), (0.000001, 0), (0, 0.000001)]", 3e-6),
            ("polygon [(1e9, 0), (2e9, 0), (3e9, 0), (2e9, 1e9)]", 1e-4),
        ] {
            let error = error_after_rotation(shape, degrees);
            assert!(error <= tolerance, "{shape} rotate {degrees}: {error}");
        }
    }
}

#[test]
fn a_regular_polygon_keeps_all_its_vertices() {
    for (sides, radius) in [(360, 0.001), (5_000, 1.0), (20_001, 6.0), (100_000, 1.0)] {
        let analysis = analyse(&format!("obstacle o = regular {sides} radius {radius} at (0, 0)"));
        assert!(!analysis.diagnostics.iter().any(|it| it.is_error()), "{sides}");
        let ring = &analysis.model.obstacles[0].vertices;
        assert!(ring.len() == sides && is_convex(ring));
        for (k, [x, y]) in ring.iter().map(|at| at.to_units()).enumerate() {
            let (sin, cos) = (std::f64::consts::TAU * k as f64 / sides as f64).sin_cos();
            assert!((x - radius * cos).hypot(y - radius * sin) < 2e-4, "{sides}: {k}");
        }
    }
}
