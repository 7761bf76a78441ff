//! How diagnostics look in a terminal.

use crate::sandbox::Sandbox;

fn report(text: &str) -> String {
    Sandbox::new().domc_with_input("check -", text).exits(1).stderr
}

#[test]
fn a_dent() {
    insta::assert_snapshot!(report(
        "obstacle hall = polygon [\n\t(0, 0), (4, 1),\n\t(2, 2), (5, 5), (1, 4),\n]"
    ));
}

#[test]
fn obstacles_far_apart_in_the_text() {
    let gap = "\n".repeat(120);
    let text = format!(
        "obstacle 东 = rect (0, 0) to (2, 2){gap}obstacle b = hull [\n(1, 1), (5, 1), (3, 4)]"
    );
    insta::assert_snapshot!(report(&text));
}

#[test]
fn one_typo_a_statement() {
    insta::assert_snapshot!(report(
        "obstacle a = polygon [(0, 0), (1, 0), (0, 1)\r\npiont b = (5, 5)\r\nquery q = route a[0] -> b\r\nlet c ="
    ));
}

#[test]
fn a_long_line_is_cut_to_the_part_that_matters() {
    let pairs = "(1, 2), ".repeat(5000);
    insta::assert_snapshot!(report(&format!("obstacle a = hull [{pairs}(3 4), {pairs}]")));
}

#[test]
fn control_characters_are_shown_and_not_obeyed() {
    let text = report("let a = \x1b]0;title\x07 # \x1b[2J \u{9b}2J \u{202e} \u{85} \u{2028} \x0c");
    assert!(text.chars().all(|c| c == '\n' || !c.is_control() && c != '\u{202e}'), "{text:?}");
    insta::assert_snapshot!(text);
    let run = Sandbox::new().domc("check \x1b[2Jmissing").exits(2).says("[2Jmissing");
    assert!(!run.stderr.contains('\x1b'));
}

#[test]
fn floods_and_enormous_names_stay_short() {
    let sandbox = Sandbox::new();
    let flood = "let a = )\n".repeat(5000);
    let enormous = format!("let a = {}", "é".repeat(100_000));
    let far_down = "\n".repeat(1_100_000) + "let a = )";
    for (text, place) in [(&flood, ":1:9"), (&enormous, ":1:9"), (&far_down, ":1100001:9")] {
        assert!(
            sandbox.domc_with_input("check -", text).exits(1).says(place).stderr.len() < 12_000
        );
    }
    let kinds = ["let a = )", "let a = 0,5", "let a = 1e999"].map(|line| format!("{line}\n"));
    let run = sandbox.domc_with_input("check -", &kinds.concat().repeat(10)).exits(1);
    assert_eq!(run.says("more, which").stderr.matches("error[").count(), 20);
    assert!(sandbox.domc_with_input("fmt -", &flood).exits(1).stderr.len() < 12_000);
}
