//! The `domc/…` messages keep the keys that they had in each release.

#[path = "../release/answers.rs"]
mod answers;

use serde_json::{Value, json};

use self::answers::{Keep, assert_kept, program};
use crate::editor::Editor;
use crate::wire::Wire;

/// A copy of its own, since the stored answers are about this very text.
const SITE: &str = "\
param general_position = allow
obstacle shed = rect (4, -9) to (8, 3)
obstacle silo = regular 5 radius 2 at (20, 9)
point west = (0, 0)
point east = (12, 0)
query across = route west -> east
";

#[test]
fn the_messages_of_e855164_keep_their_keys() {
    let wire = Wire::spawn_program(&program(), &["lsp"]);
    let mut editor = Editor::over(wire, json!({ "capabilities": {} }));
    let mut answers = Vec::new();
    let mut note = |call: String, result: Value, keep| {
        answers.push((json!({ "call": call, "result": result }), keep));
    };
    let target = |kind, name| json!({ "kind": kind, "name": name });

    editor.open(SITE);
    note("ready".into(), editor.settle(), Keep::ValuesOfSite);
    note("building".into(), editor.received("domc/status")[0].clone(), Keep::Values);
    let mut lens = editor.ask("textDocument/codeLens", json!({}))[0]["command"].take();
    lens.as_object_mut().unwrap().remove("title");
    note("lens".into(), lens, Keep::Values);

    let route = json!({ "from": "west", "to": "silo[0]" });
    let everything = json!({ "theme": "dark", "level": 0, "seenFrom": "west", "route": route,
        "layers": ["faces", "separators", "centres", "table-sizes"] });
    let at = |marked| json!({ "position": editor.cursor(marked) });
    let drag = |kind, name| json!({ "target": target(kind, name), "by": [1, 0.5] });
    for (method, params, keep) in [
        ("picture", json!({ "options": { "theme": "light" } }), Keep::KeysAndTypes),
        ("picture", json!({ "options": everything }), Keep::KeysAndTypes),
        ("locate", json!({ "target": target("obstacle", "shed") }), Keep::Values),
        ("locate", json!({ "target": target("node", "west") }), Keep::Values),
        ("locate", json!({ "target": target("query", "across") }), Keep::Values),
        ("targetAt", at("obstacle sh|ed"), Keep::Values),
        ("targetAt", at("point we|st"), Keep::Values),
        ("targetAt", at("query ac|ross"), Keep::Values),
        ("move", drag("obstacle", "shed"), Keep::Values),
        ("move", drag("node", "shed[2]"), Keep::Values),
        ("move", drag("node", "silo[1]"), Keep::KeysAndTypes),
        ("addQuery", route, Keep::Values),
    ] {
        let method = format!("domc/{method}");
        note(format!("{method} {params}"), editor.ask(&method, params), keep);
    }

    for (state, old, new) in [("invalid", "(12, 0)", "(5, 0)"), ("broken", "(5, 0)", "(5,")] {
        editor.replace(old, new);
        note(state.into(), editor.settle()["state"].take(), Keep::Values);
        let picture = editor.ask("domc/picture", json!({}));
        note(format!("{state} picture"), picture, Keep::KeysAndTypes);
        let problem = editor.ask("domc/locate", json!({ "target": target("problem", "0") }));
        note(format!("{state} problem"), problem, Keep::KeysAndTypes);
    }
    assert_kept("e855164", "messages.jsonl", &answers);
}

const ROOM: &str = "\
param general_position = allow
param clearance = 0.25
param range = 12
floor hall = rect (0, 0) to (20, 10)
wall screen = line [(10, 0), (10, 10)] width 0.2
opening door = rect (9, 6) to (11, 8)
obstacle tank = circle radius 1 at (5, 5)
point west = (2, 2)
point east = (18, 2)
query across = route west -> east
";

#[test]
fn the_messages_of_a3e8a29_keep_their_keys() {
    let wire = Wire::spawn_program(&program(), &["lsp"]);
    let mut editor = Editor::over(wire, json!({ "capabilities": {} }));
    editor.open(ROOM);
    let mut answers =
        vec![(json!({ "call": "ready", "result": editor.settle() }), Keep::ValuesOfSite)];

    let (tank, west) = (
        json!([{ "kind": "obstacle", "name": "tank" }]),
        json!([{ "kind": "node", "name": "west" }]),
    );
    let figures = [
        ("floor", json!({ "kind": "rect", "from": [20, 0], "to": [24, 4] })),
        ("obstacle", json!({ "kind": "polygon", "points": [[14, 5], [16, 5], [15, 7]] })),
        ("opening", json!({ "kind": "circle", "centre": [10, 2], "radius": 1 })),
        ("wall", json!({ "kind": "line", "points": [[3, 8], [6, 8]], "width": 0.1 })),
    ];
    let adding =
        figures.map(|(role, figure)| json!({ "do": "add", "role": role, "figure": figure }));
    let actions = adding.into_iter().chain([
        json!({ "do": "addPoint", "at": [3, 3] }),
        json!({ "do": "move", "targets": tank, "by": [1, 0.5] }),
        json!({ "do": "rotate", "targets": tank, "degrees": 15 }),
        json!({ "do": "duplicate", "targets": tank, "by": [0, 3] }),
        json!({ "do": "delete", "targets": west }),
        json!({ "do": "addVertex", "shape": "hall", "at": [5, -1] }),
        json!({ "do": "setParam", "name": "clearance", "value": "0.3" }),
        json!({ "do": "placeImage", "path": "plan.png", "from": [0, 0], "to": [20, 10] }),
        json!({ "do": "scaleImage", "from": [0, 0], "to": [1, 0], "length": 2 }),
        json!({ "do": "deleteImage" }),
        json!({ "do": "fix", "title": "none" }),
    ]);
    let edits = actions.map(|action| ("edit", json!({ "action": action }), Keep::Values));
    let trial = |by| json!({ "action": { "do": "move", "targets": west, "by": by } });
    let options = json!({ "layers": ["load", "witnesses"], "seenFrom": "west",
        "route": { "from": "west", "to": "east" } });
    for (method, params, keep) in edits.chain([
        ("try", trial([3, 3]), Keep::Values),
        ("try", trial([1, 0]), Keep::Values),
        ("picture", json!({ "options": options }), Keep::KeysAndTypes),
        ("addQuery", json!({ "from": "west", "to": "(3, 4)" }), Keep::Values),
    ]) {
        let method = format!("domc/{method}");
        let call = format!("{method} {params}");
        answers.push((json!({ "call": call, "result": editor.ask(&method, params) }), keep));
    }
    assert_kept("a3e8a29", "messages.jsonl", &answers);
}
