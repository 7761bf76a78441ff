//! A source file and its compiler, set up as the flags say.

use std::path::Path;
use std::sync::Arc;

use domc_compiler::{Build, Cancelled, Code, Compiler, Diagnostic};

use crate::failure::{Failure, Outcome};
use crate::files;
use crate::options::BuildOptions;
use crate::progress::Progress;

pub(crate) struct Session {
    /// What messages call the file.
    pub(crate) name: String,
    text: String,
    pub(crate) compiler: Compiler,
    pub(crate) progress: Arc<Progress>,
}

impl Session {
    /// Reads the file and starts the threads.
    pub(crate) fn open(path: &Path, options: &BuildOptions) -> Outcome<Self> {
        let source = files::read_source(path)?;
        options.resources.start_threads()?;
        let session = Self::new(source.name, &source.text, options).beside(path);
        // The flags are in range, so only the scheme can make one wrong. No text is to blame then.
        let is_of_a_flag = |it: &Diagnostic| it.code == Code::InvalidParam && it.labels.is_empty();
        if options.quality.epsilon == Some(0.0)
            && session.compiler.snapshot().quick_analysis().diagnostics.iter().any(is_of_a_flag)
        {
            let message = "only the scheme `runs` takes `--epsilon 0`\nadd `--scheme runs`, or ask for shortest paths with `--max-stretch 1`";
            return Err(Failure::Call(message.to_owned()));
        }
        Ok(session)
    }

    pub(crate) fn new(name: String, text: &str, options: &BuildOptions) -> Self {
        let (mut compiler, progress) = (Compiler::new(text), Arc::new(Progress::new()));
        compiler.set_overrides(options.overrides());
        compiler.set_memory_budget(options.resources.memory.budget());
        compiler.set_keep_trees(false);
        let bar = Arc::clone(&progress);
        compiler.on_progress(move |stage, done, total| bar.update(stage.name(), done, total));
        Self { name, text: text.to_owned(), compiler, progress }
    }

    /// Has the file's `image` looked for beside `path`.
    pub(crate) fn beside(mut self, path: &Path) -> Self {
        let domain = path.to_owned();
        self.compiler.on_image(move |image| files::check_image(&domain, image));
        self
    }

    pub(crate) fn text(&self) -> &str {
        &self.text
    }

    pub(crate) fn set_text(&mut self, text: String) {
        self.compiler.set_text(&text);
        self.text = text;
    }

    /// All diagnostics that need no tables, with a progress bar.
    pub(crate) fn check(&self) -> Vec<Diagnostic> {
        self.finish(self.compiler.snapshot().check())
    }

    /// Builds, with a progress bar. The diagnostics are the caller's to show.
    pub(crate) fn build(&self) -> Build {
        self.finish(self.compiler.snapshot().build())
    }

    /// Takes the answer to a question about the current text.
    pub(crate) fn finish<T>(&self, answer: Result<T, Cancelled>) -> T {
        self.progress.clear();
        answer.expect("nothing can edit a borrowed compiler")
    }
}
