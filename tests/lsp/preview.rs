//! The picture, the status, and jumps between picture and text.

use serde_json::{Value, json};

use crate::editor::{Editor, each, list, text};
use crate::{BROKEN_LINE, YARD};

#[test]
fn the_picture_follows_the_unsaved_text() {
    let mut editor = Editor::with(YARD);
    let mut status = editor.settle();
    assert!(status["entriesMean"].take().is_number());
    let expected = json!({
        "uri": editor.uri, "version": 1, "state": "ready",
        "nodes": 6, "obstacles": 1, "scheme": "recursive", "entriesMean": null,
    });
    assert_eq!(status, expected);

    let options = json!({ "theme": "dark", "route": { "from": "east", "to": "west" } });
    let drawn = editor.ask("domc/picture", json!({ "options": options }));
    assert_eq!((&drawn["state"], &drawn["version"]), (&json!("ready"), &json!(1)));
    let steps = list(&drawn["picture"]["itinerary"]["steps"]);
    assert_eq!(each(steps, "node"), ["east", "shed[2]", "shed[3]", "west"]);

    let cases = [
        ("<= 15", "<= 1", "ready", None),
        ("allow", "deny", "invalid", Some("same x")),
        ("(8, 3),", "(8, 3), (6, 1),", "invalid", Some("convex")),
        ("-> east", "-> nowhere", "broken", Some("nowhere")),
    ];
    for (old, new, state, message) in cases {
        editor.set_text(&YARD.replace(old, new));
        assert_eq!(editor.settle()["state"], state);
        let drawn = editor.ask("domc/picture", json!({}));
        assert_eq!((text(&drawn["state"]), &drawn["version"]), (state, &json!(editor.version)));
        match message {
            Some(part) => assert!(text(&drawn["message"]).contains(part), "{}", drawn["message"]),
            None => assert!(drawn["message"].is_null()),
        }
    }
}

#[test]
fn witnesses_are_drawn_on_request_or_for_the_warning_at_the_cursor() {
    let mut editor = Editor::with("obstacle shed = rect (0, 0) to (4, 3)\n");
    let at_warning = editor.final_diagnostics()[0]["range"]["start"].take();
    for (params, is_drawn) in [
        (json!({}), false),
        (json!({ "cursor": { "line": 1, "character": 0 } }), false),
        (json!({ "cursor": at_warning }), true),
        (json!({ "options": { "layers": ["witnesses"] } }), true),
    ] {
        let picture = editor.ask("domc/picture", params.clone())["picture"].take();
        assert_eq!(text(&picture["site"]).contains("witness"), is_drawn, "{params}");
        assert_eq!(each(list(&picture["legend"]), "title"), ["shared-x"]);
    }
}

#[test]
fn an_image_is_placed_and_its_file_looked_for_beside_the_document() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("plan.jpg"), b"\xff\xd8\xff\xe0").unwrap();
    let mut editor = Editor::start(json!({}));
    let path = folder.path().join("site.domain").display().to_string().replace('\\', "/");
    editor.uri = format!("file:///{}", path.trim_start_matches('/'));
    editor.open("image \"plan.jpg\" from (20, 0) to (0, 12)");
    assert_eq!(editor.final_diagnostics(), [] as [Value; 0]);
    let placed = json!({ "path": "plan.jpg", "from": [0.0, 0.0], "to": [20.0, 12.0] });
    assert_eq!(editor.ask("domc/picture", json!({}))["picture"]["image"], placed);
    assert!(editor.hover("ima|ge").starts_with("image 20 by 12"));

    editor.replace("plan", "gone");
    let warning = editor.final_diagnostics().remove(0);
    assert_eq!(
        (text(&warning["code"]), editor.slice(&warning["range"])),
        ("missing-image", "\"gone.jpg\"")
    );
}

#[test]
fn a_picture_that_an_edit_overtakes_is_still_answered() {
    let mut editor = Editor::with(YARD);
    let mut asked = Vec::new();
    for x in 12..40 {
        editor.replace(&format!("({x}, 0)"), &format!("({}, 0)", x + 1));
        asked.push((editor.version, editor.wire.begin("domc/picture", editor.about(json!({})))));
    }
    for (version, id) in asked {
        assert!(editor.wire.response(id)["result"]["version"].as_i64() >= Some(version.into()));
    }
}

#[test]
fn targets_lead_to_their_text_and_back() {
    let tower = "obstacle tower = regular 5 radius 2 at (30, 0)";
    let mut editor = Editor::with(&format!("{BROKEN_LINE}{YARD}{tower}"));
    let cases = [
        ("obstacle", "shed", "shed"),
        ("node", "shed[1]", "(4 + width, -9)"),
        ("node", "east", "(12, 0)"),
        ("query", "short", "short"),
    ];
    for (kind, name, source) in cases {
        let target = json!({ "kind": kind, "name": name });
        let range = editor.ask("domc/locate", json!({ "target": target }));
        assert_eq!(editor.slice(&range), source);
        assert_eq!(editor.ask("domc/targetAt", json!({ "position": range["start"] })), target);
    }
    assert_eq!(editor.ask_at("domc/targetAt", "shed[|3]")["name"], "shed[3]");
    assert_eq!(editor.ask_at("domc/targetAt", "let wi|dth"), Value::Null);

    let problem = editor.first_diagnostics()[0]["range"].take();
    let shape = editor.range_of("regular 5 radius 2 at (30, 0)");
    let cases = [
        ("node", "tower[4]", shape),
        ("problem", "0", problem),
        ("problem", "1", Value::Null),
        ("node", "tower[5]", Value::Null),
        ("obstacle", "east", Value::Null),
    ];
    for (kind, name, range) in cases {
        let target = json!({ "target": { "kind": kind, "name": name } });
        assert_eq!(editor.ask("domc/locate", target), range, "{name}");
    }
}

#[test]
fn a_clicked_route_is_kept_under_a_new_name() {
    let source = YARD.replace('\n', "\r\n") + "let route1 = 1 # no line end";
    let mut editor = Editor::with(&source);
    for _ in 0..2 {
        let answer = editor.ask("domc/addQuery", json!({ "from": "shed[0]", "to": "east" }));
        assert_eq!(answer["version"], editor.version);
        editor.apply(&answer["edits"]);
    }
    let added =
        "\r\nquery route2 = route shed[0] -> east\r\nquery route3 = route shed[0] -> east\r\n";
    assert_eq!(editor.text, source + added);
    assert!(editor.final_diagnostics().is_empty());
    let refused = editor.ask("domc/addQuery", json!({ "from": "west", "to": "east\nlet x = 1" }));
    assert!(text(&refused["locked"]).contains("is not in the text"));
}
