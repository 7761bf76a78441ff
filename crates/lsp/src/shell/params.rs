//! Prepares parameters for tower-lsp, which refuses a whole message for one field that it cannot
//! read, and drops a refused notification without a word.

use serde::Deserialize;
use serde_json::{Value, json};
use tower_lsp::lsp_types::{DidChangeTextDocumentParams, DidOpenTextDocumentParams};

/// Removes the fields that the server never reads, or fills in those that tower-lsp requires.
pub(super) fn blank_unused(method: &str, params: &mut Value) {
    set(params, "workDoneToken", Value::Null);
    set(params, "partialResultToken", Value::Null);
    match method {
        // The shell has read the capabilities already.
        "initialize" => *params = json!({ "capabilities": {} }),
        // Clients give it all kinds of nothing, and tower-lsp takes none.
        "shutdown" => *params = Value::Null,
        "textDocument/didOpen" => {
            if let Some(item) = params.get_mut("textDocument") {
                set(item, "languageId", json!(""));
            }
        }
        "textDocument/didChange" => {
            let changes = params.get_mut("contentChanges").and_then(Value::as_array_mut);
            for change in changes.into_iter().flatten() {
                set(change, "rangeLength", Value::Null);
            }
        }
        "textDocument/completion" => set(params, "context", Value::Null),
        "textDocument/codeAction" => {
            let context = json!({ "diagnostics": [], "only": params["context"]["only"] });
            set(params, "context", context);
        }
        "textDocument/formatting" => {
            set(params, "options", json!({ "tabSize": 2, "insertSpaces": true }));
        }
        _ => {}
    }
}

/// Why a message that carries a document's text cannot be read, if it is one and cannot.
pub(super) fn unreadable_text(method: &str, params: &Value) -> Option<serde_json::Error> {
    match method {
        "textDocument/didOpen" => DidOpenTextDocumentParams::deserialize(params).err(),
        "textDocument/didChange" => DidChangeTextDocumentParams::deserialize(params).err(),
        _ => None,
    }
}

/// Leaves anything but an object as it is, for tower-lsp to refuse.
fn set(object: &mut Value, key: &str, value: Value) {
    if let Some(fields) = object.as_object_mut() {
        fields.insert(key.to_owned(), value);
    }
}
