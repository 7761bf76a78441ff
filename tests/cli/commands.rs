//! What each command prints, and how it exits.

use domc_tables::{Decision, Header, Table, forward};
use serde_json::{Value, json};

use crate::sandbox::{Run, Sandbox, YARD};

/// From `west` over the two upper corners of `shed` to `east`.
fn shortest_across() -> f64 {
    20_f64.sqrt() + 17_f64.sqrt() + 5.0
}

fn column<'a>(rows: &'a Value, key: &str) -> Vec<&'a Value> {
    rows.as_array().unwrap().iter().map(|row| &row[key]).collect()
}

#[test]
fn check_writes_nothing_and_warnings_do_not_fail() {
    let sandbox = Sandbox::with_yard();
    let run = sandbox.domc("check yard.domain").exits(0);
    assert_eq!(run.stdout, "yard.domain is valid: 9 nodes, 2 obstacles, 1 query\n");
    assert_eq!(sandbox.domc("check yard.domain --json").exits(0).stdout, "");
    assert_eq!(sandbox.files(), ["yard.domain"]);

    let square = "obstacle a = rect (0, 0) to (1, 1)";
    let warning = sandbox.domc_with_input("check - --json", square).exits(0).json();
    assert_eq!([&warning["severity"], &warning["code"]], ["warning", "shared-x"]);
}

#[test]
fn check_counts_lines_and_characters_from_one() {
    let text = "# 😀\r\n\rpoint 东门 = (1, nope)\n";
    let error = Sandbox::new().domc_with_input("check - --json", text).exits(1).json();
    assert_eq!([&error["line"], &error["column"], &error["end_column"]], [3, 16, 20]);
    assert_eq!(error["code"], "unknown-name");
}

#[test]
fn build_reports_sizes_queries_and_stages() {
    let sandbox = Sandbox::with_yard();
    let build = sandbox.domc("build yard.domain --json --max-stretch 1").exits(0).json();
    assert_eq!([&build["nodes"], &build["obstacles"]], [9, 2]);
    assert_eq!([&build["scheme"], &build["stretch_bound"]], [&json!("recursive"), &json!(1.0)]);
    assert_eq!(build["bytes"], sandbox.read("yard.routes").len());
    let [mean, max, label] = ["entries_mean", "entries_max", "label_entries_mean"]
        .map(|key| build[key].as_f64().unwrap());
    assert!(0.0 < mean && mean <= max && label > 0.0);
    assert!((build["queries"][0]["length"].as_f64().unwrap() - shortest_across()).abs() < 1e-9);
    let stages = "parse shapes validate ground visibility trees subdivision separators projections \
                  centres tables queries bundle";
    assert_eq!(column(&build["stages"], "name"), stages.split(' ').collect::<Vec<_>>());
    assert_eq!(column(&build["stages"], "ran"), [true; 13]);
}

#[test]
fn flags_override_the_file() {
    let sandbox = Sandbox::new();
    sandbox.write("a.domain", format!("param scheme = cones\nparam epsilon = 1\n{YARD}"));
    let build = sandbox.domc("build a.domain --scheme RUNS --epsilon .25 --json").exits(0).json();
    assert_eq!([&build["scheme"], &build["stretch_bound"]], [&json!("runs"), &json!(1.25)]);
    sandbox.domc("build a.domain --epsilon 0").exits(2).says("--scheme runs");
}

#[test]
fn the_summary_does_not_round_a_setting_away() {
    let flags = "--epsilon 1e-9 --max-stretch 1.0004";
    let said = Sandbox::with_yard().domc(&format!("build yard.domain {flags}")).exits(0).stdout;
    assert!(said.contains("ε = 1e-9, stretch at most 1.0004"), "{said}");
}

#[test]
fn a_plot_on_standard_output_stands_alone() {
    let run = Sandbox::with_yard().domc("compare yard.domain --plot -").exits(0).says("recursive");
    assert!(run.stdout.trim_end().ends_with("</svg>"));
}

#[test]
fn threads_do_not_change_the_bundle() {
    let sandbox = Sandbox::new();
    sandbox.domc("generate --nodes 200 -o a.domain").exits(0);
    sandbox.domc("build a.domain --threads 1 -o one").exits(0);
    sandbox.domc("build a.domain --threads 5 -o five").exits(0);
    assert_eq!(sandbox.read("one"), sandbox.read("five"));
}

#[test]
fn a_failed_expectation_fails_the_build() {
    let sandbox = Sandbox::new();
    sandbox.write("a.domain", YARD.replace("stretch <= 2", "length <= 12"));
    sandbox.domc("check a.domain").exits(0);
    sandbox
        .domc("build a.domain --max-stretch 1")
        .exits(1)
        .says("expectation-failed")
        .says("13.59");
    assert_eq!(sandbox.files(), ["a.domain"]);
}

#[test]
fn an_empty_file_works_with_every_command() {
    let sandbox = Sandbox::new();
    sandbox.write("a.domain", "");
    assert_eq!(sandbox.domc("build a.domain --json").exits(0).json()["nodes"], 0);
    assert_eq!(sandbox.domc("verify a.routes --sample 5 --json").exits(0).json()["pairs"], 0);
    sandbox.domc("inspect a.routes").exits(0);
    sandbox.domc("compare a.domain --plot a.svg").exits(0);
}

#[test]
fn route_lists_both_ends_and_the_table_of_each_hop() {
    let sandbox = Sandbox::with_yard();
    sandbox.domc("build yard.domain --scheme runs --epsilon 0").exits(0);
    let route = sandbox.domc("route yard.routes west east --json").exits(0).json();
    assert_eq!([&route["from"], &route["to"]], ["west", "east"]);
    assert!((route["length"].as_f64().unwrap() - shortest_across()).abs() < 1e-9);
    assert_eq!(column(&route["hops"], "node"), ["west", "shed[3]", "shed[2]", "east"]);
    assert_eq!(column(&route["hops"], "x"), [-3.0, 1.0, 5.0, 9.0]);
    assert_eq!(column(&route["hops"], "y"), [2.0, 4.0, 3.0, 0.0]);
    assert_eq!(column(&route["hops"], "table")[..3], ["hops"; 3]);

    let run = sandbox.domc("route yard.routes west west").exits(0);
    assert_eq!(run.stdout, "west -> west: length 0, 0 hops\n  west  (-3, 2)  delivered\n");
    sandbox.domc("route yard.routes wets east").exits(2).says("did you mean `west`?");
    assert!(!sandbox.domc("route yard.routes 东南西北 east").exits(2).stderr.contains("mean"));
    sandbox.domc("route yard.routes shed[4] east").exits(2).says("has 4 vertices");
}

#[test]
fn pairs_may_be_typed_or_come_from_a_spreadsheet() {
    let sandbox = Sandbox::with_bundle();
    let routes = |pairs| sandbox.domc_with_input("route yard.routes --json --pairs -", pairs);
    let plain = routes("west east\nshed[0] mast[1]\n").exits(0);
    assert_eq!(column(&plain.json_lines().into(), "to"), ["east", "mast[1]"]);
    for pairs in [
        "\u{FEFF}From,To\r\nwest,east\r\n\"shed[0]\",\"mast[1]\"\r\n,\r\n",
        "west➔east\n\"shed[0] –> mast[1]\"",
        "sep=;\nwest;east;\nshed[0];mast[1];",
        "# pairs\n\nwest -> east # first\rshed [ 0 ]\t→\u{A0}mast[1]",
    ] {
        assert_eq!(routes(pairs).exits(0).stdout, plain.stdout);
    }
    routes("from,to").exits(0).says("no pairs");
    assert_eq!(routes("to,from\nwest,east").exits(0).json()["from"], "east");
    routes("this,that\nwest,east").exits(1).says("<stdin>:1:");
    routes("west east\nwest\n").exits(1).says("<stdin>:2: expected two nodes");
    routes("west east\n\nwest north\n").exits(1).says("<stdin>:3: no obstacle or point is named");
}

#[test]
fn verify_replays_all_pairs_or_a_sample() {
    let sandbox = Sandbox::with_bundle();
    let report = sandbox.domc("verify yard.routes --json").exits(0).json();
    assert_eq!([&report["pairs"], &report["failed"]], [9 * 8, 0]);
    let [mean, max] = ["stretch_mean", "stretch_max"].map(|key| report[key].as_f64().unwrap());
    assert!(1.0 <= mean && mean <= max && max <= 7.5);
    assert_eq!(sandbox.domc("verify yard.routes --sample 10 --json").exits(0).json()["pairs"], 10);
}

#[test]
fn tables_taken_out_one_by_one_deliver_a_packet() {
    let sandbox = Sandbox::with_bundle();
    let route = sandbox.domc("route yard.routes west east --json").exits(0).json();
    let take_out = |node: &Value| {
        sandbox.domc(&format!("inspect yard.routes {} -o table", node.as_str().unwrap())).exits(0);
        Table::from_bytes(&sandbox.read("table")).unwrap()
    };
    let tables: Vec<_> = column(&route["hops"], "node").into_iter().map(take_out).collect();
    let last = tables.last().unwrap();
    let mut header = Header::new(last.node(), last.label());
    for step in tables.windows(2) {
        let decision = forward(&step[0], &mut header).unwrap();
        assert!(matches!(decision, Decision::Send(hop) if hop.to == step[1].node()));
    }

    let alone = sandbox.domc("inspect table --json").exits(0).json();
    let named = sandbox.domc("inspect yard.routes east --json").exits(0).json();
    assert_eq!(alone["tables"], named["tables"]);
    assert_eq!(named["entries"], last.entry_count());
    sandbox.domc("route table west east").exits(1).says("one node's table");
}

#[test]
fn inspect_shows_sizes_or_one_node() {
    let sandbox = Sandbox::with_bundle();
    let sizes = sandbox.domc("inspect yard.routes").exits(0).stdout;
    assert!(sizes.starts_with("9 nodes, 2 obstacles") && sizes.contains("header bits"), "{sizes}");
    let node = sandbox.domc("inspect yard.routes mast[1]").exits(0).stdout;
    assert!(
        ["at (14, 7)", "label:", "ρ¹", "ρ²", "ρ³"].iter().all(|it| node.contains(it)),
        "{node}"
    );
}

#[test]
fn compare_agrees_with_build_and_verify() {
    let sandbox = Sandbox::with_yard();
    let rows = sandbox.domc("compare yard.domain --json --plot a.svg").exits(0).json_lines();
    assert_eq!(column(&rows.clone().into(), "scheme"), ["recursive", "runs", "cones", "full"]);
    for row in &rows[..3] {
        let scheme = row["scheme"].as_str().unwrap();
        let build = sandbox.domc(&format!("build yard.domain --json --scheme {scheme}")).json();
        let report = sandbox.domc("verify yard.routes --json").json();
        assert_eq!(row["entries_mean"], build["entries_mean"]);
        assert_eq!(row["stretch_max"], report["stretch_max"]);
    }
    assert_eq!([&rows[3]["entries_mean"], &rows[3]["bits_mean"]], [8.0, 32.0]);
    assert!(String::from_utf8(sandbox.read("a.svg")).unwrap().contains("<svg"));
    assert_eq!(sandbox.domc("compare yard.domain --epsilon 0").exits(0).stdout.lines().count(), 8);
}

#[test]
fn generate_is_seeded_and_gives_the_size_asked_for() {
    let sandbox = Sandbox::new();
    let scene = |seed| sandbox.domc(&format!("generate --nodes 43 --seed {seed}")).exits(0).stdout;
    assert_eq!(scene(1), scene(1));
    assert_ne!(scene(1).split_once('\n').unwrap().1, scene(2).split_once('\n').unwrap().1);
    assert_eq!(
        sandbox.domc_with_input("build - -o b --json", &scene(1)).exits(0).json()["nodes"],
        43
    );
    sandbox.domc("generate -o b").exits(2).says("--force");
    sandbox.domc("generate --nodes 3 -o b --force").exits(0);
    sandbox.domc("fmt --check b").exits(0);
}

#[test]
fn explain_knows_every_code_that_it_lists() {
    let sandbox = Sandbox::new();
    let list = sandbox.domc("explain").exits(0).stdout;
    assert!(list.contains("not-convex"));
    for code in list.lines().map(|line| line.split_whitespace().next().unwrap()) {
        assert!(sandbox.domc(&format!("explain {code}")).exits(0).stdout.lines().count() > 2);
    }
    sandbox.domc("explain not-convx").exits(2).says("did you mean `not-convex`?");
}

#[test]
fn fmt_mends_what_it_can_and_touches_nothing_else() {
    let (sandbox, untidy, broken) = (Sandbox::with_yard(), "LET a=1#one", "LET a=(1");
    sandbox.write("untidy", untidy);
    sandbox.write("broken", broken);
    let run = sandbox.domc("fmt --check yard.domain untidy").exits(1);
    assert_eq!(run.stdout, "untidy is not formatted\n");
    assert_eq!(sandbox.read("untidy"), untidy.as_bytes());

    sandbox.domc("fmt missing broken untidy").exits(2).says("missing").says("broken:1:9");
    assert_eq!(sandbox.read("broken"), broken.as_bytes());
    assert_eq!(sandbox.read("untidy"), b"let a = 1 #one\n");
    assert_eq!(sandbox.domc_with_input("fmt -", YARD).exits(0).stdout, YARD);
}

#[test]
#[cfg(unix)]
fn fmt_never_writes_back_into_a_stream() {
    let sandbox = Sandbox::new();
    sandbox.write("a.domain", "point   a=(0,0)");
    for script in [
        "domc fmt /dev/stdin <a.domain",
        "cat a.domain | domc fmt /dev/stdin",
        "domc fmt /dev/fd/3 3<a.domain",
    ] {
        assert_eq!(sandbox.shell(script).exits(0).stdout, "point a = (0, 0)\n");
        assert_eq!(sandbox.read("a.domain"), b"point   a=(0,0)");
    }
}

#[test]
fn version_and_completions() {
    let sandbox = Sandbox::new();
    let version = sandbox.domc("--version").exits(0).stdout;
    assert_eq!(version, format!("domc {}\n", env!("CARGO_PKG_VERSION")));
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        assert!(
            sandbox.domc(&format!("completions {shell}")).exits(0).stdout.contains("max-stretch")
        );
    }
}

#[test]
fn wrong_calls_exit_with_two() {
    let sandbox = Sandbox::with_bundle();
    for (call, cause) in [
        ("", "Usage"),
        ("check missing.domain", "cannot read missing.domain"),
        ("check .", "cannot read ."),
        ("build -", "name it with `-o`"),
        ("build - -o b --watch", "needs a file"),
        ("build yard.domain -o - --json", "cannot share standard output"),
        ("build yard.domain --scheme best", "recursive, runs, cones"),
        ("build yard.domain --epsilon -1", "from 0 to 1e9"),
        ("build yard.domain --epsilon NaN", "from 0 to 1e9"),
        ("build yard.domain --epsilon 2e9", "from 0 to 1e9"),
        ("build yard.domain --epsilon 0", "add `--scheme runs`"),
        ("build yard.domain --epsilon 0,5", "decimal comma"),
        ("build yard.domain --max-stretch 0.9", "from 1 to 1e9"),
        ("build yard.domain --threads 0", "--threads"),
        ("build yard.domain --memory 12", "such as 512M"),
        ("build yard.domain --memory 2gbb", "such as 512M"),
        ("compare yard.domain --plot - --json", "cannot share standard output"),
        ("compare yard.domain --plot a.png", "plots are SVG"),
        ("route - --pairs -", "one stream"),
        ("route yard.routes west", "<TO>"),
        ("verify yard.routes --sample 0", "--sample"),
        ("generate --nodes 1000001", "1000000"),
    ] {
        assert_eq!(sandbox.domc(call).exits(2).says(cause).stdout, "");
    }
}

#[test]
fn no_color_wins_over_a_request_for_colour() {
    let sandbox = Sandbox::new();
    sandbox.write("a.domain", "let a =");
    for call in ["check a.domain", "check missing", "chek"] {
        let mut command = sandbox.command(call);
        assert!(!Run::of(&mut command).stderr.contains('\x1b'));
        assert!(Run::of(command.env("CLICOLOR_FORCE", "1")).stderr.contains('\x1b'));
        assert!(!Run::of(command.env("NO_COLOR", "1")).stderr.contains('\x1b'));
    }
}
