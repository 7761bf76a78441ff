//! The formatter. It writes the tokens that it read, in their order, so it cannot change a value.

use std::borrow::Cow;

use crate::ast::Statement;
use crate::token::line_length;
use crate::{Keyword, SyntaxError, TokenKind, Word, parse, split, tokens};

/// Lists of vertices are wrapped to this many characters a line.
const WIDTH: usize = 100;
const INDENT: &str = "  ";

/// A file that is no domain at all has an error on every line.
const MAX_ERRORS: usize = 10;

/// Lays `source` out in the standard way, or returns its first ten syntax errors, with spans within
/// `source`.
///
/// Keywords and signs get their plain spelling, and spaces and blank lines are evened out. Comments,
/// the digits of numbers, the rows of a list of vertices and CRLF line ends are kept.
pub fn format(source: &str) -> Result<String, Vec<SyntaxError>> {
    let (mut page, mut errors, mut end) = (Page::default(), Vec::new(), 0);
    for chunk in split(source).map_err(|error| vec![*error])? {
        let parsed = parse(chunk.text);
        if let Some(error) = parsed.error {
            errors.push(error.shifted(chunk.start));
            if errors.len() == MAX_ERRORS {
                break;
            }
        } else if errors.is_empty() {
            let span = parsed.statement.span.shifted(chunk.start).range();
            page.gap(&source[end..span.start]);
            page.start_line();
            page.statement(&parsed.statement, &pieces(chunk.text, &parsed.statement));
            end = span.end;
        }
    }
    if !errors.is_empty() {
        return Err(errors);
    }
    page.gap(&source[end..]);
    let text = page.finish();
    let uses_crlf = source[line_length(source)..].starts_with("\r\n");
    Ok(if uses_crlf { text.replace('\n', "\r\n") } else { text })
}

/// A token as it will be written. A keyword that serves as a name has the kind of a name.
struct Piece<'a> {
    kind: TokenKind,
    text: Cow<'a, str>,
}

fn pieces<'a>(chunk: &'a str, statement: &Statement) -> Vec<Piece<'a>> {
    let mut names = statement.names().into_iter().peekable();
    let mut words = statement.other_words().into_iter().peekable();
    let pieces = tokens(&chunk[..statement.span.end as usize]).filter_map(|token| {
        // An option such as `wall-width` is several tokens, and is written at its last.
        if words.peek().is_some_and(|(span, _)| span.start <= token.span.start) {
            let word = words.next_if(|(span, _)| span.end == token.span.end);
            return word.map(|word| match word {
                (_, Word::Option(option)) => {
                    Piece { kind: TokenKind::Keyword(Keyword::Map), text: option.name().into() }
                }
                (span, _) => Piece { kind: TokenKind::Name, text: chunk[span.range()].into() },
            });
        }
        let is_name = names.next_if(|name| name.span == token.span).is_some();
        let kind = if is_name { TokenKind::Name } else { token.kind };
        let text = match (kind, &chunk[token.span.range()]) {
            (TokenKind::Number, typed) if !typed.is_ascii() => typed.replace('−', "-").into(),
            (_, typed) => kind.spelling().unwrap_or(typed).into(),
        };
        Some(Piece { kind, text })
    });
    pieces.collect()
}

/// The pieces on one line, but for the line ends that comments force.
fn inline(pieces: &[Piece]) -> String {
    use TokenKind::*;
    let mut text = String::new();
    let (mut previous, mut glued) = (Newline, true);
    for piece in pieces.iter().filter(|piece| piece.kind != Newline) {
        let kind = piece.kind;
        if kind == Comment {
            let space = if text.ends_with(' ') { "" } else { " " };
            text.extend([space, piece.text.trim_ascii_end(), "\n", INDENT, INDENT]);
            glued = true;
            continue;
        }
        // As in `shelf[2][3]+1`.
        let is_of_node =
            matches!((previous, kind), (Name | CloseBracket, OpenBracket) | (CloseBracket, Plus));
        if !(glued || is_of_node || matches!(kind, Comma | Dot) || kind.closes()) {
            text.push(' ');
        }
        // A list on one line has no trailing comma.
        if kind == CloseBracket && previous == Comma && text.ends_with(',') {
            text.pop();
        }
        text.push_str(&piece.text);
        let is_sign =
            matches!(kind, Plus | Minus) && !matches!(previous, Number | Name | CloseParen);
        (previous, glued) = (kind, is_sign || kind.opens() || kind == Dot);
    }
    text
}

/// The output so far.
#[derive(Default)]
struct Page {
    text: String,
    /// The characters on the last line.
    column: usize,
    /// The line ends in the source since the last thing written.
    line_ends: usize,
    indent: &'static str,
}

impl Page {
    fn write(&mut self, text: &str) {
        self.text.push_str(text);
        self.column = match text.rsplit_once('\n') {
            Some((_, last)) => last.chars().count(),
            None => self.column + text.chars().count(),
        };
        self.line_ends = 0;
    }

    /// Goes to a new line, leaving one blank if the source has any there.
    fn start_line(&mut self) {
        if !self.text.is_empty() {
            self.write(if self.line_ends > 1 { "\n\n" } else { "\n" });
            self.write(self.indent);
        }
    }

    /// Copies the comments that lie between two statements.
    fn gap(&mut self, gap: &str) {
        tokens(gap).for_each(|token| self.between(token.kind, &gap[token.span.range()]));
    }

    /// Takes a token that lies between statements or between vertices.
    fn between(&mut self, kind: TokenKind, text: &str) {
        match kind {
            TokenKind::Newline => self.line_ends += 1,
            TokenKind::Comment => {
                if self.line_ends > 0 || self.text.is_empty() {
                    self.start_line();
                } else {
                    self.write(" ");
                }
                self.write(text.trim_ascii_end());
            }
            _ => (),
        }
    }

    fn statement(&mut self, statement: &Statement, pieces: &[Piece]) {
        let find = |kind| pieces.iter().position(|piece| piece.kind == kind);
        let list = find(TokenKind::OpenBracket)
            .zip(find(TokenKind::CloseBracket))
            .filter(|_| statement.shape().is_some());
        let line = inline(pieces);
        let needs_rows = |&(open, close): &(usize, usize)| {
            line.lines().next().is_some_and(|first| first.chars().count() > WIDTH)
                || pieces[open..close].iter().any(|piece| piece.kind == TokenKind::Newline)
        };
        let Some((open, close)) = list.filter(needs_rows) else { return self.write(&line) };
        self.write(&inline(&pieces[..=open]));
        self.rows(&pieces[open + 1..close]);
        self.write("\n");
        self.write(&inline(&pieces[close..]));
    }

    /// Writes vertices in the rows they were typed in, wrapping those that are too long.
    fn rows(&mut self, mut rest: &[Piece]) {
        self.indent = INDENT;
        let mut is_first = true;
        while let [piece, after @ ..] = rest {
            if piece.kind != TokenKind::OpenParen {
                self.between(piece.kind, &piece.text);
                rest = after;
                continue;
            }
            let (pair, after) = rest.split_at(bracketed_length(rest));
            let vertex = inline(pair) + ",";
            if is_first || self.line_ends > 0 || self.column + 1 + vertex.chars().count() > WIDTH {
                self.start_line();
            } else {
                self.write(" ");
            }
            self.write(&vertex);
            (rest, is_first) = (after, false);
        }
        self.indent = "";
    }

    fn finish(mut self) -> String {
        if !self.text.is_empty() {
            self.text.push('\n');
        }
        self.text
    }
}

/// The number of pieces from an opening bracket to its partner, both included.
fn bracketed_length(pieces: &[Piece]) -> usize {
    let mut depth = 0;
    let last = pieces.iter().position(|piece| {
        depth += i32::from(piece.kind.opens()) - i32::from(piece.kind.closes());
        depth == 0
    });
    last.map_or(pieces.len(), |last| last + 1)
}
