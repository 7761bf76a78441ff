//! Valid text gives the right tree.

use domc_syntax::ast::{Expr, ExprKind, ShapeKind, StatementKind};
use domc_syntax::{Decimal, DecimalError, is_name, parse, quote};

use crate::{YARD, parse_file};

fn bracketed(expr: &Expr) -> String {
    match &expr.kind {
        ExprKind::Number(value) => value.to_string(),
        ExprKind::Name(name) => name.text.to_string(),
        ExprKind::Negate(inner) => format!("-{}", bracketed(inner)),
        ExprKind::Chain(first, rest) => {
            let rest = rest.iter().map(|(op, operand)| format!(" {op:?} {}", bracketed(operand)));
            format!("({}{})", bracketed(first), rest.collect::<String>())
        }
        _ => unreachable!(),
    }
}

#[test]
fn every_statement_parses() {
    let parsed = parse_file(YARD);
    assert_eq!(parsed.iter().find_map(|parsed| parsed.error.as_ref()), None);
    let names: Vec<_> = parsed.iter().filter_map(|p| Some(&*p.statement.name()?.text)).collect();
    assert_eq!(names, ["scheme", "aisle", "hall", "shed", "mast", "pond", "gate", "uplink"]);
}

#[test]
fn operators_bind_as_in_arithmetic() {
    for (typed, read) in [
        ("1 + 2 * 3 - 4", "(1 Add (2 Multiply 3) Subtract 4)"),
        ("(1 + 2) / -a", "((1 Add 2) Divide -a)"),
        ("1--+-2", "(1 Subtract 2)"),
        ("−.50 × 1E+3", "(-0.5 Multiply 1000)"),
        ("let * 东门 * été", "(let Multiply 东门 Multiply été)"),
    ] {
        let StatementKind::Let { value, .. } = parse(&format!("LET x = {typed}")).statement.kind
        else {
            panic!("{typed} does not parse");
        };
        assert_eq!(bracketed(&value), read);
    }
}

#[test]
fn spans_cover_what_an_editor_rewrites() {
    let text = "obstacle é = polygon [(-1.5, 2 * a)] # note";
    let statement = parse(text).statement;
    assert_eq!(&text[statement.span.range()], "obstacle é = polygon [(-1.5, 2 * a)]");
    let StatementKind::Obstacle { name, shape, .. } = statement.kind else { panic!() };
    let ShapeKind::Polygon(pairs) = shape.kind else { panic!() };
    let spans = [name.span, pairs[0].span, pairs[0].x.span, pairs[0].y.span];
    assert_eq!(spans.map(|span| &text[span.range()]), ["é", "(-1.5, 2 * a)", "-1.5", "2 * a"]);
}

#[test]
fn keywords_are_not_reserved() {
    let source = "point route = (\n  point,\n  bounds\n)\nquery query = route route -> expect\n\
                  obstacle at = regular radius radius at at (to, to) rotate move";
    let errors: Vec<_> = parse_file(source).into_iter().map(|parsed| parsed.error).collect();
    assert_eq!(errors, [None, None, None]);
}

#[test]
fn crs_keeps_its_text_and_every_digit() {
    let name = r#"PROJCS["a\b # c"]"#;
    let typed = format!("crs {} origin (-123.123456789012345678, 4e1)", quote(name));
    let StatementKind::Crs { text, origin: Some(origin), .. } = parse(&typed).statement.kind else {
        panic!()
    };
    assert_eq!(text, name);
    let (ExprKind::Number(x), ExprKind::Number(y)) = (origin.x.kind, origin.y.kind) else {
        panic!()
    };
    assert_eq!(format!("{x} {y}"), "-123.123456789012345678 40");
}

#[test]
fn decimals_are_exact() {
    let parts = |text: &str| text.parse::<Decimal>().map(|d| (d.mantissa(), d.exponent()));
    assert_eq!(parts("3999999999.999999"), Ok((3_999_999_999_999_999, -6)));
    assert_eq!(parts("-00120.0"), Ok((-12, 1)));
    assert_eq!(parts("0e999999999"), Ok((0, 0)));
    assert_eq!(parts(&format!("0.{}25e501", "0".repeat(500))), Ok((25, -1)));
    assert_eq!(parts(&"9".repeat(50)), Ok((10_i128.pow(38) - 1, 12)));
    assert_eq!(parts("1e99999999999999999999999"), Err(DecimalError::TooLarge));
    assert_eq!(parts("1e-999999999"), Err(DecimalError::TooSmall));
    for malformed in ["", ".", "1e", "1.2.3", "e1", "1,5"] {
        assert_eq!(parts(malformed), Err(DecimalError::Malformed));
    }
}

#[test]
fn names_are_unicode_identifiers() {
    assert!(["a", "_1", "Größe", "东门", "route"].into_iter().all(is_name));
    assert!(!["", "1a", "a b", "a-b", "a[0]"].into_iter().any(is_name));
}
