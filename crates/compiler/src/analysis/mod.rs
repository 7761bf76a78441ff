//! The quick half of the compiler: from text to a model and all errors that need no search.

mod bounds;
pub(crate) mod database;
mod layout;
mod lets;
mod limits;
mod names;
mod queries;
mod rings;
mod settings;

use std::collections::HashSet;
use std::sync::Arc;

use domc_syntax::Span;
use domc_syntax::ast::{Name, Pair, StatementKind};
use domc_tables::NODE_LIMIT;

use self::database::{Chunk, Db, Shaped, Source, parse};
use self::lets::Lets;
use self::names::Names;
use crate::diagnostic::Report;
use crate::evaluate::{Evaluator, MOST_EFFORT, is_in_range, off_the_grid};
use crate::shape::{Outline, too_many_nodes};
use crate::{Diagnostic, Let, Model, NamedPoint, Namespace, Obstacle, Param, Statement};

/// What is known of a text at once, however broken it is.
#[derive(Debug)]
#[non_exhaustive]
pub struct Analysis {
    /// The text.
    pub text: Arc<str>,
    /// What it says.
    pub model: Model,
    /// All diagnostics but those on general position and `expect`, in the order of the text.
    pub diagnostics: Vec<Diagnostic>,
    /// How far it is from being built.
    pub state: State,
}

/// How far a text is from being built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    /// It has errors in syntax, names or numbers, so shapes may be missing from the model.
    Broken,
    /// Every statement could be evaluated, but a geometric check fails.
    Invalid,
    /// The analysis found no error.
    Valid,
}

/// An analysis under way. Each file of this module adds the methods for one concern.
struct Analyser<'db> {
    text: &'db Arc<str>,
    lets: &'db Lets,
    names: Names<'db>,
    model: Model,
    /// One for each of the model's obstacles.
    outlines: Vec<&'db Outline>,
    /// The nodes so far, including those that were over the limit.
    node_count: usize,
    /// The cost of the arithmetic so far.
    effort: u64,
    /// Params that the text tries to set, and fails. No error is based on their defaults.
    doubtful_params: HashSet<Param>,
    report: Report,
}

impl<'db> Analyser<'db> {
    fn run(db: &'db dyn Db, source: Source) -> Analysis {
        let mut analyser = Self {
            text: source.text(db),
            lets: database::lets(db, source),
            names: Names::default(),
            model: Model::default(),
            outlines: Vec::new(),
            node_count: 0,
            effort: database::lets(db, source).effort,
            doubtful_params: HashSet::new(),
            report: Report::default(),
        };
        let split = database::split(db, source);
        if let Some(refusal) = &split.refusal {
            analyser.report.add((**refusal).clone());
        }
        analyser.read_statements(db, &split.chunks);
        analyser.read_settings(source.overrides(db));
        analyser.check_rings();
        analyser.check_layout();
        analyser.check_bounds();
        analyser.finish()
    }

    fn read_statements(&mut self, db: &'db dyn Db, chunks: &[(u32, Chunk<'db>)]) {
        let mut accepted = Vec::with_capacity(chunks.len());
        for (index, &(start, chunk)) in chunks.iter().enumerate() {
            let syntax = parse(db, chunk);
            let (parsed, statement) = (&syntax.parsed, &syntax.parsed.statement);
            self.model.statements.push(Statement { start, parsed: Arc::clone(parsed) });
            if let Some(error) = &parsed.error {
                self.report.add((**error).clone().shifted(start).into());
            }
            let is_first =
                self.names.declare(&mut self.model, &mut self.report, (index, statement));
            accepted.push((syntax, is_first));
        }
        self.report.add_shifted(&self.lets.errors, 0);

        let mut queries = Vec::new();
        for (index, (&(start, chunk), (syntax, is_first))) in
            chunks.iter().zip(accepted).enumerate()
        {
            for name in &syntax.uses {
                self.resolve(Namespace::Lets, start, name);
            }
            match &syntax.parsed.statement.kind {
                _ if !is_first => {}
                StatementKind::Obstacle { name, .. } if self.is_within_limits() => {
                    self.add_obstacle(index, name, database::shape(db, chunk));
                }
                StatementKind::Point { name, at, .. } if self.is_within_limits() => {
                    self.add_point(index, name, at);
                }
                StatementKind::Let { name, .. } => self.add_let(index, name),
                query @ StatementKind::Query { .. } => queries.push((index, query)),
                _ => {}
            }
        }
        queries.into_iter().for_each(|(index, query)| self.add_query(index, query));
    }

    fn add_obstacle(&mut self, statement: usize, name: &Name, shaped: &'db Shaped) {
        let start = self.start(statement);
        self.report.add_shifted(&shaped.errors, start);
        self.effort += shaped.effort;
        let Some(outline) = &shaped.outline else { return };
        let (declaration, shape_span) =
            (self.model.declaration(statement, name), shaped.span.shifted(start));
        if !self.admit(outline.vertices.len(), declaration.name_span) {
            return;
        }
        if let Some(&far) = outline.vertices.iter().find(|&&at| !is_in_range(at)) {
            self.report.add(off_the_grid(shape_span, format!("this reaches {}", far)));
        } else if outline.vertices.is_empty() {
            self.report.add(rings::no_area(&name.text, shape_span, outline));
        } else {
            let spans = outline.vertex_spans.iter().map(|span| span.map(|s| s.shifted(start)));
            self.outlines.push(outline);
            self.model.obstacles.push(Obstacle {
                declaration,
                kind: outline.kind,
                shape_span,
                vertices: outline.vertices.clone(),
                vertex_spans: spans.collect(),
            });
        }
    }

    fn add_point(&mut self, statement: usize, name: &Name, pair: &Pair) {
        let declaration = self.model.declaration(statement, name);
        if let Some(at) = self.evaluate(statement, |evaluator| evaluator.point(pair))
            && self.admit(1, declaration.name_span)
        {
            let at_span = pair.span.shifted(self.start(statement));
            self.model.points.push(NamedPoint { declaration, at, at_span });
        }
    }

    fn add_let(&mut self, statement: usize, name: &Name) {
        if let Some(value) = self.lets.value(&name.text) {
            let declaration = self.model.declaration(statement, name);
            self.model.lets.push(Let { declaration, value });
        }
    }

    /// Counts more nodes, and tells whether they are within the limit.
    fn admit(&mut self, nodes: usize, span: Span) -> bool {
        self.node_count += nodes;
        if self.node_count > NODE_LIMIT {
            let remark = format!("this brings the count to {}", self.node_count);
            self.report.add(too_many_nodes().label(span, remark));
        }
        self.node_count <= NODE_LIMIT
    }

    fn is_within_limits(&self) -> bool {
        self.node_count <= NODE_LIMIT && self.effort <= MOST_EFFORT
    }

    fn start(&self, statement: usize) -> u32 {
        self.model.statements[statement].start
    }

    fn resolve(&mut self, namespace: Namespace, start: u32, name: &'db Name) -> Option<usize> {
        self.names.resolve(&mut self.model, &mut self.report, namespace, (start, name))
    }

    /// Evaluates part of a statement, and reports its errors.
    fn evaluate<T>(&mut self, statement: usize, part: impl FnOnce(&mut Evaluator) -> T) -> T {
        let (lets, start) = (self.lets, self.start(statement));
        let lookup = |name: &str| lets.value(name);
        let mut evaluator = Evaluator::new(&lookup);
        evaluator.effort = self.effort;
        let value = part(&mut evaluator);
        self.effort = evaluator.effort;
        self.report.add_shifted(&evaluator.errors, start);
        value
    }

    fn finish(mut self) -> Analysis {
        if self.effort > MOST_EFFORT {
            self.report.add(limits::too_much_arithmetic());
        }
        let diagnostics = self.report.finish();
        let errors = diagnostics.iter().filter(|diagnostic| diagnostic.is_error());
        let state = match errors.map(|error| error.code.is_geometric()).min() {
            None => State::Valid,
            Some(true) => State::Invalid,
            Some(false) => State::Broken,
        };
        Analysis { text: Arc::clone(self.text), model: self.model, diagnostics, state }
    }
}
