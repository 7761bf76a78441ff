//! The `domc/…` messages keep the keys that they had in the release.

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
fn custom_messages_keep_their_keys() {
    let wire = Wire::spawn_program(&program(), &["lsp"]);
    let mut editor = Editor::over(wire, json!({ "capabilities": {} }));
    let mut answers = Vec::new();
    let mut note = |call: String, result: Value, keep| {
        answers.push((json!({ "call": call, "result": result }), keep));
    };
    let target = |kind, name| json!({ "kind": kind, "name": name });

    editor.open(SITE);
    note("ready".into(), editor.settle(), Keep::Values);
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
    assert_kept("messages.jsonl", &answers);
}
