//! Each query's length, stretch and hops, over its line.

use serde_json::json;
use tower_lsp::lsp_types::{CodeLens, Command};

use super::answers::answers;
use crate::view::View;

/// The client's command that shows a query's route in the preview.
const SHOW_ROUTE: &str = "domc.showRoute";

pub(crate) fn lenses(view: &View) -> Vec<CodeLens> {
    let queries = view.model().queries.iter().zip(answers(view));
    let lenses = queries.map(|(query, answer)| {
        let arguments = vec![json!(view.uri), json!(query.declaration.name)];
        let command = Command::new(answer.summary(view), SHOW_ROUTE.into(), Some(arguments));
        CodeLens {
            range: view.range(query.declaration.name_span),
            command: Some(command),
            data: None,
        }
    });
    lenses.collect()
}
