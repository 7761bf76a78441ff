//! The awkward inputs of `tests/cases`, whose lengths were computed with GEOS and SciPy, and the
//! samples.

use std::fs;

use serde_json::json;

use crate::sandbox::{Sandbox, repository};

#[test]
fn every_case_gives_its_length_or_its_error() {
    let table = fs::read_to_string(repository("tests/cases/expected.tsv")).unwrap();
    assert_eq!(table.lines().count(), 21);
    for row in table.lines().skip(1) {
        let [file, from, to, expected] = row.split('\t').collect::<Vec<_>>()[..] else { panic!() };
        let sandbox = Sandbox::new();
        sandbox.write(file, fs::read(repository("tests/cases").join(file)).unwrap());
        let Ok(length) = expected.parse::<f64>() else {
            let diagnostics = sandbox.domc(&format!("check {file} --json")).exits(1).json_lines();
            let is_it =
                |it: &serde_json::Value| it["severity"] == "error" && it["code"] == expected;
            assert!(diagnostics.iter().any(is_it), "{file}: {diagnostics:?}");
            sandbox.domc(&format!("build {file}")).exits(1).says(expected);
            assert_eq!(sandbox.files(), [file]);
            continue;
        };
        for scheme in ["recursive", "runs", "cones"] {
            sandbox.domc(&format!("build {file} --scheme {scheme} --max-stretch 1 -o b")).exits(0);
            let route = sandbox.domc(&format!("route b {from} {to} --json")).exits(0).json();
            let error = route["length"].as_f64().unwrap() - length;
            assert!(error.abs() < 1e-6, "{file} with {scheme}: {route}");
            sandbox.domc("verify b").exits(0);
        }
    }
}

#[test]
fn every_site_gives_its_length_or_its_error_with_each_scheme() {
    let table = fs::read_to_string(repository("tests/cases/sites/expected.tsv")).unwrap();
    assert_eq!(table.lines().count(), 21);
    for row in table.lines().skip(1) {
        let [file, from, to, least, most] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!()
        };
        let sandbox = Sandbox::new();
        sandbox.write(file, fs::read(repository("tests/cases/sites").join(file)).unwrap());
        for scheme in ["recursive", "runs", "cones"] {
            let build =
                sandbox.domc(&format!("build {file} --scheme {scheme} --max-stretch 1 -o b"));
            if from.is_empty() {
                build.exits(1).says(&format!("[{least}]"));
                continue;
            }
            build.exits(0);
            let route = sandbox.domc(&format!("route b {from} {to} --json")).exits(0).json();
            let report = sandbox.domc("verify b --json").exits(0).json();
            assert_eq!(route["reachable"], least != "unreachable", "{file} with {scheme}");
            if let (Ok(least), Ok(most)) = (least.parse::<f64>(), most.parse()) {
                let length = route["length"].as_f64().unwrap();
                assert!((least..=most).contains(&length), "{file} with {scheme}: {route}");
            } else {
                assert_eq!((&route["length"], &route["hops"]), (&json!(null), &json!([])));
                assert!(report["unreachable"].as_u64().unwrap() > 0, "{file} with {scheme}");
            }
        }
    }
}

#[test]
fn samples_are_formatted_and_build_without_a_message() {
    let samples = fs::read_dir(repository("samples")).unwrap().map(|entry| entry.unwrap().path());
    let samples: Vec<_> =
        samples.filter(|it| it.extension().is_some_and(|it| it == "domain")).collect();
    assert!(samples.len() >= 4);
    for sample in samples {
        let sandbox = Sandbox::new();
        sandbox.write("a.domain", fs::read(sample).unwrap());
        for map in ["lab.yaml", "lab.pgm", "docks.csv"] {
            sandbox.write(map, fs::read(repository("samples").join(map)).unwrap());
        }
        for command in
            ["fmt --check a.domain", "check a.domain", "build a.domain", "verify a.routes"]
        {
            assert_eq!(sandbox.domc(command).exits(0).stderr, "");
        }
    }
}
