//! The editor at the other end: what it can do, and the way to write to it.

use std::collections::BTreeMap;
use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use serde::Serialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::request::Request;

use crate::abilities::Abilities;
use crate::lock::lock;
use crate::uri::Spellings;

/// A client that never answers must not fill our memory, so older requests are forgotten.
const MOST_UNANSWERED: usize = 256;

/// What to do once a request has succeeded.
type OnSuccess = Box<dyn FnOnce(&Client) + Send>;

/// Unlike tower-lsp's client, this one writes at once from any thread. So messages leave in the
/// order in which they were decided on, and nothing waits for the editor to answer.
pub(crate) struct Client {
    output: Mutex<Box<dyn Write + Send>>,
    spellings: Mutex<Spellings>,
    abilities: OnceLock<Arc<Abilities>>,
    /// By the id of their request.
    callbacks: Mutex<BTreeMap<u64, OnSuccess>>,
    next_number: AtomicU64,
}

impl Client {
    pub(crate) fn new(output: impl Write + Send + 'static) -> Self {
        Self {
            output: Mutex::new(Box::new(output)),
            spellings: Mutex::default(),
            abilities: OnceLock::new(),
            callbacks: Mutex::default(),
            next_number: AtomicU64::new(1),
        }
    }

    pub(crate) fn introduce(&self, capabilities: &Value) {
        self.abilities.get_or_init(|| Arc::new(Abilities::of(capabilities)));
    }

    pub(crate) fn is_introduced(&self) -> bool {
        self.abilities.get().is_some()
    }

    pub(crate) fn abilities(&self) -> Arc<Abilities> {
        self.abilities.get().cloned().unwrap_or_default()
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
        self.send_request::<R>(self.fresh_number(), params);
    }

    /// Sends a request, and leaves `on_success` to be run if and when the client says that it succeeded.
    pub(crate) fn request_then<R: Request>(
        &self,
        params: R::Params,
        on_success: impl FnOnce(&Self) + Send + 'static,
    ) {
        let (id, mut callbacks) = (self.fresh_number(), lock(&self.callbacks));
        callbacks.insert(id, Box::new(on_success));
        if callbacks.len() > MOST_UNANSWERED {
            callbacks.pop_first();
        }
        drop(callbacks);
        self.send_request::<R>(id, params);
    }

    pub(crate) fn take_answer(&self, id: u64, is_success: bool) {
        let on_success = lock(&self.callbacks).remove(&id);
        if let Some(on_success) = on_success.filter(|_| is_success) {
            on_success(self);
        }
    }

    fn send_request<R: Request>(&self, id: u64, params: R::Params) {
        let mut message = json!({ "jsonrpc": "2.0", "id": id, "method": R::METHOD });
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
