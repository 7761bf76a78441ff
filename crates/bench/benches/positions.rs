//! `cargo bench -p domc-bench --bench positions [-- FILE.domain…]`
//!
//! Routes between positions, by `runs` tables and by polyanya: in one process, on the same pairs, one
//! thread each, and both producing the path. The pairs are random positions on the largest island, or
//! the first four columns of a `FILE.tsv` that lies beside the domain. A fifth is the length to match.

#[path = "shared/navmesh.rs"]
mod navmesh;
#[path = "shared/subject.rs"]
#[expect(dead_code, reason = "the other benchmark uses more of it")]
mod subject;
#[path = "shared/timing.rs"]
mod timing;

use std::hint::black_box;
use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use domc_compiler::{Compiler, Overrides};
use domc_navigate::{Navigator, Position};
use domc_tables::{Bundle, Scheme};
use glam::Vec2;

use self::navmesh::{largest_island, navigation_mesh};
use self::subject::Subject;
use self::timing::{median, timed};

const PAIRS: usize = 2_000;
const ROUNDS: usize = 5;
const BOUNDS: [f64; 2] = [1.2, 1.0];

struct Pair {
    ends: [Position; 2],
    published: Option<f64>,
}

/// What a router costs before its first query.
struct Load {
    seconds: f64,
    bytes: i64,
}

fn load<T>(make: impl Fn() -> T) -> (T, Load) {
    let mut made = None;
    let bytes = allocation_counter::measure(|| made = Some(make())).bytes_current;
    drop(made);
    let (made, seconds) = timed(make);
    (made, Load { seconds, bytes })
}

fn main() -> Result<()> {
    let files: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    println!(
        "| Site | Router | A query | Median | 99th percentile | Times faster | Mean stretch | Load | Memory |"
    );
    println!("|---|---|--:|--:|--:|--:|--:|--:|--:|");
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

fn compare(subject: &Subject, table: Option<&PathBuf>) -> Result<()> {
    let mut compiler = Compiler::new(&subject.text);
    let mut navigators = Vec::new();
    for bound in BOUNDS {
        compiler.set_overrides(Overrides::new(Some(Scheme::Runs), Some(bound - 1.0), Some(bound)));
        let bytes = compiler.snapshot().build()?.output.context("the build failed")?.bytes;
        let (navigator, cost) = load(|| anyhow::Ok(Navigator::new(Bundle::from_bytes(&bytes)?)?));
        navigators.push((navigator?, cost));
    }
    let (mesh, mesh_cost) = load(|| navigation_mesh(&subject.scene));
    let exact = &navigators[BOUNDS.len() - 1].0;
    let mut pairs =
        table.map_or_else(|| Ok(random_pairs(subject, exact)), |path| read_pairs(path))?;
    let mut shortest = lengths(exact, &pairs)?;
    for (pair, length) in pairs.iter().zip(&shortest) {
        let error = pair.published.map_or(0.0, |published| (published - length).abs());
        ensure!(error <= 1e-3, "{:?} is off by {error}", pair.ends);
    }

    // A pair that polyanya cannot answer would not be the same work.
    let narrow = |pair: &Pair| pair.ends.map(|end| Vec2::from(end.to_units().map(|it| it as f32)));
    let theirs = |pair: &Pair| {
        mesh.path(narrow(pair)[0], narrow(pair)[1]).map(|path| f64::from(black_box(path).length))
    };
    let asked = pairs.len();
    pairs.retain(|pair| theirs(pair).is_some());
    shortest = lengths(exact, &pairs)?;
    let mut searches: Vec<_> = navigators.iter().map(|(navigator, _)| navigator.search()).collect();
    let mut ask = |router: usize, pair: &Pair| match searches.get_mut(router) {
        Some(search) => {
            black_box(search.route(pair.ends[0], pair.ends[1])).ok()?.map(|it| it.length())
        }
        None => theirs(pair),
    };

    // A short list is repeated, or a round of it would be over before the caches were warm.
    let (routers, queries) = (BOUNDS.len() + 1, PAIRS.next_multiple_of(pairs.len().max(1)));
    let mut rounds = vec![Vec::new(); routers];
    for router in (0..ROUNDS * routers).map(|turn| turn % routers) {
        rounds[router].push(
            timed(|| pairs.iter().cycle().take(queries).for_each(|pair| _ = ask(router, pair))).1,
        );
    }
    let means: Vec<f64> = rounds.into_iter().map(|times| median(times) / queries as f64).collect();
    for router in (0..routers).rev() {
        let (lengths, mut times): (Vec<_>, Vec<f64>) =
            pairs.iter().map(|pair| timed(|| ask(router, pair))).unzip();
        let stretches = lengths.iter().zip(&shortest).map(|(length, shortest)| match length {
            Some(length) if *shortest > 0.0 => length / shortest,
            Some(_) => 1.0,
            None => f64::INFINITY,
        });
        let (name, cost) = match navigators.get(router) {
            Some((_, cost)) => {
                let allowed = 1.0 - 1e-9..=BOUNDS[router] + 1e-9;
                ensure!(
                    stretches.clone().all(|it| allowed.contains(&it)),
                    "a route breaks its bound"
                );
                (format!("domc, bound {}", BOUNDS[router]), cost)
            }
            None => (format!("polyanya, answering {} of {asked}", pairs.len()), &mesh_cost),
        };
        times.sort_by(f64::total_cmp);
        println!(
            "| {} | {name} | {:.1} µs | {:.1} µs | {:.1} µs | {:.1} | {:.4} | {:.0} ms | {:.1} MiB |",
            subject.name,
            means[router] * 1e6,
            times[times.len() / 2] * 1e6,
            times[times.len() * 99 / 100] * 1e6,
            means[routers - 1] / means[router],
            stretches.sum::<f64>() / pairs.len() as f64,
            cost.seconds * 1e3,
            cost.bytes as f64 / f64::from(1 << 20),
        );
    }
    Ok(())
}

fn lengths(navigator: &Navigator, pairs: &[Pair]) -> Result<Vec<f64>> {
    let mut search = navigator.search();
    pairs
        .iter()
        .map(|pair| search.length(pair.ends[0], pair.ends[1])?.context("no route"))
        .collect()
}

fn random_pairs(Subject { scene, .. }: &Subject, navigator: &Navigator) -> Vec<Pair> {
    let (mut random, mut search) = (fastrand::Rng::with_seed(1), navigator.search());
    let island = largest_island(scene);
    let nodes: Vec<[f64; 2]> = scene
        .nodes()
        .filter(|&it| scene.island(it) == island)
        .map(|it| scene.position(it).to_units())
        .collect();
    let extreme = |pick: fn(f64, f64) -> f64| {
        [0, 1].map(|k| nodes.iter().map(|at| at[k]).reduce(pick).unwrap_or(0.0))
    };
    let (low, high) = (extreme(f64::min), extreme(f64::max));
    let position = |[x, y]: [f64; 2]| Position::new(x, y).expect("it lies among the nodes");
    let mut on_the_island = || loop {
        let at = position([0, 1].map(|k| low[k] + random.f64() * (high[k] - low[k])));
        if let Ok(Some(_)) = search.length(at, position(nodes[0])) {
            break at;
        }
    };
    (0..PAIRS).map(|_| Pair { ends: [on_the_island(), on_the_island()], published: None }).collect()
}

fn read_pairs(path: &Path) -> Result<Vec<Pair>> {
    let pair = |line: &str| {
        let numbers: Vec<f64> =
            line.split_whitespace().map(str::parse).collect::<Result<_, _>>()?;
        let [from_x, from_y, to_x, to_y, ..] = numbers[..] else {
            anyhow::bail!("too few columns: {line}")
        };
        let ends = [Position::new(from_x, from_y)?, Position::new(to_x, to_y)?];
        Ok(Pair { ends, published: numbers.get(4).copied() })
    };
    std::fs::read_to_string(path)?.lines().skip(1).map(pair).collect()
}
