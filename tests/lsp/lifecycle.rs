//! Starting, stopping, and clients that misbehave.

use serde_json::{Value, json};

use crate::editor::{DIAGNOSTICS, Editor, each, list, rich};
use crate::wire::Wire;
use crate::{YARD, slow_site};

#[test]
fn starts_with_or_without_flags() {
    for args in [&["lsp"][..], &["lsp", "--stdio"], &["lsp", "--stdio", "--clientProcessId=7"]] {
        let params = json!({ "processId": null, "rootUri": null, "capabilities": {} });
        let result = Wire::spawn(args).request("initialize", params);
        assert_eq!(result["serverInfo"]["name"], "domc");
        assert_eq!(result["capabilities"]["textDocumentSync"]["change"], 2);
    }
}

#[test]
fn initialize_takes_anything_in_the_fields_that_it_does_not_use() {
    let capabilities = json!({
        "textDocument": { "hover": { "contentFormat": ["markdown", "asciidoc"] }, "rename": 7 },
        "workspace": { "workspaceEdit": { "failureHandling": "shrug" } },
    });
    for mut params in [
        json!({}),
        json!({ "trace": "compact" }),
        json!({ "rootUri": "" }),
        json!({ "rootUri": "/no/scheme", "workspaceFolders": [{ "uri": "" }] }),
        json!({ "processId": -1, "clientInfo": {}, "locale": 7 }),
    ] {
        params["capabilities"] = capabilities.clone();
        let mut editor = Editor::over(Wire::spawn(&["lsp"]), params);
        editor.open(YARD);
        assert!(editor.hover("obstacle sh|ed").contains("`shed`"), "Markdown was declared");
    }
    for params in [json!({}), json!(null), json!([]), json!({ "capabilities": null })] {
        Editor::over(Wire::spawn(&["lsp"]), params);
    }
}

#[test]
fn so_do_the_other_messages() {
    let mut editor = Editor::start(rich());
    let item = json!({ "uri": editor.uri, "version": 1, "text": "let  a = 1" });
    editor.wire.notify("textDocument/didOpen", json!({ "textDocument": item }));
    (editor.text, editor.version) = ("let  a = 1".into(), 1);
    editor.change(json!([{ "range": editor.range_of("1"), "rangeLength": -1, "text": "2" }]));
    assert_eq!(editor.hover("|a"), "let `a` = 2");
    let params = json!({
        "position": editor.cursor("|a"),
        "range": editor.range_of("a"),
        "context": { "diagnostics": [{ "code": 1.5 }], "triggerKind": "typed" },
        "options": { "tabSize": null },
        "workDoneToken": 0.5,
        "partialResultToken": [],
    });
    for name in ["completion", "codeAction", "formatting", "definition"] {
        editor.ask(&format!("textDocument/{name}"), params.clone());
    }
}

#[test]
fn every_request_gets_an_answer_and_no_notification_does() {
    let mut editor = Editor::with(YARD);
    editor.wire.notify("$/unheardOf", json!({}));
    editor.wire.send(r#"{"jsonrpc":"2.0","id":1.5,"method":"unheard/of"}"#);
    for method in ["$/unheardOf", "$/setTrace", "$/cancelRequest", "initialized"] {
        editor.wire.begin(method, json!({ "id": 0 }));
    }
    editor.quit();
    let codes = editor.wire.log.iter().filter_map(|message| message["error"]["code"].as_i64());
    assert_eq!(codes.collect::<Vec<_>>(), [-32600, -32601, -32601, -32600, -32600]);
}

#[test]
fn exit_ends_the_process_while_input_is_open_and_a_build_runs() {
    let mut editor = Editor::with(&slow_site());
    editor.progress_request();
    editor.quit();

    let mut editor = Editor::with(YARD);
    editor.wire.notify("exit", Value::Null);
    assert_eq!(editor.wire.ending(), Some(1), "without shutdown");
}

#[test]
fn closing_the_input_ends_it_after_the_last_answer() {
    let mut editor = Editor::with(YARD);
    let id = editor.wire.begin("shutdown", Value::Null);
    editor.wire.process.stdin.take();
    assert_eq!(editor.wire.ending(), Some(0));
    assert_eq!(editor.wire.response(id).get("result"), Some(&Value::Null));

    let mut editor = Editor::with(YARD);
    editor.wire.write(b"Content-Length: 99\r\n\r\n{");
    editor.wire.process.stdin.take();
    assert_eq!(editor.wire.ending(), Some(1));
}

#[test]
fn shutdown_takes_any_kind_of_nothing() {
    for params in ["", r#","params":null"#, r#","params":{}"#, r#","params":[]"#] {
        let mut wire = Editor::start(json!({})).wire;
        wire.send(format!(r#"{{"jsonrpc":"2.0","id":"bye","method":"shutdown"{params}}}"#));
        assert_eq!(wire.wait(|it| it["id"] == "bye").get("result"), Some(&Value::Null));
        let late = wire.begin("domc/picture", json!({ "textDocument": { "uri": "a:b" } }));
        assert_eq!(wire.response(late)["error"]["code"], -32600);
    }
}

#[test]
fn a_request_before_initialize_is_refused() {
    let mut wire = Wire::spawn(&["lsp"]);
    let id = wire.begin("textDocument/codeLens", json!({ "textDocument": { "uri": "a:b" } }));
    assert_eq!(wire.response(id)["error"]["code"], -32002);
}

#[test]
fn malformed_messages_get_errors_and_the_server_goes_on() {
    let mut editor = Editor::with(YARD);
    let nested = "[".repeat(100_000);
    for body in ["{ not json", "", "[1, 2]", "7", r#"{"id":"x"}"#, &nested] {
        editor.wire.send(body);
    }
    editor.wire.write(b"Content-Length: many\r\n\r\n");
    editor.wire.write(b"Content-Length: 2\r\n\r\n\xff\xfe and more than was announced");
    editor.wire.send(r#"{"jsonrpc":"2.0","id":12345,"result":null}"#);
    editor.wire.notify("textDocument/didChange", json!({ "textDocument": 3 }));
    editor.wire.notify("$/unheardOf", json!({}));
    let unknown = editor.wire.begin("unheard/of", json!({}));
    let unfit = editor.wire.begin("textDocument/hover", json!({ "position": "here" }));

    assert!(editor.hover("obstacle sh|ed").contains("area 48"));
    assert_eq!(editor.wire.response(unknown)["error"]["code"], -32601);
    assert_eq!(editor.wire.response(unfit)["error"]["code"], -32602);
    let codes = editor.wire.log.iter().filter_map(|message| message["error"]["code"].as_i64());
    let (parse, invalid) = (-32700, -32600);
    let expected = [parse, parse, invalid, invalid, invalid, parse, parse, parse, -32601, -32602];
    assert_eq!(codes.collect::<Vec<_>>(), expected);
    editor.quit();
}

#[test]
fn a_document_that_is_not_open_gets_null() {
    let mut editor = Editor::start(json!({}));
    let position = json!({ "position": { "line": 0, "character": 0 } });
    for method in ["textDocument/hover", "textDocument/codeLens", "domc/picture"] {
        assert_eq!(editor.ask(method, position.clone()), Value::Null);
    }
}

#[test]
fn documents_past_a_limit_get_its_error_and_every_request_an_answer() {
    let mut editor = Editor::start(json!({}));
    let cases = [
        (format!("let a = {}1", "(".repeat(100_000)), "limit-exceeded"),
        ("obstacle a = regular 4000000000 radius 1 at (0, 0)".into(), "too-many-nodes"),
        ("a\n".repeat(1_250_001), "limit-exceeded"),
        ("let a = 1e999999999".into(), "out-of-range"),
        ("let a = b\nlet b = a".into(), "cyclic-let"),
    ];
    for (text, code) in cases {
        editor.open(&text);
        assert_eq!(each(&editor.final_diagnostics(), "code"), [code]);
        ask_everything(&mut editor, text.len());
    }
}

#[test]
fn every_request_is_answered_at_every_stage_of_typing() {
    let text = format!(
        "crs \"é😀\" origin (1, 2)\r\n{YARD}obstacle 塔 = regular 5 radius 2 at (30, 0) move (1, 1)"
    );
    let mut editor = Editor::with("");
    for (offset, _) in text.char_indices().step_by(3) {
        editor.set_text(&text[..offset]);
        ask_everything(&mut editor, offset);
    }
}

fn ask_everything(editor: &mut Editor, offset: usize) {
    let position = editor.position(offset);
    let params = editor.about(json!({
        "position": position,
        "range": { "start": { "line": 0, "character": 0 }, "end": position },
        "context": { "diagnostics": [], "includeDeclaration": true, "triggerKind": 1 },
        "options": { "tabSize": 2, "insertSpaces": true },
        "newName": "fresh",
    }));
    let standard = "hover completion definition references documentHighlight prepareRename rename \
                    documentSymbol formatting foldingRange semanticTokens/full \
                    semanticTokens/range inlayHint codeLens codeAction";
    let methods = standard.split(' ').map(|name| format!("textDocument/{name}"));
    for method in methods.chain(["domc/picture".into(), "domc/targetAt".into()]) {
        editor.wire.request(&method, params.clone());
    }
    editor.wire.log.clear();
}

#[test]
fn closing_clears_the_diagnostics_and_none_follow() {
    let mut editor = Editor::with(&YARD.replace("<= 15", "<= 1"));
    editor.first_diagnostics();
    editor.close();
    editor.quit();
    let last = *editor.received(DIAGNOSTICS).last().unwrap();
    assert!(last["version"].is_null() && list(&last["diagnostics"]).is_empty(), "{last}");
}

#[cfg(target_os = "linux")]
#[test]
fn closed_documents_free_their_memory() {
    const ROUNDS: usize = 40;
    let text = format!("{YARD}#{}", " padding".repeat(1 << 16));
    let mut editor = Editor::start(json!({}));
    let mut resident_after = |rounds| {
        for _ in 0..rounds {
            editor.uri = format!("untitled:{}", editor.version);
            editor.open(&text);
            editor.settle();
            editor.close();
        }
        let status = std::fs::read_to_string(format!("/proc/{}/status", editor.wire.process.id()));
        let status = status.unwrap();
        let mut words = status.split_whitespace().skip_while(|&word| word != "VmRSS:");
        1024 * words.nth(1).unwrap().parse::<usize>().unwrap()
    };
    let (before, after) = (resident_after(10), resident_after(ROUNDS));
    assert!(after < before + ROUNDS * text.len() / 2, "from {before} to {after} bytes");
}
