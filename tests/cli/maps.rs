//! `import` and `export`.

use std::fs;

use serde_json::Value;

use crate::sandbox::{Sandbox, YARD, repository};

fn with_school() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("school.geojson", fs::read(repository("samples/school.geojson")).unwrap());
    sandbox
}

fn features(sandbox: &Sandbox, file: &str) -> Vec<Value> {
    let collection: Value = serde_json::from_slice(&sandbox.read(file)).unwrap();
    collection["features"].as_array().unwrap().clone()
}

fn coordinates<'a>(features: &'a [Value], name: &str) -> &'a Value {
    let feature = features.iter().find(|feature| feature["properties"]["name"] == name);
    &feature.unwrap()["geometry"]["coordinates"]
}

/// Within a millimetre.
fn is_near(a: &Value, b: &Value) -> bool {
    (0..2).all(|axis| (a[axis].as_f64().unwrap() - b[axis].as_f64().unwrap()).abs() < 1e-8)
}

#[test]
fn a_map_becomes_a_bundle_and_its_route_comes_back() {
    for (shapes, obstacles, most_area) in [("simple", 7, 1.0001), ("convex", 6, 1.25)] {
        let sandbox = with_school();
        let import = format!("import school.geojson --shapes {shapes} --name name --json");
        let summary = sandbox.domc(&import).exits(0).json();
        assert!(summary["polygons_read"] == 9 && summary["obstacles"] == obstacles, "{summary}");
        assert!((1.0..most_area).contains(&summary["area_ratio"].as_f64().unwrap()), "{summary}");
        assert_eq!(sandbox.domc("check school.domain --json").exits(0).stdout, "");
        sandbox.domc("fmt --check school.domain").exits(0);

        let query = b"query uplink = route Gate -> Weather_Mast\n";
        sandbox.write("school.domain", [&sandbox.read("school.domain")[..], query].concat());
        sandbox.domc("build school.domain").exits(0);
        sandbox.domc("verify school.routes").exits(0);
        let route = sandbox.domc("route school.routes Gate Weather_Mast --json").exits(0).json();

        sandbox.domc("export school.domain -o back.geojson").exits(0);
        let (map, back) =
            (features(&sandbox, "school.geojson"), features(&sandbox, "back.geojson"));
        let line = coordinates(&back, "uplink").as_array().unwrap();
        assert_eq!(line.len(), route["hops"].as_array().unwrap().len());
        assert!(is_near(&line[0], coordinates(&map, "Gate")));
        assert!(is_near(line.last().unwrap(), coordinates(&map, "Weather Mast")));
        let tower = coordinates(&back, "Water_Tower")[0].as_array().unwrap();
        for vertex in coordinates(&map, "Water Tower")[0].as_array().unwrap() {
            assert!(tower.iter().any(|returned| is_near(returned, vertex)));
        }
    }
}

#[test]
fn nothing_is_overwritten_unasked() {
    let sandbox = with_school();
    sandbox.write("school.domain", YARD);
    sandbox.domc("import school.geojson").exits(2).says("--force");
    assert_eq!(sandbox.read("school.domain"), YARD.as_bytes());
    sandbox.domc("import school.geojson -o school.geojson --force").exits(2).says("the input");
    sandbox.domc("import school.geojson --force").exits(0);

    let map = sandbox.read("school.geojson");
    sandbox.domc("export school.domain").exits(0);
    sandbox.domc("export school.domain").exits(0);
    assert!(!features(&sandbox, "school.routes.geojson").is_empty());
    sandbox.domc("export school.domain -o school.geojson").exits(2).says("--force");
    assert_eq!(sandbox.read("school.geojson"), map);
    sandbox.domc("export school.domain -o school.geojson --force").exits(0);
}

#[test]
fn a_binary_map_is_named_for_what_it_is() {
    let sandbox = Sandbox::new();
    for (start, what, help) in [
        (&b"\0\0\x27\x0a\0\0"[..], "shapefile", "cut off"),
        (b"SQLite format 3\0", "GeoPackage", "cut off"),
        (b"\x89PNG\r\n", "an image", ".yaml"),
        (b"AC1032\0\0", "DWG", "DXF"),
        (b"\x1f\x8b\x08\0\0\0", "gzip", "unpack"),
    ] {
        sandbox.write("map", start);
        let error = sandbox.domc("import map --json").exits(1).says(what).says(help).json();
        assert!(error["code"] == "map-syntax" && error["file"] == "map", "{error}");
    }
    assert!(sandbox.domc("explain map-syntax").exits(0).stdout.contains("cut off"));
}

#[test]
fn a_broken_map_is_placed_and_writes_nothing() {
    let sandbox = Sandbox::new();
    sandbox.write("cut.wkt", "POINT (1 2)\n  POLYGON ((0 0, 4");
    let run = sandbox.domc("import cut.wkt --json").exits(1).says("cut.wkt, line 2, column 3");
    let error = run.says("cut off").json();
    assert!(error["code"] == "map-syntax" && error["line"] == 2 && error["column"] == 3);
    assert_eq!(sandbox.files(), ["cut.wkt"]);
}

#[test]
fn a_spreadsheet_is_read_in_any_encoding() {
    let sandbox = Sandbox::new();
    let table = "name;wkt\r\nCafé;POLYGON ((500 0, 504 0, 504 3, 500 0))\r\n";
    let utf16 = format!("\u{feff}{table}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    let windows: Vec<u8> = table.chars().map(|c| c as u8).collect();
    for bytes in [utf16, windows] {
        sandbox.write("map.csv", bytes);
        let text = sandbox.domc("import map.csv --name name -o -").exits(0).stdout;
        assert!(
            text.ends_with("obstacle Café = polygon [(500, 0), (504, 0), (504, 3)]\n"),
            "{text}"
        );
    }
}

#[test]
fn a_guessed_code_page_is_mentioned_and_another_can_be_named() {
    let sandbox = Sandbox::new();
    sandbox.write("map.csv", b"name,wkt\n\xc4\xee\xec,POINT (500 0)\n");
    sandbox.domc("import map.csv --name name -o -").exits(0).says("--encoding");
    let run = sandbox.domc("import map.csv --name name --encoding cp1251 -o -").exits(0);
    assert!(run.stdout.contains("point Дом = (500, 0)"), "{}", run.stdout);
}

#[test]
fn flags_reach_the_import() {
    let sandbox = Sandbox::new();
    let map = "POLYGON ((-9 0, -5 0, -5 3, -7 3.1, -9 3))\nPOINT (30 30)";
    sandbox.domc_with_input("import -", map).exits(1).says("--crs local");
    let import = "import - --crs local --swap-axes --clip -1,-10,5,0 --simplify 0.5";
    let run = sandbox.domc_with_input(import, map).exits(0).says("with 4 vertices and 0 points");
    assert!(run.stdout.contains("(0, -9)"));
    for flag in ["--clip 1,2,3", "--clip 3,3,1,1", "--simplify -1", "--crs mars"] {
        sandbox.domc(&format!("import - {flag}")).exits(2).says("invalid value");
    }
}

#[test]
fn only_a_valid_domain_is_exported_but_a_failed_expectation_is_drawn() {
    let sandbox = Sandbox::new();
    sandbox.write("flat.domain", "obstacle flat = polygon [(0, 0), (1, 1), (2, 2)]");
    sandbox.domc("export flat.domain").exits(1).says("degenerate-shape");
    assert_eq!(sandbox.files(), ["flat.domain"]);

    sandbox.write("yard.domain", YARD.replace("stretch <= 2", "length <= 1"));
    sandbox.domc("export yard.domain").exits(1).says("expectation-failed").says("no `crs`");
    assert_eq!(features(&sandbox, "yard.routes.geojson")[4]["properties"]["from"], "west");
}

#[test]
fn a_system_that_does_not_fit_is_questioned() {
    let sandbox = Sandbox::new();
    sandbox.write("map.wkt", "POLYGON ((8.5 47.3, 8.5001 47.3, 8.5 47.3001, 8.5 47.3))");
    sandbox.domc("import map.wkt -o - --crs EPSG:32632").exits(1).says("look like degrees");
    sandbox.write("a.domain", "crs \"EPSG:4326\"\npoint p = (300, 200)");
    sandbox.domc("export a.domain").exits(1).says("needs `origin");
    sandbox.write("a.domain", "crs \"EPGS:4326\" origin (8.5, 47.3)\npoint p = (300, 200)");
    sandbox.domc("export a.domain").exits(0).says("no known system");
}
