//! `domc/move`, `domc/edit` and `domc/try`. The tests of `domc-edit` go through each action.

use serde_json::{Value, json};

use crate::BROKEN_LINE;
use crate::editor::{Editor, list, text};

fn drag(editor: &mut Editor, name: &str, by: [f64; 2]) -> Value {
    let kind = if name == "o" { "obstacle" } else { "node" };
    editor.ask("domc/move", json!({ "target": { "kind": kind, "name": name }, "by": by }))
}

fn source(statement: &str) -> String {
    format!("{BROKEN_LINE}let w = 4\n{statement} # kept\n")
}

/// The vertices of `o`, as its hover lists them.
fn vertices(editor: &mut Editor) -> Vec<f64> {
    let hover = editor.hover("obstacle |o ");
    let pairs = hover.split(['(', ')']).skip(1).step_by(2);
    pairs.flat_map(|pair| pair.split(", ")).map(|number| number.parse().unwrap()).collect()
}

#[test]
fn an_obstacle_moves_by_exactly_the_drag() {
    let cases = [
        ("polygon [(0, 0), (4, 0.1), (0, 4)]", "polygon [(0.2, -1), (4.2, -0.9), (0.2, 3)]"),
        (
            "hull [(0, 0), (4e0, 0), (1, 1), (−1, 4)]",
            "hull [(0.2, -1), (4.2, -1), (1.2, 0), (-0.8, 3)]",
        ),
        ("regular 5 radius w at (0.1, 1)", "regular 5 radius w at (0.3, 0)"),
        ("rect (0, 0) to (w, 2)", "rect (0, 0) to (w, 2) move (0.2, -1)"),
        ("rect (0, 0) to (4, 2) rotate 10", "rect (0, 0) to (4, 2) rotate 10 move (0.2, -1)"),
        ("rect (0, 0) to (w, 2) move (1, 1)", "rect (0, 0) to (w, 2) move (1.2, 0)"),
        ("rect (0, 0) to (4, 2) move (w, 1)", "rect (0, 0) to (4, 2) move (w, 1) move (0.2, -1)"),
    ];
    let mut editor = Editor::with("");
    for (before, after) in cases {
        editor.set_text(&source(&format!("obstacle o = {before}")));
        assert!(list(&drag(&mut editor, "o", [0.0, 0.0])["edits"]).is_empty());
        let (old, answer) = (vertices(&mut editor), drag(&mut editor, "o", [0.2, -1.0]));
        assert_eq!(answer["version"], editor.version);
        editor.apply(&answer["edits"]);
        assert_eq!(editor.text, source(&format!("obstacle o = {after}")));
        let moves = vertices(&mut editor).into_iter().zip(old).map(|(new, old)| new - old);
        let errors: Vec<f64> = moves.zip([0.2, -1.0].iter().cycle()).map(|(a, b)| a - b).collect();
        assert!(errors.len() >= 6 && errors.iter().all(|error| error.abs() < 1e-9), "{before}");
    }
}

#[test]
fn a_node_moves_by_its_own_literals() {
    let cases = [
        ("p", "point p = (3999999000.000001, 2)", "point p = (3999999001.000001, 1.5)"),
        (
            "o[1]",
            "obstacle o = polygon [(0, w), (4, 0), (5, 5)] move (w, 0)",
            "obstacle o = polygon [(0, w), (5, -0.5), (5, 5)] move (w, 0)",
        ),
        (
            "o[0]",
            "obstacle o = polygon [(0, 0), (4, 0), (0, 4), (0, 0)]",
            "obstacle o = polygon [(1, -0.5), (4, 0), (0, 4), (1, -0.5)]",
        ),
        (
            "o[0]",
            "obstacle o = hull [(4, 0), (0, 0), (1, 4), (2, 1)]",
            "obstacle o = hull [(4, 0), (1, -0.5), (1, 4), (2, 1)]",
        ),
        ("o[1]", "obstacle o = rect (0, 0) to (4, w)", "obstacle o = rect (0, -0.5) to (5, w)"),
        ("p", "point p = (w, 36)", "point p = (w, 35.5)"),
        ("o[3]", "obstacle o = rect (w, 2) to (0, 0)", "obstacle o = rect (w, 1.5) to (1, 0)"),
    ];
    let mut editor = Editor::with("");
    for (node, before, after) in cases {
        editor.set_text(&source(before));
        let answer = drag(&mut editor, node, [1.0, -0.5]);
        editor.apply(&answer["edits"]);
        assert_eq!(editor.text, source(after));
    }
}

#[test]
fn an_action_is_tried_without_a_change_and_then_made() {
    let before = "obstacle é = rect (0, 0) to (2, 2) # 😀\r\n";
    let mut editor = Editor::with(before);
    let figure = json!({ "kind": "rect", "from": [1, 1], "to": [3, 3] });
    let params = json!({ "action": { "do": "add", "role": "obstacle", "figure": figure } });
    let problem = &editor.ask("domc/try", params.clone())["problems"][0];
    assert_eq!((text(&problem["severity"]), text(&problem["code"])), ("error", "obstacles-meet"));
    assert!(text(&problem["message"]).starts_with("`é` and `box1` meet"));

    let answer = editor.ask("domc/edit", params);
    assert_eq!(answer["added"], json!([{ "kind": "obstacle", "name": "box1" }]));
    editor.apply(&answer["edits"]);
    assert_eq!(editor.text, format!("{before}obstacle box1 = rect (1, 1) to (3, 3)\r\n"));

    let title = editor.ask("domc/picture", json!({}))["fixes"][0].take();
    let answer = editor.ask("domc/edit", json!({ "action": { "do": "fix", "title": title } }));
    editor.apply(&answer["edits"]);
    assert_eq!(editor.settle()["state"], "ready");
}

#[test]
fn a_lock_says_why() {
    let cases = [
        ("p", "point p = (2 * w, 1)", 1.0, "computed from 2 * w."),
        ("o[2]", "obstacle o = rect (0, 0) to (w, w)", 0.0, "computed from w."),
        ("o[0]", "obstacle o = regular 5 radius 2 at (0, 0)", 0.0, "radius and centre"),
        ("o[0]", "obstacle o = rect (0, 0) to (4, 2) rotate 10", 0.0, "rotated"),
        ("o", "obstacle o = rect (0, 0) to (4, 2)", 4e9, "too far"),
        ("p", "point p = (0, 0)", 1e300, "too far"),
        ("p", "point p = (0, ", 0.0, "has an error"),
    ];
    let mut editor = Editor::with("");
    for (name, statement, dx, reason) in cases {
        editor.set_text(&source(statement));
        let answer = drag(&mut editor, name, [dx, 0.0]);
        assert!(text(&answer["locked"]).contains(reason), "{answer}");
    }
}
