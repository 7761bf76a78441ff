//! One file, as it is edited.

use std::sync::atomic::Ordering;
use std::sync::{Arc, OnceLock};

use salsa::Setter;

use crate::analysis::database::{Source, TextDatabase, validate};
use crate::image::ImageCheck;
use crate::maps::files::FileCache;
use crate::pipeline::{Control, Pipeline};
use crate::{Analysis, Files, Overrides, Snapshot, Stage, State};

/// Compiles one text again and again, redoing only what each edit changed.
///
/// Every setter cancels the snapshots taken before it, and none waits for them.
pub struct Compiler {
    db: TextDatabase,
    source: Source,
    pipeline: Arc<Pipeline>,
    control: Control,
    /// Shared with the snapshots of the current text.
    with_links: Arc<OnceLock<Arc<Analysis>>>,
    image_check: Option<ImageCheck>,
}

impl Compiler {
    /// A compiler for `text`. It does no work until it is asked something.
    pub fn new(text: &str) -> Self {
        let control = Control::default();
        let db = TextDatabase::new(&control.log);
        let source = Source::new(&db, text.into(), Overrides::default());
        Self {
            db,
            source,
            pipeline: Arc::default(),
            control,
            with_links: Arc::default(),
            image_check: None,
        }
    }

    /// A compiler for an edit of the text of `analysis`. It has the same overrides, and takes over the maps
    /// that were read for that text. It has no files to read any others from.
    #[doc(hidden)]
    pub fn after(analysis: &Analysis, text: &str) -> Self {
        let mut compiler = Self::new(text);
        compiler.set_overrides(analysis.overrides);
        let maps = analysis.model.maps.iter();
        compiler.db.readings =
            maps.flat_map(|map| map.first_reading.iter().chain([&map.reading])).cloned().collect();
        compiler
    }

    /// Says where the files of linked maps come from. Without this, a `map` statement is an error.
    pub fn set_files(&mut self, files: Arc<dyn Files>) {
        self.cancel();
        let old = std::mem::replace(&mut self.db.files, Arc::new(FileCache::new(files)));
        old.retain(&mut self.db, &[]);
    }

    /// Looks whether the files of the text's maps have changed, and tells whether there is anything new to
    /// build. Call it about ten times a second: a change is taken only once the files have been left alone
    /// from one call to the next, so that none is read while it is being written.
    pub fn refresh_files(&mut self) -> bool {
        let (files, analysis) =
            (Arc::clone(&self.db.files), Arc::clone(validate(&self.db, self.source)));
        // A typo may hide a map for a moment, which is no reason to read it again.
        if analysis.state != State::Broken {
            files.retain(&mut self.db, &Vec::from_iter(analysis.model.map_files()));
        }
        let has_changed = files.refresh(&mut self.db);
        if has_changed {
            self.cancel();
        }
        has_changed
    }

    /// Replaces the text.
    pub fn set_text(&mut self, text: &str) {
        self.cancel();
        if **self.source.text(&self.db) != *text {
            self.source.set_text(&mut self.db).to(text.into());
        }
    }

    /// Sets values that take the place of the file's params.
    pub fn set_overrides(&mut self, overrides: Overrides) {
        self.cancel();
        self.source.set_overrides(&mut self.db).to(overrides);
    }

    /// Sets the bytes that a build may hold. The default is 2 GiB.
    pub fn set_memory_budget(&mut self, bytes: usize) {
        self.cancel();
        self.control.memory_budget = bytes;
    }

    /// Says whether the shortest-path trees are kept for the next build, as they are by default. With
    /// them a new ε or scheme is quicker. Without them `runs` and `cones` need far less memory, and
    /// give the same tables.
    pub fn set_keep_trees(&mut self, keeps_trees: bool) {
        self.cancel();
        self.control.keeps_trees = keeps_trees;
    }

    /// Has later snapshots tell `progress` the stage under way, how many pieces of its current
    /// pass are done and how many there are. It is called often, from any thread.
    pub fn on_progress(&mut self, progress: impl Fn(Stage, usize, usize) + Send + Sync + 'static) {
        self.control.progress = Arc::new(progress);
    }

    /// Has later snapshots ask `check` about the path that `image` gives, and warn with the reason
    /// why that file cannot be shown. The compiler itself never looks at a file.
    pub fn on_image(&mut self, check: impl Fn(&str) -> Result<(), String> + Send + Sync + 'static) {
        self.image_check = Some(Arc::new(check));
    }

    /// Makes all snapshots taken so far stop, and answer [`Cancelled`](crate::Cancelled).
    pub fn cancel(&mut self) {
        std::mem::take(&mut self.control.cancelled).store(true, Ordering::Relaxed);
        self.with_links = Arc::default();
    }

    /// The model and the quick diagnostics of the current text. For a radio network this waits for the
    /// links, which [`Snapshot::quick_analysis`] does not.
    pub fn analysis(&self) -> &Arc<Analysis> {
        self.snapshot().analysis();
        self.with_links.get().unwrap_or_else(|| validate(&self.db, self.source))
    }

    /// The current text, for the slower questions.
    pub fn snapshot(&self) -> Snapshot {
        Snapshot {
            quick: Arc::clone(validate(&self.db, self.source)),
            with_links: Arc::clone(&self.with_links),
            pipeline: Arc::clone(&self.pipeline),
            control: self.control.clone(),
            image_check: self.image_check.clone(),
            level: 0,
            files: self.db.files.host.clone(),
        }
    }
}
