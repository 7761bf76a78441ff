//! The entities that are made of flat faces: solids, meshes and multilines.

use kurbo::{Point, Vec2};

use super::entity::Shape;
use super::groups::Record;
use super::view::View;
use crate::Position;
use crate::map::Geometry;
use crate::plane::nesting::{is_flat, signed_area};

type Face = Vec<Point>;

/// One area for all faces that have one. An upright face is a line from above.
pub(super) fn shapes(faces: impl IntoIterator<Item = Face>) -> Vec<Shape> {
    let (mut rings, mut shapes) = (Vec::new(), Vec::new());
    for face in faces.into_iter().filter(|face| !face.is_empty()) {
        let mut ring: Vec<Position> =
            face.iter().chain(&face[..1]).map(|at| [at.x, at.y]).collect();
        ring.dedup();
        if is_flat(&ring) {
            shapes.push((Geometry::Line(ring), 0.0));
            continue;
        } else if signed_area(&ring) < 0.0 {
            ring.reverse();
        }
        rings.push(ring);
    }
    match rings.len() {
        0 => {}
        1 => shapes.push((Geometry::Polygon(rings), 0.0)),
        _ => shapes.push((Geometry::Region(rings), 0.0)),
    }
    shapes
}

/// The sides and the far end of shapes that are extruded by `reach`.
pub(super) fn swept(shapes: &[Shape], reach: Vec2) -> Vec<Face> {
    let mut faces = Vec::new();
    for ring in shapes.iter().flat_map(|(geometry, _)| geometry.rings()) {
        let ring = Vec::from_iter(ring.iter().map(|&[x, y]| Point::new(x, y)));
        faces.extend(ring.windows(2).map(|it| vec![it[0], it[1], it[1] + reach, it[0] + reach]));
        if ring.first() == ring.last() {
            faces.push(ring.iter().map(|&at| at + reach).collect());
        }
    }
    faces
}

/// A MESH lists its vertices, and then for each face a count and as many numbers of vertices.
pub(super) fn of_mesh(record: Record, view: View) -> Vec<Face> {
    let (vertices, rest) = record.split_at(93);
    let vertices = Vec::from_iter(vertices.points(10).map(|at| view.point(at)));
    let mut numbers = rest.split_at(94).0.all(90).map(|number| number as usize);
    let mut faces = Vec::new();
    while let Some(count) = numbers.next() {
        faces.push(
            numbers.by_ref().take(count).filter_map(|it| vertices.get(it).copied()).collect(),
        );
    }
    faces
}

/// A polyface mesh has a VERTEX for each corner, and one for each face with its corners' numbers.
pub(super) fn of_polyface(record: Record, view: View) -> Vec<Face> {
    let is_face = |run: &Record| !run.has_flag(70, 64) && run.get(71).is_some();
    let (faces, corners): (Vec<_>, Vec<_>) = record.runs(0).partition(is_face);
    // A number counts from 1, and is negative before an edge that is not drawn.
    let corner = |number: f64| corners.get((number.abs() as usize).checked_sub(1)?);
    let face = |face: &Record| {
        let corners = (71..75).filter_map(|code| corner(face.number(code)));
        corners.map(|corner| view.point(corner.point(10))).collect()
    };
    faces.iter().map(face).collect()
}

/// A polygon mesh has its vertices in rows, and may be closed in either direction.
pub(super) fn of_grid(record: Record, view: View) -> Vec<Face> {
    let head = record.split_at(0).0;
    // A smoothed mesh lies within the hull of its control points, which are taken in its place.
    let vertices = record.runs(0).filter(|vertex| !vertex.has_flag(70, 8));
    let vertices = Vec::from_iter(vertices.map(|vertex| view.point(vertex.point(10))));
    let columns = (head.number(72) as usize).max(1);
    let rows = vertices.len() / columns;
    let spans = |count: usize, closed: i32| {
        0..count.saturating_sub(usize::from(!head.has_flag(70, closed)))
    };
    let face = |row: usize, column: usize| {
        let corner = |[down, across]: [usize; 2]| {
            vertices[(row + down) % rows * columns + (column + across) % columns]
        };
        [[0, 0], [0, 1], [1, 1], [1, 0]].map(corner).into()
    };
    spans(rows, 1).flat_map(|row| spans(columns, 32).map(move |column| face(row, column))).collect()
}

/// An MLINE is solid between its outermost lines, but for the cuts that go through all its lines.
///
/// At each vertex, each line has a list of lengths: how far along the mitre it lies, and then how
/// far along the segment it starts, stops, starts again, and so on.
pub(super) fn of_multiline(record: Record, view: View) -> Vec<Face> {
    let vertices = Vec::from_iter(record.runs(11));
    let lines =
        |vertex: Record| Vec::from_iter(vertex.runs(74).map(|it| Vec::from_iter(it.all(41))));
    let offset = |line: &Vec<f64>| line.first().copied().unwrap_or(0.0);
    let outermost = |vertex: Record| {
        let mut lines = lines(vertex);
        lines.sort_by(|a, b| offset(a).total_cmp(&offset(b)));
        let corner = |line: &Vec<f64>| {
            view.point(vertex.point(11)) + view.vector(vertex.point(13)) * offset(line)
        };
        Some([lines.first()?, lines.last()?].map(|line| (corner(line), line.clone())))
    };
    let nexts = vertices.iter().skip(1).chain(vertices.first().filter(|_| record.has_flag(71, 2)));
    let mut faces = Vec::new();
    for (&vertex, &next) in vertices.iter().zip(nexts) {
        // Without its lengths it cannot be placed, and a part of it would pass for the whole.
        let (Some(starts), Some(ends)) = (outermost(vertex), outermost(next)) else {
            return Vec::new();
        };
        let count = starts[0].1.len();
        let is_cut = count > 2 && lines(vertex).iter().all(|line| line.len() == count);
        let [first, second] = [0, 1].map(|side| {
            let (start, lengths) = &starts[side];
            let cuts = lengths.iter().skip(2).filter(|_| is_cut);
            let cuts = cuts.map(|&length| *start + view.vector(vertex.point(12)) * length);
            Vec::from_iter([*start].into_iter().chain(cuts).chain([ends[side].0]))
        });
        let dashes = first.chunks_exact(2).zip(second.chunks_exact(2));
        faces.extend(dashes.map(|(one, other)| vec![one[0], one[1], other[1], other[0]]));
    }
    faces
}
