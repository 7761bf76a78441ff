//! Nodes as users name them: in arguments, and in files of pairs.

use domc_syntax::{TokenKind, closest, tokens};
use domc_tables::{LookupError, NodeId, Site};

use crate::failure::{Failure, Outcome};
use crate::files::Source;

/// Longer than any name that someone would mistype by a letter, or want quoted back.
const LONG_NAME: usize = 80;

/// The first words of the usual headings in a table of pairs.
const SENDERS: [&str; 6] = ["from", "source", "src", "origin", "start", "sender"];
const DESTINATIONS: [&str; 8] =
    ["to", "target", "destination", "dest", "dst", "end", "goal", "receiver"];

const USAGE: &str = "write one pair a line and nothing else, such as `gate shed[0]`";

/// The node that an argument names.
pub(crate) fn from_argument(site: &Site, text: &str) -> Outcome<NodeId> {
    find(site, text).map_err(Failure::Call)
}

/// The two nodes on each line of `source`, which may have been typed or saved by a spreadsheet.
pub(crate) fn pairs(site: &Site, source: &Source) -> Outcome<Vec<[NodeId; 2]>> {
    let lines = source.text.lines().flat_map(|line| line.split('\r'));
    let (mut pairs, mut columns) = (Vec::new(), None::<Columns>);
    for (index, line) in lines.enumerate() {
        let fields = columns.as_ref().map_or_else(|| fields(line), |columns| columns.fields(line));
        let pair = match &fields[..] {
            [] => continue,
            [from, to] => find(site, from).and_then(|from| Ok([from, find(site, to)?])),
            [_] => Err(format!("expected two nodes, found one\n{USAGE}")),
            _ => Err(format!("expected two nodes, found more\n{USAGE}")),
        };
        match pair {
            Ok(pair) => pairs.push(pair),
            Err(_)
                if pairs.is_empty()
                    && let Some(found) = Columns::headed(line) =>
            {
                columns = Some(found)
            }
            Err(_) if pairs.is_empty() && is_heading(&fields) => (),
            Err(why) => {
                return Err(Failure::Input(format!("{}:{}: {why}", source.name, index + 1)));
            }
        }
    }
    Ok(pairs)
}

/// The first three fields of a line. No name holds a separator, so any mixture of them will do.
fn fields(line: &str) -> Vec<String> {
    let content = line.split('#').next().unwrap_or_default();
    let content = without_arrows(content);
    let is_separator = |c: char| c.is_whitespace() || ",;|'\u{200B}\u{FEFF}".contains(c);
    let mut fields: Vec<String> = Vec::new();
    for word in content.split(is_separator).filter(|word| !word.is_empty()) {
        let is_full = fields.len() == 3;
        match fields.last_mut() {
            // `shed [ 0 ] + 1`
            Some(last) if word.starts_with(['[', ']', '+']) || last.ends_with(['[', '+']) => {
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
        _ => false,
    }
}

fn is_one_of(headings: &[&str], cell: &str) -> bool {
    let word = cell.trim_matches([' ', '"']).split([' ', '_']).next().unwrap_or_default();
    headings.iter().any(|heading| heading.eq_ignore_ascii_case(word))
}

/// Where a table with headings has its senders and its destinations.
struct Columns {
    separator: char,
    ends: [usize; 2],
}

impl Columns {
    fn headed(line: &str) -> Option<Self> {
        [',', ';', '\t', '|', ' '].into_iter().find_map(|separator| {
            let column =
                |headings: &[&str]| cells(line, separator).position(|it| is_one_of(headings, it));
            Some(Self { separator, ends: [column(&SENDERS)?, column(&DESTINATIONS)?] })
        })
    }

    /// A row that was typed in another way is taken as it is, in the order of the headings.
    fn fields(&self, line: &str) -> Vec<String> {
        let line = line.trim_start_matches(' ');
        match self.ends.map(|column| cells(line, self.separator).nth(column)) {
            _ if line.starts_with('#') => Vec::new(),
            [Some(from), Some(to)]
                if self.separator != ' ' || self.ends[0].max(self.ends[1]) > 1 =>
            {
                [fields(from), fields(to)].concat()
            }
            _ if self.ends[0] > self.ends[1] => fields(line).into_iter().rev().collect(),
            _ => fields(line),
        }
    }
}

/// A separator in quotes is text, and spaces separate only once however many there are.
fn cells(line: &str, separator: char) -> impl Iterator<Item = &str> {
    let mut is_quoted = false;
    let cells = line.split(move |c| {
        is_quoted ^= c == '"';
        c == separator && !is_quoted
    });
    cells.filter(move |cell| separator != ' ' || !cell.is_empty())
}

fn find(site: &Site, text: &str) -> Result<NodeId, String> {
    site.node(text).map_err(|error| match &error {
        _ if text.chars().nth(LONG_NAME).is_some() => {
            let start: String = text.chars().take(LONG_NAME).collect();
            format!("no node is named `{start}…`")
        }
        LookupError::UnknownName(name) => match closest(name, site.names()) {
            Some(meant) => format!("{error}\ndid you mean `{meant}`?"),
            None => {
                format!("{error}\nuse a point's name, or an obstacle's vertex such as `shed[0]`")
            }
        },
        _ => error.to_string(),
    })
}
