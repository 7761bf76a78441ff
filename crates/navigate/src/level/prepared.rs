//! The mesh and the landmarks: all that takes long to make. A large bundle carries them.
//!
//! They depend on the rings alone, so a corner goes by its place among the rings' vertices. The bytes are in
//! `docs/bundle.md`.

use domc_geometry::{Mesh, NodeId, Point, Scene};

use crate::level::corner::Corner;
use crate::level::landmarks::{COUNT, Landmarks};

/// A smaller site loads in a few milliseconds without help.
const FEWEST_CORNERS: usize = 1_000;

/// The bytes of a corner's number in a triangle.
const WIDTH: usize = 3;

/// What a bundle with these rings carries, which may be nothing.
pub fn prepare(rings: &[Vec<Point>]) -> Vec<u8> {
    let positions = rings.concat();
    if positions.len() < FEWEST_CORNERS {
        return Vec::new();
    }
    let mut places = (0..).map(domc_tables::NodeId);
    let numbered =
        Vec::from_iter(rings.iter().map(|it| Vec::from_iter(places.by_ref().take(it.len()))));
    let corners = Corner::all(&positions, &numbered);
    let vertices = numbered.concat();
    let Some(mesh) = triangulate(rings, &vertices) else { return Vec::new() };
    let landmarks = Landmarks::new(&mesh, &corners, &vertices);
    let triangles = mesh.triangles(positions.len() as u32).flatten();
    let mut bytes =
        Vec::from_iter(triangles.flat_map(|it| it.to_le_bytes().into_iter().take(WIDTH)));
    bytes.extend(landmarks.tick.to_le_bytes());
    bytes.extend(
        vertices.iter().flat_map(|&it| landmarks.of(it).to_array()).flat_map(i16::to_le_bytes),
    );
    bytes
}

/// The mesh of rings whose vertices have these numbers, unless they are no ground's.
pub(crate) fn triangulate(rings: &[Vec<Point>], vertices: &[domc_tables::NodeId]) -> Option<Mesh> {
    let scene = Scene::from_rings(&Vec::from_iter(rings.iter().map(Vec::as_slice)), &[])?;
    let mut numbers = vec![0; scene.node_count()];
    for (&at, vertex) in rings.iter().flatten().zip(vertices) {
        numbers[scene.node_at(at)?.index()] = vertex.0;
    }
    Some(Mesh::numbered(&scene, |node| NodeId(numbers[node.index()])))
}

/// The reverse of [`prepare`], for a site of so many `nodes`. `None` if the bytes do not fit the rings.
pub(crate) fn read(
    bytes: &[u8],
    (rings, vertices): (&[Vec<Point>], &[domc_tables::NodeId]),
    nodes: usize,
) -> Option<(Mesh, Landmarks)> {
    let (triangles, distances) = bytes.split_at_checked(3 * WIDTH * (2 * vertices.len() + 2))?;
    let corner = |&[a, b, c]: &[u8; WIDTH]| u32::from_le_bytes([a, b, c, 0]);
    let triangles = triangles.as_chunks().0.as_chunks().0.iter();
    let triangles =
        Vec::from_iter(triangles.map(|corners: &[_; 3]| corners.each_ref().map(corner)));
    let mesh = Mesh::from_triangles(rings, &triangles, |place| NodeId(vertices[place].0))?;
    let (&tick, distances) = distances.split_first_chunk()?;
    if distances.len() != vertices.len() * COUNT * size_of::<i16>() {
        return None;
    }
    let rows = distances.as_chunks().0.as_chunks().0.iter();
    let rows = rows.map(|row: &[_; COUNT]| row.map(i16::from_le_bytes));
    Some((
        mesh,
        Landmarks::from_rows(nodes, f64::from_le_bytes(tick), vertices.iter().copied().zip(rows))?,
    ))
}
