//! What a new user types: a name without its ending, a map in the place of a domain, a first flat.

use std::fs;

use crate::sandbox::{Sandbox, YARD, repository};

#[test]
fn a_domain_and_a_bundle_are_found_without_their_endings() {
    let sandbox = Sandbox::with_yard();
    for call in [
        "check yard",
        "fmt --check yard",
        "build yard",
        "compare yard",
        "render yard",
        "export yard",
        "route yard west east",
        "verify yard",
        "inspect yard",
        "emit yard --all -o firmware",
        "build yard. --from yard.",
    ] {
        sandbox.domc(call).exits(0);
    }
    let outputs = ["firmware", "yard.domain", "yard.routes", "yard.routes.geojson", "yard.svg"];
    assert_eq!(sandbox.files(), outputs);
    sandbox.write("field.domain", "param range = 9\npoint a = (0, 0)\npoint b = (5, 0)");
    sandbox.domc("network field").exits(0);
    sandbox.domc("render yard -o yard.domain").exits(2).says("overwrite the input");
    sandbox.domc("check shop").exits(2).says("cannot read shop:");
}

#[test]
fn a_short_name_works_as_the_full_one_does() {
    let sandbox = Sandbox::new();
    fs::create_dir_all(sandbox.path("sites/shop.v2")).unwrap();
    sandbox.write("sites/walls.wkt", "POLYGON ((100 100, 104 100, 104 103))");
    sandbox.write("sites/shop.v2.domain", "map walls = \"walls.wkt\"");
    sandbox.domc("build sites/shop.v2").exits(0);
    assert!(sandbox.path("sites/shop.v2.routes").is_file());

    // A file of the very name comes first.
    sandbox.write("yard", YARD);
    sandbox.write("yard.domain", "nonsense");
    assert!(sandbox.domc("check yard").exits(0).stdout.starts_with("yard is valid"));
}

#[test]
fn a_map_in_the_place_of_a_domain_is_sent_to_new() {
    let sandbox = Sandbox::new();
    sandbox.write("plot.wkt", "POINT (1 2)\nPOINT (3 4)");
    let samples = [
        "lab.yaml",
        "office.dxf",
        "dungeon.tmx",
        "maze.map",
        "school.geojson",
        "sensors.csv",
        "orchard.txt",
    ];
    for name in samples.into_iter().chain(["lab.pgm"]) {
        fs::copy(repository("samples").join(name), sandbox.path(name)).unwrap();
    }
    for name in samples.into_iter().chain(["plot.wkt"]) {
        for command in ["build", "check", "render", "export", "fmt", "compare", "network"] {
            let run = sandbox.domc(&format!("{command} {name}")).exits(1);
            let run = run.says(&format!("`domc new --map {name} "));
            assert_eq!(run.stderr.lines().count(), 2, "{}", run.stderr);
        }
    }
    let line = sandbox.domc("check lab.yaml --json").exits(1).json();
    let advice = line["help"].as_str().unwrap().split('`').nth(1).unwrap();
    sandbox.domc(advice.strip_prefix("domc ").unwrap()).exits(0);
    sandbox.domc("check lab").exits(0);

    fs::File::create(sandbox.path("city.geojson")).unwrap().set_len(300 << 20).unwrap();
    sandbox.domc("build city.geojson").exits(1).says("domc new --map city.geojson");
}

#[test]
fn no_domain_or_bundle_is_written_over_a_map_or_a_picture() {
    let sandbox = Sandbox::with_yard();
    let map = "POLYGON ((0 0, 4 0, 4 3))";
    sandbox.write("other.wkt", map);
    sandbox.write("plot.wkt", map);
    for call in [
        "new plot.wkt",
        "new plot.wkt --force",
        "import other.wkt --force -o plot.wkt",
        "generate --nodes 9 -o plot.wkt",
    ] {
        sandbox.domc(call).exits(2).says("`domc new --map plot.wkt plot.domain`");
    }
    sandbox.domc("build yard -o plot.wkt").exits(2).says("overwrite a map");
    assert_eq!(sandbox.read("plot.wkt"), map.as_bytes());

    sandbox.domc("render yard").exits(0);
    for call in ["build yard -o yard.svg", "new yard.svg --force"] {
        sandbox.domc(call).exits(2).says("overwrite a picture");
    }
    for call in ["build yard -o b.png", "build yard -o b.png", "export yard -o e.png"] {
        sandbox.domc(call).exits(0).says("`domc render` makes a picture");
    }
}

#[cfg(unix)]
#[test]
fn a_suggested_command_keeps_a_name_as_text() {
    let (sandbox, name) = (Sandbox::new(), r"it's$(id)\n.wkt");
    sandbox.write(name, "POINT (1 2)");
    let line = sandbox.domc(&format!("check {name} --json")).exits(1).json();
    let advice = line["help"].as_str().unwrap().split('`').nth(1).unwrap();
    let echo = advice.replace("domc new --map", "printf '%s '");
    assert!(sandbox.shell(&echo).exits(0).stdout.starts_with(&format!("{name} ")));
}

#[test]
fn a_point_of_a_map_is_found_without_the_name_of_the_map() {
    let sandbox = Sandbox::new();
    fs::copy(repository("samples/school.geojson"), sandbox.path("school.geojson")).unwrap();
    let site = "param touching = merge\nparam shapes = simple\nmap school = \"school.geojson\"";
    sandbox.write("a.domain", format!("{site}\nquery q = route school.Gate -> (0, 0)"));
    sandbox.domc("check a").exits(1).says("such as `school.point_").says("option `name`");
    sandbox.write("a.domain", format!("{site} name \"name\""));
    sandbox.domc("build a").exits(0);
    for slip in ["Gate", "gat", "school_Gate"] {
        sandbox.domc(&format!("route a {slip} school.Gate")).exits(2).says("mean `school.Gate`");
    }
    sandbox.domc("render a --level upper").exits(2).says("use `--on`");
}

#[test]
fn a_domain_under_another_name_is_no_map() {
    let sandbox = Sandbox::new();
    for (name, text) in [("a.map", YARD), ("b.txt", "# Empty."), ("c.txt", "point\ta=(1,2)")] {
        sandbox.write(name, text);
        sandbox.domc(&format!("check {name}")).exits(0);
    }
    for (name, text) in
        [("d.txt", &*format!("pont a = (1, 2)\n{YARD}")), ("e.domain", "point (1 2)")]
    {
        sandbox.write(name, text);
        sandbox.domc(&format!("check {name}")).exits(1).says("error[syntax]");
    }
}

#[test]
fn a_site_with_a_floor_hears_of_general_position_only_if_it_asks() {
    let (floor, desk) =
        ("floor f = rect (0, 0) to (9, 5)\n", "obstacle o = rect (2, 2) to (4, 3)\n");
    let check = |text: String| Sandbox::new().domc_with_input("check -", &text);
    assert_eq!(check(format!("{desk}{floor}")).exits(0).stderr, "");
    check(desk.to_owned()).exits(0).says("warning[shared-x]");
    check(format!("{floor}{desk}param general_position = warn")).exits(0).says("warning[shared-x]");
    check(format!("{floor}{desk}param general_position = deny")).exits(1).says("error[shared-x]");
}

#[test]
fn the_summary_names_runs_where_recursive_tables_are_larger_than_full_ones() {
    let sandbox = Sandbox::new();
    let summary = |nodes: usize, scheme: &str| {
        sandbox
            .domc(&format!("generate --nodes {nodes} --seed 1 -o {nodes}{scheme}.domain"))
            .exits(0);
        sandbox
            .domc(&format!("build {nodes}{scheme} --scheme {scheme} --epsilon 0.1"))
            .exits(0)
            .stdout
    };
    assert!(
        summary(6, "recursive").contains("table's entries; for small tables use `--scheme runs`")
    );
    assert!(
        summary(40, "recursive").contains("table's bits; for small tables use `--scheme runs`")
    );
    for (nodes, scheme) in [(1000, "recursive"), (6, "runs")] {
        assert!(!summary(nodes, scheme).contains("--scheme runs"));
    }
}
