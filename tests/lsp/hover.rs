//! Hover.

use serde_json::Value;

use crate::editor::Editor;
use crate::{BROKEN_LINE, YARD};

#[test]
fn shapes_numbers_and_params_are_explained_even_below_a_broken_line() {
    let mut editor = Editor::with(&format!("{BROKEN_LINE}{YARD}bounds (-5, -20) to (95, 20.5)\n"));
    let shed = "obstacle `shed`\n\narea 48 · perimeter 32 · 4 vertices\n\n\
                `[0]` (4, -9), `[1]` (8, -9), `[2]` (8, 3), `[3]` (4, 3)";
    assert_eq!(editor.hover("obstacle sh|ed"), shed);
    assert_eq!(editor.hover("shed = poly|gon"), shed);
    assert_eq!(editor.hover("4 + wi|dth"), "let `width` = 4");
    assert!(editor.hover("(4 +| width").starts_with("vertex `shed[1]` at (8, -9)"));
    assert!(editor.hover("max_str|etch").contains("times the shortest path"));
    assert!(editor.hover("bou|nds").starts_with("bounds 100 by 40.5"));
    assert_eq!(editor.ask_at("textDocument/hover", "# A y|ard"), Value::Null);
}

#[test]
fn a_query_shows_its_hops() {
    let mut editor = Editor::with(YARD);
    editor.settle();
    let expected = "query `across`\n\nlength 14 · stretch 1.000 · 3 hops\n\n\
                    `west` → `shed[3]` → `shed[2]` → `east`";
    assert_eq!(editor.hover("query acr|oss"), expected);
    editor.replace("point west", &format!("{BROKEN_LINE}point west"));
    assert_eq!(editor.hover("query acr|oss"), expected.replace("hops", "hops · as last built"));
}

#[test]
fn the_tables_of_the_nodes_add_up_to_the_status() {
    for scheme in ["recursive", "runs", "cones"] {
        let mut editor = Editor::with(&format!("{YARD}param scheme = {scheme}"));
        let mean = editor.settle()["entriesMean"].as_f64().unwrap();
        let nodes = ["(4,| -9)", "width,| -9)", "(8,| 3)", "sh|ed[3]", "point we|st", "-> ea|st"];
        let entries = nodes.map(|node| {
            let hover = editor.hover(node);
            assert!(hover.contains("\n\nlabel: node "), "{hover}");
            let (_, table) = hover.split_once("table: ").unwrap();
            table.split(' ').next().unwrap().parse::<f64>().unwrap()
        });
        assert!(mean > 0.0 && mean == entries.iter().sum::<f64>() / 6.0, "{entries:?}");
        assert!(editor.hover("sh|ed[3]").starts_with("vertex `shed[3]` at (4, 3)"));
    }
}

#[test]
fn names_stay_text() {
    let source =
        "point __init__ = (0, 0) # [link](command:x) <b>\nquery _q_ = route __init__ -> __init__";
    let mut editor = Editor::with(source);
    editor.settle();
    for place in ["point __in|it__", "_|q_"] {
        let outside_code: String = editor.hover(place).split('`').step_by(2).collect();
        assert!(!outside_code.contains(['_', '[', '<', '*']), "{outside_code}");
    }
    let contents = &Editor::plain(source).ask_at("textDocument/hover", "_|q_")["contents"];
    assert_eq!(contents["kind"], "plaintext");
    assert!(contents["value"].as_str().unwrap().starts_with("query _q_\n"));
}

#[test]
fn a_device_has_its_links_and_what_hangs_on_it() {
    let mut editor = Editor::with(
        "param range = 5\nparam nodes = points\nobstacle shed = rect (0, 7) to (1, 8)
        point a = (0, 0)\npoint b = (3, 4)\npoint c = (7, 4)\npoint lost = (30, 0)",
    );
    editor.settle();
    let hover = editor.hover("point |b");
    for words in
        ["2 links: `c` at 4, `a` at 5", "3 of the 4 devices", "cuts off 1 device", "table: "]
    {
        assert!(hover.contains(words), "{hover}");
    }
    assert!(editor.hover("point lo|st").contains("no links"));
    assert!(editor.hover("param ra|nge").ends_with("2 links, and 2 islands."));
}
