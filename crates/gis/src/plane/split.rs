//! Cutting a polygon with holes into simple ones that touch, without adding a vertex.

use std::collections::{HashSet, VecDeque};

use domc_geometry::Point;
use domc_geometry::checks::edges;
use spade::handles::DirectedEdgeHandle;
use spade::{CdtEdge, ConstrainedDelaunayTriangulation, Point2, Triangulation};

use super::Ring;
use super::overlay::Polygon;

/// Grid steps are exact as `f64`.
type Mesh = ConstrainedDelaunayTriangulation<Point2<f64>>;
type Side<'a> = DirectedEdgeHandle<'a, Point2<f64>, (), CdtEdge<()>, ()>;

/// Each piece grows from a triangle of the polygon's triangulation. It takes in the triangle beyond
/// one of its sides only if that brings a new vertex, so it never closes round a hole.
pub(crate) fn without_holes(polygon: Polygon) -> Vec<Ring> {
    if polygon.len() == 1 {
        return polygon;
    }
    let mut corners = polygon.concat();
    corners.sort_unstable();
    corners.dedup();
    let number = |at: &Point| corners.partition_point(|corner| corner < at);
    let sides: HashSet<[usize; 2]> = polygon
        .iter()
        .flat_map(|ring| edges(ring))
        .map(|(from, to)| [number(from), number(to)])
        .collect();
    let mut constraints = Vec::from_iter(sides.iter().copied());
    constraints.sort_unstable();
    let vertices = corners.iter().map(|at| Point2::new(at.x as f64, at.y as f64)).collect();
    let mut is_valid = true;
    let mesh = Mesh::try_bulk_load_cdt(vertices, constraints, |_| is_valid = false);
    // No overlay gives rings that cross, but if one did, to fill the holes would free nothing.
    let Some(mesh) = mesh.ok().filter(|_| is_valid) else { return polygon[..1].to_vec() };

    // Each seed has the polygon on its left.
    let is_of_ring = |side: &Side| sides.contains(&[side.from().index(), side.to().index()]);
    let mut seeds: VecDeque<Side> = mesh.directed_edges().filter(is_of_ring).collect();
    let (mut is_taken, mut pieces) = (vec![false; mesh.num_all_faces()], Vec::new());
    while let Some(seed) = seeds.pop_front() {
        if seed.face().is_outer() || std::mem::replace(&mut is_taken[seed.face().index()], true) {
            continue;
        }
        // The sides still to look beyond, the next along the outline last.
        let mut pending = vec![seed.prev(), seed.next(), seed];
        let mut members: HashSet<_> = pending.iter().map(|side| side.from().index()).collect();
        let mut ring = Vec::new();
        while let Some(side) = pending.pop() {
            let beyond = side.rev();
            let is_open = !side.is_constraint_edge()
                && !beyond.face().is_outer()
                && !is_taken[beyond.face().index()];
            if is_open && members.insert(beyond.next().to().index()) {
                is_taken[beyond.face().index()] = true;
                pending.extend([beyond.prev(), beyond.next()]);
            } else {
                seeds.extend(is_open.then_some(beyond));
                ring.push(corners[side.from().index()]);
            }
        }
        pieces.push(ring);
    }
    pieces
}
