//! A rival that searches: polyanya on a navigation mesh.

use anyhow::{Result, ensure};
use domc_geometry::{NodeId, Point, Scene};
use glam::{Vec2, vec2};
use polyanya::{Mesh, Triangulation};

use crate::scene::Subject;

pub(crate) fn narrow(point: Point) -> Vec2 {
    Vec2::from(point.to_units().map(|units| units as f32))
}

pub(crate) fn navigation_mesh(scene: &Scene) -> Mesh {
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
pub(crate) fn check_agreement(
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
