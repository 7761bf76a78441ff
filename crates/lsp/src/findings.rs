//! What has been found out about one version of a document.

use std::sync::Arc;

use domc_compiler::{Build, Diagnostic};
use serde::{Deserialize, Serialize};

/// How far one version of a document has got.
#[derive(Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Phase {
    /// Errors in syntax, names or numbers, so shapes may be missing.
    Broken,
    /// All shapes are known, but there will be no tables.
    Invalid,
    Building,
    Ready,
}

#[derive(Clone)]
pub(crate) struct Findings {
    pub(crate) phase: Phase,
    pub(crate) diagnostics: Arc<[Diagnostic]>,
    /// The build of this text, once it is done.
    pub(crate) build: Option<Arc<Build>>,
    /// The latest build that gave tables. Unless the phase is `Ready` it is of an earlier text.
    pub(crate) last_build: Option<Arc<Build>>,
    /// Whether the document has changed or closed since.
    pub(crate) is_retired: bool,
}

impl Findings {
    /// With the outcome of the build, which is `None` if it panicked.
    pub(crate) fn with(self, build: Option<Arc<Build>>) -> Self {
        let with_tables = build.clone().filter(|build| build.output.is_some());
        Self {
            phase: if with_tables.is_some() { Phase::Ready } else { Phase::Invalid },
            diagnostics: build.as_ref().map_or(self.diagnostics, |it| it.diagnostics[..].into()),
            build,
            last_build: with_tables.or(self.last_build),
            ..self
        }
    }

    pub(crate) fn is_final(&self) -> bool {
        self.is_retired || self.phase != Phase::Building
    }
}
