//! One file has many addresses. Any of them finds it, and each client gets its own back.

use std::collections::HashMap;

use percent_encoding::percent_decode_str;
use serde_json::Value;
use tower_lsp::lsp_types::Url;

/// What all spellings of an address have in common, such as `C:` and `c%3A`.
#[derive(PartialEq, Eq, Hash)]
pub(crate) struct Key(Vec<u8>);

impl Key {
    pub(crate) fn of(uri: &Url) -> Self {
        let mut bytes: Vec<u8> = percent_decode_str(uri.as_str()).collect();
        if bytes.starts_with(b"file:///")
            && let [drive, b':', ..] = &mut bytes["file:///".len()..]
        {
            drive.make_ascii_lowercase();
        }
        Self(bytes)
    }

    /// Of an address as the client sent it, which may be no URL at all.
    pub(crate) fn of_text(uri: &str) -> Self {
        Url::parse(uri).map_or_else(|_| Self(uri.into()), |uri| Self::of(&uri))
    }
}

/// The client's spellings of the addresses that [`Url`] rewrites, such as those with accents.
#[derive(Default)]
pub(crate) struct Spellings(HashMap<String, String>);

impl Spellings {
    /// Notes how the parameters of a message spell their document.
    pub(crate) fn learn(&mut self, params: &Value) {
        let Some(spelled) = params["textDocument"]["uri"].as_str() else { return };
        match Url::parse(spelled).map(String::from) {
            Ok(parsed) if parsed == spelled => self.0.remove(&parsed),
            Ok(parsed) => self.0.insert(parsed, spelled.to_owned()),
            Err(_) => None,
        };
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Puts the client's spellings back into an outgoing message.
    pub(crate) fn restore(&self, value: &mut Value) {
        let respell = |text: &mut String| {
            if let Some(spelled) = self.0.get(text) {
                text.clone_from(spelled);
            }
        };
        match value {
            Value::String(text) => respell(text),
            Value::Array(items) => items.iter_mut().for_each(|item| self.restore(item)),
            Value::Object(fields) => {
                for (mut key, mut field) in std::mem::take(fields) {
                    respell(&mut key);
                    self.restore(&mut field);
                    fields.insert(key, field);
                }
            }
            _ => {}
        }
    }
}
