//! Removing statements, and those that cannot stand without them. Their comments stay.

use std::collections::{BTreeSet, HashSet};

use domc_compiler::{Statement, SymbolKind};
use domc_syntax::ast::StatementKind;
use domc_syntax::{Keyword, Span};

use crate::change::Outcome;
use crate::editor::{Editor, Part};
use crate::{Locked, Target};

/// A notice names at most this many statements of one kind.
const MOST_NAMED: usize = 5;

impl<'a> Editor<'a> {
    pub(crate) fn delete(&mut self, targets: &[Target]) -> Outcome {
        let (mut asked, mut others) = (BTreeSet::new(), Vec::new());
        for target in targets {
            let (kind, name) = match target {
                Target::Query(name) => (SymbolKind::Query, name),
                Target::Link(name) => (SymbolKind::Link, name),
                _ => {
                    others.push(target.clone());
                    continue;
                }
            };
            let symbol = self
                .model
                .symbols
                .iter()
                .find(|it| it.kind == kind && it.declaration.name == *name);
            asked.insert(symbol.ok_or_else(|| Locked::missing(name))?.declaration.statement);
        }
        match self.parts(&others)?[..] {
            [Part::Vertex(shape, vertex)] if asked.is_empty() => {
                return self.remove_vertex(shape, vertex);
            }
            ref parts if parts.iter().any(|part| matches!(part, Part::Vertex(..))) => {
                return Err("Delete one vertex at a time.".into());
            }
            ref parts => asked.extend(parts.iter().map(|part| part.statement())),
        }
        let (doomed, names) = self.with_dependants(asked.clone());
        for (index, statement) in self.model.statements.iter().enumerate() {
            if doomed.contains(&index) {
                self.remove(statement.span());
            } else {
                self.forget_links(statement, &names);
            }
        }
        self.change.notice =
            notice(doomed.difference(&asked).map(|&it| &self.model.statements[it]));
        Ok(())
    }

    /// Adds the links and queries that end at these statements' nodes, and so on. Also gives the names
    /// of all the shapes, points and links among them.
    fn with_dependants(&self, mut doomed: BTreeSet<usize>) -> (BTreeSet<usize>, HashSet<&'a str>) {
        let statements = &self.model.statements;
        loop {
            let syntax = doomed.iter().map(|&index| statements[index].syntax());
            let declared =
                syntax.filter(|it| it.keyword() != Some(Keyword::Query)).filter_map(|it| it.name());
            let names: HashSet<&str> = declared.map(|name| &*name.text).collect();
            let depends = |&index: &usize| {
                statements[index].syntax().node_names().iter().any(|it| names.contains(&*it.text))
            };
            let before = doomed.len();
            doomed.extend((0..statements.len()).filter(depends));
            if doomed.len() == before {
                return (doomed, names);
            }
        }
    }

    /// Takes some links out of a query's `without`.
    fn forget_links(&mut self, statement: &Statement, gone: &HashSet<&str>) {
        let StatementKind::Query { to, without, .. } = &statement.syntax().kind else { return };
        let left =
            Vec::from_iter(without.iter().map(|it| &*it.text).filter(|it| !gone.contains(it)));
        if let Some(last) = without.last().filter(|_| left.len() < without.len()) {
            let clause = if left.is_empty() {
                String::new()
            } else {
                format!(" without {}", left.join(", "))
            };
            self.replace(Span::new(to.span.end, last.span.end).shifted(statement.start), clause);
        }
    }
}

fn notice<'a>(also_deleted: impl Iterator<Item = &'a Statement> + Clone) -> Option<String> {
    let list = |(keyword, plural): (Keyword, &str)| {
        let own =
            also_deleted.clone().map(Statement::syntax).filter(|it| it.keyword() == Some(keyword));
        let names = Vec::from_iter(own.filter_map(|it| Some(format!("`{}`", it.name()?.text))));
        match names.len() {
            0 => None,
            1 => Some(format!("the {} {}", keyword.as_str(), names[0])),
            2..=MOST_NAMED => Some(format!("the {plural} {}", names.join(", "))),
            many => Some(format!("{many} {plural}")),
        }
    };
    let lists = Vec::from_iter(
        [(Keyword::Link, "links"), (Keyword::Query, "queries")].into_iter().filter_map(list),
    );
    (!lists.is_empty())
        .then(|| format!("Also deleted {}. Undo brings everything back.", lists.join(" and ")))
}
