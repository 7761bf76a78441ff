//! `build --from` and `--changed`.

use std::collections::BTreeMap;
use std::fs;

use serde_json::Value;

use crate::sandbox::Sandbox;

/// Sixty pillars, and a crate and a dock that edits move.
pub(crate) fn hall(crate_x: f64, dock: &str) -> String {
    format!(
        "param scheme = runs\nparam epsilon = 0.1\nparam general_position = allow
        floor hall = rect (0, 0) to (100, 60)
        obstacle pillar = rect (4, 4) to (6, 7) repeat 10 by (10, 0.1) repeat 6 by (0.2, 9)
        obstacle crate = rect (0, 27) to (3, 30) move ({crate_x}, 0)
        {dock}\n"
    )
}

pub(crate) fn tables_in(sandbox: &Sandbox, folder: &str) -> BTreeMap<String, Vec<u8>> {
    let names = fs::read_dir(sandbox.path(folder)).unwrap().map(|it| it.unwrap().file_name());
    let names = names.map(|name| name.into_string().unwrap());
    names
        .map(|name| (name.replace(".table", ""), sandbox.read(&format!("{folder}/{name}"))))
        .collect()
}

fn with_hall() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("hall.domain", hall(48.0, "point dock = (1, 1)"));
    sandbox.domc("build hall.domain").exits(0);
    sandbox.write("hall.domain", hall(49.5, "point dock = (1, 1)"));
    sandbox
}

#[test]
fn the_folder_gets_the_tables_that_differ_and_nothing_else() {
    let sandbox = with_hall();
    let old = domc_tables::Bundle::from_bytes(&sandbox.read("hall.routes")).unwrap();
    let run =
        sandbox.domc("build hall.domain --from hall.routes --changed out/new --json").exits(0);
    let new = domc_tables::Bundle::from_bytes(&sandbox.read("hall.routes")).unwrap();
    let both = old.network().tables().iter().zip(new.network().tables());
    let differ = both.filter(|(old, new)| old != new);
    let differ = BTreeMap::from_iter(
        differ.map(|(_, it)| (new.site().name(it.node()).to_string(), it.to_bytes())),
    );
    assert!((1..60).contains(&differ.len()), "{}", differ.len());
    assert_eq!(tables_in(&sandbox, "out/new"), differ);

    let json = run.json();
    let mut listed: Vec<String> = serde_json::from_value(json["changed"].clone()).unwrap();
    listed.sort();
    assert_eq!(listed, Vec::from_iter(differ.into_keys()));
    assert_eq!(
        (&json["mended"], &json["tables_changed"]),
        (&Value::from(true), &listed.len().into())
    );
    sandbox.domc("verify hall.routes").exits(0);
    sandbox.domc("route hall.routes dock (99,59)").exits(0);
}

#[test]
fn tables_of_format_1_stay_in_it() {
    let sandbox = Sandbox::with_yard();
    sandbox.domc("build yard.domain --scheme runs").exits(0);
    sandbox.domc("inspect yard.routes east -o before").exits(0);
    sandbox.domc("emit yard.routes --all --raw -o emitted-before").exits(0);
    sandbox.write("yard.domain", crate::sandbox::YARD.replace("(-3, 2)", "(-3, 2.1)"));
    let run = sandbox.domc("build yard.domain --scheme runs --from yard.routes").exits(0);
    assert!(
        run.stdout.starts_with("mended yard.routes")
            && run.stdout.contains("0 of 9 tables changed")
    );
    sandbox.domc("inspect yard.routes east -o after").exits(0);
    sandbox.domc("emit yard.routes --all --raw -o emitted-after").exits(0);
    assert_eq!(tables_in(&sandbox, "emitted-before"), tables_in(&sandbox, "emitted-after"));
    assert_eq!(sandbox.read("before"), sandbox.read("after"));
}

#[test]
fn building_anew_says_why() {
    let sandbox = with_hall();
    let run = sandbox.domc("build hall.domain --from hall.routes --epsilon 1 --json").exits(0);
    let json = run.says("built anew: the old bundle has another ε").json();
    assert_eq!((&json["mended"], &json["numbers_kept"]), (&false.into(), &true.into()));
    sandbox.domc("verify hall.routes").exits(0);
}

#[test]
fn a_failure_leaves_the_old_bundle_and_no_table_files() {
    let sandbox = with_hall();
    let old = sandbox.read("hall.routes");
    sandbox.write("cut.routes", &old[..old.len() - 1]);
    sandbox.domc("build hall.domain --from cut.routes").exits(1).says("cut.routes");
    sandbox.domc("build hall.domain --from none.routes").exits(2).says("none.routes");
    sandbox.domc("build hall.domain --changed new").exits(2).says("--from");
    sandbox.domc("build hall.domain --from hall.routes --changed .").exits(2).says("not empty");
    sandbox.domc("build hall.domain --from hall.routes --changed hall.domain").exits(2);
    sandbox.domc("build hall.domain --from hall.routes --changed new --memory 1K").exits(1);
    #[cfg(target_os = "linux")]
    {
        sandbox.domc("build hall.domain --from hall.routes --changed full -o /dev/full").exits(2);
        assert!(tables_in(&sandbox, "full").is_empty());
    }
    sandbox.write(
        "hall.domain",
        hall(49.5, "point dock = (1, 1)\nquery q = route dock -> crate[0] expect hops < 1"),
    );
    sandbox.domc("build hall.domain --from hall.routes --changed new").exits(1);
    assert_eq!(sandbox.read("hall.routes"), old);
    assert!(!sandbox.path("new").exists());
}
