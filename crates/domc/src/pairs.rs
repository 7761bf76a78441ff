//! Files of pairs, which may have been typed or saved by a spreadsheet.

use domc_navigate::End;
use domc_syntax::{TokenKind, tokens};
use domc_tables::Site;

use crate::ends;
use crate::failure::{Failure, Outcome};
use crate::files::Source;

const USAGE: &str =
    "write one pair a line and nothing else, such as `gate shed[0]` or `(1, 2) (3.5, 4)`";

/// The first words of the usual headings in a table of pairs.
const SENDERS: [&str; 6] = ["from", "source", "src", "origin", "start", "sender"];
const DESTINATIONS: [&str; 8] =
    ["to", "target", "destination", "dest", "dst", "end", "goal", "receiver"];

/// Two positions with their levels, and one field to tell that there are more.
const MOST_FIELDS: usize = 9;

/// Two ends, and the line that they are on, from 1.
pub(crate) struct Pair {
    pub(crate) ends: [End; 2],
    pub(crate) line: usize,
}

pub(crate) fn read(site: &Site, source: &Source) -> Outcome<Vec<Pair>> {
    let lines = source.text.lines().flat_map(|line| line.split('\r'));
    let (mut pairs, mut columns) = (Vec::new(), None::<Columns>);
    for (line, text) in (1..).zip(lines) {
        let fields = columns.as_ref().map_or_else(|| fields(text), |columns| columns.fields(text));
        match ends(site, &fields) {
            _ if fields.is_empty() => {}
            Ok(ends) => pairs.push(Pair { ends, line }),
            Err(_)
                if pairs.is_empty()
                    && let Some(found) = Columns::headed(text) =>
            {
                columns = Some(found)
            }
            Err(_) if pairs.is_empty() && is_heading(&fields) => {}
            Err(why) => return Err(Failure::Input(format!("{}:{line}: {why}", source.name))),
        }
    }
    Ok(pairs)
}

/// A field that is a number is an x, and the next its y. `on` and a level may follow.
fn ends(site: &Site, fields: &[String]) -> Result<[End; 2], String> {
    let is_coordinate =
        |field: &str| is_number(field) || site.node(field).is_err() && field.parse::<f64>().is_ok();
    let (mut texts, mut fields) = (Vec::new(), fields.iter());
    while let Some(field) = fields.next() {
        texts.push(match is_coordinate(field).then(|| fields.next()) {
            None => field.clone(),
            Some(Some(y)) => match fields.as_slice() {
                [on, level, ..] if on.eq_ignore_ascii_case("on") => {
                    fields.nth(1);
                    format!("({field}, {y}) on {level}")
                }
                _ => format!("({field}, {y})"),
            },
            Some(None) if texts.len() >= 2 => field.clone(),
            Some(None) => return Err(format!("a position lacks a coordinate\n{USAGE}")),
        });
    }
    match &texts[..] {
        [from, to] => Ok([ends::read(site, from)?, ends::read(site, to)?]),
        [] | [_] => Err(format!("expected two nodes or positions, found one\n{USAGE}")),
        _ => Err(format!("expected two nodes or positions, found more\n{USAGE}")),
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

/// Column titles with no separator, or the line by which spreadsheets declare theirs.
fn is_heading(fields: &[String]) -> bool {
    match fields {
        [from, to] => is_one_of(&SENDERS, from) && is_one_of(&DESTINATIONS, to),
        [only] => only.eq_ignore_ascii_case("sep="),
        _ => fields.join(" ").eq_ignore_ascii_case("x1 y1 x2 y2"),
    }
}

fn is_one_of(headings: &[&str], cell: &str) -> bool {
    let word = cell.trim_matches([' ', '"']).split([' ', '_']).next().unwrap_or_default();
    headings.iter().any(|heading| heading.eq_ignore_ascii_case(word))
}

/// Where a table with headings has its senders and its destinations.
struct Columns {
    separator: char,
    /// Each has one column, or two such as `from_x` and `from_y`, and then perhaps `from_level`.
    ends: [Vec<usize>; 2],
}

impl Columns {
    fn headed(line: &str) -> Option<Self> {
        [',', ';', '\t', '|', ' '].into_iter().find_map(|separator| {
            let columns = |headings: &[&str]| {
                let column = |axis: &str| {
                    let ends_well = |cell: &str| {
                        cell.trim_matches([' ', '"'])
                            .to_lowercase()
                            .replace(' ', "_")
                            .ends_with(axis)
                    };
                    cells(line, separator)
                        .position(|cell| is_one_of(headings, cell) && ends_well(cell))
                };
                column("_x")
                    .zip(column("_y"))
                    .map(|(x, y)| [x, y].into_iter().chain(column("_level")).collect())
                    .or_else(|| Some(vec![column("")?]))
            };
            Some(Self { separator, ends: [columns(&SENDERS)?, columns(&DESTINATIONS)?] })
        })
    }

    /// A row that was typed in another way is taken as it is, in the order of the headings.
    fn fields(&self, line: &str) -> Vec<String> {
        let (line, columns) = (line.trim_start_matches(' '), self.ends.concat());
        let found: Option<Vec<&str>> =
            columns.iter().map(|&it| cells(line, self.separator).nth(it)).collect();
        match found {
            _ if line.starts_with('#') => Vec::new(),
            Some(found) if self.separator != ' ' || columns.iter().any(|&column| column > 1) => {
                let (from, to) = found.split_at(self.ends[0].len());
                [from, to].into_iter().flat_map(|cells| self.read_end(cells)).collect()
            }
            _ => {
                let mut fields = fields(line);
                let first_end = match &fields[..] {
                    [x, _, on, _, ..] if is_number(x) && on.eq_ignore_ascii_case("on") => 4,
                    [x, ..] if is_number(x) => 2,
                    _ => 1,
                };
                if self.ends[0] > self.ends[1] && first_end <= fields.len() {
                    fields.rotate_left(first_end);
                }
                fields
            }
        }
    }

    /// The fields in the cells of one end.
    fn read_end(&self, cells: &[&str]) -> Vec<String> {
        let mut all = Vec::from_iter(cells.iter().take(2).flat_map(|cell| self.read_cell(cell)));
        all.extend(
            cells
                .iter()
                .skip(2)
                .flat_map(|cell| fields(cell))
                .flat_map(|level| ["on".into(), level]),
        );
        all
    }

    /// A coordinate that has a column of its own may have a decimal comma.
    fn read_cell(&self, cell: &str) -> Vec<String> {
        let are_coordinates = self.ends.iter().all(|columns| columns.len() >= 2);
        if are_coordinates { fields(&cell.replace(',', ".")) } else { fields(cell) }
    }
}

/// A separator in quotes or brackets is text, and spaces separate only once however many there are.
fn cells(line: &str, separator: char) -> impl Iterator<Item = &str> {
    let (mut is_quoted, mut is_bracketed) = (false, false);
    let cells = line.split(move |c| {
        is_quoted ^= c == '"';
        is_bracketed = c == '(' || is_bracketed && c != ')';
        c == separator && !is_quoted && !is_bracketed
    });
    cells.filter(move |cell| separator != ' ' || !cell.is_empty())
}

fn is_number(field: &str) -> bool {
    field.starts_with(|c: char| c.is_ascii_digit() || "+-−.".contains(c))
}
