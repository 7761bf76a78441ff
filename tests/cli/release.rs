//! What worked in the release still does. `tests/release` holds its files and its answers.

#[path = "../release/answers.rs"]
mod answers;

use std::fs::{self, File};

use serde_json::{Deserializer, Value, json};

use self::answers::{Keep, assert_kept, folder, program, released};
use crate::sandbox::{Run, Sandbox};

const DOMAINS: [&str; 5] = ["accepted", "courtyards", "game-level", "sensor-yard", "warehouse"];
const SCHEMES: [&str; 3] = ["recursive", "runs", "cones"];

/// A sandbox with a copy of the release's files.
fn sandbox() -> Sandbox {
    let sandbox = Sandbox::new();
    for part in ["bundles", "domains", "maps"] {
        fs::create_dir(sandbox.path(part)).unwrap();
        for file in fs::read_dir(folder().join(part)).unwrap().map(Result::unwrap) {
            fs::copy(file.path(), sandbox.path(part).join(file.file_name())).unwrap();
        }
    }
    fs::copy(folder().join("names.pairs"), sandbox.path("names.pairs")).unwrap();
    sandbox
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

#[test]
fn flags_statuses_codes_and_json_keys_stay() {
    let sandbox = sandbox();
    let calls = fs::read_to_string(folder().join("calls.txt")).unwrap();
    let calls = calls.lines().filter(|line| !line.is_empty() && !line.starts_with('#'));
    let answers = calls.map(|line| {
        let loose = line.strip_prefix("~ ").map(|call| (call, Keep::KeysAndTypes));
        let (call, keep) = loose.unwrap_or((line, Keep::Values));
        (answer(call, &run(&sandbox, call)), keep)
    });
    assert_kept("calls.jsonl", &answers.collect::<Vec<_>>());
}

#[test]
fn released_domains_give_the_same_bundles_and_tables() {
    let sandbox = sandbox();
    let assert_makes = |call: String, name: String| {
        run(&sandbox, &format!("{call} -o {name}")).exits(0);
        let today = sandbox.read(&name);
        assert!(today == released(&name, &today), "`{call}` no longer gives {name}");
    };
    for domain in DOMAINS {
        assert_makes(format!("build domains/{domain}.domain"), format!("bundles/{domain}.routes"));
    }
    for scheme in SCHEMES {
        let (bundle, table) =
            (format!("bundles/names.{scheme}.routes"), format!("bundles/names.{scheme}.table"));
        assert_makes(format!("build domains/names.domain --scheme {scheme}"), bundle.clone());
        assert_makes(format!("inspect {bundle} by"), table);
    }
}
