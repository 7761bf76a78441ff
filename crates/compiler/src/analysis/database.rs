//! The salsa database from text to [`Analysis`]. An edit parses and shapes only the statements
//! whose own text changed, and salsa drops what it knew of those that are gone.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use domc_ground::{Ground, Layout};
use domc_syntax::ast::Name;
use domc_syntax::{Parsed, Span};

use super::ground::GroundResult;
use super::lets::Lets;
use super::{Analyser, Analysis, limits, names};
use crate::evaluate::Evaluator;
use crate::maps::files::FileCache;
use crate::maps::read::Reading;
use crate::shape::{Copies, Outline, outline};
use crate::stage::StageLog;
use crate::{Diagnostic, Number, Overrides, Role, Stage};

#[salsa::db]
pub(crate) trait Db: salsa::Database {
    fn log(&self) -> &StageLog;
    fn files(&self) -> &FileCache;
    /// The maps that another compiler has read, and this one takes over.
    fn readings(&self) -> &[Arc<Reading>];
    /// The layouts whose grounds the last analysis with a ground asked for.
    fn last_layouts(&self) -> MutexGuard<'_, Vec<(String, Arc<Layout>)>>;
}

#[salsa::db]
pub(crate) struct TextDatabase {
    storage: salsa::Storage<Self>,
    log: Arc<StageLog>,
    pub(crate) files: Arc<FileCache>,
    pub(crate) readings: Vec<Arc<Reading>>,
    last_layouts: Mutex<Vec<(String, Arc<Layout>)>>,
}

impl TextDatabase {
    pub(crate) fn new(log: &Arc<StageLog>) -> Self {
        Self {
            storage: log.storage(),
            log: Arc::clone(log),
            files: Arc::default(),
            readings: Vec::new(),
            last_layouts: Mutex::default(),
        }
    }
}

#[salsa::db]
impl salsa::Database for TextDatabase {}

#[salsa::db]
impl Db for TextDatabase {
    fn log(&self) -> &StageLog {
        &self.log
    }

    fn files(&self) -> &FileCache {
        &self.files
    }

    fn readings(&self) -> &[Arc<Reading>] {
        &self.readings
    }

    fn last_layouts(&self) -> MutexGuard<'_, Vec<(String, Arc<Layout>)>> {
        self.last_layouts.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

#[salsa::input(singleton)]
pub(crate) struct Source {
    pub(crate) text: Arc<str>,
    #[returns(copy)]
    pub(crate) overrides: Overrides,
}

/// One statement's text. It is the same chunk for as long as the text is, wherever it moves.
#[salsa::tracked]
pub(super) struct Chunk<'db> {
    text: Box<str>,
}

/// A statement's tree, and the `let`s that it uses.
#[derive(PartialEq)]
pub(super) struct Syntax {
    pub(super) parsed: Arc<Parsed>,
    pub(super) uses: Vec<Name>,
}

/// A shape's outline and copies, or the errors in its numbers.
#[derive(Default, PartialEq)]
pub(super) struct Shaped {
    pub(super) outline: Option<(Outline, Copies)>,
    pub(super) span: Span,
    pub(super) errors: Vec<Diagnostic>,
    pub(super) effort: u64,
}

#[derive(salsa::SalsaValue)]
pub(super) struct Split<'db> {
    /// Each with its offset.
    pub(super) chunks: Vec<(u32, Chunk<'db>)>,
    /// Why there are none, if the text is refused unread.
    pub(super) refusal: Option<Box<Diagnostic>>,
}

#[salsa::tracked(no_eq)]
pub(super) fn split<'db>(db: &'db dyn Db, source: Source) -> Split<'db> {
    db.log().time(Stage::Parse, || {
        let result = limits::split_within_limits(source.text(db));
        let track = |chunk: &domc_syntax::Chunk| (chunk.start, Chunk::new(db, chunk.text.into()));
        Split { chunks: result.iter().flatten().map(track).collect(), refusal: result.err() }
    })
}

#[salsa::tracked]
pub(super) fn parse<'db>(db: &'db dyn Db, chunk: Chunk<'db>) -> Syntax {
    db.log().time(Stage::Parse, || {
        let parsed = Arc::new(domc_syntax::parse(chunk.text(db)));
        Syntax { uses: names::lets_used_by(&parsed.statement), parsed }
    })
}

#[salsa::tracked(no_eq)]
pub(super) fn lets(db: &dyn Db, source: Source) -> Lets {
    db.log().time(Stage::Validate, || {
        let chunks = split(db, source).chunks.iter();
        Lets::evaluate(chunks.map(|&(start, chunk)| (start, parse(db, chunk))))
    })
}

/// Stands between `lets` and a shape, which then runs again only if a value that it uses changes.
#[salsa::tracked(returns(clone))]
fn value_of(db: &dyn Db, source: Source, name: String) -> Option<Number> {
    lets(db, source).value(&name)
}

#[salsa::tracked]
pub(super) fn shape<'db>(db: &'db dyn Db, chunk: Chunk<'db>) -> Shaped {
    db.log().time(Stage::Shapes, || {
        let statement = &parse(db, chunk).parsed.statement;
        let Some((role, (shape, transforms))) = Role::of(statement).zip(statement.shape()) else {
            return Shaped::default();
        };
        let lookup = |name: &str| value_of(db, Source::get(db), name.to_owned());
        let mut evaluator = Evaluator::new(&lookup);
        let outline = outline(&mut evaluator, role, shape, transforms)
            .and_then(|outline| Some((outline, Copies::of(&mut evaluator, transforms)?)));
        let Evaluator { errors, effort, .. } = evaluator;
        Shaped {
            outline,
            span: transforms.last().map_or(shape.span, |last| shape.span.to(last.span)),
            errors,
            effort,
        }
    })
}

/// The one input of `ground`, for one level. Each analysis makes it anew, and salsa sees whether its field differs.
#[salsa::tracked]
struct Site<'db> {
    level: String,
    #[tracked]
    layout: Arc<Layout>,
}

#[salsa::tracked(no_eq, returns(clone))]
fn ground<'db>(db: &'db dyn Db, site: Site<'db>) -> GroundResult {
    db.log().time(Stage::Ground, || Ground::new(Layout::clone(site.layout(db))).map(Arc::new))
}

pub(super) fn ground_of(db: &dyn Db, level: &str, layout: Layout) -> GroundResult {
    let layout = Arc::new(layout);
    db.last_layouts().push((level.to_owned(), Arc::clone(&layout)));
    ground(db, Site::new(db, level.to_owned(), layout))
}

/// For a text that has no ground. Without its [`Site`] salsa would drop the last ground, and a typo's
/// undo would make it again.
pub(super) fn keep_grounds(db: &dyn Db) {
    for (level, layout) in db.last_layouts().clone() {
        Site::new(db, level, layout);
    }
}

pub(super) fn forget_grounds(db: &dyn Db) {
    db.last_layouts().clear();
}

#[salsa::tracked(no_eq)]
pub(crate) fn validate(db: &dyn Db, source: Source) -> Arc<Analysis> {
    db.log().time(Stage::Validate, || Arc::new(Analyser::run(db, source)))
}
