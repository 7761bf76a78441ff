//! One chunk to one statement: limits first, then the grammar, then a message if it failed.

use crate::ast::{Name, Statement, StatementKind};
use crate::diagnose::{diagnose, excerpt};
use crate::spelling::closest_keyword;
use crate::{DecimalError, ErrorKind, Fix, Keyword, Span, SyntaxError, Token, TokenKind};
use crate::{grammar, tokens};

/// How many brackets may be open at once.
pub const MAX_NESTING: usize = 128;

/// Bounds the memory that one statement takes; forty tokens for each node of the largest domain.
const MAX_TOKENS: usize = 4_000_000;

/// What a chunk says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Parsed {
    /// [`StatementKind::Broken`] exactly when there is an error.
    pub statement: Statement,
    /// The first mistake in it. Later ones are often that mistake's echoes, and are not looked for.
    pub error: Option<Box<SyntaxError>>,
}

/// Parses the text of one [`Chunk`](crate::Chunk). Spans count from the start of that text.
pub fn parse(chunk: &str) -> Parsed {
    let mut parsed = parse_unverified(chunk);
    if let Some(error) = &mut parsed.error {
        error.fix.take_if(|fix| !mends(chunk, fix));
    }
    parsed
}

fn mends(chunk: &str, fix: &Fix) -> bool {
    let mut text = chunk.to_owned();
    text.replace_range(fix.span.range(), &fix.replacement);
    parse_unverified(&text).error.is_none()
}

/// Like [`parse`], but an error's fix is only a guess.
fn parse_unverified(chunk: &str) -> Parsed {
    let mut lexed = Lexed { text: chunk.to_owned(), tokens: Vec::new(), bad_number: None };
    if let Err(error) = lexed.read_tokens() {
        return lexed.broken(error);
    }
    let (kind, expected, lexed) = grammar::run(lexed);
    let error = match (expected, lexed.bad_number) {
        (_, Some((span, why))) => Some(Box::new(out_of_range(chunk, span, why))),
        (Some(expected), None) => Some(Box::new(diagnose(&lexed, expected))),
        (None, None) => None,
    };
    match error {
        Some(error) if expected.is_none() => lexed.broken(error),
        error => Parsed { statement: Statement { span: lexed.span(), kind }, error },
    }
}

fn out_of_range(chunk: &str, span: Span, why: DecimalError) -> SyntaxError {
    let message = format!("the number `{}` is {why}", excerpt(&chunk[span.range()]));
    let help = "coordinates lie within ±4e9, on a grid of 1e-6: check the exponent";
    SyntaxError::new(ErrorKind::NumberOutOfRange, span, message, help)
}

/// A statement as the grammar reads it.
pub(crate) struct Lexed {
    pub(crate) text: String,
    /// Without comments, and with only those line ends that cut the statement outside brackets.
    pub(crate) tokens: Vec<Token>,
    /// The first literal that the grammar found out of range.
    pub(crate) bad_number: Option<(Span, DecimalError)>,
}

impl Lexed {
    fn read_tokens(&mut self) -> Result<(), Box<SyntaxError>> {
        let limit = |span, message, help| SyntaxError::new(ErrorKind::Limit, span, message, help);
        let mut depth = 0_usize;
        for (index, token) in tokens(&self.text).enumerate() {
            if index == MAX_TOKENS {
                let message = format!("this statement is over the limit of {MAX_TOKENS} tokens");
                return Err(limit(self.span(), message, "divide it into several").into());
            }
            match token.kind {
                TokenKind::Comment => continue,
                TokenKind::Newline if depth > 0 || self.tokens.is_empty() => continue,
                kind if kind.opens() => depth += 1,
                kind if kind.closes() => depth = depth.saturating_sub(1),
                _ => (),
            }
            if depth > MAX_NESTING {
                let message = format!("brackets are nested deeper than the limit of {MAX_NESTING}");
                return Err(limit(token.span, message, "name the inner parts with `let`").into());
            }
            self.tokens.push(token);
        }
        while self.tokens.pop_if(|token| token.kind == TokenKind::Newline).is_some() {}
        Ok(())
    }

    pub(crate) fn text_of(&self, token: Token) -> &str {
        &self.text[token.span.range()]
    }

    fn span(&self) -> Span {
        let ends = self.tokens.first().zip(self.tokens.last());
        ends.map_or(Span::default(), |(first, last)| first.span.to(last.span))
    }

    fn broken(&self, error: Box<SyntaxError>) -> Parsed {
        let statement = Statement { span: self.span(), kind: self.salvage() };
        Parsed { statement, error: Some(error) }
    }

    /// The keyword that the statement opens with, or a near miss of one.
    pub(crate) fn keyword(&self) -> Option<Keyword> {
        let first = *self.tokens.first().filter(|token| token.kind.is_word())?;
        let is_name = self.tokens.get(1).is_some_and(|next| next.kind == TokenKind::Equals)
            && first.kind == TokenKind::Name;
        closest_keyword(self.text_of(first), Keyword::STATEMENTS.iter().copied())
            .filter(|_| !is_name)
    }

    /// What a broken statement meant to declare, so that uses of its name are not errors too.
    pub(crate) fn salvage(&self) -> StatementKind {
        let keyword = self.keyword();
        let head = &self.tokens[usize::from(keyword.is_some())..];
        let before_equals = || head.windows(2).take(3).find(|two| two[1].kind == TokenKind::Equals);
        let token = match keyword {
            Some(Keyword::Bounds | Keyword::Crs) => None,
            Some(_) => head.iter().take(2).find(|token| token.kind.is_word()),
            None => before_equals().map(|two| &two[0]).filter(|token| token.kind.is_word()),
        };
        let name = token.map(|&token| Name { span: token.span, text: self.text_of(token).into() });
        StatementKind::Broken { keyword, name }
    }
}
