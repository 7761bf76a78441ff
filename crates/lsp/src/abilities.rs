//! The optional parts of the protocol that the client has declared.

use serde_json::Value;
use tower_lsp::lsp_types::{CompletionItemKind, SymbolKind};

/// The last kind of symbol, and of completion, that every client knows.
const LAST_BASIC_KIND: u64 = 18;

#[derive(Default)]
pub(crate) struct Abilities {
    pub(crate) markdown_hover: bool,
    pub(crate) snippets: bool,
    pub(crate) nested_outline: bool,
    pub(crate) versioned_edits: bool,
    pub(crate) progress: bool,
    pub(crate) lens_refresh: bool,
    pub(crate) related_locations: bool,
    pub(crate) action_literals: bool,
    pub(crate) preferred_actions: bool,
    pub(crate) apply_edit: bool,
    pub(crate) prepare_rename: bool,
    pub(crate) most_folds: Option<usize>,
    symbol_kinds: Vec<Value>,
    completion_kinds: Vec<Value>,
    token_types: Option<Vec<Value>>,
    token_modifiers: Option<Vec<Value>>,
}

impl Abilities {
    /// Reads plain JSON, so that a value from a later protocol, or of the wrong type, costs at most
    /// the one ability that it is about.
    pub(crate) fn of(capabilities: &Value) -> Self {
        let get = |path: &str| capabilities.pointer(path).unwrap_or(&Value::Null);
        let has = |path: &str| get(path) == true;
        let list = |path: &str| get(path).as_array().cloned();
        let formats = list("/textDocument/hover/contentFormat").unwrap_or_default();
        let favourite = formats.iter().find(|&it| it == "markdown" || it == "plaintext");
        Self {
            markdown_hover: favourite.is_some_and(|format| format == "markdown"),
            snippets: has("/textDocument/completion/completionItem/snippetSupport"),
            nested_outline: has("/textDocument/documentSymbol/hierarchicalDocumentSymbolSupport"),
            versioned_edits: has("/workspace/workspaceEdit/documentChanges"),
            progress: has("/window/workDoneProgress"),
            lens_refresh: has("/workspace/codeLens/refreshSupport"),
            related_locations: has("/textDocument/publishDiagnostics/relatedInformation"),
            action_literals: get("/textDocument/codeAction/codeActionLiteralSupport").is_object(),
            preferred_actions: has("/textDocument/codeAction/isPreferredSupport"),
            apply_edit: has("/workspace/applyEdit"),
            prepare_rename: has("/textDocument/rename/prepareSupport"),
            most_folds: get("/textDocument/foldingRange/rangeLimit").as_u64().map(|n| n as usize),
            symbol_kinds: list("/textDocument/documentSymbol/symbolKind/valueSet")
                .unwrap_or_default(),
            completion_kinds: list("/textDocument/completion/completionItemKind/valueSet")
                .unwrap_or_default(),
            token_types: list("/textDocument/semanticTokens/tokenTypes"),
            token_modifiers: list("/textDocument/semanticTokens/tokenModifiers"),
        }
    }

    /// Whether a fix has to be a command, which then has the client apply the edit.
    pub(crate) fn needs_fix_command(&self) -> bool {
        !self.action_literals && self.apply_edit
    }

    pub(crate) fn knows_symbol(&self, kind: SymbolKind) -> bool {
        knows_kind(&self.symbol_kinds, &serde_json::json!(kind))
    }

    pub(crate) fn knows_completion(&self, kind: CompletionItemKind) -> bool {
        knows_kind(&self.completion_kinds, &serde_json::json!(kind))
    }

    pub(crate) fn knows_token_type(&self, name: &str) -> bool {
        knows_name(self.token_types.as_deref(), name)
    }

    pub(crate) fn knows_token_modifier(&self, name: &str) -> bool {
        knows_name(self.token_modifiers.as_deref(), name)
    }
}

fn knows_kind(listed: &[Value], kind: &Value) -> bool {
    kind.as_u64() <= Some(LAST_BASIC_KIND) || listed.contains(kind)
}

/// A client that asks for tokens without a list of its own goes by the server's legend.
fn knows_name(listed: Option<&[Value]>, name: &str) -> bool {
    listed.is_none_or(|names| names.iter().any(|it| it == name))
}
