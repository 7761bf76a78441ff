//! Levels and links: their tables, their messages, and what an edit redoes.

use std::sync::Arc;

use domc_compiler::{Build, Compiler, Output, Place, Stage};
use domc_geometry::Job;
use domc_oracle::{Building, seeds};
use domc_schemes::{Pairs, Report, verify};
use domc_tables::{Bundle, Scheme};
use fastrand::Rng;

use crate::{analyse, build, codes};

const HOUSE: &str = include_str!("../../../tables/tests/v3/house.domain");

fn output(text: &str) -> Output {
    let built = build(&Compiler::new(text));
    built.output.unwrap_or_else(|| panic!("{:?} in\n{text}", built.diagnostics))
}

fn verified(bundle: &Bundle) -> Report {
    let read = Bundle::from_bytes(&bundle.to_bytes()).unwrap();
    assert!(read == *bundle);
    let report = verify(&read, Pairs::All, &Job::default()).unwrap();
    assert_eq!(report.failures, []);
    report
}

#[test]
fn queries_agree_with_the_oracle_and_all_packets_keep_the_bound() {
    let mut unreachable = 0;
    for seed in seeds(8) {
        let (building, rng) = (Building::generate(seed), &mut Rng::with_seed(seed));
        let (on_foot, bound) = (building.distances_on_foot(), [1.0, 1.2][seed as usize % 2]);
        let mut text = building.to_domain()
            + &format!("param max_stretch = {bound}\nparam spare = {}\n", seed % 3 / 2 * 25)
                .replace("= 25", "= 0.25");
        let mut expected = Vec::new();
        for query in 0..12 {
            let ([a, b], closed) = (
                [0; 2].map(|_| rng.usize(..building.places.len())),
                rng.usize(..building.links.len()),
            );
            expected.push(building.distances(&on_foot, &[closed])[a][b]);
            text += &format!(
                "query q{query} = route {} -> {} without k{closed}\n",
                building.end(a),
                building.end(b)
            );
        }
        let built = build(&Compiler::new(&text));
        let output = built.output.unwrap();
        for (route, expected) in output.routes.iter().zip(&expected) {
            assert_eq!(
                [route.path.exists(), route.shortest.exists()],
                [expected.is_finite(); 2],
                "{text}"
            );
            let is_right =
                (route.shortest.length - expected).abs() < 1e-4 && route.stretch() <= bound + 1e-9;
            assert!(is_right || expected.is_infinite(), "{route:?} for {expected} in\n{text}");
        }
        let without_route = expected.iter().filter(|it| it.is_infinite()).count();
        let problems = built.diagnostics.iter().filter(|it| it.code.name() != "missing-floor");
        assert_eq!(problems.count(), without_route.min(10), "{text}");
        unreachable += verified(&output.bundle).unreachable;

        let mut lines = Vec::from_iter(text.lines());
        rng.shuffle(&mut lines);
        assert!(self::output(&lines.join("\n")).bytes == output.bytes, "{text}");
    }
    assert!(unreachable > 1000);
}

#[test]
fn wires_join_radio_islands_by_length_and_by_hops() {
    for seed in seeds(4) {
        let radio = [
            "range = 4",
            "nodes = points",
            "cost = hops",
            "range = 5\nparam cost = hops\nparam nodes = points",
        ];
        let text =
            format!("{}param {}\n", Building::generate(seed).to_domain(), radio[seed as usize % 4]);
        let text = text
            + "param max_stretch = 1.1\nquery there = route p0 -> k0[1]\nquery round = route k0[0] -> k0[1] without k0";
        let output = output(&text);
        verified(&output.bundle);
        for route in &output.routes {
            assert!(
                route.path.exists() == route.shortest.exists() && route.stretch() <= 1.1 + 1e-9,
                "{text}"
            );
        }
    }
}

#[test]
fn levels_without_links_take_every_scheme() {
    for (seed, scheme) in seeds(2).zip(Scheme::ALL.iter().cycle()) {
        let building = Building { links: Vec::new(), ..Building::generate(seed) };
        let bundle = output(&format!("{}param scheme = {scheme}", building.to_domain())).bundle;
        assert_eq!(bundle.scheme(), *scheme);
        assert!(verified(&bundle).unreachable > 0 || building.levels.len() == 1);
    }
}

#[test]
fn an_edit_on_one_level_grows_no_tree_on_another() {
    let ran = |built: &Build, stage: Stage| built.stages[stage as usize].executions;
    let mut compiler = Compiler::new(HOUSE);
    let cold = build(&compiler);
    let mut after = |text: &str| {
        compiler.set_text(text);
        let built = build(&compiler);
        assert!(built.output.as_ref().unwrap().bytes == output(text).bytes);
        [Stage::Ground, Stage::Trees, Stage::Tables, Stage::Links, Stage::Bundle]
            .map(|it| ran(&built, it))
    };
    let of_one_level = ran(&cold, Stage::Trees) / 2;
    assert!(of_one_level > 0);
    let text = format!("{HOUSE}obstacle desk = rect (9, 1) to (10, 3) on upper\n");
    assert_eq!(after(&text)[..4], [1, of_one_level, 1, 1]);
    assert_eq!(after(&format!("# A comment\n{text}")), [0; 5]);
    assert_eq!(after(&text.replace("cost 12", "cost 13")), [0, 0, 0, 1, 1]);
    let text = text.replace("upper", "first");
    assert_eq!(after(&text)[1..3], [0, 0]);
    assert_eq!(after(&text.replace("desk", "table"))[..4], [0; 4]);
    assert_eq!(
        after(&format!("level attic\n{text}floor loft = rect (0, 0) to (5, 5) on attic"))[2],
        1
    );
}

#[test]
fn addresses_last_while_levels_and_links_come_and_go() {
    let flat = "param spare = 0.25\nparam scheme = runs\nparam islands = allow\nfloor hall = rect (0, 0) to (30, 18)\npoint foot = (2, 2)\n";
    let house = HOUSE.replace("max_stretch = 1", "spare = 0.25");
    let with_attic = format!(
        "{house}level attic\nfloor loft = rect (0, 0) to (5, 5) on attic\nlink ladder = head <-> (1, 1) on attic\n"
    );
    let crowded = format!("{with_attic}point seat = (3, 9) repeat 12 by (2, 0)\n");
    let renamed = crowded.replace("upper", "first");
    let mut old: Arc<Bundle> = output(flat).bundle;
    for text in [
        &house,
        &house,
        &with_attic,
        &crowded,
        &renamed,
        &renamed.replace("cost 12", "cost 90"),
        &house,
        flat,
    ] {
        let new = Compiler::new(text).snapshot().build_from(&old).unwrap().output.unwrap();
        let (site, before) = (new.bundle.site(), old.site());
        verified(&new.bundle);
        assert!(new.update.is_some() && new.bundle.mark() == old.mark(), "{text}");
        for (name, node) in site.points() {
            assert!(before.node(name).ok().is_none_or(|it| it == node), "{name} in\n{text}");
        }
        assert_eq!(
            new.bundle.changed_since(&old).is_empty(),
            site.names().eq(before.names()) && site.link_steps() == before.link_steps()
        );
        old = new.bundle;
    }
}

#[test]
fn each_mistake_is_named() {
    let cases = [
        (
            "link l = foot <-> (1, 9) on upper cost 1",
            "point-off-floor",
            "`l[1]` is off the floor `gallery`",
        ),
        (
            "point p = (1, 9) on upper\nlink l = foot <-> p",
            "point-off-floor",
            "`p` is off the floor",
        ),
        ("point p = (1, 1) on uper", "unknown-name", "no level is named `uper`"),
        ("link l = foot <-> head cost 0", "invalid-link", "a link's cost cannot be 0"),
        ("link l = foot <-> head cost -1", "invalid-link", "cannot be -1"),
        ("link l = foot <-> (2, 2) on upper", "invalid-link", "`l` would have a cost of 0"),
        ("link l = foot -> (2, 2) cost 1", "invalid-link", "from a place to itself"),
        ("link l = foot -> hall[2]", "invalid-link", "`hall[2]` is no point"),
        ("link l = foot -> lift[1]", "invalid-link", "`lift[1]` is no point"),
        ("link foot = (1, 1) -> head", "duplicate-name", "`foot` is declared twice"),
        (
            "query q = route foot -> (1, 9) on upper",
            "point-off-floor",
            "`(1, 9) on upper` is off the floor",
        ),
        (
            "level attic\nquery q = route foot -> (1, 1) on attic",
            "point-off-floor",
            "nothing on the level `attic`",
        ),
        (
            "level attic\nlink l = foot -> (1, 1) on attic",
            "point-off-floor",
            "nothing on the level `attic`",
        ),
        ("query q = route foot -> head without stair", "unknown-name", "no link is named `stair`"),
        ("query q = route foot -> head without hall", "unknown-name", "no link is named `hall`"),
        (
            "query q = route foot -> head without stairs, lift",
            "no-route",
            "no route from `foot` to `head`",
        ),
        ("query q = route foot -> lift", "no-such-vertex", "`lift` is a link"),
        ("query q = route foot -> head on upper", "syntax", "found `on`"),
        ("param scheme = cones", "scheme-needs-sight", "cannot route over links"),
        ("level attic\npoint p = (1, 1) on attic", "disconnected", "`p` cannot be reached"),
    ];
    for (line, code, words) in cases {
        let analysis = analyse(&format!("{HOUSE}{line}"));
        let [only] = &analysis.diagnostics[..] else {
            panic!("{line}: {:?}", analysis.diagnostics)
        };
        assert!(only.code.name() == code && only.message.contains(words), "{line}: {only:?}");
        for fix in &only.fixes {
            let left = codes(&fix.apply(&analysis.text));
            assert!(
                !left.contains(&code) || fix.title.starts_with("Change to `stairs`"),
                "{line}: {fix:?}"
            );
        }
    }
}

#[test]
fn a_problem_is_shown_on_its_own_level() {
    for line in [
        "obstacle a = rect (1, 3) to (3, 5) repeat 2 by (1, 0) on upper",
        "query q = route foot -> (1, 9) on upper",
    ] {
        let analysis = analyse(&format!("{HOUSE}{line}"));
        let places = |level| analysis.model.places_on(level, &analysis.diagnostics[0]);
        assert!(
            places(0).is_empty() && places(1).iter().any(|it| matches!(it, Place::Point(_))),
            "{line}"
        );
    }
}

#[test]
fn the_new_words_are_not_reserved_and_stops_may_share_a_node() {
    let text = "level on\nlet cost = 2\npoint level = (0, 0)\npoint link = (3, 4) on on\nobstacle o = rect (5, 5) to (6, 6)\n\
                link without = level <-> link -> (5, 5) cost cost\nlink b = (0, 0) -> (5, 5) cost 1\n\
                query q = route level -> o[0] without b expect length <= 4 expect hops <= 2";
    let output = output(&format!("{text}\nparam general_position = allow"));
    assert_eq!((output.routes[0].path.length, output.bundle.site().nodes().count()), (4.0, 6));
    verified(&output.bundle);
    assert_eq!(domc_syntax::format(text).unwrap(), format!("{text}\n"));
}

#[test]
fn too_many_levels_and_stops_are_refused_at_once() {
    let levels = |count: usize| String::from_iter((1..count).map(|k| format!("level l{k}\n")));
    assert!(codes(&levels(1_000)).is_empty());
    assert_eq!(codes(&levels(1_001)), ["limit-exceeded"]);
    let links = (0..10_001).map(|k| format!("link k{k} = ({k}, 0) <-> ({k}, 1)\n"));
    assert_eq!(codes(&String::from_iter(links)), ["limit-exceeded"]);
}

#[test]
fn a_level_without_a_floor_among_those_with_one_is_warned_of() {
    let bare = "level upper\nobstacle desk = rect (4, 2) to (6, 3) on upper\nparam scheme = runs\n";
    let hall = "floor hall = rect (0, 0) to (30, 18)\n";
    assert_eq!(codes(&format!("{bare}{hall}")), ["missing-floor"]);
    assert!(!codes(bare).contains(&"missing-floor"));
    assert_eq!(codes(&format!("{bare}{hall}floor f = rect (0, 0) to (9, 9) on upper")), [""; 0]);
}
