//! The formatter keeps comments and meaning, and is idempotent.

use domc_syntax::{TokenKind, format, tokens};
use fastrand::Rng;

use crate::{YARD, parse_file};

#[test]
fn formatted_text_is_left_alone() {
    for source in [YARD, "", "# only a comment\n", &YARD.replace('\n', "\r\n")] {
        assert_eq!(format(source).unwrap(), source);
    }
}

#[test]
fn spelling_and_spacing_are_evened_out() {
    let source = "\u{FEFF}\n\n  #head  \n\n\n\nLET\tTo=− 1.50e−2×( 2+-To )#why\n\
                  Obstacle a=POLYGON[(0,0) ,(1,0),(0,1),]Rotate-5\n\
                  obstacle b = hull [ # open\n(0,0),(1,0) # row\n\n  # own\n,(0, # y\n1)] move(1,1)\n\
                  query q=ROUTE a [ 0 ]→Route EXPECT Stretch≤2";
    insta::assert_snapshot!(format(source).unwrap(), @r"
    #head

    let To = -1.50e-2 * (2 + -To) #why
    obstacle a = polygon [(0, 0), (1, 0), (0, 1)] rotate -5
    obstacle b = hull [ # open
      (0, 0), (1, 0), # row

      # own
      (0, # y
        1),
    ] move (1, 1)
    query q = route a[0] -> Route expect stretch <= 2
    ");
}

#[test]
fn long_lists_are_wrapped() {
    let text = format(&format!("obstacle a = hull [{}]", "(100, 200),".repeat(20))).unwrap();
    assert_eq!(text.lines().map(str::len).collect::<Vec<_>>(), [19, 97, 97, 49, 1]);
}

#[test]
fn broken_text_is_refused() {
    let errors = format("let a = 1\nlet b =\nlet c = )").unwrap_err();
    assert_eq!(errors.iter().map(|error| error.span.start).collect::<Vec<_>>(), [17, 26]);
    assert_eq!(format(&"@\n".repeat(1000)).unwrap_err().len(), 10);
}

#[test]
fn any_layout_keeps_its_meaning_and_comments() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..300 {
        let plain: String = (0..rng.usize(1..5)).map(|_| expand("STATEMENT", &mut rng)).collect();
        let source = scramble(&plain, &mut rng);
        let formatted = format(&source).unwrap_or_else(|errors| panic!("{source}\n{errors:?}"));
        assert_eq!(meaning(&formatted), meaning(&plain), "{source}");
        assert_eq!(comments(&formatted), comments(&source), "{source}");
        assert_eq!(format(&formatted).unwrap(), formatted, "{source}");
    }
}

/// A random phrase of the grammar, with its tokens separated by spaces.
fn expand(symbol: &str, rng: &mut Rng) -> String {
    let choices: &[&str] = match symbol {
        "STATEMENT" => &[
            "let NAME = EXPR \n",
            "bounds PAIR to PAIR \n",
            "Point NAME = PAIR \n",
            "crs \"a#b\" origin ( - 1.5 , 2 ) \n",
            "obstacle NAME = polygon [ PAIRS ] \n",
            "OBSTACLE NAME = hull [ PAIRS ] rotate EXPR move PAIR \n",
            "obstacle NAME = regular EXPR RADIUS EXPR at PAIR \n",
            "query NAME = route NAME [ EXPR ] → NAME expect length ≤ EXPR \n",
        ],
        "PAIRS" => &["", "PAIR", "PAIR , PAIRS", "PAIR , PAIR , PAIR , PAIRS"],
        "PAIR" => &["( EXPR , EXPR )"],
        "EXPR" => &["NAME", "1000.250", ".5", "2e−3", "− EXPR", "( EXPR - EXPR )", "EXPR * + EXPR"],
        "NAME" => &["a", "Point", "TO", "hull", "bounds", "Größe"],
        token => return format!("{token} "),
    };
    rng.choice(choices).unwrap().split(' ').map(|part| expand(part, rng)).collect()
}

/// Puts spaces, line ends and comments wherever they are allowed.
fn scramble(plain: &str, rng: &mut Rng) -> String {
    let (mut text, mut depth, restlessness) = (String::new(), 0, rng.usize(..4));
    for token in plain.split(' ').filter(|token| !token.is_empty()) {
        depth += i32::from("([".contains(token)) - i32::from(")]".contains(token));
        text += if token == "\n" { "" } else { token };
        text += rng.choice([" ", "\t", "\u{A0} "]).unwrap();
        let mut breaks = usize::from(token == "\n");
        if (depth > 0 || token == "\n") && rng.usize(..12) < restlessness {
            breaks += rng.usize(1..4);
        }
        for _ in 0..breaks {
            if rng.bool() {
                text += &format!("# (\" {} ,", rng.u8(..));
            }
            text += rng.choice(["\n", "\r\n", "\r"]).unwrap();
        }
    }
    text
}

/// The trees without their spans.
fn meaning(source: &str) -> String {
    let trees = format!("{:?}", parse_file(source));
    trees.split("Span {").map(|part| part.split_once('}').map_or("", |(_, rest)| rest)).collect()
}

fn comments(source: &str) -> Vec<&str> {
    let comments = tokens(source).filter(|token| token.kind == TokenKind::Comment);
    comments.map(|token| &source[token.span.range()]).collect()
}

#[test]
fn a_map_gets_plain_options_and_keeps_its_values() {
    let source = "MAP a=\"A.dxf\" LAYER Wall Wall-Width -0 gap 1-x clip(0,0)to(1,1) fill-lines\n\
                  query q=route a . Wall[0]+a.b[1]->a.Route";
    let formatted = "map a = \"A.dxf\" layer Wall wall_width -0 gap 1 - x clip (0, 0) to (1, 1) fill_lines\n\
                     query q = route a.Wall[0]+a.b[1] -> a.Route\n";
    assert_eq!(format(source).unwrap(), formatted);
    assert_eq!(format(formatted).unwrap(), formatted);
}
