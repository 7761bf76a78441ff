//! Finds where statements begin, looking at little more than the first words of each line.

use crate::token::line_length;
use crate::{ErrorKind, Keyword, Span, SyntaxError, TokenKind, tokens};

/// The largest source, in bytes of UTF-8.
pub const MAX_SOURCE_BYTES: usize = 64 << 20;

/// The text of one statement, from its first token to the end of its last line.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Chunk<'a> {
    /// Its offset in the source.
    pub start: u32,
    /// What to give to [`parse`](crate::parse).
    pub text: &'a str,
}

/// The statements of `source`. Between them lie only spaces, line ends and comments.
///
/// A line that can only be the start of a statement always starts one, so an unclosed bracket
/// spoils nothing after it. Fails only if the source is over [`MAX_SOURCE_BYTES`].
pub fn split(source: &str) -> Result<impl Iterator<Item = Chunk<'_>>, Box<SyntaxError>> {
    if source.len() > MAX_SOURCE_BYTES {
        let message = format!("the source is over the limit of {} MiB", MAX_SOURCE_BYTES >> 20);
        let help = "simplify the outlines, or divide the site into several domains";
        return Err(SyntaxError::new(ErrorKind::Limit, Span::default(), message, help).into());
    }
    let mut lines = code_lines(source).peekable();
    Ok(std::iter::from_fn(move || {
        let mut span = lines.next()?;
        let (mut ending, mut unread) = (Ending::default(), span);
        while let Some(line) = lines.next_if(|line| {
            !starts_statement(&source[line.range()]) && ending.runs_on(&source[unread.range()])
        }) {
            (span, unread) = (span.to(line), line);
        }
        Some(Chunk { start: span.start, text: &source[span.range()] })
    }))
}

/// Each line that holds more than a comment, without its indentation.
fn code_lines(source: &str) -> impl Iterator<Item = Span> {
    let mut next = 0;
    std::iter::from_fn(move || {
        loop {
            // A run of blank lines is passed over without making a token of each.
            let rest = source[next..].trim_ascii_start();
            let (first, offset) = (tokens(rest).next()?, source.len() - rest.len());
            let start = offset + first.span.start as usize;
            if matches!(first.kind, TokenKind::Comment | TokenKind::Newline) {
                next = offset + first.span.end as usize;
            } else {
                next = start + line_length(&source[start..]);
                return Some((start..next).into());
            }
        }
    })
}

/// Whether the line opens as nothing inside a bracket can.
fn starts_statement(line: &str) -> bool {
    let mut kinds = tokens(line).map(|token| token.kind);
    let Some(first) = kinds.next().filter(|kind| kind.is_word()) else { return false };
    match (first, kinds.next()) {
        (_, Some(TokenKind::Equals))
        | (TokenKind::Keyword(Keyword::Bounds), Some(TokenKind::OpenParen))
        | (TokenKind::Keyword(Keyword::Crs | Keyword::Image), Some(TokenKind::Text)) => true,
        (_, Some(second)) if second.is_word() => {
            matches!(first, TokenKind::Keyword(word) if Keyword::STATEMENTS.contains(&word))
                || kinds.next() == Some(TokenKind::Equals)
        }
        _ => false,
    }
}

/// How the lines of a statement read so far end.
#[derive(Default)]
struct Ending {
    /// Each kind is counted by itself, so that a stray `)` does not end a list.
    open_parens: usize,
    open_brackets: usize,
    /// A line stopped in mid-phrase outside brackets. That is an error, and the lines after it
    /// belong to the same one.
    cut_short: bool,
}

impl Ending {
    /// Reads one more line, and tells whether the statement goes on after it.
    fn runs_on(&mut self, line: &str) -> bool {
        let mut last = TokenKind::Newline;
        for token in tokens(line).filter(|token| token.kind != TokenKind::Comment) {
            last = token.kind;
            match last {
                TokenKind::OpenParen => self.open_parens += 1,
                TokenKind::CloseParen => self.open_parens = self.open_parens.saturating_sub(1),
                TokenKind::OpenBracket => self.open_brackets += 1,
                TokenKind::CloseBracket => {
                    self.open_brackets = self.open_brackets.saturating_sub(1)
                }
                _ => (),
            }
        }
        let needs_more = match last {
            TokenKind::Keyword(word) => matches!(word, Keyword::Polygon | Keyword::Hull),
            _ => last.spelling().is_some() && !last.closes(),
        };
        let is_open = self.open_parens + self.open_brackets > 0;
        self.cut_short |= needs_more && !is_open;
        is_open || self.cut_short
    }
}
