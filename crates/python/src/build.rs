//! A build that Ctrl-C can stop.
//!
//! Python hears of a signal only when it is asked, and only on its main thread. So the work is done
//! on other threads, while the caller's waits and asks.

use std::path::PathBuf;
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use domc_compiler::{Build, Cancelled, Compiler, Overrides};
use domc_files::Folder;
use domc_render::{Drawing, Options};
use domc_syntax::encoding;
use domc_tables::Scheme;
use pyo3::exceptions::{PyRuntimeError, PyValueError};
use pyo3::prelude::*;

use crate::bundle::Bundle;

/// How long long work goes on before it looks for a signal.
pub(crate) const PATIENCE: Duration = Duration::from_millis(50);

/// The bundle unless there are errors, and a report on the diagnostics.
type Outcome = (Option<Bundle>, String);

enum News {
    /// The text has been read. The rest can be cancelled.
    Started(CancelOnDrop),
    Finished(Box<Outcome>),
}

/// So that a build ends once nobody waits for it.
struct CancelOnDrop(Box<Compiler>);

impl Drop for CancelOnDrop {
    fn drop(&mut self) {
        self.0.cancel();
    }
}

#[pyfunction]
pub(crate) fn build(
    py: Python<'_>,
    text: String,
    path: Option<PathBuf>,
    settings: (Option<String>, Option<f64>, Option<f64>),
    params: Vec<(String, String)>,
    threads: usize,
    memory: Option<usize>,
) -> PyResult<Outcome> {
    let ((scheme, epsilon, max_stretch), mut overrides) = (settings, Overrides::default());
    for (name, value) in &params {
        overrides.set(name, value).map_err(PyValueError::new_err)?;
    }
    overrides.scheme = scheme.as_deref().map(scheme_named).transpose()?.or(overrides.scheme);
    overrides.epsilon = epsilon.or(overrides.epsilon);
    overrides.max_stretch = max_stretch.or(overrides.max_stretch);
    // rayon's global pool would not survive the `fork` of `multiprocessing`.
    let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
    let pool =
        pool.map_err(|error| PyRuntimeError::new_err(format!("cannot start threads: {error}")))?;
    let (sender, receiver) = mpsc::channel();
    thread::Builder::new().spawn(move || {
        let mut compiler = Compiler::new(&text);
        compiler.set_overrides(overrides);
        compiler.set_keep_trees(false);
        memory.into_iter().for_each(|bytes| compiler.set_memory_budget(bytes));
        path.iter().for_each(|path| compiler.set_files(Arc::new(Folder::of(path))));
        let name = path.map_or("text".into(), |path| path.display().to_string());
        pool.install(move || work(compiler, &name, &sender))
    })?;
    py.detach(move || wait(&receiver))
}

/// The text of a `.domain` file, in any encoding that `domc` reads.
#[pyfunction]
pub(crate) fn decode(bytes: &[u8]) -> PyResult<String> {
    if let Some((what, help)) = encoding::recognise(bytes) {
        return Err(PyValueError::new_err(format!("is {what}, not text; {help}")));
    }
    encoding::decode(bytes.to_vec(), None).map(|(text, _)| text).map_err(PyValueError::new_err)
}

fn scheme_named(name: &str) -> PyResult<Scheme> {
    Scheme::from_name(name).ok_or_else(|| {
        let known: Vec<_> = Scheme::ALL.iter().map(|scheme| scheme.name()).collect();
        PyValueError::new_err(format!("there is no scheme {name:?}; choose one of {known:?}"))
    })
}

fn work(compiler: Compiler, name: &str, news: &Sender<News>) -> Result<(), Cancelled> {
    let snapshot = compiler.snapshot();
    news.send(News::Started(CancelOnDrop(Box::new(compiler)))).map_err(|_| Cancelled)?;
    let build = snapshot.build()?;
    let bundle = match build.output.as_ref().filter(|_| !build.has_errors()) {
        Some(output) => {
            let drawing = Drawing::new(&snapshot, Some(&build), &Options::default())?;
            Some(Bundle::with(output.router().clone(), Some(drawing)))
        }
        None => None,
    };
    news.send(News::Finished(Box::new((bundle, report(name, &build))))).map_err(|_| Cancelled)
}

fn wait(news: &Receiver<News>) -> PyResult<Outcome> {
    let mut _running = None;
    loop {
        match news.recv_timeout(PATIENCE) {
            Ok(News::Started(started)) => _running = Some(started),
            Ok(News::Finished(outcome)) => return Ok(*outcome),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                return Err(PyRuntimeError::new_err(
                    "a bug in domc: please report it, with this text",
                ));
            }
        }
        Python::attach(|py| py.check_signals())?;
    }
}

fn report(name: &str, Build { analysis, diagnostics, .. }: &Build) -> String {
    let reports = domc_report::reports(name, &analysis.text, diagnostics, |it| it.help.clone());
    let mut report = anstream::adapter::strip_str(&reports.concat()).to_string();
    if let hidden @ 1.. = diagnostics.len() - reports.len() {
        report += &format!("and {hidden} more");
    }
    report.trim_end().to_owned()
}
