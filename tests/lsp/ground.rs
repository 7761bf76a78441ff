//! Every feature, on floors, walls, openings and copies.

use serde_json::{Value, json};

use crate::editor::{Editor, each, text};

const HOUSE: &str = "\
param general_position = allow
param islands = allow
param clearance = 0.5
floor house = rect (0, 0) to (20, 10)
wall divider = line [(10, -1), (10, 11)] width 0.2
opening door = rect (9, 6) to (11, 8)
wall safe = line [(14, 2), (18, 2), (18, 6), (14, 6), (14, 2)] width 0.5
obstacle seat = circle radius 0.5 at (3, 3) repeat 2 by (3, 0)
point lamp = (2, 8) repeat 2 by (10, 0)
point gold = (16, 4)
query walk = route lamp[0] -> door[0]+divider[2]
query theft = route lamp[1] -> gold expect unreachable
";

fn house() -> Editor {
    let mut editor = Editor::with(HOUSE);
    editor.settle();
    assert_eq!(editor.final_diagnostics(), [] as [Value; 0]);
    editor
}

fn drag(editor: &mut Editor, kind: &str, name: &str) -> Value {
    editor.ask("domc/move", json!({ "target": { "kind": kind, "name": name }, "by": [1, 0] }))
}

#[test]
fn hover_tells_roles_copies_and_where_a_node_lies() {
    let mut editor = house();
    for (cursor, start) in [
        ("floor ho|use", "floor `house`\n\narea 200 · perimeter 60"),
        ("wall sa|fe", "wall `safe`\n\narea 8 · perimeter 32 · 8 vertices"),
        ("obstacle se|at", "obstacle `seat[0]`, first of 2 copies"),
        ("route la|mp[1]", "point `lamp[1]` at (12, 8)\n\nlabel"),
        ("-> do|or[0]", "corner `d"),
        ("[(10,| -1)", "vertex `divider[0]` at (10.1, -1)\n\nnot on the ground"),
        ("query th|eft", "query `theft`\n\nunreachable"),
    ] {
        let hover = editor.hover(cursor);
        assert!(hover.starts_with(start), "{cursor}: {hover}");
    }
    assert!(editor.lenses()[1].starts_with("unreachable"));
}

#[test]
fn rename_reaches_both_halves_of_a_corner_and_every_copy() {
    let mut editor = house();
    for (cursor, old, new) in [("+div|ider", "divider", "screen"), ("point la|mp", "lamp", "light")]
    {
        let (position, expected) = (editor.cursor(cursor), editor.text.replace(old, new));
        let edit =
            editor.ask("textDocument/rename", json!({ "position": position, "newName": new }));
        editor.apply(&edit["documentChanges"][0]["edits"]);
        assert_eq!(editor.text, expected);
    }
}

#[test]
fn the_outline_tells_roles_and_copies() {
    let outline = house().ask("textDocument/documentSymbol", json!({}));
    let outline = outline.as_array().unwrap();
    let details = ["floor · 4 vertices", "wall · 4 vertices", "opening · 4 vertices"];
    assert_eq!(each(&outline[3..6], "detail"), details);
    assert_eq!(each(&outline[7..9], "detail"), ["2 copies · 16 vertices", "2 copies"]);
}

#[test]
fn each_role_can_be_dragged_and_copies_move_as_one() {
    let mut editor = house();
    for (kind, name, old, new) in [
        ("obstacle", "house", "(0, 0) to (20, 10)", "(1, 0) to (21, 10)"),
        (
            "obstacle",
            "divider",
            "(10, -1), (10, 11)] width 0.2\nopening door = rect (9, 6) to (11, 8)",
            "(11, -1), (11, 11)] width 0.2\nopening door = rect (10, 6) to (12, 8)",
        ),
        ("obstacle", "seat[1]", "at (3, 3)", "at (4, 3)"),
        ("node", "divider[1]", "(10, 11)", "(11, 11)"),
        ("node", "safe[0]", "(14, 2)", "(15, 2)"),
        ("node", "door[2]", "(11, 8)", "(12, 8)"),
        ("node", "lamp[1]", "(2, 8)", "(3, 8)"),
        ("node", "seat[1][0]", "radius 0.5", "radius 1.5"),
    ] {
        editor.set_text(HOUSE);
        let answer = drag(&mut editor, kind, name);
        editor.apply(&answer["edits"]);
        assert_eq!(editor.text, HOUSE.replace(old, new), "{name}");
    }
    editor.set_text(HOUSE);
    assert!(text(&drag(&mut editor, "node", "door[0]+divider[2]")["locked"]).contains("no vertex"));
}

#[test]
fn a_clicked_corner_can_be_kept_as_a_query() {
    let mut editor = house();
    let picture = editor.ask("domc/picture", json!({}));
    let shapes = picture["picture"]["obstacles"].as_array().unwrap();
    assert_eq!(each(&shapes[..3], "role"), ["floor", "wall", "opening"]);
    let line = &shapes[3]["line"];
    let names = each(line["points"].as_array().unwrap(), "name");
    assert_eq!(names, ["safe[0]", "safe[1]", "safe[2]", "safe[3]", "safe[0]"]);
    assert_eq!((&line["width"], &line["points"][2]["at"]), (&json!(0.5), &json!([18.0, 6.0])));
    let corners = shapes.iter().filter_map(|shape| shape["corners"].as_array()).flatten();
    let made: Vec<&str> =
        corners.map(|it| text(&it["name"])).filter(|it| it.contains('+')).collect();
    assert!(made.len() >= 8, "{made:?}");
    let answer = editor.ask("domc/addQuery", json!({ "from": made[0], "to": made[0] }));
    editor.apply(&answer["edits"]);
    assert!(editor.text.ends_with(&format!("route {0} -> {0}\n", made[0])));
    assert_eq!(editor.final_diagnostics(), [] as [Value; 0]);
}

#[test]
fn a_route_to_a_position_is_drawn_and_can_be_kept() {
    let (mut editor, ends) = (house(), json!({ "from": "(2, 7)", "to": "(13, 7)" }));
    let picture = editor.ask("domc/picture", json!({ "options": { "route": ends } }));
    let steps = picture["picture"]["itinerary"]["steps"].as_array().unwrap();
    assert_eq!(each(steps, "reason"), ["straight to (13, 7)", "delivered"]);

    let answer = editor.ask("domc/addQuery", ends);
    editor.apply(&answer["edits"]);
    editor.settle();
    assert_eq!(editor.lenses()[2], "length 11 · stretch 1.000 · 1 hop");
    assert!(editor.hover("-> (13,| 7)").starts_with("position (13, 7)"));
    let blocked = json!({ "options": { "route": { "from": "(2, 7)", "to": "(10, 1)" } } });
    assert_eq!(editor.ask("domc/picture", blocked)["picture"]["itinerary"], Value::Null);
}
