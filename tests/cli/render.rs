//! `domc render`

use crate::sandbox::{Sandbox, YARD, repository};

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
fn an_image_is_embedded_and_is_no_part_of_the_bundle() {
    let sandbox = Sandbox::with_bundle();
    std::fs::create_dir(sandbox.path("site")).unwrap();
    sandbox.write("site/plan.png", std::fs::read(repository("tests/maps/alpha.png")).unwrap());
    sandbox.write("site/a.domain", format!("{YARD}image \"plan.png\" from (-9, -9) to (20, 20)"));
    let run = sandbox.domc("render site/a.domain -o -").exits(0);
    assert!(
        run.stdout.contains("href=\"data:image/png;base64,iVBORw0KGgo") && run.stderr.is_empty()
    );
    sandbox.domc("build site/a.domain").exits(0);
    assert_eq!(sandbox.read("site/a.routes"), sandbox.read("yard.routes"));
}

#[test]
fn an_image_that_cannot_be_shown_is_only_a_warning() {
    let sandbox = Sandbox::with_yard();
    std::fs::File::create(sandbox.path("huge.png")).unwrap().set_len(33 << 20).unwrap();
    for (path, reason) in [
        ("gone.png", "no such file"),
        ("yard.domain", "no PNG or JPEG"),
        (".", "not a regular file"),
        ("huge.png", "32 MiB"),
        ("/plan.png", "domain's folder"),
        ("C:plan.png", "domain's folder"),
    ] {
        sandbox.write("a.domain", format!("{YARD}image \"{path}\" from (0, 0) to (9, 9)"));
        for command in ["check", "build", "render"] {
            let run = sandbox.domc(&format!("{command} a.domain")).exits(0);
            run.says("warning[missing-image]").says(reason);
        }
        assert!(!picture(&sandbox, "a.svg").contains("<image"));
    }
}

#[test]
fn wrong_calls_write_nothing() {
    let sandbox = Sandbox::with_yard();
    sandbox.domc("render yard.domain --seen-from wets").exits(2).says("did you mean `west`");
    sandbox.domc("render yard.domain --layer bands").exits(2).says("table-sizes");
    sandbox.domc("render yard.domain -o yard.domain").exits(2).says("overwrite");
    sandbox.domc("render yard.domain -o yard.pdf").exits(2).says(".svg");
    assert_eq!(sandbox.files(), ["yard.domain"]);
}
