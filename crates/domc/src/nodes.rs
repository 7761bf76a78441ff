//! Nodes as users name them: in arguments, and in files of pairs.

use domc_syntax::{TokenKind, closest, tokens};
use domc_tables::{LookupError, NodeId, Site};

use crate::failure::{Failure, Outcome};
use crate::files::Source;

/// Longer than any name that someone would mistype by a letter, or want quoted back.
const LONG_NAME: usize = 80;

const USAGE: &str = "write one pair a line and nothing else, such as `gate shed[0]`";

/// The node that an argument names.
pub(crate) fn from_argument(site: &Site, text: &str) -> Outcome<NodeId> {
    find(site, text).map_err(Failure::Call)
}

/// The two nodes on each line of `source`, which may have been typed or saved by a spreadsheet.
pub(crate) fn pairs(site: &Site, source: &Source) -> Outcome<Vec<[NodeId; 2]>> {
    let lines = source.text.lines().flat_map(|line| line.split('\r'));
    let mut pairs = Vec::new();
    for (index, line) in lines.enumerate() {
        let fields = fields(line);
        let pair = match &fields[..] {
            [] => continue,
            [from, to] => find(site, from).and_then(|from| Ok([from, find(site, to)?])),
            [_] => Err(format!("expected two nodes, found one\n{USAGE}")),
            _ => Err(format!("expected two nodes, found more\n{USAGE}")),
        };
        match pair {
            Ok(pair) => pairs.push(pair),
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

/// Column titles, or the line by which spreadsheets declare their separator.
fn is_heading(fields: &[String]) -> bool {
    const HEADINGS: [&str; 5] =
        ["from to", "source target", "source destination", "start end", "sep="];
    HEADINGS.iter().any(|heading| heading.eq_ignore_ascii_case(&fields.join(" ")))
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
