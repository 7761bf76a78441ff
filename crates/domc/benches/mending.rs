//! Mending beside a clean build, as whole processes with `runs` at ε = 0.2.
//!
//! Arguments are `.domain` files to take in place of the generated ones, and `--against PROGRAM` to set
//! clean builds beside those of another domc.

#[path = "shared/process.rs"]
mod process;

use std::fs;
use std::io::{BufRead, BufReader};
use std::path::Path;
use std::process::{Command, ExitCode, Stdio};

use domc_compiler::{Compiler, Role, State};
use fastrand::Rng;
use process::{DOMC, Run, median, memory_mib, run, verify};
use serde_json::Value;

const RUNS: &str = "--scheme runs --epsilon 0.2";
const MOVES: usize = 9;
const CHAIN: usize = 200;

fn main() -> ExitCode {
    let mut files: Vec<String> = std::env::args().skip(1).filter(|it| it != "--bench").collect();
    let flag = files.iter().position(|it| it == "--against");
    let other = flag.and_then(|at| files.drain(at..at + 2).nth(1));
    let read = |file: &String| (file.clone(), fs::read_to_string(file).expect("a readable file"));
    let mut sites: Vec<(String, String)> = files.iter().map(read).collect();
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let mut is_met = true;
    if sites.is_empty() {
        is_met &= chain(scratch.path());
        sites.extend([12_000, 40_000].map(|nodes| ("octagons".to_owned(), generate(nodes))));
    }
    for (name, text) in sites {
        fs::write(scratch.path().join("site.domain"), &text).expect("room to write");
        other.iter().for_each(|other| beside(other, &name, scratch.path()));
        is_met &= small_moves(&name, &text, scratch.path());
        is_met &= additions(&name, &text, scratch.path());
    }
    if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}

fn generate(nodes: usize) -> String {
    let output = Command::new(DOMC).args(["generate", "--nodes", &nodes.to_string()]).output();
    String::from_utf8(output.expect("domc runs").stdout).expect("a domain is text")
}

/// The text with a random obstacle moved by up to a twentieth of its width each way, where it fits.
fn moved(text: &str, rng: &mut Rng) -> String {
    let compiler = Compiler::new(text);
    let obstacles: Vec<_> = compiler.analysis().model.shapes(Role::Obstacle).collect();
    loop {
        let obstacle = obstacles[rng.usize(..obstacles.len())];
        let width = obstacle
            .vertices
            .iter()
            .map(|at| at.distance(obstacle.vertices[0]))
            .fold(0.0, f64::max);
        let [dx, dy] = [0; 2].map(|_| (rng.f64() - 0.5) * width / 10.0);
        let (before, after) = text.split_at(obstacle.declaration.span.end as usize);
        let text = format!("{before} move ({dx:.3}, {dy:.3}){after}");
        if Compiler::new(&text).analysis().state == State::Valid {
            return text;
        }
    }
}

/// Each move starts from the clean build. Clean builds take turns with them.
fn small_moves(name: &str, text: &str, folder: &Path) -> bool {
    let (rng, mut clean, mut mended) = (&mut Rng::with_seed(1), Vec::new(), Vec::new());
    for turn in 0..MOVES {
        if turn % 3 == 0 {
            clean.push(
                run(DOMC, folder, &format!("build site.domain {RUNS}")).expect("a valid site"),
            );
        }
        fs::write(folder.join("moved.domain"), moved(text, rng)).expect("room to write");
        let arguments = format!("build moved.domain {RUNS} --from site.routes");
        mended.push(run(DOMC, folder, &arguments).expect("a valid site"));
    }
    verify(folder, "moved.routes");
    let nodes = clean[0].json["nodes"].as_f64().unwrap_or(0.0);
    let of = |runs: &[Run], figure: fn(&Run) -> f64| Vec::from_iter(runs.iter().map(figure));
    let most = |values: &[f64]| values.iter().copied().fold(0.0, f64::max);
    let (seconds, whole) = (of(&mended, |it| it.seconds), median(of(&clean, |it| it.seconds)));
    let changed = of(&mended, |it| it.json["tables_changed"].as_f64().unwrap_or(f64::INFINITY));
    let (slowest, most_changed, seconds) = (most(&seconds), most(&changed), median(seconds));
    println!(
        "{name}, {nodes} nodes: clean {whole:.2} s; mending {seconds:.3} s (1/{:.1}), slowest {slowest:.3} s \
         (1/{:.1}); tables changed {}, at most {most_changed}",
        whole / seconds,
        whole / slowest,
        median(changed),
    );
    seconds * if nodes < 40_000.0 { 5.0 } else { 10.0 } <= whole && most_changed <= nodes / 100.0
}

/// The text with a new device near a random one, or else a new building, where it fits.
fn added(text: &str, rng: &mut Rng) -> String {
    let compiler = Compiler::new(text);
    let model = &compiler.analysis().model;
    let obstacles: Vec<_> = model.shapes(Role::Obstacle).collect();
    loop {
        let [dx, dy] = [0; 2].map(|_| rng.f64() * 2.0 - 1.0);
        let statement = if let Some(range) = model.params.range {
            let ([x, y], reach) =
                (model.points[rng.usize(..model.points.len())].at.to_units(), range as f64 / 2e6);
            format!("point newcomer = ({:.3}, {:.3})", x + dx * reach, y + dy * reach)
        } else {
            let ring = &obstacles[rng.usize(..obstacles.len())].vertices;
            let ([x, y], size) = (ring[0].to_units(), ring[0].distance(ring[ring.len() / 2]));
            let [x, y] = [x + 2.0 * dx * size, y + 2.0 * dy * size];
            format!(
                "obstacle newcomer = rect ({x:.3}, {y:.3}) to ({:.3}, {:.3})",
                x + size / 2.0,
                y + size / 2.0
            )
        };
        let text = format!("{text}\n{statement}\n");
        if Compiler::new(&text).analysis().state == State::Valid {
            return text;
        }
    }
}

/// Each addition starts from a clean build with spare numbers.
fn additions(name: &str, text: &str, folder: &Path) -> bool {
    let build = |arguments: &str| {
        run(DOMC, folder, &format!("build {arguments} {RUNS}")).expect("a valid site").json
    };
    let figure = |json: &Value, key: &str| json[key].as_f64().unwrap_or(f64::INFINITY);
    let [tight, roomy] = ["0", "0.25"].map(|it| build(&format!("site.domain --param spare={it}")));
    let rng = &mut Rng::with_seed(1);
    let add = |_| {
        fs::write(folder.join("added.domain"), added(text, rng)).expect("room to write");
        let json = build("added.domain --param spare=0.25 --from site.routes");
        100.0 * figure(&json, "tables_changed") / figure(&json, "nodes")
    };
    let shares = Vec::from_iter((0..MOVES).map(add));
    verify(folder, "added.routes");
    let (most, cost) = (
        shares.iter().copied().fold(0.0, f64::max),
        figure(&roomy, "bits_mean") / figure(&tight, "bits_mean"),
    );
    let share = median(shares);
    println!(
        "{name}: an addition changes {share:.2}% of the tables, at most {most:.2}%; spare numbers take {cost:.3} times the bits"
    );
    share <= 5.0 && cost <= 1.1
}

/// Clean builds by this program and another, in turns.
fn beside(other: &str, name: &str, folder: &Path) {
    for flags in [RUNS, "--scheme recursive --epsilon 1 --memory 8G"] {
        let build = |program| {
            run(program, folder, &format!("build site.domain {flags}")).expect("a valid site")
        };
        let mut turns = vec![[other, DOMC].map(build)];
        while turns.len() < 5 && turns[0][0].seconds * (turns.len() as f64) < 30.0 {
            turns.push([other, DOMC].map(build));
        }
        let [theirs, ours] =
            [0, 1].map(|k| median(Vec::from_iter(turns.iter().map(|it| it[k].seconds))));
        let [their_peak, our_peak] = [0, 1].map(|k| turns[0][k].peak_mib);
        println!(
            "{name}, {flags}: {ours:.2} s and {our_peak:.0} MiB, against {theirs:.2} s and {their_peak:.0} MiB: \
             {:.2} times as fast; {:.1} entries a node",
            theirs / ours,
            turns[0][1].json["entries_mean"].as_f64().unwrap_or(0.0),
        );
    }
}

/// One `--watch` process follows move after move.
fn chain(folder: &Path) -> bool {
    let (rng, mut text, file) =
        (&mut Rng::with_seed(1), generate(4000), folder.join("site.domain"));
    let clean = || {
        run(DOMC, folder, &format!("build site.domain {RUNS} -o clean.routes"))
            .expect("a valid site")
    };
    fs::write(&file, &text).expect("room to write");
    clean();
    let arguments = format!("build site.domain {RUNS} --from clean.routes --watch --json");
    let mut command = Command::new(DOMC);
    command
        .current_dir(folder)
        .args(arguments.split(' '))
        .stdout(Stdio::piped())
        .stderr(Stdio::null());
    let mut watch = command.spawn().expect("domc runs");
    let mut lines = BufReader::new(watch.stdout.take().expect("it is piped")).lines();
    let mut next = || -> Value {
        serde_json::from_str(&lines.next().expect("a build").expect("text")).expect("JSON")
    };
    let (mut last, mut held, mut anew) = (next(), Vec::new(), 0);
    for _ in 0..CHAIN {
        text = moved(&text, rng);
        fs::write(folder.join("saved"), &text)
            .and_then(|()| fs::rename(folder.join("saved"), &file))
            .expect("room");
        last = next();
        anew += usize::from(last["mended"] == false);
        held.push(memory_mib(watch.id(), "VmRSS"));
    }
    watch.kill().and_then(|()| watch.wait()).expect("it ends");
    verify(folder, "site.routes");
    let [mended, clean] = [last, clean().json].map(|it| it["entries_mean"].as_f64().unwrap_or(0.0));
    let [early, late] = [10, CHAIN - 20].map(|from| median(held[from..from + 20].to_vec()));
    println!(
        "{CHAIN} moves among 4000 nodes, {anew} built anew: {mended:.2} entries a node, a clean build {clean:.2}; \
         {early:.0} MiB held after 20 moves, {late:.0} MiB at the end"
    );
    mended <= 1.1 * clean && late <= 1.1 * early
}
