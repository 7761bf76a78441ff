//! What comes of an action.

use std::collections::HashSet;
use std::fmt;

use domc_compiler::{Analysis, Compiler, Diagnostic, TextEdit};

use crate::{Axis, Target};

/// Edits to a text, to be made together.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// In the order of the text. None overlap or touch.
    pub edits: Vec<TextEdit>,
    /// The shapes, points and links that it declares.
    pub added: Vec<Target>,
    /// The one axis that a move keeps to, since a coordinate on the other is computed.
    pub along: Option<Axis>,
    /// The doors that move with their walls, though they are not among the targets.
    pub carried: Vec<Target>,
    /// What it does besides what was asked, in words for the user.
    pub notice: Option<String>,
}

impl Change {
    /// The text that it was made for, changed.
    pub fn apply(&self, text: &str) -> String {
        TextEdit::apply_all(&self.edits, text)
    }

    /// The quick diagnostics that the text would newly have, such as an overlap. Their spans are in
    /// the changed text. This costs one analysis, which looks for radio links only if `before` has them.
    pub fn problems(&self, before: &Analysis) -> Vec<Diagnostic> {
        let known: HashSet<&str> = before.diagnostics.iter().map(|it| &*it.message).collect();
        let after = Compiler::after(before, &self.apply(&before.text)).snapshot();
        let has_links = before.model.links().is_some();
        let found =
            if has_links { after.analysis() } else { after.quick_analysis() }.diagnostics.iter();
        found.filter(|it| !known.contains(&*it.message)).cloned().collect()
    }
}

/// Why an action cannot be done, in words for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Locked(pub(crate) String);

impl Locked {
    pub(crate) fn missing(name: &str) -> Self {
        Self(format!("{name} is not in the text, or its statement has an error."))
    }

    /// `what` is the subject of the sentence.
    pub(crate) fn computed(what: &str, expression: &str) -> Self {
        let line = expression.lines().next().unwrap_or_default();
        let shown: String = line.chars().take(40).collect();
        let cut = if shown.len() < expression.len() { "…" } else { "" };
        Self(format!(
            "{what} is computed from {shown}{cut}. Change that, or write a plain number there."
        ))
    }
}

impl From<&str> for Locked {
    fn from(reason: &str) -> Self {
        Self(reason.to_owned())
    }
}

impl fmt::Display for Locked {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Locked {}

/// What a step of an action returns.
pub(crate) type Outcome<T = ()> = Result<T, Locked>;
