//! Removing statements. Their comments stay.

use std::collections::BTreeSet;

use domc_compiler::{Namespace, SymbolKind};

use crate::change::Outcome;
use crate::editor::{Editor, Part};
use crate::{Locked, Target};

impl Editor<'_> {
    pub(crate) fn delete(&mut self, targets: &[Target]) -> Outcome {
        let model = self.model;
        let (mut doomed, mut others) = (BTreeSet::new(), Vec::new());
        for target in targets {
            let Target::Query(name) = target else {
                others.push(target.clone());
                continue;
            };
            let mut queries = model.symbols.iter().filter(|it| it.kind == SymbolKind::Query);
            let query = queries.find(|it| it.declaration.name == *name);
            doomed.insert(query.ok_or_else(|| Locked::missing(name))?.declaration.statement);
        }
        match self.parts(&others)?[..] {
            [Part::Vertex(shape, vertex)] if doomed.is_empty() => {
                return self.remove_vertex(shape, vertex);
            }
            ref parts if parts.iter().any(|part| matches!(part, Part::Vertex(..))) => {
                return Err("Delete one vertex at a time.".into());
            }
            ref parts => doomed.extend(parts.iter().map(|part| part.statement())),
        }
        let shapes = model.symbols.iter().filter(|it| it.kind.namespace() == Namespace::Shapes);
        let uses = shapes
            .filter(|it| doomed.contains(&it.declaration.statement))
            .flat_map(|it| &it.references);
        let users: Vec<usize> = uses
            .map(|span| model.statements.partition_point(|it| it.start <= span.start) - 1)
            .collect();
        doomed.extend(users);
        doomed.into_iter().for_each(|statement| self.remove(model.statements[statement].span()));
        Ok(())
    }
}
