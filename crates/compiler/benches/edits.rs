//! What an edit costs, as a share of a cold build in the same run, and whether memory stays level.
//!
//! Run with `cargo bench -p domc-compiler`. It fails if a result is wrong or a target is missed.

use std::process::ExitCode;
use std::sync::mpsc::sync_channel;
use std::thread;
use std::time::Instant;

use domc_compiler::{Build, Code, Compiler, Stage, State};

/// The text of a generated scene, with a route across it.
fn site(nodes: usize) -> String {
    let obstacles = domc_schemes::generate(nodes, 1);
    let mut text = format!("query across = route o0[0] -> o{}[0]\n", obstacles.len() - 1);
    for (k, ring) in obstacles.into_iter().enumerate() {
        let pairs: Vec<String> = ring.into_iter().map(|at| at.to_string()).collect();
        text += &format!("obstacle o{k} = polygon [{}]\n", pairs.join(", "));
    }
    text
}

fn build(compiler: &Compiler) -> Build {
    let built = compiler.snapshot().build().expect("nothing cancels it");
    assert!(!built.has_errors(), "{:?}", built.diagnostics);
    built
}

fn assert_equals_a_clean_build(built: Build) {
    let clean = build(&Compiler::new(&built.analysis.text));
    let [built, clean] = [built, clean].map(|it| it.output.map(|it| (it.bytes, it.routes)));
    assert!(built == clean, "an edited build differs from a clean one");
}

/// Milliseconds, in rising order.
struct Times(Vec<f64>);

impl Times {
    fn of(rounds: usize, round: impl FnMut(usize) -> f64) -> Self {
        let mut times: Vec<f64> = (0..rounds).map(round).collect();
        times.sort_by(f64::total_cmp);
        Self(times)
    }

    fn percentile(&self, percent: usize) -> f64 {
        self.0[(self.0.len() * percent).div_ceil(100) - 1]
    }
}

fn timed<T>(work: impl FnOnce() -> T) -> (f64, T) {
    let start = Instant::now();
    let result = work();
    (start.elapsed().as_secs_f64() * 1e3, result)
}

/// Times rebuilds after the edits that `line` appends.
fn rebuilds(text: &str, rounds: usize, line: impl Fn(usize) -> String) -> Times {
    let mut compiler = Compiler::new(text);
    build(&compiler);
    let times = Times::of(rounds, |round| {
        let edited = format!("{text}{}\n", line(round));
        timed(|| {
            compiler.set_text(&edited);
            build(&compiler)
        })
        .0
    });
    assert_equals_a_clean_build(build(&compiler));
    times
}

/// Times the first diagnostics after a stray character in one obstacle's statement.
fn keystroke(compiler: &mut Compiler, text: &str, round: usize) -> f64 {
    let edited = text.replace(
        &format!("obstacle o{round} = polygon ["),
        &format!("obstacle o{round} = polygon [,"),
    );
    let (ms, code) = timed(|| {
        compiler.set_text(&edited);
        compiler.analysis().diagnostics[0].code
    });
    assert_eq!(code, Code::Syntax);
    ms
}

/// The same, each time while another thread is making tables.
fn keystroke_during_a_build(compiler: &mut Compiler, text: &str, round: usize) -> f64 {
    let (sender, in_tables) = sync_channel(1);
    compiler.on_progress(move |stage, _, _| {
        if stage == Stage::Tables {
            sender.try_send(()).ok();
        }
    });
    compiler.set_text(&format!("{text}param epsilon = {} / 100", round + 1));
    let snapshot = compiler.snapshot();
    let worker = thread::spawn(move || snapshot.build());
    in_tables.recv().expect("the build reaches its tables");
    let ms = keystroke(compiler, text, round);
    assert!(worker.join().is_ok_and(|built| built.is_err()), "the keystroke cancels the build");
    ms
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}

fn speed() -> bool {
    let text = site(4_000);
    let cold = Times::of(5, |_| timed(|| build(&Compiler::new(&text))).0).percentile(50);
    println!("Cold build of 4,000 nodes: {cold:.1} ms on {} threads", rayon::current_num_threads());
    println!("{:<34}{:>10}{:>10}{:>10}{:>8}", "after", "median ms", "95% ms", "share", "target");

    let mut compiler = Compiler::new(&text);
    build(&compiler);
    let query = |k| format!("query new = route o{k}[0] -> o{}[3]", 499 - k);
    let rows = [
        (
            "a keystroke, first diagnostics",
            40.0,
            Times::of(200, |k| keystroke(&mut compiler, &text, k)),
        ),
        (
            "the same while tables are built",
            40.0,
            Times::of(60, |k| keystroke_during_a_build(&mut compiler, &text, k)),
        ),
        ("a comment, rebuilt", 20.0, rebuilds(&text, 100, |k| format!("# {k}"))),
        ("a query, rebuilt", 20.0, rebuilds(&text, 100, query)),
        ("epsilon, rebuilt", 2.0, rebuilds(&text, 10, |k| format!("param epsilon = 0.5{k}1"))),
    ];
    let mut all_met = true;
    for (edit, target, times) in rows {
        let (median, slow) = (times.percentile(50), times.percentile(95));
        let (share, is_met) = (format!("1/{:.1}", cold / median), cold / median >= target);
        let target = format!("1/{target}");
        println!("{edit:<34}{median:>10.2}{slow:>10.2}{share:>10}{target:>8}  {}", verdict(is_met));
        all_met &= is_met;
    }
    all_met
}

/// Checks grow with the number of nodes, not with its square.
fn scaling() -> bool {
    let [small, large] = [4_000, 40_000].map(|nodes| {
        let text = site(nodes);
        let analyse = || assert_eq!(Compiler::new(&text).analysis().state, State::Valid);
        Times::of(15, |_| timed(analyse).0).percentile(50)
    });
    let (ratio, is_met) = (large / small, large / small <= 15.0);
    println!(
        "Cold analysis: {small:.1} ms for 4,000 nodes, {large:.1} ms for 40,000: {ratio:.1} times, target 15  {}",
        verdict(is_met)
    );
    is_met
}

fn memory() -> bool {
    let text = site(1_000);
    let mut compiler = Compiler::new(&text);
    let mut moves = 1..;
    let [early, late] = [10, 990].map(|count| {
        for step in moves.by_ref().take(count) {
            compiler.set_text(&format!("{} move ({step} / 1000, 0)\n", text.trim_end()));
            assert!(build(&compiler).stages[Stage::Tables as usize].ran);
        }
        let stats = memory_stats::memory_stats().expect("the system reports memory use");
        stats.physical_mem as f64 / f64::from(1 << 20)
    });
    assert_equals_a_clean_build(build(&compiler));
    let (ratio, is_met) = (late / early, late / early <= 1.5);
    println!(
        "Resident memory on 1,000 nodes: {early:.1} MiB after 10 moves, {late:.1} MiB after 1,000: \
         {ratio:.2} times, target 1.5  {}",
        verdict(is_met)
    );
    is_met
}

fn main() -> ExitCode {
    // Memory comes first, so that no larger scene has left pages behind.
    let targets_met = [memory(), speed(), scaling()];
    if targets_met.contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}
