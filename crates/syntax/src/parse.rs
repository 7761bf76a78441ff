//! One chunk to one statement: limits first, then the grammar, then a message if it failed.

use crate::ast::Statement;
use crate::diagnose::{diagnose, excerpt};
use crate::lexed::Lexed;
use crate::{DecimalError, ErrorKind, Fix, Span, SyntaxError, grammar};

/// What a chunk says.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Parsed {
    /// [`Broken`](crate::ast::StatementKind::Broken) exactly when there is an error.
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
        return broken(&lexed, error);
    }
    let ((kind, on), expected, lexed) = grammar::run(lexed);
    let error = match (expected, lexed.bad_number) {
        (_, Some((span, why))) => Some(Box::new(out_of_range(chunk, span, why))),
        (Some(expected), None) => Some(Box::new(diagnose(&lexed, expected))),
        (None, None) => None,
    };
    match error {
        Some(error) if expected.is_none() => broken(&lexed, error),
        error => Parsed { statement: Statement { span: lexed.span(), kind, on }, error },
    }
}

fn broken(lexed: &Lexed, error: Box<SyntaxError>) -> Parsed {
    Parsed {
        statement: Statement { span: lexed.span(), kind: lexed.salvage(), on: None },
        error: Some(error),
    }
}

fn out_of_range(chunk: &str, span: Span, why: DecimalError) -> SyntaxError {
    let message = format!("the number `{}` is {why}", excerpt(&chunk[span.range()]));
    let help = "coordinates lie within ±4e9, on a grid of 1e-6: check the exponent";
    SyntaxError::new(ErrorKind::NumberOutOfRange, span, message, help)
}
