//! `cargo bench -p domc-bench --bench positions [--features detour] [-- FILE.domain…]`
//!
//! Routes between positions, by `runs` tables, by polyanya and by Detour: in one process, on one thread each, and
//! all producing the path. Each answers the same random pairs on the largest island, and each pair only once. If
//! a `FILE.tsv` lies beside the domain, exact routes must also have the lengths in its fifth column.

#[cfg(feature = "detour")]
mod detour;
#[path = "../shared/navmesh.rs"]
mod navmesh;
#[path = "../shared/subject.rs"]
#[expect(dead_code, reason = "the other benchmark uses more of it")]
mod subject;
#[path = "../shared/timing.rs"]
mod timing;

use std::hint::black_box;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, bail, ensure};
use domc_compiler::{Compiler, Overrides};
use domc_navigate::{Navigator, Position};
use domc_tables::{Bundle, Scheme};

use self::navmesh::{largest_island, narrow, navigation_mesh};
use self::subject::Subject;
use self::timing::{median, timed};

const PAIRS: usize = 10_000;

/// The routers take turns after so many pairs, so that all meet the same noise.
const TURN: usize = 2_000;

struct Router<'a> {
    name: &'static str,
    load: Load,
    /// The bound on stretch that it promises.
    bound: Option<f64>,
    length: Box<dyn FnMut([Position; 2]) -> Option<f64> + 'a>,
}

/// What a router costs before its first query.
#[derive(Clone, Copy)]
struct Load {
    seconds: f64,
    bytes: i64,
}

fn load<T>(make: impl Fn() -> T) -> (T, Load) {
    let seconds = median(Vec::from_iter((0..5).map(|_| timed(&make).1)));
    let mut made = None;
    let bytes = allocation_counter::measure(|| made = Some(make())).bytes_current;
    (made.expect("it has just been made"), Load { seconds, bytes })
}

fn main() -> Result<()> {
    let files: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    println!(
        "| Site | Router | Mean | Median | 99th percentile | Stretch, mean and worst | Load | Memory |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    for file in &files {
        // cargo runs a benchmark in its package's folder, but the shell remembers where it was called.
        let path = std::env::var_os("PWD").map_or_else(PathBuf::new, PathBuf::from).join(file);
        compare(
            &Subject::read(&path)?,
            Some(&path.with_extension("tsv")).filter(|it| it.exists()),
        )?;
    }
    if files.is_empty() { compare(&Subject::generate(4_000)?, None) } else { Ok(()) }
}

fn compare(subject @ Subject { scene, .. }: &Subject, published: Option<&PathBuf>) -> Result<()> {
    let mut compiler = Compiler::new(&subject.text);
    let mut navigator = |bound: f64| {
        compiler.set_overrides(Overrides::new(Some(Scheme::Runs), Some(bound - 1.0), Some(bound)));
        let bytes = compiler.snapshot().build()?.output.context("the build failed")?.bytes;
        let (navigator, cost) = load(|| anyhow::Ok(Navigator::new(Bundle::from_bytes(&bytes)?)?));
        anyhow::Ok((navigator?, cost))
    };
    let (exact, bounded) = (navigator(1.0)?, navigator(1.2)?);
    published.map(|path| check_lengths(&exact.0, path)).transpose()?;
    let mut routers = vec![
        ours("domc, exact", &exact, false),
        ours("domc at 1.2", &bounded, false),
        ours("domc at 1.2, taut", &bounded, true),
    ];

    let (mesh, load) = load(|| navigation_mesh(scene));
    #[cfg(feature = "detour")]
    routers.push(detour::router(&mesh)?);
    let length = Box::new(move |[from, to]: [Position; 2]| {
        let path = mesh.path(narrow(from.into()), narrow(to.into()))?;
        Some(black_box(path).length.into())
    });
    routers.push(Router { name: "polyanya", load, bound: None, length });

    let on_island = scene.nodes().find(|&it| scene.island(it) == largest_island(scene));
    let start = on_island.map(|node| Position::try_from(scene.position(node))).transpose()?;
    let places = Vec::from_iter(exact.0.random_positions(start, 1)?.take(2 * PAIRS));
    let mut answers = vec![Vec::with_capacity(PAIRS); routers.len()];
    for pairs in places.as_chunks().0.chunks(TURN) {
        for (router, answers) in routers.iter_mut().zip(&mut answers) {
            answers.extend(pairs.iter().map(|&pair| timed(|| (router.length)(pair))));
        }
    }
    report(&subject.name, &routers, &answers)
}

fn ours<'a>(
    name: &'static str,
    (navigator, load): &'a (Navigator, Load),
    is_taut: bool,
) -> Router<'a> {
    let mut search = navigator.search();
    let length = Box::new(move |[from, to]: [Position; 2]| {
        let path = if is_taut { search.taut_route(from, to) } else { search.route(from, to) };
        Some(black_box(path).ok()??.length())
    });
    Router { name, load: *load, bound: Some(navigator.bundle().stretch_bound()), length }
}

/// Takes each router's lengths and seconds. The first router's are the shortest.
fn report(site: &str, routers: &[Router], answers: &[Vec<(Option<f64>, f64)>]) -> Result<()> {
    // A pair that some router cannot answer would not be the same work.
    let common = Vec::from_iter((0..PAIRS).filter(|&k| answers.iter().all(|it| it[k].0.is_some())));
    ensure!(!common.is_empty(), "no pair is answered by all");
    for (Router { name, load, bound, .. }, own) in routers.iter().zip(answers) {
        let stretch = |k: usize| Some(own[k].0? / answers[0][k].0?);
        let keeps = |bound: f64| {
            (0..PAIRS)
                .all(|k| stretch(k).is_some_and(|it| (1.0 - 1e-9..=bound + 1e-9).contains(&it)))
        };
        ensure!(bound.is_none_or(keeps), "a route of {name} breaks its bound");
        let stretches = Vec::from_iter(common.iter().filter_map(|&k| stretch(k)));
        let mut times = Vec::from_iter(common.iter().map(|&k| own[k].1 * 1e6));
        times.sort_by(f64::total_cmp);
        let mean = |values: &[f64]| values.iter().sum::<f64>() / values.len() as f64;
        println!(
            "| {site} | {name}, answering {} | {:.1} µs | {:.1} µs | {:.1} µs | {:.3}, {:.2} | {:.1} ms | {:.1} MiB |",
            own.iter().filter(|it| it.0.is_some()).count(),
            mean(&times),
            times[times.len() / 2],
            times[times.len() * 99 / 100],
            mean(&stretches),
            stretches.iter().copied().fold(0.0, f64::max),
            load.seconds * 1e3,
            load.bytes as f64 / f64::from(1 << 20),
        );
    }
    Ok(())
}

fn check_lengths(exact: &Navigator, table: &Path) -> Result<()> {
    let mut search = exact.search();
    for line in std::fs::read_to_string(table)?.lines().skip(1) {
        let numbers: Vec<f64> =
            line.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        let [from_x, from_y, to_x, to_y, published, ..] = numbers[..] else {
            bail!("too few columns: {line}")
        };
        let found = search.length(Position::new(from_x, from_y)?, Position::new(to_x, to_y)?)?;
        ensure!(found.is_some_and(|it| (it - published).abs() <= 1e-3), "{found:?} for {line}");
    }
    Ok(())
}
