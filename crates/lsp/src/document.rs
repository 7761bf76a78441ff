//! An open document, and the first step of the answer to an edit.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use domc_compiler::{Build, Compiler};
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::{
    PublishDiagnosticsParams, TextDocumentContentChangeEvent, TextDocumentItem, Url,
    VersionedTextDocumentIdentifier,
};

use crate::background::{self, Task};
use crate::client::Client;
use crate::lines::Lines;
use crate::options::{FilesOf, Options};
use crate::progress::Progress;
use crate::revision::Revision;

pub(crate) struct Document {
    uri: Url,
    version: i32,
    text: Lines,
    compiler: Compiler,
    /// The analysis of `text`, once there is one.
    revision: Option<Arc<Revision>>,
    /// Whether an analysis of `text` was started. One that panicked is not tried again unasked.
    is_tried: bool,
    /// The latest build that gave tables, while no revision holds it.
    last_build: Option<Arc<Build>>,
    background: Sender<Task>,
    client: Arc<Client>,
}

impl Document {
    pub(crate) fn new(
        item: TextDocumentItem,
        client: &Arc<Client>,
        options: Options,
        files_of: Option<&FilesOf>,
    ) -> Self {
        let mut compiler = Compiler::new("");
        if let Some(bytes) = options.memory_budget {
            compiler.set_memory_budget(bytes);
        }
        if let ("file", Ok(file)) = (item.uri.scheme(), item.uri.to_file_path()) {
            if let Some(files_of) = files_of {
                compiler.set_files(files_of(&file));
            }
            if let Some(check) = options.image_check {
                compiler.on_image(move |image| check(&file, image));
            }
        }
        Self {
            uri: item.uri,
            version: item.version,
            text: Lines::new(&item.text),
            compiler,
            revision: None,
            is_tried: false,
            last_build: None,
            background: background::spawn(),
            client: Arc::clone(client),
        }
    }

    pub(crate) fn change(&mut self, version: i32, changes: &[TextDocumentContentChangeEvent]) {
        self.retire();
        self.version = version;
        changes.iter().for_each(|change| self.text.apply(change));
    }

    pub(crate) fn close(mut self) {
        self.retire();
        let nothing = PublishDiagnosticsParams::new(self.uri.clone(), Vec::new(), None);
        self.client.notify::<PublishDiagnostics>(nothing);
    }

    pub(crate) fn catch_up(&mut self) {
        if !self.is_tried {
            self.revision();
        }
    }

    pub(crate) fn has_maps(&self) -> bool {
        self.revision.as_ref().is_some_and(|it| !it.snapshot.quick_analysis().model.maps.is_empty())
    }

    /// If one of its maps has been saved, the same text counts as edited.
    pub(crate) fn follow_maps(&mut self) {
        if self.has_maps() && self.compiler.refresh_files() {
            self.retire();
        }
    }

    pub(crate) fn revision(&mut self) -> Arc<Revision> {
        let revision = self.revision.take().unwrap_or_else(|| self.analyse());
        Arc::clone(self.revision.insert(revision))
    }

    /// Publishes the quick diagnostics, and leaves the rest to the background.
    fn analyse(&mut self) -> Arc<Revision> {
        self.is_tried = true;
        let progress = Arc::new(Progress::new(&self.client));
        let reporter = Arc::clone(&progress);
        self.compiler.on_progress(move |stage, done, total| reporter.report(stage, done, total));
        self.compiler.set_text(&self.text.text());
        let snapshot = self.compiler.snapshot();
        let identity = VersionedTextDocumentIdentifier::new(self.uri.clone(), self.version);
        let (lines, last_build) = (self.text.clone(), self.last_build.take());
        let revision = Revision::publish(&self.client, identity, snapshot, lines, last_build);
        let task = Task { revision: Arc::clone(&revision), progress };
        self.background.send(task).expect("the background thread lives as long as its document");
        revision
    }

    /// Silences the current revision, and cancels its work.
    fn retire(&mut self) {
        if let Some(revision) = self.revision.take() {
            self.last_build = revision.retire();
        }
        self.compiler.cancel();
        self.is_tried = false;
    }
}

impl Drop for Document {
    fn drop(&mut self) {
        self.retire();
    }
}
