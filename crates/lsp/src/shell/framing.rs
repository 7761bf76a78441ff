//! Cuts the input into messages. tower-lsp's own reader stops at the first one that is malformed.

use std::io::{self, BufRead, Read};

use serde_json::Value;
use tower_lsp::jsonrpc::{Error, Id, Request, Response};

/// Far above the limit on a source, so that an oversized one still gets the compiler's message.
const LONGEST_MESSAGE: u64 = 512 << 20;
const LONGEST_HEADER_LINE: u64 = 1 << 20;

pub(super) enum Incoming {
    /// A request or a notification.
    Call(Call),
    /// The client's answer to a request of ours.
    Answer { id: Option<u64>, is_success: bool },
    /// Something else, with the error to send back.
    Malformed(Response),
}

pub(super) struct Call {
    pub(super) method: String,
    /// A notification has none.
    pub(super) id: Option<Id>,
    /// Null if there are none.
    pub(super) params: Value,
}

impl From<Call> for Request {
    fn from(Call { method, id, params }: Call) -> Self {
        let mut request = Request::build(method);
        if let Some(id) = id {
            request = request.id(id);
        }
        if !params.is_null() {
            request = request.params(params);
        }
        request.finish()
    }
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
    let id = serde_json::from_value::<Option<Id>>(message["id"].clone());
    match (message["method"].as_str().map(String::from), id) {
        (Some(method), Ok(id)) => {
            Incoming::Call(Call { method, id, params: message["params"].take() })
        }
        (None, _) if has("result") || has("error") => {
            Incoming::Answer { id: message["id"].as_u64(), is_success: message["error"].is_null() }
        }
        (_, id) => {
            let id = id.ok().flatten().unwrap_or(Id::Null);
            Incoming::Malformed(Response::from_error(id, Error::invalid_request()))
        }
    }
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
