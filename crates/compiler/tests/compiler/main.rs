//! Tests of the compiler through its public interface.

mod between;
mod builds;
mod cancellation;
mod edits;
mod fixes;
mod grounds;
mod language;
mod large;
mod levels;
mod limits;
mod maps;
mod mending;
mod messages;
mod numbers;
mod radio;
mod shapes;
mod sites;

use std::sync::Arc;

use domc_compiler::{Analysis, Build, Compiler, Diagnostic};

fn analyse(text: &str) -> Arc<Analysis> {
    Arc::clone(Compiler::new(text).analysis())
}

fn check(text: &str) -> Vec<Diagnostic> {
    Compiler::new(text).snapshot().check().unwrap()
}

/// The codes of the quick diagnostics.
fn codes(text: &str) -> Vec<&'static str> {
    analyse(text).diagnostics.iter().map(|diagnostic| diagnostic.code.name()).collect()
}

/// The vertices of `obstacle o = SHAPE`, which must be faultless.
fn vertices(shape: &str) -> String {
    let analysis = analyse(&format!("obstacle o = {shape}"));
    assert_eq!(analysis.diagnostics, [], "{shape}");
    let pairs: Vec<String> =
        analysis.model.obstacles[0].vertices.iter().copied().map(|at| at.to_string()).collect();
    pairs.join(" ")
}

fn build(compiler: &Compiler) -> Build {
    compiler.snapshot().build().unwrap()
}
