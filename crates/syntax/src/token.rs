//! Text to tokens. Every text can be read: what fits nothing is [`TokenKind::Unknown`].

use logos::{Lexer, Logos};
use unicode_ident::{is_xid_continue, is_xid_start};

use crate::Span;

/// A token and its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Token {
    /// What it is.
    pub kind: TokenKind,
    /// Where it is.
    pub span: Span,
}

/// The kinds of token. Signs that word processors substitute count as the ones they replace.
#[derive(Logos, Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[logos(skip r"[ \t\x0B\x0C\u{A0}\u{2000}-\u{200B}\u{202F}\u{205F}\u{2060}\u{3000}\u{FEFF}]+")]
#[non_exhaustive]
pub enum TokenKind {
    /// A word that is no keyword.
    #[regex("[A-Za-z_]", finish_word)]
    Name,
    /// A word spelled like a keyword, in any case. It may still serve as a name.
    Keyword(Keyword),
    /// `12`, `1.5`, `.5` or `1e3`, without a sign.
    #[regex(r"([0-9]+\.?[0-9]*|\.[0-9]+)([eE][-+−]?[0-9]+)?")]
    Number,
    /// Text in double quotes, in which `\"` and `\\` stand for `"` and `\`.
    #[regex(r#""([^"\\\r\n]|\\[^\r\n])*""#)]
    Text,
    /// From `#` to the end of the line.
    #[token("#", finish_line)]
    Comment,
    /// LF, CRLF or CR.
    #[regex(r"\r\n|\n|\r")]
    Newline,
    /// `(`
    #[token("(")]
    OpenParen,
    /// `)`
    #[token(")")]
    CloseParen,
    /// `[`
    #[token("[")]
    OpenBracket,
    /// `]`
    #[token("]")]
    CloseBracket,
    /// `,`
    #[token(",")]
    Comma,
    /// `=`
    #[token("=")]
    Equals,
    /// `+`
    #[token("+")]
    Plus,
    /// `-`, the minus sign, or a dash.
    #[regex(r"[-−\u{2010}-\u{2014}\u{FE63}\u{FF0D}]")]
    Minus,
    /// `*` or `×`
    #[regex("[*×]")]
    Star,
    /// `/` or `÷`
    #[regex("[/÷]")]
    Slash,
    /// `->` or an arrow.
    #[regex(r"[-−\u{2010}-\u{2014}]>|[→⟶➔➜➝➞⇒]")]
    Arrow,
    /// `<`
    #[token("<")]
    Less,
    /// `<=` or `≤`
    #[regex("<=|[≤⩽]")]
    AtMost,
    /// `>=` or `≥`
    #[regex(">=|[≥⩾]")]
    AtLeast,
    /// `>`
    #[token(">")]
    Greater,
    /// A character that the language does not use, or text whose quote is not closed.
    Unknown,
    /// `.`, as in `depot.dock`.
    #[token(".")]
    Dot,
    /// `<->` or an arrow with two heads.
    #[regex(r"<[-−\u{2010}-\u{2014}]>|[↔⟷⇔]")]
    TwoWayArrow,
}

impl TokenKind {
    pub(crate) fn is_word(self) -> bool {
        matches!(self, Self::Name | Self::Keyword(_))
    }

    pub(crate) fn opens(self) -> bool {
        matches!(self, Self::OpenParen | Self::OpenBracket)
    }

    pub(crate) fn closes(self) -> bool {
        matches!(self, Self::CloseParen | Self::CloseBracket)
    }

    /// The plain spelling of a keyword or a sign.
    pub(crate) fn spelling(self) -> Option<&'static str> {
        Some(match self {
            Self::Keyword(keyword) => keyword.as_str(),
            Self::OpenParen => "(",
            Self::CloseParen => ")",
            Self::OpenBracket => "[",
            Self::CloseBracket => "]",
            Self::Comma => ",",
            Self::Dot => ".",
            Self::Equals => "=",
            Self::Plus => "+",
            Self::Minus => "-",
            Self::Star => "*",
            Self::Slash => "/",
            Self::Arrow => "->",
            Self::TwoWayArrow => "<->",
            Self::Less => "<",
            Self::AtMost => "<=",
            Self::AtLeast => ">=",
            Self::Greater => ">",
            _ => return None,
        })
    }
}

macro_rules! keywords {
    ($($variant:ident $spelling:literal),* $(,)?) => {
        /// A word with a meaning in some position. None is reserved.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Keyword {
            $(#[doc = concat!("`", $spelling, "`")] $variant),*
        }

        impl Keyword {
            /// Every keyword.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The spelling in lower case.
            pub const fn as_str(self) -> &'static str {
                match self {
                    $(Self::$variant => $spelling),*
                }
            }
        }
    };
}

keywords! {
    Obstacle "obstacle", Point "point", Query "query", Let "let", Param "param", Bounds "bounds",
    Crs "crs", Polygon "polygon", Rect "rect", Regular "regular", Hull "hull", Rotate "rotate",
    Move "move", To "to", Radius "radius", At "at", Route "route", Expect "expect",
    Stretch "stretch", Length "length", Hops "hops", Origin "origin", Floor "floor", Wall "wall",
    Opening "opening", Circle "circle", Line "line", Width "width", Repeat "repeat", By "by",
    Unreachable "unreachable", Image "image", From "from", Map "map", Level "level", On "on",
    Link "link", Cost "cost", Without "without",
}

impl Keyword {
    /// The keywords that open a statement.
    pub const STATEMENTS: &[Self] = &[
        Self::Obstacle,
        Self::Floor,
        Self::Wall,
        Self::Opening,
        Self::Point,
        Self::Query,
        Self::Let,
        Self::Param,
        Self::Bounds,
        Self::Crs,
        Self::Image,
        Self::Map,
        Self::Level,
        Self::Link,
    ];

    fn from_word(word: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|keyword| keyword.as_str().eq_ignore_ascii_case(word))
    }
}

/// The tokens of `text`, with its comments and line ends but not its spaces.
pub fn tokens(text: &str) -> impl Iterator<Item = Token> {
    let mut lexer = TokenKind::lexer(text);
    std::iter::from_fn(move || {
        let kind = match lexer.next()? {
            Ok(TokenKind::Name) => {
                Keyword::from_word(lexer.slice()).map_or(TokenKind::Name, TokenKind::Keyword)
            }
            Ok(kind) => kind,
            // Unicode's letters are looked up here, since they would make the automaton huge.
            Err(()) if lexer.slice().starts_with(is_xid_start) => {
                finish_word(&mut lexer);
                TokenKind::Name
            }
            Err(()) => TokenKind::Unknown,
        };
        Some(Token { kind, span: lexer.span().into() })
    })
}

fn finish_word(lexer: &mut Lexer<'_, TokenKind>) {
    let rest = lexer.remainder();
    lexer.bump(rest.find(|c| !is_xid_continue(c)).unwrap_or(rest.len()));
}

fn finish_line(lexer: &mut Lexer<'_, TokenKind>) {
    lexer.bump(line_length(lexer.remainder()));
}

/// The bytes before the first line end.
pub(crate) fn line_length(text: &str) -> usize {
    memchr::memchr2(b'\n', b'\r', text.as_bytes()).unwrap_or(text.len())
}

/// Whether `text` can name a shape, a point, a query or a `let`.
pub fn is_name(text: &str) -> bool {
    text.starts_with(|c| c == '_' || is_xid_start(c)) && text.chars().all(is_xid_continue)
}

/// `text` in quotes, as `crs`, `image` and `map` take it. Line ends and other control characters become spaces.
pub fn quote(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', r"\\").replace('"', "\\\"").replace(char::is_control, " "))
}

/// What a [`TokenKind::Text`] says.
pub(crate) fn unquote(literal: &str) -> String {
    let mut chars = literal[1..literal.len() - 1].chars().peekable();
    std::iter::from_fn(|| match chars.next()? {
        '\\' => chars.next_if(|c| matches!(c, '"' | '\\')).or(Some('\\')),
        c => Some(c),
    })
    .collect()
}
