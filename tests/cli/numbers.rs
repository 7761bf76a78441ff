//! Numbers and addresses that last through `build --from`.

use std::collections::BTreeMap;
use std::fs;

use domc_tables::Bundle;
use serde_json::{Value, json};

use crate::mending::tables_in;
use crate::sandbox::{Run, Sandbox, repository};

fn case(name: &str) -> String {
    fs::read_to_string(repository(&format!("tests/cases/routes/{name}.domain"))).unwrap()
}

fn built(text: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("a.domain", text);
    sandbox.domc("build a.domain").exits(0);
    sandbox
}

fn update(sandbox: &Sandbox, text: &str, flags: &str) -> Run {
    sandbox.write("a.domain", text);
    let run = sandbox.domc(format!("build a.domain --from a.routes {flags}").trim()).exits(0);
    sandbox.domc("verify a.routes").exits(0);
    run
}

/// Each node's number, with the mark that goes with it in an address.
fn addresses(sandbox: &Sandbox) -> BTreeMap<String, (u32, u32)> {
    let bundle = Bundle::from_bytes(&sandbox.read("a.routes")).unwrap();
    let site = bundle.site();
    site.nodes().map(|node| (site.name(node).to_string(), (node.0, bundle.mark()))).collect()
}

#[test]
fn devices_that_trade_places_keep_their_numbers() {
    let text = case("swap-renumbers");
    let sandbox = built(&text);
    let before = addresses(&sandbox);
    let swapped = text.replace("pump", "was").replace("valve", "pump").replace("was", "valve");
    assert!(update(&sandbox, &swapped, "").stdout.contains("changed: 2 nodes moved"));
    assert_eq!(addresses(&sandbox), before);
}

#[test]
fn removing_a_device_from_a_small_network_changes_no_other_address() {
    let text = case("small-edit-renumbers");
    let sandbox = built(&text);
    let mut expected = addresses(&sandbox);
    expected.remove("m5");
    update(&sandbox, &text.replace("point m5", "# point m5"), "--keep-numbers");
    assert_eq!(addresses(&sandbox), expected);
}

#[test]
fn a_move_that_adds_corners_changes_a_few_tables_and_emit_rewrites_just_those() {
    let text = case("move-changes-all") + "param spare = 0.25\n";
    let sandbox = built(&text);
    sandbox.domc("emit a.routes --all --raw -o before").exits(0);
    let moved = text.replace("(3, 1.3)", "(3, 1.3) move (0, 0.6)");
    let json = update(&sandbox, &moved, "--changed update --json").json();
    assert_eq!((&json["nodes"], &json["numbers_added"]), (&json!(140), &json!(0)));
    assert!(json["tables_changed"].as_u64().unwrap() <= 28, "{json}");

    sandbox.domc("emit a.routes --all --raw -o after").exits(0);
    let (before, after) = (tables_in(&sandbox, "before"), tables_in(&sandbox, "after"));
    let differs = |(file, bytes): &(&String, &Vec<u8>)| before.get(*file) != Some(bytes);
    let (addresses, tables): (Vec<_>, Vec<_>) =
        after.iter().filter(differs).partition(|(file, _)| file.ends_with(".address"));
    let mut emitted = Vec::from_iter(tables.into_iter().map(|(_, bytes)| bytes.clone()));
    let mut changed = Vec::from_iter(tables_in(&sandbox, "update").into_values());
    emitted.sort();
    changed.sort();
    assert_eq!(emitted, changed);
    assert!(addresses.iter().all(|(file, _)| !before.contains_key(*file)));
}

#[test]
fn a_freed_number_is_taken_last_and_then_a_stock_is_added() {
    let point = |k: i32| format!("point p{k} = ({}, 0)\n", 5 * k);
    let site = |all: &[i32]| {
        let points = String::from_iter(all.iter().copied().map(point));
        format!("param range = 12\nparam spare = 0.25\n{points}")
    };
    let sandbox = built(&site(&[0, 1, 2]));
    let freed = addresses(&sandbox)["p2"];
    assert!(
        update(&sandbox, &site(&[0, 1]), "").stdout.contains("1 spare number left, and 1 freed")
    );
    let json = update(&sandbox, &site(&[0, 1, 2]), "--json").json();
    assert_eq!((&json["spare_numbers"], &json["numbers_reused"]), (&json!(0), &json!([])));
    assert!(update(&sandbox, &site(&[0, 1, 2, 3]), "").stdout.contains("p3 has a freed number"));
    let before = addresses(&sandbox);
    assert_eq!(before["p3"], freed);

    let json = update(&sandbox, &site(&[0, 1, 2, 3, 4]), "--json").json();
    assert_eq!((&json["spare_numbers"], &json["numbers_added"]), (&json!(2), &json!(3)));
    assert!(json["cause"].as_str().unwrap().contains("the spare numbers ran out"));
    assert!(before.iter().all(|(name, address)| addresses(&sandbox)[name] == *address));
}

#[test]
fn numbers_that_cannot_be_kept_are_a_warning_or_an_error() {
    let text = case("node-named-x");
    let (sandbox, moved) = (built(&text), text.replace("(7, 4)", "(-7, 4)"));
    let old = sandbox.read("a.routes");
    for (text, cause) in [
        (&moved, "`recursive`"),
        (&case("small-edit-renumbers").replace(", 0)", ", 1)"), "another site"),
    ] {
        sandbox.write("a.domain", text);
        sandbox
            .domc("build a.domain --from a.routes --keep-numbers --changed new")
            .exits(1)
            .says(cause);
        assert!(sandbox.read("a.routes") == old && !sandbox.path("new").exists());
        let run = sandbox.domc("build a.domain --from a.routes -o b.routes --json").exits(0);
        assert_eq!(run.says("warning: the nodes have new numbers").json()["numbers_kept"], false);
    }
    // A bundle of `recursive` can hand its numbers on to `runs`.
    let before = addresses(&sandbox);
    update(&sandbox, &moved, "--scheme runs --keep-numbers");
    assert_eq!(addresses(&sandbox), before);

    let run = update(&sandbox, &moved, "--scheme runs --renumber --json");
    assert_eq!((&run.json()["numbers_kept"], &*run.stderr), (&Value::Bool(false), ""));
    sandbox.domc("build a.domain --scheme runs -o plain.routes").exits(0);
    assert_eq!(sandbox.read("a.routes"), sandbox.read("plain.routes"));
}

#[test]
fn released_bundles_take_a_new_point_and_keep_their_addresses() {
    let folder = repository("tests/release/a3e8a29");
    for (name, at) in [("room", "(12, 9)"), ("sensors", "(5, 30)"), ("game", "(40, 200)")] {
        let sandbox = Sandbox::new();
        sandbox.write("a.routes", fs::read(folder.join(format!("bundles/{name}.routes"))).unwrap());
        let text = fs::read_to_string(folder.join(format!("domains/{name}.domain"))).unwrap();
        let before = addresses(&sandbox);
        update(&sandbox, &format!("{text}\npoint newcomer = {at}"), "--keep-numbers");
        let mut after = addresses(&sandbox);
        assert!(after.remove("newcomer").is_some() && after == before, "{name}");
    }
}
