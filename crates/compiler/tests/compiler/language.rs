//! Numbers, names, params and the model.

use domc_compiler::{Compiler, GeneralPosition, Node, Overrides, Shapes, State, SymbolKind};
use domc_tables::Scheme;

use crate::{analyse, codes};

fn value(expr: &str) -> String {
    let analysis = analyse(&format!("let x = {expr}\nlet third = 1 / 3"));
    assert_eq!(analysis.diagnostics, [], "{expr}");
    analysis.model.lets[0].value.to_string()
}

#[test]
fn arithmetic_is_exact() {
    for (expr, expected) in [
        ("0.1 + 0.2 - 0.3", "0"),
        ("third * 3", "1"),
        ("2 + 3 * 4 - -(1 + .5)", "15.5"),
        ("8 / 4 / 2", "1"),
        ("(1 / -3 - 1 / 7) / (5 / -21)", "2"),
        ("-100", "-100"),
        ("-.000001", "-0.000001"),
        ("1e30 + 0.000001 - 1e30", "0.000001"),
        ("1e-9 * 1e3", "0.000001"),
        ("9e12 + 9e12 - 17e12", "1000000000000"),
        ("3999999999.999999", "3999999999.999999"),
        ("third", "0.3333333333333333"),
    ] {
        assert_eq!(value(expr), expected, "{expr}");
    }
}

#[test]
fn coordinates_are_rounded_once_with_halves_away_from_zero() {
    let model = &analyse("point a = (2 / 3, -0.0000005)\npoint b = (0.0000004 * 3, 4e9)").model;
    let pairs: Vec<_> = model.points.iter().map(|point| point.at.to_string()).collect();
    assert_eq!(pairs, ["(0.666667, -0.000001)", "(0.000001, 4000000000)"]);
}

#[test]
fn one_mistake_gives_one_message() {
    let uses = "\npoint p = (w, 0)\nobstacle o = rect (w, 1) to (9, 9)\nquery q = route p -> o[1]";
    for (line, code) in [
        ("let w = 1 / (0.1 + 0.2 - 0.3)", "division-by-zero"),
        ("let w = w + w", "cyclic-let"),
        ("let w = v\nlet v = w", "cyclic-let"),
        ("let w = (1", "syntax"),
        ("lett w = 1", "syntax"),
        ("w = 1", "syntax"),
        ("let w = v", "unknown-name"),
        ("let w = 1e999999999", "out-of-range"),
        ("let w = 1e99 * 1e99 * 1e99 * 1e99", "out-of-range"),
        ("let w = 1\nlet w = 2", "duplicate-name"),
        ("let w = 1\npoint o2 = (0, 0)\nobstacle o2 = rect (0, 0) to (0, 0)", "duplicate-name"),
        ("let w = 1\nquery r = route o -> p", "no-such-vertex"),
        ("let w = 1\nquery r = route o[0.5] -> p", "no-such-vertex"),
        ("let w = 1\nquery r = route o[-1] -> p", "no-such-vertex"),
        ("let w = 1\nquery r = route p[0] -> p", "no-such-vertex"),
        ("let w = 1\nquery r = route w -> p", "unknown-name"),
        ("let w = 1\nparam scheme = 3", "invalid-param"),
        ("let w = 1\nparam scheme = +(runs)", "invalid-param"),
        ("let w = 1\nparam scheme = rnus\nparam epsilon = 0", "invalid-param"),
        ("let w = 1\nobstacle a = polygon [\n(20, 0), (24, 0))\n(24, 4),\n]", "syntax"),
        ("let w = 1\nparam max_stretch = w - 0.1", "invalid-param"),
        ("let w = 1\nparam epsilon = -1", "invalid-param"),
        ("let w = 1\nbounds (0, 0) to (0, 99)", "degenerate-shape"),
        ("let w = 1\ncrs \"a\"\ncrs \"b\"", "duplicate-setting"),
    ] {
        assert_eq!(codes(&format!("{line}{uses}")), [code], "{line}");
    }
}

#[test]
fn a_slip_in_param_shapes_does_not_make_every_dent_an_error() {
    let dent = "obstacle o = polygon [(0, 0), (4, 0), (2, 1), (4, 4), (0, 4)]";
    for (line, code) in [
        ("param shapes = simpel", "invalid-param"),
        ("param shapes simple", "syntax"),
        ("shapes = simple", "syntax"),
        ("param shape = simple", "unknown-param"),
        ("param shapes = convex\nparam shapes = simple", "duplicate-setting"),
    ] {
        assert_eq!(codes(&format!("{line}\n{dent}")), [code], "{line}");
    }
    assert_eq!(codes(&format!("param scheme = x\n{dent}")), ["invalid-param", "not-convex"]);
}

#[test]
fn an_origin_may_be_computed_and_is_not_put_on_the_grid() {
    let analysis = analyse("let east = 5\ncrs \"lonlat\" origin (east + 1 / 3, 1e-8)");
    assert_eq!(analysis.model.crs.as_ref().unwrap().origin, Some([16.0 / 3.0, 1e-8]));
}

#[test]
fn many_errors_of_one_kind_do_not_hide_another() {
    let points: String = (1..50).map(|y| format!("point p{y} = (1, {y})\n")).collect();
    let found = codes(&format!(
        "obstacle a = rect (0, 0) to (9, 99)\nobstacle b = rect (8, 1) to (12, 2)\n{points}"
    ));
    assert!(found.contains(&"obstacles-meet") && found.contains(&"point-inside-obstacle"));
}

#[test]
fn lets_shapes_and_queries_have_their_own_names() {
    assert_eq!(codes("let a = 1\npoint a = (a, a)\nquery a = route a -> a"), [""; 0]);
}

#[test]
fn params_have_defaults_and_can_be_overridden() {
    let text = "PARAM Scheme = RUNS\nparam epsilon = e\nlet e = 0\nparam shapes = simple";
    let mut compiler = Compiler::new(text);
    let params = compiler.analysis().model.params;
    assert_eq!((params.scheme, params.epsilon, params.max_stretch), (Scheme::Runs, 0.0, None));
    assert_eq!((params.general_position, params.shapes), (GeneralPosition::Warn, Shapes::Simple));
    assert_eq!(compiler.analysis().state, State::Valid);

    let cones = Overrides::new(Some(Scheme::Cones), None, None);
    compiler.set_overrides(cones);
    assert_eq!(compiler.analysis().diagnostics[0].message, "`epsilon` cannot be 0");
    compiler.set_overrides(Overrides::new(cones.scheme, Some(f64::NAN), None));
    assert_eq!(
        compiler.analysis().diagnostics[0].message,
        "`epsilon` cannot be NaN (given as an option)"
    );
    compiler.set_overrides(Overrides::new(cones.scheme, Some(0.25), Some(1.1)));
    let params = compiler.analysis().model.params;
    assert_eq!(
        (params.scheme, params.epsilon, params.max_stretch),
        (Scheme::Cones, 0.25, Some(1.1))
    );
    assert_eq!(compiler.analysis().state, State::Valid);
}

#[test]
fn the_model_survives_broken_lines() {
    let text = "obstacle half = polygon [(0, 0), (1,\n\
                let side = 4\n\
                obstacle shed = rect (0, 0) to (side, side)\n\
                crs \"EPSG:28992\" origin (85000, 446000.5)\n\
                query walk = route shed[side - 1] -> half[0] expect hops <= side";
    let analysis = analyse(text);
    let model = &analysis.model;
    assert_eq!((analysis.state, codes(text)), (State::Broken, vec!["syntax"]));
    assert_eq!(model.crs.as_ref().unwrap().origin, Some([85000.0, 446000.5]));

    let corner = Node::Vertex { obstacle: 0, vertex: 3 };
    assert_eq!(model.queries[0].ends.map(|end| end.node), [Some(corner), None]);
    assert_eq!(model.queries[0].expectations[0].limit, 4.0);
    assert_eq!(model.node_named("shed[3]"), Some(corner));
    assert_eq!(model.node_at(model.position(corner)), Some(corner));
    assert_eq!(&text[model.obstacles[0].vertex_span(2).range()], "(side, side)");

    let side = model.symbol_at(text.len() as u32).unwrap();
    assert_eq!((side.kind, side.references.len()), (SymbolKind::Let, 4));
    assert!(side.references.iter().all(|span| &text[span.range()] == "side"));
    assert_eq!(model.symbols[0].references.len(), 1);
}

#[test]
fn bounds_are_chosen_with_a_margin() {
    for (text, expected) in [
        ("", ["(-1, -1)", "(1, 1)"]),
        ("obstacle o = rect (3, 0.5) to (103, 20)", ["(-2, -5)", "(108, 25)"]),
        ("bounds (9, 0) to (0, 5)", ["(0, 0)", "(9, 5)"]),
    ] {
        let bounds = analyse(text).model.bounds;
        assert_eq!([bounds.min, bounds.max].map(|at| at.to_string()), expected);
    }
}
