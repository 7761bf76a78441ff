//! The server's copy of a document: positions, line ends and addresses.

use serde_json::json;

use crate::YARD;
use crate::editor::{DIAGNOSTICS, Editor, each, list, text};

#[test]
fn columns_count_utf16_units_with_any_line_end() {
    for newline in ["\n", "\r\n", "\r"] {
        let lines = ["# 😀😀", "point 𝒳塔 = (0, 0)", "query 路 = route 𝒳塔 -> nowhere # 😀", ""];
        let mut editor = Editor::with(&lines.join(newline));
        let expected = json!({
            "start": { "line": 2, "character": 23 },
            "end": { "line": 2, "character": 30 },
        });
        assert_eq!(editor.final_diagnostics()[0]["range"], expected);
        editor.replace("nowhere", "𝒳塔");
        assert!(editor.final_diagnostics().is_empty());
        assert!(editor.hover("-> 𝒳|塔").starts_with("point `𝒳塔` at (0, 0)"));
    }
}

#[test]
fn random_edits_keep_both_copies_alike() {
    let pieces = ["# 😀", "塔", "\n", "\r\n", "\r", " ", "é", "\nlet 𝒳 = 1 # ", "(", ""];
    let mut random = fastrand::Rng::with_seed(3);
    let mut editor = Editor::with(YARD);
    let mut witness = Editor::with("");
    for _ in 0..60 {
        // Several changes in one message, each to the result of the one before, in any order.
        let (original, mut changes) = (editor.text.clone(), Vec::new());
        for _ in 0..random.usize(1..5) {
            let text = &editor.text;
            let is_place = |&at: &usize| {
                text.is_char_boundary(at)
                    && !(text[..at].ends_with('\r') && text[at..].starts_with('\n'))
            };
            let places: Vec<usize> = (0..=text.len()).filter(is_place).collect();
            let first = random.usize(..places.len());
            let (start, end) =
                (places[first], places[(first + random.usize(..4)).min(places.len() - 1)]);
            let piece = random.choice(pieces).unwrap();
            let range = json!({ "start": editor.position(start), "end": editor.position(end) });
            changes.push(json!({ "range": range, "text": piece }));
            editor.text.replace_range(start..end, piece);
        }
        editor.text = original;
        editor.change(changes.into());
        witness.set_text(&editor.text);
        for method in ["textDocument/semanticTokens/full", "textDocument/documentSymbol"] {
            assert_eq!(editor.ask(method, json!({})), witness.ask(method, json!({})));
        }
    }
}

#[test]
fn positions_out_of_range_move_to_the_nearest_end() {
    let mut editor = Editor::with("let a = 1\r\nlet b = a");
    let at = |line, character| json!({ "line": line, "character": character });
    let changes = json!([
        { "range": { "start": at(0, 99), "end": at(0, 99) }, "text": "0" },
        { "range": { "start": at(9, 9), "end": at(7, 0) }, "text": " + 5" },
    ]);
    let document = json!({ "uri": editor.uri, "version": 2 });
    let params = json!({ "textDocument": document, "contentChanges": changes });
    editor.wire.notify("textDocument/didChange", params);
    assert_eq!(editor.hover("let |b"), "let `b` = 15");
}

#[test]
fn half_a_surrogate_pair_keeps_its_column() {
    let mut editor = Editor::start(json!({}));
    let item = r#"{"uri":"a:b","languageId":"","version":1,"text":"crs \"\ud83d\ud83d\ude00\\\\ud83d\" ?"}"#;
    let method = r#""jsonrpc":"2.0","method":"textDocument/didOpen""#;
    editor.wire.send(format!(r#"{{{method},"params":{{"textDocument":{item}}}}}"#));
    editor.version = 1;
    assert_eq!(editor.first_diagnostics()[0]["range"]["start"]["character"], 17);
}

#[test]
fn a_burst_of_edits_is_applied_in_order_and_versions_never_go_back() {
    let mut editor = Editor::with(&format!("{YARD}let sum = 0"));
    let mut hovers = Vec::new();
    for step in 1..=200 {
        let end = editor.position(editor.text.len());
        editor.change(json!([{ "range": { "start": end, "end": end }, "text": " + 1" }]));
        if step % 10 == 0 {
            let params = editor.about(json!({ "position": editor.cursor("s|um") }));
            hovers.push((step, editor.wire.begin("textDocument/hover", params)));
        }
    }
    for (step, id) in hovers {
        let hover = editor.wire.response(id);
        assert_eq!(hover["result"]["contents"]["value"], format!("let `sum` = {step}"));
    }
    editor.settle();
    editor.quit();
    let versions = editor.received(DIAGNOSTICS).into_iter().map(|it| it["version"].as_i64());
    assert!(versions.is_sorted());
}

#[test]
fn any_address_is_answered_in_its_own_spelling() {
    let mut editor = Editor::start(json!({}));
    let addresses = [
        "untitled:Untitled-1",
        "vscode-vfs://host/a.domain?ref=1",
        "file:///c%3A/My%20Site/a.domain",
        "file:///D:/a.domain",
        "file:///home/é è/a.domain",
        "file://localhost/a.domain",
    ];
    for uri in addresses {
        editor.uri = uri.into();
        editor.open(YARD);
        assert_eq!(editor.settle()["uri"], uri);
        assert_eq!(editor.received(DIAGNOSTICS).last().unwrap()["uri"], uri);
        assert_eq!(editor.ask_at("textDocument/definition", "-> e|ast")["uri"], uri);
        let params = json!({ "position": editor.cursor("-> e|ast"), "newName": "dawn" });
        assert_eq!(list(&editor.ask("textDocument/rename", params)["changes"][uri]).len(), 2);
    }
    editor.uri = "file:///C:/My%20Site/a.domain".into();
    assert_eq!(editor.ask_at("textDocument/definition", "-> e|ast")["uri"], editor.uri);
}

#[test]
fn documents_do_not_mix() {
    let mut editor = Editor::with(YARD);
    let first = std::mem::replace(&mut editor.uri, "untitled:2".into());
    editor.open("query q = route west -> west");
    assert_eq!(each(&editor.final_diagnostics(), "code"), ["unknown-name"; 2]);
    editor.close();
    (editor.uri, editor.text) = (first, YARD.into());
    assert!(editor.hover("obstacle sh|ed").contains("area 48"));
}

#[test]
fn a_change_that_cannot_be_read_stops_all_answers_until_the_whole_text_comes() {
    let place = json!({ "line": 0, "character": 0 });
    let negative = json!({ "start": { "line": -1, "character": 0 }, "end": place });
    for (version, changes) in [
        (json!(2), json!([{ "range": negative, "text": "\n" }])),
        (json!(2), json!([{ "range": { "start": place, "end": place } }])),
        (json!(2), json!(null)),
        (json!("two"), json!([])),
    ] {
        let mut editor = Editor::with(&format!("{YARD}let a = unknown"));
        editor.settle();
        let document = json!({ "uri": editor.uri, "version": version });
        for _ in 0..2 {
            let params = json!({ "textDocument": document, "contentChanges": changes });
            editor.wire.notify("textDocument/didChange", params);
        }
        editor.replace("unknown", "1");
        let rename = json!({ "position": editor.cursor("-> e|ast"), "newName": "dawn" });
        assert_eq!(editor.ask("textDocument/rename", rename), json!(null));
        assert_eq!(editor.received(DIAGNOSTICS).last().unwrap()["diagnostics"], json!([]));
        let [told] = editor.received("window/showMessage")[..] else { panic!("not told once") };
        assert!(text(&told["message"]).contains(&editor.uri), "{told}");

        let end = json!({ "line": 0, "character": 9 });
        let append = json!({ "range": { "start": end, "end": end }, "text": "2" });
        editor.change(json!([{ "text": "let a = 4" }, append]));
        assert_eq!(editor.hover("let |a"), "let `a` = 42");
    }
}

#[test]
fn a_document_that_cannot_be_read_is_reported_and_can_be_opened_again() {
    let mut editor = Editor::with(YARD);
    editor.wire.notify("textDocument/didOpen", editor.about(json!({})));
    assert_eq!(editor.hover("obstacle sh|ed"), "");
    assert_eq!(editor.received("window/showMessage").len(), 1);
    editor.close();
    editor.set_text(YARD);
    assert_eq!(editor.hover("obstacle sh|ed"), "", "it is closed");
    editor.open(YARD);
    assert!(editor.hover("obstacle sh|ed").contains("area 48"));
}
