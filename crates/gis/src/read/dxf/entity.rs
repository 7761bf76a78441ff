//! The path of one entity, seen from above.

use std::f64::consts::TAU;

use dxf::entities::{EntityType, Insert};
use dxf::{LwPolylineVertex, Vector};
use kurbo::{Affine, Point, Vec2};

use crate::limits::Limit;
use crate::map::Geometry;
use crate::plane::curves::{CIRCLE_EDGES, arc, circle, spline};
use crate::plane::nesting::signed_area;
use crate::{Error, Position, Role};

/// The most edges that a circle has, however large it is.
const MOST_EDGES: f64 = 1024.0;

/// The edges of a spline between two knots.
const SPLINE_EDGES: u32 = 12;

/// How entities are turned into geometries.
#[derive(Clone, Copy)]
pub(super) struct Pen {
    /// From the entity's block to the domain.
    pub(super) to_domain: Affine,
    /// How far an edge may be from its curve, in metres.
    pub(super) tolerance: f64,
    /// A closed curve's edges lie outside it if it is an obstacle, and inside if it is a floor.
    pub(super) role: Role,
}

impl Pen {
    /// The entity's geometry and its own width, or `None` for a kind that is not read.
    pub(super) fn draw(self, entity: &EntityType) -> Result<Option<(Geometry, f64)>, Error> {
        let is_outside = self.role == Role::Obstacle;
        let corners = |corners: [&dxf::Point; 4], normal| {
            let ring = [0, 1, 3, 2, 0].map(|corner| flat(corners[corner]));
            let mut ring = self.on_plane(normal, corners[0].z).placed(ring);
            ring.dedup();
            Some((Geometry::Polygon(vec![ring]), 0.0))
        };
        let line = match entity {
            EntityType::Line(line) => self.placed([flat(&line.p1), flat(&line.p2)]),
            EntityType::ModelPoint(point) => {
                return Ok(Some((Geometry::Point(self.placed([flat(&point.location)])[0]), 0.0)));
            }
            EntityType::Circle(it) => {
                let pen = self.on_plane(&it.normal, it.center.z).about(flat(&it.center), it.radius);
                pen.placed(circle(pen.step(), is_outside))
            }
            EntityType::Arc(it) => {
                let pen = self.on_plane(&it.normal, it.center.z).about(flat(&it.center), it.radius);
                let (start, end) = (it.start_angle.to_radians(), it.end_angle.to_radians());
                pen.around(start, end)
            }
            EntityType::Ellipse(it) => {
                let (major, normal) =
                    (&it.major_axis, unit([it.normal.x, it.normal.y, it.normal.z]));
                let [x, y, _] = cross(normal, [major.x, major.y, major.z])
                    .map(|part| part * it.minor_axis_ratio);
                let pen =
                    self.after(Affine::new([major.x, major.y, x, y, it.center.x, it.center.y]));
                pen.around(it.start_parameter, it.end_parameter)
            }
            EntityType::LwPolyline(it) => {
                let pen = self.on_plane(&it.extrusion_direction, 0.0);
                return pen.polyline(&it.vertices, it.is_closed(), it.constant_width).map(Some);
            }
            EntityType::Polyline(it) if !it.is_3d_polygon_mesh() && !it.is_polyface_mesh() => {
                /// The flag of a spline's control point, which the curve does not pass through.
                const CONTROL: i32 = 16;
                let vertices = it.vertices().filter(|vertex| vertex.flags & CONTROL == 0);
                let vertices = vertices.map(|it| LwPolylineVertex {
                    x: it.location.x,
                    y: it.location.y,
                    id: 0,
                    starting_width: it.starting_width,
                    ending_width: it.ending_width,
                    bulge: it.bulge,
                });
                let pen = if it.is_3d_polyline() {
                    self
                } else {
                    self.on_plane(&it.normal, it.location.z)
                };
                let width = it.default_starting_width.max(it.default_ending_width);
                return pen.polyline(&Vec::from_iter(vertices), it.is_closed(), width).map(Some);
            }
            EntityType::Spline(it) => {
                let weights = it.weight_values.iter().copied().chain(std::iter::repeat(1.0));
                let controls: Vec<_> = it.control_points.iter().map(flat).zip(weights).collect();
                let degree = it.degree_of_curve as usize;
                match spline(degree, &it.knot_values, &controls, SPLINE_EDGES) {
                    Some(points) => self.placed(points),
                    None => return Ok(None),
                }
            }
            EntityType::Solid(it) => {
                return Ok(corners(
                    [&it.first_corner, &it.second_corner, &it.third_corner, &it.fourth_corner],
                    &it.extrusion_direction,
                ));
            }
            EntityType::Trace(it) => {
                return Ok(corners(
                    [&it.first_corner, &it.second_corner, &it.third_corner, &it.fourth_corner],
                    &it.extrusion_direction,
                ));
            }
            _ => return Ok(None),
        };
        Ok(Some((Geometry::Line(line), 0.0)))
    }

    /// The pen for one copy of a block whose base point is `base`.
    pub(super) fn inserted(
        self,
        insert: &Insert,
        base: &dxf::Point,
        [column, row]: [i16; 2],
    ) -> Self {
        let in_array =
            (f64::from(column) * insert.column_spacing, f64::from(row) * insert.row_spacing);
        self.on_plane(&insert.extrusion_direction, insert.location.z).after(
            Affine::translate(flat(&insert.location).to_vec2())
                * Affine::rotate(insert.rotation.to_radians())
                * Affine::translate(in_array)
                * Affine::scale_non_uniform(insert.x_scale_factor, insert.y_scale_factor)
                * Affine::translate(-flat(base).to_vec2()),
        )
    }

    fn after(self, inner: Affine) -> Self {
        Self { to_domain: self.to_domain * inner, ..self }
    }

    /// The pen for which this circle is the unit circle.
    fn about(self, centre: Point, radius: f64) -> Self {
        self.after(Affine::scale(radius).then_translate(centre.to_vec2()))
    }

    /// The pen for an entity's own plane, whose axes DXF's "arbitrary axis algorithm" gives. What
    /// was mirrored has the normal (0, 0, −1).
    fn on_plane(self, normal: &Vector, elevation: f64) -> Self {
        let z = unit([normal.x, normal.y, normal.z]);
        let is_upright = z[0].abs().max(z[1].abs()) < 1.0 / 64.0;
        let x = unit(cross(if is_upright { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] }, z));
        let y = cross(z, x);
        self.after(Affine::new([x[0], x[1], y[0], y[1], z[0] * elevation, z[1] * elevation]))
    }

    fn placed(self, points: impl IntoIterator<Item = Point>) -> Vec<Position> {
        points.into_iter().map(|at| self.to_domain * at).map(|at| [at.x, at.y]).collect()
    }

    /// About the most that it makes of a length of 1.
    fn scale(self) -> f64 {
        let [a, b, c, d, ..] = self.to_domain.as_coeffs();
        a.hypot(b).max(c.hypot(d))
    }

    /// The angle that an edge of the unit circle may span.
    fn step(self) -> f64 {
        (8.0 * self.tolerance / self.scale()).sqrt().clamp(TAU / MOST_EDGES, TAU / CIRCLE_EDGES)
    }

    /// Counterclockwise along the unit circle.
    fn around(self, start: f64, end: f64) -> Vec<Position> {
        let sweep = (end - start).rem_euclid(TAU);
        if sweep.min(TAU - sweep) < 1e-6 && (end - start).abs() > 1.0 {
            return self.placed(circle(self.step(), self.role == Role::Obstacle));
        }
        self.placed(arc(start, sweep, self.step(), false))
    }

    fn polyline(
        self,
        vertices: &[LwPolylineVertex],
        is_closed: bool,
        width: f64,
    ) -> Result<(Geometry, f64), Error> {
        let ends = vertices.first().zip(vertices.last());
        let returns = ends.is_some_and(|(first, last)| (first.x, first.y) == (last.x, last.y));
        let mut points = self.bulged(vertices, is_closed, None)?;
        if is_closed || returns {
            let ring: Vec<_> = points.iter().map(|at| [at.x, at.y]).collect();
            // An arc that turns as its ring does is convex.
            let outside = signed_area(&ring) * if self.role == Role::Obstacle { 1.0 } else { -1.0 };
            points = self.bulged(vertices, is_closed, Some(outside))?;
        }
        let widths = vertices.iter().map(|it| it.starting_width.max(it.ending_width));
        Ok((Geometry::Line(self.placed(points)), widths.fold(width, f64::max) * self.scale()))
    }

    /// A vertex's bulge is the tangent of a quarter of the angle of the arc that starts there. Arcs
    /// that turn the way of `outside` get tangents for edges, and the others chords.
    fn bulged(
        self,
        vertices: &[LwPolylineVertex],
        is_closed: bool,
        outside: Option<f64>,
    ) -> Result<Vec<Point>, Error> {
        let mut points: Vec<_> =
            vertices.first().map(|it| Point::new(it.x, it.y)).into_iter().collect();
        let nexts = vertices.iter().skip(1).chain(vertices.first().filter(|_| is_closed));
        for (vertex, next) in vertices.iter().zip(nexts) {
            let (from, to, bulge) =
                (Point::new(vertex.x, vertex.y), Point::new(next.x, next.y), vertex.bulge);
            if bulge.abs() > 1e-9 && from != to {
                let centre =
                    from.midpoint(to) + (to - from).turn_90() * (1.0 / bulge - bulge) / 4.0;
                let spoke: Vec2 = from - centre;
                let step = self.about(centre, spoke.length()).step();
                let is_outside = outside.is_some_and(|way| way * bulge > 0.0);
                let arc = arc(spoke.angle(), 4.0 * bulge.atan(), step, is_outside);
                points.extend(
                    arc[1..arc.len() - 1].iter().map(|at| centre + at.to_vec2() * spoke.length()),
                );
                Limit::Positions.check(points.len())?;
            }
            points.push(to);
        }
        points.dedup();
        Ok(points)
    }
}

fn flat(point: &dxf::Point) -> Point {
    Point::new(point.x, point.y)
}

fn cross([a, b, c]: [f64; 3], [x, y, z]: [f64; 3]) -> [f64; 3] {
    [b * z - c * y, c * x - a * z, a * y - b * x]
}

/// Straight up, for a vector of no length.
fn unit(vector: [f64; 3]) -> [f64; 3] {
    let length = vector.iter().map(|part| part * part).sum::<f64>().sqrt();
    if length > 0.0 { vector.map(|part| part / length) } else { [0.0, 0.0, 1.0] }
}
