//! `domc/edit`, `domc/try` and `domc/move`: an action in the picture, as edits to the text.

use domc_edit::Action;

use super::messages::{Edits, Problem, Trial};
use crate::view::View;

pub(crate) fn edit(view: &View, action: &Action) -> Edits {
    match domc_edit::edit(view.analysis(), action) {
        Ok(change) => Edits::Made {
            version: view.version,
            edits: change.edits.into_iter().map(|edit| view.edit(edit.span, edit.text)).collect(),
            added: change.added,
        },
        Err(locked) => Edits::Refused { locked: locked.to_string() },
    }
}

pub(crate) fn try_out(view: &View, action: &Action) -> Trial {
    let analysis = view.analysis();
    match domc_edit::edit(analysis, action) {
        Ok(change) => {
            let problems = change.problems(analysis).into_iter().map(|found| Problem {
                severity: found.severity.name(),
                code: found.code.name(),
                message: found.message,
            });
            Trial::Possible { problems: problems.collect(), along: change.along }
        }
        Err(locked) => Trial::Refused { locked: locked.to_string() },
    }
}
