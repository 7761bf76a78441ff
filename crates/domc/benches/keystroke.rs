//! How long the real language server takes from a keystroke to its first diagnostics, on 4,000
//! nodes, as a share of a cold build. Run it with `cargo bench -p domc --bench keystroke`.
//! With `-- FILE.domain`, it types into a query that it adds to that site instead.

#[path = "../../compiler/benches/shared/building.rs"]
mod building;
#[path = "../../../tests/lsp/editor.rs"]
#[expect(dead_code, reason = "the tests use more of it")]
mod editor;
#[path = "../../../tests/lsp/wire.rs"]
mod wire;

use std::path::Path;
use std::process::{Command, ExitCode};
use std::sync::Arc;
use std::time::{Duration, Instant};
use std::{env, fs, thread};

use domc_compiler::Compiler;
use domc_files::Folder;
use serde_json::{Value, json};

use self::building::building;
use self::editor::{Editor, each, rich};

const SERVER_ENVIRONMENT: &[(&str, &str)] = &[];
const KEYSTROKES: usize = 60;
const COLD_BUILDS: usize = 7;
/// Among free-standing obstacles, a median may take at most one such part of a cold build.
const PARTS: f64 = 40.0;
/// In a building, whose tables are quicker to make, it may take this long.
const LONGEST: Duration = Duration::from_millis(5);
const LONGEST_WITH_MAPS: Duration = Duration::from_millis(10);

/// Lines in the middle of the file, for the keystrokes to land in.
const TARGETS: &str = "\
# a comment
obstacle typed = polygon [(-90.5, -90), (-80, -89), (-85, -80)]
obstacle nudged = polygon [(-70.5, -91), (-60, -88), (-65, -81)]
";

/// One character, and the diagnostics that it must cause.
struct Keystroke {
    name: &'static str,
    place: &'static str,
    types: &'static str,
    codes: &'static [&'static str],
}

const CASES: [Keystroke; 3] = [
    Keystroke { name: "comment", place: "# a |comment", types: "x", codes: &[] },
    Keystroke { name: "coordinate", place: "(-90.5|, -90)", types: "1", codes: &[] },
    Keystroke { name: "typo", place: "poly|gon [(-90.5", types: "q", codes: &["syntax"] },
];

fn main() -> ExitCode {
    if let Some(file) = env::args().skip(1).find(|argument| !argument.starts_with("--")) {
        return ExitCode::from(u8::from(!measure_file(&Path::new(&file).canonicalize().unwrap())));
    }
    let yard = format!("floor yard = rect (-99, -99) to (-50, -70)\n{TARGETS}");
    let are_met = [
        measure("octagons", &octagons(), |cold| cold.div_f64(PARTS)),
        measure("a building", &(building(13, 0.0) + &yard), |_| LONGEST),
        measure("a building with clearance", &(building(10, 0.25) + &yard), |_| LONGEST),
    ];
    if are_met.contains(&false) { ExitCode::FAILURE } else { ExitCode::SUCCESS }
}

/// Tells whether every median is within the `limit` for a cold build's time.
fn measure(name: &str, text: &str, limit: fn(Duration) -> Duration) -> bool {
    let (cold, length, nodes) = cold_build(text);
    println!("{name}, {nodes} nodes: a cold build takes {:.0} ms\n", milliseconds(cold));
    println!("keystroke   server       median ms  share    95% ms  share");

    let mut editor = Editor::with(text);
    let mut slowest = Duration::ZERO;
    for case in &CASES {
        let idle = report(case.name, "idle", case.when_idle(&mut editor), cold);
        let busy = report(case.name, "building", case.while_building(&mut editor, cold), cold);
        slowest = slowest.max(idle).max(busy);
    }

    editor.settle();
    assert_eq!(editor.text, text);
    let lens = editor.lenses().remove(0);
    let shown: f64 = lens.split(' ').nth(1).unwrap().parse().unwrap();
    assert!((shown - length).abs() < 1e-3, "the server says {lens}, a cold build {length}");
    let (limit, is_met) = (milliseconds(limit(cold)), slowest <= limit(cold));
    println!("\nevery median within {limit:.1} ms: {}\n", if is_met { "yes" } else { "no" });
    is_met
}

/// The same for a site of the user's, which may have linked maps, beside a cold analysis that reads them.
fn measure_file(file: &Path) -> bool {
    let analyse = |text: &str| {
        let (start, mut compiler) = (Instant::now(), Compiler::new(text));
        compiler.set_files(Arc::new(Folder::of(file)));
        (Arc::clone(compiler.analysis()), start.elapsed())
    };
    let site = fs::read_to_string(file).unwrap();
    let (analysis, cold) = analyse(&site);
    let model = &analysis.model;
    let [from, to] =
        [model.nodes().next(), model.nodes().last()].map(|it| model.node_name(it.unwrap()));
    println!("{} nodes: a cold analysis takes {:.0} ms\n", model.node_count(), milliseconds(cold));
    println!("keystroke   server       median ms  share    95% ms  share");

    let mut editor = Editor::start(rich());
    editor.uri = format!("file://{}", file.display());
    editor.open(&format!("{site}\nquery typed = route {from} -> {to} expect hops < 900000\n"));
    assert_eq!(editor.final_diagnostics(), [] as [Value; 0]);
    let cases = [
        Keystroke { name: "query", place: "hops < 900000|", types: "0", codes: &[] },
        Keystroke { name: "typo", place: "expect ho|ps < 900000", types: "q", codes: &["syntax"] },
    ];
    let medians = cases.map(|case| report(case.name, "idle", case.when_idle(&mut editor), cold));
    let is_met = medians.iter().all(|median| *median <= LONGEST_WITH_MAPS);
    println!("\nevery median within {LONGEST_WITH_MAPS:?}: {}", if is_met { "yes" } else { "no" });
    is_met
}

/// A generated site that makes 4,000 nodes with the targets.
fn octagons() -> String {
    let mut generate = Command::new(env!("CARGO_BIN_EXE_domc"));
    let output = generate.args(["generate", "--nodes", "3994"]).output().unwrap();
    let text = String::from_utf8(output.stdout).unwrap();
    text.replace("obstacle o250 ", &format!("{TARGETS}obstacle o250 "))
}

/// The median time from text to bundle, with no process to start, the query's length and the nodes.
fn cold_build(text: &str) -> (Duration, f64, usize) {
    let timed = |_| {
        let start = Instant::now();
        let build = Compiler::new(text).snapshot().build().unwrap();
        let elapsed = start.elapsed();
        (elapsed, build.output.unwrap().routes[0].path.length, build.analysis.model.node_count())
    };
    let mut builds: Vec<_> = (0..COLD_BUILDS).map(timed).collect();
    builds.sort_by_key(|&(time, ..)| time);
    builds[COLD_BUILDS / 2]
}

impl Keystroke {
    fn when_idle(&self, editor: &mut Editor) -> Vec<Duration> {
        let sample = |_| {
            editor.settle();
            self.time(editor)
        };
        (0..KEYSTROKES).map(sample).collect()
    }

    /// Starts a build with another edit, and types at moments spread over its first half.
    fn while_building(&self, editor: &mut Editor, cold: Duration) -> Vec<Duration> {
        let mut times = Vec::new();
        while times.len() < KEYSTROKES {
            let place = editor.cursor("(-70.5|, -91)");
            let digits = format!("{:05}", editor.version);
            editor.change(insertion(&place, &digits));
            editor.first_diagnostics();
            let building = editor.version;
            thread::sleep(cold.mul_f64(0.5 * times.len() as f64 / KEYSTROKES as f64));
            let time = self.time(editor);
            let is_ready = |it: &&Value| it["version"] == building && it["state"] == "ready";
            if !editor.received("domc/status").iter().any(is_ready) {
                times.push(time);
            }
            editor.change(deletion(&place, &digits));
        }
        times
    }

    /// Types the character, waits for its diagnostics, and takes it back.
    fn time(&self, editor: &mut Editor) -> Duration {
        let place = editor.cursor(self.place);
        editor.wire.log.clear();
        let message = editor.record(insertion(&place, self.types));
        let start = Instant::now();
        editor.wire.notify("textDocument/didChange", message);
        let found = editor.first_diagnostics();
        let elapsed = start.elapsed();
        assert_eq!(each(&found, "code"), self.codes);
        editor.change(deletion(&place, self.types));
        elapsed
    }
}

fn insertion(place: &Value, text: &str) -> Value {
    json!([{ "range": { "start": place, "end": place }, "text": text }])
}

fn deletion(place: &Value, text: &str) -> Value {
    let character = place["character"].as_u64().unwrap() + text.len() as u64;
    let end = json!({ "line": place["line"], "character": character });
    json!([{ "range": { "start": place, "end": end }, "text": "" }])
}

/// Prints a row, and returns its median.
fn report(keystroke: &str, server: &str, mut times: Vec<Duration>, cold: Duration) -> Duration {
    times.sort();
    let [median, slow] = [50, 95].map(|percent| times[(times.len() * percent).div_ceil(100) - 1]);
    let cell = |time| format!("{:9.2}  1/{:<4.0}", milliseconds(time), cold.div_duration_f64(time));
    println!("{keystroke:11} {server:12} {}{}", cell(median), cell(slow));
    median
}

fn milliseconds(time: Duration) -> f64 {
    1e3 * time.as_secs_f64()
}
