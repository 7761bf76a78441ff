//! Copy and paste.

use super::*;

const SHOP: &str = "let unused = 1
let w = 2
let h = w * 2
level upper
obstacle rack = rect (0, 0) to (2, h) # by the door
point dock = (5, 1)
";

fn copied(names: &str) -> Result<String, Locked> {
    let targets: Vec<Target> = serde_json::from_value(targets(names)).unwrap();
    domc_edit::copy(Compiler::new(SHOP).analysis(), &targets)
}

fn paste(text: &str) -> Value {
    json!({ "do": "paste", "text": text, "at": [12.4, 2.1], "step": 0.5 })
}

#[test]
fn a_copy_goes_to_the_pointer_only_if_its_original_is_in_the_way() {
    let clipboard = copied("@rack dock").unwrap();
    assert_eq!(
        clipboard,
        "let w = 2\nlet h = w * 2\nobstacle rack = rect (0, 0) to (2, h)\npoint dock = (5, 1)\n"
    );
    let new = |text: String| {
        Vec::from_iter(text.lines().filter(|it| !SHOP.contains(it)).map(String::from))
    };
    assert_eq!(
        new(after(SHOP, paste(&clipboard))),
        ["obstacle rack2 = rect (10, 0) to (12, h)", "point dock2 = (15, 1)"]
    );
    assert_eq!(
        new(after_on("upper", SHOP, paste(&clipboard))),
        ["obstacle rack2 = rect (0, 0) to (2, h) on upper", "point dock2 = (5, 1) on upper"]
    );
}

#[test]
fn another_file_gets_the_names_and_the_lets() {
    for other in ["", "param scheme = runs", "# a note", "point p = (9, 9)\r\n"] {
        let text = after(other, paste(&copied("@rack dock").unwrap()));
        assert_eq!(Compiler::new(&text).analysis().state, State::Valid, "{text}");
        assert!(text.contains("rack =") && places(&text).contains(&[2.0, 4.0]), "{text}");
    }
}

#[test]
fn other_text_is_refused_or_left_out() {
    for text in ["", "hello, world", "param scheme = runs"] {
        assert_eq!(refusal(SHOP, paste(text)), "The clipboard holds no shape or point.");
    }
    for fault in ["point b = (nothing, 2)", "let z = nothing", "let z = 1\nlet z = 2"] {
        assert!(
            refusal(SHOP, paste(&format!("point a = (1, 9)\n{fault}"))).contains("has an error")
        );
    }
    let change = attempt(SHOP, paste("point a = (1, 9) on attic\nquery q = route a -> a")).unwrap();
    assert_eq!(change.apply(SHOP), format!("{SHOP}point a = (1, 9)\n"));
    assert_eq!(change.notice.unwrap(), "Only the shapes and points were pasted.");
}

#[test]
fn a_let_that_has_another_value_here_is_announced() {
    let notice =
        |w: u8| attempt(SHOP, paste(&format!("let w = {w}\npoint a = (w, 9)"))).unwrap().notice;
    assert_eq!(notice(2), None);
    assert_eq!(notice(40).unwrap(), "`w` keeps this file's value, 2, not 40.");
}
