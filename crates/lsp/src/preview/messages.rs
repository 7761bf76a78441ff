//! The parameters and results of the `domc/…` messages.

use domc_edit::{Action, Axis, Target};
use domc_render::{Options, Preview};
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Position, Range, TextDocumentIdentifier, TextEdit, Url};

use crate::findings::Phase;

#[derive(Serialize, Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Status {
    pub(crate) uri: Url,
    pub(crate) version: i32,
    pub(crate) state: Phase,
    pub(crate) nodes: usize,
    pub(crate) obstacles: usize,
    pub(crate) scheme: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) entries_mean: Option<f64>,
}

impl Notification for Status {
    type Params = Self;
    const METHOD: &'static str = "domc/status";
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct PictureParams {
    pub(crate) text_document: TextDocumentIdentifier,
    pub(crate) options: Option<Options>,
    /// The warnings at this place get their witnesses drawn.
    pub(crate) cursor: Option<Position>,
}

#[derive(Serialize)]
pub(crate) struct Picture {
    pub(crate) version: i32,
    pub(crate) state: Phase,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) range: Option<Range>,
    /// The titles of that error's fixes.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub(crate) fixes: Vec<String>,
    pub(crate) tables: Tables,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) unit: Option<&'static str>,
    pub(crate) picture: Preview,
}

/// How the tables are made, and once they are built, what that costs.
#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Tables {
    pub(crate) scheme: &'static str,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) max_stretch: Option<f64>,
    #[serde(flatten)]
    pub(crate) built: Option<BuiltTables>,
}

#[derive(Serialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct BuiltTables {
    pub(crate) stretch_bound: f64,
    pub(crate) entries_mean: f64,
    pub(crate) bytes_max: usize,
}

/// What is under a cursor, and its level if the site has several.
#[derive(Serialize)]
pub(crate) struct Found {
    #[serde(flatten)]
    pub(crate) target: Target,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) on: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct LocateParams {
    pub(crate) text_document: TextDocumentIdentifier,
    pub(crate) target: Target,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct MoveParams {
    pub(crate) text_document: TextDocumentIdentifier,
    pub(crate) target: Target,
    pub(crate) by: [f64; 2],
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct AddQueryParams {
    pub(crate) text_document: TextDocumentIdentifier,
    pub(crate) from: String,
    pub(crate) to: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct EditParams {
    pub(crate) text_document: TextDocumentIdentifier,
    pub(crate) action: Action,
    /// The level that the user looks at.
    pub(crate) on: Option<String>,
}

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct CopyParams {
    pub(crate) text_document: TextDocumentIdentifier,
    pub(crate) targets: Vec<Target>,
}

/// What an action would lead to, or why it cannot be done.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Trial {
    Possible {
        problems: Vec<Problem>,
        #[serde(skip_serializing_if = "Option::is_none")]
        along: Option<Axis>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        carried: Vec<Target>,
    },
    Refused {
        locked: String,
    },
}

#[derive(Serialize)]
pub(crate) struct Problem {
    pub(crate) severity: &'static str,
    pub(crate) code: &'static str,
    pub(crate) message: String,
}

/// A change to the text, or why there is none.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Edits {
    Made {
        version: i32,
        edits: Vec<TextEdit>,
        #[serde(skip_serializing_if = "Vec::is_empty")]
        added: Vec<Target>,
        #[serde(skip_serializing_if = "Option::is_none")]
        notice: Option<String>,
    },
    Refused {
        locked: String,
    },
}

/// The statements for the clipboard, or why there are none.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Copied {
    Made { text: String },
    Refused { locked: String },
}
