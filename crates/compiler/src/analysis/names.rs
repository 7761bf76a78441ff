//! Declarations and uses of names.

use std::collections::{HashMap, HashSet};

use domc_syntax::ast::{self, Name, StatementKind};
use domc_syntax::{Keyword, Span, closest};

use crate::diagnostic::Report;
use crate::{Code, Diagnostic, Model, Namespace, Param, Symbol, SymbolKind};

impl Namespace {
    fn noun(self) -> &'static str {
        match self {
            Self::Shapes => "shape or point",
            Self::Lets => "`let`",
            Self::Queries => "query",
            Self::Levels => "level",
        }
    }
}

#[derive(Default)]
pub(super) struct Names<'a> {
    /// Indices into [`Model::symbols`].
    symbols: HashMap<(Namespace, &'a str), usize>,
    /// Names in statements so broken that they might declare anything.
    doubtful: HashSet<&'a str>,
}

impl<'a> Names<'a> {
    /// Records the name that a statement declares. Returns false if it was taken.
    pub(super) fn declare(
        &mut self,
        model: &mut Model,
        report: &mut Report,
        (index, statement): (usize, &'a ast::Statement),
    ) -> bool {
        let Some(name) = statement.name() else { return true };
        let kind = match statement.keyword() {
            Some(Keyword::Obstacle) => SymbolKind::Obstacle,
            Some(Keyword::Floor) => SymbolKind::Floor,
            Some(Keyword::Wall) => SymbolKind::Wall,
            Some(Keyword::Opening) => SymbolKind::Opening,
            Some(Keyword::Point) => SymbolKind::Point,
            Some(Keyword::Map) => SymbolKind::Map,
            Some(Keyword::Level) => SymbolKind::Level,
            Some(Keyword::Link) => SymbolKind::Link,
            Some(Keyword::Let) => SymbolKind::Let,
            Some(Keyword::Query) => SymbolKind::Query,
            Some(_) => return true,
            None => {
                self.doubtful.insert(&name.text);
                return true;
            }
        };
        let (declaration, next) = (model.declaration(index, name), model.symbols.len());
        let first = *self.symbols.entry((kind.namespace(), &name.text)).or_insert(next);
        if first == next {
            model.symbols.push(Symbol {
                kind,
                declaration,
                references: Vec::new(),
                copies: Vec::new(),
            });
        } else if !matches!(statement.kind, StatementKind::Broken { .. }) {
            report.add_with(Code::DuplicateName, || {
                Diagnostic::error(Code::DuplicateName, format!("`{}` is declared twice", name.text))
                    .label(declaration.name_span, "declared again here")
                    .label(model.symbols[first].declaration.name_span, "first declared here")
                    .help("rename or remove one of them")
            });
        }
        first == next
    }

    /// The index of a name's symbol.
    pub(super) fn find(&self, namespace: Namespace, name: &'a str) -> Option<usize> {
        self.symbols.get(&(namespace, name)).copied()
    }

    /// Whether a statement that is too broken to tell might declare it.
    pub(super) fn may_be_declared(&self, name: &str) -> bool {
        self.doubtful.contains(name)
    }

    /// Records a use of a name in the statement at `start`, and returns the index of its symbol.
    pub(super) fn resolve(
        &self,
        model: &mut Model,
        report: &mut Report,
        namespace: Namespace,
        (start, name): (u32, &'a Name),
    ) -> Option<usize> {
        let (text, span) = (&*name.text, name.span.shifted(start));
        let symbol = self.find(namespace, text);
        match symbol {
            Some(symbol) => model.symbols[symbol].references.push(span),
            None if self.may_be_declared(text) => {}
            None => report.add_with(Code::UnknownName, || unknown(model, namespace, text, span)),
        }
        symbol
    }
}

fn unknown(model: &Model, namespace: Namespace, name: &str, span: Span) -> Diagnostic {
    let message = format!("no {} is named `{name}`", namespace.noun());
    let mut error = Diagnostic::error(Code::UnknownName, message).label(span, "not declared");
    if let Some(other) = model.symbols.iter().find(|symbol| symbol.declaration.name == name) {
        let remark = format!("this {} has that name", other.kind.namespace().noun());
        error = error.label(other.declaration.name_span, remark);
    }
    let known = model.symbols.iter().filter(|symbol| symbol.kind.namespace() == namespace);
    let help = match namespace {
        Namespace::Lets => format!("declare it, as in `let {name} = 1`"),
        _ => format!("declare it, as in `point {name} = (0, 0)`"),
    };
    suggest(error.help(help), name, known.map(|symbol| symbol.declaration.name.as_str()))
}

/// Adds "did you mean" and its fix, if a candidate is close to the word that `error` is on.
pub(super) fn suggest<'a>(
    error: Diagnostic,
    word: &str,
    candidates: impl Iterator<Item = &'a str>,
) -> Diagnostic {
    let Some(name) = closest(word, candidates) else { return error };
    let fix = crate::fix::rename(error.span, name.to_owned());
    error.help(format!("did you mean `{name}`?")).fixes([fix])
}

/// The names in a statement's expressions, in the order of the text.
pub(super) fn lets_used_by(statement: &ast::Statement) -> Vec<Name> {
    let takes_a_number =
        |name: &Name| Param::from_name(&name.text).is_some_and(|it| it.words().is_empty());
    match &statement.kind {
        StatementKind::Param { name, .. } if !takes_a_number(name) => Vec::new(),
        _ => statement.value_names().into_iter().cloned().collect(),
    }
}
