//! Refuses a text that would take too long or too much memory to parse.

use domc_syntax::{Chunk, Span, Token, TokenKind, tokens};
use domc_tables::NODE_LIMIT;

use crate::evaluate::too_many_nodes;
use crate::{Code, Diagnostic};

const MOST_STATEMENTS: usize = 1_250_000;
const MOST_TOKENS: usize = 12_000_000;

pub(super) fn split_within_limits(text: &str) -> Result<Vec<Chunk<'_>>, Box<Diagnostic>> {
    let chunks = domc_syntax::split(text).map_err(|error| Diagnostic::from(*error))?;
    let chunks: Vec<Chunk> = chunks.take(MOST_STATEMENTS + 1).collect();
    if text.len() > MOST_TOKENS
        && let Some(token) = tokens_of(&chunks).nth(MOST_TOKENS)
    {
        return Err(refusal(&chunks, token.span, "12,000,000 tokens").into());
    }
    match chunks.get(MOST_STATEMENTS) {
        Some(last) => {
            Err(refusal(&chunks, Span::new(last.start, last.start), "1,250,000 statements").into())
        }
        None => Ok(chunks),
    }
}

/// What the parser will read. The blank lines and comments between statements are not among it.
fn tokens_of(chunks: &[Chunk]) -> impl Iterator<Item = Token> {
    chunks.iter().flat_map(|chunk| {
        tokens(chunk.text).map(|token| Token { span: token.span.shifted(chunk.start), ..token })
    })
}

/// Blames the number of nodes if the text up to `span` has too many pairs, and else `limit`.
fn refusal(chunks: &[Chunk], span: Span, limit: &str) -> Diagnostic {
    let mut depth = 0_usize;
    let before = tokens_of(chunks).take_while(|token| token.span.start < span.start);
    let mut pair_commas = before.filter(|token| {
        depth += usize::from(token.kind == TokenKind::OpenParen);
        depth = depth.saturating_sub(usize::from(token.kind == TokenKind::CloseParen));
        depth > 0 && token.kind == TokenKind::Comma
    });
    let (error, span) = match pair_commas.nth(NODE_LIMIT) {
        Some(comma) => (too_many_nodes(), comma.span),
        None => {
            let message = format!("the source is over the limit of {limit}");
            (Diagnostic::error(Code::LimitExceeded, message).help("divide the file"), span)
        }
    };
    error.label(span, "the limit is passed here")
}

pub(super) fn name_too_long(span: Span) -> Diagnostic {
    Diagnostic::error(
        Code::LimitExceeded,
        "the names of copies and corners are over the limit of 64 MiB",
    )
    .label(span, "each of them holds this")
    .help("choose a shorter name")
}

pub(super) fn too_much_arithmetic() -> Diagnostic {
    Diagnostic::error(
        Code::LimitExceeded,
        "the file is over the limit on arithmetic with long fractions",
    )
    .help("arithmetic is exact, and slow on numbers with hundreds of digits: type rounded values")
}
