//! The open documents.

use std::collections::HashMap;
use std::sync::{Arc, Mutex};

use tower_lsp::lsp_types::{DidChangeTextDocumentParams, TextDocumentItem, Url};

use crate::client::Client;
use crate::document::Document;
use crate::lock::lock;
use crate::options::Options;
use crate::revision::Revision;
use crate::uri::Key;

pub(crate) struct Workspace {
    pub(crate) client: Arc<Client>,
    options: Options,
    documents: Mutex<HashMap<Key, Document>>,
}

impl Workspace {
    pub(crate) fn new(client: Client, options: Options) -> Self {
        Self { client: Arc::new(client), options, documents: Mutex::default() }
    }

    pub(crate) fn open(&self, item: TextDocumentItem) {
        let key = Key::of(&item.uri);
        lock(&self.documents).insert(key, Document::new(item, &self.client, self.options));
    }

    pub(crate) fn change(&self, params: DidChangeTextDocumentParams) {
        if let Some(document) = lock(&self.documents).get_mut(&Key::of(&params.text_document.uri)) {
            document.change(params.text_document.version, &params.content_changes);
        }
    }

    pub(crate) fn close(&self, uri: &Url) {
        if let Some(document) = lock(&self.documents).remove(&Key::of(uri)) {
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

    /// Analyses the documents that have changed. A burst of edits thus costs one analysis.
    pub(crate) fn catch_up(&self) {
        lock(&self.documents).values_mut().for_each(Document::catch_up);
    }
}
