//! `domc/edit`, `domc/try`, `domc/move`, `domc/addQuery` and `domc/copy`:
//! an action in the picture, as edits to the text.

use domc_edit::{Action, Change, Locked, Target};

use super::messages::{Copied, Edits, Problem, Trial};
use crate::view::View;

pub(crate) fn edit(view: &View, action: &Action, level: Option<&str>) -> Edits {
    match change(view, action, level) {
        Ok(change) => Edits::Made {
            version: view.version,
            edits: change.edits.into_iter().map(|edit| view.edit(edit.span, edit.text)).collect(),
            added: change.added,
            notice: change.notice,
        },
        Err(locked) => Edits::Refused { locked: locked.to_string() },
    }
}

pub(crate) fn try_out(view: &View, action: &Action, level: Option<&str>) -> Trial {
    let analysis = view.analysis();
    match change(view, action, level) {
        Ok(change) => {
            let problems = change.problems(analysis).into_iter().map(|found| Problem {
                severity: found.severity.name(),
                code: found.code.name(),
                message: found.message,
            });
            Trial::Possible {
                problems: problems.collect(),
                along: change.along,
                carried: change.carried,
            }
        }
        Err(locked) => Trial::Refused { locked: locked.to_string() },
    }
}

pub(crate) fn copy(view: &View, targets: &[Target]) -> Copied {
    match domc_edit::copy(view.analysis(), targets) {
        Ok(text) => Copied::Made { text },
        Err(locked) => Copied::Refused { locked: locked.to_string() },
    }
}

fn change(view: &View, action: &Action, level: Option<&str>) -> Result<Change, Locked> {
    match level {
        Some(level) => domc_edit::edit_on(view.analysis(), level, action),
        None => domc_edit::edit(view.analysis(), action),
    }
}
