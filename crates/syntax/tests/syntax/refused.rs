//! One typo gives one message, and no text can crash the parser.

use std::fmt::Write;

use domc_syntax::{
    ErrorKind, Keyword, MAX_NESTING, MAX_SOURCE_BYTES, format, parse, split, tokens,
};
use fastrand::Rng;

use crate::{YARD, parse_file};

const TYPOS: &[&str] = &[
    "point a = (1,2,3)",
    "point sensor-1 = (1, 2)",
    "obstacle a = disc radius 3 at (1, 1)",
    "obstacle a = line [(0, 0), (1, 1)] width 2",
    "wall a = rect (0, 0) to (1, 1)",
    "wall a = line [(0, 0), (1, 1)]",
    "point a = (0, 0) repeat 3",
    "query a = route b -> c expect unreachable expect hops < 3",
    "obstacle a = rect (0, 0) to (1, 1) rotate 45°",
    "obstcle a = rect (0, 0) to (1, 1)",
    "obstacle a = rectangle (0, 0) to (1, 1)",
    "obstacle a = circle 3",
    "obstacle a rect (0, 0) to (1, 1)",
    "obstacle a = rect (0, 0) (1, 1)",
    "obstacle a = rect (0, 0) to (1, 1) rotat 3",
    "obstacle a = polygon [(0, 0), (1, 0), (0, 1)",
    "obstacle a = polygon [(0, 0), (1, 0) (0, 1)]",
    "obstacle a = polygon [(0, 0), (1, 0, (0, 1)]",
    "obstacle a = polygon\n  (0, 0),\n  (1, 0)\n]",
    "obstacle a =\n  rect (0, 0) to (1, 1)",
    "rotate 10",
    "point my gate = (1, 2)",
    "point = (1, 2)",
    "gate = (1, 2)",
    "point a = (1 2)",
    "point a = (1,",
    "point a = (1, 2, 3)",
    "point a = (1,5, 2,25)",
    "point a = (1, 2,5)",
    "point a = (1,5; 2,5)",
    "point a = (1,000, 2)",
    "point a = (1, 2);",
    "param epsilon = 0,5",
    "let a = 1e999999999",
    "let a = 1 +",
    "let a = 5m",
    "let a = 1 // one",
    "let a = \u{1b}[31m",
    "let a = \u{202e}1",
    "let a = 😀",
    "query q = a -> b",
    "query q = route a to b",
    "query q = route a -> b expect strech <= 2",
    "query q = route a -> b expect stretch = 2",
    "crs \"EPSG:4326",
    "crs \"x\" origin 7, 1",
    "point a = (10m, 10m)",
    "let diagonal = sqrt(2)",
    "obstacle my wall = rect (0, 0) to (1, 1)",
    "query q = route a -> b expect hops < 3 and length < 9",
    "point a = (1, 2) on upper repeat 3 by (1, 0)",
    "map m = \"a.dxf\" on upper unit mm",
    "clearance = 0.3",
];

#[test]
fn messages_say_what_to_do() {
    let mut report = String::new();
    for typo in TYPOS {
        let [parsed, next] = &parse_file(&format!("{typo}\n\npoint next = (0, 0)"))[..] else {
            panic!("{typo} is not one statement");
        };
        assert_eq!(next.error, None);
        let error = parsed.error.as_ref().unwrap();
        let (at, name) =
            (&typo[error.span.range()], parsed.statement.name().map(|name| &name.text));
        writeln!(report, "{typo:?} declares {:?} {name:?}", parsed.statement.keyword()).unwrap();
        writeln!(report, "  {} {at:?}: {error}\n  {}", error.span.start, error.help).unwrap();
        if let Some(fix) = &error.fix {
            let mut mended = typo.to_string();
            mended.replace_range(fix.span.range(), &fix.replacement);
            writeln!(report, "  {}: {mended}", fix.title).unwrap();
        }
    }
    insta::assert_snapshot!(report);
}

#[test]
fn dropping_any_token_gives_at_most_one_error() {
    for token in tokens(YARD) {
        let mut source = YARD.to_owned();
        source.replace_range(token.span.range(), " ");
        let errors: Vec<_> = parse_file(&source).into_iter().filter_map(|p| p.error).collect();
        assert!(errors.len() <= 1, "{source}\n{errors:#?}");
    }
}

#[test]
fn nesting_is_limited() {
    let nested = |depth| format!("let a = {}1{}", "1+2*-(".repeat(depth), ")".repeat(depth));
    assert!(format(&nested(MAX_NESTING)).is_ok());
    for depth in [MAX_NESTING + 1, 100_000] {
        let parsed = parse(&nested(depth));
        assert_eq!(parsed.error.unwrap().kind, ErrorKind::Limit);
        assert_eq!(parsed.statement.keyword(), Some(Keyword::Let));
    }
}

#[test]
fn long_expressions_need_no_stack() {
    assert_eq!(parse(&format!("let a = {}1", "1+".repeat(1_000_000))).error, None);
    assert_eq!(parse(&format!("let a = {}1", "-".repeat(200_000))).error, None);
}

#[test]
fn a_statement_is_limited_even_if_it_is_mostly_line_ends() {
    let errors = format(&format!("let a = (1{})", "\n".repeat(4_000_000))).unwrap_err();
    assert_eq!(errors[0].kind, ErrorKind::Limit);
}

#[test]
fn the_source_is_limited() {
    let error = split(&" ".repeat(MAX_SOURCE_BYTES + 1)).err().unwrap();
    assert_eq!(error.message, "the source is over the limit of 64 MiB");
}

#[test]
fn spans_in_damaged_text_lie_on_characters() {
    let alphabet: Vec<char> =
        "()[],=#\"\\\r\n -.e1é东😀→−\u{2028}\u{FEFF}\u{301}\0".chars().collect();
    let mut rng = Rng::with_seed(2);
    for _ in 0..1000 {
        let mut chars: Vec<char> = YARD.chars().collect();
        for _ in 0..rng.usize(1..40) {
            let at = rng.usize(..chars.len());
            chars[at] = *rng.choice(&alphabet).unwrap();
        }
        let source: String = chars.into_iter().collect();
        assert!(tokens(&source).all(|token| source.get(token.span.range()).is_some()), "{source}");
        for error in format(&source).err().unwrap_or_default() {
            assert!(source.get(error.span.range()).is_some(), "{source}");
            assert!(!error.message.contains(char::is_control), "{source}");
        }
    }
}
