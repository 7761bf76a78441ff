//! Bundles and single tables with a good checksum and any contents.

#![no_main]

use std::hint::black_box;

use domc_compiler::{Code, Compiler, Overrides};
use domc_fuzz::use_one_thread;
use domc_geometry::Job;
use domc_navigate::{Navigator, Position};
use domc_schemes::{Pairs, verify};
use domc_tables::{Bundle, Header, NodeId, Table, forward};
use libfuzzer_sys::fuzz_target;

fuzz_target!(init: use_one_thread(), |bytes: &[u8]| {
    for file in [bytes, &resealed(bytes)] {
        if let Ok(bundle) = Bundle::from_bytes(file) {
            use_bundle(&bundle);
        }
        if let Ok(table) = Table::from_bytes(file) {
            use_table(&table);
        }
    }
});

/// The file with the length and checksum that its payload calls for.
fn resealed(file: &[u8]) -> Vec<u8> {
    let Some((frame, payload)) = file.split_at_checked(24) else { return Vec::new() };
    let (length, checksum) = (payload.len() as u64, crc32fast::hash(payload));
    [&frame[..12], &length.to_le_bytes(), &checksum.to_le_bytes(), payload].concat()
}

fn use_bundle(bundle: &Bundle) {
    assert_eq!(Bundle::from_bytes(&bundle.to_bytes()).as_ref(), Ok(bundle));
    let (site, network) = (bundle.site(), bundle.network());
    black_box(network.sizes());
    let nodes = || (0..site.node_count() as u32).map(NodeId);
    // A packet's state is its node and its pseudo-destination, and a loop is seen within three laps.
    let most_hops = 3 * (site.node_count() + 1).pow(2);
    for from in nodes() {
        black_box(site.node(&site.name(from).to_string())).ok();
        for to in nodes() {
            let hops: Vec<_> = network.route(from, to).flatten().take(most_hops).collect();
            assert!(hops.len() < most_hops, "the route from {from} to {to} does not end");
            black_box(site.length(&hops));
        }
    }
    network.tables().iter().for_each(use_table);
    black_box(verify(bundle, Pairs::All, &Job::default())).ok();
    // Mending trusts the old tables for the bound, but whatever they hold, its own must be a bundle.
    let mut compiler = Compiler::new(include_str!("../../../crates/tables/tests/v2/motes.domain"));
    compiler.set_overrides(Overrides::new(Some(bundle.scheme()), Some(bundle.epsilon()), None));
    let mended = compiler.snapshot().build_from(bundle).expect("nothing cancels it");
    assert!(mended.diagnostics.iter().all(|it| it.code != Code::Internal), "{mended:?}");

    let Ok(navigator) = Navigator::new(bundle.clone()) else { return };
    let mut search = navigator.search();
    for (from, to) in nodes().zip(nodes().rev()) {
        let [x, y] = site.position(from);
        let near = search.nearest_ground(Position::new(x + 0.5, y).unwrap_or_default());
        black_box(search.taut_route(near, navigator.position(to))).ok();
        black_box(search.taut_node_route(from, to)).ok();
        let aside = Position::new(x - 0.3, y - 0.3).unwrap_or_default();
        black_box(search.partial_route(near, aside).map(drop)).ok();
        black_box(search.raycast(near, aside).map(|hit| hit.map(|hit| navigator.shape_of(&hit))))
            .ok();
        black_box(search.length(near, aside).map_err(|error| search.explain(error))).ok();
        black_box(navigator.random_positions(Some(near), 1).map(|mut all| all.next())).ok();
    }
}

fn use_table(table: &Table) {
    assert_eq!(Table::from_bytes(&table.to_bytes()).as_ref(), Ok(table));
    let entries: Vec<_> = table.parts().iter().flat_map(|&part| table.entries(part)).collect();
    assert_eq!(entries.len(), table.entry_count());
    for node in entries.iter().map(|entry| entry.last).chain([NodeId(u32::MAX)]) {
        let label = [node];
        let mut header = Header::new(node, &label);
        black_box(forward(table, &mut header)).ok();
        header.pseudo_destination = Some(node);
        black_box(forward(table, &mut header)).ok();
    }
}
