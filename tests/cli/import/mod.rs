//! `import` on each format, from the file to its routes.

mod cases;
mod cells;
mod drawings;
mod gis;
mod kinds;
mod levels;
mod office;
mod random;
mod silence;

use std::fs;

use serde_json::Value;

use crate::sandbox::{Sandbox, repository};

/// A folder with copies of these files of the repository.
fn with_files(paths: &[&str]) -> Sandbox {
    let sandbox = Sandbox::new();
    for path in paths {
        sandbox.write(path.rsplit('/').next().unwrap(), fs::read(repository(path)).unwrap());
    }
    sandbox
}

impl Sandbox {
    /// Imports to `site.domain`, which must pass `check`, and gives the summary.
    #[track_caller]
    fn import(&self, arguments: &str) -> Value {
        let summary =
            self.domc(&format!("import {arguments} -o site.domain -f --json")).exits(0).json();
        self.domc("check site.domain").exits(0);
        summary
    }

    #[track_caller]
    fn refuses(&self, arguments: &str, cause: &str) {
        self.domc(&format!("import {arguments} -o refused.domain")).exits(1).says(cause);
        assert!(!self.path("refused.domain").exists());
    }

    fn text(&self, name: &str) -> String {
        String::from_utf8(self.read(name)).unwrap()
    }

    /// The length of the shortest route in `site.domain`, if there is one.
    fn distance(&self, ends: &str) -> Option<f64> {
        self.domc("build site.domain --max-stretch 1").exits(0);
        self.domc(&format!("route site.routes {ends} --json")).exits(0).json()["length"].as_f64()
    }
}

#[track_caller]
fn assert_near(found: Option<f64>, right: f64, tolerance: f64) {
    assert!(found.is_some_and(|it| (it - right).abs() <= tolerance), "{found:?} is not {right}");
}

#[track_caller]
fn assert_mentions(part: &Value, words: &str) {
    assert!(part.to_string().contains(words), "no {words:?} in {part}");
}

#[track_caller]
fn assert_extent(summary: &Value, right: [f64; 4], tolerance: f64) {
    (0..4).for_each(|side| assert_near(summary["extent"][side].as_f64(), right[side], tolerance));
}
