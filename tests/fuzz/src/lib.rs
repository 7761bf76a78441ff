//! What the fuzz targets share.

mod grid;

use domc_compiler::{Compiler, Diagnostic, Output, Overrides};
use domc_geometry::Job;
use domc_gis::Imported;
use domc_schemes::{Pairs, verify};
use domc_tables::{Bundle, Scheme};

pub use grid::plan_on_grid;

/// Larger domains are only checked, so that the fuzzer keeps its pace.
const MOST_NODES_TO_BUILD: usize = 48;

/// Keeps all work on the fuzzer's thread, so that an input always covers the same code.
pub fn use_one_thread() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(1).use_current_thread();
    pool.build_global().expect("nothing has used rayon yet");
}

/// The diagnostics of `domc check`.
pub fn check(compiler: &Compiler) -> Vec<Diagnostic> {
    compiler.snapshot().check().expect("nothing cancels it")
}

/// An imported domain must be formatted, pass `check`, and have the nodes that its summary says.
pub fn check_import(Imported { text, summary, .. }: &Imported) {
    let compiler = Compiler::new(text);
    let errors: Vec<_> = check(&compiler).into_iter().filter(Diagnostic::is_error).collect();
    assert!(errors.is_empty(), "{text}\n{errors:?}");
    assert_eq!(domc_syntax::format(text).as_ref(), Ok(text));
    assert_eq!(compiler.analysis().model.node_count(), summary.nodes, "{text}");
}

/// Builds a small valid domain with each scheme. Every bundle must read back and pass `verify`, and
/// so must those that are mended from it.
pub fn build_and_verify(compiler: &mut Compiler) {
    let model = &compiler.analysis().model;
    if model.node_count() > MOST_NODES_TO_BUILD {
        return;
    }
    let epsilon = Some(model.params.epsilon).filter(|&epsilon| epsilon > 0.0);
    let schemes = if model.params.radio().is_some() { &[Scheme::Runs] } else { Scheme::ALL };
    let edited = format!("{}\npoint added_by_the_fuzzer = (1.5, 0.25)", compiler.analysis().text);
    for &scheme in schemes {
        let epsilon = epsilon.or((scheme != Scheme::Runs).then_some(0.5));
        let overrides = Overrides::new(Some(scheme), epsilon, None);
        compiler.set_overrides(overrides);
        let build = compiler.snapshot().build().expect("nothing cancels it");
        let output = build.output.unwrap_or_else(|| panic!("{scheme}: {:?}", build.diagnostics));
        assert_sound(&output);

        // One point more, and then one less.
        let mut other = Compiler::new(&edited);
        other.set_overrides(overrides);
        let from = |compiler: &Compiler, old: &Output| {
            compiler.snapshot().build_from(&old.bundle).expect("nothing cancels it").output
        };
        let added = from(&other, &output).inspect(assert_sound);
        added.and_then(|added| from(compiler, &added)).inspect(assert_sound);
    }
}

fn assert_sound(output: &Output) {
    assert_eq!(Bundle::from_bytes(&output.bytes).as_ref(), Ok(&*output.bundle));
    let report = verify(&output.bundle, Pairs::All, &Job::default()).expect("a valid scene");
    assert_eq!(report.failed, 0, "{}: {:?}", output.bundle.scheme(), report.failures);
}
