//! `domc render` to a PNG and to a page. `editors/vscode/test/page` uses the page in a browser.

use std::fs;

use crate::sandbox::{Sandbox, YARD, repository};

fn png_size(bytes: &[u8]) -> [u32; 2] {
    assert!(bytes.starts_with(b"\x89PNG\r\n\x1a\n"));
    [16, 20].map(|at| u32::from_be_bytes(bytes[at..at + 4].try_into().unwrap()))
}

#[test]
fn a_png_has_the_size_of_the_svg_and_follows_the_flags() {
    let sandbox = Sandbox::with_yard();
    for call in ["a.svg", "a.PNG", "auto.png --theme auto", "dark.png --theme dark"] {
        sandbox.domc(&format!("render yard.domain --width 300 -o {call}")).exits(0);
    }
    let [width, height] = png_size(&sandbox.read("a.PNG"));
    let svg = String::from_utf8(sandbox.read("a.svg")).unwrap();
    assert!(svg.contains(&format!("viewBox=\"0 0 {width} {height}\"")));
    assert!(sandbox.read("auto.png") == sandbox.read("a.PNG"));
    assert!(sandbox.read("dark.png") != sandbox.read("a.PNG"));
}

#[test]
fn a_png_shows_the_image_or_says_why_not() {
    let sandbox = Sandbox::with_yard();
    let image = fs::read(repository("tests/maps/alpha.png")).unwrap();
    sandbox.write("a.domain", format!("{YARD}image \"plan.png\" from (5, 5) to (9, 9)"));
    let render = |image: &[u8], output: &str| {
        sandbox.write("plan.png", image);
        sandbox.domc(&format!("render a.domain --width 300 -o {output}"))
    };
    assert!(!render(&image, "whole.png").exits(0).stderr.contains("damaged"));
    render(&image[..40], "cut.png").exits(0).says("damaged or blank");
    assert!(sandbox.read("whole.png") != sandbox.read("cut.png"));
    let huge = [&image[..16], &[0, 1, 0, 0, 0, 1, 0, 0], &image[24..]].concat();
    render(&huge, "huge.png").exits(2).says("the image under the plan is 65536 by 65536");
    render(&image, "plan.png").exits(2).says("overwrite the input");
    assert_eq!(sandbox.read("plan.png"), image);
}

#[test]
fn letters_that_no_font_has_are_named() {
    let sandbox = Sandbox::new();
    // A letter of Tangut, which hardly any machine has a font for.
    sandbox.write("a.domain", "point \u{17000} = (0, 0)\npoint b = (5, 3)");
    let notes = sandbox.domc("render a.domain --width 300 -o a.png").exits(0).stderr;
    assert!(notes.contains("the letters `\u{17000}`") || notes.contains("no fonts"), "{notes}");
}

#[cfg(target_os = "linux")]
#[test]
fn a_machine_without_fonts_is_told_that_the_labels_are_missing() {
    let sandbox = Sandbox::with_yard();
    let folder = sandbox.path("no-fonts");
    sandbox
        .write("fonts.conf", format!("<fontconfig><dir>{}</dir></fontconfig>", folder.display()));
    let mut command = sandbox.command("render yard.domain --width 300 -o a.png");
    command.env("FONTCONFIG_FILE", sandbox.path("fonts.conf"));
    crate::sandbox::Run::of(&mut command).exits(0).says("no fonts, so the PNG has no labels");
    assert_eq!(png_size(&sandbox.read("a.png"))[0], 760);
}

#[test]
fn absurd_sizes_and_other_formats_are_refused() {
    let sandbox = Sandbox::with_yard();
    sandbox
        .domc("render yard.domain -o a.png --width 100000")
        .exits(2)
        .says("limit is 100 million");
    for ending in ["jpg", "JPEG", "pdf"] {
        sandbox
            .domc(&format!("render yard.domain -o a.{ending}"))
            .exits(2)
            .says(".svg, .png or .html");
    }
    sandbox.domc("compare yard.domain --plot a.html").exits(2).says("plots are SVG");
    assert_eq!(sandbox.files(), ["yard.domain"]);
}

#[test]
fn a_page_is_the_same_each_time_and_forbids_the_network() {
    let sandbox = Sandbox::with_yard();
    sandbox.domc("render yard.domain -o a.html").exits(0).says("KiB");
    sandbox.domc("render yard.domain -o b.htm").exits(0);
    let page = String::from_utf8(sandbox.read("a.html")).unwrap();
    assert!(page.as_bytes() == sandbox.read("b.htm"));
    assert!(page.contains("content=\"default-src 'none'; script-src 'sha256-"));
    assert!(!page.contains("unsafe-"));
}
