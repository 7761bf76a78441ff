//! The shapes of one entity, seen from above.

use std::f64::consts::TAU;

use kurbo::{Affine, Point, Vec2};

use super::drawing::Entity;
use super::groups::Record;
use super::path::{Path, Piece, Tolerance, flat, is_ring, stretch, sweep};
use super::view::{View, cross, unit};
use super::{faces, hatch};
use crate::map::Geometry;
use crate::{Error, Role};

/// A geometry, and its own width if it is a line.
pub(super) type Shape = (Geometry, f64);

pub(super) fn is_read(kind: &str) -> bool {
    const KINDS: [&str; 16] = [
        "3DFACE",
        "ARC",
        "CIRCLE",
        "ELLIPSE",
        "HATCH",
        "HELIX",
        "LINE",
        "LWPOLYLINE",
        "MESH",
        "MLINE",
        "MPOLYGON",
        "POINT",
        "POLYLINE",
        "SOLID",
        "SPLINE",
        "TRACE",
    ];
    KINDS.contains(&kind)
}

/// How entities are turned into geometries.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    pub(super) view: View,
    pub(super) tolerance: Tolerance,
    /// A closed curve's edges lie outside it if it is an obstacle, and inside if it is a floor.
    pub(super) role: Role,
}

/// A vertex of a polyline, with the bulge and the width of the segment that starts there.
struct Vertex {
    at: Point,
    bulge: f64,
    width: f64,
}

impl Pen {
    /// There are none for an entity that cannot be read.
    pub(super) fn draw(self, entity: &Entity) -> Result<Vec<Shape>, Error> {
        let (record, view) = (entity.record(), self.view);
        let object = view.of_object(record.normal());
        let mut shapes = match entity.kind {
            "POINT" => {
                let at = view.point(record.point(10));
                return Ok(vec![(Geometry::Point([at.x, at.y]), 0.0)]);
            }
            "LINE" => {
                let ends = [10, 11].map(|code| view.point(record.point(code)));
                vec![(Geometry::Line(ends.map(|at| [at.x, at.y]).into()), 0.0)]
            }
            "CIRCLE" | "ARC" => {
                let centre = record.point(10);
                let circle =
                    Affine::scale(record.number(40)).then_translate(flat(centre).to_vec2());
                let angles = [50, 51].map(|code| record.number(code).to_radians());
                let angles = if entity.kind == "ARC" { angles } else { [0.0, TAU] };
                self.arc(object.plane(centre[2]) * circle, angles)?
            }
            "ELLIPSE" => {
                let (major, ratio) = (record.point(11), record.get(40).unwrap_or(1.0));
                let minor = cross(unit(record.normal()), major).map(|part| part * ratio);
                let frame = view.within([major, minor, [0.0; 3]], record.point(10)).plane(0.0);
                self.arc(frame, [record.number(41), record.get(42).unwrap_or(TAU)])?
            }
            "SPLINE" | "HELIX" => {
                // A helix is a spline, followed by its own data from group 90 on.
                let record = if entity.kind == "HELIX" { record.split_at(90).0 } else { record };
                let (degree, is_closed) = (record.get(71).unwrap_or(3.0), record.has_flag(70, 1));
                let path = Path::spline(record, (degree, 41), is_closed, |at| view.point(at));
                return path.map_or(Ok(Vec::new()), |it| Ok(vec![self.line(&it, is_closed, 0.0)?]));
            }
            "LWPOLYLINE" => {
                let constant = record.number(43);
                let width = |run: Record| run.number(40).max(run.number(41)).max(constant);
                let vertex = |run: Record| Vertex {
                    at: flat(run.point(10)),
                    bulge: run.number(42),
                    width: width(run),
                };
                let vertices = Vec::from_iter(record.runs(10).map(vertex));
                self.polyline(&vertices, record.has_flag(70, 1), object.plane(record.number(38)))?
            }
            "POLYLINE" => self.old_polyline(record)?,
            "SOLID" | "TRACE" => {
                let fourth = if record.get(13).is_some() { 13 } else { 12 };
                let corners = [10, 11, fourth, 12].map(|code| object.point(record.point(code)));
                faces::shapes([corners.into()])
            }
            "3DFACE" => {
                let codes = (10..14).filter(|&code| record.get(code).is_some());
                faces::shapes([codes.map(|code| view.point(record.point(code))).collect()])
            }
            "MESH" => faces::shapes(faces::of_mesh(record, view)),
            "MLINE" if self.role == Role::Floor => {
                let corners = record.points(11).map(|at| Piece::Corner(view.point(at)));
                vec![self.line(&Path(corners.collect()), record.has_flag(71, 2), 0.0)?]
            }
            "MLINE" => faces::shapes(faces::of_multiline(record, view)),
            "HATCH" | "MPOLYGON" => hatch::shapes(entity, object, self)?,
            _ => Vec::new(),
        };
        // An entity with a thickness reaches along its normal, which shows if it is tilted.
        let reach: Vec2 = object.vector([0.0, 0.0, record.number(39)]);
        if reach.length() > 1e-3 && self.role == Role::Obstacle {
            shapes.extend(faces::shapes(faces::swept(&shapes, reach)));
        }
        Ok(shapes)
    }

    /// Counterclockwise along the unit circle, which `frame` takes to the domain.
    fn arc(self, frame: Affine, [start, end]: [f64; 2]) -> Result<Vec<Shape>, Error> {
        let path = Path(vec![Piece::Arc { frame, start, sweep: sweep(start, end) }]);
        Ok(vec![self.line(&path, false, 0.0)?])
    }

    /// A path that returns to its start is closed, whether or not it says so.
    fn line(self, path: &Path, is_closed: bool, width: f64) -> Result<Shape, Error> {
        let mut line = path.chords(self.tolerance)?;
        if is_closed || is_ring(&line) {
            line = path.ring(self.tolerance, self.role == Role::Obstacle)?;
        }
        Ok((Geometry::Line(line), width))
    }

    /// The whole line at its least width, and then each stretch that is wider.
    fn polyline(
        self,
        vertices: &[Vertex],
        is_closed: bool,
        plane: Affine,
    ) -> Result<Vec<Shape>, Error> {
        let mut bulged = Vec::from_iter(vertices.iter().map(|it| (it.at, it.bulge)));
        let segments = &vertices[..vertices.len().saturating_sub(usize::from(!is_closed))];
        let least = segments.iter().map(|it| it.width.max(0.0)).reduce(f64::min).unwrap_or(0.0);
        let whole = Path::bulged(&bulged, is_closed, plane);
        let mut shapes = vec![self.line(&whole, is_closed, least * stretch(plane))?];
        bulged.extend(bulged.first().copied());
        let mut start = 0;
        for run in segments.chunk_by(|a, b| a.width == b.width) {
            if run[0].width > least && self.role == Role::Obstacle {
                let path = Path::bulged(&bulged[start..=start + run.len()], false, plane);
                shapes.push(self.line(&path, false, run[0].width * stretch(plane))?);
            }
            start += run.len();
        }
        Ok(shapes)
    }

    /// A POLYLINE is a line in a plane, a line in space, or a mesh.
    fn old_polyline(self, record: Record) -> Result<Vec<Shape>, Error> {
        const IN_SPACE: i32 = 8;
        const GRID: i32 = 16;
        const POLYFACE: i32 = 64;
        /// The flag of a spline's control point, which the curve does not pass through.
        const CONTROL: i32 = 16;
        let head = record.split_at(0).0;
        if head.has_flag(70, GRID) {
            return Ok(faces::shapes(faces::of_grid(record, self.view)));
        } else if head.has_flag(70, POLYFACE) {
            return Ok(faces::shapes(faces::of_polyface(record, self.view)));
        }
        let is_in_space = head.has_flag(70, IN_SPACE);
        let vertex = |run: Record| {
            let [start, end] = [40, 41].map(|code| run.get(code).unwrap_or(head.number(code)));
            let at = if is_in_space { self.view.point(run.point(10)) } else { flat(run.point(10)) };
            Vertex { at, bulge: run.number(42), width: start.max(end) }
        };
        let vertices =
            Vec::from_iter(record.runs(0).filter(|it| !it.has_flag(70, CONTROL)).map(vertex));
        let plane = self.view.of_object(head.normal()).plane(head.number(30));
        self.polyline(
            &vertices,
            head.has_flag(70, 1),
            if is_in_space { Affine::IDENTITY } else { plane },
        )
    }
}
