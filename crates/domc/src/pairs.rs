//! Files of pairs, which may have been typed or saved by a spreadsheet.

use domc_syntax::{TokenKind, tokens};
use domc_tables::Site;

use crate::ends::End;
use crate::failure::{Failure, Outcome};
use crate::files::Source;

const USAGE: &str =
    "write one pair a line and nothing else, such as `gate shed[0]` or `(1, 2) (3.5, 4)`";

/// The headings of the ends' columns. A position has two columns.
const HEADINGS: [&str; 8] = [
    "from to",
    "source target",
    "source destination",
    "start end",
    "from_x from_y to_x to_y",
    "start_x start_y end_x end_y",
    "x1 y1 x2 y2",
    "sep=",
];

/// Two positions, and one field to tell that there are more.
const MOST_FIELDS: usize = 5;

/// Two ends, and the line that they are on, from 1.
pub(crate) struct Pair {
    pub(crate) ends: [End; 2],
    pub(crate) line: usize,
}

/// Under a heading, columns after the ends are left out.
pub(crate) fn read(site: &Site, source: &Source) -> Outcome<Vec<Pair>> {
    let lines = source.text.lines().flat_map(|line| line.split('\r'));
    let (mut pairs, mut has_more_columns) = (Vec::new(), false);
    for (line, text) in (1..).zip(lines) {
        let fields = fields(text);
        match ends(site, &fields, has_more_columns) {
            _ if fields.is_empty() => {}
            Ok(ends) => pairs.push(Pair { ends, line }),
            Err(why) => match heading(&fields).filter(|_| pairs.is_empty()) {
                Some(taken) => has_more_columns = taken < fields.len(),
                None => return Err(Failure::Input(format!("{}:{line}: {why}", source.name))),
            },
        }
    }
    Ok(pairs)
}

/// A field that is a number is an x, and the next its y.
fn ends(site: &Site, fields: &[String], has_more_columns: bool) -> Result<[End; 2], String> {
    let is_number =
        |field: &str| field.starts_with(|c: char| c.is_ascii_digit() || "+-−.".contains(c));
    let is_coordinate =
        |field: &str| is_number(field) || site.node(field).is_err() && field.parse::<f64>().is_ok();
    let (mut texts, mut fields) = (Vec::new(), fields.iter());
    while let Some(field) = fields.next().filter(|_| texts.len() < 2 || !has_more_columns) {
        let y = is_coordinate(field).then(|| fields.next()).flatten();
        texts.push(y.map_or_else(|| field.clone(), |y| format!("({field}, {y})")));
    }
    match &texts[..] {
        [from, to] => Ok([End::read(site, from)?, End::read(site, to)?]),
        [] | [_] => Err(format!("expected two nodes, found one\n{USAGE}")),
        _ => Err(format!("expected two nodes, found more\n{USAGE}")),
    }
}

/// The first fields of a line. No name holds a separator, so any mixture of them will do.
fn fields(line: &str) -> Vec<String> {
    let content = without_arrows(line.split('#').next().unwrap_or_default());
    let is_separator = |c: char| c.is_whitespace() || ",;|()'\u{200B}\u{FEFF}".contains(c);
    let mut fields: Vec<String> = Vec::new();
    for word in content.split(is_separator).filter(|word| !word.is_empty()) {
        let is_full = fields.len() == MOST_FIELDS;
        match fields.last_mut() {
            // `shed [ 0 ] + 1`
            Some(last)
                if word.starts_with(['[', ']'])
                    || last.ends_with(['[', '+'])
                    || word.starts_with('+') && last.ends_with(']') =>
            {
                *last += word
            }
            _ if is_full => break,
            _ => fields.push(word.to_owned()),
        }
    }
    fields
}

/// `line` with a space for each arrow, in any spelling that a domain may use.
fn without_arrows(line: &str) -> String {
    // In a domain, quotes would make text of what they hold.
    let line = line.replace('"', " ");
    let (mut spaced, mut done) = (String::new(), 0);
    for arrow in tokens(&line).filter(|token| token.kind == TokenKind::Arrow) {
        spaced.extend([&line[done..arrow.span.start as usize], " "]);
        done = arrow.span.end as usize;
    }
    spaced + &line[done..]
}

/// How many columns the ends take, if these are column titles, or the line by which spreadsheets
/// declare their separator.
fn heading(fields: &[String]) -> Option<usize> {
    let fits = |titles: &&str| {
        let start = fields.get(..titles.split(' ').count());
        start.is_some_and(|start| titles.eq_ignore_ascii_case(&start.join(" ")))
    };
    HEADINGS.into_iter().find(fits).map(|titles| titles.split(' ').count())
}
