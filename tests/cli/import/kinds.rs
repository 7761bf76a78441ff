//! The small files in `tests/maps/kinds`, each of a kind that is easy to misread. Their areas and
//! lengths were worked out from the geometry, and their coordinates with PROJ.

use super::*;

const FW: &str = "--floor FLOOR --layer WALL";

/// A folder with the files of one kind, and the name of the map among them.
fn kind(file: &str) -> Sandbox {
    let (sandbox, stem) = (Sandbox::new(), file.split('.').next().unwrap());
    for entry in fs::read_dir(repository("tests/maps/kinds")).unwrap().map(Result::unwrap) {
        let name = entry.file_name().into_string().unwrap();
        if name.starts_with(stem) {
            sandbox.write(&name, fs::read(entry.path()).unwrap());
        }
    }
    sandbox
}

#[track_caller]
fn summary(file: &str, flags: &str) -> Value {
    kind(file).import(&format!("{file} {flags}"))
}

#[test]
fn each_has_its_right_area() {
    for (file, flags, area) in [
        ("grey-205-a.yaml", "--simplify 0", 4.0),
        ("grey-205-a.yaml", "--simplify 0 --unknown free", 9.0),
        ("ros-colour-a.yaml", "--simplify 0", 184.0),
        ("yaw-nan-a.yaml", "", 2.0),
        ("yaml-style-a.yaml", "", 2.0),
        ("hatch-wall-a.dxf", FW, 91.0),
        ("dxf-binary-skip-a.dxf", FW, 183.0),
        ("dxf-invisible-a.dxf", FW, 199.0),
        ("dxf-frozen-a.dxf", "--floor FLOOR --layer WALL*", 199.0),
        ("polyline-widths-a.dxf", FW, 96.0),
        ("dxf-codepage-a.dxf", "--floor FLOOR --layer Стены", 184.0),
        ("tiled-rendersize-a.tmx", "", 23_296.0),
        ("tiled-zero-size-a.json", "", 25_088.0),
        ("tiled-fillmode-a.tmx", "", 24_576.0),
        ("infinite-edge-a.tmx", "", 1_300.0),
        ("layer-name-a.tmx", "", 1_500.0),
        ("tileset-missing-a.tmj", "--layer Hitboxes", 3_584.0),
        ("isometric-a.tmx", "", 1_400.0),
        ("gpkg-default-a.gpkg", "--floor kind=floor --where level=0", 183.0),
        ("shp-nested-shell-a.zip", "--floor k=floor", 120.0),
        ("shp-column-name-a.zip", "--floor k=floor --where Höhe=hoch", 184.0),
        ("shp-codepage-a.zip", "--floor k=floor --where kind=壁", 184.0),
    ] {
        let found = summary(file, flags)["ground_area"].as_f64();
        assert!(found.is_some_and(|it| (it - area).abs() < 1e-6), "{file}: {found:?}, not {area}");
    }
}

#[test]
fn each_has_its_right_route() {
    for (file, flags, ends, length, tolerance) in [
        ("hatch-wall-a.dxf", FW, "1,4 8,4", 11.0, 1e-6),
        ("dxf-tilted-a.dxf", FW, "10,3 10,7", 16.5, 0.05),
        ("tiled-subrect-a.tmx", "", "72,136 104,136", 38.627, 1e-3),
        ("door-swing-a.dxf", &format!("{FW} --doors open"), "1,4.5 9,4.5", 8.0, 1e-6),
    ] {
        let sandbox = kind(file);
        sandbox.import(&format!("{file} {flags}"));
        assert_near(sandbox.distance(ends), length, tolerance);
    }
}

/// Each file, its flags, and words of its warning as `import` and as a `map` statement give it.
const WARNINGS: [[&str; 4]; 7] = [
    ["grey-205-a.yaml", "", "--unknown free", "`unknown free`"],
    ["ros-yaw-a.yaml", "", "yaw", "yaw"],
    ["yaw-nan-a.yaml", "", "yaw", "yaw"],
    ["unit-a.dxf", FW, "--unit m makes it 12 m", "`unit m` makes it 12 m"],
    ["dxf-frozen-a.dxf", "--floor FLOOR --layer WALL*", "frozen", "frozen"],
    ["dxf-xclip-a.dxf", FW, "clip", "clip"],
    ["door-swing-a.dxf", FW, "--doors open", "`doors open`"],
];

#[test]
fn each_has_its_warning() {
    for [file, flags, words, _] in WARNINGS {
        assert_mentions(&summary(file, flags)["warnings"], words);
    }
}

/// Writes `site.domain` with a `map` statement that has the flags as its options.
fn link(sandbox: &Sandbox, file: &str, flags: &str) {
    let options = flags.split("--").filter_map(|flag| flag.trim().split_once(' '));
    let options = options.map(|(name, value)| match name {
        "floor" | "layer" => format!(" {name} \"{value}\""),
        _ => format!(" {name} {value}"),
    });
    sandbox.write("site.domain", format!("map plan = \"{file}\"{}\n", String::from_iter(options)));
}

#[test]
fn a_map_statement_has_the_same_warnings_and_options() {
    for [file, flags, _, words] in WARNINGS {
        let sandbox = kind(file);
        link(&sandbox, file, flags);
        sandbox.domc("check site.domain").exits(0).says(words);
    }
    let sandbox = kind("door-swing-a.dxf");
    link(&sandbox, "door-swing-a.dxf", &format!("{FW} --doors open --detail 0"));
    assert_near(sandbox.distance("1,4.5 9,4.5"), 8.0, 1e-6);
}

#[test]
fn warnings_come_before_the_summary() {
    let sandbox = kind("door-swing-a.dxf");
    let log = fs::File::create(sandbox.path("log")).unwrap();
    let mut command = sandbox.command(&format!("import door-swing-a.dxf {FW}"));
    assert!(command.stdout(log.try_clone().unwrap()).stderr(log).status().unwrap().success());
    assert!(sandbox.text("log").starts_with("warning: 1 door swing"), "{}", sandbox.text("log"));
}

#[test]
fn each_has_its_right_figure() {
    for (file, flags, key, right) in [
        ("prj-feet-a.zip", "", "unit", Value::from("foot")),
        ("gpkg-undefined-a.gpkg", "", "crs", "EPSG:4326".into()),
        ("shp-nested-shell-a.zip", "--floor k=floor", "islands", 1.into()),
        ("hollow-a.dxf", FW, "islands", 1.into()),
        ("door-swing-a.dxf", FW, "islands", 2.into()),
        ("tiled-empty-infinite-a.tmx", "", "obstacles", 1.into()),
        ("shp-edited-a.zip", "", "obstacles", 3.into()),
        ("import-then-refused-a.dxf", "--floor FLOOR --layer FURN", "floors", 1.into()),
    ] {
        assert_eq!(summary(file, flags)[key], right, "{file}");
    }
}

#[test]
fn a_conversion_that_may_be_far_off_is_refused() {
    for (file, rest) in [
        ("crs-datum-a.gpkg", "crs-datum-a.point.geojson"),
        ("crs-no-shift-a.gpkg", "crs-no-shift-a.point.geojson"),
        ("crs-same-name-a.zip", "--layer q*"),
    ] {
        kind(file).refuses(&format!("{file} {rest}"), "cannot be converted");
    }
}

#[test]
fn a_drawing_on_a_grid_in_feet_stays_in_feet() {
    let summary = summary("dxf-feet-a.dxf", "--floor FLOOR --crs EPSG:2263");
    assert_extent(&summary, [1_000_000.0, 200_000.0, 1_000_100.0, 200_050.0], 1e-6);
    assert_eq!(summary["unit"], "foot");
}

#[test]
fn a_spline_is_covered_within_the_tolerance() {
    // The spline is a circle of radius 50, and the tolerance a quarter of a wall's width.
    let area = summary("dxf-spline-a.dxf", FW)["ground_area"].as_f64().unwrap();
    assert!((6546.02 - 315.0 * 0.0125..=6546.02).contains(&area), "{area}");
}

#[test]
fn fine_detail_merges_outward() {
    let summary = summary("fine-detail-a.dxf", FW);
    assert!(summary["ground_area"].as_f64().unwrap() > 99.95, "{summary}");
    assert!(summary["nodes"].as_u64().unwrap() < 200, "{summary}");
}
