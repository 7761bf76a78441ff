//! Linked maps, from files in memory.

use std::collections::{BTreeSet, HashMap};
use std::io;
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex};

use domc_compiler::{Build, Compiler, Files, Overrides, Stage, State};

use crate::build;

#[derive(Default)]
struct Memory {
    /// Each with how often it has been saved.
    files: Mutex<HashMap<PathBuf, (u64, String)>>,
    reads: AtomicUsize,
}

impl Memory {
    fn save(&self, path: &str, contents: &str) {
        let mut files = self.files.lock().unwrap();
        let file = files.entry(path.into()).or_default();
        *file = (file.0 + 1, contents.into());
    }
}

impl Files for Memory {
    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        self.reads.fetch_add(1, Ordering::Relaxed);
        let files = self.files.lock().unwrap();
        Ok(files.get(path).ok_or(io::ErrorKind::NotFound)?.1.clone().into())
    }

    fn version(&self, path: &Path) -> u64 {
        self.files.lock().unwrap().get(path).map_or(0, |file| file.0)
    }
}

fn linked(text: &str, files: &[(&str, &str)]) -> (Compiler, Arc<Memory>) {
    let (mut compiler, memory) = (Compiler::new(text), Arc::new(Memory::default()));
    files.iter().for_each(|(path, contents)| memory.save(path, contents));
    compiler.set_files(memory.clone());
    (compiler, memory)
}

/// Two overlapping sheds, one of them concave, and a point.
const YARD: &str = "SRID=28992;POLYGON ((0 0, 4 0, 4 1, 1 1, 1 4, 0 4, 0 0))
SRID=28992;POLYGON ((3 -2, 6 -2, 6 0.5, 3 0.5, 3 -2))
SRID=28992;POINT (9 9)";

pub(crate) fn with_yard(text: &str) -> Compiler {
    linked(text, &[("yard.wkt", YARD)]).0
}

const SCAN: &str = "image: scan.pgm\nresolution: 1\norigin: [0, 0, 0]\nfree_thresh: 0.2";
const ROOM: &str = "param scheme = runs\nparam max_stretch = 1\nmap room = \"room.yaml\" simplify 0
query across = route (0.5, 2.5) -> (8.5, 2.5)\n";

/// Nine cells by five, which are free but for these, counted from the top left.
fn scan(blocked: &[[usize; 2]]) -> String {
    let cell = |k: usize| if blocked.contains(&[k % 9, k / 9]) { " 0" } else { " 254" };
    format!("P2 9 5 255{}", String::from_iter((0..45).map(cell)))
}

fn room() -> (Compiler, Arc<Memory>) {
    linked(ROOM, &[("room.yaml", SCAN), ("scan.pgm", &scan(&[[2, 3], [6, 1]]))])
}

/// Saves a file, and lets the compiler find it at rest.
fn save(compiler: &mut Compiler, memory: &Memory, path: &str, contents: &str) -> bool {
    memory.save(path, contents);
    assert!(!compiler.refresh_files(), "a file that has just changed may be half written");
    compiler.refresh_files()
}

fn ran(built: &Build) -> String {
    let mut ran: Vec<_> = built.stages.iter().skip(3).filter(|report| report.ran).collect();
    ran.sort_by_key(|report| report.stage.rank());
    Vec::from_iter(ran.iter().map(|report| report.stage.name())).join(" ")
}

fn length(built: &Build) -> f64 {
    built.output.as_ref().unwrap().routes[0].path.length
}

fn corners(compiler: &Compiler) -> BTreeSet<(String, String)> {
    let model = &compiler.analysis().model;
    model.nodes().map(|it| (model.node_name(it), model.position(it).to_string())).collect()
}

fn messages(compiler: &Compiler) -> Vec<String> {
    let diagnostics = compiler.analysis().diagnostics.iter();
    diagnostics.map(|it| format!("{}: {}", it.code, it.message)).collect()
}

#[test]
fn no_keystroke_reads_the_map_again() {
    let (mut compiler, memory) = room();
    assert!(ran(&build(&compiler)).starts_with("maps ground visibility"));
    let edits = [
        (format!("{ROOM}# a comment"), ""),
        (ROOM.replace("8.5", "8.6"), "queries"),
        (ROOM.replace("simplify", "simplfy"), ""),
        (ROOM.replace("8.5", "8.6"), ""),
        (ROOM.replace("map room", "map hall").replace("8.5", "8.6"), "queries bundle"),
        (format!("{ROOM}param clearance = 0.1"), "ground visibility trees tables queries bundle"),
    ];
    for (text, stages) in edits {
        compiler.set_text(&text);
        assert!(!compiler.refresh_files());
        let ran = ran(&build(&compiler));
        assert_eq!(
            ran.replace("queries bundle", "bundle"),
            stages.replace("queries bundle", "bundle"),
            "{text}"
        );
    }
    assert_eq!(memory.reads.load(Ordering::Relaxed), 2);
}

#[test]
fn a_save_runs_only_what_it_changed() {
    let (mut compiler, memory) = room();
    assert_eq!(length(&build(&compiler)), 8.0);
    assert!(!save(&mut compiler, &memory, "scan.pgm", &scan(&[[2, 3], [6, 1]])));
    assert!(build(&compiler).stages.iter().all(|report| !report.ran));

    assert!(save(&mut compiler, &memory, "room.yaml", &format!("{SCAN}\n# scanned again")));
    assert_eq!(ran(&build(&compiler)), "maps");

    let (before, snapshot) = (corners(&compiler), compiler.snapshot());
    assert!(save(&mut compiler, &memory, "scan.pgm", &scan(&[[2, 3], [6, 1], [4, 2]])));
    assert!(snapshot.build().is_err());
    let built = build(&compiler);
    assert!(built.stages[Stage::Tables as usize].ran && length(&built) > 8.05);
    assert!(corners(&compiler).is_superset(&before));
    assert_eq!(corners(&compiler).len(), before.len() + 4);
}

#[test]
fn a_map_that_is_missing_or_half_written_is_an_error_on_its_statement() {
    let (mut compiler, memory) = linked(ROOM, &[]);
    assert_eq!(messages(&compiler), ["missing-map: there is no file \"room.yaml\""]);
    let analysis = compiler.analysis();
    assert_eq!(
        (&ROOM[analysis.diagnostics[0].span.range()], analysis.state),
        ("\"room.yaml\"", State::Broken)
    );
    assert!(save(&mut compiler, &memory, "room.yaml", SCAN));
    assert_eq!(
        messages(&compiler),
        ["invalid-map: \"room.yaml\": its image `scan.pgm` is missing"]
    );
    assert!(save(&mut compiler, &memory, "scan.pgm", &scan(&[])[..40]));
    assert!(messages(&compiler)[0].contains("is cut off or damaged"));
    assert!(save(&mut compiler, &memory, "scan.pgm", &scan(&[])));
    assert_eq!(length(&build(&compiler)), 8.0);
    assert!(messages(&Compiler::new(ROOM))[0].contains("in no folder"));
}

#[test]
fn a_maps_shapes_need_no_params_and_the_text_adds_to_them() {
    let text = "param general_position = deny\nparam max_stretch = 1\nmap yard = \"yard.wkt\"
query q = route (-1, 2) -> (2, 2)\n";
    let built = build(&with_yard(text));
    assert_eq!(built.diagnostics, []);
    assert!((length(&built) - (2.0 * 5_f64.sqrt() + 1.0)).abs() < 1e-9);
    assert_eq!(built.output.unwrap().bundle.format_version(), 2);
    let opened = format!("{text}opening gate = rect (-0.5, 1.5) to (1.5, 2.5)");
    assert_eq!(length(&build(&with_yard(&opened))), 3.0);
}

/// Squares of 1 by 1 along the x axis, each with the members that GeoJSON gives it.
fn squares(all: &[(i32, &str)]) -> String {
    let feature = |&(x, members): &(i32, &str)| {
        let ring = format!("[[{x},0],[{0},0],[{0},1],[{x},1],[{x},0]]", x + 1);
        format!(
            r#"{{"type":"Feature",{members}"geometry":{{"type":"Polygon","coordinates":[{ring}]}}}}"#
        )
    };
    format!(
        r#"{{"type":"FeatureCollection","features":[{}]}}"#,
        Vec::from_iter(all.iter().map(feature)).join(",")
    )
}

#[test]
fn names_come_from_the_file_or_the_place_and_never_from_the_rank() {
    let names = |all: &[(i32, &str)]| {
        let (compiler, _) =
            linked("map m = \"m.json\" crs local name n", &[("m.json", &squares(all))]);
        let mut shapes = compiler.analysis().model.obstacles.clone();
        shapes.sort_by_key(|shape| shape.vertices[0]);
        Vec::from_iter(shapes.into_iter().map(|shape| shape.declaration.name))
    };
    let shed = (0, r#""id":9,"properties":{"n":"old shed"},"#);
    let (numbered, bare) = ((3, r#""id":"way/7","properties":{},"#), (6, r#""properties":{},"#));
    let first = names(&[shed, numbered, bare]);
    // Users' texts hold such names, so the last may never change.
    assert_eq!(first, ["m.old_shed", "m.block_way_7", "m.block_fhzz0a"]);
    let copy = (12, r#""id":10,"properties":{"n":"old shed"},"#);
    let second = names(&[copy, (9, bare.1), bare, numbered, shed]);
    assert_eq!((&second[..3], &*second[4]), (&first[..], "m.old_shed_10"));
}

#[test]
fn a_query_names_a_maps_points_and_corners() {
    let docks = ("docks.csv", "name,x,y\ncharger,0.5,0.5\nbench,8.5,0.5\nlost,2.5,1.5");
    let with = |query: &str| {
        let text =
            format!("{ROOM}map docks = \"docks.csv\"\npoint p = (1, 4)\nquery q = route {query}");
        linked(&text, &[("room.yaml", SCAN), ("scan.pgm", &scan(&[[2, 3]])), docks]).0
    };
    let left_out =
        "doubtful-map: `docks.lost` is left out: it is off the ground, or on another node";
    let compiler = with("p -> docks.bench");
    assert_eq!(messages(&compiler), [left_out]);
    let (built, model) = (build(&compiler), &compiler.analysis().model);
    let path = &built.output.as_ref().unwrap().routes[1].path;
    assert_eq!(
        Vec::from_iter(path.nodes.iter().map(|&it| model.node_name(it))),
        ["p", "docks.bench"]
    );
    assert_eq!(length(&built), 8.0);
    assert!(built.output.unwrap().bundle.site().node("docks.charger").is_ok());

    for (query, message) in [
        ("p -> docks.lost", "point-inside-obstacle: `docks.lost` is inside `room.block_"),
        ("p -> docks.bnch", "unknown-name: the map `docks` has no shape or point `bnch`"),
        ("p -> docks", "no-such-vertex: `docks` is a map"),
        ("p.x -> p", "no-such-vertex: `p` is no map"),
        ("p -> docks.bench[0]", "no-such-vertex: `docks.bench` is a point"),
    ] {
        assert!(messages(&with(query))[0].starts_with(message), "{:?}", messages(&with(query)));
    }
    assert_eq!(with("p -> docks.lost").analysis().diagnostics[0].fixes, []);
    assert_eq!(
        with("p -> docks.bnch").analysis().diagnostics[0].fixes[0].title,
        "Change to `bench`"
    );
}

#[test]
fn a_missing_layer_offers_the_layers_that_there_are() {
    let line = |layer, y| format!("0 LINE 8 {layer} 10 0 20 {y} 11 9 21 {y}");
    let drawing =
        format!("0 SECTION 2 ENTITIES {} {} 0 ENDSEC 0 EOF", line("A-WALL", 0), line("GRID", 3));
    let drawing = drawing.replace(' ', "\n");
    for (text, titles) in [
        ("map a = \"a.dxf\" unit m", &["Add `layer \"A-WALL\"`", "Add `layer \"GRID\"`"]),
        (
            "map a = \"a.dxf\" layer GIRD unit m",
            &["Change to `\"GRID\"`", "Change to `\"A-WALL\"`"],
        ),
    ] {
        let (mut compiler, _) = linked(text, &[("a.dxf", &drawing)]);
        let fixes = compiler.analysis().diagnostics[0].fixes.clone();
        assert_eq!(Vec::from_iter(fixes.iter().map(|fix| &fix.title)), titles);
        compiler.set_text(&fixes[0].apply(text));
        assert_eq!((messages(&compiler), compiler.analysis().model.obstacles.len()), (vec![], 1));
    }
}

#[test]
fn a_wrong_option_is_named() {
    for (options, message) in [
        ("gap 1 gap 2", "invalid-option: `gap` is given twice"),
        ("unit yards", "invalid-option: `unit` does not take this value"),
        ("clip (1, 1) to (0, 0)", "invalid-option: `clip` does not take this value"),
        ("gap wide", "unknown-name: no `let` is named `wide`"),
        ("lyer WALL", "syntax: a map has no option `lyer`"),
        ("--layer WALL", "syntax: an option is written without `--` here"),
    ] {
        assert_eq!(messages(&with_yard(&format!("map yard = \"yard.wkt\" {options}"))), [message]);
    }
}

#[test]
fn maps_share_the_frame_that_the_text_fixes() {
    let house =
        |x: f64| format!("SRID=4326;POLYGON (({x} 52, {0} 52, {0} 52.0001, {x} 52))\n", x + 1e-4);
    let text = "map town = \"town.wkt\"";
    let (mut compiler, memory) = linked(text, &[("town.wkt", &house(5.0))]);
    let warning = compiler.analysis().diagnostics[0].clone();
    let fixed = warning.fixes[0].apply(text);
    assert_eq!(fixed, format!("crs \"EPSG:4326\" origin (5, 52)\n{text}"));
    compiler.set_text(&fixed);
    let before = corners(&compiler);
    assert!(save(&mut compiler, &memory, "town.wkt", &[5.0, 5.1, 5.2].map(house).concat()));
    assert!(messages(&compiler).is_empty() && corners(&compiler).is_superset(&before));

    // 52.155174° N, 5.387206° E is the origin of the Dutch grid, at (155000, 463000).
    memory.save("mast.wkt", "SRID=28992;POINT (155100 463000)");
    for (crs, at) in [
        ("\"EPSG:4326\" origin (5.387206, 52.155174)", 100.0),
        ("\"EPSG:28992\" origin (155050, 463000)", 50.0),
    ] {
        compiler.set_text(&format!("crs {crs}\nmap mast = \"mast.wkt\""));
        let [x, y] = compiler.analysis().model.points[0].at.to_units();
        assert!((x - at).hypot(y) < 2.0, "{x} {y}");
    }
    compiler.set_text(&format!("crs \"local\"\n{text}"));
    assert!(messages(&compiler)[0].contains("has no place on the earth"));
}

#[test]
fn any_param_can_be_overridden() {
    let mut overrides = Overrides::default();
    for (name, value) in
        [("clearance", "0.25"), ("Scheme", "CONES"), ("y-axis", "down"), ("epsilon", "1")]
    {
        overrides.set(name, value).unwrap();
    }
    let mut compiler = with_yard("param clearance = 3\nmap yard = \"yard.wkt\"");
    compiler.set_overrides(overrides);
    let typed = with_yard(
        "param clearance = 0.25\nparam scheme = cones\nparam y_axis = down\nparam epsilon = 1\nmap yard = \"yard.wkt\"",
    );
    assert_eq!(compiler.analysis().model.params, typed.analysis().model.params);
    assert_eq!(build(&compiler).output.unwrap().bytes, build(&typed).output.unwrap().bytes);

    overrides.set("range", "5").unwrap();
    compiler.set_overrides(overrides);
    assert!(messages(&compiler)[0].starts_with("scheme-needs-sight"));
    for (name, value) in [("clearence", "1"), ("clearance", "-1"), ("range", "0"), ("nodes", "1")] {
        assert!(overrides.set(name, value).is_err(), "{name}");
    }
}
