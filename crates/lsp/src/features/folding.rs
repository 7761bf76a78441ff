//! Statements and blocks of comments that take several lines.

use domc_syntax::{TokenKind, tokens};
use tower_lsp::lsp_types::{FoldingRange, FoldingRangeKind};

use crate::view::View;

/// Comments count towards none of the compiler's limits but the size of the source.
const MOST_COMMENT_FOLDS: usize = 100_000;

pub(crate) fn folds(view: &View) -> Vec<FoldingRange> {
    if view.is_refused() {
        return Vec::new();
    }
    let statements = view.model().statements.iter().map(|statement| {
        fold(view.line_of(statement.span().start), view.line_of(statement.span().end), None)
    });
    let mut folds: Vec<FoldingRange> = statements.chain(comment_blocks(view)).collect();
    folds.retain(|fold| fold.start_line < fold.end_line);
    folds.sort_by_key(|fold| fold.start_line);
    folds
}

fn comment_blocks(view: &View) -> Vec<FoldingRange> {
    let (mut blocks, mut previous) = (Vec::<FoldingRange>::new(), TokenKind::Newline);
    for token in tokens(view.text()) {
        if (previous, token.kind) == (TokenKind::Newline, TokenKind::Comment) {
            let line = view.line_of(token.span.start);
            match blocks.last_mut().filter(|block| block.end_line + 1 == line) {
                Some(block) => block.end_line = line,
                None => blocks.push(fold(line, line, Some(FoldingRangeKind::Comment))),
            }
        }
        if blocks.len() > MOST_COMMENT_FOLDS {
            blocks.pop();
            break;
        }
        previous = token.kind;
    }
    blocks
}

fn fold(start_line: u32, end_line: u32, kind: Option<FoldingRangeKind>) -> FoldingRange {
    FoldingRange { start_line, end_line, kind, ..Default::default() }
}
