//! The editor at the other end: what it can do, and the way to write to it.

use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, OnceLock};

use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::request::Request;
use tower_lsp::lsp_types::{ClientCapabilities, MarkupKind};

use crate::lock::lock;
use crate::uri::Spellings;

/// Unlike tower-lsp's client, this one writes at once from any thread. So messages leave in the
/// order in which they were decided on, and nothing waits for the editor to answer.
pub(crate) struct Client {
    output: Mutex<Box<dyn Write + Send>>,
    spellings: Mutex<Spellings>,
    abilities: OnceLock<Abilities>,
    next_number: AtomicU64,
}

/// The optional parts of the protocol that the client has declared.
#[derive(Clone, Copy, Default)]
pub(crate) struct Abilities {
    pub(crate) markdown_hover: bool,
    pub(crate) snippets: bool,
    pub(crate) nested_outline: bool,
    pub(crate) versioned_edits: bool,
    pub(crate) progress: bool,
    pub(crate) lens_refresh: bool,
}

impl Client {
    pub(crate) fn new(output: impl Write + Send + 'static) -> Self {
        Self {
            output: Mutex::new(Box::new(output)),
            spellings: Mutex::default(),
            abilities: OnceLock::new(),
            next_number: AtomicU64::new(1),
        }
    }

    pub(crate) fn introduce(&self, capabilities: &ClientCapabilities) {
        self.abilities.get_or_init(|| Abilities::of(capabilities));
    }

    pub(crate) fn abilities(&self) -> Abilities {
        self.abilities.get().copied().unwrap_or_default()
    }

    pub(crate) fn learn_spelling(&self, params: &Value) {
        lock(&self.spellings).learn(params);
    }

    /// A number that was not given out before.
    pub(crate) fn fresh_number(&self) -> u64 {
        self.next_number.fetch_add(1, Ordering::Relaxed)
    }

    pub(crate) fn notify<N: Notification>(&self, params: N::Params) {
        self.send(&json!({ "jsonrpc": "2.0", "method": N::METHOD, "params": params }));
    }

    /// Sends a request whose answer is of no interest.
    pub(crate) fn request<R: Request>(&self, params: R::Params) {
        let mut message =
            json!({ "jsonrpc": "2.0", "id": self.fresh_number(), "method": R::METHOD });
        match json!(params) {
            Value::Null => {}
            params => message["params"] = params,
        }
        self.send(&message);
    }

    pub(crate) fn send(&self, message: &impl Serialize) {
        let body = if lock(&self.spellings).is_empty() {
            serde_json::to_string(message)
        } else {
            let mut message = json!(message);
            lock(&self.spellings).restore(&mut message);
            serde_json::to_string(&message)
        };
        let body = body.expect("messages are made of JSON values");
        let frame = format!("Content-Length: {}\r\n\r\n{body}", body.len());
        let mut output = lock(&self.output);
        // A client that has gone closes our input too, and that ends the server.
        _ = output.write_all(frame.as_bytes()).and_then(|()| output.flush());
    }
}

impl Abilities {
    fn of(capabilities: &ClientCapabilities) -> Self {
        let declared = json!(capabilities);
        let has = |path: &str| declared.pointer(path) == Some(&Value::Bool(true));
        let favourite_format = declared.pointer("/textDocument/hover/contentFormat/0");
        Self {
            markdown_hover: favourite_format == Some(&json!(MarkupKind::Markdown)),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            nested_outline: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            progress: has("/window/workDoneProgress"),
            lens_refresh: has("/workspace/codeLens/refreshSupport"),
        }
    }
}
