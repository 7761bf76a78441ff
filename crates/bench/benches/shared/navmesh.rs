//! A rival that searches: polyanya on a navigation mesh.

use domc_geometry::checks::double_signed_area;
use domc_geometry::{Point, Scene};
use glam::{Vec2, vec2};
use polyanya::{Mesh, Triangulation};

pub(crate) fn narrow(point: Point) -> Vec2 {
    Vec2::from(point.to_units().map(|units| units as f32))
}

/// The one with the most nodes.
pub(crate) fn largest_island(scene: &Scene) -> usize {
    scene.nodes().max_by_key(|&node| scene.reach(node).len()).map_or(0, |node| scene.island(node))
}

/// The mesh of the largest island, with its polygons merged and its search structures baked.
pub(crate) fn navigation_mesh(scene: &Scene) -> Mesh {
    let island = largest_island(scene);
    let rings = scene
        .obstacles()
        .filter(|ring| scene.node_at(ring[0]).is_some_and(|it| scene.island(it) == island));
    let (outlines, holes): (Vec<_>, Vec<_>) = rings.partition(|ring| double_signed_area(ring) < 0);
    let points = || scene.nodes().map(|node| narrow(scene.position(node)));
    let (low, high) = (points().fold(Vec2::MAX, Vec2::min), points().fold(Vec2::MIN, Vec2::max));
    // As far as domc's random positions reach.
    let margin = (high - low).max_element() / 10.0;
    let (low, high) = (low - margin, high + margin);
    let outline: Vec<Vec2> = match outlines.first() {
        Some(ring) => ring.iter().rev().copied().map(narrow).collect(),
        None => vec![low, vec2(high.x, low.y), high, vec2(low.x, high.y)],
    };
    let mut triangulation = Triangulation::from_outer_edges(&outline);
    triangulation.add_obstacles(holes.iter().map(|ring| ring.iter().copied().map(narrow)));
    let mut mesh = triangulation.as_navmesh();
    while mesh.merge_polygons() {}
    mesh.bake();
    mesh
}
