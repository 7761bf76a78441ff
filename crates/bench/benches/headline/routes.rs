//! Whole routes from the tables, beside two rivals' answers for the same pairs. All run on one thread,
//! and all produce the route's coordinates.

use std::hint::black_box;

use anyhow::{Result, ensure};
use domc_geometry::NodeId;
use domc_tables::Bundle;

use crate::hierarchy::{Hierarchy, MOST_NODES};
use crate::navmesh::{narrow, navigation_mesh};
use crate::subject::Subject;
use crate::{ROUNDS, median, timed, title};

/// Enough pairs that the tables are read all over, not just from a warm corner of the cache.
const PAIRS: usize = 5_000;

pub(crate) fn compare(subject: &Subject, bundles: &[Bundle]) -> Result<()> {
    let (scene, pairs) = (&subject.scene, subject.pairs(PAIRS));
    if scene.is_bounded() || scene.island_count() > 1 {
        println!("\nRoutes are compared only on sites without floors or islands.");
        return Ok(());
    }
    let (mesh, meshing) = timed(|| navigation_mesh(scene));
    let place = |node: NodeId| narrow(scene.position(node));
    let query_length = |&(from, to): &(NodeId, NodeId)| {
        black_box(mesh.path(place(from), place(to))).map(|path| path.length)
    };
    let mut hierarchy =
        (scene.node_count() <= MOST_NODES).then(|| Hierarchy::new(subject)).transpose()?;

    let (mut lengths, mut way) = (Vec::new(), Vec::with_capacity(scene.node_count()));
    let (mut by_mesh, mut by_hierarchy) = (Vec::new(), Vec::new());
    let mut by_tables = vec![Vec::new(); bundles.len()];
    for _ in 0..ROUNDS {
        by_mesh.push(timed(|| lengths = pairs.iter().map(query_length).collect()).1);
        let ask = |&(from, to): &(NodeId, NodeId)| {
            let path = hierarchy.as_mut().and_then(|hierarchy| hierarchy.path(from, to));
            let nodes = path.iter().flat_map(|path| path.get_nodes());
            way.clear();
            way.extend(nodes.map(|&node| {
                scene.position(NodeId((node % scene.node_count()) as u32)).to_units()
            }));
            black_box(&way);
        };
        by_hierarchy.push(timed(|| pairs.iter().for_each(ask)).1);
        for (bundle, times) in bundles.iter().zip(&mut by_tables) {
            // A round of tables alone is too short for the clock and the scheduler.
            let forward_all = |_| _ = black_box(hops(black_box(bundle), &pairs, &mut way));
            times.push(timed(|| (0..10).for_each(forward_all)).1 / 10.0);
        }
    }
    let [by_mesh, by_hierarchy] = [by_mesh, by_hierarchy].map(|it| median(it) / PAIRS as f64);
    println!(
        "\npolyanya: {:.0} ms to mesh, merge and bake; {:.0} µs a query",
        meshing * 1e3,
        by_mesh * 1e6
    );
    crate::agreement::check_agreement(subject, &pairs, &lengths, query_length)?;
    if let Some(hierarchy) = &mut hierarchy {
        println!(
            "fast_paths: {:.1} s to contract, {:.0} edges a node; {:.0} µs a query",
            hierarchy.seconds,
            hierarchy.edges_a_node(),
            by_hierarchy * 1e6
        );
        hierarchy.check_agreement(subject, &pairs)?;
    }

    println!(
        "\n| Scheme | Whole route | Hops | Times faster than polyanya | And than fast_paths |"
    );
    println!("|---|--:|--:|--:|--:|");
    for (bundle, times) in bundles.iter().zip(by_tables) {
        let (mut total, route) = (None, median(times) / PAIRS as f64);
        let allocated = allocation_counter::measure(|| total = hops(bundle, &pairs, &mut way));
        ensure!(
            total.is_some() && allocated.count_total == 0,
            "a packet was lost, or forwarding allocated"
        );
        println!(
            "| {} | {:.0} ns | {:.1} | {:.0} | {} |",
            title(bundle),
            route * 1e9,
            total.unwrap_or(0) as f64 / PAIRS as f64,
            by_mesh / route,
            hierarchy.as_ref().map(|_| format!("{:.0}", by_hierarchy / route)).unwrap_or_default()
        );
    }
    Ok(())
}

/// Forwards a packet for each pair, and writes its way down. Returns the hops of all, if all arrive.
fn hops(bundle: &Bundle, pairs: &[(NodeId, NodeId)], way: &mut Vec<[f64; 2]>) -> Option<usize> {
    pairs.iter().try_fold(0, |total, &(from, to)| {
        let [from, to] = [from, to].map(|node| domc_tables::NodeId(node.0));
        way.clear();
        for hop in bundle.network().route(from, to) {
            way.push(bundle.site().position(hop.ok()?.to));
        }
        Some(total + black_box(&*way).len())
    })
}
