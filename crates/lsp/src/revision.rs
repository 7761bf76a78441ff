//! One version of a document, and what has been found out about it so far.

use std::sync::Arc;

use domc_compiler::{Build, Snapshot, State};
use tokio::sync::watch;
use tower_lsp::lsp_types::notification::PublishDiagnostics;
use tower_lsp::lsp_types::request::CodeLensRefresh;
use tower_lsp::lsp_types::{Url, VersionedTextDocumentIdentifier};

use crate::client::Client;
use crate::features::diagnostics::diagnostics;
use crate::findings::{Findings, Phase};
use crate::lines::Lines;
use crate::preview::messages::Status;
use crate::preview::status::status;
use crate::view::View;

pub(crate) struct Revision {
    identity: VersionedTextDocumentIdentifier,
    pub(crate) snapshot: Snapshot,
    lines: Lines,
    /// Its lock is held while findings are published, so none go out after [`Self::retire`].
    findings: watch::Sender<Findings>,
    client: Arc<Client>,
}

impl Revision {
    /// Publishes what the analysis found.
    pub(crate) fn publish(
        client: &Arc<Client>,
        identity: VersionedTextDocumentIdentifier,
        snapshot: Snapshot,
        lines: Lines,
        last_build: Option<Arc<Build>>,
    ) -> Arc<Self> {
        let analysis = snapshot.quick_analysis();
        let phase = match analysis.state {
            State::Broken => Phase::Broken,
            State::Invalid => Phase::Invalid,
            State::Valid => Phase::Building,
        };
        let diagnostics = analysis.diagnostics.as_slice().into();
        let findings = Findings { phase, diagnostics, build: None, last_build, is_retired: false };
        let revision = Self {
            identity,
            lines,
            snapshot,
            findings: watch::Sender::new(findings.clone()),
            client: Arc::clone(client),
        };
        revision.announce(findings);
        Arc::new(revision)
    }

    /// Publishes the rest of the findings, unless the document has changed or closed meanwhile.
    pub(crate) fn finish(&self, build: Option<Build>) {
        let mut other = self.findings.borrow().clone().with(build.map(Arc::new));
        self.findings.send_if_modified(|findings| {
            if findings.is_retired {
                return false;
            }
            // The old tables are freed later, outside the lock.
            std::mem::swap(findings, &mut other);
            self.announce(findings.clone());
            if self.client.abilities().lens_refresh && self.has_queries() {
                self.client.request::<CodeLensRefresh>(());
            }
            true
        });
    }

    /// Ends its publishing, and hands on the latest tables.
    pub(crate) fn retire(&self) -> Option<Arc<Build>> {
        self.findings.send_modify(|findings| findings.is_retired = true);
        self.findings.borrow().last_build.clone()
    }

    /// The latest build that gave tables, of this text or an earlier one.
    pub(crate) fn last_build(&self) -> Option<Arc<Build>> {
        self.findings.borrow().last_build.clone()
    }

    pub(crate) fn is_settled(&self) -> bool {
        self.findings.borrow().is_final()
    }

    pub(crate) fn awaits_routes(&self) -> bool {
        self.has_queries() && !self.is_settled()
    }

    /// Waits until no more will be found.
    pub(crate) async fn settled(&self) {
        _ = self.findings.subscribe().wait_for(Findings::is_final).await;
    }

    /// What is known now, for a request that calls the document `uri`.
    pub(crate) fn view(&self, uri: Url) -> View {
        let findings = self.findings.borrow().clone();
        self.view_of(uri, findings)
    }

    fn has_queries(&self) -> bool {
        !self.snapshot.quick_analysis().model.queries.is_empty()
    }

    fn view_of(&self, uri: Url, findings: Findings) -> View {
        View {
            uri,
            version: self.identity.version,
            abilities: self.client.abilities(),
            snapshot: self.snapshot.clone(),
            lines: self.lines.clone(),
            findings,
        }
    }

    fn announce(&self, findings: Findings) {
        let view = self.view_of(self.identity.uri.clone(), findings);
        self.client.notify::<PublishDiagnostics>(diagnostics(&view));
        self.client.notify::<Status>(status(&view));
    }
}
