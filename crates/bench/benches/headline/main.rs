//! `cargo bench -p domc-bench --bench headline [-- FILE.domain…]`
//!
//! Without files it measures generated scenes of 1,000, 4,000 and 40,000 nodes. Every figure that matters
//! is a ratio within the run, and every result is checked.

mod agreement;
mod build;
mod dijkstra;
mod hierarchy;
#[path = "../shared/navmesh.rs"]
mod navmesh;
mod routes;
#[path = "../shared/subject.rs"]
mod subject;
#[path = "../shared/timing.rs"]
mod timing;

use std::hint::black_box;
use std::path::PathBuf;

use anyhow::{Result, ensure};
use domc_geometry::Job;
use domc_schemes::{Pairs, verify};
use domc_tables::{Bundle, Scheme};

use build::{Built, Setting, build};
use subject::Subject;
use timing::{median, timed};

/// Each time is the median of this many rounds, in which the things compared take turns.
const ROUNDS: usize = 7;

/// A build is short enough for a busy host to distort, so a round has several.
const BUILDS_A_ROUND: usize = 3;

/// The last gives shortest paths, as the rivals do.
const SETTINGS: [Setting; 4] =
    [(Scheme::Recursive, 1.0), (Scheme::Runs, 0.2), (Scheme::Cones, 0.2), (Scheme::Runs, 0.0)];

fn main() -> Result<()> {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    if let Some(outcome) = build::serve(&arguments) {
        return outcome;
    }
    for file in &arguments {
        // cargo runs a benchmark in its package's folder, but the shell remembers where it was called.
        let caller = std::env::var_os("PWD").map_or_else(PathBuf::new, PathBuf::from);
        compare(&Subject::read(&caller.join(file))?)?;
    }
    if arguments.is_empty() {
        compare(&Subject::generate(hierarchy::MOST_NODES)?)?;
        let small = Subject::generate(4_000)?;
        compare(&small)?;
        scale(&small, &Subject::generate(40_000)?)?;
    }
    Ok(())
}

/// Builds beside the baseline, then routes beside the rivals.
fn compare(subject: &Subject) -> Result<()> {
    println!("\n## {}, {} nodes\n", subject.name, subject.scene.node_count());
    let baseline = dijkstra::Baseline::new(subject)?;
    let (mut baselines, mut gains) = (Vec::new(), Vec::new());
    let mut builds = vec![[Vec::new(), Vec::new()]; SETTINGS.len()];
    for _ in 0..ROUNDS {
        baselines.push(baseline.run(subject)?);
        for _ in 0..BUILDS_A_ROUND {
            gains.push(second_thread_gain());
            for (&setting, [one, two]) in SETTINGS.iter().zip(&mut builds) {
                one.push(build(subject, setting, 1)?);
                two.push(build(subject, setting, 2)?);
            }
        }
    }
    let baseline = median(baselines);
    println!("Dijkstra from every node, one thread: {:.0} ms", baseline * 1e3);
    println!("Bare arithmetic, two threads over one: {:.2}×\n", median(gains));
    println!(
        "| Scheme | Two threads | One | One, as a share of Dijkstra | Peak memory | Entries | Table bits | Header bits | Sampled stretch, mean and worst | Bound |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|--:|--:|");
    let mut bundles = Vec::new();
    for [one, two] in &builds {
        ensure!(
            one.iter().chain(two).all(|built| built.bytes == one[0].bytes),
            "two builds differ"
        );
        let (bundle, time) = (Bundle::from_bytes(&one[0].bytes)?, seconds(two));
        let sizes = bundle.network().sizes();
        println!(
            "| {} | {:.0} ms | {:.0} ms | 1/{:.1} | {} | {:.0} | {:.0} | {:.0} | {} | {:.1} |",
            title(&bundle),
            time * 1e3,
            seconds(one) * 1e3,
            baseline / seconds(one),
            peak(two),
            sizes.entries_mean,
            sizes.bits_mean,
            sizes.header_bits_mean,
            sampled_stretch(&bundle)?,
            bundle.stretch_bound(),
        );
        bundles.push(bundle);
    }
    routes::compare(subject, &bundles)
}

/// Ten times the nodes are a hundred times the pairs.
fn scale(small: &Subject, large: &Subject) -> Result<()> {
    println!("\n## {}, {} nodes\n", large.name, large.scene.node_count());
    println!(
        "| Scheme | Build | Times that of {} nodes | Peak memory | Entries | Sampled stretch, mean and worst |",
        small.scene.node_count()
    );
    println!("|---|--:|--:|--:|--:|--:|");
    for &setting in &SETTINGS[..2] {
        let (mut smalls, mut larges) = (Vec::new(), Vec::new());
        for _ in 0..3 {
            for _ in 0..BUILDS_A_ROUND {
                smalls.push(build(small, setting, 2)?);
            }
            larges.push(build(large, setting, 2)?);
        }
        let (bundle, time) = (Bundle::from_bytes(&larges[0].bytes)?, seconds(&larges));
        let (entries, stretch) = (bundle.network().sizes().entries_mean, sampled_stretch(&bundle)?);
        println!(
            "| {} | {time:.1} s | {:.0}× | {} | {entries:.0} | {stretch} |",
            title(&bundle),
            time / seconds(&smalls),
            peak(&larges)
        );
    }
    Ok(())
}

/// What a second thread adds to work that shares nothing and keeps a core busy. Far below 2, it shows
/// that the machine's two processors are halves of one core.
fn second_thread_gain() -> f64 {
    let work = || {
        let mix = |lanes: [u64; 8], _| lanes.map(|lane| lane.wrapping_mul(3) ^ lane.rotate_left(7));
        black_box((0..100_000_000).fold(black_box([1, 2, 3, 4, 5, 6, 7, 8]), mix))
    };
    let both = || std::thread::scope(|scope| drop((scope.spawn(work), work())));
    2.0 * timed(work).1 / timed(both).1
}

fn sampled_stretch(bundle: &Bundle) -> Result<String> {
    let report = verify(bundle, Pairs::Sample { count: 200_000, seed: 1 }, &Job::default())?;
    ensure!(report.failed == 0, "verification failed: {:?}", report.failures);
    Ok(format!("{:.3}, {:.2}", report.stretch_mean, report.stretch_max))
}

fn title(bundle: &Bundle) -> String {
    format!("`{}`, ε = {}", bundle.scheme(), bundle.epsilon())
}

fn seconds(builds: &[Built]) -> f64 {
    median(builds.iter().map(|built| built.seconds).collect())
}

fn peak(builds: &[Built]) -> String {
    builds
        .iter()
        .filter_map(|built| built.peak_mib)
        .max()
        .map_or_else(|| "?".into(), |mib| format!("{mib} MiB"))
}
