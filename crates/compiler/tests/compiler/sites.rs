//! Floors, walls, openings, copies and clearance: what they mean, and what their mistakes are told.

use domc_compiler::{Code, Compiler, Diagnostic};

use crate::{analyse, build, check, codes};

const ROOM: &str = "param general_position = allow\nfloor room = rect (0, 0) to (20, 10)\n";
const DIVIDER: &str = "wall divider = line [(10, 0), (10, 10)] width 0.2\n";

/// The vertices of the shape `name`.
fn vertices(text: &str, name: &str) -> String {
    let analysis = analyse(text);
    assert_eq!(analysis.diagnostics, [], "{text}");
    let shape = analysis.model.obstacles.iter().find(|it| it.declaration.name == name).unwrap();
    shape.vertices.iter().map(ToString::to_string).collect::<Vec<_>>().join(" ")
}

fn only(text: &str, code: Code) -> Diagnostic {
    let [diagnostic] = &build(&Compiler::new(text)).diagnostics[..] else { panic!("{text}") };
    assert_eq!(diagnostic.code, code, "{diagnostic:?}");
    diagnostic.clone()
}

#[test]
fn a_wall_has_flat_ends_and_mitred_bends() {
    assert_eq!(
        vertices("wall w = line [(0, 0), (4, 0), (4, 3)] width 1", "w"),
        "(0, -0.5) (4.5, -0.5) (4.5, 3) (3.5, 3) (3.5, 0.5) (0, 0.5)"
    );
    let ring = analyse("wall w = line [(0, 0), (4, 0), (4, 4), (0, 4), (0, 0)] width 1");
    assert_eq!(ring.model.obstacles[0].rings().map(<[_]>::len).collect::<Vec<_>>(), [4, 4]);
    let sharp = analyse("wall w = line [(0, 0), (100, 0), (0, 1)] width 1");
    assert!(sharp.model.obstacles[0].vertices.iter().all(|at| at.to_units()[0] < 103.0));
}

#[test]
fn a_circle_is_covered_by_an_obstacle_and_holds_a_floor() {
    for (role, is_solid) in [("obstacle", true), ("floor", false), ("opening", false)] {
        let analysis = analyse(&format!("{role} c = circle radius 10 at (0, 0) rotate 7"));
        let ring: Vec<[f64; 2]> =
            analysis.model.obstacles[0].vertices.iter().map(|at| at.to_units()).collect();
        let edges = ring.iter().zip(ring.iter().cycle().skip(1));
        let radii =
            edges.flat_map(|(a, b)| [a[0].hypot(a[1]), (a[0] + b[0]).hypot(a[1] + b[1]) / 2.0]);
        let allowed = if is_solid { 10.0..=10.2 } else { 9.8..=10.0 };
        radii.for_each(|radius| assert!(allowed.contains(&radius), "{role}: {radius}"));
    }
}

#[test]
fn copies_are_numbered_by_each_repeat_in_turn() {
    let text = "obstacle s = rect (0, 0) to (1, 1) repeat 3 by (2, 0) repeat 2 by (0, 5)\n\
                point p = (0, -1) repeat 2 by (1 / 3, 0)\nquery q = route s[2][1][3] -> p[1]";
    assert_eq!(vertices(text, "s[2][1]"), "(4, 5) (5, 5) (5, 6) (4, 6)");
    let model = &analyse(text).model;
    let ends = model.queries[0].ends.map(|end| model.position(end.node.unwrap()).to_string());
    assert_eq!(ends, ["(4, 6)", "(0.333333, -1)"]);
    for wrong in ["s[3][0][0]", "s[0][0]", "s[0][0][4]", "s[0][0][0][0]", "p", "p[2]"] {
        assert_eq!(codes(&text.replace("s[2][1][3]", wrong)).len(), 1, "{wrong}");
    }
}

#[test]
fn every_node_has_a_name_that_a_query_takes_and_that_survives_edits_elsewhere() {
    let site = format!(
        "{ROOM}{DIVIDER}opening door = rect (9, 4) to (11, 6)\n\
         obstacle tank = regular 3 radius 2 at (0.5, 5)\n"
    );
    for clearance in ["", "param clearance = 0.3\n"] {
        let text = format!("{clearance}{site}");
        let edited = format!("obstacle a = rect (16, 4) to (17, 5)\n{text}");
        let (before, after) = (analyse(&text), analyse(&edited));
        let bundle = build(&Compiler::new(&edited)).output.unwrap().bundle;
        assert!(before.model.other_corners().count() >= 6);
        for node in before.model.nodes() {
            let (name, at) = (before.model.node_name(node), before.model.position(node));
            let asked = analyse(&format!("{edited}query q = route {name} -> a[0]"));
            assert_eq!(asked.model.position(asked.model.queries[0].ends[0].node.unwrap()), at);
            assert_eq!(after.model.position(after.model.node_named(&name).unwrap()), at, "{name}");
            assert_eq!(bundle.site().position(bundle.site().node(&name).unwrap()), at.to_units());
        }
    }
}

#[test]
fn a_misplaced_point_is_told_the_shape_and_offered_a_good_place() {
    for (rest, code, shape) in [
        ("point p = (21, 5)", Code::PointOffFloor, "`room`"),
        ("param clearance = 0.5\npoint p = (0.2, 5)", Code::PointTooClose, "`room`"),
        ("param clearance = 0.5\npoint p = (10.3, 5)", Code::PointTooClose, "`divider`"),
        ("point p = (10.05, 5)", Code::PointInsideObstacle, "`divider`"),
    ] {
        let text = format!("{ROOM}{DIVIDER}{rest}");
        let diagnostic = only(&text, code);
        assert!(diagnostic.message.contains(shape), "{}", diagnostic.message);
        let fixed = diagnostic.fixes[0].apply(&text);
        assert_eq!(check(&fixed), [], "{fixed}");
        let [old, new] = [&text, &fixed].map(|text| analyse(text).model.points[0].at);
        assert!(old.distance(new) < 1.2e6, "{fixed}");
    }
}

#[test]
fn a_query_on_a_covered_vertex_says_what_covers_it() {
    let text = format!(
        "{ROOM}{DIVIDER}obstacle box = rect (10, 4) to (12, 6)\nquery q = route box[0] -> box[1]"
    );
    assert!(only(&text, Code::CoveredVertex).message.contains("`divider`"));
    let text =
        format!("{ROOM}obstacle box = rect (0, 0) to (2, 1)\nquery q = route box[0] -> box[1]");
    assert!(only(&text, Code::CoveredVertex).message.contains("at the floor's edge"));
}

#[test]
fn islands_warn_and_a_query_must_expect_them() {
    let site = format!("{ROOM}{DIVIDER}point a = (1, 1)\npoint b = (19, 1)\n");
    assert!(!only(&site, Code::Disconnected).is_error());
    assert!(only(&format!("param islands = deny\n{site}"), Code::Disconnected).is_error());

    let text = format!("param islands = allow\n{site}query q = route a -> b");
    let fixed = only(&text, Code::NoRoute).fixes[0].apply(&text);
    assert!(fixed.ends_with("route a -> b expect unreachable"));
    let built = build(&Compiler::new(&fixed));
    assert_eq!(built.diagnostics, []);
    let output = built.output.unwrap();
    assert_eq!((output.routes[0].path.exists(), output.bundle.site().island_count()), (false, 2));
    only(&format!("{fixed}\nopening door = rect (9, 4) to (11, 6)"), Code::ExpectationFailed);
}

#[test]
fn shapes_that_are_flush_stay_so_when_turned() {
    for (degrees, clearance) in (1..90).flat_map(|degrees| [(degrees, 0.0), (degrees, 0.3)]) {
        let site = |shapes: String| {
            let header = format!("param clearance = {clearance}\nparam general_position = allow");
            Compiler::new(&format!("{header}\nparam touching = merge\n{shapes}")).snapshot()
        };
        let (y, x) = f64::from(degrees).to_radians().sin_cos();
        let door = site(format!(
            "floor f = rect (-10, -10) to (10, 10)\n\
             wall w = line [(0, -20), (0, 20)] width 0.2 rotate {degrees}\n\
             opening d = rect (-0.1, -1) to (0.1, 1) rotate {degrees}\n\
             point a = ({x} * -5, {y} * -5)\npoint b = ({x} * 5, {y} * 5)\nquery q = route a -> b"
        ));
        assert_eq!(door.shortest_paths().unwrap().unwrap()[0].nodes.len(), 2, "{degrees}°");
        for role in ["floor", "obstacle"] {
            let grid = "repeat 3 by (5, 0) repeat 2 by (0, 4)";
            let tiles = site(format!("{role} r = rect (0, 0) to (5, 4) {grid} rotate {degrees}"));
            assert_eq!(tiles.scene().unwrap().unwrap().obstacle_count(), 1, "{role}, {degrees}°");
        }
        let pinch =
            site(format!("floor r = rect (0, 0) to (5, 4) repeat 2 by (5, 4) rotate {degrees}"));
        assert_eq!(pinch.scene().unwrap().unwrap().island_count(), 2, "{degrees}°");
    }
}

#[test]
fn a_door_that_is_too_narrow_is_named() {
    let text = format!(
        "{ROOM}{DIVIDER}param clearance = 0.5\nopening hatch = rect (9, 2) to (11, 2.9)\n\
         point a = (1, 1)\npoint b = (19, 1)"
    );
    assert!(only(&text, Code::Disconnected).help.contains("`hatch`: make it wider than 1.1"));
}

#[test]
fn clearance_may_not_take_a_route_out_of_the_bounds() {
    let text = "param clearance = 1\nbounds (0, 0) to (10, 6)\nwall w = line [(5, 0.1), (5, 5.9)] width 0.2";
    assert_eq!(check(&only(text, Code::OutsideBounds).fixes[0].apply(text)), []);
}

#[test]
fn only_what_is_new_gives_version_two() {
    let shed = "obstacle shed = rect (0, 0) to (4, 3)";
    for (rest, version) in [
        ("", 1),
        ("\nparam clearance = 0\nparam touching = deny\nparam islands = deny", 1),
        ("\nparam clearance = 1", 2),
        (" repeat 2 by (9, 1)", 2),
        ("\nfloor f = rect (-9, -9) to (9, 9)", 2),
    ] {
        let bundle = build(&Compiler::new(&format!("{shed}{rest}"))).output.unwrap().bundle;
        assert_eq!(bundle.format_version(), version, "{rest}");
    }
}

#[test]
fn bad_input_gets_one_error() {
    let star: String = (0..3000)
        .map(|k| format!("wall w{k} = line [(-99, 0), (99, 0)] width 0.01 rotate {k} * 0.06\n"))
        .collect();
    for (text, code) in [
        ("wall w = line [(1, 1)] width 1", "degenerate-shape"),
        ("wall w = line [(1, 1), (1, 1)] width 1", "degenerate-shape"),
        ("wall w = line [] width 1", "degenerate-shape"),
        ("wall w = line [(0, 0), (1, 1)] width 0", "out-of-range"),
        ("obstacle c = circle radius -1 at (0, 0)", "out-of-range"),
        ("param clearance = -1", "invalid-param"),
        ("param clearance = 6\nfloor f = rect (0, 0) to (20, 10)", "no-ground"),
        ("param clearance = 300\nfloor f = regular 2000 radius 10 at (0, 0)", "no-ground"),
        ("floor f = rect (0, 0) to (1, 1)\nobstacle o = rect (0, 0) to (1, 1)", "no-ground"),
        ("point p = (0, 0) repeat 4e9 by (1, 0)", "too-many-nodes"),
        (
            "floor f = rect (0, 0) to (1, 1) repeat 1e4 by (1, 0) repeat 1e4 by (0, 1)",
            "too-many-nodes",
        ),
        ("point p = (0, 0) repeat 0 by (1, 0)", "out-of-range"),
        ("point p = (0, 0) repeat 9 by (1e9, 0)", "out-of-range"),
        ("floor f = polygon [(0, 0), (4, 4), (4, 0), (0, 4)]", "self-intersection"),
        (&star, "limit-exceeded"),
    ] {
        assert_eq!(codes(text), [code], "{text:.80}");
    }
}

#[test]
fn a_distant_shape_changes_no_route() {
    let hair_gap = include_str!("../../../../tests/cases/routes/hair-gap.domain");
    // The gap is 0.7 grid steps wide and so closed: the route goes round by (0, 10).
    let round = 122_f64.sqrt() * 2.0;
    // Six steps to the side, it is open.
    let open = hair_gap.replace("0.000001", "0.000006").replace("10.000001", "10.000006");
    // A point that rounding has put just behind a slanted edge moves onto the ground.
    let on_edge = "obstacle a = polygon [(0, 0), (3, 1), (0, 1)]\npoint p = (2, 0.666667)
        param general_position = allow\nquery t = route p -> a[1]";
    for (site, length) in
        [(hair_gap, round), (&open, 288_f64.sqrt()), (on_edge, 10_f64.sqrt() / 3.0)]
    {
        for distant in [
            "",
            "obstacle far = circle radius 1 at (1000, 1000)",
            "wall far = line [(1000, 0), (1001, 0)] width 1",
        ] {
            let built = crate::build(&domc_compiler::Compiler::new(&format!("{site}\n{distant}")));
            assert_eq!(built.diagnostics, []);
            let found = built.output.unwrap().routes[0].path.length;
            assert!((found - length).abs() < 1e-5, "{found} in\n{site}\n{distant}");
        }
    }
}
