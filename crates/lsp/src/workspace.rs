//! The open documents.

use std::collections::{HashMap, HashSet};
use std::sync::{Arc, Mutex};

use tower_lsp::lsp_types::notification::ShowMessage;
use tower_lsp::lsp_types::{
    DidChangeTextDocumentParams, MessageType, ShowMessageParams, TextDocumentItem, Url,
};

use crate::client::Client;
use crate::document::Document;
use crate::lock::lock;
use crate::options::{FilesOf, Options};
use crate::revision::Revision;
use crate::uri::Key;

pub(crate) struct Workspace {
    pub(crate) client: Arc<Client>,
    options: Options,
    files_of: Option<FilesOf>,
    documents: Mutex<HashMap<Key, Document>>,
    /// Those that are open in the editor, with a text that we no longer know.
    out_of_step: Mutex<HashSet<Key>>,
}

impl Workspace {
    pub(crate) fn new(client: Client, options: Options, files_of: Option<FilesOf>) -> Self {
        Self {
            client: Arc::new(client),
            options,
            files_of,
            documents: Mutex::default(),
            out_of_step: Mutex::default(),
        }
    }

    pub(crate) fn open(&self, item: TextDocumentItem) {
        let key = Key::of(&item.uri);
        lock(&self.out_of_step).remove(&key);
        let document = Document::new(item, &self.client, self.options, self.files_of.as_ref());
        lock(&self.documents).insert(key, document);
    }

    pub(crate) fn change(&self, params: DidChangeTextDocumentParams) {
        let (uri, version) = (params.text_document.uri, params.text_document.version);
        let (key, changes) = (Key::of(&uri), params.content_changes);
        // Whatever the changes before it do to an empty text, a whole text puts it right.
        let has_whole_text = changes.iter().any(|change| change.range.is_none());
        if has_whole_text && lock(&self.out_of_step).contains(&key) {
            self.open(TextDocumentItem::new(uri, String::new(), version, String::new()));
        }
        if let Some(document) = lock(&self.documents).get_mut(&key) {
            document.change(version, &changes);
        }
    }

    pub(crate) fn close(&self, uri: &Url) {
        let key = Key::of(uri);
        lock(&self.out_of_step).remove(&key);
        self.forget(&key);
    }

    /// Some of a document's text was lost. Edits made from our copy would damage the user's, so it
    /// counts as closed until its whole text comes. The protocol has no way to ask for that, so the
    /// user is told, once.
    pub(crate) fn lose_track(&self, uri: Option<&str>, cause: &str) {
        let key = Key::of_text(uri.unwrap_or_default());
        self.forget(&key);
        if lock(&self.out_of_step).insert(key) {
            let name = uri.unwrap_or("a document");
            let message = format!(
                "domc has lost track of {name}. Close it and open it again. The editor's {cause}"
            );
            self.client
                .notify::<ShowMessage>(ShowMessageParams { typ: MessageType::ERROR, message });
        }
    }

    fn forget(&self, key: &Key) {
        if let Some(document) = lock(&self.documents).remove(key) {
            document.close();
        }
    }

    /// Stops all work, and sends nothing more.
    pub(crate) fn clear(&self) {
        lock(&self.documents).clear();
    }

    /// The current version of a document, if it is open.
    pub(crate) fn revision(&self, uri: &Url) -> Option<Arc<Revision>> {
        lock(&self.documents).get_mut(&Key::of(uri)).map(Document::revision)
    }

    pub(crate) fn has_maps(&self) -> bool {
        lock(&self.documents).values().any(Document::has_maps)
    }

    pub(crate) fn follow_maps(&self) {
        lock(&self.documents).values_mut().for_each(Document::follow_maps);
    }

    /// Analyses the documents that have changed. A burst of edits thus costs one analysis.
    pub(crate) fn catch_up(&self) {
        lock(&self.documents).values_mut().for_each(Document::catch_up);
    }
}
