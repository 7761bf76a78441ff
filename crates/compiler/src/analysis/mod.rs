//! The quick half of the compiler: from text to a model and all errors that need no search.

mod bounds;
pub(crate) mod database;
mod ends;
mod ground;
pub(crate) mod islands;
mod items;
mod layout;
mod lets;
mod levels;
mod limits;
mod links;
mod map_messages;
mod maps;
mod names;
mod params;
mod points;
mod queries;
mod radio;
mod rings;
mod settings;

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use domc_geometry::Job;
use domc_syntax::ast::{Name, StatementKind};
use domc_syntax::{Keyword, Span};

use self::database::{Chunk, Db, Source, parse};
use self::lets::Lets;
use self::names::Names;
use self::queries::CornerEnd;
use crate::diagnostic::Report;
use crate::evaluate::{Evaluator, MOST_EFFORT};
use crate::shape::Outline;
use crate::{Diagnostic, Model, NamedPoint, Namespace, Overrides, Param, Role, Statement};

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
    /// That for a search for relays.
    pub(crate) memory_budget: usize,
    pub(crate) overrides: Overrides,
}

/// How far a text is from being built.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum State {
    /// It has errors in syntax, names or numbers, so shapes may be missing from the model.
    Broken,
    /// Every statement could be evaluated, but a geometric check fails.
    Invalid,
    /// Tables can be made. The only error that the analysis may have found is a query without a route.
    Valid,
}

/// An analysis under way. Each file of this module adds the methods for one concern.
struct Analyser<'db> {
    text: &'db Arc<str>,
    lets: &'db Lets,
    names: Names<'db>,
    model: Model,
    /// One for each of the model's shapes. Copies share theirs, and a map's shapes need none.
    outlines: Vec<Option<&'db Outline>>,
    /// The nodes so far, including those that were over the limit.
    node_count: usize,
    /// What the names of shapes, points and their copies take so far.
    name_bytes: usize,
    /// The cost of the arithmetic so far.
    effort: u64,
    /// Params that the text tries to set, and fails. No error is based on their defaults.
    doubtful_params: HashSet<Param>,
    /// Where the value of each param stands.
    param_spans: HashMap<Param, Span>,
    overrides: Overrides,
    corner_ends: Vec<CornerEnd>,
    /// The points of maps that are left out.
    stray_points: Vec<NamedPoint>,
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
            name_bytes: 0,
            effort: database::lets(db, source).effort,
            doubtful_params: HashSet::new(),
            param_spans: HashMap::new(),
            overrides: source.overrides(db),
            corner_ends: Vec::new(),
            stray_points: Vec::new(),
            report: Report::default(),
        };
        let split = database::split(db, source);
        if let Some(refusal) = &split.refusal {
            analyser.report.add((**refusal).clone());
        }
        analyser.read_statements(db, &split.chunks);
        analyser.check_rings();
        analyser.check_layout();
        analyser.check_bounds();
        if analyser.effort > MOST_EFFORT {
            analyser.report.add(limits::too_much_arithmetic());
        }
        analyser.make_ground(db);
        analyser.check_points();
        analyser.check_positions();
        analyser.check_ends();
        let Self { text, model, mut report, overrides, .. } = analyser;
        levels::check_floors(&model, &mut report);
        // A radio network has no devices until its links are found.
        if model.devices().is_some() {
            islands::check_islands(text, &model, &mut report, || None);
        }
        Analysis {
            text: Arc::clone(text),
            model,
            state: report.state(),
            diagnostics: report.finish(),
            memory_budget: Job::DEFAULT_MEMORY_BUDGET,
            overrides,
        }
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
        self.read_levels();
        self.read_settings();
        let is_map = |&index: &usize| matches!(accepted[index], (syntax, true) if syntax.parsed.statement.keyword() == Some(Keyword::Map));
        let maps: Vec<usize> = (0..accepted.len()).filter(is_map).collect();
        if !maps.is_empty() {
            self.read_maps(db, maps);
        }

        let (mut links, mut queries) = (Vec::new(), Vec::new());
        for (index, (&(start, chunk), (syntax, is_first))) in
            chunks.iter().zip(accepted).enumerate()
        {
            for name in &syntax.uses {
                self.resolve(Namespace::Lets, start, name);
            }
            let statement = &syntax.parsed.statement;
            let Some(level) = self.level(index, statement.on.as_deref()) else { continue };
            match (&statement.kind, Role::of(statement).zip(statement.name())) {
                _ if !is_first => {}
                (StatementKind::Broken { .. }, _) => {}
                (_, Some((role, name))) if self.is_within_limits() => {
                    self.add_shape((index, level), name, role, database::shape(db, chunk));
                }
                (StatementKind::Point { name, at, repeats, .. }, _) if self.is_within_limits() => {
                    self.add_point((index, level), name, at, repeats);
                }
                (StatementKind::Map { .. }, _) if self.is_within_limits() => self.add_map(index),
                (StatementKind::Let { name, .. }, _) => self.add_let(index, name),
                (link @ StatementKind::Link { .. }, _) => links.push((index, link)),
                (query @ StatementKind::Query { .. }, _) => queries.push((index, query)),
                _ => {}
            }
        }
        self.settle_general_position();
        self.add_links(links);
        queries.into_iter().for_each(|(index, query)| self.add_query(index, query));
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
}
