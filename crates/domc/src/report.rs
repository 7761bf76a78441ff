//! Diagnostics, drawn for people or listed for scripts.

use domc_compiler::{Code, Diagnostic};
use domc_report::{MOST_SHOWN, locate, reports};
use serde_json::json;

use crate::failure::{Failure, Outcome};
use crate::layout::count;
use crate::terminal;

/// Draws `diagnostics` on standard error, errors last, and fails if there are any errors.
pub(crate) fn show(name: &str, text: &str, diagnostics: &[Diagnostic]) -> Outcome {
    for report in reports(name, text, diagnostics, help) {
        terminal::styled(&report);
    }
    if let hidden @ 1.. = diagnostics.len().saturating_sub(MOST_SHOWN) {
        terminal::note(format_args!("and {hidden} more, which `domc check --json` lists"));
    }
    let errors: Vec<_> = diagnostics.iter().filter(|it| it.is_error()).collect();
    let Some(first) = errors.first() else { return Ok(()) };
    let errors = count(errors.len(), "error");
    terminal::note(format_args!("{name} has {errors}; `domc explain {}` says more", first.code));
    Err(Failure::Reported)
}

/// Prints a line of JSON for each diagnostic, and fails if there are any errors.
pub(crate) fn list(name: &str, text: &str, diagnostics: &[Diagnostic]) -> Outcome {
    let spans =
        diagnostics.iter().flat_map(|it| it.labels.iter().map(|it| it.span).chain([it.span]));
    let positions = locate(text, spans.flat_map(|span| [span.start, span.end]));
    for diagnostic in diagnostics {
        let [start, end] = [diagnostic.span.start, diagnostic.span.end].map(|at| positions[&at]);
        let labels = diagnostic.labels.iter().map(|label| {
            let at = positions[&label.span.start];
            json!({ "line": at.line, "column": at.column, "message": label.text })
        });
        terminal::json(&json!({
            "severity": diagnostic.severity.name(),
            "code": diagnostic.code.name(),
            "message": diagnostic.message,
            "help": help(diagnostic),
            "file": name,
            "line": start.line,
            "column": start.column,
            "end_line": end.line,
            "end_column": end.column,
            "labels": labels.collect::<Vec<_>>(),
        }))?;
    }
    if diagnostics.iter().any(Diagnostic::is_error) { Err(Failure::Reported) } else { Ok(()) }
}

/// The compiler's advice, with how to follow it on the command line.
fn help(diagnostic: &Diagnostic) -> String {
    match diagnostic.code {
        Code::MemoryBudget => format!("{}, as with `--memory 8G`", diagnostic.help),
        _ => diagnostic.help.clone(),
    }
}
