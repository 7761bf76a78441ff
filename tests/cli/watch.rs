//! `domc build --watch`, followed through its output.

use std::collections::BTreeSet;
use std::fs;
use std::io::{self, BufRead, BufReader};
use std::process::Child;
use std::sync::mpsc::{Receiver, channel};
use std::thread;
use std::time::Duration;

use serde_json::Value;

use crate::mending::{hall, tables_in};
use crate::sandbox::{Sandbox, YARD};

struct Watch {
    child: Child,
    /// Standard output and standard error together.
    lines: Receiver<String>,
}

impl Watch {
    fn start(sandbox: &Sandbox, flags: &str) -> Self {
        let (reader, writer) = io::pipe().unwrap();
        let mut command = sandbox.command(&format!("build yard.domain --watch {flags}"));
        let child = command.stderr(writer.try_clone().unwrap()).stdout(writer).spawn().unwrap();
        let (sender, lines) = channel();
        thread::spawn(move || {
            BufReader::new(reader).lines().map_while(Result::ok).try_for_each(|it| sender.send(it))
        });
        Self { child, lines }
    }

    /// Skips to the next line that holds `words`.
    #[track_caller]
    fn line_with(&self, words: &str) -> String {
        loop {
            let line = self.lines.recv_timeout(Duration::from_secs(60)).expect(words);
            if line.contains(words) {
                return line;
            }
        }
    }

    #[track_caller]
    fn build(&self) -> Value {
        serde_json::from_str(&self.line_with("\"stages\"")).unwrap()
    }

    /// Of the stages from `visibility` to `tables`, those that ran in the next build.
    #[track_caller]
    fn heavy_stages(&self) -> Vec<String> {
        let build = self.build();
        let ran = build["stages"].as_array().unwrap()[3..10].iter().filter(|it| it["ran"] == true);
        ran.map(|stage| stage["name"].as_str().unwrap().to_owned()).collect()
    }
}

impl Drop for Watch {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}

fn save_by_rename(sandbox: &Sandbox, text: &str) {
    sandbox.write("yard.domain~", text);
    fs::rename(sandbox.path("yard.domain~"), sandbox.path("yard.domain")).unwrap();
}

#[test]
fn only_what_an_edit_changed_runs_again() {
    let sandbox = Sandbox::with_yard();
    let watch = Watch::start(&sandbox, "--json");
    assert_eq!(watch.heavy_stages().len(), 7);
    sandbox.write("yard.domain", format!("{YARD}# a comment"));
    assert_eq!(watch.heavy_stages(), [""; 0]);
    save_by_rename(&sandbox, &format!("{YARD}param epsilon = 0.1"));
    assert_eq!(watch.heavy_stages()[0], "centres");
    save_by_rename(&sandbox, &format!("{YARD}point north = (2, 20)"));
    assert_eq!(watch.heavy_stages().len(), 7);

    sandbox.domc("build yard.domain -o clean").exits(0);
    assert_eq!(sandbox.read("yard.routes"), sandbox.read("clean"));
}

#[test]
fn errors_keep_the_last_bundle_and_its_stages() {
    let sandbox = Sandbox::with_yard();
    let watch = Watch::start(&sandbox, "");
    assert!(watch.line_with("reused").ends_with("nothing"));
    let good = sandbox.read("yard.routes");
    save_by_rename(&sandbox, &YARD.replace("(9, 0)", "(9, 0"));
    watch.line_with("error[syntax]");
    watch.line_with("the bundle stays as it was");
    save_by_rename(&sandbox, "");
    watch.line_with("yard.domain is empty");
    save_by_rename(&sandbox, " \n");
    watch.line_with("yard.domain is empty");
    assert_eq!(sandbox.read("yard.routes"), good);
    save_by_rename(&sandbox, YARD);
    assert!(watch.line_with("reused").contains("visibility, trees"));
}

#[test]
fn the_file_may_start_broken_and_go_missing() {
    let sandbox = Sandbox::new();
    sandbox.write("yard.domain", "point a =");
    let watch = Watch::start(&sandbox, "--json");
    watch.line_with("error[syntax]");

    fs::remove_file(sandbox.path("yard.domain")).unwrap();
    sandbox.write("yard.domain", YARD);
    assert_eq!(watch.build()["nodes"], 9);

    fs::remove_file(sandbox.path("yard.domain")).unwrap();
    watch.line_with("cannot read yard.domain");
    sandbox.domc("verify yard.routes").exits(0);
    sandbox.write("yard.domain", "point a = (0, 0)");
    assert_eq!(watch.build()["nodes"], 1);
}

#[test]
fn a_file_that_starts_empty_keeps_the_old_bundle() {
    let sandbox = Sandbox::with_bundle();
    let good = sandbox.read("yard.routes");
    sandbox.write("yard.domain", "");
    let watch = Watch::start(&sandbox, "--json");
    watch.line_with("the bundle stays as it was");
    assert_eq!(sandbox.read("yard.routes"), good);
}

#[test]
fn after_a_failed_write_the_same_text_is_built_again() {
    let sandbox = Sandbox::with_yard();
    fs::create_dir(sandbox.path("out")).unwrap();
    let watch = Watch::start(&sandbox, "--json -o out/yard.routes");
    watch.build();
    fs::remove_dir_all(sandbox.path("out")).unwrap();
    save_by_rename(&sandbox, "point a = (0, 0)");
    watch.line_with("cannot write");
    fs::create_dir(sandbox.path("out")).unwrap();
    save_by_rename(&sandbox, "point a = (0, 0)");
    assert_eq!(watch.build()["nodes"], 1);
}

#[test]
fn a_newer_save_replaces_a_long_build() {
    let sandbox = Sandbox::new();
    sandbox.domc("generate --nodes 20000 -o yard.domain").exits(0);
    let watch = Watch::start(&sandbox, "--json --threads 1");
    watch.line_with("watching");
    save_by_rename(&sandbox, YARD);
    assert_eq!(watch.build()["nodes"], 9);
}

#[test]
#[cfg(unix)]
fn ctrl_c_ends_it() {
    use std::os::unix::process::ExitStatusExt;
    // Tests that run in the background ignore the signal, and so would the child. It inherits no handler.
    let always = std::sync::Arc::new(true.into());
    signal_hook::flag::register_conditional_default(signal_hook::consts::SIGINT, always).unwrap();
    let sandbox = Sandbox::with_yard();
    let mut watch = Watch::start(&sandbox, "--json");
    watch.build();
    sandbox.shell(&format!("kill -INT {}", watch.child.id())).exits(0);
    assert_eq!(watch.child.wait().unwrap().signal(), Some(2));
    assert_eq!(sandbox.files(), ["yard.domain", "yard.routes"]);
}

#[test]
fn each_build_mends_the_one_before_and_changed_tables_wait_in_their_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("yard.domain", hall(48.0, "point dock = (1, 1)"));
    sandbox.domc("build yard.domain").exits(0);
    sandbox.domc("build yard.domain -o by-hand").exits(0);
    let watch = Watch::start(&sandbox, "--from yard.routes --changed new --json");
    assert_eq!(watch.build()["tables_changed"], 0);
    let mut waiting = BTreeSet::new();
    for (x, dock) in [
        (49.5, "point dock = (1, 1)"),
        (49.0, "point dock = (9, 2)"),
        (49.0, "point quay = (9, 2)"),
    ] {
        save_by_rename(&sandbox, &hall(x, dock));
        let build = watch.build();
        assert_eq!(build["mended"], true);
        waiting.extend(
            build["changed"]
                .as_array()
                .unwrap()
                .iter()
                .map(|it| it.as_str().unwrap().replace("dock", "quay")),
        );
        sandbox.domc("build yard.domain --from by-hand -o by-hand").exits(0);
        assert_eq!(sandbox.read("yard.routes"), sandbox.read("by-hand"));
    }
    assert!(waiting.contains("quay"));
    assert_eq!(BTreeSet::from_iter(tables_in(&sandbox, "new").into_keys()), waiting);
}

#[test]
fn a_saved_map_changes_the_route_and_a_half_written_one_nothing() {
    let sandbox = crate::linked::with_maps();
    let site = "param max_stretch = 1\nmap lab = \"maps/lab.yaml\" simplify 0\nquery q = route (-0.5, 1) -> (1.5, 1.1)";
    sandbox.write("yard.domain", site);
    let watch = Watch::start(&sandbox, "--json");
    let hops = || watch.build()["queries"][0]["path"].as_array().unwrap().len() - 1;
    assert_eq!(hops(), 1);
    let (good, scan) =
        (sandbox.read("yard.routes"), String::from_utf8(sandbox.read("maps/lab.pgm")).unwrap());

    sandbox.write("maps/lab.pgm", &scan[..300]);
    watch.line_with("error[invalid-map]");
    watch.line_with("the bundle stays as it was");
    assert_eq!(sandbox.read("yard.routes"), good);

    let mut cells = Vec::from_iter(scan.split_whitespace());
    cells[4 + 5 * 24 + 6] = "0";
    sandbox.write("maps/lab.pgm", cells.join(" "));
    assert!(hops() > 1);
}
