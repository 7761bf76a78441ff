//! What diagnostics say and point at.

use domc_compiler::{Code, Place, Severity};
use domc_geometry::Point;

use crate::{build, check};

/// The first diagnostic's message, then each label as `text under it: remark`.
fn first_message(text: &str) -> Vec<String> {
    let diagnostic = check(text).remove(0);
    assert_eq!(diagnostic.span, diagnostic.labels[0].span);
    let labels =
        diagnostic.labels.iter().map(|it| format!("{}: {}", &text[it.span.range()], it.text));
    [diagnostic.message.clone()].into_iter().chain(labels).collect()
}

#[test]
fn messages_point_at_the_vertices_concerned() {
    let shed = "obstacle shed = polygon [(0, 0), (4, 0), (4, 4), (0, 4)]";
    let cases: [(&str, &[&str]); 8] = [
        (
            "obstacle é = polygon [(0, 0), (4, 0), (1 + 1, 1), (4, 4), (0, 4)]",
            &["`é` is not convex at (2, 1)", "(1 + 1, 1): `é[2]` dents inward"],
        ),
        (
            "obstacle o = polygon [(0, 0), (4, 4), (4, 0), (0, 4)] move (1, 0)",
            &[
                "two edges of `o` meet at (3, 2)",
                "(0, 0), (4, 4): the edge from `o[0]` to `o[1]`",
                "(4, 0), (0, 4): the edge from `o[2]` to `o[3]`",
            ],
        ),
        (
            &format!("{shed}\nobstacle lean = hull [(4, 2), (9, 0), (9, 5)]"),
            &[
                "`shed` and `lean` meet at (4, 2)",
                "(4, 2): `lean[0]` is there",
                "(4, 0), (4, 4): the edge from `shed[1]` to `shed[2]` passes there",
            ],
        ),
        (
            &format!("{shed}\nobstacle box = rect (1, 1) to (2, 2)"),
            &[
                "`shed` and `box` meet at (1, 1)",
                "(1, 1): `box[0]` is there",
                "shed: `shed` covers that point",
            ],
        ),
        (
            &format!("{shed}\nbounds (-1, -1) to (4, 9)"),
            &[
                "`shed` is not strictly inside the bounds",
                "(4, 0): `shed[1]` is at (4, 0)",
                "(4, 4): `shed[2]` is at (4, 4)",
                "bounds (-1, -1) to (4, 9): the bounds",
            ],
        ),
        (
            shed,
            &[
                "2 pairs of vertices have the same x, such as `shed[0]` and `shed[3]`",
                "(0, 0): `shed[0]` is at (0, 0)",
                "(0, 4): `shed[3]` is at (0, 4)",
                "(4, 0): `shed[1]` and `shed[2]` also have the same x",
            ],
        ),
        (
            "obstacle a = polygon [(0.1, 0.3), (0.3, 0.9), (0, 1)]\n\
             obstacle b = polygon [(0.7, 2.1), (2, 2.2), (1.5, 4)]",
            &[
                "`a[0]`, `a[1]` and `b[0]` lie on a line",
                "(0.1, 0.3): `a[0]` is at (0.1, 0.3)",
                "(0.3, 0.9): `a[1]` is at (0.3, 0.9)",
                "(0.7, 2.1): `b[0]` is at (0.7, 2.1)",
            ],
        ),
        (
            "let a = b\nlet b = a",
            &["`a` depends on itself", "a: this needs `b`", "b: this needs `a`"],
        ),
    ];
    for (text, expected) in cases {
        assert_eq!(first_message(text), expected);
    }
}

#[test]
fn a_dent_is_placed_in_the_plane_and_mentions_simple_shapes() {
    let dent = check("obstacle o = polygon [(0, 0), (4, 0), (2, 1), (4, 4), (0, 4)]").remove(0);
    assert_eq!(dent.places, [Place::Point(Point::new(2_000_000, 1_000_000))]);
    assert!(dent.help.contains("param shapes = simple"));
}

#[test]
fn general_position_warns_once_a_kind_or_denies_or_is_skipped() {
    let racks = "obstacle a = rect (0, 0) to (2, 1)\nobstacle b = rect (0, 2) to (2, 3)";
    let with = |level: &str| check(&format!("param general_position = {level}\n{racks}"));
    let mut warnings: Vec<_> = with("warn").iter().map(|it| (it.code, it.severity)).collect();
    warnings.sort_by_key(|&(code, _)| code);
    assert_eq!(
        warnings,
        [Code::CollinearVertices, Code::SharedX].map(|code| (code, Severity::Warning))
    );
    assert!(with("warn").iter().any(|it| it.message.starts_with("8 triples")));
    assert_eq!(with("deny").iter().filter(|it| it.is_error()).count(), 4);
    assert_eq!(with("allow"), []);
}

#[test]
fn explanations_show_a_text_with_the_code_and_one_without() {
    for &code in Code::ALL {
        let paragraphs = code.explanation().split("\n\n");
        let examples: Vec<&str> = paragraphs.filter(|text| text.starts_with("    ")).collect();
        let [wrong, right] = examples[..] else {
            assert!(matches!(code, Code::LimitExceeded | Code::MemoryBudget | Code::Internal));
            continue;
        };
        let all = |text| build(&crate::maps::with_yard(text)).diagnostics;
        assert!(all(wrong).iter().any(|it| it.code == code), "{code}");
        assert!(all(right).iter().all(|it| it.code != code && !it.is_error()), "{code}");
    }
}
