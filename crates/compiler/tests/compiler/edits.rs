//! What an edit makes salsa run again, as its own event log tells.

use domc_compiler::{Build, Compiler};
use fastrand::Rng;

use crate::build;

const SITE: &str = "\
param epsilon = 0.5
param max_stretch = 2
param scheme = recursive
let gap = 6
obstacle library = polygon [(10, 10), (34, 12), (30, 31), (12, 28)]
obstacle shed = rect (50, 10) to (50 + 2 * gap, 18) rotate 10
obstacle tower = regular 7 radius 6 at (80, 40)
obstacle pond = hull [(20, 50), (31, 47), (25, 55), (38, 58), (22, 64)] move (3, 0)
point gate = (2, 40)
query uplink = route tower[3] -> gate
query patrol = route library[0] -> shed[2]
";

const GEOMETRY: &str =
    "ground visibility trees subdivision separators projections centres tables queries bundle";

fn executions(built: &Build, name: &str) -> usize {
    built.stages.iter().find(|report| report.stage.name() == name).unwrap().executions
}

/// The stages after `validate` that ran.
fn later_stages(built: &Build) -> String {
    let mut ran: Vec<_> = built.stages.iter().skip(3).filter(|report| report.ran).collect();
    ran.sort_by_key(|report| report.stage.rank());
    ran.iter().map(|report| report.stage.name()).collect::<Vec<_>>().join(" ")
}

/// Builds the site and then each text, and returns the last build, which must equal a clean one.
fn after(texts: &[&str]) -> Build {
    let mut compiler = Compiler::new(SITE);
    let mut built = build(&compiler);
    for text in texts {
        compiler.set_text(text);
        built = build(&compiler);
    }
    let clean = build(&Compiler::new(&built.analysis.text));
    assert_eq!(built.output.as_ref().unwrap().bytes, clean.output.unwrap().bytes);
    built
}

#[test]
fn a_cold_build_runs_every_stage_and_a_second_none() {
    let cold = after(&[]);
    assert_eq!(later_stages(&cold), GEOMETRY);
    assert_eq!(executions(&cold, "shapes"), 4);
    let mut needed =
        cold.stages.iter().filter(|report| !["maps", "links"].contains(&report.stage.name()));
    assert!(needed.all(|report| report.ran && report.ms > 0.0));
    assert!(after(&[SITE]).stages.iter().all(|report| !report.ran && report.ms == 0.0));
}

#[test]
fn a_check_leaves_the_tables_to_the_build() {
    let mut compiler = Compiler::new(SITE);
    compiler.snapshot().check().unwrap();
    compiler.set_text("broken");
    assert_eq!(later_stages(&build(&compiler)), "ground");
}

#[test]
fn comments_spacing_and_order_run_no_geometry() {
    let reversed = SITE.lines().rev().collect::<Vec<_>>().join("\n");
    for (text, shapes) in
        [(format!("# A yard.\n\n{SITE}"), 0), (reversed, 0), (SITE.replace(", ", " ,  "), 4)]
    {
        let built = after(&[&text]);
        assert_eq!((later_stages(&built).as_str(), executions(&built, "shapes")), ("", shapes));
        // `lets` and `validate`, but not general position.
        assert_eq!(executions(&built, "validate"), 2);
    }
}

#[test]
fn a_rename_makes_only_a_new_bundle() {
    assert_eq!(later_stages(&after(&[&SITE.replace("tower", "mast")])), "bundle");
}

#[test]
fn a_new_or_changed_query_is_the_only_one_answered() {
    for text in
        [format!("query new = route gate -> pond[1]\n{SITE}"), SITE.replace("shed[2]", "shed[3]")]
    {
        let built = after(&[&text]);
        // One shortest path and one route.
        assert_eq!((later_stages(&built).as_str(), executions(&built, "queries")), ("queries", 2));
    }
}

#[test]
fn a_query_between_positions_is_remembered_like_any_other() {
    let site = format!("{SITE}query free = route (0, 0) -> (70, 45)\n");
    assert_eq!(later_stages(&after(&[&site, &format!("# A yard.\n{site}")])), "");
    let built = after(&[&site, &site.replace("(70, 45)", "(70, 46)")]);
    assert_eq!((later_stages(&built).as_str(), executions(&built, "queries")), ("queries", 2));
}

#[test]
fn a_new_range_keeps_the_ground_and_a_comment_the_links() {
    let site = SITE.replace("scheme = recursive", "range = 40");
    let built = after(&[&site, &site.replace("range = 40", "range = 45")]);
    assert_eq!(later_stages(&built), "visibility trees tables queries bundle");
    assert_eq!(later_stages(&after(&[&site, &format!("# A yard.\n{site}")])), "");
}

#[test]
fn trees_that_are_not_kept_give_the_same_tables() {
    // A one-off build keeps an eighth of its budget in trees, and each block of 16 takes over 7 bytes a node.
    let (nodes, budget) = (4000, 32 << 20);
    assert!(nodes / 16 * nodes * 7 > budget / 8 * 3 / 2);
    for scheme in ["runs", "cones"] {
        let text = crate::mending::octagons(nodes, &Default::default()).replace("runs", scheme);
        let mut compiler = Compiler::new(&text);
        compiler.set_keep_trees(false);
        compiler.set_memory_budget(budget);
        let all_kept = build(&Compiler::new(&text));
        assert_eq!(build(&compiler).output.unwrap().bytes, all_kept.output.unwrap().bytes);
    }
}

#[test]
fn spare_runs_the_tables_onward() {
    let runs = SITE.replace("= recursive", "= runs");
    let spare = format!("{runs}param spare = 0.25");
    assert_eq!(later_stages(&after(&[&runs, &spare])), "tables queries bundle");
}

#[test]
fn max_stretch_runs_the_tables_onward() {
    assert_eq!(later_stages(&after(&[&SITE.replace("= 2", "= 1.1")])), "tables queries bundle");
}

#[test]
fn epsilon_runs_the_centres_onward() {
    assert_eq!(
        later_stages(&after(&[&SITE.replace("0.5", "0.1")])),
        "centres tables queries bundle"
    );
}

#[test]
fn another_scheme_runs_only_its_own_stages() {
    let [runs, cones] = ["runs", "cones"].map(|scheme| SITE.replace("recursive", scheme));
    for texts in [&[&*runs][..], &[&cones], &[&runs, SITE]] {
        assert_eq!(later_stages(&after(texts)), "tables queries bundle");
    }
    let mut compiler = Compiler::new(&runs);
    assert_eq!(later_stages(&build(&compiler)), "ground visibility trees tables queries bundle");
    compiler.set_text(SITE);
    assert_eq!(later_stages(&build(&compiler)), GEOMETRY.replace("ground visibility trees ", ""));
}

#[test]
fn moving_one_obstacle_shapes_no_other() {
    for text in [SITE.replace("(80, 40)", "(81, 40)"), SITE.replace("gap = 6", "gap = 7")] {
        let built = after(&[&text]);
        assert_eq!((later_stages(&built).as_str(), executions(&built, "shapes")), (GEOMETRY, 1));
        // The split, and one statement.
        assert_eq!(executions(&built, "parse"), 2);
    }
}

#[test]
fn a_typo_and_its_undo_run_no_geometry() {
    for (right, wrong) in
        [("(80, 40)", "(80, 40"), ("(80, 40)", "(20, 20)"), ("0.5", "0"), ("let", "lt")]
    {
        assert_eq!(later_stages(&after(&[&SITE.replace(right, wrong), SITE])), "", "{wrong}");
    }
}

/// The site on a floor, with a crate that the library covers.
fn walled() -> String {
    format!(
        "{SITE}param touching = merge\nparam clearance = 0.25\nfloor yard = rect (0, 0) to (99, 70)\n\
         wall fence = line [(45, 0), (45, 70)] width 1\nopening wicket = rect (44, 30) to (46, 33)\n\
         obstacle crate = rect (15, 15) to (18, 18) repeat 2 by (4, 0.5)\n"
    )
}

#[test]
fn an_edit_that_leaves_the_ground_as_it_was_makes_no_table_again() {
    let site = walled();
    let reversed = site.lines().rev().collect::<Vec<_>>().join("\n");
    let typo = site.replace("width 1", "width");
    assert_eq!(
        later_stages(&after(&[&site, &site.replace("(15, 15)", "(16, 17)")])),
        "ground bundle"
    );
    assert_eq!(later_stages(&after(&[&site, &reversed])), "");
    assert_eq!(later_stages(&after(&[&site, &typo, &site])), "");
    assert_eq!(later_stages(&after(&[&site, &site.replace("fence", "hedge")])), "bundle");
    assert_eq!(later_stages(&after(&[&site, &site.replace("0.25", "0.3")])), GEOMETRY);
}

fn edit_at_random(rng: &mut Rng, text: &str) -> String {
    let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
    let (line, other) = (rng.usize(..lines.len()), rng.usize(..lines.len()));
    let at = domc_geometry::Point::new(rng.i64(0..100) * 1_000_000, rng.i64(0..9000) * 10_000)
        .to_string();
    let (name, scheme) = (rng.u32(..), ["recursive", "runs", "cones"][rng.usize(..3)]);
    let mut set = |start: &str, value: String| {
        lines.retain(|line| !line.starts_with(start));
        lines.push(format!("{start} = {value}"));
    };
    match rng.u8(..13) {
        0 => set("param epsilon", format!("{} / 4", rng.u8(..5))),
        1 => set("param max_stretch", format!("1.{}", rng.u8(..4))),
        2 => set("param scheme", scheme.to_owned()),
        3 => set("let gap", rng.u8(..9).to_string()),
        4 => set("query uplink", format!("route tower[{}] -> pond[{}]", rng.u8(..8), rng.u8(..4))),
        5 => lines.push(format!("obstacle o{name} = regular {} radius gap at {at}", rng.u8(3..7))),
        6 => lines.push(format!("point p{name} = {at} # new")),
        7 => lines.swap(line, other),
        8 => drop(lines.remove(line)),
        9 => lines[line] += ["  # why", " rotate 7", " move (1, -2)"][rng.usize(..3)],
        10 => return text.replace("library", &format!("library{}", rng.u8(..9))),
        _ => {
            let spot = rng.usize(..lines[line].len().max(1));
            let end = (spot + 1).min(lines[line].len());
            lines[line].replace_range(spot..end, ["", "7", "(", ",", "-"][rng.usize(..5)]);
        }
    }
    lines.join("\n")
}

#[test]
fn after_random_edits_a_build_equals_a_clean_one() {
    let (mut valid, mut broken) = (0, 0);
    for seed in 0..9 {
        let mut rng = Rng::with_seed(seed);
        let mut good = if seed < 6 { SITE.to_owned() } else { walled() };
        let mut compiler = Compiler::new(&good);
        let mut text = good.clone();
        for _ in 0..80 {
            text = if text != good && rng.bool() {
                good.clone()
            } else {
                edit_at_random(&mut rng, &text)
            };
            compiler.set_text(&text);
            if rng.u8(..5) == 0 {
                compiler.snapshot().shortest_paths().unwrap();
                continue;
            }
            let [edited, clean] = [build(&compiler), build(&Compiler::new(&text))];
            assert_eq!(edited.diagnostics, clean.diagnostics, "{text}");
            let [edited, clean] =
                [edited, clean].map(|it| it.output.map(|it| (it.bytes, it.routes)));
            assert!(edited == clean, "{text}");
            if edited.is_some() {
                (good, valid) = (text.clone(), valid + 1);
            } else {
                broken += 1;
            }
        }
    }
    assert!(valid > 150 && broken > 40, "{valid} valid, {broken} broken");
}
