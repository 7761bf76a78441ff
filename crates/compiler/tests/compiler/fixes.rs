//! A fix removes its error, keeps the comments, and keeps queries where they pointed.

use domc_compiler::Code;
use fastrand::Rng;

use crate::{analyse, check};

/// The text after each fix of the first diagnostic, none of which may leave an error.
fn mended(text: &str) -> Vec<String> {
    let diagnostic = check(text).remove(0);
    let texts: Vec<String> = diagnostic.fixes.iter().map(|fix| fix.apply(text)).collect();
    for text in &texts {
        let left = check(text);
        assert!(
            left.iter().all(|it| !it.is_error() && it.code != diagnostic.code),
            "{text}\n{left:?}"
        );
    }
    texts
}

#[test]
fn a_dent_has_three_fixes() {
    let text = "# Hall\nobstacle o = polygon [\n  (0, 4), (4, 4), # north\n  (2, 1),\n  (4, 0), (0, 0),\n]\n\
                query q = route o[3] -> o[0]\n";
    let expected = [
        text.replace("polygon", "hull").replace("o[3] -> o[0]", "o[1] -> o[3]"),
        text.replace("  (2, 1),\n", "").replace("o[3]", "o[2]"),
        text.replace("obstacle", "param shapes = simple\nobstacle"),
    ];
    assert_eq!(mended(text), expected);
    assert_eq!(
        mended(&text.replace('\n', "\r\n")),
        expected.map(|text| text.replace('\n', "\r\n"))
    );
}

#[test]
fn obstacles_that_meet_may_be_allowed_to_or_be_made_one() {
    let text = "obstacle a = rect (0, 0) to (2, 4) # west\n\
                obstacle b = hull [(2, 0), # east\n(4, 0), (4, 4), (2, 4)]\nquery q = route a[3] -> b[2]";
    let one = "obstacle a = polygon [(0, 0), (4, 0), (4, 4), (0, 4)] # west\n# east\n\
               query q = route a[3] -> a[2]";
    assert_eq!(mended(text), [&format!("param touching = merge\n{text}"), one]);
}

#[test]
fn each_fix_gives_the_text_that_one_would_type() {
    let deny = "param general_position = deny\n";
    for (text, expected) in [
        (
            "obstacle o = Polygon [(0, 0), (4, 4), (4, 0), (0, 4)] rotate 200\nquery q = route o[1] -> o[0]",
            "obstacle o = hull [(0, 0), (4, 4), (4, 0), (0, 4)] rotate 200\nquery q = route o[2] -> o[0]",
        ),
        (
            "obstacle o = polygon [(0, 0), (4, 0), (4, # again\n0), (2, 3)]\nquery q = route o[2] -> o[3]",
            "# again\nobstacle o = polygon [(0, 0), (4, 0), (2, 3)]\nquery q = route o[1] -> o[2]",
        ),
        (
            "obstacle o = polygon [(2, 1), (4, 4), (0, 4), (0, 0), (4, 0), (2, 1)]",
            "obstacle o = hull [(2, 1), (4, 4), (0, 4), (0, 0), (4, 0), (2, 1)]",
        ),
        (
            "bounds (-1, -1) to (3, 9)\nobstacle o = rect (0, 0) to (4, 4)",
            "bounds (-1, -1) to (4.2, 9)\nobstacle o = rect (0, 0) to (4, 4)",
        ),
        ("bounds (0, 0) to (9, 9)\npoint p = (4e9, 1)", "point p = (4e9, 1)"),
        (
            &format!("{deny}let w = 3\nobstacle o = polygon [(w, 5), (3, 1), (1, 2), (w, 5)]"),
            &format!(
                "{deny}let w = 3\nobstacle o = polygon [(w + 0.001, 5), (3, 1), (1, 2), (w + 0.001, 5)]"
            ),
        ),
        (
            &format!("{deny}obstacle o = polygon [(0, 0), (1, 1), (2, 2), (-1, 3)]"),
            &format!("{deny}obstacle o = polygon [(0, 0), (1, 1), (1.999, 2), (-1, 3)]"),
        ),
        (
            "obstacle o = regular 3 radius 2 at (0, 0)",
            "obstacle o = polygon [(2, 0), (-0.999, 1.732051), (-1, -1.732051)]",
        ),
        ("let aisle = 2\npoint p = (asile, 0)", "let aisle = 2\npoint p = (aisle, 0)"),
        ("param epsilom = 1", "param epsilon = 1"),
        ("param scheme = run", "param scheme = runs"),
    ] {
        assert_eq!(mended(text)[0], expected);
    }
}

#[test]
fn fixes_of_random_polygons_remove_their_error_and_keep_comments_and_queries() {
    let mut rng = Rng::with_seed(1);
    let mut seen = Vec::new();
    for _ in 0..1_500 {
        let mut polygon = |name: &str| {
            let (count, shift) = (rng.usize(3..6), rng.i32(0..2) * 5);
            let pairs: Vec<String> = (0..count)
                .map(|k| format!("({}, # {name}{k}\n {})", rng.i32(0..5) + shift, rng.i32(0..5)))
                .collect();
            format!("obstacle {name} = polygon [{}]\n", pairs.join(", "))
        };
        let text = format!(
            "param general_position = deny\n{}{}query q = route a[1] -> b[0]",
            polygon("a"),
            polygon("b")
        );
        let before = analyse(&text);
        for diagnostic in check(&text) {
            for fix in &diagnostic.fixes {
                let text_after = fix.apply(&text);
                let after = analyse(&text_after);
                assert_eq!(
                    text_after.matches('#').count(),
                    text.matches('#').count(),
                    "{text_after}"
                );
                let subject = |message: &str| message.split(" (").next().map(str::to_owned);
                let remains = check(&text_after).into_iter().any(|it| {
                    it.code == diagnostic.code
                        && subject(&it.message) == subject(&diagnostic.message)
                });
                assert!(!remains, "{text}\n{}", fix.title);
                assert!(after.diagnostics.iter().all(|it| it.code != Code::Syntax), "{text_after}");
                for (old, new) in
                    before.model.queries[0].ends.iter().zip(after.model.queries[0].ends)
                {
                    let Some(at) = old.node.map(|node| before.model.position(node)) else {
                        continue;
                    };
                    let new = new.node.expect(&text_after);
                    let domc_compiler::Node::Vertex { obstacle, .. } = new else { panic!() };
                    let survives = after.model.obstacles[obstacle].vertices.contains(&at);
                    assert!(!survives || after.model.position(new) == at, "{} in {text_after}", at);
                }
                seen.push(diagnostic.code);
            }
        }
    }
    seen.sort();
    seen.dedup();
    assert_eq!(seen.len(), 6, "{seen:?}");
}

#[test]
fn mending_a_dent_leaves_a_turned_obstacle_where_it_was() {
    let text =
        "obstacle o = polygon [(0, 0), (40, 0), (40, 4), (36, 1), (32, 4), (0, 4)] rotate 180";
    let before = analyse(text).model.obstacles[0].vertices.clone();
    let texts = mended(text);
    assert_eq!(texts.len(), 3);
    for text in texts {
        let after = &analyse(&text).model.obstacles[0].vertices;
        assert!(after.len() >= 4 && after.iter().all(|vertex| before.contains(vertex)), "{text}");
    }
}
