//! Completion.

use serde_json::Value;

use crate::editor::{Editor, each, list, text};
use crate::{BROKEN_LINE, YARD};

/// The items at the `|` of a line that is typed between the yard and a broken line.
fn items(editor: &mut Editor, line: &str) -> Vec<Value> {
    editor.set_text(&format!("{YARD}# typed\n{}\n{BROKEN_LINE}", line.replace('|', "")));
    let answer = editor.ask_at("textDocument/completion", &format!("# typed\n{line}"));
    if answer.is_null() { Vec::new() } else { list(&answer["items"]).into() }
}

#[test]
fn offers_what_can_come_next() {
    let statements =
        "obstacle floor wall opening point query let param bounds crs image map level link";
    let cases = [
        ("|", statements),
        ("obs|", statements),
        ("obstacle |", ""),
        ("obstacle a = |", "polygon rect regular hull circle"),
        ("OBSTACLE a = re|", "polygon rect regular hull circle"),
        ("obstacle a = rect (1, 2) |", "to"),
        ("obstacle a = rect (1, 2) to (3, 2 * w|)", "width"),
        ("obstacle a = rect (1, 2) to (3, 4) |", "rotate move repeat on"),
        ("floor a = |", "polygon rect regular hull circle"),
        ("opening a = circle |", "radius"),
        ("opening a = circle radius 2 |", "at"),
        ("wall a = |", "line"),
        ("wall a = line [(0, 0), |", ""),
        ("wall a = line [(0, 0), (1, 1)] |", "width"),
        ("wall a = line [(0, 0), (1, 1)] width 2 |", "rotate move repeat on"),
        ("point p = (1, 2) |", "repeat on"),
        ("point p = (1, 2) repeat |", "width"),
        ("point p = (1, 2) repeat 3 |", "by"),
        ("point p = (1, 2) repeat 3 by (1, 0) |", "repeat on"),
        ("point p = (1, 2) repeat 3 by (1, 0) repeat 2 |", "by"),
        (
            "point p = (1, 2) repeat 3 by (1, 0) repeat 2 by (0, 1)\nquery q = route p[|",
            "0 1 2 width",
        ),
        (
            "point p = (1, 2) repeat 3 by (1, 0) repeat 2 by (0, 1)\nquery q = route p[2][|",
            "0 1 width",
        ),
        ("query q = route shed[1] + |", "shed west east oops"),
        ("param touching = |", "deny merge"),
        ("obstacle a = rect (1, 2) to (3, 4) rotate |", "width"),
        ("obstacle a = regular 5 |", "radius"),
        ("obstacle a = regular 5 radius width |", "at"),
        ("obstacle a = polygon [|", ""),
        ("obstacle a = polygon [(1, 2), |", ""),
        ("obstacle a = polygon [\n  (1, 2),\n  (|", "width"),
        ("obstacle a = polygon [(1, 2),\nque|", statements),
        ("point p = (1|", ""),
        ("bounds (0, 0) |", "to"),
        (
            "param |",
            "scheme epsilon max_stretch general_position shapes touching clearance islands y_axis range nodes cost spare tables",
        ),
        ("param scheme = |", "recursive runs cones"),
        ("param shapes = s|", "convex simple"),
        ("param epsilon = |", "width"),
        ("query q = |", "route"),
        ("query q = route |", "shed west east oops"),
        ("query q = route west |", "->"),
        ("query q = route west -> e|", "shed west east oops"),
        ("query q = route shed[|", "0 1 2 3 width"),
        ("query q = route west -> shed[1|]", "0 1 2 3"),
        ("query q = route west -> shed[1] |", "expect without"),
        ("query q = route west -> east expect |", "stretch length hops unreachable"),
        ("query q = route west -> east expect hops |", "<= < >= >"),
        ("query q = route west -> east expect hops < |", "width"),
        ("# obs|", ""),
        ("crs \"EP|", ""),
        ("image \"plan.png\" |", "from"),
        ("image \"plan.png\" from (0, 0) |", "to"),
    ];
    let mut editor = Editor::plain("");
    for (line, expected) in cases {
        assert_eq!(each(&items(&mut editor, line), "label").join(" "), expected, "{line}");
    }
}

#[test]
fn an_item_replaces_the_typed_word_and_describes_itself() {
    let mut editor = Editor::with("");
    assert_eq!(items(&mut editor, "query 𝒳 = route shed[|")[1]["detail"], "(8, -9)");
    let east = items(&mut editor, "query 𝒳 = route west -> ea|").swap_remove(2);
    assert_eq!(east["detail"], "(12, 0)");
    editor.apply(&[east["textEdit"].clone()].into());
    assert!(editor.text.contains("query 𝒳 = route west -> east\n"));
}

#[test]
fn statement_snippets_are_valid_as_they_stand() {
    // Such a document has no folder, in which an image could be missing.
    let mut editor = Editor::start(crate::editor::rich());
    editor.uri = "untitled:new".into();
    editor.open("");
    let mut snippets = items(&mut editor, "|");
    snippets.retain(|item| item["insertTextFormat"] == 2);
    assert_eq!(snippets.len(), 18);
    for snippet in snippets {
        let pieces = text(&snippet["textEdit"]["newText"]).split("${");
        let filled: String =
            pieces.map(|it| it.split_once(':').map_or(it, |(_, rest)| rest)).collect();
        let ends = "point from = (50, 50)\npoint to = (60, 50)\nparam general_position = allow\n\
                    opening lawn = rect (40, 40) to (70, 60)";
        editor.set_text(&format!("{}\n{ends}", filled.replace('}', "")));
        let expected = if filled.starts_with("map") { &["missing-map"][..] } else { &[] };
        assert_eq!(each(&editor.final_diagnostics(), "code"), expected, "{}", editor.text);
    }
}

#[test]
fn a_long_list_is_narrowed_by_what_is_typed() {
    let mut editor =
        Editor::with("obstacle o = regular 1500 radius 900 at (0, 0)\nquery q = route o[149");
    let answer = editor.ask_at("textDocument/completion", "o[149|");
    assert_eq!(answer["isIncomplete"], true);
    assert_eq!(list(&answer["items"]).len(), 11);
}
