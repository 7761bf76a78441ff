//! A source file and its compiler, set up as the flags say.

use std::path::Path;
use std::sync::Arc;

use domc_compiler::{Build, Cancelled, Code, Compiler, Diagnostic};
use domc_files::Folder;

use crate::failure::{Failure, Outcome};
use crate::files::{self, Destination};
use crate::options::BuildOptions;
use crate::progress::Progress;

pub(crate) struct Session {
    /// What messages call the file.
    pub(crate) name: String,
    text: String,
    folder: Arc<Folder>,
    pub(crate) compiler: Compiler,
    pub(crate) progress: Arc<Progress>,
}

impl Session {
    /// Reads the file and starts the threads.
    pub(crate) fn open(path: &Path, options: &BuildOptions) -> Outcome<Self> {
        let source = files::read_source(path)?;
        options.resources.start_threads()?;
        let session = Self::new(path, &source.text, options);
        // The flags are in range, so only the scheme can make one wrong. No text is to blame then.
        let is_of_a_flag = |it: &Diagnostic| it.code == Code::InvalidParam && it.labels.is_empty();
        if options.overrides().epsilon == Some(0.0)
            && session.compiler.snapshot().quick_analysis().diagnostics.iter().any(is_of_a_flag)
        {
            let message = "only the scheme `runs` takes `--epsilon 0`\nadd `--scheme runs`, or ask for shortest paths with `--max-stretch 1`";
            return Err(Failure::Call(message.to_owned()));
        }
        Ok(session)
    }

    /// The text's maps and its image are looked for beside `path`.
    pub(crate) fn new(path: &Path, text: &str, options: &BuildOptions) -> Self {
        let (mut compiler, progress) = (Compiler::new(text), Arc::new(Progress::new()));
        compiler.set_overrides(options.overrides());
        compiler.set_memory_budget(options.resources.memory.budget());
        compiler.set_keep_trees(false);
        let bar = Arc::clone(&progress);
        compiler.on_progress(move |stage, done, total| bar.update(stage.name(), done, total));
        let (domain, folder) =
            (path.to_owned(), Arc::new(options.resources.confinement.folder_of(path)));
        compiler.on_image(move |image| files::check_image(&domain, image));
        compiler.set_files(folder.clone());
        Self { name: files::name_of(path), text: text.to_owned(), folder, compiler, progress }
    }

    /// Fails if `destination` is a file of one of the maps.
    pub(crate) fn protect_maps(&self, destination: &Destination) -> Outcome {
        let snapshot = self.compiler.snapshot();
        let mut files = snapshot.quick_analysis().model.map_files();
        files.try_for_each(|file| destination.refuse_input(&self.folder.join(file)))
    }

    /// Fails if `destination` is the image under one of the levels of the domain at `path`.
    pub(crate) fn protect_images(&self, path: &Path, destination: &Destination) -> Outcome {
        let snapshot = self.compiler.snapshot();
        let mut images = snapshot.quick_analysis().model.levels.iter().flat_map(|it| &it.image);
        images.try_for_each(|it| destination.refuse_input(&files::image_path(path, &it.path)))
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
