//! What `domc emit --all` writes sends every packet along the hops of `domc-tables`.

use std::fs;
use std::sync::Arc;

use domc_compiler::{Compiler, Overrides};
use domc_tables::{Action, Bundle, ForwardError, Network, NodeId, Scheme, Site, Table};

use crate::machine::{Machine, assert_same_lines, copy_programs, run};
use crate::sandbox::{Run, Sandbox, repository};

/// Unlike the command, this gives a bundle even where the scheme fails a sample's `expect`.
fn build(path: &str, scheme: Scheme) -> Bundle {
    let mut compiler = Compiler::new(&fs::read_to_string(repository(path)).unwrap());
    compiler.set_files(Arc::new(domc_files::Folder::of(&repository(path))));
    compiler.set_overrides(Overrides::new(Some(scheme), None, None));
    Bundle::clone(&compiler.snapshot().build().unwrap().output.unwrap().bundle)
}

fn emit(bundle: &Bundle) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.write("site.routes", bundle.to_bytes());
    sandbox.domc("emit site.routes --all -o .").exits(0);
    sandbox
}

/// Returns the line on what the hops cost.
fn replay(machine: Machine, bundle: &Bundle) -> String {
    replay_files(machine, &emit(bundle), bundle)
}

/// The same for the headers in `sandbox`.
fn replay_files(machine: Machine, sandbox: &Sandbox, bundle: &Bundle) -> String {
    let nodes = || bundle.site().nodes();
    let route = |from: NodeId, to: NodeId| {
        let hops = bundle.network().route(from, to).map(|hop| match hop {
            Ok(hop) => format!(" {}", hop.to),
            Err(ForwardError::Unreachable(_)) => " unreachable".to_owned(),
            Err(other) => panic!("{other}"),
        });
        format!("{to} from {from}:{}", hops.collect::<String>())
    };
    let expected = nodes().flat_map(|to| nodes().map(move |from| route(from, to)));
    let mut printed = machine.run(sandbox, "replay.c");
    let cost = printed.pop().unwrap();
    assert_same_lines(&printed, &expected.collect::<Vec<_>>());
    cost
}

#[test]
#[ignore = "needs gcc"]
fn all_pairs_of_all_samples_on_the_host() {
    let files = repository("samples").read_dir().unwrap().map(|file| file.unwrap().file_name());
    let samples: Vec<_> = files.map(|name| format!("samples/{}", name.display())).collect();
    let mut versions = Vec::new();
    for sample in samples.iter().filter(|name| name.ends_with(".domain")) {
        let first = build(sample, Scheme::Runs);
        // A radio network has no other scheme, and nor has a site with links.
        let others = [Scheme::Recursive, Scheme::Cones]
            .into_iter()
            .filter(|_| first.site().radio().is_none() && first.site().links().len() == 0);
        for bundle in others.map(|scheme| build(sample, scheme)).chain([first.clone()]) {
            replay(Machine::Host, &bundle);
            versions.push(bundle.format_version());
        }
    }
    assert!([1, 2, 3].iter().all(|version| versions.contains(version)));
}

fn all_pairs_of_a_sample(machine: Machine, unit: &str) {
    for &scheme in Scheme::ALL {
        let cost = replay(machine, &build("samples/sensor-yard.domain", scheme));
        println!("{machine:?}, {scheme}, in {unit}: {cost}");
        replay(machine, &build("crates/tables/tests/v2/rooms.domain", scheme));
    }
}

#[test]
#[ignore = "needs arm-none-eabi-gcc and QEMU"]
fn all_pairs_of_a_sample_on_a_cortex_m() {
    all_pairs_of_a_sample(Machine::CortexM0, "instructions");
}

#[test]
#[ignore = "needs avr-gcc and simavr"]
fn all_pairs_of_a_sample_on_an_avr() {
    all_pairs_of_a_sample(Machine::Avr, "cycles");
}

#[test]
#[ignore = "needs avr-gcc and simavr"]
fn an_avr_forwards_alike_by_a_table_in_flash_and_by_its_copy_in_ram() {
    for &scheme in Scheme::ALL {
        let bundle = build("samples/sensor-yard.domain", scheme);
        let pairs = bundle.site().node_count().pow(2);
        assert_eq!(Machine::Avr.run(&emit(&bundle), "in_ram.c"), [format!("alike: {pairs}")]);
    }
}

/// The devices that `--changed` leaves out keep the very files that they had.
#[test]
#[ignore = "needs gcc, and the release in git"]
fn the_released_forwarder_runs_new_tables_among_old_ones() {
    let site =
        fs::read_to_string(repository("tests/cases/routes/move-changes-all.domain")).unwrap();
    let (sandbox, site) = (Sandbox::new(), site + "param spare = 0.25\n");
    sandbox.write("site.domain", &site);
    sandbox.domc("build site.domain").exits(0);
    sandbox.domc("emit site.routes --all -o .").exits(0);
    sandbox.write("site.domain", site + "obstacle pillar = rect (50, 14) to (51, 15)");
    let json = sandbox.domc("build site.domain --from site.routes --json").exits(0).json();
    let changed: Vec<String> = serde_json::from_value(json["changed"].clone()).unwrap();
    let bundle = Bundle::from_bytes(&sandbox.read("site.routes")).unwrap();
    assert!((8..bundle.site().nodes().count() / 2).contains(&changed.len()), "{changed:?}");
    sandbox.domc(&format!("emit site.routes {} -o .", changed.join(" "))).exits(0);
    sandbox.write("domc_nodes.h", emit(&bundle).read("domc_nodes.h"));

    replay_by_the_released_forwarder(&sandbox, &bundle);
}

fn replay_by_the_released_forwarder(sandbox: &Sandbox, bundle: &Bundle) {
    let mut git = sandbox.program("git");
    git.current_dir(repository("")).args(["show", "a3e8a29:crates/forward/include/domc_forward.h"]);
    sandbox.write("domc_forward.h", Run::of(&mut git).exits(0).stdout);
    replay_files(Machine::Host, sandbox, bundle);
}

#[test]
#[ignore = "needs gcc, and the release in git"]
fn the_released_forwarder_delivers_across_levels_and_over_a_wire() {
    let cases = [
        ("samples/clinic.domain", ["entrance", "bed_2"], "stairs"),
        ("tests/cases/routes/wired.domain", ["west[0]", "east[2]"], "wire"),
    ];
    for (path, ends, link) in cases {
        let bundle = build(path, Scheme::Runs);
        let (site, [from, to]) =
            (bundle.site(), ends.map(|name| bundle.site().node(name).unwrap()));
        let mut hops = bundle.network().route(from, to).map(Result::unwrap);
        assert_eq!(
            hops.find_map(|hop| site.link_step(hop.from, hop.to)).map(|it| site.link_name(it.link)),
            Some(link)
        );
        replay_by_the_released_forwarder(&emit(&bundle), &bundle);
    }
}

#[test]
#[ignore = "needs gcc"]
fn a_node_may_have_any_name() {
    replay(Machine::Host, &build("tests/cases/routes/node-named-x.domain", Scheme::Runs));
}

#[test]
#[ignore = "needs gcc and g++"]
fn names_stay_text_in_c_and_in_cpp() {
    // The language has no such names as the last few, but a bundle may.
    let names = [
        "int", "linux", "NULL", "X", "call_", "Y", "y", "café1", "温度", "*/oops/*", "\"a\\",
        "??/", "../up", "%s",
    ];
    let nodes = || (0..names.len() as u32).map(NodeId);
    let site = Site::new(
        nodes().map(|node| [node.0.into(), 0]).collect(),
        nodes().map(|node| (names[node.index()].to_owned(), vec![node])).collect(),
    );
    let table = |node| Table::single(node, names.len() as u32, [(NodeId(0), Action::Straight)]);
    let network = Network::new(nodes().map(|node| table(node).unwrap()).collect()).unwrap();
    let sandbox = emit(&Bundle::new(Scheme::Runs, 0.0, 1.0, site.unwrap(), network).unwrap());
    assert_eq!(Machine::Host.run(&sandbox, "names.c"), names);

    copy_programs(&sandbox);
    run(&sandbox, "g++ -std=gnu++11 -pedantic -Wall -Wextra -Werror -fsyntax-only -x c++ names.c");
}
