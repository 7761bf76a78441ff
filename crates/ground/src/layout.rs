//! The shapes of a site, as they were declared.

use domc_geometry::checks::double_signed_area;
use domc_geometry::{Point, Rows};

use crate::figure::{Figure, Label};
use crate::snap::Owner;

/// What a shape does to the ground.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Role {
    /// It is blocked: an obstacle or a wall.
    Solid,
    /// It is ground, unless a solid stands there. Without any floor, the whole plane is one.
    Floor,
    /// It is ground, whatever else is there.
    Opening,
}

/// An area with a role.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Shape {
    pub(crate) role: Role,
    pub(crate) rings: Vec<Vec<Point>>,
    is_rounded: bool,
    pub(crate) is_circle: bool,
    /// How many of the rings' vertices there are for each declared one.
    pub(crate) stride: usize,
}

impl Shape {
    /// The area that these rings wind round. The outline may run either way, if any holes run the
    /// other. Its vertices are numbered through all rings, and edge `k` starts at vertex `k`.
    pub fn new(role: Role, rings: impl IntoIterator<Item = Vec<Point>>) -> Self {
        Self {
            role,
            rings: rings.into_iter().collect(),
            is_rounded: false,
            is_circle: false,
            stride: 1,
        }
    }

    /// Says whether its vertices were rounded to the grid, as after a turn. It then snaps to any shape
    /// that it misses by up to three steps.
    pub fn rounded(self, is_rounded: bool) -> Self {
        Self { is_rounded, ..self }
    }

    /// Says whether its ring is a regular polygon that stands for a circle: round it for a solid, and else
    /// inside it. Where that could close a gap, the ground gives it more sides.
    #[doc(hidden)]
    pub fn circle(self, is_circle: bool) -> Self {
        Self { is_circle, ..self }
    }
}

/// Whether a ring has an edge along neither axis. Only then can rounding open a crack beside it.
#[doc(hidden)]
pub fn is_slanted(ring: &[Point]) -> bool {
    ring.iter().zip(ring.iter().cycle().skip(1)).any(|(a, b)| a.x != b.x && a.y != b.y)
}

/// A declared vertex, or the edge that starts there.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct VertexId {
    /// The shape's place in the [`Layout`].
    pub shape: usize,
    /// The vertex's number in that shape.
    pub vertex: usize,
}

/// All that the ground depends on.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Layout {
    pub(crate) shapes: Vec<Shape>,
    pub(crate) points: Vec<Point>,
    pub(crate) clearance: i64,
}

impl Layout {
    /// Shapes that may meet in any way, points that are to be nodes, and the distance in grid steps
    /// that routes keep from all that is blocked. Coordinates and the clearance lie within
    /// [`COORDINATE_LIMIT`](domc_geometry::COORDINATE_LIMIT).
    ///
    /// The order of shapes does not change the ground. Where edges coincide, it decides which of
    /// them a corner is named after.
    pub fn new(shapes: Vec<Shape>, points: Vec<Point>, clearance: i64) -> Self {
        Self { shapes, points, clearance }
    }

    /// The vertices of each shape. A vertex's place among them all is the *side* in a [`Label`].
    pub(crate) fn vertices(&self) -> Rows<Point> {
        self.shapes.iter().map(|shape| shape.rings.iter().flatten().copied()).collect()
    }

    /// The owner of each side, unless no shape is rounded.
    pub(crate) fn owners(&self) -> Vec<Owner> {
        let any_is_rounded = self.shapes.iter().any(|shape| shape.is_rounded);
        let shapes = self.shapes.iter().enumerate().filter(|_| any_is_rounded);
        let sides = shapes.flat_map(|(shape, &Shape { ref rings, is_rounded, .. })| {
            rings.iter().flatten().map(move |_| Owner { shape, is_rounded })
        });
        sides.collect()
    }

    /// The shapes, turned so that crossing an edge to its left can only lead onto ground.
    pub(crate) fn figure(&self) -> Figure {
        let is_bounded = self.shapes.iter().any(|shape| shape.role == Role::Floor);
        let (mut figure, mut first) = (Figure::new(is_bounded), 0);
        for Shape { role, rings, .. } in &self.shapes {
            let area: i128 = rings.iter().map(|ring| double_signed_area(ring)).sum();
            for ring in rings {
                let (len, label) = (ring.len(), |edge: usize| Label::of((first + edge) as u32));
                if (area > 0) == (*role == Role::Solid) {
                    figure.push(*role, (0..len).rev().map(|k| (ring[(k + 1) % len], label(k))));
                } else {
                    figure.push(*role, (0..len).map(|k| (ring[k], label(k))));
                }
                first += len;
            }
        }
        figure
    }
}
