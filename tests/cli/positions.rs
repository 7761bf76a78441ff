//! Routes that start or end at a position.

use serde_json::{Value, json};

use crate::sandbox::{Run, Sandbox, repository};

/// The way from (-3, 4) to (7, 4) runs along the shed's south side, and is 5 + 4 + 5 long.
const YARD: &str = "param general_position = allow\nparam max_stretch = 1\nparam islands = allow\n\
                    floor yard = rect (-9, -9) to (19, 19)\nfloor isle = rect (30, 0) to (31, 1)\n\
                    obstacle shed = rect (0, 0) to (4, 9)\npoint east = (7, 4)\n";

fn built(more: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("yard.domain", format!("{YARD}{more}"));
    sandbox.domc("build yard.domain").exits(0);
    sandbox
}

fn nodes(route: &Value) -> Value {
    route["hops"].as_array().unwrap().iter().map(|hop| hop["node"].clone()).collect()
}

#[test]
fn a_position_stands_for_a_node_in_an_argument_a_query_and_a_picture() {
    let sandbox = built("let x = 3\nquery q = route (-x, 4) -> east expect hops <= 3");
    let route = sandbox.domc("route yard.routes (-3,4) east --json").exits(0).json();
    assert_eq!((&route["from"], &route["length"]), (&json!("(-3, 4)"), &json!(14.0)));
    assert_eq!(nodes(&route), json!([null, "shed[0]", "shed[1]", "east"]));
    assert!(route["hops"][1]["entry"].is_u64() && route["hops"][2]["entry"].is_null());

    let query = &sandbox.domc("build yard.domain --json").exits(0).json()["queries"][0];
    assert_eq!([&query["length"], &query["shortest"]], [14.0, 14.0]);
    assert_eq!(query["path"], json!(["(-3, 4)", "shed[0]", "shed[1]", "east"]));

    let svg = sandbox.domc("render yard.domain --route (-3,5) (7,5) -o -").exits(0).stdout;
    assert!(
        svg.contains("(-3, 4) → east · length 14.00")
            && svg.contains("(-3, 5) → (7, 5) · length 14.00")
    );
    let apart = sandbox.domc("route yard.routes east (30.5,0.5) --json").exits(0).json();
    assert_eq!((&apart["reachable"], &apart["hops"]), (&json!(false), &json!([])));
}

#[test]
fn a_file_of_pairs_takes_positions_in_any_usual_form() {
    let sandbox = built("");
    for pairs in [
        "(-3, 4) (7, 4)",
        "(−3,4) -> east",
        "-3;4;+7;4e0",
        "to_y;to_x;from_x;from_y\n4;7,0;-3;4",
        "to,from\n(7, 4),(-3, 4)",
        "from,to,note\n\"(-3, 4)\",east,by the shed",
        "from_x\tfrom_y\tto_x\tto_y\tshortest\n-3\t4\t7\t4\t14",
    ] {
        let route =
            sandbox.domc_with_input("route yard.routes --json --pairs -", pairs).exits(0).json();
        assert_eq!(route["length"], 14.0, "{pairs}");
    }
    let many: String =
        (0..3000).map(|k| format!("(-{}, 10) (0, 10)\n", f64::from(k) / 1e3)).collect();
    let routes =
        sandbox.domc_with_input("route yard.routes --json --pairs -", &many).exits(0).json_lines();
    assert!(routes.iter().zip(0..).all(|(route, k)| route["length"] == f64::from(k) / 1e3));
    assert_eq!(routes.len(), 3000);
}

#[test]
fn a_bad_position_names_its_line_and_its_cause() {
    let sandbox = built("");
    for (position, cause) in [
        ("(1, 5)", "(1, 5) is blocked: it is inside `shed`"),
        ("(-10, 5)", "(-10, 5) is off the floor `yard`"),
        ("5", "a position lacks a coordinate"),
        ("(NaN, 5)", "a coordinate is not a number"),
        ("(1e10, 5)", "the coordinate 1e10 is beyond"),
    ] {
        let run = sandbox
            .domc_with_input("route yard.routes --pairs -", &format!("east east\neast {position}"));
        assert_eq!(run.exits(1).says(&format!("<stdin>:2: {cause}")).stdout, "");
    }
    sandbox.domc("route yard.routes (1,5) east --snap 0.9").exits(1).says("--snap 1`");
    let route = sandbox.domc("route yard.routes (1,5) (-2,5) --snap 1 --json").exits(0).json();
    assert_eq!((&route["from"], &route["length"]), (&json!("(0, 5)"), &json!(2.0)));
    sandbox.domc("route yard.routes (1,5) east --snap 1").exits(0).says("moved 1 position");
    let pair = built("param touching = merge\nobstacle tank = rect (4, 9) to (6, 11)");
    pair.domc("route yard.routes (4.5,9.1) east").exits(1).says("inside `tank`");
    sandbox.domc("route yard.routes (1,) east").exits(2).says("two numbers");
    sandbox.domc("render yard.domain --route (1,5) east").exits(1).says("inside `shed`");

    let plain = "obstacle shed = rect (0, 0) to (4, 9)\npoint east = (7, 4)\n";
    for (site, position, code) in [
        (plain, "(1, 5)", "point-inside-obstacle"),
        (YARD, "(1, 5)", "point-inside-obstacle"),
        (YARD, "(25, 5)", "point-off-floor"),
        (YARD, "(30.5, 0.5)", "no-route"),
    ] {
        sandbox.write("bad.domain", format!("{site}query q = route east -> {position}"));
        sandbox.domc("check bad.domain").exits(1).says(code);
    }
}

#[test]
fn a_taut_route_leaves_out_the_corners_that_it_has_no_need_of() {
    let sandbox = Sandbox::new();
    sandbox.domc("generate --nodes 200 -o town.domain").exits(0);
    sandbox.domc("build town.domain --scheme runs --epsilon 1").exits(0);
    let pairs: String = (1..25).map(|k| format!("o0[0] o{k}[3]\n")).collect();
    let lengths = |command: &str| -> Vec<f64> {
        let routes = sandbox
            .domc_with_input(&format!("{command} --json --pairs -"), &pairs)
            .exits(0)
            .json_lines();
        routes.iter().map(|route| route["length"].as_f64().unwrap()).collect()
    };
    let [slack, taut] = ["route town.routes", "route town.routes --taut"].map(lengths);
    sandbox.domc("build town.domain --scheme runs --epsilon 0").exits(0);
    let shortest = lengths("route town.routes");
    assert!((0..24).all(|k| (shortest[k] - 1e-9..=slack[k] + 1e-9).contains(&taut[k])));
    let excess = |lengths: &[f64]| lengths.iter().sum::<f64>() - shortest.iter().sum::<f64>();
    assert!(excess(&taut) < excess(&slack) / 2.0, "{taut:?} {slack:?}");
}

/// A site of `tests/cases/routes` as `a.domain`, and its bundle.
fn case(name: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    let file = repository(&format!("tests/cases/routes/{name}.domain"));
    sandbox.write("a.domain", std::fs::read(file).unwrap());
    sandbox.domc("build a.domain").exits(0);
    sandbox
}

/// Builds the case with one more statement.
fn with_statement(sandbox: &Sandbox, statement: &str) -> Run {
    let text = String::from_utf8(sandbox.read("a.domain")).unwrap();
    sandbox.write("b.domain", format!("{text}{statement}\n"));
    sandbox.domc("build b.domain")
}

#[test]
fn a_position_within_the_clearance_is_not_snapped_through_a_wall() {
    let sandbox = case("snap-through-wall");
    sandbox.domc("route a.routes (9.7,2) dock --snap 1").exits(1).says("clearance of `screen`");
    let route = sandbox.domc("route a.routes (9.7,2) dock --snap 4 --json").exits(0).json();
    assert!(route["hops"][0]["x"].as_f64().unwrap() <= 9.55, "{route}");
    let advice =
        with_statement(&sandbox, "point robot = (9.7, 2)").exits(1).says("point-too-close").stderr;
    assert!(advice.contains("(9.5") && !advice.contains("(10.4"), "{advice}");
}

#[test]
fn a_position_in_a_wall_is_snapped_to_the_side_that_the_other_end_reaches() {
    let sandbox = case("snap-to-island");
    sandbox.domc("route a.routes dock (10.02,1)").exits(1).says("(9.9, 1), which takes");
    for (ends, key) in [("dock (10.02,1)", "to"), ("(10.02,1) dock", "from")] {
        let route = sandbox.domc(&format!("route a.routes {ends} --snap 1 --json")).exits(0).json();
        assert_eq!((&route[key], &route["reachable"]), (&json!("(9.9, 1)"), &json!(true)));
    }
}

#[test]
fn a_position_on_the_edge_of_the_margin_has_a_route() {
    for (name, from, to) in [
        ("own-route-refused", "(2.7382782,2.0306204)", "b"),
        ("exact-clearance", "(13.6,5)", "dock"),
        ("exact-clearance", "(16.4,5)", "dock"),
    ] {
        let sandbox = case(name);
        let route = sandbox.domc(&format!("route a.routes {from} {to} --json")).exits(0).json();
        assert_eq!(route["reachable"], true);
        with_statement(&sandbox, &format!("query q = route {from} -> {to}")).exits(0);
    }
}

#[test]
fn a_gap_beside_a_large_circle_stays_open() {
    let sandbox = case("circle-gap");
    let route = sandbox.domc("route a.routes (0,-13) (0,13) --json").exits(0).json();
    assert_eq!(route["reachable"], true);
    sandbox.domc("verify a.routes").exits(0);
}

#[test]
fn a_blocked_position_has_one_cause() {
    let run = case("wrong-blame").domc("route a.routes (5,3) dock").exits(1);
    let message = run.says("(5, 3) is blocked: it is inside `rack`").stderr;
    assert!(!message.contains("floor") && !message.contains("clearance"), "{message}");
}

#[test]
fn a_partial_route_gets_as_near_as_it_can() {
    let sandbox = built("");
    for (goal, end, is_partial) in [
        ("(30.5,0.5)", [19.0, 0.5], true),
        ("(3.5,4)", [4.0, 4.0], true),
        ("(9,4)", [9.0, 4.0], false),
    ] {
        let route = sandbox
            .domc(&format!("route yard.routes east {goal} --partial --json"))
            .exits(0)
            .json();
        assert_eq!([&route["partial"], &route["reachable"]], [is_partial, !is_partial]);
        assert_eq!([&route["hops"][1]["x"], &route["hops"][1]["y"]], end, "{route}");
    }
}

#[test]
fn a_position_is_blamed_on_a_shape_of_which_no_corner_is_left() {
    let more = "param touching = merge\nobstacle tank = circle radius 3 at (19, 10)\n\
                wall fence = line [(10, -12), (10, 22)] width 1";
    for clearance in [0.0, 0.4] {
        let sandbox = built(&format!("param clearance = {clearance}\n{more}"));
        for (at, shape) in [("(10.2,3)", "fence"), ("(16.1,10)", "tank"), ("(18.5,7.2)", "tank")] {
            sandbox
                .domc(&format!("route yard.routes {at} east"))
                .exits(1)
                .says(&format!("inside `{shape}`"));
        }
    }
}
