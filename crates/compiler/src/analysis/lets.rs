//! The values of `let`s, in whatever order they are written.

use std::collections::HashMap;

use domc_syntax::ast::{Expr, Name, StatementKind};

use super::database::Syntax;
use crate::diagnostic::MOST_PER_CODE;
use crate::evaluate::Evaluator;
use crate::{Code, Diagnostic, Number};

/// A longer cycle is shown by its first names only.
const MOST_NAMES_SHOWN: usize = 6;

#[derive(Default)]
pub(super) struct Lets {
    values: HashMap<String, Number>,
    pub(super) errors: Vec<Diagnostic>,
    pub(super) effort: u64,
}

struct Binding<'a> {
    start: u32,
    name: &'a Name,
    value: &'a Expr,
    uses: &'a [Name],
}

#[derive(Clone, Copy)]
enum Visit {
    NotYet,
    /// It waits for others, at this depth of the stack.
    Open(usize),
    Done,
}

impl Lets {
    pub(super) fn value(&self, name: &str) -> Option<Number> {
        self.values.get(name).cloned()
    }

    /// A depth-first search with a stack of its own, since a chain can be as long as the file.
    pub(super) fn evaluate<'a>(statements: impl Iterator<Item = (u32, &'a Syntax)>) -> Self {
        let (mut bindings, mut by_name) = (Vec::new(), HashMap::new());
        for (start, Syntax { parsed, uses }) in statements {
            if let StatementKind::Let { name, value, .. } = &parsed.statement.kind {
                by_name.entry(&name.text).or_insert_with(|| {
                    bindings.push(Binding { start, name, value, uses });
                    bindings.len() - 1
                });
            }
        }

        let (mut lets, mut cycles) = (Self::default(), 0);
        let mut visits = vec![Visit::NotYet; bindings.len()];
        let mut stack: Vec<(usize, &[Name])> = Vec::new();
        for root in 0..bindings.len() {
            let mut wanted = Some(root);
            loop {
                match wanted.take().map(|index| (index, visits[index])) {
                    Some((index, Visit::NotYet)) => {
                        visits[index] = Visit::Open(stack.len());
                        stack.push((index, bindings[index].uses));
                    }
                    Some((_, Visit::Open(depth))) => {
                        if cycles <= MOST_PER_CODE {
                            lets.errors.push(cycle(stack[depth..].iter().map(|s| &bindings[s.0])));
                        }
                        cycles += 1;
                        // It can have no value now, and its other uses would only echo this.
                        stack.last_mut().into_iter().for_each(|(_, uses)| *uses = &[]);
                    }
                    Some((_, Visit::Done)) | None => {}
                }
                let Some((index, uses)) = stack.last_mut() else { break };
                if let Some(name) = uses.split_off_first() {
                    wanted = by_name.get(&name.text).copied();
                } else {
                    visits[*index] = Visit::Done;
                    lets.bind(&bindings[*index]);
                    stack.pop();
                }
            }
        }
        lets
    }

    fn bind(&mut self, binding: &Binding) {
        let lookup = |name: &str| self.value(name);
        let mut evaluator = Evaluator::new(&lookup);
        evaluator.effort = self.effort;
        let value = evaluator.number(binding.value);
        let Evaluator { errors, effort, .. } = evaluator;
        self.effort = effort;
        self.errors.extend(errors.into_iter().map(|error| error.shifted(binding.start)));
        self.values.extend(value.map(|value| (binding.name.text.to_string(), value)));
    }
}

fn cycle<'a>(members: impl Iterator<Item = &'a Binding<'a>> + Clone) -> Diagnostic {
    let names: Vec<&str> =
        members.clone().take(MOST_NAMES_SHOWN + 1).map(|member| &*member.name.text).collect();
    let labels = members.take(MOST_NAMES_SHOWN).enumerate().map(|(k, member)| {
        let next = names.get(k + 1).unwrap_or(&names[0]);
        (member.name.span.shifted(member.start), format!("this needs `{next}`"))
    });
    Diagnostic::error(Code::CyclicLet, format!("`{}` depends on itself", names[0]))
        .labels(labels)
        .help("give one of these a value that does not need the others")
}
