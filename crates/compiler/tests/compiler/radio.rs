//! Radio networks, against an oracle that tests every pair of devices.

use std::collections::BTreeSet;

use domc_compiler::{Compiler, Overrides};
use domc_geometry::{Job, in_units};
use domc_oracle::{Kind, LIMIT, Plan, Point, Radio, UNIT, generate, seeds};
use domc_schemes::{Pairs, greedy_forwarding, load, verify};
use domc_tables::{Bundle, LookupError, NodeId, Scheme};
use fastrand::Rng;

use crate::grounds::hops;
use crate::{analyse, build, check, codes};

#[derive(Clone, Copy, Debug)]
struct Settings {
    range: Option<i64>,
    only_points: bool,
    counts_hops: bool,
    epsilon: f64,
}

fn text(plan: &Plan, Settings { range, only_points, counts_hops, epsilon }: Settings) -> String {
    let pair = |&[x, y]: &Point| format!("({}, {})", in_units(x), in_units(y));
    let mut text = format!(
        "param shapes = simple\nparam general_position = allow\nparam islands = allow\n\
         param nodes = {}\nparam cost = {}\nparam epsilon = {epsilon}\n",
        if only_points { "points" } else { "all" },
        if counts_hops { "hops" } else { "length" },
    );
    text.extend(range.map(|range| format!("param range = {}\n", in_units(range))));
    for (k, ring) in plan.obstacles.iter().enumerate() {
        text += &format!(
            "obstacle o{k} = polygon [{}]\n",
            Vec::from_iter(ring.iter().map(pair)).join(", ")
        );
    }
    // Names follow from places, so they stay when another point goes.
    text + &String::from_iter(
        plan.points
            .iter()
            .map(|at| format!("point p{}_{} = {}\n", at[0] + LIMIT, at[1] + LIMIT, pair(at))),
    )
}

/// Boxes and devices on a lattice, so that many links are exactly the range, graze a wall or pass
/// through a third device.
fn lattice(rng: &mut Rng, size: i64) -> Plan {
    let mut plan = Plan { obstacles: Vec::new(), points: Vec::new() };
    for (x, y) in (0..size / 5).flat_map(|x| (0..size / 5).map(move |y| (5 * x, 5 * y))) {
        let (right, top) = (x + rng.i64(1..4), y + rng.i64(1..4));
        let ring = [[x, y], [right, y], [right, top], [x, top]].map(|at| at.map(|it| it * UNIT));
        plan.obstacles.extend((rng.u8(..3) == 0).then(|| ring.to_vec()));
    }
    (0..size * size / 6).for_each(|_| add_point(&mut plan, rng, size));
    plan
}

fn add_point(plan: &mut Plan, rng: &mut Rng, size: i64) {
    let at = [0; 2].map(|_| rng.i64(-1..size) * UNIT);
    let is_in = |ring: &Vec<Point>| (0..2).all(|k| ring[0][k] < at[k] && at[k] < ring[2][k]);
    if !plan.nodes().contains(&at) && !plan.obstacles.iter().any(is_in) {
        plan.points.push(at);
    }
}

fn settings(rng: &mut Rng, range: i64) -> Settings {
    let (only_points, counts_hops) = (rng.bool(), rng.u8(..3) == 0);
    let range = (rng.u8(..5) > 0 || !only_points && !counts_hops).then_some(range);
    Settings { range, only_points, counts_hops, epsilon: [0.0, 0.2, 1.0][rng.usize(..3)] }
}

fn oracle(plan: &Plan, settings: Settings) -> Radio {
    Radio::new(
        plan,
        if settings.only_points { plan.points.clone() } else { plan.nodes() },
        settings.range,
    )
}

/// Returns how many pairs have a route, and how many have none.
fn assert_routes(bundle: &Bundle, radio: &Radio, settings: Settings, text: &str) -> [usize; 2] {
    let (site, shortest, mut counts) =
        (bundle.site(), radio.distances(settings.counts_hops), [0; 2]);
    let device =
        |node| radio.devices.iter().position(|&at| at == site.grid_position(node)).unwrap();
    let devices: std::collections::HashMap<_, _> =
        site.nodes().map(|it| (it, device(it))).collect();
    assert_eq!(
        (devices.len(), site.island_count()),
        (radio.devices.len(), radio.islands(None).max(1)),
        "{text}"
    );
    for (from, to) in site.nodes().flat_map(|from| site.nodes().map(move |to| (from, to))) {
        let (hops, shortest) = (hops(bundle, from, to), shortest[devices[&from]][devices[&to]]);
        assert_eq!(hops.is_some(), shortest.is_finite(), "{from} to {to} in\n{text}");
        counts[usize::from(hops.is_none())] += 1;
        let Some(hops) = hops else { continue };
        assert!(hops.iter().all(|hop| radio.links[devices[&hop.from]][devices[&hop.to]]), "{text}");
        let cost = if settings.counts_hops { hops.len() as f64 } else { site.length(&hops) };
        assert!(cost <= shortest * (1.0 + settings.epsilon + 1e-10), "{from} to {to} in\n{text}");
    }
    assert_eq!(verify(bundle, Pairs::All, &Job::default()).unwrap().failures, [], "{text}");
    counts
}

#[test]
fn routes_islands_and_cut_nodes_agree_with_the_oracle() {
    let (mut routes, mut unreachable, mut cut_nodes) = (0, 0, 0);
    let kinds: Vec<Kind> = Kind::all().collect();
    for seed in seeds(12) {
        let rng = &mut Rng::with_seed(seed);
        let plan = match seed % 2 {
            0 => lattice(rng, 20),
            _ => generate(kinds[rng.usize(..kinds.len())], 50, seed),
        };
        let [a, b] = [0; 2].map(|_| plan.nodes()[rng.usize(..plan.nodes().len())]);
        let range = match seed % 2 {
            0 => rng.i64(2..7) * UNIT,
            _ => (a[0] - b[0]).abs().clamp(1, 1_000_000_000 * UNIT),
        };
        let settings = settings(rng, range);
        let (text, radio) = (text(&plan, settings), oracle(&plan, settings));
        let built = build(&Compiler::new(&text));
        assert_eq!(built.diagnostics, [], "{text}");
        let bundle = Bundle::from_bytes(&built.output.unwrap().bytes).unwrap();
        let [delivered, refused] = assert_routes(&bundle, &radio, settings, &text);

        let links = built.analysis.model.links().unwrap();
        assert_eq!(
            2 * links.count(),
            radio.links.concat().iter().filter(|it| **it).count(),
            "{text}"
        );
        let found = links.cut_nodes().into_iter().map(|it| links.devices().position(it.0));
        let found = BTreeSet::from_iter(found.map(|at| [at.x, at.y]));
        assert_eq!(found, BTreeSet::from_iter(radio.cut_nodes()), "{text}");
        (routes, unreachable, cut_nodes) =
            (routes + delivered, unreachable + refused, cut_nodes + found.len());
    }
    assert!(
        routes > 50_000 && unreachable > 20_000 && cut_nodes > 100,
        "{routes} {unreachable} {cut_nodes}"
    );
}

#[test]
fn tables_are_mended_as_devices_die_and_come() {
    let mut mended = 0;
    for seed in seeds(2) {
        let rng = &mut Rng::with_seed(seed);
        let (mut plan, settings) = (lattice(rng, 25), settings(rng, 4 * UNIT));
        let mut compiler = Compiler::new(&text(&plan, settings));
        let mut old = build(&compiler).output.unwrap().bundle;
        for _ in 0..8 {
            match rng.u8(..5) {
                0 => add_point(&mut plan, rng, 25),
                1 => drop(plan.obstacles.pop()),
                _ => drop(plan.points.swap_remove(rng.usize(..plan.points.len()))),
            }
            let text = text(&plan, settings);
            compiler.set_text(&text);
            let output = compiler.snapshot().build_from(&old).unwrap().output.unwrap();
            old = Bundle::from_bytes(&output.bytes).unwrap().into();
            assert_routes(&old, &oracle(&plan, settings), settings, &text);
            mended += usize::from(output.anew.is_none());
        }
    }
    assert!(mended > 80, "{mended}");
}

#[test]
fn relays_join_all_islands_and_none_is_spare() {
    let mut added = 0;
    for seed in seeds(4) {
        let rng = &mut Rng::with_seed(seed);
        let mut plan = lattice(rng, 30);
        plan.points.truncate(rng.usize(2..25));
        let range = rng.i64(2 * UNIT..6 * UNIT);
        let settings = settings(rng, range);
        let (text, before) = (text(&plan, settings), oracle(&plan, settings).islands(None));
        let Some(relays) = analyse(&text).relays() else {
            assert_eq!(before, 1, "{text}");
            continue;
        };
        let joined = relays.fix.apply(&text);
        assert!(joined.starts_with(text.trim_end()) && check(&joined).is_empty(), "{joined}");
        plan.points.extend(relays.points.iter().map(|(_, at)| [at.x, at.y]));
        let radio = oracle(&plan, settings);
        assert_eq!(radio.islands(None), 1, "{joined}");
        let needed = radio.cut_nodes();
        assert!(relays.points.iter().all(|(_, at)| needed.contains(&[at.x, at.y])), "{joined}");
        added += relays.points.len();
    }
    assert!(added > 100, "{added}");
}

#[test]
fn relays_are_as_few_as_can_be_in_plain_cases() {
    let wall = "wall w = line [(0, -30), (0, 30)] width 1\nparam nodes = points";
    for (site, fewest) in [
        ("param range = 25\npoint a = (0, 0)\npoint b = (100, 0)".to_owned(), 3),
        ("param range = 25\npoint a = (0, 0)\npoint b = (100.001, 0)".to_owned(), 4),
        ("param range = 25\npoint a = (0, 0)\npoint b = (40, 0)\npoint c = (20, 34)".to_owned(), 1),
        (format!("{wall}\nparam range = 50\npoint a = (-9, 0)\npoint b = (9, 0)"), 1),
        (format!("{wall}\npoint a = (-9, 0)\npoint b = (9, 0)"), 1),
    ] {
        assert_eq!(analyse(&site).relays().unwrap().points.len(), fewest, "{site}");
    }
    let sealed = "param range = 9\nparam nodes = points
        floor a = rect (0, 0) to (4, 4)\nfloor b = rect (5, 0) to (9, 4)\npoint p = (1, 1)\npoint q = (8, 1)";
    assert_eq!(analyse(sealed).relays(), None);
}

#[test]
fn relays_keep_clear_of_corners_that_the_way_grazes_on_both_sides() {
    let analysis = analyse(
        "param range = 5.8\nparam nodes = points\npoint a = (15, 8)\npoint b = (23, 14)
        obstacle left = rect (15, 10) to (17, 13)\nobstacle right = rect (20, 10) to (22, 13)",
    );
    let (relays, shapes) = (analysis.relays().unwrap().points, &analysis.model.obstacles);
    let corners = || shapes.iter().flat_map(|shape| &shape.vertices);
    assert!(relays.iter().all(|(_, at)| corners().all(|corner| corner.distance(*at) > 0.1)));
    assert!(relays.len() <= 2, "{relays:?}");
}

#[test]
fn disconnected_offers_relays_that_keep_the_layout() {
    let text = "param range = 10\r\npoint relay_1 = (0, 0)\r\npoint b = (20, 0)  # far\r\n\r\n# The end.\r\n";
    let warning = &analyse(text).diagnostics[0];
    assert_eq!(
        warning.fixes[0].apply(text),
        text.replace("far\r\n", "far\r\n\r\npoint relay_2 = (10, 0)\r\n")
    );
}

#[test]
fn a_link_of_exactly_the_range_counts() {
    // No float tells these apart: the squares differ by one part in 10³⁰.
    let links = |y: &str| {
        let text = format!("param range = 999999999\npoint a = (0, 0)\npoint b = (999999999, {y})");
        analyse(&text).model.links().unwrap().count()
    };
    assert_eq!([links("0"), links("0.000001")], [1, 0]);
    assert_eq!(codes("param range = 0.5\npoint a = (0.1, 0.1)\npoint b = (0.4, 0.5)"), [""; 0]);
}

#[test]
fn links_over_the_budget_are_refused_before_they_are_all_found() {
    let mut compiler =
        Compiler::new("param range = 99\npoint p = (0, 0) repeat 60 by (1, 0) repeat 50 by (0, 1)");
    compiler.set_memory_budget(10 << 20);
    compiler.on_progress(|_, _, _| panic!("a few looks are enough to refuse it"));
    let built = build(&compiler);
    assert!(built.output.is_none() && built.analysis.model.links().is_none());
    let [refusal] = &built.diagnostics[..] else { panic!("{:?}", built.diagnostics) };
    assert_eq!(refusal.code.name(), "memory-budget");
    assert!(refusal.message.starts_with("the links would need"), "{}", refusal.message);
    assert_eq!(
        codes("param cost = hops\npoint p = (0, 0) repeat 150 by (1, 0) repeat 150 by (0, 1)"),
        ["limit-exceeded"]
    );
}

#[test]
fn only_runs_and_only_devices_will_do() {
    let site = "obstacle shed = rect (2, 2) to (3, 3)\npoint a = (0, 0)\npoint b = (4, 0)";
    for (more, wanted) in [
        ("param range = 5", &[][..]),
        ("param range = 5\nparam epsilon = 0\nquery q = route a -> shed[0]", &[]),
        ("param cost = hops\nquery q = route a -> (9, 9)", &[]),
        ("param range = 0", &["invalid-param"]),
        ("param range = 5\nparam scheme = cones", &["scheme-needs-sight"]),
        ("param nodes = points\nparam scheme = recursive", &["scheme-needs-sight"]),
        ("param nodes = points\nquery q = route a -> shed[0]", &["not-a-device"]),
        ("param range = 5\nquery q = route a -> (1, 0)", &["not-a-device"]),
        (
            "param range = 3\nparam nodes = points\nquery q = route a -> b",
            &["disconnected", "no-route"],
        ),
    ] {
        let text = format!("param general_position = allow\n{site}\n{more}");
        assert_eq!(codes(&text), wanted, "{more}");
        assert!(!wanted.is_empty() || !build(&Compiler::new(&text)).has_errors(), "{more}");
    }
    let mut compiler = Compiler::new(&format!("{site}\nparam nodes = points"));
    let bundle = build(&compiler).output.unwrap().bundle;
    assert_eq!((bundle.scheme(), bundle.network().tables().len()), (Scheme::Runs, 2));
    assert!(matches!(bundle.site().node("shed[0]"), Err(LookupError::NotADevice(_))));
    compiler.set_overrides(Overrides::new(Some(Scheme::Cones), None, None));
    assert!(build(&compiler).output.is_none());
}

#[test]
fn a_query_counts_hops_when_they_are_the_cost() {
    let text = "param range = 5\nparam epsilon = 0
        point a = (0, 0) repeat 4 by (3, 0)\npoint high = (4.5, 2)\nquery q = route a[0] -> a[3]";
    let route = |text: &str| build(&Compiler::new(text)).output.unwrap().routes.remove(0);
    assert_eq!((route(text).hop_count(), route(text).path.length), (3, 9.0));
    let fewest = route(&format!("{text}\nparam cost = hops"));
    assert_eq!((fewest.hop_count(), fewest.stretch()), (2, 1.0));
}

#[test]
fn load_and_greedy_forwarding_on_a_horseshoe() {
    // Seven devices along three sides of a square. Its open side is too wide.
    let text = "param range = 1.1\npoint west = (0, 0) repeat 3 by (0, 1)
        point east = (2, 0) repeat 3 by (0, 1)\npoint top = (1, 1.9)";
    let bundle = build(&Compiler::new(text)).output.unwrap().bundle;
    let (loads, node) = (load(&bundle), |name| -> NodeId { bundle.site().node(name).unwrap() });
    // The k-th of a chain lies between 2k(6 − k) ordered pairs, of 42.
    let found = ["west[0]", "west[1]", "west[2]", "top"].map(|name| loads[node(name).index()]);
    assert_eq!(found, [0.0, 10.0, 16.0, 18.0].map(|routes| routes / 42.0));
    // A packet between the two lower devices of one side and those of the other would have to go up,
    // away from its destination.
    let greedy = greedy_forwarding(&bundle, Pairs::All, &Job::default()).unwrap().unwrap();
    assert_eq!((greedy.pairs, greedy.failed), (42, 8));
}

#[test]
fn relays_are_spread_evenly_along_their_gaps() {
    let text = include_str!("../../../../tests/cases/routes/relay-at-limit.domain");
    let places = |text: &str| {
        let relays = analyse(text).relays().unwrap().points;
        let mut places = Vec::from_iter(relays.iter().map(|(_, at)| at.to_units()));
        places.sort_by(|a, b| a[0].total_cmp(&b[0]));
        places
    };
    assert_eq!(places(text), [[5.25, 0.0]]);
    assert_eq!(
        places(&text.replace("(10.5, 0)", "(24, 21)")),
        [[6.0, 5.25], [12.0, 10.5], [18.0, 15.75]]
    );
    // Each gap by itself.
    assert_eq!(places(&format!("{text}point c = (30.3, 0)")), [[5.25, 0.0], [20.4, 0.0]]);
}
