//! A `map` statement and its options, which are all that the plan can change of a map.

use std::collections::BTreeMap;

use domc_compiler::Declaration;
use domc_syntax::ast::{MapClause, MapValue, StatementKind};
use domc_syntax::{Keyword, MapOption, Span, quote};

use crate::Locked;
use crate::change::Outcome;
use crate::editor::Editor;

impl Editor<'_> {
    pub(crate) fn add_map(&mut self, path: &str) -> Outcome {
        if path.is_empty() || path.contains(['\r', '\n']) {
            return Err("A map needs a path, without a line end in it.".into());
        }
        self.declare(Keyword::Map, "map", &quote(path));
        Ok(())
    }

    /// A `floor` that names features, and no layer, stays.
    pub(crate) fn set_map_options(
        &mut self,
        map: &str,
        options: &BTreeMap<String, Vec<String>>,
    ) -> Outcome {
        let found = self.model.statements.iter().find_map(|it| match &it.syntax().kind {
            StatementKind::Map { name, path_span, .. } if *name.text == *map => {
                Some((it, *path_span))
            }
            _ => None,
        });
        let (statement, path_span) = found.ok_or_else(|| Locked::missing(map))?;
        let mut words = String::new();
        let mut replaced = Vec::new();
        for (name, values) in options {
            let option = MapOption::from_name(name)
                .ok_or_else(|| Locked(format!("A map has no option `{name}`.")))?;
            words.extend(values.iter().map(|value| format!(" {}", option.spell(value))));
            replaced.push(option);
        }
        let check = domc_syntax::parse(&format!("map m = \"\"{words}"));
        if check.statement.map_options().len() != options.values().map(Vec::len).sum::<usize>()
            || words.contains(['\r', '\n'])
        {
            return Err("That is no value of this option.".into());
        }
        let is_replaced = |clause: &MapClause| match &clause.value {
            MapValue::Text(text, _) if clause.option == MapOption::Floor && text.contains('=') => {
                false
            }
            _ => replaced.contains(&clause.option),
        };
        let mut end = path_span.end;
        for clause in statement.syntax().map_options() {
            let gone = Span::new(std::mem::replace(&mut end, clause.span.end), clause.span.end);
            if is_replaced(clause) {
                if !self.comments(gone.shifted(statement.start)).is_empty() {
                    return Err("That option holds a comment. Change it in the text.".into());
                }
                self.replace(gone.shifted(statement.start), "");
            }
        }
        self.insert(statement.start + end, words);
        Ok(())
    }

    /// Fails for a shape or a point that comes from a map.
    pub(crate) fn refuse_linked(&self, declaration: &Declaration) -> Outcome {
        let mut maps = self.model.maps.iter();
        match maps.find(|map| map.declaration.statement == declaration.statement) {
            Some(map) => Err(Locked(format!(
                "{} comes from the map {}. Change it there, and the plan follows.",
                declaration.name, map.path
            ))),
            None => Ok(()),
        }
    }
}
