//! Quick answers first, tables in the background.

use serde_json::json;

use crate::editor::{DIAGNOSTICS, Editor, each, text};
use crate::{BROKEN_LINE, YARD, site, slow_site};

#[test]
fn general_position_and_expectations_come_second() {
    let mut editor = Editor::with(&YARD.replace("allow", "warn").replace("<= 15", "<= 13"));
    assert!(editor.first_diagnostics().is_empty());
    assert_eq!(each(&editor.final_diagnostics(), "code"), ["shared-x", "expectation-failed"]);
    let statuses = editor.received("domc/status");
    assert_eq!(
        statuses.iter().map(|it| text(&it["state"])).collect::<Vec<_>>(),
        ["building", "ready"]
    );
}

#[test]
fn nothing_waits_for_tables_and_an_edit_cancels_them() {
    let mut editor = Editor::with(&slow_site());
    let request = editor.progress_request();
    editor.answer(&request, "result", json!(null));
    let begun = editor.wire.wait_for("$/progress", |it| it["value"]["kind"] == "begin");
    assert_eq!(editor.received("window/workDoneProgress/create")[0]["token"], begun["token"]);

    let lens = editor.lenses().remove(0);
    assert!(lens.starts_with("shortest path ") && lens.ends_with("building tables…"), "{lens}");
    assert!(editor.hover("query f|ar").contains("`o0[0]` → "));
    assert!(editor.hover("route o|0[0]").ends_with("building tables…"));

    editor.replace("obstacle o5 ", "obstacel o5 ");
    assert_eq!(each(&editor.first_diagnostics(), "code"), ["syntax"]);
    let is_end = |it: &serde_json::Value| it["value"]["kind"] == "end";
    assert_eq!(editor.wire.wait_for("$/progress", is_end)["token"], begun["token"]);
    editor.quit();
    assert!(editor.received("domc/status").iter().all(|status| status["state"] != "ready"));
    assert_eq!(editor.received(DIAGNOSTICS).len(), 2);
}

#[test]
fn the_picture_does_not_wait_either() {
    let mut editor = Editor::with(&slow_site());
    assert_eq!(editor.ask("domc/picture", json!({}))["state"], "building");
}

#[test]
fn a_comment_or_an_undone_typo_rebuilds_nothing() {
    let mut editor = Editor::with(&site(4));
    editor.settle();
    assert_eq!(editor.received("window/workDoneProgress/create").len(), 1);
    for (old, new) in [("param", "# note\nparam"), ("radius", "radisu"), ("radisu", "radius")] {
        editor.replace(old, new);
        editor.settle();
    }
    assert_eq!(editor.settle()["state"], "ready");
    assert_eq!(editor.received("window/workDoneProgress/create").len(), 1);
}

#[test]
fn lenses_are_refreshed_although_the_client_never_answers() {
    let mut editor = Editor::with(YARD);
    editor.settle();
    assert_eq!(
        editor.lenses(),
        ["length 14 · stretch 1.000 · 3 hops", "length 5 · stretch 1.000 · 1 hop"]
    );
    editor.replace("(12, 0)", "(20, -2)");
    editor.settle();
    assert_eq!(editor.lenses()[0], "length 22 · stretch 1.000 · 3 hops");
    let lens = &editor.ask("textDocument/codeLens", json!({}))[0];
    assert_eq!(editor.slice(&lens["range"]), "across");
    assert_eq!(lens["command"]["command"], "domc.showRoute");
    assert_eq!(lens["command"]["arguments"], json!([editor.uri, "across"]));
    editor.quit();
    assert_eq!(editor.received("workspace/codeLens/refresh").len(), 2);
}

#[test]
fn a_plain_client_gets_finished_lenses_and_no_requests() {
    let mut editor = Editor::plain(&site(16));
    assert!(editor.lenses()[0].contains(" · stretch 1."));
    editor.quit();
    let unasked = editor.wire.log.iter().filter_map(|message| message["method"].as_str());
    assert_eq!(unasked.collect::<Vec<_>>(), [DIAGNOSTICS, "domc/status"].repeat(2));
}

#[test]
fn a_waiting_request_can_be_cancelled_and_holds_up_no_other() {
    let mut editor = Editor::plain(&slow_site());
    let params = editor.about(json!({}));
    let waiting: Vec<u64> =
        (0..20).map(|_| editor.wire.begin("textDocument/codeLens", params.clone())).collect();
    assert!(editor.hover("obstacle o|1 ").contains("area 18"));
    editor.wire.notify("$/cancelRequest", json!({ "id": waiting[0] }));
    assert_eq!(editor.wire.response(waiting[0])["error"]["code"], -32800);
    editor.close();
    assert_eq!(editor.wire.response(waiting[1]).get("result"), Some(&json!(null)));
}

#[test]
fn lenses_outlast_a_broken_line_and_say_that_they_are_old() {
    let mut editor = Editor::with(YARD);
    editor.settle();
    editor.replace("let width", &format!("{BROKEN_LINE}let width"));
    editor.replace("shed[3]", "shed[2]");
    let expected = [
        "length 14 · stretch 1.000 · 3 hops · as last built",
        "no tables until the errors are mended",
    ];
    assert_eq!(editor.lenses(), expected);
}

#[test]
fn the_memory_budget_can_be_set() {
    let mut editor = Editor::start_with(&["lsp", "--memory=1K"], crate::editor::rich());
    editor.open(&crate::site(4));
    let found = editor.final_diagnostics();
    assert_eq!(found[0]["code"], "memory-budget");
    assert!(text(&found[0]["message"]).contains("`domc lsp --memory 8G`"));
}

#[test]
fn a_move_on_a_large_site_is_mended_at_once_and_built_anew_when_edits_pause() {
    let site = |x: f64| {
        format!(
            "param scheme = runs\nparam general_position = allow
            obstacle post = rect (0, 0) to (2, 3) repeat 16 by (10, 0.1) repeat 16 by (0.2, 9)
            obstacle crate = rect (0, 67) to (3, 71) move ({x}, 0)"
        )
    };
    let mut editor = Editor::with(&site(74.0));
    editor.settle();
    editor.set_text(&site(76.0));
    let mended = editor.settle()["entriesMean"].clone();
    let settled = editor.wire.wait_for("domc/status", |it| {
        it["state"] == "ready" && it["entriesMean"] != mended && it["version"] == editor.version
    });
    assert_eq!(settled["entriesMean"], Editor::with(&site(76.0)).settle()["entriesMean"]);
}

#[test]
fn a_keystroke_does_not_wait_for_the_links_of_a_radio_network() {
    let crowd = "param range = 1000\nparam nodes = points\npoint p = (0, 0) repeat 78 by (1, 0) repeat 78 by (0.01, 1)";
    let mut editor = Editor::with(crowd);
    assert_eq!(editor.wire.wait_for("domc/status", |_| true)["state"], "building");
    editor.set_text(YARD);
    assert_eq!(editor.settle()["state"], "ready");
    assert_eq!(editor.received("domc/status").iter().filter(|it| it["version"] == 1).count(), 1);
}
