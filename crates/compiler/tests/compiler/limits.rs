//! Large and hostile texts get short answers.

use std::fmt::Write;

use domc_compiler::State;

use crate::{analyse, codes};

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
    let disc = |k| format!("obstacle o{k} = regular 50000 radius 9999 at ({k} * 30000, 0)");
    assert_eq!(analyse(&lines(2, disc)).state, State::Valid);
    assert_eq!(codes(&(lines(2, disc) + "point p = (0, 1e6)")), ["too-many-nodes"]);
    assert_eq!(codes(&lines(2_000, disc)), ["too-many-nodes"]);
    assert_eq!(codes("obstacle o = regular 4e9 radius 1 at (0, 0)"), ["too-many-nodes"]);
    assert_eq!(codes("obstacle o = regular 1e90 radius 1 at (0, 0)"), ["too-many-nodes"]);
}

#[test]
fn an_overlong_text_is_refused_unparsed() {
    assert_eq!(codes(&"let a=1\n".repeat(250_001)), ["limit-exceeded"]);
    assert_eq!(
        codes(&format!("obstacle o = polygon [{}]", "(1,1),".repeat(500_001))),
        ["too-many-nodes"]
    );
    assert_eq!(
        codes(&format!("let a = {}1{}", "(".repeat(129), ")".repeat(129))),
        ["limit-exceeded"]
    );
}

#[test]
fn a_thousand_identical_obstacles_give_a_short_report() {
    let analysis = analyse(&lines(1_000, |k| format!("obstacle o{k} = rect (0, 0) to (1, 1)")));
    assert_eq!((analysis.state, analysis.diagnostics.len()), (State::Invalid, 10));
    assert!(analysis.diagnostics[9].message.ends_with("(there are more like this; 10 are shown)"));
}
