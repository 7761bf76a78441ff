//! An editor with one document. It counts columns in its own way, sharing nothing with the server.

use serde_json::{Value, json};

use crate::wire::Wire;

pub(crate) const URI: &str = "file:///site/yard.domain";
pub(crate) const DIAGNOSTICS: &str = "textDocument/publishDiagnostics";

pub(crate) struct Editor {
    pub(crate) wire: Wire,
    pub(crate) uri: String,
    pub(crate) text: String,
    pub(crate) version: i32,
    pub(crate) offered: Value,
}

pub(crate) fn rich() -> Value {
    let kinds = json!({ "valueSet": Vec::from_iter(1..=25) });
    let literals = json!({ "codeActionKind": { "valueSet": ["quickfix"] } });
    json!({
        "textDocument": {
            "publishDiagnostics": { "relatedInformation": true },
            "codeAction": { "codeActionLiteralSupport": literals, "isPreferredSupport": true },
            "rename": { "prepareSupport": true },
            "hover": { "contentFormat": ["markdown", "plaintext"] },
            "completion": { "completionItem": { "snippetSupport": true }, "completionItemKind": kinds },
            "documentSymbol": { "hierarchicalDocumentSymbolSupport": true, "symbolKind": kinds },
        },
        "workspace": {
            "workspaceEdit": { "documentChanges": true },
            "codeLens": { "refreshSupport": true },
        },
        "window": { "workDoneProgress": true },
    })
}

impl Editor {
    /// Without a document, and without a `rootUri`.
    pub(crate) fn start(capabilities: Value) -> Self {
        Self::start_with(&["lsp", "--stdio"], capabilities)
    }

    pub(crate) fn start_with(arguments: &[&str], capabilities: Value) -> Self {
        Self::over(Wire::spawn(arguments), json!({ "capabilities": capabilities }))
    }

    /// Initializes a server with these parameters.
    pub(crate) fn over(mut wire: Wire, params: Value) -> Self {
        let mut result = wire.request("initialize", params);
        wire.notify("initialized", json!({}));
        let offered = result["capabilities"].take();
        Self { wire, uri: URI.into(), text: String::new(), version: 0, offered }
    }

    /// One that can do everything.
    pub(crate) fn with(text: &str) -> Self {
        let mut editor = Self::start(rich());
        editor.open(text);
        editor
    }

    /// One that declares no capability at all.
    pub(crate) fn plain(text: &str) -> Self {
        let mut editor = Self::start(json!({}));
        editor.open(text);
        editor
    }

    pub(crate) fn open(&mut self, text: &str) {
        (self.text, self.version) = (text.into(), self.version + 1);
        let item = json!({ "uri": self.uri, "languageId": "domain", "version": self.version, "text": text });
        self.wire.notify("textDocument/didOpen", json!({ "textDocument": item }));
    }

    pub(crate) fn close(&mut self) {
        self.wire.notify("textDocument/didClose", self.about(json!({})));
    }

    pub(crate) fn change(&mut self, changes: Value) {
        let params = self.record(changes);
        self.wire.notify("textDocument/didChange", params);
    }

    /// Changes the editor's own copy, and returns what to tell the server.
    pub(crate) fn record(&mut self, changes: Value) -> Value {
        self.version += 1;
        for change in list(&changes) {
            let (range, new) = (&change["range"], change["text"].as_str().unwrap());
            let bytes = if range.is_null() { 0..self.text.len() } else { self.bytes(range) };
            self.text.replace_range(bytes, new);
        }
        let document = json!({ "uri": self.uri, "version": self.version });
        json!({ "textDocument": document, "contentChanges": changes })
    }

    pub(crate) fn set_text(&mut self, text: &str) {
        self.change(json!([{ "text": text }]));
    }

    /// Types over the first `old`.
    pub(crate) fn replace(&mut self, old: &str, new: &str) {
        self.change(json!([{ "range": self.range_of(old), "text": new }]));
    }

    /// Applies text edits, or the ones in a workspace edit.
    pub(crate) fn apply(&mut self, edit: &Value) {
        let edits = match (&edit["documentChanges"][0], &edit["changes"]) {
            (Value::Null, Value::Null) => edit,
            (Value::Null, changes) => &changes[&self.uri],
            (change, _) => {
                assert_eq!(
                    change["textDocument"],
                    json!({ "uri": self.uri, "version": self.version })
                );
                &change["edits"]
            }
        };
        let change = |edit: &Value| json!({ "range": edit["range"], "text": edit["newText"] });
        self.change(list(edits).iter().rev().map(change).collect());
    }

    /// Parameters with the document added.
    pub(crate) fn about(&self, mut params: Value) -> Value {
        params["textDocument"] = json!({ "uri": self.uri });
        params
    }

    pub(crate) fn ask(&mut self, method: &str, params: Value) -> Value {
        self.wire.request(method, self.about(params))
    }

    pub(crate) fn ask_at(&mut self, method: &str, marked: &str) -> Value {
        self.ask(method, json!({ "position": self.cursor(marked) }))
    }

    pub(crate) fn hover(&mut self, marked: &str) -> String {
        let hover = self.ask_at("textDocument/hover", marked);
        hover["contents"]["value"].as_str().unwrap_or_default().into()
    }

    pub(crate) fn lenses(&mut self) -> Vec<String> {
        let lenses = self.ask("textDocument/codeLens", json!({}));
        list(&lenses).iter().map(|lens| text(&lens["command"]["title"]).into()).collect()
    }

    pub(crate) fn first_diagnostics(&mut self) -> Vec<Value> {
        let version = self.version;
        list(&self.wire.wait_for(DIAGNOSTICS, |it| it["version"] == version)["diagnostics"]).into()
    }

    /// Waits for the last status of the current version.
    pub(crate) fn settle(&mut self) -> Value {
        let version = self.version;
        self.wire
            .wait_for("domc/status", |it| it["version"] == version && it["state"] != "building")
    }

    pub(crate) fn final_diagnostics(&mut self) -> Vec<Value> {
        self.settle();
        list(&self.received(DIAGNOSTICS).last().unwrap()["diagnostics"]).into()
    }

    /// Waits for the server's first request for a progress token.
    pub(crate) fn progress_request(&mut self) -> Value {
        self.wire.wait(|message| message["method"] == "window/workDoneProgress/create")
    }

    /// Answers a request of the server's, with a `result` or an `error`.
    pub(crate) fn answer(&mut self, request: &Value, key: &str, value: Value) {
        self.wire.send(json!({ "jsonrpc": "2.0", "id": request["id"], key: value }));
    }

    /// The parameters of each such message so far.
    pub(crate) fn received(&self, method: &str) -> Vec<&Value> {
        let messages = self.wire.log.iter().filter(|message| message["method"] == method);
        messages.map(|message| &message["params"]).collect()
    }

    /// Shuts the server down, so that the log is complete.
    pub(crate) fn quit(&mut self) {
        assert_eq!(self.wire.request("shutdown", Value::Null), Value::Null);
        self.wire.notify("exit", Value::Null);
        assert_eq!(self.wire.ending(), Some(0));
    }

    /// The place of the `|` in a piece of the text.
    pub(crate) fn cursor(&self, marked: &str) -> Value {
        self.position(self.find(&marked.replace('|', "")) + marked.find('|').unwrap())
    }

    pub(crate) fn range_of(&self, piece: &str) -> Value {
        let start = self.find(piece);
        json!({ "start": self.position(start), "end": self.position(start + piece.len()) })
    }

    pub(crate) fn slice(&self, range: &Value) -> &str {
        &self.text[self.bytes(range)]
    }

    pub(crate) fn position(&self, offset: usize) -> Value {
        let before = self.text[..offset].replace("\r\n", "\n").replace('\r', "\n");
        let column = before.rsplit('\n').next().unwrap().encode_utf16().count();
        json!({ "line": before.matches('\n').count(), "character": column })
    }

    fn find(&self, piece: &str) -> usize {
        self.text.find(piece).unwrap_or_else(|| panic!("no {piece:?} in the text"))
    }

    fn bytes(&self, range: &Value) -> std::ops::Range<usize> {
        self.offset(&range["start"])..self.offset(&range["end"])
    }

    pub(crate) fn offset(&self, position: &Value) -> usize {
        let wanted = [&position["line"], &position["character"]].map(|it| it.as_u64().unwrap());
        let mut at = [0, 0];
        for (offset, c) in self.text.char_indices() {
            if at == wanted {
                return offset;
            }
            let ends_line = c == '\n' || c == '\r' && !self.text[offset..].starts_with("\r\n");
            at = if ends_line { [at[0] + 1, 0] } else { [at[0], at[1] + c.len_utf16() as u64] };
        }
        assert_eq!(at, wanted, "no such position");
        self.text.len()
    }
}

pub(crate) fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

pub(crate) fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_else(|| panic!("{value} is no string"))
}

/// One string field of each item.
pub(crate) fn each<'a>(items: &'a [Value], field: &str) -> Vec<&'a str> {
    items.iter().map(|item| text(&item[field])).collect()
}
