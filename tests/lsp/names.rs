//! Definition, references, rename and the outline.

use serde_json::{Value, json};

use crate::editor::{Editor, each, list, text};
use crate::{BROKEN_LINE, YARD};

#[test]
fn a_name_leads_to_its_declaration_and_a_number_to_its_vertex() {
    let mut editor = Editor::with(&format!("{BROKEN_LINE}{YARD}query half = route east ->"));
    let cases = [
        ("sh|ed[3]", "obstacle |shed"),
        ("shed[3|]", "|(4, 3)"),
        ("4 + w|idth", "let |width"),
        ("route ea|st ->", "point |east"),
    ];
    for (from, to) in cases {
        let found = editor.ask_at("textDocument/definition", from);
        assert_eq!(found["range"]["start"], editor.cursor(to), "{from}");
    }
    assert_eq!(editor.ask_at("textDocument/definition", "exp|ect"), Value::Null);
}

#[test]
fn references_leave_out_the_declaration_on_request() {
    let mut editor = Editor::with(&format!("{BROKEN_LINE}{YARD}"));
    let lines = |found: Value| -> Vec<u64> {
        list(&found).iter().map(|it| it["range"]["start"]["line"].as_u64().unwrap()).collect()
    };
    for (include, expected) in [(true, &[10, 12, 13][..]), (false, &[12, 13])] {
        let context = json!({ "includeDeclaration": include });
        let params = json!({ "position": editor.cursor("-> we|st"), "context": context });
        assert_eq!(lines(editor.ask("textDocument/references", params)), expected);
    }
    assert_eq!(lines(editor.ask_at("textDocument/documentHighlight", "-> we|st")), [10, 12, 13]);
}

#[test]
fn rename_changes_one_meaning_of_a_word_in_broken_lines_too() {
    let source = |point: &str, number: &str| {
        format!(
            "let {number} = 1 # gate\npoint {point} = ({number}, 0)\n\
             query gate = route {point} -> {point} expect hops < {number}\n\
             query half = route {point} -> {point} expect hops < {number} +\n"
        )
    };
    for mut editor in [Editor::with(""), Editor::plain("")] {
        editor.set_text(&source("gate", "gate"));
        let prepared = editor.ask_at("textDocument/prepareRename", "route ga|te");
        assert_eq!(editor.slice(&prepared), "gate");
        for (place, name) in [("route ga|te", "𝒳门"), ("(ga|te", "n")] {
            let params = json!({ "position": editor.cursor(place), "newName": name });
            let edit = editor.ask("textDocument/rename", params);
            editor.apply(&edit);
        }
        assert_eq!(editor.text, source("𝒳门", "n"));
    }
}

#[test]
fn rename_tells_names_from_keywords_in_broken_lines() {
    let source = |point: &str, number: &str| {
        format!(
            "let {number} = 1\npoint {point} = (0, 0)\npoint half = ({number} + 1,\n\
             obstacle o = regular {number} radius {number} at\n\
             query a = route {point} {point}\nquery b = {point} -> o[{number}]\n\
             query c = route {point} -> {point} expect length < {number} *\n"
        )
    };
    for word in ["radius", "length"] {
        let mut editor = Editor::with(&source("gate", word));
        for (place, name) in [("point |gate".to_owned(), "door"), (format!("let |{word}"), "n")] {
            let params = json!({ "position": editor.cursor(&place), "newName": name });
            let edit = editor.ask("textDocument/rename", params);
            editor.apply(&edit);
        }
        assert_eq!(editor.text, source("door", "n"));
    }
}

#[test]
fn rename_refuses_what_would_break_the_file() {
    let mut editor = Editor::with(YARD);
    for (name, reason) in
        [("shed", "on line 6"), ("2nd", "no digit"), ("a b", "only letters"), ("", "letters")]
    {
        let params =
            editor.about(json!({ "position": editor.cursor("-> ea|st"), "newName": name }));
        let id = editor.wire.begin("textDocument/rename", params);
        assert!(text(&editor.wire.response(id)["error"]["message"]).contains(reason), "{name}");
    }
    assert_eq!(editor.ask_at("textDocument/prepareRename", "max_str|etch"), Value::Null);
}

#[test]
fn the_outline_lists_broken_statements_too() {
    let source = format!("{BROKEN_LINE}{YARD}");
    let names = "oops general_position max_stretch width shed west east across short";
    let mut editor = Editor::with(&source);
    let outline = editor.ask("textDocument/documentSymbol", json!({}));
    assert_eq!(each(list(&outline), "name").join(" "), names);
    assert_eq!(
        each(&list(&outline)[3..8], "detail"),
        ["4", "4 vertices", "(0, 0)", "(12, 0)", "west -> east"]
    );
    assert_eq!(editor.slice(&outline[4]["selectionRange"]), "shed");
    assert!(editor.slice(&outline[4]["range"]).ends_with("(4, 3),\n]"));

    let flat = Editor::plain(&source).ask("textDocument/documentSymbol", json!({}));
    assert_eq!(each(list(&flat), "name").join(" "), names);
    assert_eq!(flat[4]["location"]["range"], outline[4]["range"]);
}
