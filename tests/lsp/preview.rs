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

#[test]
fn lengths_have_a_unit_where_one_is_known() {
    let mut editor = Editor::with(&format!("crs \"EPSG:4326\" origin (4.3, 52)\n{YARD}"));
    editor.settle();
    assert_eq!(editor.ask("domc/picture", json!({}))["unit"], "m");
    assert!(editor.lenses()[0].starts_with("length 14 m · "), "{:?}", editor.lenses());
}

#[test]
fn a_shape_in_pieces_shows_no_seam_and_a_long_outline_no_stray_numbers() {
    let mut editor = Editor::with(
        "param touching = merge
param shapes = simple
obstacle west = polygon [(0, 0), (5, 0), (5, 2), (2, 2), (2, 8), (5, 8), (5, 10), (0, 10)]
obstacle east = polygon [(5, 0), (10, 0), (10, 10), (5, 10), (5, 8), (8, 8), (8, 2), (5, 2)]
obstacle shed = polygon [(20, 0), (30, 0), (30, 10)]",
    );
    let picture = editor.ask("domc/picture", json!({}))["picture"].take();
    let is_outlined = |name: &str| {
        let own = text(&picture["site"]).lines().find(|it| it.contains(&format!("\"{name}\"")));
        !own.unwrap().contains("stroke-opacity=\"0\"")
    };
    assert_eq!(["west", "east", "shed"].map(is_outlined), [false, false, true]);

    // Only the first two of its vertices have long edges on both sides.
    let teeth = (0..40).map(|k| format!(", ({}, {})", 40 - k, 1000 + k % 2));
    editor.set_text(&format!("floor f = polygon [(0, 0), (1000, 0){}]", String::from_iter(teeth)));
    let picture = editor.ask("domc/picture", json!({}))["picture"].take();
    let is_number = |mark: &&Value| {
        text(&picture["glyphs"][mark[2].as_u64().unwrap() as usize]).contains("number")
    };
    let zooms = Vec::from_iter(
        list(&picture["marks"]).iter().filter(is_number).map(|mark| mark[3].as_f64().unwrap()),
    );
    assert!(zooms.len() > 30 && zooms.iter().all(|&from| from > 4.0), "{zooms:?}");
}
