//! Diagnostics, drawn for people or listed for scripts.

mod excerpt;
mod position;

use ariadne::{Color, Config, Label, Report, ReportKind};
use domc_compiler::{Code, Diagnostic};
use serde_json::json;

use self::excerpt::Excerpt;
use self::position::{Positions, locate};
use crate::failure::{Failure, Outcome};
use crate::layout::count;
use crate::terminal::{self, harmless};

/// More would only scroll the first ones out of sight.
const MOST_SHOWN: usize = 20;

/// ariadne keeps a record of every line before the ones that it shows.
const LAST_QUOTED_LINE: usize = 1_000_000;

/// Stands for the file's name while a report is drawn. Harmless text never holds it.
const PLACE_MARK: &str = "\0";

/// Draws `diagnostics` on standard error, errors last, and fails if there are any errors.
pub(crate) fn show(name: &str, text: &str, diagnostics: &[Diagnostic]) -> Outcome {
    let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|it| it.is_error());
    let room = MOST_SHOWN.saturating_sub(errors.len());
    let shown = || warnings.iter().take(room).chain(errors.iter().take(MOST_SHOWN)).copied();
    let spans = shown().flat_map(|it| it.labels.iter().map(|label| label.span).chain([it.span]));
    let positions = locate(text, spans.map(|span| span.start));
    for diagnostic in shown() {
        terminal::styled(&draw(name, text, diagnostic, &positions));
    }
    if let hidden @ 1.. = diagnostics.len().saturating_sub(MOST_SHOWN) {
        terminal::note(format_args!("and {hidden} more, which `domc check --json` lists"));
    }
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

fn draw(name: &str, text: &str, diagnostic: &Diagnostic, positions: &Positions) -> String {
    let at = positions[&diagnostic.span.start];
    let place = harmless(&format!("{name}:{}:{}", at.line, at.column));
    let mut labels: Vec<_> = diagnostic.labels.iter().collect();
    labels.retain(|label| positions[&label.span.start].line <= LAST_QUOTED_LINE);
    labels.sort_by_key(|label| label.span);
    let spans: Vec<_> = labels.iter().map(|label| label.span).collect();
    let excerpt = Excerpt::new(text, &spans, positions);

    let colour = if diagnostic.is_error() { Color::Red } else { Color::Yellow };
    let title = format!("{}[{}]", diagnostic.severity.name(), diagnostic.code);
    let mut report = Report::build(ReportKind::Custom(&title, colour), (PLACE_MARK, 0..0))
        .with_config(Config::new().with_tab_width(1))
        .with_message(clipped(&diagnostic.message));
    for (label, range) in labels.iter().zip(excerpt.ranges) {
        let colour = if label.span == diagnostic.span { colour } else { Color::Blue };
        let mark = Label::new((PLACE_MARK, range)).with_color(colour);
        report.add_label(mark.with_message(clipped(&label.text)));
    }
    let help = Some(clipped(&help(diagnostic))).filter(|help| !help.is_empty());
    report.with_helps(help.iter().filter(|_| !labels.is_empty()));

    let mut drawn = Vec::new();
    let source = (PLACE_MARK, ariadne::Source::from(excerpt.text));
    report.finish().write(source, &mut drawn).expect("a vector takes any bytes");
    // Columns in an excerpt are not those of the file, so the true place is put in afterwards.
    let drawn = String::from_utf8_lossy(&drawn).replace(&format!("{PLACE_MARK}:1:1"), &place);
    match help {
        Some(help) if labels.is_empty() => format!("{drawn}  in {place}\n  help: {help}\n"),
        _ => drawn,
    }
}

/// The compiler's advice, with how to follow it on the command line.
fn help(diagnostic: &Diagnostic) -> String {
    match diagnostic.code {
        Code::MemoryBudget => format!("{}, as with `--memory 8G`", diagnostic.help),
        _ => diagnostic.help.clone(),
    }
}

/// A message with the middle cut from any enormous name that it quotes.
fn clipped(message: &str) -> String {
    const LONGEST_WORD: usize = 120;
    let clip = |word: &str| match word.len() {
        ..=LONGEST_WORD => word.to_owned(),
        length => {
            let head = &word[..word.floor_char_boundary(LONGEST_WORD / 2)];
            format!("{head}…{}", &word[word.ceil_char_boundary(length - 8)..])
        }
    };
    harmless(&message.split(' ').map(clip).collect::<Vec<_>>().join(" "))
}
