//! Diagnostics as text, each with the lines that it concerns. The command and the Python package show
//! the same reports; nothing here is meant for other programs.

mod excerpt;
mod position;

use ariadne::{Color, Config, Label, Report, ReportKind};
use domc_compiler::Diagnostic;

use self::excerpt::Excerpt;
#[doc(hidden)]
pub use self::position::{Position, Positions, locate};

/// More would only scroll the first ones out of sight.
#[doc(hidden)]
pub const MOST_SHOWN: usize = 20;

/// ariadne keeps a record of every line before the ones that it shows.
const LAST_QUOTED_LINE: usize = 1_000_000;

/// Stands for the file's name while a report is drawn. Harmless text never holds it.
const PLACE_MARK: &str = "\0";

/// A report in a terminal's colours on each of up to [`MOST_SHOWN`] diagnostics, errors last. `help`
/// words the advice on each.
#[doc(hidden)]
pub fn reports(
    name: &str,
    text: &str,
    diagnostics: &[Diagnostic],
    help: impl Fn(&Diagnostic) -> String,
) -> Vec<String> {
    let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|it| it.is_error());
    let room = MOST_SHOWN.saturating_sub(errors.len());
    let shown = || warnings.iter().take(room).chain(errors.iter().take(MOST_SHOWN)).copied();
    let spans = shown().flat_map(|it| it.labels.iter().map(|label| label.span).chain([it.span]));
    let positions = locate(text, spans.map(|span| span.start));
    shown().map(|it| draw(name, text, it, &help(it), &positions)).collect()
}

fn draw(
    name: &str,
    text: &str,
    diagnostic: &Diagnostic,
    help: &str,
    positions: &Positions,
) -> String {
    let at = positions[&diagnostic.span.start];
    let place = sanitize_for_terminal(&format!("{name}:{}:{}", at.line, at.column));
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
    let help = Some(clipped(help)).filter(|help| !help.is_empty());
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
    sanitize_for_terminal(&message.split(' ').map(clip).collect::<Vec<_>>().join(" "))
}

/// `text` with a mark in place of each character that would steer a terminal or reorder the line.
#[doc(hidden)]
pub fn sanitize_for_terminal(text: &str) -> String {
    let replace = |c| match c {
        '\n' => c,
        '\t' | '\x0B' | '\x0C' | '\u{FEFF}' => ' ',
        '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}' => char::REPLACEMENT_CHARACTER,
        _ if c.is_control() => char::REPLACEMENT_CHARACTER,
        _ => c,
    };
    text.chars().map(replace).collect()
}
