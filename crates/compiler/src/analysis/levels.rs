//! The levels, and the `on` that puts things on them.

use domc_syntax::ast::On;
use domc_tables::{LEVEL_LIMIT, LevelId};

use super::Analyser;
use crate::diagnostic::Report;
use crate::fix::Fixer;
use crate::{Code, Diagnostic, Level, Model, Namespace, OnLevel, Role, SymbolKind};

impl<'db> Analyser<'db> {
    /// Every name has been declared.
    pub(super) fn read_levels(&mut self) {
        let level =
            |name: &str, declaration| Level { name: name.to_owned(), declaration, image: None };
        let mut levels = vec![level(LevelId::MAIN_NAME, None)];
        for symbol in self.model.symbols.iter().filter(|symbol| symbol.kind == SymbolKind::Level) {
            let declaration = &symbol.declaration;
            if declaration.name == LevelId::MAIN_NAME {
                levels[0].declaration = Some(declaration.clone());
                continue;
            } else if levels.len() == LEVEL_LIMIT {
                let error =
                    Diagnostic::error(Code::LimitExceeded, "the site has more than 1,000 levels")
                        .label(declaration.name_span, "the limit is passed here, counting `main`")
                        .help("divide the site into several domains");
                self.report.add(error);
                break;
            }
            levels.push(level(&declaration.name, Some(declaration.clone())));
        }
        levels[1..].sort_unstable_by(|a, b| a.name.cmp(&b.name));
        self.model.levels = levels;
    }

    /// The level that an `on` of this statement names, or `main` without one.
    pub(super) fn level(&mut self, statement: usize, on: Option<&'db On>) -> Option<usize> {
        let Some(On { level: name, .. }) = on else { return Some(0) };
        let (start, found) = (self.start(statement), self.model.level_named(&name.text));
        match self.names.find(Namespace::Levels, &name.text) {
            Some(symbol) => self.model.symbols[symbol].references.push(name.span.shifted(start)),
            None if found.is_some() || self.names.may_be_declared(&name.text) => {}
            None => self.report.add_with(Code::UnknownName, || {
                let line = format!("level {}", name.text);
                let error = Diagnostic::error(
                    Code::UnknownName,
                    format!("no level is named `{}`", name.text),
                )
                .label(name.span.shifted(start), "not declared")
                .help(format!("declare it, with `{line}` on a line of its own"));
                let known = self.model.levels.iter().map(|level| level.name.as_str());
                let declare = Fixer::new(self.text, &self.model).insert_before(statement, &line);
                super::names::suggest(error, &name.text, known).fixes([declare])
            }),
        }
        found
    }
}

/// Warns of each declared level that has shapes but no floor, where another has one.
pub(super) fn check_floors(model: &Model, report: &mut Report) {
    let has_floor = |level: &OnLevel| level.shapes().any(|it| it.1.role == Role::Floor);
    let Some(other) = model.each_level().find(has_floor) else { return };
    for level in model.each_level().filter(|it| !has_floor(it) && it.shapes().next().is_some()) {
        let Some(declaration) = &model.levels[level.index].declaration else { continue };
        let name = level.name();
        report.add(
            Diagnostic::warning(
                Code::MissingFloor,
                format!("`{name}` has no floor, though `{}` has one", other.name()),
            )
            .label(declaration.name_span, "routes on this level may run anywhere within the bounds")
            .help(format!("add a `floor` that ends with `on {name}`")),
        );
    }
}
