//! The stages of a build, and a record of which ones ran.

use std::cell::Cell;
use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use domc_tables::Scheme;

/// A step of the pipeline.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Stage {
    /// Text to statements.
    Parse,
    /// Statements to vertices, and the checks of each shape on its own.
    Shapes,
    /// All other checks.
    Validate,
    /// Which nodes see each other, or have a radio link.
    Visibility,
    /// Shortest paths to every node.
    Trees,
    /// Splitters and faces.
    Subdivision,
    /// The separator tree.
    Separators,
    /// Geodesic projections on gates.
    Projections,
    /// Clusters and their centres.
    Centres,
    /// Every node's table and label.
    Tables,
    /// The answers to the file's queries.
    Queries,
    /// Tables, names and geometry as bytes.
    Bundle,
    /// Floors less obstacles, with clearance. It comes between `Validate` and `Visibility`.
    Ground,
    /// The files of linked maps to shapes. It comes between `Shapes` and `Validate`.
    Maps,
    /// The tables of all levels joined by their links. It comes between `Tables` and `Queries`.
    Links,
}

/// The stages in the order in which they are declared, each with the salsa queries that belong to it.
const STAGES: &[(Stage, &[&str])] = &[
    (Stage::Parse, &["split", "parse"]),
    (Stage::Shapes, &["shape"]),
    (Stage::Validate, &["lets", "validate", "general_position"]),
    (Stage::Visibility, &["mesh", "links", "visibility"]),
    (Stage::Trees, &["trees", "stop_trees"]),
    (Stage::Subdivision, &["subdivision"]),
    (Stage::Separators, &["separators"]),
    (Stage::Projections, &["projections"]),
    (Stage::Centres, &["centres"]),
    (Stage::Tables, &["tables"]),
    (Stage::Queries, &["shortest_path", "table_route"]),
    (Stage::Bundle, &["bundle"]),
    (Stage::Ground, &["ground"]),
    (Stage::Maps, &["read_map"]),
    (Stage::Links, &[]),
];

impl Stage {
    /// The name that users see.
    pub const fn name(self) -> &'static str {
        match self {
            Self::Parse => "parse",
            Self::Shapes => "shapes",
            Self::Validate => "validate",
            Self::Ground => "ground",
            Self::Maps => "maps",
            Self::Links => "links",
            Self::Visibility => "visibility",
            Self::Trees => "trees",
            Self::Subdivision => "subdivision",
            Self::Separators => "separators",
            Self::Projections => "projections",
            Self::Centres => "centres",
            Self::Tables => "tables",
            Self::Queries => "queries",
            Self::Bundle => "bundle",
        }
    }

    /// Sorts stages into the order in which they run.
    pub const fn rank(self) -> usize {
        match self {
            Self::Ground => 2 * Self::Validate as usize + 1,
            Self::Maps => 2 * Self::Shapes as usize + 1,
            Self::Links => 2 * Self::Tables as usize + 1,
            _ => 2 * self as usize,
        }
    }

    /// Whether a build with this scheme has this stage.
    pub fn is_part_of(self, scheme: Scheme) -> bool {
        scheme == Scheme::Recursive
            || !matches!(
                self,
                Self::Subdivision | Self::Separators | Self::Projections | Self::Centres
            )
    }
}

/// What one stage has done since the previous build.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct StageReport {
    /// The stage.
    pub stage: Stage,
    /// Whether salsa executed any of it. If not, it was reused or not needed.
    pub ran: bool,
    /// The milliseconds that it took.
    pub ms: f64,
    /// How often salsa executed one of its queries, such as one obstacle's shape.
    pub executions: usize,
}

/// What salsa's events have told of the queries that ran, and how long those took.
#[derive(Default)]
pub(crate) struct StageLog(Mutex<BTreeMap<Stage, (usize, Duration)>>);

impl StageLog {
    /// Storage for a database whose events go to this log.
    pub(crate) fn storage<Db: salsa::Database>(self: &Arc<Self>) -> salsa::Storage<Db> {
        let log = Arc::clone(self);
        salsa::Storage::new(Some(Box::new(move |event| {
            if let salsa::EventKind::WillExecute { database_key } = event.kind {
                salsa::with_attached_database(|db| {
                    log.count(&db.ingredient_debug_name(database_key.ingredient_index()));
                });
            }
        })))
    }

    /// Runs `work`, and charges `stage` with its time, less that of the stages that it calls.
    pub(crate) fn time<T>(&self, stage: Stage, work: impl FnOnce() -> T) -> T {
        thread_local!(static CHARGED: Cell<Duration> = const { Cell::new(Duration::ZERO) });
        let (start, before) = (Instant::now(), CHARGED.get());
        let result = work();
        let elapsed = start.elapsed();
        let nested = CHARGED.replace(before + elapsed) - before;
        self.lock().entry(stage).or_default().1 += elapsed.saturating_sub(nested);
        result
    }

    /// A report on every stage. The log starts afresh.
    pub(crate) fn take(&self) -> Vec<StageReport> {
        let entries = std::mem::take(&mut *self.lock());
        let report = |&(stage, ..): &(Stage, _)| {
            let (executions, time) = entries.get(&stage).copied().unwrap_or_default();
            StageReport { stage, ran: executions > 0, ms: time.as_secs_f64() * 1e3, executions }
        };
        STAGES.iter().map(report).collect()
    }

    fn count(&self, query: &str) {
        if let Some(&(stage, ..)) = STAGES.iter().find(|(.., queries)| queries.contains(&query)) {
            self.ran(stage);
        }
    }

    /// Counts work that is no salsa query.
    pub(crate) fn ran(&self, stage: Stage) {
        self.lock().entry(stage).or_default().0 += 1;
    }

    fn lock(&self) -> MutexGuard<'_, BTreeMap<Stage, (usize, Duration)>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
