//! Every command on a site with levels and links.

use domc_tables::Bundle;
use serde_json::{Value, json};

use crate::sandbox::{Run, Sandbox, repository};

fn house() -> Sandbox {
    let sandbox = Sandbox::new();
    let text = std::fs::read_to_string(repository("crates/tables/tests/v3/house.domain")).unwrap();
    sandbox.write("house.domain", text + "query up = route foot -> (20, 3) on upper\n");
    sandbox.domc("build house.domain").exits(0).prints("2 levels, 3 links").prints("by stairs");
    sandbox
}

fn route(sandbox: &Sandbox, to: &str, flags: &str) -> Run {
    Run::of(sandbox.command(&format!("route house.routes {flags} foot")).arg(to))
}

#[test]
fn a_route_says_its_levels_and_links_and_goes_round_closed_ones() {
    let sandbox = house();
    let json = route(&sandbox, "(20, 3) on upper", "--json --close stairs").exits(0).json();
    let hops =
        json["hops"].as_array().unwrap().iter().map(|hop| json!([hop["level"], hop["link"]]));
    assert_eq!(
        Value::from_iter(hops),
        json!([["main", null], ["main", "lift"], ["upper", null], ["upper", null]])
    );
    assert!((json["length"].as_f64().unwrap() - 26_f64.hypot(1.0) - 48.0).abs() < 1e-9);
    route(&sandbox, "head", "--close stairs --close lift")
        .exits(0)
        .prints("every way takes a closed link");
    route(&sandbox, "head", "--close stair").exits(2).says("did you mean `stairs`?");
    route(&sandbox, "(1, 1) on attic", "").exits(2).says("no level is named `attic`");
    route(&sandbox, "(1, 9) on upper", "")
        .exits(1)
        .says("(1, 9) on upper is off the floor `gallery`");

    for pairs in [
        "(6, 2) on upper -> (2, 2)",
        "6 2 on upper foot",
        "from_x,from_y,from_level,to_x,to_y,to_level\n6,2,upper,2,2,",
    ] {
        let json =
            sandbox.domc_with_input("route house.routes --json --pairs -", pairs).exits(0).json();
        assert_eq!(
            (&json["from"], &json["length"]),
            (&json!("(6, 2) on upper"), &json!(12.0)),
            "{pairs}"
        );
    }
}

#[test]
fn the_other_commands_know_of_levels() {
    let sandbox = house();
    sandbox.domc("check house.domain").exits(0).prints("2 levels, 3 links");
    sandbox.domc("verify house.routes").exits(0).prints(" 0 failed");
    sandbox.domc("inspect house.routes").exits(0).prints("stairs  main, upper");
    sandbox.domc("inspect house.routes foot").exits(0).prints("send to head, by stairs");
    sandbox.domc("compare house.domain").exits(0).prints("runs");
    sandbox.domc("emit house.routes --all -o firmware").exits(0);
    sandbox.domc("export house.domain").exits(0).prints(" links and ");
    let features = sandbox.domc("export house.domain -o -").exits(0).json()["features"].take();
    let of_kind = |kind: &str, key: &str| {
        let all = features.as_array().unwrap().iter().map(|feature| &feature["properties"]);
        Value::from_iter(all.filter(|it| it["kind"] == kind).map(|it| it[key].clone()))
    };
    assert_eq!(of_kind("floor", "level"), json!(["main", "upper"]));
    assert_eq!(of_kind("link", "one_way"), json!([true, false, false]));
    assert_eq!(of_kind("leg", "level"), json!(["upper"]));

    let picture = |flags: &str| sandbox.domc(&format!("render house.domain -o - {flags}")).exits(0);
    picture("").prints(">hall<").prints(">gallery<").prints(">to upper<").prints(">from main<");
    assert!(!picture("--on upper --close stairs").prints("by lift").stdout.contains(">hall<"));
    sandbox.domc("render house.domain --on attic").exits(2).says("no level is named `attic`");

    let wired = repository("tests/cases/routes/wired.domain");
    let network = Run::of(sandbox.command("network --json").arg(wired)).exits(0).json();
    assert_eq!((&network["islands"], &network["links"]), (&json!(1), &json!(5)));
    assert_eq!(network["cut_nodes"], json!(["east[0]", "west[2]", "east[1]", "west[1]"]));
}

#[test]
fn a_stored_bundle_opens_and_a_forged_one_never_panics() {
    let file = std::fs::read(repository("crates/tables/tests/v3/house.routes")).unwrap();
    assert!(Bundle::from_bytes(&file).unwrap().to_bytes() == file);
    let (mut opened, mut caught) = (0, 0);
    for (at, flip) in (24..file.len()).flat_map(|at| [1, 0x40].map(|flip| (at, flip))) {
        let mut forged = file.clone();
        forged[at] ^= flip;
        let checksum = crc32fast::hash(&forged[24..]);
        forged[20..24].copy_from_slice(&checksum.to_le_bytes());
        let Ok(bundle) = Bundle::from_bytes(&forged) else { continue };
        let report = domc_schemes::verify(&bundle, domc_schemes::Pairs::All, &Default::default());
        let is_sound = report.is_ok_and(|report| report.failed == 0);
        let nodes = Vec::from_iter(bundle.site().nodes().map(domc_navigate::End::Node));
        let router = domc_navigate::Router::new(bundle).without([domc_tables::LinkId(2)]);
        let is_routed = nodes.windows(2).all(|two| router.route([two[0], two[1]], true).is_ok());
        (opened, caught) = (opened + 1, caught + usize::from(!is_sound || !is_routed));
    }
    assert!(opened > 100 && caught > 100, "{opened} opened, {caught} caught");
}
