//! Cuts the input into messages. tower-lsp's own reader stops at the first one that is malformed.

use std::io::{self, BufRead, Read};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

/// Far above the limit on a source, so that an oversized one still gets the compiler's message.
const LONGEST_MESSAGE: u64 = 512 << 20;
const LONGEST_HEADER_LINE: u64 = 1 << 20;

pub(super) enum Incoming {
    /// A request or a notification.
    Call(Request),
    /// The client's answer to a request of ours.
    Answer,
    /// Something else, with the error to send back.
    Malformed(Response),
}

/// The next message, or `None` at the end of the input.
pub(super) fn read(input: &mut impl BufRead) -> Option<Incoming> {
    let Some(length) = read_header(input)? else {
        return Some(unreadable("the header has no valid Content-Length".into()));
    };
    let mut rest = input.take(length);
    if length > LONGEST_MESSAGE {
        io::copy(&mut rest, &mut io::sink()).ok()?;
        let limit = LONGEST_MESSAGE >> 20;
        return Some(unreadable(format!("the message is over the limit of {limit} MiB")));
    }
    let mut body = Vec::new();
    rest.read_to_end(&mut body).ok()?;
    let body = String::from_utf8_lossy(&body);
    let json = serde_json::from_str(&body);
    Some(match json.or_else(|_| serde_json::from_str(&without_lone_surrogates(&body))) {
        Ok(message) => classify(message),
        Err(error) => unreadable(format!("the message is not JSON: {error}")),
    })
}

/// Reads up to an empty line, and returns the length if one was given.
fn read_header(input: &mut impl BufRead) -> Option<Option<u64>> {
    let (mut length, mut has_begun) = (None, false);
    loop {
        let mut line = Vec::new();
        input.take(LONGEST_HEADER_LINE).read_until(b'\n', &mut line).ok().filter(|&n| n > 0)?;
        let line = String::from_utf8_lossy(line.trim_ascii()).to_ascii_lowercase();
        if line.is_empty() && has_begun {
            return Some(length);
        }
        has_begun |= !line.is_empty();
        // What is left of a message with a wrong length may stand before the field.
        if let Some((_, value)) = line.rsplit_once("content-length:") {
            length = value.trim().parse().ok();
        }
    }
}

fn classify(mut message: Value) -> Incoming {
    let has = |key| message.get(key).is_some();
    let id = serde_json::from_value(message["id"].clone()).unwrap_or(Id::Null);
    let Some(method) = message["method"].as_str() else {
        if has("result") || has("error") {
            return Incoming::Answer;
        }
        return Incoming::Malformed(Response::from_error(id, Error::invalid_request()));
    };
    // Clients give `shutdown` all kinds of nothing for parameters, and tower-lsp takes none.
    let takes_params = method != "shutdown";
    let mut call = Request::build(method.to_owned());
    if id != Id::Null {
        call = call.id(id);
    }
    if takes_params && !message["params"].is_null() {
        call = call.params(message["params"].take());
    }
    Incoming::Call(call.finish())
}

fn unreadable(message: String) -> Incoming {
    let error = Error { message: message.into(), ..Error::parse_error() };
    Incoming::Malformed(Response::from_error(Id::Null, error))
}

/// An editor's buffer can hold half a surrogate pair, and Rust's strings cannot. U+FFFD takes its
/// place, and is as wide.
fn without_lone_surrogates(json: &str) -> String {
    let unit = |escape: &str| u16::from_str_radix(escape.strip_prefix("\\u")?.get(..4)?, 16).ok();
    let (mut mended, mut rest) = (String::new(), json);
    while let Some(backslash) = rest.find('\\') {
        mended += &rest[..backslash];
        rest = &rest[backslash..];
        let (length, replacement) = match (unit(rest), rest.get(6..).and_then(unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => (12, None),
            (Some(0xD800..0xE000), _) => (6, Some("\u{FFFD}")),
            _ => (1 + usize::from(rest.starts_with(r"\\")), None),
        };
        mended += replacement.unwrap_or(&rest[..length]);
        rest = &rest[length..];
    }
    mended + rest
}
