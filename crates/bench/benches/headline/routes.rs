//! Whole routes from the tables, beside polyanya's queries for the same pairs.

use std::hint::black_box;

use anyhow::{Result, ensure};
use domc_geometry::{NodeId, Point, Scene};
use domc_tables::{Bundle, Network};
use glam::{Vec2, vec2};
use polyanya::{Mesh, Triangulation};

use crate::scene::Subject;
use crate::{ROUNDS, median, timed};

/// Enough pairs that the tables are read all over, not just from a warm corner of the cache.
const PAIRS: usize = 5_000;

pub(crate) fn compare(subject: &Subject, bundles: &[Bundle]) -> Result<()> {
    let pairs = subject.pairs(PAIRS);
    let (mesh, preparation) = timed(|| navigation_mesh(&subject.scene));
    let place = |node: NodeId| narrow(subject.scene.position(node));
    let query_length =
        |&(from, to): &(NodeId, NodeId)| mesh.path(place(from), place(to)).map(|path| path.length);

    let (mut lengths, mut queries, mut routes) =
        (Vec::new(), Vec::new(), vec![Vec::new(); bundles.len()]);
    for _ in 0..ROUNDS {
        queries.push(timed(|| lengths = pairs.iter().map(query_length).collect()).1);
        for (bundle, times) in bundles.iter().zip(&mut routes) {
            // A round of tables alone is too short for the clock and the scheduler.
            let forward_all = |_| _ = black_box(hops(black_box(bundle.network()), &pairs));
            times.push(timed(|| (0..10).for_each(forward_all)).1 / 10.0);
        }
    }
    let query = median(queries) / PAIRS as f64;
    println!(
        "\npolyanya: {:.0} ms to mesh, merge and bake; {:.0} µs a query",
        preparation * 1e3,
        query * 1e6
    );
    check_agreement(subject, &pairs, &lengths, query_length)?;

    println!(
        "\n| Scheme | Whole route | Hops | Times faster than polyanya | Allocations |\n|---|--:|--:|--:|--:|"
    );
    for (bundle, times) in bundles.iter().zip(routes) {
        let (mut total, route) = (None, median(times) / PAIRS as f64);
        let allocations =
            allocation_counter::measure(|| total = hops(bundle.network(), &pairs)).count_total;
        ensure!(total.is_some() && allocations == 0, "a packet was lost, or forwarding allocated");
        let hops = total.unwrap_or(0) as f64 / PAIRS as f64;
        println!(
            "| `{}` | {:.0} ns | {hops:.1} | {:.0}× | {allocations} |",
            bundle.scheme(),
            route * 1e9,
            query / route
        );
    }
    Ok(())
}

/// Forwards a packet for each pair. Returns the hops of all, if all arrive.
fn hops(network: &Network, pairs: &[(NodeId, NodeId)]) -> Option<u64> {
    pairs.iter().try_fold(0, |total, &(from, to)| {
        let mut route = network.route(domc_tables::NodeId(from.0), domc_tables::NodeId(to.0));
        route.try_fold(total, |total, hop| hop.ok().map(|_| total + 1))
    })
}

fn narrow(point: Point) -> Vec2 {
    Vec2::from(point.to_units().map(|units| units as f32))
}

fn navigation_mesh(scene: &Scene) -> Mesh {
    let points = || scene.nodes().map(|node| narrow(scene.position(node)));
    let (low, high) = (points().fold(Vec2::MAX, Vec2::min), points().fold(Vec2::MIN, Vec2::max));
    let (low, high) = (low - (high - low) / 20.0, high + (high - low) / 20.0);
    let mut triangulation =
        Triangulation::from_outer_edges(&[low, vec2(high.x, low.y), high, vec2(low.x, high.y)]);
    triangulation.add_obstacles(scene.obstacles().map(|ring| ring.iter().copied().map(narrow)));
    let mut mesh = triangulation.as_navmesh();
    while mesh.merge_polygons() {}
    mesh.bake();
    mesh
}

/// polyanya works in `f32`, so each corner of a path may be off by a few units in the last place of
/// the largest coordinate. Now and then it takes a long way round. It must then confirm our shorter
/// path itself, hop by hop.
fn check_agreement(
    subject: &Subject,
    pairs: &[(NodeId, NodeId)],
    lengths: &[Option<f32>],
    query_length: impl Fn(&(NodeId, NodeId)) -> Option<f32>,
) -> Result<()> {
    let scene = &subject.scene;
    let reach = scene
        .nodes()
        .map(|node| narrow(scene.position(node)).abs().max_element())
        .fold(0.0, f32::max);
    let (mut worst, mut detours) = (0.0_f64, 0);
    for (&(from, to), &theirs) in pairs.iter().zip(lengths) {
        let ours = subject.mesh.shortest_path(scene, from, to);
        let precision = 4.0 * ours.nodes.len() as f64 * f64::from(reach * f32::EPSILON);
        let excess = theirs.map_or(f64::INFINITY, f64::from) - ours.length;
        if excess.abs() <= precision {
            worst = worst.max(excess.abs());
            continue;
        }
        let either_way = |hop: &[NodeId]| {
            [(hop[0], hop[1]), (hop[1], hop[0])]
                .iter()
                .filter_map(&query_length)
                .fold(f32::INFINITY, f32::min)
        };
        let by_hops: f64 = ours.nodes.windows(2).map(either_way).map(f64::from).sum();
        ensure!(
            excess > 0.0 && (by_hops - ours.length).abs() <= precision,
            "from {:?} to {:?} we find {}, polyanya {theirs:?}, and {by_hops} along our path",
            scene.position(from),
            scene.position(to),
            ours.length
        );
        detours += 1;
    }
    println!(
        "{} shortest lengths agree within {worst:.1e}; for {detours} polyanya misses a shorter path that it confirms hop by hop",
        pairs.len() - detours
    );
    Ok(())
}
