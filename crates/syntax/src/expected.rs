//! The parser's error type. It is made and dropped at every choice, so it is two plain words.

use chumsky::DefaultExpected;
use chumsky::error::Error;
use chumsky::input::Stream;
use chumsky::label::LabelError;
use chumsky::span::SimpleSpan;
use chumsky::util::MaybeRef;

use crate::{Keyword, TokenKind};

/// What the parser reads.
pub(crate) type Tokens = Stream<std::vec::IntoIter<TokenKind>>;

/// The tokens other than keywords that are worth naming, in the order messages name them.
/// Operators are left out: one may follow any number, and is seldom what is missing.
const NAMED: [TokenKind; 16] = [
    TokenKind::Number,
    TokenKind::Name,
    TokenKind::Text,
    TokenKind::Comma,
    TokenKind::OpenParen,
    TokenKind::CloseParen,
    TokenKind::OpenBracket,
    TokenKind::CloseBracket,
    TokenKind::Equals,
    TokenKind::Arrow,
    TokenKind::TwoWayArrow,
    TokenKind::AtMost,
    TokenKind::Less,
    TokenKind::AtLeast,
    TokenKind::Greater,
    TokenKind::Newline,
];

/// Where parsing stopped, and what would have let it go on.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Expected {
    /// The index of the token, or the number of tokens at the end.
    pub(crate) at: usize,
    set: u64,
}

impl Expected {
    pub(crate) fn contains(self, kind: TokenKind) -> bool {
        self.set & bit(kind) != 0
    }

    /// The end of the statement counts as [`TokenKind::Newline`].
    pub(crate) fn kinds(self) -> impl Iterator<Item = TokenKind> {
        let keywords = Keyword::ALL.iter().copied().map(TokenKind::Keyword);
        keywords.chain(NAMED).filter(move |&kind| self.contains(kind))
    }
}

fn bit(kind: TokenKind) -> u64 {
    match kind {
        TokenKind::Keyword(keyword) => 1 << (NAMED.len() + keyword as usize),
        _ => NAMED.iter().position(|&named| named == kind).map_or(0, |index| 1 << index),
    }
}

impl Error<'static, Tokens> for Expected {
    fn merge(self, other: Self) -> Self {
        Self { set: self.set | other.set, ..self }
    }
}

impl LabelError<'static, Tokens, DefaultExpected<'static, TokenKind>> for Expected {
    fn expected_found<E: IntoIterator<Item = DefaultExpected<'static, TokenKind>>>(
        expected: E,
        _found: Option<MaybeRef<'static, TokenKind>>,
        span: SimpleSpan,
    ) -> Self {
        let bits = expected.into_iter().map(|expected| match expected {
            DefaultExpected::Token(kind) => bit(*kind),
            DefaultExpected::EndOfInput => bit(TokenKind::Newline),
            _ => 0,
        });
        Self { at: span.start, set: bits.fold(0, |set, bit| set | bit) }
    }
}

impl LabelError<'static, Tokens, TokenKind> for Expected {
    fn expected_found<E: IntoIterator<Item = TokenKind>>(
        expected: E,
        _found: Option<MaybeRef<'static, TokenKind>>,
        span: SimpleSpan,
    ) -> Self {
        Self { at: span.start, set: expected.into_iter().fold(0, |set, kind| set | bit(kind)) }
    }

    fn label_with(&mut self, label: TokenKind) {
        self.set = bit(label);
    }
}
