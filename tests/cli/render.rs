//! `domc render`

use crate::sandbox::{Sandbox, YARD};

fn picture(sandbox: &Sandbox, name: &str) -> String {
    String::from_utf8(sandbox.read(name)).unwrap()
}

#[test]
fn the_picture_shows_the_length_that_the_bundle_routes() {
    let sandbox = Sandbox::with_bundle();
    let route = sandbox.domc("route yard.routes west east --json").exits(0).json();
    sandbox.domc("render yard.domain").exits(0).says("yard.svg");
    let svg = picture(&sandbox, "yard.svg");
    assert!(svg.starts_with("<svg ") && svg.contains(">shed</text>"));
    assert!(
        svg.contains(&format!("west → east · length {:.2}", route["length"].as_f64().unwrap()))
    );
    assert_eq!(
        sandbox.domc_with_input("render - -o -", YARD).exits(0).stdout.lines().count(),
        svg.lines().count()
    );
}

#[test]
fn layers_and_routes_come_on_request() {
    let sandbox = Sandbox::with_yard();
    let flags = "--layer faces,centres --layer table-sizes --level 1 --seen-from mast[0] --route east mast[2] --theme auto";
    let plain = sandbox.domc("render yard.domain -o -").exits(0).stdout;
    let full = sandbox.domc(&format!("render yard.domain -o - {flags}")).exits(0).stdout;
    for part in [
        ">faces<",
        ">centres<",
        ">table sizes<",
        ">level 1 of ",
        "mast[0] sees",
        "east → mast[2]",
        "prefers-color-scheme",
    ] {
        assert!(full.contains(part) && !plain.contains(part), "{part}");
    }
}

#[test]
fn a_failed_check_is_drawn_and_broken_text_leaves_the_picture_alone() {
    let sandbox = Sandbox::new();
    sandbox.write("a.domain", "obstacle a = polygon [(0, 0), (4, 1), (2, 2), (5, 5), (1, 4)]");
    sandbox.domc("render a.domain").exits(1).says("not-convex");
    let dented = picture(&sandbox, "a.svg");
    assert!(dented.contains(">not-convex</text>"));

    sandbox.write("a.domain", "obstacle a = polygon [");
    sandbox.domc("render a.domain").exits(1);
    assert_eq!(picture(&sandbox, "a.svg"), dented);
}

#[test]
fn wrong_calls_write_nothing() {
    let sandbox = Sandbox::with_yard();
    sandbox.domc("render yard.domain --seen-from wets").exits(2).says("did you mean `west`");
    sandbox.domc("render yard.domain --layer bands").exits(2).says("table-sizes");
    sandbox.domc("render yard.domain -o yard.domain").exits(2).says("overwrite");
    sandbox.domc("render yard.domain -o yard.png").exits(2).says(".svg");
    assert_eq!(sandbox.files(), ["yard.domain"]);
}
