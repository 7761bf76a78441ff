//! `domc fmt` in the editor. Statements with syntax errors are left as they are.

use domc_syntax::Span;
use domc_syntax::ast::StatementKind;
use tower_lsp::lsp_types::TextEdit;

use crate::lines::newline;
use crate::view::View;

pub(crate) fn format(view: &View) -> Vec<TextEdit> {
    if view.is_refused() {
        return Vec::new();
    }
    let line_end = newline(view.text());
    let tidy = |span: Span| {
        let mut new = domc_syntax::format(&view.text()[span.range()]).ok()?;
        if newline(&new) != line_end {
            new = new.replace("\r\n", "\n").replace('\n', line_end);
        }
        difference(view, span, &new)
    };
    sound_passages(view).into_iter().filter_map(tidy).collect()
}

/// The runs of whole lines between broken statements, less the blank lines next to those.
fn sound_passages(view: &View) -> Vec<Span> {
    let text = view.text();
    let start_of_line = |offset| view.line_start(view.line_of(offset));
    let next_line = |offset| view.line_start(view.line_of(offset) + 1);
    let statements = view.model().statements.iter();
    let (mut passages, mut start) = (Vec::new(), 0);
    for broken in statements.filter(|it| matches!(it.syntax().kind, StatementKind::Broken { .. })) {
        let before = text[..start_of_line(broken.start) as usize].trim_end();
        if before.len() > start as usize {
            passages.push(Span::new(start, next_line(before.len() as u32)));
        }
        let after = text[next_line(broken.span().end) as usize..].trim_start();
        if after.is_empty() {
            return passages;
        }
        start = start_of_line((text.len() - after.len()) as u32);
    }
    passages.push(Span::new(start, view.whole().end));
    passages
}

/// Replaces only the lines from the first to the last that differ, so that cursors stay put.
fn difference(view: &View, span: Span, new: &str) -> Option<TextEdit> {
    fn lines(text: &str) -> impl DoubleEndedIterator<Item = &str> {
        text.split_inclusive('\n')
    }
    fn alike<'a>(pairs: impl Iterator<Item = (&'a str, &'a str)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(line, _)| line.len()).sum()
    }
    let old = Some(&view.text()[span.range()]).filter(|&old| old != new)?;
    let head = alike(lines(old).zip(lines(new)));
    let tail = alike(lines(&old[head..]).rev().zip(lines(&new[head..]).rev()));
    let changed = Span::new(span.start + head as u32, span.end - tail as u32);
    Some(view.edit(changed, &new[head..new.len() - tail]))
}
