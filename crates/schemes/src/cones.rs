//! The `cones` scheme, after Banyassady et al.: send a packet to the nearest node in the cone that
//! holds the first edge of its shortest path.

use domc_geometry::lanes::Numbers;
use domc_geometry::{Block, Edge, Job, NodeId, Scene, Step, Stop, cross};
use domc_tables::Network;
use fearless_simd::{Level, Simd, dispatch};
use rayon::prelude::*;

use crate::Terrain;
use crate::ranges::{self, Changes};

/// Makes tables whose routes are at most `bound` times as long as the shortest.
pub fn tables(terrain: Terrain, bound: f64, job: &Job) -> Result<Network, Stop> {
    let Terrain { scene, visibility, .. } = terrain;
    let nodes = || (0..scene.node_count() as u32).into_par_iter().map(NodeId);
    let leaders: Vec<_> =
        nodes().map(|node| leaders(scene, visibility.edges_from(node), slope(bound))).collect();
    // A tree's edge points away from the destination, so the packet is at its far end.
    let hop_back = |edge: &Edge| {
        let leaders = &leaders[edge.to.index()];
        leaders[leaders.partition_point(|&(neighbour, _)| neighbour < edge.from)].1
    };
    let hops: &Vec<NodeId> = &visibility.edges().par_iter().map(hop_back).collect();

    let [ranges] = ranges::collect(terrain, job, || {
        let mut chosen = vec![Numbers::default(); scene.node_count()];
        move |block: &Block, [changes]: &mut [Changes; 1]| {
            dispatch!(Level::new(), simd => record(simd, terrain, hops, block, &mut chosen, changes));
        }
    })?;
    Ok(ranges::single_part_network(&ranges))
}

/// The tangent of the widest angle θ with cos θ − sin θ ≥ 1 / bound.
///
/// Let s be nearest to v in a cone that holds the true next hop r. Whatever stands between s and r
/// is farther from v than s, so d(s, r) ≤ |vs| sin θ + |vr| − |vs| cos θ ≤ |vr| − |vs| / bound.
fn slope(bound: f64) -> f64 {
    let gain = 1.0 / bound;
    let root = (2.0 - gain * gain).sqrt();
    (root - gain) / (root + gain)
}

/// Each neighbour of a node, by number, with the nearest node in its cone. Cones are opened where
/// they are needed, counterclockwise, and none spans the node's own obstacle.
fn leaders(scene: &Scene, mut edges: &[Edge], slope: f64) -> Vec<(NodeId, NodeId)> {
    let mut leaders = Vec::with_capacity(edges.len());
    while let Some(first) = edges.first() {
        let (apex, side) = (scene.position(first.from), scene.position(first.to));
        let is_inside = |edge: &&Edge| {
            let end = scene.position(edge.to);
            let along = i128::from(side.x - apex.x) * i128::from(end.x - apex.x)
                + i128::from(side.y - apex.y) * i128::from(end.y - apex.y);
            along > 0 && (0.0..=slope * along as f64).contains(&(cross(apex, side, end) as f64))
        };
        let (cone, rest) = edges.split_at(edges.iter().take_while(is_inside).count());
        let nearest = cone.iter().min_by(|a, b| a.length.total_cmp(&b.length)).unwrap_or(first);
        leaders.extend(cone.iter().map(|edge| (edge.to, nearest.to)));
        edges = rest;
    }
    leaders.sort_unstable();
    leaders
}

#[inline(always)]
fn record<S: Simd>(
    simd: S,
    terrain: Terrain,
    hops: &[NodeId],
    block: &Block,
    chosen: &mut [Numbers],
    changes: &mut Changes,
) {
    for &Step { edge, lanes } in block.steps() {
        let node = terrain.visibility.edges()[edge.index()].to;
        chosen[node.index()].set(simd, lanes, Numbers::all(hops[edge.index()].0));
    }
    for node in terrain.scene.nodes() {
        changes.record(
            simd,
            block,
            node,
            &chosen[node.index()],
            block.lanes() & !block.lane_of(node),
        );
    }
}
