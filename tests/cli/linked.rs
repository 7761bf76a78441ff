//! Sites that follow their maps: `domc new --map`, and every command on what it writes.

use std::collections::BTreeSet;
use std::fs;

use domc_tables::Bundle;

use crate::sandbox::{Sandbox, repository};

/// With the sample maps in its folder `maps`.
pub(crate) fn with_maps() -> Sandbox {
    let sandbox = Sandbox::new();
    fs::create_dir(sandbox.path("maps")).unwrap();
    for file in [
        "lab.yaml",
        "lab.pgm",
        "docks.csv",
        "office.dxf",
        "dungeon.tmx",
        "school.geojson",
        "maze.map",
        "orchard.txt",
    ] {
        fs::copy(repository("samples").join(file), sandbox.path("maps").join(file)).unwrap();
    }
    sandbox
}

fn text(sandbox: &Sandbox, file: &str) -> String {
    String::from_utf8(sandbox.read(file)).unwrap()
}

/// Each node's place, number and name.
fn nodes(sandbox: &Sandbox, file: &str) -> BTreeSet<([i64; 2], u32, String)> {
    let bundle = Bundle::from_bytes(&sandbox.read(file)).unwrap();
    let site = bundle.site();
    site.nodes().map(|it| (site.grid_position(it), it.0, site.name(it).to_string())).collect()
}

#[test]
fn a_new_site_is_short_and_has_the_ground_of_an_import() {
    let sandbox = with_maps();
    fs::create_dir(sandbox.path("sites")).unwrap();
    for (map, flags) in [
        ("lab.yaml", "--clearance 0.2"),
        ("office.dxf", "--floor A-AREA --layer *WALL --gap 0.3 --wall-width 0.1"),
        ("dungeon.tmx", "--layer walls --layer props"),
        ("school.geojson", "--name name --simplify 0.5"),
        ("maze.map", "--clip 0,0,6,5"),
        ("orchard.txt", "--range 40 --crs local"),
    ] {
        sandbox
            .domc(&format!("new sites/a -f --map maps/{map} {flags}"))
            .exits(0)
            .says("the site: ");
        let site = text(&sandbox, "sites/a.domain");
        assert!(
            site.lines().count() <= 30 && site.contains(&format!("= \"../maps/{map}\"")),
            "{site}"
        );
        let bound = if flags.contains("range") { "1.2" } else { "1" };
        assert!(site.contains(&format!("param max_stretch = {bound} #")), "{site}");
        sandbox.domc("fmt --check sites/a.domain").exits(0);
        sandbox.domc("build sites/a.domain").exits(0);
        sandbox.domc("verify sites/a.routes").exits(0);

        sandbox.domc(&format!("import maps/{map} {flags} --shapes simple -f -o b.domain")).exits(0);
        sandbox.domc("build b.domain").exits(0);
        let places = |file| Vec::from_iter(nodes(&sandbox, file).into_iter().map(|it| it.0));
        assert_eq!(places("sites/a.routes"), places("b.routes"), "{map}");
    }
}

#[test]
fn a_drawing_gets_its_likely_layers_and_a_wrong_map_no_file() {
    let sandbox = with_maps();
    sandbox.domc("new a --map maps/office.dxf").exits(0).says("the likely ones are taken");
    assert!(text(&sandbox, "a.domain").contains("floor \"A-AREA\" layer \"A-FURN\""));
    sandbox.domc("new b --map maps/office.dxf --layer NONE").exits(1).says("has no layer `NONE`");
    sandbox.domc("new b --map maps/gone.dxf").exits(2).says("gone.dxf");
    sandbox.domc("new b --map maps/lab.pgm").exits(1).says(".yaml");
    sandbox.domc("new b --layer WALL").exits(2).says("--map");
    sandbox
        .domc("new maps/lab.pgm --force --map maps/lab.yaml")
        .exits(2)
        .says("would overwrite a picture");
    assert_eq!(sandbox.files(), ["a.domain", "maps"]);
    sandbox.domc("new c --map maps/lab.yaml --map maps/docks.csv").exits(0);
    sandbox.domc("build c.domain -o maps/lab.pgm").exits(2).says("overwrite the input");
    sandbox.domc("build c.domain").exits(0);
    sandbox.domc("route c.routes docks.charger docks.bench").exits(0);
}

#[test]
fn an_edit_in_the_map_renames_and_renumbers_nothing_else() {
    let cells = "254 254 254 254 254 254 254 254 254 254 254   0   0";
    for (map, flags, file, old, new) in [
        (
            "lab.yaml",
            "--simplify 0",
            "lab.pgm",
            cells,
            &*cells.replacen("254 254 254 254", "254 254 254   0", 1),
        ),
        (
            "dungeon.tmx",
            "--layer walls --layer props",
            "dungeon.tmx",
            "0,0,0,0,0,0,0,0,\n",
            "0,1,0,0,0,0,0,0,\n",
        ),
    ] {
        let (sandbox, file) = (with_maps(), format!("maps/{file}"));
        sandbox.domc(&format!("new a --map maps/{map} {flags}")).exits(0);
        sandbox.domc("build a.domain").exits(0);
        let before = nodes(&sandbox, "a.routes");
        sandbox.write(&file, text(&sandbox, &file).replacen(old, new, 1));
        sandbox.domc("build a.domain --from a.routes").exits(0);
        sandbox.domc("verify a.routes").exits(0);
        let after = nodes(&sandbox, "a.routes");
        assert!(after.is_superset(&before) && after.len() == before.len() + 4, "{map}");
    }
}

#[test]
fn a_moved_wall_of_a_drawing_renames_no_other() {
    let sandbox = Sandbox::new();
    let drawing = |x: i32| {
        let line = |handle, x| format!("0 LINE {handle}8 WALL 10 {x} 20 0 11 {x} 21 5");
        let lines = [line("5 2F ", x), line("5 30 ", 4), line("", 8)].join(" ");
        format!("0 SECTION 2 ENTITIES {lines} 0 ENDSEC 0 EOF").replace(' ', "\n")
    };
    let names = |x: i32| {
        sandbox.write("a.dxf", drawing(x));
        sandbox.write("a.domain", "map a = \"a.dxf\" unit m");
        sandbox.domc("build a.domain").exits(0);
        BTreeSet::from_iter(nodes(&sandbox, "a.routes").into_iter().map(|it| (it.2, it.0)))
    };
    let (before, after) = (names(0), names(6));
    let moved = Vec::from_iter(after.difference(&before).map(|it| &it.0));
    assert_eq!(moved, ["a.WALL_2F[0]", "a.WALL_2F[1]", "a.WALL_2F[2]", "a.WALL_2F[3]"]);
}

#[test]
fn one_site_gives_a_bundle_for_each_radius() {
    let sandbox = with_maps();
    sandbox.write(
        "a.domain",
        "param clearance = 0.1\nmap lab = \"maps/lab.yaml\"\nquery q = route (0, 0) -> (4, 0)",
    );
    let length = |flags: &str| {
        let built =
            sandbox.domc(&format!("build a.domain --json --max-stretch 1 {flags}")).exits(0).json();
        built["queries"][0]["length"].as_f64().unwrap()
    };
    assert!(
        length("--param clearance=0") < length("") && length("") < length("--param clearance=0.2")
    );
    for command in ["render", "export", "compare"] {
        sandbox.domc(&format!("{command} a.domain --param clearance=0.9")).exits(1).says("error[");
    }
    sandbox.domc("build a.domain --param radius=1").exits(2).says("there is no param `radius`");
    sandbox.domc("build a.domain --param clearance").exits(2).says("NAME=VALUE");
}

#[test]
fn the_export_lies_on_the_map_and_the_picture_can_show_its_source() {
    let sandbox = with_maps();
    sandbox.domc("new a --map maps/school.geojson --name name").exits(0);
    sandbox.domc("import maps/school.geojson --name name --shapes simple -o b.domain").exits(0);
    let gate = |site: &str, name: &str| {
        let export = sandbox.domc(&format!("export {site}.domain -o -")).exits(0).stdout;
        let export: serde_json::Value = serde_json::from_str(&export).unwrap();
        let mut features = export["features"].as_array().unwrap().iter();
        features.find(|it| it["properties"]["name"] == name).unwrap()["geometry"].clone()
    };
    assert_eq!(gate("a", "school.Gate"), gate("b", "Gate"));

    for (map, element) in [
        ("lab.yaml", "image scan"),
        ("dungeon.tmx", "image scan"),
        ("office.dxf --layer A-WALL", "left-out"),
    ] {
        sandbox.domc(&format!("new c -f --map maps/{map}")).exits(0);
        let shows = |flags| {
            sandbox
                .domc(&format!("render c.domain -o - {flags}"))
                .exits(0)
                .stdout
                .contains(&format!("class=\"{element}\""))
        };
        assert!(shows("--layer source") && !shows(""), "{map}");
    }
}

#[test]
fn a_picture_gives_lengths_in_the_unit_of_its_map() {
    let sandbox = with_maps();
    let query = "query q = route (1, 0.8) -> (1, 1.8)";
    for (site, unit) in
        [("map lab = \"maps/lab.yaml\"", " m"), ("floor f = rect (0, 0) to (4, 3)", "")]
    {
        sandbox.write("a.domain", format!("param clearance = 0.1\n{site}\n{query}"));
        let figures = format!("length 1.000{unit} · shortest 1.000{unit} ·");
        let margin = format!(">0.1{unit}: routes keep out");
        sandbox.domc("render a.domain -o -").exits(0).prints(&figures).prints(&margin);
    }
}

#[cfg(unix)]
#[test]
fn a_confined_build_reads_no_map_outside_its_folders() {
    let sandbox = with_maps();
    fs::create_dir(sandbox.path("site")).unwrap();
    std::os::unix::fs::symlink("../maps/maze.map", sandbox.path("site/link.map")).unwrap();
    sandbox.write(
        "site/own.yaml",
        text(&sandbox, "maps/lab.yaml").replace("lab.pgm", "../maps/lab.pgm"),
    );
    for path in ["../maps/maze.map", "link.map", "own.yaml", "../maps/gone.map"] {
        sandbox.write("site/a.domain", format!("map a = \"{path}\""));
        sandbox.domc("build site/a.domain --confine").exits(1).says("outside the workspace");
        sandbox.domc("build site/a.domain --confine=maps").exits(i32::from(path.contains("gone")));
    }
    sandbox.shell("mkfifo site/pipe.map").exits(0);
    sandbox.write("site/a.domain", "map a = \"pipe.map\"");
    sandbox.domc("check site/a.domain").exits(1).says("not a regular file");
    fs::File::create(sandbox.path("site/huge.map")).unwrap().set_len(200 << 20).unwrap();
    sandbox.write("site/a.domain", "map a = \"huge.map\"");
    sandbox.domc("check site/a.domain").exits(1).says("over the limit of 128 MiB");
}
