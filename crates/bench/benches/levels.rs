//! What levels and links cost: ten levels of 2,000 nodes with 500 links, beside the same levels alone.
//!
//! Run with `cargo bench -p domc-bench --bench levels`. It fails if a route is wrong or a target is missed.

#[path = "shared/timing.rs"]
mod timing;

use std::process::ExitCode;

use domc_compiler::{Compiler, Output};
use domc_geometry::Job;
use domc_navigate::{Navigator, Position};
use domc_schemes::{Pairs, generate, verify};
use domc_tables::LevelId;
use fastrand::Rng;

use self::timing::{median, timed};

const LEVELS: usize = 10;
const NODES: usize = 2_000;
const LINKS: usize = 500;
const ROUNDS: usize = 5;
const ROUTES: usize = 2_000;
const PARAMS: &str = "param scheme = runs\nparam epsilon = 0.2\nparam general_position = allow\nparam islands = allow\n";

/// A place in the lanes between the generated obstacles, which stand in cells of 100.
fn free_place(rng: &mut Rng) -> String {
    format!("({}, {})", rng.u32(0..15) * 100 + 50, f64::from(rng.u32(0..150_000)) / 100.0)
}

/// The text of the whole building, and that of each level with its stops as points.
///
/// Stairs lead straight up to the next level. Otherwise, each link joins any two places on two neighbouring levels.
fn building(are_stairs: bool) -> (String, Vec<String>) {
    let (rng, mut whole, mut alone) =
        (&mut Rng::with_seed(1), PARAMS.to_owned(), vec![PARAMS.to_owned(); LEVELS]);
    for (level, own) in alone.iter_mut().enumerate() {
        whole += &format!("level l{level}\n");
        for (index, ring) in generate(NODES, level as u64).iter().enumerate() {
            let pairs = Vec::from_iter(ring.iter().map(ToString::to_string)).join(", ");
            *own += &format!("obstacle o{level}_{index} = polygon [{pairs}]\n");
            whole += &format!("obstacle o{level}_{index} = polygon [{pairs}] on l{level}\n");
        }
    }
    for link in 0..LINKS {
        let (level, foot) = (link % (LEVELS - 1), free_place(rng));
        let (head, cost) =
            if are_stairs { (foot.clone(), " cost 50") } else { (free_place(rng), "") };
        whole += &format!("link k{link} = {foot} on l{level} <-> {head} on l{}{cost}\n", level + 1);
        alone[level] += &format!("point foot{link} = {foot}\n");
        alone[level + 1] += &format!("point head{link} = {head}\n");
    }
    (whole, alone)
}

fn build(text: &str) -> Output {
    let mut compiler = Compiler::new(text);
    compiler.set_keep_trees(false);
    let built = compiler.snapshot().build().expect("nothing cancels it");
    built.output.unwrap_or_else(|| panic!("{:?}", built.diagnostics))
}

/// Random pairs of positions, on the levels that `levels` draws.
fn pairs(navigator: &Navigator, mut levels: impl FnMut() -> [u32; 2]) -> Vec<[Position; 2]> {
    let on = |level: u32, seed: usize| {
        let all = navigator.random_positions_on(LevelId(level), None, seed as u64);
        all.expect("the level has ground").next().expect("they have no end")
    };
    (0..ROUTES).map(|k| (k, levels())).map(|(k, [a, b])| [on(a, 2 * k), on(b, 2 * k + 1)]).collect()
}

fn seconds_a_route(navigator: &Navigator, pairs: &[[Position; 2]]) -> f64 {
    let mut search = navigator.search();
    let mut all = || pairs.iter().all(|&[from, to]| matches!(search.route(from, to), Ok(Some(_))));
    let round = |_| {
        let (are_found, seconds) = timed(&mut all);
        assert!(are_found, "a pair has no route");
        seconds / pairs.len() as f64
    };
    median((0..ROUNDS).map(round).collect())
}

/// Closes the first link of a route, and routes again.
fn seconds_to_close(navigator: &Navigator, pairs: &[[Position; 2]]) -> f64 {
    let mut search = navigator.search();
    let again = |&[from, to]: &[Position; 2]| {
        let path =
            search.route(from, to).expect("both are on the ground").expect("there is a route");
        let link = path.waypoints().iter().find_map(|it| it.link).expect("it changes level");
        let (is_round, seconds) = timed(|| {
            search.close(link);
            matches!(search.route(from, to), Ok(Some(path)) if path.waypoints().iter().all(|it| it.link != Some(link)))
        });
        assert!(is_round, "the route has not gone round the closed link");
        search.open(link);
        seconds
    };
    median(pairs.iter().take(200).map(again).collect())
}

fn measure(are_stairs: bool) -> bool {
    let (whole, alone) = building(are_stairs);
    let rounds = (0..ROUNDS).map(|_| {
        (timed(|| build(&whole)).1, timed(|| alone.iter().for_each(|it| drop(build(it)))).1)
    });
    let rounds = Vec::from_iter(rounds);
    let (seconds, times) = (
        median(rounds.iter().map(|it| it.0).collect()),
        median(rounds.iter().map(|it| it.0 / it.1).collect()),
    );
    let (output, one_level, rng) = (build(&whole), build(&alone[1]), &mut Rng::with_seed(2));
    let report = verify(&output.bundle, Pairs::Sample { count: 300, seed: 0 }, &Job::default());
    assert_eq!(report.expect("the bundle is sound").failures, []);

    let (navigator, levels) = (output.navigator(), LEVELS as u32);
    let across = pairs(navigator, || {
        let first = rng.u32(0..levels);
        [1 + first, 1 + (first + rng.u32(1..levels)) % levels]
    });
    let within = seconds_a_route(navigator, &pairs(navigator, || [rng.u32(1..=levels); 2]));
    let without_links =
        seconds_a_route(one_level.navigator(), &pairs(one_level.navigator(), || [0; 2]));
    let (route, closing) =
        (seconds_a_route(navigator, &across), seconds_to_close(navigator, &across));
    println!(
        "{}\n  build: {seconds:.2} s, {times:.2} times the levels alone, target 2; {:.0} entries a node, against {:.0}\n  \
         route across levels: {:.1} µs, {:.1} times one within a level, target 10; {:.1} times one on a level alone\n  \
         closing a link and routing again: {:.0} µs, 1/{:.0} of a build, target 1/100",
        if are_stairs { "Stairs" } else { "Links between any two places" },
        output.bundle.sizes().entries_mean,
        one_level.bundle.sizes().entries_mean,
        route * 1e6,
        route / within,
        route / without_links,
        closing * 1e6,
        seconds / closing
    );
    times <= 2.0 && route <= 10.0 * within && 100.0 * closing < seconds
}

fn main() -> ExitCode {
    if [true, false].map(measure) == [true; 2] { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
