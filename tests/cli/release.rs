//! What worked in a release still does. `tests/release` holds the files and answers of each.

#[path = "../release/answers.rs"]
mod answers;

use std::fs::{self, File};
use std::path::Path;

use domc_tables::Bundle;
use serde_json::{Deserializer, Value, json};

use self::answers::{Keep, MOST_GROWTH, assert_kept, folder, program, released};
use crate::sandbox::{Run, Sandbox};

/// A release, and how it made the files in its `bundles`. Each is a name and a call without `-o`.
struct Release {
    commit: &'static str,
    bundles: &'static [(&'static str, &'static str)],
    tables: &'static [(&'static str, &'static str)],
}

const FIRST: Release = Release {
    commit: "e855164",
    bundles: &[
        ("accepted", "build domains/accepted.domain"),
        ("courtyards", "build domains/courtyards.domain"),
        ("game-level", "build domains/game-level.domain"),
        ("sensor-yard", "build domains/sensor-yard.domain"),
        ("warehouse", "build domains/warehouse.domain"),
        ("names.recursive", "build domains/names.domain --scheme recursive"),
        ("names.runs", "build domains/names.domain --scheme runs"),
        ("names.cones", "build domains/names.domain --scheme cones"),
    ],
    tables: &[
        ("names.recursive", "inspect bundles/names.recursive.routes by"),
        ("names.runs", "inspect bundles/names.runs.routes by"),
        ("names.cones", "inspect bundles/names.cones.routes by"),
    ],
};

const SECOND: Release = Release {
    commit: "a3e8a29",
    bundles: &[
        ("accepted", "build domains/accepted.domain"),
        ("discs", "build domains/discs.domain"),
        ("game", "build domains/game.domain"),
        ("hops", "build domains/hops.domain"),
        ("motes", "build domains/motes.domain"),
        ("room", "build domains/room.domain"),
        ("rooms", "build domains/rooms.domain"),
        ("moved", "build domains/moved.domain --from bundles/rooms.routes"),
        ("sensors", "build domains/sensors.domain"),
        ("walled-warehouse", "build domains/walled-warehouse.domain"),
    ],
    tables: &[
        ("rooms", "inspect bundles/rooms.routes seat[0]"),
        ("motes", "inspect bundles/motes.routes east"),
    ],
};

/// Copies the files of a folder and of those in it.
fn copy(from: &Path, to: &Path) {
    fs::create_dir_all(to).unwrap();
    for entry in fs::read_dir(from).unwrap().map(Result::unwrap) {
        match entry.path().is_dir() {
            true => copy(&entry.path(), &to.join(entry.file_name())),
            false => drop(fs::copy(entry.path(), to.join(entry.file_name())).unwrap()),
        }
    }
}

/// Runs arguments, and what follows `<<` as standard input.
fn run(sandbox: &Sandbox, call: &str) -> Run {
    let (arguments, input) = call.split_once(" << ").unwrap_or((call, ""));
    sandbox.write("input", input.replace("\\n", "\n"));
    let input = File::open(sandbox.path("input")).unwrap();
    Run::of(sandbox.program(program()).args(arguments.split(' ')).stdin(input))
}

/// All that a script may rely on: the exit status, the codes of messages, and any JSON.
fn answer(call: &str, run: &Run) -> Value {
    let codes = run.stderr.lines().filter_map(|line| line.split_once("]:")?.0.split_once('['));
    let codes = codes.filter(|(severity, _)| ["error", "warning"].contains(severity));
    let codes: Vec<_> = codes.map(|(severity, code)| format!("{severity} {code}")).collect();
    let json =
        if call.contains("--json") || run.stdout.starts_with('{') { &run.stdout } else { "" };
    let lines = Deserializer::from_str(json).into_iter::<Value>();
    let lines: Vec<_> = lines.map(|it| it.unwrap_or_else(|_| panic!("{call}: {json}"))).collect();
    json!({ "call": call, "status": run.status, "codes": codes, "lines": lines })
}

impl Release {
    /// A sandbox with a copy of its files.
    fn sandbox(&self) -> Sandbox {
        let sandbox = Sandbox::new();
        copy(&folder(self.commit), &sandbox.path(""));
        sandbox
    }

    /// A new build need not give the released bytes, only tables that are as good.
    fn assert_builds_as_well(&self) {
        for (name, call) in self.bundles {
            let (sandbox, name) = (self.sandbox(), format!("bundles/{name}.routes"));
            run(&sandbox, &format!("{call} -o new.routes")).exits(0);
            run(&sandbox, "verify new.routes").exits(0);
            let bytes = sandbox.read("new.routes");
            let files = [released(self.commit, &name, &bytes), bytes];
            let [old, new] = files.each_ref().map(|it| Bundle::from_bytes(it).unwrap());
            assert_eq!(new.format_version(), old.format_version(), "{name}");
            assert_eq!(new.stretch_bound(), old.stretch_bound(), "{name}");
            let [old, new] = files.map(|it| it.len() as f64);
            assert!(new <= MOST_GROWTH * old, "{name} had {old} bytes, and has {new}");
        }
    }

    /// The released bundles give the tables that devices already hold.
    fn assert_gives_the_same_tables(&self) {
        let sandbox = self.sandbox();
        for (name, call) in self.tables {
            run(&sandbox, &format!("{call} -o new.table")).exits(0);
            let (name, today) = (format!("bundles/{name}.table"), sandbox.read("new.table"));
            assert!(today == released(self.commit, &name, &today), "`{call}` does not give {name}");
        }
    }

    /// Flags, exit statuses, codes, JSON keys, and the routes by its bundles.
    fn assert_answers_alike(&self) {
        let sandbox = self.sandbox();
        let calls = fs::read_to_string(sandbox.path("calls.txt")).unwrap();
        let calls = calls.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
        let answers = calls.map(|line| {
            let (call, keep) = match line.split_once(' ') {
                Some(("~", call)) => (call, Keep::KeysAndTypes),
                Some(("+", call)) => (call, Keep::ValuesOfSite),
                _ => (line, Keep::Values),
            };
            (answer(call, &run(&sandbox, call)), keep)
        });
        assert_kept(self.commit, "calls.jsonl", &answers.collect::<Vec<_>>());
    }

    /// When recording, each step stores files that the next one reads.
    fn assert_still_works(&self) {
        self.assert_builds_as_well();
        self.assert_gives_the_same_tables();
        self.assert_answers_alike();
    }
}

#[test]
fn the_files_and_calls_of_e855164_still_work() {
    FIRST.assert_still_works();
}

#[test]
fn the_files_and_calls_of_a3e8a29_still_work() {
    SECOND.assert_still_works();
}
