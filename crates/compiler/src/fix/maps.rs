//! Fixes for `map` statements.

use domc_syntax::ast::MapValue;
use domc_syntax::{Keyword, MapOption, Span};

use super::{Fix, Fixer, TextEdit};
use crate::Map;

impl Fixer<'_> {
    /// Puts options after the last that the statement has.
    pub(crate) fn add_options(&self, map: &Map, options: &[(MapOption, String)]) -> Fix {
        let words =
            Vec::from_iter(options.iter().map(|(option, value)| option.spell(value))).join(" ");
        let statement = &self.model.statements[map.declaration.statement];
        let last = statement.syntax().map_options().last();
        let end = last.map_or(map.path_span.end, |clause| statement.start + clause.span.end);
        let edit = TextEdit { span: Span::new(end, end), text: format!(" {words}") };
        self.fix(format!("Add `{words}`"), vec![edit])
    }

    /// Where a `layer` or a `floor` has this value.
    pub(crate) fn value_span(&self, map: &Map, value: &str) -> Option<Span> {
        let statement = &self.model.statements[map.declaration.statement];
        statement.syntax().map_options().iter().find_map(|clause| {
            match (clause.option, &clause.value) {
                (MapOption::Layer | MapOption::Floor, MapValue::Text(text, span))
                    if text == value =>
                {
                    Some(span.shifted(statement.start))
                }
                _ => None,
            }
        })
    }

    /// Replaces the `crs` statement, or adds one above the map.
    pub(crate) fn set_crs(&self, map: &Map, line: String) -> Fix {
        let present =
            self.model.statements.iter().find(|it| it.syntax().keyword() == Some(Keyword::Crs));
        let start = map.declaration.span.start;
        let edit = match present {
            Some(statement) => TextEdit { span: statement.span(), text: line.clone() },
            None => TextEdit { span: Span::new(start, start), text: line.clone() + self.newline() },
        };
        self.fix(format!("Set `{line}`"), vec![edit])
    }
}
