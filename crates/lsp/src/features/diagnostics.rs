//! Errors and warnings.

use domc_compiler::Code;
use tower_lsp::lsp_types::{
    Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, NumberOrString,
    PublishDiagnosticsParams,
};

use crate::view::View;

pub(crate) fn diagnostics(view: &View) -> PublishDiagnosticsParams {
    let all = view.findings.diagnostics.iter().map(|found| convert(view, found)).collect();
    PublishDiagnosticsParams::new(view.uri.clone(), all, Some(view.version))
}

pub(super) fn convert(view: &View, found: &domc_compiler::Diagnostic) -> Diagnostic {
    let severity =
        if found.is_error() { DiagnosticSeverity::ERROR } else { DiagnosticSeverity::WARNING };
    // A bare "here" says no more than the underline does.
    let remarks = found.labels.iter().filter(|label| label.text != "here");
    let related = remarks.map(|label| DiagnosticRelatedInformation {
        location: view.location(label.span),
        message: label.text.clone(),
    });
    Diagnostic {
        range: view.range(found.span),
        severity: Some(severity),
        code: Some(NumberOrString::String(found.code.name().into())),
        source: Some("domc".into()),
        message: match help(found).as_str() {
            "" => found.message.clone(),
            help => format!("{}\nhelp: {help}", found.message),
        },
        related_information: view
            .abilities
            .related_locations
            .then(|| related.collect())
            .filter(|all: &Vec<_>| !all.is_empty()),
        ..Default::default()
    }
}

/// The compiler's advice, with how to follow it in an editor.
fn help(found: &domc_compiler::Diagnostic) -> String {
    const SETTING: &str = "`domc lsp --memory 8G`, or `domc.server.memory` in VS Code";
    match found.code {
        Code::MemoryBudget => format!("{}, as with {SETTING}", found.help),
        _ => found.help.clone(),
    }
}
