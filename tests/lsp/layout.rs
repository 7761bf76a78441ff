//! Formatting, folding, semantic tokens and inlay hints.

use serde_json::{Value, json};

use crate::editor::{Editor, list, text};
use crate::{BROKEN_LINE, YARD};

fn format(editor: &mut Editor) -> Value {
    let options = json!({ "options": { "tabSize": 4, "insertSpaces": true } });
    editor.ask("textDocument/formatting", options)
}

#[test]
fn formatting_tidies_all_but_broken_statements() {
    let cases = [
        ("\n\nLET a=1 # 😀\n\n\n\npoint  p=( 1,2 )", "let a = 1 # 😀\n\npoint p = (1, 2)\n"),
        ("let a=1\r\nlet b = 2\r\n", "let a = 1\r\nlet b = 2\r\n"),
        (
            "let a=1\n\npoint  p=(1,  # half\n\n# note\nlet  b=2\n  let c=\n\n",
            "let a = 1\n\npoint  p=(1,  # half\n\n# note\nlet b = 2\n  let c=\n\n",
        ),
        ("let a=?\r\nlet b=2", "let a=?\r\nlet b = 2\r\n"),
    ];
    let mut editor = Editor::with("");
    for (untidy, tidy) in cases {
        editor.set_text(untidy);
        let edits = format(&mut editor);
        editor.apply(&edits);
        assert_eq!(editor.text, tidy);
        assert_eq!(format(&mut editor), json!([]));
    }
    editor.set_text(&YARD.replace("width = 4", "width=4"));
    let edits = format(&mut editor);
    assert_eq!(editor.slice(&edits[0]["range"]), "let width=4\n");
}

#[test]
fn statements_and_comments_fold() {
    let mut editor = Editor::with(&format!("{YARD}{BROKEN_LINE}let a = 1 # not\n# a block\n"));
    let expected = json!([
        { "startLine": 0, "endLine": 1, "kind": "comment" },
        { "startLine": 5, "endLine": 8 },
    ]);
    assert_eq!(editor.ask("textDocument/foldingRange", json!({})), expected);
}

/// Each token as `text:type`, with a `!` if it declares.
pub(crate) fn decode(editor: &Editor, tokens: &Value) -> String {
    let types = &editor.offered["semanticTokensProvider"]["legend"]["tokenTypes"];
    let numbers: Vec<u64> = list(&tokens["data"]).iter().map(|it| it.as_u64().unwrap()).collect();
    let (mut line, mut column) = (0, 0);
    let words = numbers.as_chunks().0.iter().map(|&[down, right, length, kind, modifiers]| {
        (line, column) = (line + down, if down == 0 { column + right } else { right });
        let at = |character| json!({ "line": line, "character": character });
        let word = editor.slice(&json!({ "start": at(column), "end": at(column + length) }));
        format!("{word}:{}{}", text(&types[kind as usize]), "!".repeat(modifiers as usize))
    });
    words.collect::<Vec<_>>().join(" ")
}

#[test]
fn tokens_tell_names_from_keywords() {
    let lines = [
        ("param scheme = runs", "param:keyword scheme:property! =:operator runs:enumMember"),
        ("let 𝒳 = 1 # 😀", "let:keyword 𝒳:variable! =:operator 1:number # 😀:comment"),
        ("obstacle o = hull [(𝒳", "obstacle:keyword o:struct! =:operator hull:keyword 𝒳:variable"),
        ("point route = (𝒳, 2)", "point:keyword route:parameter! =:operator 𝒳:variable 2:number"),
        (
            "query q = route route -> o[0]",
            "query:keyword q:function! =:operator route:keyword route:parameter ->:operator o:struct 0:number",
        ),
    ];
    let mut editor = Editor::with(&lines.map(|(line, _)| line).join("\r\n"));
    let all = editor.ask("textDocument/semanticTokens/full", json!({}));
    assert_eq!(decode(&editor, &all), lines.map(|(_, tokens)| tokens).join(" "));
    let range = json!({ "range": editor.range_of(lines[3].0) });
    let some = editor.ask("textDocument/semanticTokens/range", range);
    assert_eq!(decode(&editor, &some), lines[3].1);
}

#[test]
fn hints_number_the_vertices_and_work_out_the_arithmetic() {
    let hinted = "let third = 1 / 3‹= 0.333333…›\n\
                  obstacle a = polygon [‹0:›(0, 0), ‹1:›(12 * third‹= 4›, 0), ‹2:›(0, 3), (0, 0)] move (-1, 0)\n\
                  obstacle b = hull [‹1:›(19, 0), (12, 1), ‹0:›(10, 0), ‹2:›(10, 9)]\n\
                  obstacle c = rect ‹2:›(30, 9) to ‹0:›(25, 0) rotate 6 * 5‹= 30›\n\
                  query q = route a[1 + 1‹= 2›] -> b[0]";
    let bare: String = hinted.split(['‹', '›']).step_by(2).collect();
    let mut editor = Editor::with(&format!("{BROKEN_LINE}{bare}"));
    let hints = editor.ask("textDocument/inlayHint", json!({ "range": editor.range_of(&bare) }));
    let mut shown = editor.text.clone();
    for hint in list(&hints).iter().rev() {
        shown.insert_str(editor.offset(&hint["position"]), &format!("‹{}›", text(&hint["label"])));
    }
    assert_eq!(shown, format!("{BROKEN_LINE}{hinted}"));
    let few =
        editor.ask("textDocument/inlayHint", json!({ "range": editor.range_of("(19, 0), (12") }));
    assert_eq!(list(&few).len(), 1);
}
