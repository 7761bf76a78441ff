//! What the ground costs: its share of a build, and how it grows with the shapes.
//!
//! Run with `cargo bench -p domc-compiler`. It fails if a result is wrong or a target is missed.

#[path = "shared/building.rs"]
mod building;

use std::process::ExitCode;

use domc_compiler::{Build, Compiler, Overrides, Stage};
use domc_tables::Scheme;

use self::building::building;

const ROUNDS: usize = 15;

fn median(round: impl FnMut(usize) -> f64) -> f64 {
    let mut values: Vec<f64> = (0..ROUNDS).map(round).collect();
    values.sort_by(f64::total_cmp);
    values[ROUNDS / 2]
}

fn build(compiler: &Compiler) -> Build {
    compiler.snapshot().build().expect("nothing cancels it")
}

fn share(side: usize, clearance: f64, scheme: Scheme) -> bool {
    let (text, mut nodes, mut grounds) = (building(side, clearance), 0, Vec::new());
    let whole = median(|_| {
        let mut compiler = Compiler::new("");
        compiler.set_overrides(Overrides::new(Some(scheme), None, None));
        compiler.set_text(&text);
        let built = build(&compiler);
        assert!(built.diagnostics.is_empty(), "{:?}", built.diagnostics);
        nodes = built.analysis.model.node_count();
        grounds.push(built.stages[Stage::Ground as usize].ms);
        built.stages.iter().map(|stage| stage.ms).sum()
    });
    let ground = median(|round| grounds[round]);
    println!(
        "{nodes} nodes, clearance {clearance}, {scheme}: the ground takes {ground:.2} ms of {whole:.0} ms, \
         1/{:.0}, target 1/10",
        whole / ground
    );
    whole / ground >= 10.0
}

fn scaling(clearance: f64) -> bool {
    let measure = |side: usize| {
        let mut compiler = Compiler::new(&building(side, clearance));
        let shapes = compiler.analysis().model.obstacles.len();
        // A build reports all that ran since the last, so that of an empty text tells of the ground.
        compiler.set_text("");
        (shapes as f64, build(&compiler).stages[Stage::Ground as usize].ms)
    };
    let [small, large] = [12, 38];
    let shapes = measure(large).0 / measure(small).0;
    let times = median(|_| measure(large).1 / measure(small).1);
    println!(
        "Clearance {clearance}: {shapes:.1} times the shapes take {times:.1} times as long, target {:.1}",
        1.5 * shapes
    );
    times <= 1.5 * shapes
}

fn main() -> ExitCode {
    let mut targets_met = Vec::new();
    for (side, clearance) in [(13, 0.0), (10, 0.25)] {
        targets_met.extend(Scheme::ALL.iter().map(|&scheme| share(side, clearance, scheme)));
        targets_met.push(scaling(clearance));
    }
    if targets_met.contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}
