//! What the commands say of islands, and of corners that no shape declares.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

/// The house has 12 corners and a point on either side of the door. The shed has 3 corners.
const ROOMS: &str = include_str!("../../crates/tables/tests/v2/rooms.domain");

fn with_rooms(more: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("rooms.domain", format!("{ROOMS}{more}"));
    sandbox
}

#[test]
fn every_command_counts_the_pairs_between_islands() {
    let sandbox = with_rooms("query out = route seat[0] -> shed[1] expect unreachable");
    let build = sandbox.domc("build rooms.domain --json").exits(0).json();
    assert_eq!([&build["islands"], &build["format_version"]], [2, 2]);
    let query = &build["queries"][0];
    assert_eq!([&query["reachable"], &query["length"]], [&json!(false), &json!(null)]);

    let house = build["nodes"].as_u64().unwrap() - 3;
    let report = sandbox.domc("verify rooms.routes --json").exits(0).json();
    assert_eq!([&report["unreachable"], &report["failed"]], [2 * 3 * house, 0]);
    let rows = sandbox.domc("compare rooms.domain --json").exits(0).json_lines();
    assert!(rows.len() == 4 && rows.iter().all(|row| row["unreachable"] == 2 * 3 * house));
    assert!(
        sandbox.domc("route rooms.routes seat[0] shed[1]").exits(0).stdout.contains("no route")
    );
}

#[test]
fn a_file_of_pairs_takes_every_name_that_a_route_prints() {
    let sandbox = with_rooms("param clearance = 0.2");
    sandbox.domc("build rooms.domain").exits(0);
    let route = sandbox.domc("route rooms.routes seat[0] seat[1] --json").exits(0).json();
    let names: Vec<&str> =
        route["hops"].as_array().unwrap().iter().map(|hop| hop["node"].as_str().unwrap()).collect();
    assert!(names.iter().any(|name| name.contains('+')));
    let lines = names.iter().map(|name| format!("{}, seat[0]\n", name.replace('+', " + ")));
    sandbox.write("pairs", lines.collect::<String>());
    let routes = sandbox.domc("route rooms.routes --pairs pairs --json").exits(0).json_lines();
    assert_eq!(routes.iter().map(|route| &route["from"]).collect::<Vec<_>>(), names);
}

#[test]
fn export_has_each_role_and_the_boundary() {
    let sandbox = with_rooms("query in = route seat[0] -> seat[1]");
    let map: Value = sandbox.domc("export rooms.domain -o -").exits(0).json();
    let features = map["features"].as_array().unwrap();
    let kinds: Vec<&Value> = features.iter().map(|it| &it["properties"]["kind"]).collect();
    let expected = "floor floor wall opening boundary boundary point point route";
    assert_eq!(kinds, expected.split(' ').collect::<Vec<_>>());
}
