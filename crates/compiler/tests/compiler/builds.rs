//! Routes, expectations and the memory budget.

use domc_compiler::{Code, Compiler, Overrides};
use domc_tables::{Bundle, Scheme};

use crate::build;

/// The way from `a` to `b` is 5 + 4 + 5 long.
const SITE: &str = "param general_position = allow\nparam max_stretch = 1\n\
                    obstacle shed = polygon [(0, 9), (4, 9), (4, 0), (0, 0)]\n\
                    point a = (-3, 4)\npoint b = (7, 4)\n";

#[test]
fn every_scheme_answers_queries_from_its_tables() {
    let mut compiler =
        Compiler::new(&format!("{SITE}query q = route a -> b\nquery r = route b -> b"));
    for &scheme in Scheme::ALL {
        compiler.set_overrides(Overrides::new(Some(scheme), None, None));
        let built = build(&compiler);
        let (model, output) = (&built.analysis.model, built.output.unwrap());
        let [route, stay] = &output.routes[..] else { panic!() };
        let names: Vec<String> =
            route.path.nodes.iter().map(|&node| model.node_name(node)).collect();
        assert_eq!(names, ["a", "shed[3]", "shed[2]", "b"]);
        assert_eq!((route.path.length, route.stretch(), &route.shortest), (14.0, 1.0, &route.path));
        assert_eq!((stay.path.nodes.len(), stay.path.length, stay.stretch()), (1, 0.0, 1.0));

        let bundle = Bundle::from_bytes(&output.bytes).unwrap();
        assert_eq!((bundle.scheme(), &bundle), (scheme, &*output.bundle));
        assert_eq!(bundle.site().position(bundle.site().node("shed[1]").unwrap()), [4.0, 9.0]);
    }
}

#[test]
fn files_with_next_to_nothing_build() {
    for (text, nodes) in
        [("", 0), ("point a = (0, 0)", 1), ("obstacle o = regular 3 radius 1 at (0, 0)", 3)]
    {
        for scheme in Scheme::ALL {
            let built = build(&Compiler::new(&format!("param scheme = {scheme}\n{text}")));
            assert_eq!(built.output.unwrap().bundle.site().node_count(), nodes);
        }
    }
}

#[test]
fn a_failed_expectation_is_an_error_that_shows_the_measured_value() {
    for (expectation, message) in [
        (
            "length <= 14 expect length >= 14 expect stretch <= 1 expect hops < 4 expect hops > 2",
            None,
        ),
        ("length < 14", Some("the route of `q` has a length of 14")),
        ("length <= 13.999999", Some("the route of `q` has a length of 14")),
        ("stretch > 1", Some("the route of `q` has a stretch of 1")),
        ("hops <= 2", Some("the route of `q` has 3 hops")),
    ] {
        let compiler = Compiler::new(&format!("{SITE}query q = route a -> b expect {expectation}"));
        assert_eq!(compiler.snapshot().check().unwrap(), []);
        let built = build(&compiler);
        assert_eq!(built.diagnostics.first().map(|it| it.message.as_str()), message);
        assert_eq!((built.has_errors(), built.output.is_some()), (message.is_some(), true));
    }
    let diagonal =
        "point a = (0, 0)\npoint b = (1, 1)\nquery q = route a -> b expect length <= 1.4142";
    let message = &build(&Compiler::new(diagonal)).diagnostics[0].message;
    assert_eq!(message, "the route of `q` has a length of 1.41421");
}

#[test]
fn denied_general_position_makes_no_tables() {
    let built = build(&Compiler::new(&SITE.replace("allow", "deny")));
    assert!(built.has_errors() && built.output.is_none());
    assert_eq!(built.stages.iter().filter(|stage| stage.ran).count(), 4);
}

#[test]
fn a_build_over_its_budget_is_refused_until_the_budget_is_raised() {
    let mut compiler = Compiler::new(SITE);
    compiler.set_memory_budget(10);
    let built = build(&compiler);
    assert_eq!((built.diagnostics[0].code, built.output.is_none()), (Code::MemoryBudget, true));
    compiler.set_memory_budget(1 << 26);
    assert_eq!(
        build(&compiler).output.unwrap().bytes,
        build(&Compiler::new(SITE)).output.unwrap().bytes
    );
}

#[test]
fn quick_answers_need_a_valid_text() {
    let text = format!("{SITE}query q = route a -> b\n");
    let mut compiler = Compiler::new(&text);
    let (snapshot, model) = (compiler.snapshot(), &compiler.analysis().model);
    let [a, b] = ["a", "b"].map(|name| model.node_named(name).unwrap());
    let path = snapshot.shortest_path(a, b).unwrap().unwrap();
    let mut seen: Vec<_> =
        snapshot.seen_from(a).unwrap().unwrap().iter().map(|&n| model.node_name(n)).collect();
    seen.sort();
    assert_eq!((path.length, seen), (14.0, vec!["shed[0]".to_owned(), "shed[3]".to_owned()]));

    compiler.set_text(&format!("{text}obstacle x ="));
    assert_eq!(compiler.snapshot().shortest_paths(), Ok(None));
}
