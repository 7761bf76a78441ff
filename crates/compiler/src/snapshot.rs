//! The slower questions about one version of a text.

use std::fmt;
use std::sync::Arc;

use crate::pipeline::{Control, Pipeline, Plan, SceneDatabase, stages};
use crate::{Analysis, Diagnostic, GeneralPosition, StageReport, State};

/// One version of a text. It can be cloned, kept, and used on several threads at once.
///
/// Its methods spread their work over rayon's current pool. They must not themselves run as two
/// jobs of one pool.
#[derive(Clone)]
pub struct Snapshot {
    pub(crate) analysis: Arc<Analysis>,
    pub(crate) pipeline: Arc<Pipeline>,
    pub(crate) control: Control,
}

/// The text or a setting changed before the answer was ready. Finished stages are kept.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cancelled;

impl fmt::Display for Cancelled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("cancelled by a newer edit")
    }
}

impl std::error::Error for Cancelled {}

impl Snapshot {
    /// The model and the quick diagnostics.
    pub fn analysis(&self) -> &Arc<Analysis> {
        &self.analysis
    }

    /// All diagnostics that need no tables: the quick ones and, if those hold no error, the ones on
    /// general position.
    pub fn check(&self) -> Result<Vec<Diagnostic>, Cancelled> {
        let mut diagnostics = self.analysis.diagnostics.clone();
        if self.analysis.model.params.general_position != GeneralPosition::Allow {
            let found = self
                .ask(|db, plan| stages::general_position(db, plan).diagnostics(&self.analysis))?;
            diagnostics.extend(found.into_iter().flatten());
            diagnostics.sort_by_key(|diagnostic| diagnostic.span.start);
        }
        self.control.check()?;
        Ok(diagnostics)
    }

    /// What each stage has done since this was last asked of any snapshot of the same compiler.
    pub fn take_stage_reports(&self) -> Vec<StageReport> {
        self.control.log.take()
    }

    /// Asks the database of the scene, if the text is valid.
    fn ask<T>(
        &self,
        question: impl FnOnce(&SceneDatabase, Plan) -> T,
    ) -> Result<Option<T>, Cancelled> {
        if self.analysis.state != State::Valid {
            return self.control.check().map(|()| None);
        }
        self.pipeline.ask(&self.analysis, &self.control, question).map(Some)
    }
}
