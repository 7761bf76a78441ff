//! `domc network`, and radio networks in the other commands.

use serde_json::json;

use crate::sandbox::Sandbox;

/// Two triangles joined by `bridge`, and a device behind a shed that is out of range.
const FIELD: &str = "\
# A field.
param range = 10
param nodes = points
param general_position = allow
obstacle shed = rect (40, -3) to (44, 3)

point west = (0, 3) repeat 2 by (0, -6)
point hub = (7, 0)
point bridge = (16, 0)
point east = (24, 3) repeat 2 by (0, -6)
point far = (50, 0)  # by the road

query across = route west[0] -> east[1]
";

fn with_field() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("field.domain", FIELD);
    sandbox
}

#[test]
fn the_survey_names_the_weak_spots() {
    let sandbox = with_field();
    let survey = sandbox.domc("network field.domain --json").exits(0).json();
    assert_eq!([&survey["nodes"], &survey["links"], &survey["islands"]], [7, 7, 2]);
    assert_eq!(
        (&survey["cut_nodes"], &survey["isolated"]),
        (&json!(["bridge", "hub"]), &json!(["far"]))
    );
    // Each has two devices on one side and three on the other, of 30 ordered pairs.
    assert_eq!(survey["busiest"][0]["load"], 12.0 / 30.0);
    insta::assert_snapshot!(sandbox.domc("network field.domain").exits(0).stdout);

    sandbox
        .write("strict.domain", format!("{FIELD}param islands = deny\nquery q = route far -> hub"));
    assert_eq!(sandbox.domc("network strict.domain --json").exits(0).json(), survey);
    Sandbox::with_yard().domc("network yard.domain").exits(1).says("param range");
}

#[test]
fn relays_go_round_the_shed_and_only_add_lines() {
    let sandbox = with_field();
    let run =
        sandbox.domc("network field.domain --add-relays -o joined.domain --json").exits(0).json();
    assert_eq!([&run["relays_added"], &run["islands"]], [2, 1]);
    let joined = String::from_utf8(sandbox.read("joined.domain")).unwrap();
    let (before, after) = FIELD.split_once("\n\nquery").unwrap();
    assert!(joined.starts_with(before) && joined.ends_with(after), "{joined}");
    assert_eq!(sandbox.domc("build joined.domain").exits(0).stderr, "");
    assert_eq!(sandbox.domc("verify joined.routes --json").exits(0).json()["unreachable"], 0);

    sandbox.domc("network field.domain --add-relays -o joined.domain").exits(2).says("--force");
    sandbox.domc("network field.domain --add-relays -o field.domain").exits(2).says("--force");
    for added in ["2 new relays", "0 new relays"] {
        let run =
            sandbox.domc("network field.domain --add-relays -o field.domain --force").exits(0);
        assert!(run.stdout.contains(added), "{}", run.stdout);
    }
    sandbox.write(
        "sealed.domain",
        format!(
            "{FIELD}wall pen = line [(48, -1), (52, -1), (52, 1), (48, 1), (48, -1)] width 0.1"
        ),
    );
    sandbox
        .domc("network sealed.domain --add-relays -o -")
        .exits(0)
        .says("no way from")
        .says("`far`");
    assert_eq!(sandbox.read("field.domain"), joined.as_bytes());
}

#[test]
fn a_list_of_devices_becomes_a_network() {
    let sandbox = Sandbox::new();
    sandbox.write("motes.txt", "id x y\n1 0 0\n2 3 4\n3 6 8\n");
    sandbox.domc("import motes.txt --range 0").exits(2);
    sandbox.domc("import motes.txt --range 5").exits(0);
    assert_eq!(sandbox.domc("network motes.domain --json").exits(0).json()["links"], 2);
}

#[test]
fn only_devices_are_ends() {
    let sandbox = with_field();
    sandbox.domc("build field.domain").exits(0);
    assert_eq!(
        sandbox.domc("route field.routes hub far --json").exits(0).json()["reachable"],
        false
    );
    sandbox.domc("route field.routes hub shed[0]").exits(2).says("is no device");
    sandbox.domc("route field.routes hub (1,1) --snap 9").exits(1).says("is no device");
    sandbox.domc("route field.routes hub bridge --taut").exits(2).says("keep to its links");
    sandbox.domc("render field.domain --route hub (1,1)").exits(1).says("is no device");
    sandbox.domc("build field.domain --scheme cones").exits(1).says("scheme-needs-sight");
    sandbox.domc("export field.domain -o -").exits(0);
}

#[test]
fn compare_has_a_row_for_greedy_forwarding() {
    let sandbox = Sandbox::new();
    // A horseshoe, across whose opening 8 of the 42 packets get stuck.
    sandbox.write("u.domain", "param range = 1.1\npoint side = (0, 0) repeat 2 by (2, 0) repeat 3 by (0, 1)\npoint top = (1, 1.9)");
    let rows = sandbox.domc("compare u.domain --json --plot u.svg").exits(0).json_lines();
    let rows = Vec::from_iter(rows.iter().map(|row| json!([row["scheme"], row["delivered"]])));
    assert_eq!(
        rows,
        [json!(["runs", 1.0]), json!(["full", 1.0]), json!(["greedy", 1.0 - 8.0 / 42.0])]
    );
    assert!(sandbox.domc("compare u.domain").exits(0).stdout.trim_end().ends_with("80.9%"));
}

#[test]
fn the_picture_has_links_islands_cut_nodes_reach_and_load() {
    let sandbox = with_field();
    let picture =
        sandbox.domc("render field.domain --seen-from hub --layer load -o -").exits(0).stdout;
    for words in [
        "7 within 10, between 7 devices",
        "2; colours mark the 1 device off the largest",
        "2 devices, whose failure splits an island",
        "hub has 3 links",
        "passes on 40% of all routes",
    ] {
        assert!(picture.contains(words), "no {words:?}");
    }
}
