//! The formatter is idempotent, and keeps meaning and comments.

#![no_main]

use domc_syntax::{TokenKind, format, parse, split, tokens};
use libfuzzer_sys::fuzz_target;

fuzz_target!(|bytes: &[u8]| {
    let text = String::from_utf8_lossy(bytes);
    let Ok(formatted) = format(&text) else { return };
    assert_eq!(format(&formatted).as_ref(), Ok(&formatted));
    assert_eq!(meaning(&formatted), meaning(&text));
    assert_eq!(comments(&formatted), comments(&text));
});

/// The trees without their spans.
fn meaning(text: &str) -> String {
    let parsed: Vec<_> = split(text).expect("it is short").map(|chunk| parse(chunk.text)).collect();
    assert!(parsed.iter().all(|parsed| parsed.error.is_none()), "broken text was formatted");
    let trees = format!("{parsed:?}");
    trees.split("Span {").map(|part| part.split_once('}').map_or(part, |(_, rest)| rest)).collect()
}

fn comments(text: &str) -> Vec<&str> {
    let comments = tokens(text).filter(|token| token.kind == TokenKind::Comment);
    comments.map(|token| text[token.span.range()].trim_end()).collect()
}
