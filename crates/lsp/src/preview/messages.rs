//! The parameters and results of the `domc/…` messages.

use domc_render::{Options, Preview};
use serde::{Deserialize, Serialize};
use tower_lsp::lsp_types::notification::Notification;
use tower_lsp::lsp_types::{Range, TextDocumentIdentifier, TextEdit, Url};

use crate::findings::Phase;

/// Something that is both in the picture and in the text.
#[derive(Serialize, Deserialize)]
#[serde(tag = "kind", content = "name", rename_all = "lowercase")]
pub(crate) enum Target {
    Obstacle(String),
    Node(String),
    Query(String),
    /// By its place among the diagnostics, in decimal.
    Problem(String),
}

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
}

#[derive(Serialize)]
pub(crate) struct Picture {
    pub(crate) version: i32,
    pub(crate) state: Phase,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) message: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) range: Option<Range>,
    pub(crate) picture: Preview,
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

/// A change to the text, or why there is none.
#[derive(Serialize)]
#[serde(untagged)]
pub(crate) enum Edits {
    Made { version: i32, edits: Vec<TextEdit> },
    Refused { locked: String },
}

impl Edits {
    pub(super) fn new(version: i32, outcome: Result<Vec<TextEdit>, String>) -> Self {
        match outcome {
            Ok(edits) => Self::Made { version, edits },
            Err(locked) => Self::Refused { locked },
        }
    }
}
