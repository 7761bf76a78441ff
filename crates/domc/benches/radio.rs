//! A radio network of 20,000 devices: its build beside a plain Dijkstra from every device, and how the
//! time to find links grows.

#[path = "shared/process.rs"]
mod process;

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::process::ExitCode;
use std::time::Instant;

use domc_compiler::{Compiler, Stage};
use domc_geometry::{Links, NodeId, Rows};
use fastrand::Rng;
use process::{DOMC, median, run, verify};

const DEVICES: usize = 20_000;

/// A shed in each square of 100 by 100, and 20 devices round it. Each has about 14 links.
fn site(devices: usize) -> String {
    let (rng, side) = (&mut Rng::with_seed(1), (devices as f64 / 20.0).sqrt().ceil() as usize);
    let mut text = "param range = 50\nparam nodes = points\nparam epsilon = 0.2\n\
                    param general_position = allow\nparam islands = allow\n"
        .to_owned();
    for square in 0..devices / 20 {
        let [x, y] = [square % side, square / side].map(|it| 100.0 * it as f64);
        let [left, bottom] = [x, y].map(|it| it + 60.0 * rng.f64());
        text += &format!(
            "obstacle shed{square} = rect (0, 0) to (30, 20) move ({left:.1}, {bottom:.1})\n"
        );
        let places = std::iter::repeat_with(|| [x, y].map(|it| it + 100.0 * rng.f64()));
        let is_free =
            |[x, y]: &[f64; 2]| (x - left - 15.0).abs() > 16.0 || (y - bottom - 10.0).abs() > 11.0;
        for (k, [x, y]) in places.filter(is_free).take(20).enumerate() {
            text += &format!("point d{square}_{k} = ({x:.4}, {y:.4})\n");
        }
    }
    text
}

/// The seconds for all sources, on this thread. It is given the links, and makes no tables.
fn dijkstra_from_all(links: &Links) -> f64 {
    let devices = links.devices();
    let edge =
        |from| move |&to: &NodeId| (to, devices.position(from).distance(devices.position(to)));
    let graph: Rows<_> =
        devices.nodes().map(|it| links.neighbours(it).iter().map(edge(it))).collect();
    let (mut distances, mut queue) = (vec![0.0; devices.node_count()], BinaryHeap::new());
    let start = Instant::now();
    for source in devices.nodes() {
        distances.fill(f64::INFINITY);
        distances[source.index()] = 0.0;
        queue.push(Reverse((0, source)));
        while let Some(Reverse((key, node))) = queue.pop() {
            let here = distances[node.index()];
            for &(next, length) in if key == here.to_bits() { &graph[node.index()] } else { &[] } {
                if here + length < distances[next.index()] {
                    distances[next.index()] = here + length;
                    queue.push(Reverse(((here + length).to_bits(), next)));
                }
            }
        }
    }
    let seconds = start.elapsed().as_secs_f64();
    let last = NodeId(devices.node_count() as u32 - 1);
    assert_eq!(distances[0], links.shortest_path(NodeId(0), last, false).length);
    seconds
}

/// How many links there are, and the milliseconds of the stage that finds them.
fn find_links(devices: usize) -> (usize, f64) {
    // With no room for tables, the build stops after the analysis.
    let mut compiler = Compiler::new(&site(devices));
    compiler.set_memory_budget(1);
    let build = compiler.snapshot().build().expect("nothing cancels it");
    (
        build.analysis.model.links().expect("a valid site").count(),
        build.stages[Stage::Ground as usize].ms,
    )
}

fn main() -> ExitCode {
    let [few, many] = [DEVICES / 5, DEVICES * 4].map(|devices| {
        let (links, times): (Vec<_>, Vec<_>) = (0..3).map(|_| find_links(devices)).unzip();
        let time = median(times);
        println!("{devices} devices: the ground and {} links in {time:.0} ms", links[0]);
        time / links[0] as f64
    });
    let (text, scratch) = (site(DEVICES), tempfile::tempdir().expect("a scratch folder"));
    std::fs::write(scratch.path().join("site.domain"), &text).expect("room to write");
    let build = || run(DOMC, scratch.path(), "build site.domain").expect("a valid site");
    let first = build();
    let baseline =
        dijkstra_from_all(Compiler::new(&text).analysis().model.links().expect("a valid site"));
    let seconds = median(vec![first.seconds, build().seconds, build().seconds]);
    verify(scratch.path(), "site.routes");
    println!(
        "{DEVICES} devices: built in {seconds:.1} s and {:.0} MiB, with {:.1} entries a device; Dijkstra takes \
         {baseline:.0} s, {:.1} times as long",
        first.peak_mib,
        first.json["entries_mean"].as_f64().unwrap_or(0.0),
        baseline / seconds
    );
    let is_met = 8.0 * seconds <= baseline && first.peak_mib < 1024.0 && many <= 2.0 * few;
    if is_met { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
