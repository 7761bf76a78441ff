//! The stored answers of the releases, and what it takes for an answer to be as good.
//!
//! With `DOMC_RECORD` set to a released binary, the tests run that one and store what it says.

use std::ffi::OsString;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::Value;

/// Keys whose values are wording or depend on the run. They keep only their type.
const FREE: &[&str] = &["message", "help", "labels", "locked", "ms", "build_ms", "ran"];
/// Keys whose values depend on which of many valid tables a build has made.
const OF_TABLES: &[&str] = &[
    "bits_max",
    "bits_mean",
    "busiest",
    "bytes",
    "changed",
    "coordinates",
    "entries_max",
    "entries_mean",
    "entriesMean",
    "header_bits_max",
    "header_bits_mean",
    "hops",
    "hops_mean",
    "label_bits_mean",
    "label_entries_max",
    "label_entries_mean",
    "length",
    "path",
    "stretch",
    "stretch_max",
    "stretch_mean",
    "tables_changed",
];
/// Lists that may gain items: the lines of an output, and the stages of a build.
const GROWING: &[&str] = &["lines", "codes", "stages"];
/// A new bundle may be this many times as large as the released one.
pub(crate) const MOST_GROWTH: f64 = 1.05;
/// Sums of lengths may be taken in another order.
const TOLERANCE: f64 = 1e-9;

/// How much of an answer must stay.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Keep {
    KeysAndTypes,
    /// All values but those [of tables](OF_TABLES).
    ValuesOfSite,
    Values,
}

/// The binary under test.
pub(crate) fn program() -> OsString {
    std::env::var_os("DOMC_RECORD").unwrap_or_else(|| env!("CARGO_BIN_EXE_domc").into())
}

/// A release's folder, which is named after its commit.
pub(crate) fn folder(release: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/release").join(release)
}

/// What the release gave in place of `today`.
pub(crate) fn released(release: &str, name: &str, today: &[u8]) -> Vec<u8> {
    let path = folder(release).join(name);
    if std::env::var_os("DOMC_RECORD").is_some() {
        fs::write(&path, today).unwrap();
    }
    fs::read(&path).unwrap_or_else(|error| panic!("{name}: {error}"))
}

/// Holds each answer to its line of the file `name`. An answer says what was asked under `call`.
pub(crate) fn assert_kept(release: &str, name: &str, answers: &[(Value, Keep)]) {
    let today: String = answers.iter().map(|(answer, _)| format!("{answer}\n")).collect();
    let stored = String::from_utf8(released(release, name, today.as_bytes())).unwrap();
    assert_eq!(stored.lines().count(), answers.len(), "{name} has a line for each call");
    let broken = stored.lines().zip(answers).filter_map(|(old, (new, keep))| {
        let old: Value = serde_json::from_str(old).unwrap();
        assert_eq!(old["call"], new["call"]);
        let loss = loss("", &old["status"], &new["status"], Keep::Values)
            .map(|loss| format!(".status{loss}"))
            .or_else(|| loss("", &old, new, *keep))?;
        Some(format!("{}: {loss}", old["call"]))
    });
    let broken: Vec<String> = broken.collect();
    assert!(broken.is_empty(), "these differ from {release}:\n{}", broken.join("\n"));
}

/// The first thing that `old`, the value of `key`, has and `new` lacks, with the path to it.
fn loss(key: &str, old: &Value, new: &Value, keep: Keep) -> Option<String> {
    let is_free = FREE.contains(&key) || keep == Keep::ValuesOfSite && OF_TABLES.contains(&key);
    let keep = if is_free { Keep::KeysAndTypes } else { keep };
    let is_kept = match (old, new) {
        (Value::Object(old), Value::Object(new)) => {
            return old.iter().find_map(|(key, old)| match new.get(key) {
                Some(new) => Some(format!(".{key}{}", loss(key, old, new, keep)?)),
                None => Some(format!(".{key} is gone")),
            });
        }
        (Value::Array(old), Value::Array(new)) => return loss_in_list(key, old, new, keep),
        (Value::Number(old), Value::Number(new)) => {
            let [a, b] = [old, new].map(|number| number.as_f64().unwrap());
            let is_near =
                (a - b).abs() <= TOLERANCE * a.abs() || key == "bytes" && b <= MOST_GROWTH * a;
            (old.is_f64() || !new.is_f64()) && (is_near || keep == Keep::KeysAndTypes)
        }
        _ if keep != Keep::KeysAndTypes => old == new,
        _ => std::mem::discriminant(old) == std::mem::discriminant(new),
    };
    (!is_kept).then(|| format!(" was {old}, and is {new}"))
}

fn loss_in_list(key: &str, old: &[Value], new: &[Value], keep: Keep) -> Option<String> {
    let is_fixed = keep != Keep::KeysAndTypes && !GROWING.contains(&key);
    if is_fixed && old.len() != new.len() {
        return Some(format!(" had {} items, and has {}", old.len(), new.len()));
    }
    old.iter().enumerate().find_map(|(index, old)| {
        if !is_fixed && new.iter().any(|new| loss("", old, new, keep).is_none()) {
            return None;
        }
        let in_its_place = new.get(index).map(|new| loss("", old, new, keep));
        Some(format!("[{index}]{}", in_its_place.unwrap_or(Some(" is gone".into()))?))
    })
}

#[test]
fn additions_pass_and_losses_do_not() {
    use serde_json::json;

    let old = json!({ "n": 1, "path": ["a"], "stages": [{ "name": "parse", "ms": 0.5 }] });
    let with = |key: &str, value: Value| {
        let mut new = old.clone();
        new[key] = value;
        [Keep::KeysAndTypes, Keep::ValuesOfSite, Keep::Values]
            .map(|keep| loss("", &old, &new, keep).is_none())
    };
    let stage = |name| json!({ "name": name, "ms": 7.5, "more": 1 });
    assert_eq!(with("more", json!(1)), [true; 3]);
    assert_eq!(with("stages", json!([stage("ground"), stage("parse")])), [true; 3]);
    assert_eq!(with("stages", json!([stage("ground")])), [true, false, false]);
    assert_eq!(with("n", json!(2)), [true, false, false]);
    assert_eq!(with("path", json!(["a", "b"])), [true, true, false]);
    assert_eq!(with("stages", json!([{ "name": "parse" }])), [false; 3]);
    for other_type in [json!(1.0), json!("1"), json!(null)] {
        assert_eq!(with("n", other_type), [false; 3]);
    }
}
