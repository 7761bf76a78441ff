//! Files as people save them give the clean file's result, and any other gets a clear refusal.

use std::fs::File;

use crate::sandbox::{Run, Sandbox, YARD};

type Save = fn(&str) -> Vec<u8>;

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

const ENCODINGS: [Save; 6] = [
    |text| format!("\u{FEFF}{text}").into(),
    |text| utf16(text, u16::to_le_bytes),
    |text| utf16(text, u16::to_be_bytes),
    |text| utf16(&format!("\u{FEFF}{text}"), u16::to_le_bytes),
    |text| utf16(&format!("\u{FEFF}{text}"), u16::to_be_bytes),
    // Windows-1252
    |text| text.chars().map(|c| if c == 'œ' { 0x9C } else { c as u8 }).collect(),
];

const HABITS: [Save; 7] = [
    |text| text.replace('\n', "\r\n").into(),
    |text| text.replace('\n', "\r").into(),
    |text| text.replace(' ', "\t").into(),
    |text| text.replace(' ', "\u{A0}").into(),
    |text| text.replace('-', "−").into(),
    |text| text.replace("->", "→").replace("<=", "≤").into(),
    |text| text.trim_end().into(),
];

fn accented_yard() -> String {
    YARD.replace("shed", "cœur_gelé")
}

#[test]
fn every_way_of_saving_gives_the_same_bundle() {
    let (sandbox, text) = (Sandbox::new(), accented_yard());
    sandbox.write("clean.domain", &text);
    sandbox.domc("build clean.domain").exits(0);
    for (index, save) in ENCODINGS.iter().chain(&HABITS).enumerate() {
        sandbox.write("saved.domain", save(&text));
        sandbox.domc("build saved.domain").exits(0);
        assert_eq!(sandbox.read("saved.routes"), sandbox.read("clean.routes"), "way {index}");
    }
}

#[test]
fn fmt_keeps_the_encoding_and_the_line_ends() {
    let (sandbox, tidy) = (Sandbox::new(), accented_yard().replace('\n', "\r\n"));
    for save in ENCODINGS {
        sandbox.write("a.domain", save(&tidy.replace(" = ", "=")));
        sandbox.domc("fmt a.domain").exits(0);
        assert_eq!(sandbox.read("a.domain"), save(&tidy));
    }
}

#[test]
fn paths_may_have_spaces_and_accents() {
    let sandbox = Sandbox::new();
    sandbox.write("cour d'été v1.2.domain", YARD);
    Run::of(sandbox.command("build").arg("cour d'été v1.2.domain")).exits(0);
    Run::of(sandbox.command("verify").arg("cour d'été v1.2.routes")).exits(0);
}

#[test]
fn what_is_not_text_is_refused() {
    let sandbox = Sandbox::with_bundle();
    sandbox.write("picture", b"GIF89a\x01\0\0\x01");
    sandbox.domc("check picture").exits(1).says("is not text");
    sandbox.domc("check yard.routes").exits(1).says("is a built bundle");
    assert_eq!(sandbox.domc("check yard.routes --json").exits(1).json()["severity"], "error");
    sandbox.write("cut", &utf16("\u{FEFF}let a = 1\nlet b = 2", u16::to_le_bytes)[..25]);
    sandbox.domc("fmt cut").exits(1).says("UTF-16LE, but is damaged on line 2");
}

#[test]
fn a_file_in_two_encodings_is_called_so() {
    let sandbox = Sandbox::new();
    sandbox.write(
        "a.domain",
        [&b"# caf\xe9\n"[..], "point a = (0, 0)\nquery q = route a → a".as_bytes()].concat(),
    );
    sandbox.domc("check a.domain").exits(1).says("line 1 is not UTF-8; but line 3 is");
}

#[test]
fn hostile_numbers_and_sizes_are_ordinary_errors() {
    let sandbox = Sandbox::new();
    let nested = format!("let a = {}1{}", "(".repeat(129), ")".repeat(129));
    let crowd = "obstacle a = regular 60000 radius 1e6 at (0, 0)\n\
                 obstacle b = regular 4 radius 1 at (3e6, 0) repeat 240000 by (3, 0)";
    for (text, code, cause) in [
        ("param epsilon = 0,5", "decimal-comma", "decimal comma"),
        ("let a = 1 / (2 - 2)", "division-by-zero", "zero"),
        ("let a = b\nlet b = a", "cyclic-let", "`a`"),
        ("let a = 1e999999999", "out-of-range", "too large"),
        ("obstacle a = regular 4000000000 radius 1 at (0, 0)", "too-many-nodes", "100,000"),
        (crowd, "too-many-nodes", "1,000,000"),
        (&nested, "limit-exceeded", "128"),
    ] {
        sandbox.domc_with_input("build - -o b", text).exits(1).says(code).says(cause);
    }
    assert!(sandbox.files().is_empty());
}

#[test]
fn a_source_over_64_mib_is_refused() {
    let sandbox = Sandbox::new();
    File::create(sandbox.path("huge")).unwrap().set_len((64 << 20) + 1).unwrap();
    for command in ["check", "build", "fmt", "compare"] {
        sandbox.domc(&format!("{command} huge")).exits(1).says("limit of 64 MiB");
    }
    assert_eq!(sandbox.domc("check huge --json").exits(1).json()["code"], "limit-exceeded");
}

#[test]
#[cfg(unix)]
fn endless_input_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.shell("yes | domc check -").exits(1).says("limit of 64 MiB");
    sandbox.domc("check /dev/zero").exits(1).says("limit of 64 MiB");
    sandbox.domc("inspect /dev/zero").exits(1).says("not a domc bundle");
}

#[test]
fn the_memory_budget_can_be_raised() {
    let sandbox = Sandbox::new();
    sandbox.domc("generate --nodes 400 -o a.domain").exits(0);
    sandbox.domc("build a.domain --memory 1K").exits(1).says("memory budget").says("--memory");
    sandbox.domc("build a.domain --memory 0.5GiB").exits(0);
}

/// Each of 2,000 points on a parabola sees all the others, which takes 122.01 MiB.
#[test]
fn a_refusal_after_the_first_look_estimates_the_whole_need() {
    let text: String = (0..2000).map(|k| format!("point p{k} = ({k}, {k} * {k})\n")).collect();
    let run = Sandbox::new().domc_with_input("build - -o b --scheme runs --memory 2M", &text);
    run.exits(1).says("see each other would need about 123 MiB");
}

#[test]
fn a_thousand_identical_obstacles_give_a_short_report() {
    let text: String =
        (0..1000).map(|k| format!("obstacle a{k} = rect (0, 0) to (1, 1)\n")).collect();
    let run = Sandbox::new().domc_with_input("check -", &text).exits(1).says("obstacles-meet");
    assert!(run.stderr.lines().count() < 250, "{}", run.stderr);
}

#[test]
fn damaged_foreign_and_newer_bundles_are_refused() {
    let sandbox = Sandbox::with_bundle();
    let good = sandbox.read("yard.routes");
    let changed = |at: usize| [&good[..at], &[good[at] ^ 4], &good[at + 1..]].concat();
    for (bytes, cause) in [
        (good[..good.len() - 1].to_vec(), "cut short"),
        (changed(good.len() / 2), "checksum"),
        (changed(8), "newer"),
        (YARD.into(), "not a domc bundle"),
        (Vec::new(), "not a domc bundle"),
    ] {
        sandbox.write("bad", bytes);
        for call in ["route bad west east", "verify bad", "inspect bad"] {
            sandbox.domc(call).exits(1).says(cause);
        }
    }
}

#[test]
fn a_bundle_with_wrong_tables_fails_without_looping() {
    use domc_tables::{Action, Bundle, Network, NodeId, Scheme, Table};
    let sandbox = Sandbox::with_bundle();
    let site = Bundle::from_bytes(&sandbox.read("yard.routes")).unwrap().site().clone();
    let [a, b] = ["mast[0]", "mast[1]"].map(|name| site.node(name).unwrap());
    let table = |node| {
        let next = if NodeId(node) == a { b } else { a };
        Table::single(NodeId(node), 9, [(NodeId(0), Action::Via(next))]).unwrap()
    };
    let network = Network::new((0..9).map(table).collect()).unwrap();
    sandbox.write("bad", Bundle::new(Scheme::Runs, 0.5, 1.5, site, network).unwrap().to_bytes());

    sandbox.domc("route bad west east").exits(1).says("in a loop");
    let report = sandbox.domc("verify bad --json").exits(1).says(" -> ").json();
    assert!(report["failed"].as_u64().unwrap() >= 7 * 8);
}

/// 3,000 points on a line all see each other, through those between, which takes 274.6 MiB.
#[test]
fn sight_along_a_line_is_estimated_too() {
    let text: String = (0..3000).map(|k| format!("point p{k} = ({k}, 0)\n")).collect();
    let run = Sandbox::new().domc_with_input("build - -o b --scheme runs --memory 2M", &text);
    run.exits(1).says("see each other would need about 275 MiB");
}
