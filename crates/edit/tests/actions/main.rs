//! Each action, from JSON to the changed text, and where the compiler then puts the shapes.

mod clipboard;
mod doors;
mod levels;

use domc_compiler::{Code, Compiler, State};
use domc_edit::{Axis, Change, Locked, Target, edit, edit_on};
use serde_json::{Value, json};

fn attempt(text: &str, action: Value) -> Result<Change, Locked> {
    edit(Compiler::new(text).analysis(), &serde_json::from_value(action).unwrap())
}

#[track_caller]
fn after(text: &str, action: Value) -> String {
    attempt(text, action).unwrap().apply(text)
}

#[track_caller]
fn after_on(level: &str, text: &str, action: Value) -> String {
    let action = serde_json::from_value(action).unwrap();
    edit_on(Compiler::new(text).analysis(), level, &action).unwrap().apply(text)
}

#[track_caller]
fn refusal(text: &str, action: Value) -> String {
    attempt(text, action).unwrap_err().to_string()
}

/// Shapes are written `@name`, queries `?name`, links `~name`, and nodes as they are.
fn targets(names: &str) -> Value {
    let target = |name: &str| match name.split_at_checked(1) {
        Some(("@", name)) => json!({ "kind": "obstacle", "name": name }),
        Some(("?", name)) => json!({ "kind": "query", "name": name }),
        Some(("~", name)) => json!({ "kind": "link", "name": name }),
        _ => json!({ "kind": "node", "name": name }),
    };
    names.split(' ').map(target).collect()
}

fn drag(names: &str, by: [f64; 2]) -> Value {
    json!({ "do": "move", "targets": targets(names), "by": by })
}

fn delete(names: &str) -> Value {
    json!({ "do": "delete", "targets": targets(names) })
}

fn rotate(names: &str, degrees: f64) -> Value {
    json!({ "do": "rotate", "targets": targets(names), "degrees": degrees })
}

fn add(role: &str, figure: Value) -> Value {
    json!({ "do": "add", "role": role, "figure": figure })
}

fn rect(from: [f64; 2], to: [f64; 2]) -> Value {
    json!({ "kind": "rect", "from": from, "to": to })
}

/// Every vertex and point.
fn places(text: &str) -> Vec<[f64; 2]> {
    let compiler = Compiler::new(text);
    let model = &compiler.analysis().model;
    let vertices = model.obstacles.iter().flat_map(|shape| shape.vertices.iter().copied());
    vertices.chain(model.points.iter().map(|point| point.at)).map(|at| at.to_units()).collect()
}

#[test]
fn a_site_drawn_from_nothing_is_in_order_formatted_and_free_of_warnings() {
    let dent = json!({ "kind": "polygon", "points": [[1, 6], [4, 6], [4, 6], [2, 7], [1, 9]] });
    let actions = [
        add("obstacle", rect([3.0, 5.0], [2.0, 1.0])),
        json!({ "do": "addPoint", "at": [12, 1.5] }),
        add("floor", rect([0.0, 0.0], [16.0, 10.0])),
        add("obstacle", rect([3.0, 1.0], [4.0, 5.0])),
        add("obstacle", dent),
        add("obstacle", json!({ "kind": "circle", "centre": [12, 5], "radius": 0.8 })),
        add("wall", json!({ "kind": "line", "points": [[8, 0], [8, 10]], "width": 0.2 })),
        add("opening", rect([7.8, 4.0], [8.2, 5.0])),
        json!({ "do": "setParam", "name": "clearance", "value": "0.30" }),
    ];
    let text = actions.into_iter().fold(String::new(), |text, action| after(&text, action));
    let drawn = "\
param clearance = 0.3

floor floor1 = rect (0, 0) to (16, 10)
wall wall1 = line [(8, 0), (8, 10)] width 0.2
opening door1 = rect (7.8, 4) to (8.2, 5)

obstacle box1 = rect (2, 1) to (3, 5)
obstacle box2 = rect (3, 1) to (4, 5)
obstacle shape1 = polygon [(1, 6), (4, 6), (2, 7), (1, 9)]
obstacle disc1 = circle radius 0.8 at (12, 5)
point point1 = (12, 1.5)
";
    assert!(text.starts_with("param scheme = runs") && text.ends_with(drawn), "{text}");
    assert_eq!(domc_syntax::format(&text).unwrap(), text);
    assert_eq!(Compiler::new(&text).snapshot().build().unwrap().diagnostics, []);
}

#[test]
fn a_new_statement_keeps_to_the_line_ends_and_clear_of_comments() {
    let point = || json!({ "do": "addPoint", "at": [1, 2] });
    let text = "let a = 1\r\npoint point1 = (0, 0) # kept";
    assert_eq!(after(text, point()), format!("{text}\r\npoint point2 = (1, 2)"));
    assert_eq!(attempt(text, point()).unwrap().added, [Target::Node("point2".into())]);
    assert_eq!(after("let a = 1 # kept", point()), "let a = 1 # kept\npoint point1 = (1, 2)\n");
    let scheme = after("", json!({ "do": "setParam", "name": "scheme", "value": "cones" }));
    assert_eq!(scheme.matches("scheme").count(), 1);
}

#[test]
fn a_computed_coordinate_holds_a_drag_to_the_other_axis() {
    let text = "let w = 4\npoint p = (w, 36)\nobstacle o = rect (0, 0) to (1, 1)";
    let moved = "let w = 4\npoint p = (w, 38)\nobstacle o = rect (0, 2) to (1, 3)";
    assert_eq!(after(text, drag("p @o", [0.0, 2.0])), moved);
    assert_eq!(after(text, drag("p @o", [0.3, 2.0])), moved);
    assert_eq!(attempt(text, drag("p", [0.0, 0.0])).unwrap().along, Some(Axis::Y));
    assert!(refusal(text, drag("p", [1.0, 0.0])).contains("computed from w."));
}

#[test]
fn there_and_back_leaves_the_text_as_it_was() {
    for shape in [
        "rect (0, 0) to (w, 2)",
        "rect (0, 0) to (4, 2) rotate 10",
        "rect (0, 0) to (w, 2) repeat 2 by (5, 0)",
        "regular 5 radius w at (w, w) move (w, 0)",
    ] {
        let text = format!("let w = 4\nobstacle o = {shape} # kept\n");
        let name = if shape.contains("repeat") { "@o[1]" } else { "@o" };
        let away = after(&text, drag(name, [1.5, -2.0]));
        assert!(away.contains("move (1.5, -2)"), "{away}");
        assert_eq!(after(&away, drag(name, [-1.5, 2.0])), text);
        assert_eq!(after(&after(&text, rotate(name, 30.0)), rotate(name, -30.0)), text);
    }
}

#[test]
fn what_is_named_twice_moves_once() {
    let text = "obstacle o = rect (0, 0) to (1, 1) repeat 2 by (2, 0)";
    let moved = "obstacle o = rect (1, 0) to (2, 1) repeat 2 by (2, 0)";
    assert_eq!(after(text, drag("@o[0] @o[1] o[0][2]", [1.0, 0.0])), moved);
    let wider = "obstacle o = rect (0, 0) to (1.5, 1) repeat 2 by (2, 0)";
    assert_eq!(after(text, drag("o[0][1] o[1][2]", [0.5, 0.0])), wider);
}

#[test]
fn a_vertex_of_a_circle_changes_its_radius() {
    let text = "obstacle o = circle radius 2 at (5, 5)";
    assert_eq!(after(text, drag("o[8]", [-0.5, 3.0])), text.replace('2', "2.5"));
    assert!(refusal(text, drag("o[4]", [0.0, -2.0])).contains("above 0"));
}

#[test]
fn several_turn_as_one_rigid_body() {
    let text = "let w = 4
obstacle a = rect (0, 0) to (w, 2) rotate 20 move (1, 0)
obstacle b = polygon [(10, 0), (13, 1), (11, 4)] rotate 5 repeat 2 by (5, 1)
wall c = line [(0, 9), (6, 9), (6, 14), (0, 9)] width 0.2
obstacle d = circle radius 1 at (9, 9)
point p = (20, 20)";
    for degrees in [90.0, -37.5_f64] {
        let (old, new) = (places(text), places(&after(text, rotate("@a @b[1] @c @d p", degrees))));
        let (sin, cos) = degrees.to_radians().sin_cos();
        assert_eq!(old.len(), new.len());
        for (was, is) in old.iter().zip(&new) {
            let (x, y) = (was[0] - old[0][0], was[1] - old[0][1]);
            let expected = [new[0][0] + x * cos - y * sin, new[0][1] + x * sin + y * cos];
            assert!(
                (is[0] - expected[0]).hypot(is[1] - expected[1]) < 0.002,
                "{is:?} {expected:?}"
            );
        }
    }
    let turned = after("obstacle o = rect (0, 0) to (4, 2) rotate 170", rotate("@o", 15.0));
    assert_eq!(turned, "obstacle o = rect (0, 0) to (4, 2) rotate -175");
}

#[test]
fn a_duplicate_keeps_expressions_and_gets_the_next_name() {
    let text = "let w = 4\nobstacle box1 = rect (0, 0) to (w, 2) # kept\npoint p = (9, 9) repeat 2 by (1, 0)\n";
    let action = json!({ "do": "duplicate", "targets": targets("p[1] @box1"), "by": [5, 0] });
    let change = attempt(text, action).unwrap();
    let expected = "let w = 4\nobstacle box1 = rect (0, 0) to (w, 2) # kept
obstacle box2 = rect (0, 0) to (w, 2) move (5, 0)\npoint p = (9, 9) repeat 2 by (1, 0)
point p2 = (14, 9) repeat 2 by (1, 0)\n";
    assert_eq!(change.apply(text), expected);
    assert_eq!(change.added, [Target::Obstacle("box2".into()), Target::Node("p2[1]".into())]);
}

#[test]
fn deleting_takes_the_queries_along_and_leaves_the_comments() {
    let text = "# above
obstacle o = polygon [
  (0, 0), (4, 0), # inside
  (0, 4),
] # beside
point p = (9, 9)
point q = (9, 8)
query a = route p -> o[1]
query b = route p -> q
query o = route q -> p";
    let left =
        "# above\n# inside\n# beside\npoint p = (9, 9)\npoint q = (9, 8)\nquery o = route q -> p";
    assert_eq!(after(text, delete("@o ?b")), left);
    assert_eq!(after(left, delete("p q")), "# above\n# inside\n# beside\n");
}

#[test]
fn a_vertex_comes_and_goes_and_queries_keep_their_corners() {
    let cases = [
        (
            "obstacle o = polygon [(0, 0), (w, 0), (0, 4)] move (1, 0)",
            [3.0, -1.0],
            "o[1]",
            "obstacle o = polygon [(0, 0), (2, -1), (w, 0), (0, 4)] move (1, 0)",
        ),
        (
            "obstacle o = polygon [(0, 0), (w, 0), (0, 4)]",
            [-1.0, 2.0],
            "o[3]",
            "obstacle o = polygon [(0, 0), (w, 0), (0, 4), (-1, 2)]",
        ),
        (
            "obstacle o = hull [(0, 4), (w, 0), (0, 0)]",
            [2.0, -1.0],
            "o[1]",
            "obstacle o = hull [(0, 4), (w, 0), (0, 0), (2, -1)]",
        ),
        (
            "wall o = line [(0, 0), (w, 0)] width 0.2",
            [2.0, 1.0],
            "o[4]",
            "wall o = line [(0, 0), (2, 1), (w, 0)] width 0.2",
        ),
    ];
    let end = |text: &str| {
        let compiler = Compiler::new(text);
        let model = &compiler.analysis().model;
        model.position(model.queries[0].ends[0].node.unwrap())
    };
    for (before, at, new, expected) in cases {
        let text = format!("let w = 4\n{before}\nquery q = route o[2] -> (9, 9)\n");
        let grown = after(&text, json!({ "do": "addVertex", "shape": "o", "at": at }));
        assert_eq!(grown.lines().nth(1), Some(expected));
        assert!(end(&grown).distance(end(&text)) < 0.1, "{grown}");
        assert_eq!(after(&grown, delete(new)), text);
    }
}

#[test]
fn a_rectangle_becomes_a_polygon_of_its_own_expressions() {
    let text = "let w = 4\nfloor f = rect (w, 3) to (0, # kept\n 0)";
    assert_eq!(
        after(text, json!({ "do": "addVertex", "shape": "f", "at": [5, 1] })),
        "let w = 4\nfloor f = polygon [# kept\n(0, 0), (w, 0), (5, 1), (w, 3), (0, 3)]"
    );
    assert!(after(text, delete("f[0]")).ends_with("(w, 0), (w, 3), (0, 3)]"));
    let ring = "wall o = line [(0, 0), (4, 0), (4, 4), (0, 4), (0, 0)] width 1";
    assert_eq!(
        after(ring, delete("o[0]")),
        "wall o = line [(4, 0), (4, 4), (0, 4), (4, 0)] width 1"
    );
}

#[test]
fn two_positions_and_a_length_scale_the_image() {
    let place = |path| json!({ "do": "placeImage", "path": path, "from": [1, 0], "to": [21, 10] });
    let text = after("let a = 1\n", place("a \"b\".png"));
    assert_eq!(text, "let a = 1\nimage \"a \\\"b\\\".png\" from (1, 0) to (21, 10)\n");
    let scaled =
        after(&text, json!({ "do": "scaleImage", "from": [2, 2], "to": [5, 6], "length": 7.5 }));
    assert_eq!(scaled, text.replace("(21, 10)", "(31, 15)"));
    assert_eq!(
        after(&scaled, place("c.jpg")),
        "let a = 1\nimage \"c.jpg\" from (1, 0) to (21, 10)\n"
    );
    assert_eq!(after(&text, json!({ "do": "deleteImage" })), "let a = 1\n");
}

#[test]
fn a_change_tells_what_it_would_break_and_a_fix_mends_that() {
    let text = "obstacle a = rect (0, 0) to (2, 2)\nobstacle b = rect (5, 0) to (7, 2)\n";
    let codes = |dx| {
        let problems =
            attempt(text, drag("@a", [dx, 0.0])).unwrap().problems(Compiler::new(text).analysis());
        Vec::from_iter(problems.iter().map(|problem| problem.code))
    };
    assert_eq!((codes(2.0), codes(4.0)), (vec![], vec![Code::ObstaclesMeet]));
    let met = after(text, drag("@a", [4.0, 0.0]));
    let mended = after(&met, json!({ "do": "fix", "title": "Set `param touching = merge`" }));
    assert_eq!(mended, format!("param touching = merge\n{met}"));
}

/// Written as awkwardly as the language allows, with shapes that fail their checks.
const AWKWARD: &str = "let w = 4 #1
  OBSTACLE é1=polygon[(0,0), #2
(w,−  #3
 1),(4,4) #4
,(0,4),(0,0),]move(1, #5
 1)#6
obstacle h = hull [(10, 0), (14, 0), (11, 1), (14, 4), (10, 4)] repeat 2 by (5, 0)
floor f = rect ((-9), -9 * ( #7
 1)) to (40, 40)
wall a = line [(0, 20), (0, 20), (5, 20), (0, 20.1), (9, 25) #8
] width 1 move (-1, -1)
wall b = line [(20, 20), (25, 20), (25, 25), (20, 20)] width 1 rotate ( #9
 -90)
opening dot = circle radius 0 at (30, 30)
obstacle one = polygon [(33, 3)]
obstacle flat = rect (35, 1) to (35, 1)
query q = route é1[3] -> h[1][2] #10
point p = (-5, 5)";

#[test]
fn no_action_breaks_the_text_or_loses_a_comment() {
    let mut made = 0;
    for text in [AWKWARD.to_owned(), AWKWARD.replace('\n', "\r\n"), AWKWARD.replace('\n', "\r")] {
        let compiler = Compiler::new(&text);
        let (analysis, mut names) = (compiler.analysis(), vec!["p".to_owned(), "?q".to_owned()]);
        assert_eq!(analysis.state, State::Invalid);
        for shape in &analysis.model.obstacles {
            let name = &shape.declaration.name;
            names.extend([format!("@{name}"), format!("@{name} p @é1")]);
            names.extend((0..shape.vertices.len()).map(|k| format!("{name}[{k}]")));
        }
        for name in &names {
            for action in [
                drag(name, [-1.0, -1.0]),
                drag(name, [1.0, 1.0]),
                rotate(name, 90.0),
                delete(name),
                json!({ "do": "duplicate", "targets": targets(name), "by": [1, 1] }),
                json!({ "do": "addVertex", "shape": name.trim_start_matches('@'), "at": [2, -3] }),
            ] {
                let Ok(change) = edit(analysis, &serde_json::from_value(action.clone()).unwrap())
                else {
                    continue;
                };
                let changed = change.apply(&text);
                assert_ne!(
                    Compiler::new(&changed).analysis().state,
                    State::Broken,
                    "{action}\n{changed}"
                );
                assert!(
                    (1..=10).all(|k| changed.contains(&format!("#{k}"))),
                    "{action}\n{changed}"
                );
                made += 1;
            }
        }
    }
    assert!(made > 600, "{made}");
}

#[test]
fn a_refusal_says_why() {
    let text = "let r = 1\nparam clearance = r\nimage \"a.png\" from (0, 0) to (r, 1)
obstacle t = polygon [(0, 0), (4, 0), (0, 4)]\nobstacle c = circle radius r at (9, 9)
obstacle s = rect (20, 0) to (24, 4) rotate 9\npoint p = (-9, 0) repeat 2 by (1, 0)";
    let param = |name, value| json!({ "do": "setParam", "name": name, "value": value });
    let vertex = |shape, at| json!({ "do": "addVertex", "shape": shape, "at": at });
    let scale =
        |length| json!({ "do": "scaleImage", "from": [0, 0], "to": [1, 0], "length": length });
    for (action, reason) in [
        (add("floor", rect([0.0, 0.0], [0.0, 1.0])), "a width and a height"),
        (add("floor", rect([0.0, 0.0], [1e300, 1.0])), "too far"),
        (add("wall", rect([0.0, 0.0], [1.0, 1.0])), "is a line"),
        (
            add("wall", json!({ "kind": "line", "points": [[0, 0], [0, 0]], "width": 1 })),
            "two ends",
        ),
        (add("floor", json!({ "kind": "circle", "centre": [0, 0], "radius": -1 })), "too small"),
        (param("clearance", "2"), "computed from r."),
        (param("epsilon", "1\nlet x = 2"), "takes a number"),
        (param("scheme", "1"), "recursive, runs"),
        (param("speed", "1"), "no param"),
        (delete("t[0]"), "no vertex to spare"),
        (delete("t[0] @c"), "one vertex at a time"),
        (delete("@nothing"), "not in the text"),
        (vertex("c", [0, 0]), "radius and centre"),
        (vertex("s", [0, 0]), "rotated"),
        (vertex("t", [4, 0]), "already"),
        (drag("c[0]", [1.0, 0.0]), "radius is computed"),
        (rotate("p[0] @t", 90.0), "row of points"),
        (scale(0), "above 0"),
        (scale(2), "computed from r."),
    ] {
        let said = refusal(text, action.clone());
        assert!(said.contains(reason), "{action}: {said}");
    }
}
