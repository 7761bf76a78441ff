//! Diagnostics and their quick fixes.

use serde_json::{Value, json};

use crate::BROKEN_LINE;
use crate::editor::{Editor, each, list, text};

const DENT: &str = "obstacle hall = polygon [(0, 0), (4, 1), (2, 2), (5, 5), (1, 4)]\n";
const MEETING: &str = "obstacle a = rect (0, 0) to (4, 4)\nobstacle b = rect (3, 3) to (9, 9)\n";

fn actions(editor: &mut Editor, range: &Value) -> Vec<Value> {
    let params = json!({ "range": range, "context": { "diagnostics": [] } });
    list(&editor.ask("textDocument/codeAction", params)).into()
}

#[test]
fn an_error_points_at_its_vertex_and_says_what_to_do() {
    let mut editor = Editor::with(&format!("{BROKEN_LINE}{DENT}"));
    let found = editor.first_diagnostics();
    assert_eq!(each(&found, "code"), ["syntax", "not-convex"]);
    assert_eq!(editor.slice(&found[1]["range"]), "(2, 2)");
    assert_eq!((&found[1]["severity"], &found[1]["source"]), (&json!(1), &json!("domc")));
    assert!(text(&found[1]["message"]).contains("\nhelp: "));
}

#[test]
fn related_locations_show_the_other_party() {
    let mut editor = Editor::with(MEETING);
    let found = editor.first_diagnostics();
    let related = list(&found[0]["relatedInformation"]).iter().map(|it| &it["location"]);
    let mut lines: Vec<_> = related
        .inspect(|location| assert_eq!(location["uri"], editor.uri))
        .map(|location| location["range"]["start"]["line"].as_u64().unwrap())
        .collect();
    lines.sort();
    assert_eq!(lines, [0, 1]);
}

#[test]
fn every_fix_removes_its_error() {
    let triangle = "obstacle t = polygon [(0, 0), (4, 1), (1, 4)]";
    let cases = [
        ("not-convex", 2, DENT.to_owned()),
        ("self-intersection", 1, "obstacle x = polygon [(0, 0), (4, 5), (5, 1), (1, 4)]".into()),
        ("repeated-vertex", 1, "obstacle r = polygon [(0, 0), (4, 1), (4, 1), (1, 4)]".into()),
        ("obstacles-meet", 1, MEETING.into()),
        ("outside-bounds", 1, format!("bounds (-1, -1) to (3, 3)\r\n{triangle} # 😀")),
        ("shared-x", 1, triangle.replace("(1, 4)", "(0, 4)")),
        (
            "collinear-vertices",
            1,
            format!("{triangle}\nobstacle u = polygon [(8, 2), (12, 7), (9, 9)]"),
        ),
        ("unknown-name", 1, "point gate = (0, 0)\nquery q = route gate -> gaet".into()),
        ("syntax", 1, "pont gate = (0, 0)".into()),
    ];
    let unversioned =
        Editor::start(json!({ "textDocument": crate::editor::rich()["textDocument"] }));
    for mut editor in [Editor::start(crate::editor::rich()), unversioned] {
        editor.open("");
        for (code, at_least, source) in &cases {
            editor.set_text(source);
            let found = editor.final_diagnostics().into_iter().find(|it| it["code"] == *code);
            let found = found.unwrap_or_else(|| panic!("no {code}"));
            let count = actions(&mut editor, &found["range"]).len();
            assert!(count >= *at_least, "{count} fixes for {code}");
            for index in 0..count {
                editor.set_text(source);
                editor.settle();
                let action = actions(&mut editor, &found["range"]).swap_remove(index);
                assert_eq!(action["kind"], "quickfix");
                editor.apply(&action["edit"]);
                let (mended, left) =
                    (&action["diagnostics"][0]["code"], editor.final_diagnostics());
                assert!(left.iter().all(|it| it["code"] != *mended), "{}", editor.text);
            }
        }
    }
}

#[test]
fn fixes_are_offered_on_their_lines_with_the_best_preferred() {
    let mut editor = Editor::with(&format!("{DENT}point p = (20, 20)\n"));
    let (on_the_line, elsewhere) = (editor.range_of("hall"), editor.range_of("(20, 20)"));
    let offered = actions(&mut editor, &on_the_line);
    assert_eq!(
        offered.iter().map(|it| &it["isPreferred"]).collect::<Vec<_>>(),
        [true, false, false]
    );
    assert!(actions(&mut editor, &elsewhere).is_empty());
    let context = json!({ "diagnostics": [], "only": ["refactor"] });
    let params = json!({ "range": on_the_line, "context": context });
    assert_eq!(editor.ask("textDocument/codeAction", params), json!([]));
}
