//! The files of `tests/maps/cases`. Their right values are from GEOS, SciPy and PROJ.

use super::*;

#[track_caller]
fn case(file: &str, flags: &str) -> (Sandbox, Value) {
    let sandbox = with_files(&[&format!("tests/maps/cases/{file}")]);
    let summary = sandbox.import(&format!("{file} --shapes simple {flags}"));
    (sandbox, summary)
}

#[test]
fn routes_have_their_right_lengths() {
    for (file, flags, right, tolerance) in [
        ("clip.geojson", "", 78.4199, 1e-4),
        ("room.geojson", "--as floor", 17.4164, 1e-4),
        ("closed-line.geojson", "--fill-lines", 17.4164, 1e-4),
        ("circle.geojson", "", 45.22, 0.11),
        ("crack.geojson", "--gap 0.01", 30.396, 1e-3),
        ("crack.geojson", "--gap 0.004", 14.0, 1e-9),
        ("table-top.geojson", "--crs local", 2.2528, 1e-4),
    ] {
        assert_near(
            case(file, &format!("--name name {flags}")).0.distance("a b"),
            right,
            tolerance,
        );
    }
    assert_near(case("lamps.csv", "").0.distance("north south"), 33.324, 1e-3);
}

#[test]
fn no_route_leaves_a_clip() {
    assert_eq!(case("clip.geojson", "--name name --clip 0,2,20,11").0.distance("a b"), None);
}

#[test]
fn the_summary_says_what_may_be_wrong() {
    for (file, key, words) in [
        ("room.geojson", "notes", "--as floor"),
        ("closed-line.geojson", "notes", "1 closed line; --fill-lines"),
        (
            "table-top.geojson",
            "warnings",
            "33 km wide; if the numbers are lengths, pass --crs local",
        ),
        ("latitude-first.geojson", "site", "71.1° S, 42.3° E; 4 by 67 m"),
        ("cut-short-arcgis.geojson", "warnings", "transfer limit"),
        ("cut-short-ogc.geojson", "warnings", "2 of 1400"),
        ("pacific-mercator.wkt", "coordinates", "distorted: here they are 1.25 times"),
    ] {
        assert_mentions(&case(file, "").1[key], words);
    }
    let (sandbox, summary) = case("crack.geojson", "");
    assert_eq!(summary["cracks"], 1);
    assert!(sandbox.domc("import crack.geojson").exits(0).stdout.contains("--gap"));
}

#[test]
fn every_projection_of_the_whole_earth_is_said_to_distort() {
    let (sandbox, _) = case("pacific-mercator.wkt", "");
    for code in [3857, 4087, 6893, 6933, 32662] {
        let summary = sandbox.import(&format!("pacific-mercator.wkt --crs EPSG:{code}"));
        assert_mentions(&summary["coordinates"], "distorted");
        assert!(summary["unit"].is_null());
    }
}

#[test]
fn every_geometry_is_found() {
    for (file, obstacles, points, crs) in [
        ("hex-wkb.csv", 2, 0, "local"),
        ("geojson-cells.csv", 2, 0, "local"),
        ("geosparql.csv", 2, 0, "EPSG:32633"),
        ("srid.csv", 2, 0, "EPSG:2263"),
        ("srid.tsv", 2, 0, "EPSG:2263"),
        ("empty-member.wkt", 1, 1, "local"),
        ("near-copies.wkt", 1, 0, "local"),
        ("round-the-world.geojson", 2, 0, "EPSG:4326"),
    ] {
        let summary = case(file, "").1;
        let found = [&summary["obstacles"], &summary["points"]];
        assert!(found == [obstacles, points] && summary["crs"] == crs, "{file}: {summary}");
    }
    assert_eq!(case("srid.csv", "").1["unit"], "foot");
    // Two buildings and the gap between them, each 16.492 m wide.
    let extent = &case("round-the-world.geojson", "").1["extent"];
    assert_near(extent[2].as_f64(), extent[0].as_f64().unwrap() + 3.0 * 16.492, 3e-3);
}

#[test]
fn extended_wkb_names_its_system() {
    let sandbox = Sandbox::new();
    // POINT Z (500000 6000000 1) with the SRID 32633, big-endian.
    sandbox.write(
        "a.csv",
        "geom\n00A000000100007F79411E8480000000004156E360000000003FF0000000000000\n",
    );
    let summary = sandbox.import("a.csv");
    assert_eq!(summary["crs"], "EPSG:32633");
    assert_extent(&summary, [5e5, 6e6, 5e5, 6e6], 0.0);
}

#[test]
fn a_bare_radius_is_mentioned_and_a_lone_closed_line_is_filled() {
    let (sandbox, _) = case("circle.geojson", "");
    sandbox.write("mast.json", sandbox.text("circle.geojson").replace("Circle", "mast"));
    let summary = sandbox.import("mast.json");
    assert_eq!(summary["points"], 3);
    assert_mentions(&summary["notes"], "`radius`");
    sandbox.write("ring.wkt", "LINESTRING (500 0, 504 0, 504 3, 500 0)");
    assert_eq!(sandbox.import("ring.wkt")["obstacles"], 1);
}

#[test]
fn grads_are_refused_by_name() {
    with_files(&["tests/maps/cases/grads.wkt"]).refuses("grads.wkt", "grads, not");
}

#[test]
fn pairs_are_found_by_their_headings() {
    let sandbox = with_files(&["tests/maps/cases/pairs-heading.csv", "samples/sensor-yard.domain"]);
    sandbox.domc("build sensor-yard.domain").exits(0);
    sandbox.write("turned.csv", "Note;To;From\n\"daily; at noon\";gateway;inlet\n");
    sandbox.write("bare.txt", "target source\ngateway inlet\n");
    for file in ["pairs-heading.csv", "turned.csv", "bare.txt"] {
        let route = sandbox.domc(&format!("route sensor-yard.routes --pairs {file} --json"));
        let route = route.exits(0).json();
        assert!(route["from"] == "inlet" && route["to"] == "gateway", "{route}");
    }
}
