//! The server uses no part of the protocol that the client has not declared.

use serde_json::{Value, json};

use crate::editor::{Editor, each, list, rich};
use crate::{YARD, slow_site};

const MEETING: &str = "obstacle a = rect (0, 0) to (4, 4)\nobstacle b = rect (3, 3) to (9, 9)\n";
/// The last kind of symbol, and of completion, in the first version of the protocol.
const LAST_BASIC_KIND: u64 = 18;

fn open(capabilities: Value, text: &str) -> Editor {
    let mut editor = Editor::start(capabilities);
    editor.open(text);
    editor
}

fn fixes(editor: &mut Editor) -> Vec<Value> {
    let params = json!({ "range": editor.range_of("b = "), "context": { "diagnostics": [] } });
    list(&editor.ask("textDocument/codeAction", params)).into()
}

fn last_kind(items: &Value) -> u64 {
    list(items).iter().map(|item| item["kind"].as_u64().unwrap()).max().unwrap()
}

#[test]
fn options_are_offered_only_to_clients_that_know_them() {
    let (plain, rich) = (Editor::start(json!({})).offered, Editor::start(rich()).offered);
    assert_eq!(plain["renameProvider"], true);
    assert_eq!(plain["codeActionProvider"], Value::Null);
    assert_eq!(rich["renameProvider"]["prepareProvider"], true);
    assert_eq!(rich["codeActionProvider"]["codeActionKinds"], json!(["quickfix"]));
    assert!([plain, rich].iter().all(|it| it["executeCommandProvider"].is_null()));
}

#[test]
fn related_locations_and_preferences_need_support() {
    let mut capabilities = rich();
    capabilities["textDocument"]["publishDiagnostics"].take();
    capabilities["textDocument"]["codeAction"]["isPreferredSupport"].take();
    let mut editor = open(capabilities, MEETING);
    assert_eq!(editor.first_diagnostics()[0].get("relatedInformation"), None);
    let fix = fixes(&mut editor).remove(0);
    assert_eq!(fix.get("isPreferred"), None);
    assert_eq!(fix["diagnostics"][0].get("relatedInformation"), None);
}

#[test]
fn without_action_literals_a_fix_is_a_command() {
    assert!(fixes(&mut Editor::plain(MEETING)).is_empty(), "it could not apply one");

    let mut editor = open(json!({ "workspace": { "applyEdit": true } }), MEETING);
    assert_eq!(editor.offered["codeActionProvider"], true);
    let command = fixes(&mut editor).remove(0);
    assert_eq!(editor.offered["executeCommandProvider"]["commands"], json!([command["command"]]));
    editor.wire.request("workspace/executeCommand", command.clone());
    let asked = editor.wire.wait_for("workspace/applyEdit", |_| true);
    editor.apply(&asked["edit"]);
    assert!(!each(&editor.final_diagnostics(), "code").contains(&"obstacles-meet"));

    let unfit = json!({ "command": command["command"], "arguments": [1] });
    for (params, code) in [(command, -32801), (unfit, -32602), (json!({ "command": "a" }), -32602)]
    {
        let id = editor.wire.begin("workspace/executeCommand", params);
        assert_eq!(editor.wire.response(id)["error"]["code"], code);
    }
    assert_eq!(editor.received("workspace/applyEdit").len(), 1);
}

#[test]
fn later_kinds_of_symbol_and_completion_need_support() {
    for (mut editor, is_basic) in [(Editor::plain(YARD), true), (Editor::with(YARD), false)] {
        let symbols = editor.ask("textDocument/documentSymbol", json!({}));
        assert_eq!(last_kind(&symbols) <= LAST_BASIC_KIND, is_basic);
        for place in ["route |west", "4 + |width", "= |allow", "length |<="] {
            let items = editor.ask_at("textDocument/completion", place)["items"].take();
            assert_eq!(last_kind(&items) <= LAST_BASIC_KIND, is_basic, "{place}");
        }
    }
}

#[test]
fn tokens_have_only_the_types_and_modifiers_that_the_client_lists() {
    let tokens = json!({ "tokenTypes": ["number", "variable", "macro"], "tokenModifiers": [] });
    let capabilities = json!({ "textDocument": { "semanticTokens": tokens } });
    let mut editor = open(capabilities, "let a = 1\n# note\n  let b = a");
    let legend = json!({ "tokenTypes": ["number", "variable"], "tokenModifiers": [] });
    assert_eq!(editor.offered["semanticTokensProvider"]["legend"], legend);
    let expected = [[0, 4, 1, 1, 0], [0, 4, 1, 0, 0], [2, 6, 1, 1, 0], [0, 4, 1, 1, 0]].concat();
    let range = json!({ "range": editor.range_of(&editor.text) });
    for method in ["textDocument/semanticTokens/full", "textDocument/semanticTokens/range"] {
        assert_eq!(editor.ask(method, range.clone())["data"], json!(expected));
    }
}

#[test]
fn folds_keep_to_the_clients_limit() {
    let mut editor = open(json!({ "textDocument": { "foldingRange": { "rangeLimit": 1 } } }), YARD);
    assert_eq!(list(&editor.ask("textDocument/foldingRange", json!({}))).len(), 1);
}

#[test]
fn progress_waits_until_its_token_is_accepted() {
    let mut editor = Editor::with(&slow_site());
    let request = editor.progress_request();
    editor.hover("obstacle o|1 ");
    assert!(editor.received("$/progress").is_empty());
    editor.answer(&request, "result", Value::Null);
    let begun = editor.wire.wait_for("$/progress", |_| true);
    assert_eq!(begun["token"], request["params"]["token"]);
    assert_eq!(begun["value"]["kind"], "begin");
}

#[test]
fn a_refused_token_gets_no_progress() {
    let mut editor = Editor::with(&slow_site());
    let request = editor.progress_request();
    editor.answer(&request, "error", json!({ "code": -32603, "message": "no" }));
    editor.set_text(YARD);
    editor.settle();
    editor.quit();
    assert!(editor.received("$/progress").is_empty());
}

#[test]
fn a_token_that_is_accepted_after_its_build_is_still_ended() {
    let mut editor = Editor::with(YARD);
    editor.settle();
    let request = editor.progress_request();
    editor.answer(&request, "result", Value::Null);
    editor.quit();
    let steps = editor.received("$/progress").into_iter().map(|it| &it["value"]["kind"]);
    assert_eq!(steps.collect::<Vec<_>>(), ["begin", "end"]);
}
