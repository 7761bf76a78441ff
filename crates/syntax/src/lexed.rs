//! One statement's tokens, and what can be told from them without the grammar.

use crate::ast::{Name, StatementKind};
use crate::spelling::closest_keyword;
use crate::{
    DecimalError, ErrorKind, Keyword, MapOption, Span, SyntaxError, Token, TokenKind, tokens,
};

/// How many brackets may be open at once.
pub const MAX_NESTING: usize = 128;

/// Bounds the memory that one statement takes; forty tokens for each node of the largest domain.
const MAX_TOKENS: usize = 4_000_000;

/// A statement as the grammar reads it.
pub(crate) struct Lexed {
    pub(crate) text: String,
    /// Without comments, and with only those line ends that cut the statement outside brackets.
    pub(crate) tokens: Vec<Token>,
    /// The first literal that the grammar found out of range.
    pub(crate) bad_number: Option<(Span, DecimalError)>,
}

impl Lexed {
    pub(crate) fn read_tokens(&mut self) -> Result<(), Box<SyntaxError>> {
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
        if self.tokens.first().is_some_and(|first| first.kind == TokenKind::Keyword(Keyword::Map)) {
            self.join_options();
        }
        Ok(())
    }

    /// Makes one word of an option that is spelt as its flag is, such as `wall-width`.
    fn join_options(&mut self) {
        for token in std::mem::take(&mut self.tokens) {
            self.tokens.push(token);
            if let [_, _, _, .., first, Token { kind: TokenKind::Minus, .. }, _] = self.tokens[..]
                && let span = first.span.to(token.span)
                && MapOption::from_name(&self.text[span.range()]).is_some()
            {
                self.tokens.truncate(self.tokens.len() - 3);
                self.tokens.push(Token { kind: TokenKind::Name, span });
            }
        }
    }

    pub(crate) fn text_of(&self, token: Token) -> &str {
        &self.text[token.span.range()]
    }

    pub(crate) fn span(&self) -> Span {
        let ends = self.tokens.first().zip(self.tokens.last());
        ends.map_or(Span::default(), |(first, last)| first.span.to(last.span))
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
            Some(Keyword::Bounds | Keyword::Crs | Keyword::Image) => None,
            Some(_) => head.iter().take(2).find(|token| token.kind.is_word()),
            None => before_equals().map(|two| &two[0]).filter(|token| token.kind.is_word()),
        };
        let name = token.map(|&token| Name { span: token.span, text: self.text_of(token).into() });
        StatementKind::Broken { keyword, name }
    }
}
