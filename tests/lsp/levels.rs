//! Levels and links in each feature.

use serde_json::{Value, json};

use crate::editor::{Editor, each, list, text};
use crate::layout::decode;

const HOUSE: &str = "level upper
floor hall = rect (0, 0) to (9, 9)
floor loft = rect (0, 0) to (9, 9) on upper
point foot = (1, 1)
link stairs = foot -> (4, 5) on upper
link lift = (8, 8) <-> (8, 8) on upper cost 20
query up = route foot -> (4, 6) on upper without lift
let storey = 3
";

#[test]
fn completion_offers_levels_links_and_their_words() {
    let cases = [
        ("point p = (1, 2) on |", "main upper"),
        ("point p = (1, 2) on upper |", ""),
        ("floor f = rect (0, 0) to (1, 1) on u|", "main upper"),
        ("image \"a.png\" from (0, 0) to (1, 1) |", "on"),
        ("map m = \"a.dxf\" unit mm on |", "main upper"),
        ("link l = |", "foot"),
        ("link l = foot |", "<-> ->"),
        ("link l = foot <-> (1, 2) |", "<-> -> on cost"),
        ("link l = foot <-> (1, 2) on |", "main upper"),
        ("link l = foot <-> (1, 2) on upper |", "<-> -> cost"),
        ("link l = foot <-> (1, 2) cost |", "storey"),
        ("link l = foot <-> (1, 2) cost 3 |", ""),
        ("query q = route (1, 2) |", "-> on"),
        ("query q = route foot -> (1, 2) |", "expect without on"),
        ("query q = route foot -> foot without |", "stairs lift"),
        ("query q = route foot -> foot without lift, |", "stairs lift"),
        ("query q = route foot -> lift[|", "0 1 storey"),
    ];
    let mut editor = Editor::plain("");
    for (line, expected) in cases {
        editor.set_text(&format!("{HOUSE}{}", line.replace('|', "")));
        let answer = editor.ask_at("textDocument/completion", &format!("= 3\n{line}"));
        assert_eq!(each(list(&answer["items"]), "label").join(" "), expected, "{line}");
    }
}

#[test]
fn hovers_and_the_outline_say_what_is_on_which_level() {
    let mut editor = Editor::with(HOUSE);
    assert_eq!(editor.settle()["state"], "ready");
    let cases = [
        ("(9, 9) on up|per", "level `upper`\n\n1 shape · 0 points · 2 stops"),
        ("link sta|irs", "link `stairs`\n\n(1, 1) on `main` → (4, 5) on `upper` costs 5"),
        ("without li|ft", "link `lift`\n\n(8, 8) on `main` ↔ (8, 8) on `upper` costs 20"),
        ("floor lo|ft", "floor `loft` on `upper`\n"),
        ("(4, |5)", "stop `stairs[1]` at (4, 5) on `upper`\n\nlabel"),
        ("(4, |6)", "position (4, 6) on `upper`\n"),
        ("query u|p", "query `up`\n\nlength 6 · "),
    ];
    for (place, start) in cases {
        let hover = editor.hover(place);
        assert!(hover.starts_with(start), "{place}: {hover}");
    }
    let outline = editor.ask("textDocument/documentSymbol", json!({}));
    let details = each(list(&outline), "detail");
    assert_eq!(details[0], "1 shape · 0 points · 2 stops");
    assert_eq!(details[2..5], ["floor · 4 vertices on upper", "(1, 1)", "2 stops · main to upper"]);
}

#[test]
fn levels_and_links_are_renamed_in_broken_lines_too_but_main_is_not() {
    let source = format!(
        "{HOUSE}link half = foot <-> (1, 2) on upper cost\nquery q = route foot -> foot without stairs, lift expect\n"
    );
    let mut editor = Editor::with(&source);
    let rename = |editor: &Editor, at: &str, name: &str| {
        editor.about(json!({ "position": editor.cursor(at), "newName": name }))
    };
    for (at, name) in [("on up|per", "hall"), ("without li|ft", "hoist"), ("point fo|ot", "base")] {
        let edit = editor.wire.request("textDocument/rename", rename(&editor, at, name));
        editor.apply(&edit);
    }
    assert_eq!(
        editor.text,
        source.replace("upper", "hall").replace("lift", "hoist").replace("foot", "base")
    );

    editor.set_text(&format!("level main\n{HOUSE}"));
    for (at, name) in [("level ma|in", "ground"), ("level up|per", "main")] {
        let id = editor.wire.begin("textDocument/rename", rename(&editor, at, name));
        assert!(text(&editor.wire.response(id)["error"]["message"]).contains("renamed from or to"));
    }
    assert_eq!(list(&editor.ask_at("textDocument/documentHighlight", "level up|per")).len(), 5);
}

#[test]
fn tokens_and_hints_tell_levels_links_and_stops() {
    let mut editor = Editor::with(HOUSE);
    let tokens = editor.ask("textDocument/semanticTokens/full", json!({}));
    let tokens = decode(&editor, &tokens);
    for part in [
        "upper:namespace!",
        "stairs:interface! =:operator foot:parameter",
        "<->:operator",
        "upper:namespace without:keyword lift:interface",
    ] {
        assert!(tokens.contains(part), "{part} in {tokens}");
    }
    let range = editor.range_of(
        "stairs = foot -> (4, 5) on upper\nlink lift = (8, 8) <-> (8, 8) on upper cost 20",
    );
    let hints = editor.ask("textDocument/inlayHint", json!({ "range": range }));
    assert_eq!(each(list(&hints), "label"), ["0:", "1:", "cost 5", "0:", "1:"]);
}

#[test]
fn the_preview_draws_and_edits_one_level() {
    let mut editor = Editor::with(HOUSE);
    editor.settle();
    let route = json!({ "from": "foot", "to": "(4, 6) on upper" });
    let drawn = editor.ask(
        "domc/picture",
        json!({ "options": { "on": "upper", "closed": ["stairs"], "route": route } }),
    );
    assert_eq!(each(list(&drawn["picture"]["obstacles"]), "name"), ["loft"]);
    assert!(text(&drawn["picture"]["itinerary"]["summary"]).ends_with("by lift"));
    assert_eq!(drawn["tables"]["scheme"], "runs");
    assert!(drawn["tables"]["entriesMean"].as_f64() > Some(0.0) && drawn["unit"].is_null());

    let found = editor.ask_at("domc/targetAt", "floor lo|ft");
    assert_eq!(found, json!({ "kind": "obstacle", "name": "loft", "on": "upper" }));
    let link = editor.ask_at("domc/targetAt", "link li|ft");
    let range = editor.ask("domc/locate", json!({ "target": link }));
    assert_eq!(editor.slice(&range), "lift");

    let copied =
        editor.ask("domc/copy", json!({ "targets": [{ "kind": "node", "name": "foot" }] }));
    let paste = json!({ "do": "paste", "text": copied["text"], "at": [0, 0], "step": 1 });
    let pasted = editor.ask("domc/edit", json!({ "action": paste, "on": "upper" }));
    editor.apply(&pasted["edits"]);
    assert!(editor.text.contains("\npoint foot2 = (1, 1) on upper\n"));
    assert!(editor.ask("domc/copy", json!({ "targets": [link] }))["locked"] != Value::Null);
}
