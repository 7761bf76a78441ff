//! Large and hostile texts get short answers.

use std::fmt::Write;

use domc_compiler::{Code, Compiler, State};

use crate::{analyse, build, codes};

fn lines(count: usize, line: impl Fn(usize) -> String) -> String {
    (0..count).fold(String::new(), |mut text, k| {
        writeln!(text, "{}", line(k)).unwrap();
        text
    })
}

#[test]
fn a_long_chain_of_lets_needs_no_deep_stack() {
    let chain = lines(20_000, |k| format!("let v{k} = v{} + 1", k + 1));
    assert_eq!(analyse(&format!("{chain}let v20000 = 0")).model.lets[0].value.to_string(), "20000");
    assert_eq!(codes(&format!("{chain}let v20000 = v0")), ["cyclic-let"]);
}

#[test]
fn repeated_squaring_overflows() {
    let squares = lines(60, |k| format!("let v{} = v{k} * v{k}", k + 1));
    for start in ["3", "1.0000001", "1 / 3"] {
        assert_eq!(codes(&format!("let v0 = {start}\n{squares}")), ["out-of-range"]);
    }
}

#[test]
fn nodes_are_counted_before_more_shapes_are_made() {
    let disc = |k| format!("obstacle o{k} = regular 100000 radius 99999 at ({k} * 300000, 0)");
    assert_eq!(analyse(&lines(10, disc)).state, State::Valid);
    assert_eq!(codes(&(lines(10, disc) + "point p = (0, 1e6)")), ["too-many-nodes"]);
    assert_eq!(codes(&lines(2_000, disc)), ["too-many-nodes"]);
    assert_eq!(codes("obstacle o = regular 4e9 radius 1 at (0, 0)"), ["too-many-nodes"]);
    assert_eq!(codes("obstacle o = regular 1e90 radius 1 at (0, 0)"), ["too-many-nodes"]);
}

#[test]
fn an_overlong_text_is_refused_unparsed() {
    assert_eq!(codes(&"let a=1\n".repeat(1_250_001)), ["limit-exceeded"]);
    assert_eq!(
        codes(&format!("obstacle o = polygon [{}]", "(1,1),".repeat(2_000_001))),
        ["too-many-nodes"]
    );
    assert_eq!(
        codes(&format!("let a = {}1{}", "(".repeat(129), ")".repeat(129))),
        ["limit-exceeded"]
    );
}

#[test]
fn only_lines_within_a_statement_count_as_tokens() {
    let blank = "\n".repeat(12_000_001);
    assert_eq!(analyse(&format!("{blank}let a = 1{blank}")).state, State::Valid);
    assert_eq!(codes(&format!("let a = ({blank}1)")), ["limit-exceeded"]);
}

#[test]
fn a_thousand_identical_obstacles_give_a_short_report() {
    let analysis = analyse(&lines(1_000, |k| format!("obstacle o{k} = rect (0, 0) to (1, 1)")));
    assert_eq!((analysis.state, analysis.diagnostics.len()), (State::Invalid, 10));
    assert!(analysis.diagnostics[9].message.ends_with("(there are more like this; 10 are shown)"));
}

#[test]
fn shapes_that_are_out_of_range_count_as_nodes_too() {
    let far = lines(2_000, |k| format!("obstacle o{k} = regular 100000 radius 9999 at (4e9, 0)"));
    assert_eq!(codes(&far), [&["out-of-range"; 10][..], &["too-many-nodes"]].concat());
}

#[test]
fn arithmetic_on_long_fractions_is_limited_over_the_whole_file() {
    let long = "let a = 1e-99 * 1e-99 + 1e60\n";
    let costly = format!("0{}", " * a".repeat(1_000));
    assert_eq!(codes(&format!("{long}let b = {costly}")), [""; 0]);
    for statement in
        ["let NAME = X", "point NAME = (X, ROW)", "obstacle NAME = rect (X, ROW) to (1, ROW.5)"]
    {
        let line = |k: usize| {
            statement
                .replace("NAME", &format!("n{k}"))
                .replace("ROW", &k.to_string())
                .replace('X', &costly)
        };
        assert_eq!(codes(&(long.to_owned() + &lines(20, line))), ["limit-exceeded"], "{statement}");
    }
}

#[test]
fn an_enormous_name_gives_a_short_message() {
    let analysis = analyse(&format!("let a = {}", "é".repeat(100_000)));
    let unknown = &analysis.diagnostics[0];
    assert!(unknown.message.len() + unknown.help.len() < 1_000 && unknown.message.ends_with("é`"));
}

#[test]
fn awkward_numbers_anywhere_give_a_bundle_or_an_error() {
    const NUMBERS: &[&str] = &[
        "0",
        "1",
        "3",
        "4",
        "7",
        "-5",
        "45",
        "1/3",
        "0.000001",
        "0.000002",
        "5e-7",
        "1e-99",
        "4e9",
        "-4e9",
        "3999999999.999999",
        "2e9",
        "9223372036854.775807",
        "-9223372036854.775808",
        "1e99",
        "a",
    ];
    const STATEMENTS: &[&str] = &[
        "obstacle NAME = polygon [(?, ?), (?, ?), (?, ?), (?, ?)] rotate ?",
        "obstacle NAME = hull [(?, ?), (?, ?), (?, ?)] move (?, ?)",
        "obstacle NAME = rect (?, ?) to (?, ?) rotate ?",
        "obstacle NAME = regular ? radius ? at (?, ?) rotate ?",
        "point NAME = (?, ? * ?)",
        "bounds (?, ?) to (?, ?)",
        "param epsilon = ? / ?",
        "param max_stretch = ?",
        "query NAME = route n0[?] -> n0[0] expect length < ?",
    ];
    let mut rng = fastrand::Rng::with_seed(1);
    let mut bundles = 0;
    for _ in 0..3_000 {
        let mut text = format!(
            "param scheme = {}\nparam shapes = simple\nlet a = 1 / 7\n",
            ["recursive", "runs", "cones"][rng.usize(..3)]
        );
        for k in 0..rng.usize(1..4) {
            text += &(STATEMENTS[rng.usize(..STATEMENTS.len())].replace("NAME", &format!("n{k}"))
                + "\n");
        }
        let choices = rng.usize(6..=NUMBERS.len());
        while text.contains('?') {
            text = text.replacen('?', NUMBERS[rng.usize(..choices)], 1);
        }
        let built = build(&Compiler::new(&text));
        assert!(built.output.is_some() || built.has_errors(), "{text}");
        bundles += usize::from(built.output.is_some());
        for diagnostic in &built.diagnostics {
            assert!(diagnostic.code != Code::Internal && !diagnostic.help.is_empty(), "{text}");
            assert!(
                diagnostic.fixes.iter().all(|fix| !codes(&fix.apply(&text)).contains(&"syntax")),
                "{text}"
            );
        }
    }
    assert!(bundles > 500, "{bundles}");
}
