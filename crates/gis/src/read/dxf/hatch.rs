//! The area of a HATCH or an MPOLYGON, whatever its pattern.

use std::f64::consts::TAU;

use kurbo::{Affine, Point};

use super::drawing::Entity;
use super::entity::{Pen, Shape};
use super::groups::Record;
use super::path::{Path, Piece, Tolerance, flat, sweep};
use super::view::View;
use crate::map::Geometry;
use crate::plane::nesting::{depths, is_flat, polygons};
use crate::{Error, Role};

/// The flags of a boundary: that it is a polyline, and that it is the box round a text.
const POLYLINE: i32 = 2;
const TEXT_BOX: i32 = 8;

/// A boundary that lies in another is an island, and one in an island is filled again.
pub(super) fn shapes(entity: &Entity, object: View, pen: Pen) -> Result<Vec<Shape>, Error> {
    let (head, rest) = entity.record().split_at(91);
    let (plane, is_hatch) = (object.plane(head.number(30)), entity.kind == "HATCH");
    // The pattern and the seed points follow the boundaries, and use the same codes.
    let (boundaries, tail) = rest.split_at(75);
    let boundaries = boundaries.split_at(76).0.split_at(98).0;
    let boundaries = boundaries.runs(92).filter(|boundary| !boundary.has_flag(92, TEXT_BOX));
    // An MPOLYGON's vertices are relative to an offset.
    let offset = if is_hatch { Point::ZERO } else { flat(rest.point(11)) };
    let plane = plane * Affine::translate(offset.to_vec2());
    let paths = boundaries.map(|boundary| path(boundary, !is_hatch, plane, pen.tolerance));
    let Some(paths) = paths.collect::<Result<Option<Vec<_>>, _>>()? else { return Ok(Vec::new()) };

    let chords = paths.iter().map(|path| path.chords(pen.tolerance));
    let depths = depths(&chords.collect::<Result<Vec<_>, _>>()?)?;
    // The style "outer" leaves islands empty, and "ignore" fills them.
    let deepest = match tail.number(75) {
        1.0 => 1,
        2.0 => 0,
        _ => usize::MAX,
    };
    let (mut rings, mut shapes) = (Vec::new(), Vec::new());
    for (path, depth) in paths.iter().zip(depths).filter(|&(_, depth)| depth <= deepest) {
        let ring = path.ring(pen.tolerance, (depth % 2 == 0) == (pen.role == Role::Obstacle))?;
        match is_flat(&ring) {
            true => shapes.push((Geometry::Line(ring), 0.0)),
            false => rings.push(ring),
        }
    }
    shapes.extend(polygons(rings)?.into_iter().map(|rings| (Geometry::Polygon(rings), 0.0)));
    Ok(shapes)
}

/// `None` if it has an edge that cannot be read.
fn path(
    boundary: Record,
    is_polyline: bool,
    plane: Affine,
    tolerance: Tolerance,
) -> Result<Option<Path>, Error> {
    if is_polyline || boundary.has_flag(92, POLYLINE) {
        let vertices = boundary.runs(10).map(|run| (flat(run.point(10)), run.number(42)));
        return Ok(Some(Path::bulged(&Vec::from_iter(vertices), true, plane)));
    }
    let mut edges = Vec::new();
    for record in boundary.runs(72) {
        let Some(edge) = edge(record, plane) else { return Ok(None) };
        let chords = edge.chords(tolerance)?;
        let ends = chords.first().zip(chords.last());
        edges.extend(ends.map(|(&[a, b], &[x, y])| (edge, [Point::new(a, b), Point::new(x, y)])));
    }
    // Edges follow each other, but some programs write one now and then from its end to its start.
    let (mut pieces, mut last) = (Vec::new(), None::<Point>);
    let second = edges.get(1).map(|(_, ends)| *ends);
    for (mut edge, [start, end]) in edges {
        let is_backward = match (last, second) {
            (Some(last), _) => 2.0 * last.distance(end) + 1e-6 < last.distance(start),
            (None, Some(next)) => {
                let gap = |at: Point| at.distance(next[0]).min(at.distance(next[1]));
                2.0 * gap(start) + 1e-6 < gap(end)
            }
            (None, None) => false,
        };
        if is_backward {
            edge.reverse();
        }
        last = Some(if is_backward { start } else { end });
        pieces.extend(edge.0);
    }
    Ok(Some(Path(pieces)))
}

/// A line, an arc of a circle, an arc of an ellipse, or a spline.
fn edge(edge: Record, plane: Affine) -> Option<Path> {
    let (centre, major) = (flat(edge.point(10)), flat(edge.point(11)));
    let [start, end] = [50, 51].map(|code| edge.number(code).to_radians());
    let arc = |[x, y]: [f64; 2], ratio: f64| {
        // The angles of a clockwise arc are measured clockwise too.
        let ratio = if edge.get(73) == Some(0.0) { -ratio } else { ratio };
        // An ellipse's angles are true ones here, and not its parameters.
        let parameter = |angle: f64| angle.sin().atan2(angle.cos() * ratio.abs());
        let sweep = match sweep(start, end) {
            TAU => TAU,
            _ => (parameter(end) - parameter(start)).rem_euclid(TAU),
        };
        let frame = plane * Affine::new([x, y, -y * ratio, x * ratio, centre.x, centre.y]);
        Path(vec![Piece::Arc { frame, start: parameter(start), sweep }])
    };
    match edge.number(72) {
        1.0 => Some(Path([centre, major].map(|at| Piece::Corner(plane * at)).into())),
        2.0 => Some(arc([edge.number(40), 0.0], 1.0)),
        3.0 => Some(arc([major.x, major.y], edge.number(40))),
        4.0 => Path::spline(edge, (edge.number(94), 42), false, |at| plane * flat(at)),
        _ => None,
    }
}
