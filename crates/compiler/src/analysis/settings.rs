//! The statements that may stand once in a file: each `param`, `bounds`, `crs`, and an `image` for each level.

use std::collections::HashMap;

use domc_syntax::ast::{Pair, StatementKind};
use domc_syntax::{Keyword, Span};

use super::Analyser;
use super::params::unknown_param;
use crate::{Code, Crs, Diagnostic, Image, Param};

impl Analyser<'_> {
    pub(super) fn read_settings(&mut self) {
        let mut first_spans = HashMap::new();
        for index in 0..self.model.statements.len() {
            let statement = self.model.statements[index].clone();
            let kind = &statement.syntax().kind;
            let (setting, param) = match kind {
                StatementKind::Bounds { .. } => ("bounds", None),
                StatementKind::Crs { .. } => ("crs", None),
                StatementKind::Image { .. } => ("image", None),
                StatementKind::Param { name, .. } => match Param::from_name(&name.text) {
                    Some(param) => (param.name(), Some(param)),
                    None => {
                        self.doubt(name);
                        self.report.add(unknown_param(name).shifted(statement.start));
                        continue;
                    }
                },
                StatementKind::Broken {
                    keyword: Some(Keyword::Param) | None,
                    name: Some(name),
                    ..
                } => {
                    self.doubt(name);
                    continue;
                }
                _ => continue,
            };
            let Some(level) = self.model.level_of_statement(index) else { continue };
            let first = *first_spans.entry((setting, level)).or_insert(statement.span());
            match (kind, param) {
                _ if first != statement.span() => {
                    self.doubtful_params.extend(param);
                    self.report.add(set_twice(setting, [first, statement.span()]));
                }
                (StatementKind::Param { value, .. }, Some(param)) => {
                    self.param_spans.insert(param, value.span.shifted(statement.start));
                    self.read_param(index, param, value);
                }
                (StatementKind::Bounds { from, to, .. }, _) => self.read_bounds(index, [from, to]),
                (StatementKind::Crs { text, origin, .. }, _) => {
                    self.read_crs(index, text, origin.as_ref())
                }
                (StatementKind::Image { path, path_span, from, to, .. }, _) => {
                    self.read_image([index, level], (path, *path_span), [from, to])
                }
                _ => {}
            }
        }
        self.apply_overrides();
    }

    /// An origin is in a map's coordinates, so it is never put on the grid.
    fn read_crs(&mut self, statement: usize, text: &str, origin: Option<&Pair>) {
        let origin = self.evaluate(statement, |evaluator| {
            let [x, y] = [&origin?.x, &origin?.y].map(|expr| evaluator.number(expr));
            Some([x?.to_f64(), y?.to_f64()])
        });
        self.model.crs = Some(Crs { text: text.to_owned(), origin });
    }

    fn read_image(
        &mut self,
        [statement, level]: [usize; 2],
        (path, span): (&str, Span),
        pairs: [&Pair; 2],
    ) {
        let corners = self.evaluate(statement, |evaluator| pairs.map(|pair| evaluator.point(pair)));
        let [Some(from), Some(to)] = corners else { return };
        match Image::new(statement, (path, span.shifted(self.start(statement))), [from, to]) {
            Ok(image) => {
                self.model.levels[level].image = Some(image);
                self.model.image = self.model.levels[0].image.clone();
            }
            Err(warning) => self.report.add(*warning),
        }
    }
}

fn set_twice(setting: &str, [first, again]: [Span; 2]) -> Diagnostic {
    Diagnostic::error(Code::DuplicateSetting, format!("`{setting}` is set twice"))
        .label(again, "set again here")
        .label(first, "first set here")
        .help("remove one of them: the order of statements does not matter, so neither wins")
}
