//! `domc export --lonlat`

use serde_json::Value;

use crate::sandbox::{Run, Sandbox, YARD};

fn export(text: &str) -> Run {
    Sandbox::new().domc_with_input("export - --lonlat", text)
}

fn numbers(position: &Value) -> [f64; 2] {
    [0, 1].map(|axis| position[axis].as_f64().unwrap())
}

/// The right values are those of pyproj 3.7.2 with PROJ 9.5.1. The tolerance is about a centimetre.
#[test]
fn positions_are_where_proj_puts_them() {
    for (code, origin, expected, is_shifted) in [
        (28992, "163352.55, 493028.971", [5.510000007, 52.425000008], true),
        (27700, "324447.065, 632470.233", [-3.199999992, 55.579999995], true),
        (27572, "572853.907, 2215073.495", [1.980000006, 46.935000001], true),
        (4277, "-3.199, 55.58", [-3.200407241, 55.579986406], true),
        (32756, "525682.485, 5594397.402", [153.300000002, -39.8], false),
        (2263, "1334350.706, 337114.762", [-72.729999999, 41.085000001], false),
        (3857, "556597.454, 6800125.454", [5.0, 51.999999998], false),
        (4326, "5, 52", [5.0, 52.0], false),
    ] {
        let run =
            export(&format!("crs \"EPSG:{code}\" origin ({origin})\npoint a = (0, 0)")).exits(0);
        let collection = run.json();
        let found = numbers(&collection["features"][0]["geometry"]["coordinates"]);
        assert!((0..2).all(|k| (found[k] - expected[k]).abs() < 1e-7), "{code}: {found:?}");
        assert!(collection.get("crs").is_none());
        assert_eq!(run.stderr.contains("a few metres off"), is_shifted, "{code}");
    }
}

#[test]
fn shapes_and_routes_are_converted_and_keep_their_properties() {
    // The antimeridian runs through the shed.
    let text = format!("crs \"EPSG:32660\" origin (833977, 100)\n{YARD}");
    let (own, converted) =
        (Sandbox::new().domc_with_input("export -", &text).json(), export(&text).json());
    let [own, converted] = [&own, &converted].map(|it| it["features"].as_array().unwrap());
    assert_eq!((own.len(), converted.len()), (5, 5));
    assert!(own.iter().zip(converted).all(|(a, b)| a["properties"] == b["properties"]));
    let line = |line: &Value| Vec::from_iter(line.as_array().unwrap().iter().map(numbers));
    let ring = line(&converted[0]["geometry"]["coordinates"][0]);
    for line in [&ring, &line(&converted[4]["geometry"]["coordinates"])] {
        assert!(line.iter().all(|[x, y]| (x - 180.0).abs() < 1e-3 && y.abs() < 1e-3), "{line:?}");
        assert!(line.iter().any(|it| it[0] < 180.0) && line.iter().any(|it| it[0] > 180.0));
    }
    let area: f64 =
        ring.windows(2).map(|two| (two[0][0] - two[1][0]) * (two[0][1] + two[1][1])).sum();
    assert!(area > 0.0, "an outline runs counterclockwise");
}

#[test]
fn a_site_that_cannot_be_placed_is_refused_and_nothing_is_written() {
    let sandbox = Sandbox::new();
    for (crs, cause) in [
        ("", "no place on the earth"),
        ("crs \"local\"", "origin (LONGITUDE, LATITUDE)"),
        ("crs \"EPSG:4326\"", "needs `origin"),
        ("crs \"Site grid\" origin (5, 52)", "no system that domc knows"),
        ("crs \"EPSG:26717\"", "to within 10 m"),
        ("crs \"EPSG:4807\" origin (1, 52)", "grads"),
        ("crs \"EPSG:32631\" origin (900000000, 0)", "nowhere on the earth"),
        ("crs \"EPSG:4326\" origin (4, 52)\npoint far = (99, 30000000)", "nowhere on the earth"),
    ] {
        sandbox.write("yard.domain", format!("{crs}\n{YARD}"));
        sandbox.domc("export yard.domain --lonlat").exits(1).says(cause);
        assert_eq!(sandbox.files(), ["yard.domain"]);
    }
}
