//! An evaluated shape.

use domc_geometry::checks::{RingFault, area, perimeter, reflex_vertices, ring_fault};
use domc_geometry::{Point, STEPS_PER_UNIT};
use domc_syntax::Span;

use crate::{CentreLine, ShapeKind};

/// Rounding is visible when it moves a vertex by more than this share of the shape's thickness.
const VISIBLE_SHARE: f64 = 0.01;

/// Spans count from the start of its statement.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Outline {
    pub(crate) kind: ShapeKind,
    pub(crate) vertices: Vec<Point>,
    pub(crate) vertex_spans: Vec<Option<Span>>,
    /// Where the second ring of a closed wall starts.
    pub(crate) inner_ring: Option<usize>,
    pub(crate) centre_line: Option<CentreLine>,
    pub(crate) form: Form,
    /// How far rounding moved a vertex, in the user's units, if that shows.
    pub(crate) distortion: Option<f64>,
}

/// What sort of ring some vertices make.
#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Form {
    Convex,
    Concave {
        reflex: Vec<usize>,
    },
    Faulty(RingFault),
    /// The outline of a wall, which may cross itself.
    Wall,
}

impl Form {
    pub(crate) fn of(ring: &[Point]) -> Self {
        match (ring_fault(ring), reflex_vertices(ring)) {
            (Some(fault), _) => Self::Faulty(fault),
            (None, reflex) if reflex.is_empty() => Self::Convex,
            (None, reflex) => Self::Concave { reflex },
        }
    }
}

impl Outline {
    pub(super) fn new(
        kind: ShapeKind,
        corners: impl IntoIterator<Item = (Point, Option<Span>)>,
    ) -> Self {
        let (vertices, vertex_spans): (Vec<_>, _) = corners.into_iter().unzip();
        let form = Form::of(&vertices);
        Self {
            kind,
            form,
            vertices,
            vertex_spans,
            inner_ring: None,
            centre_line: None,
            distortion: None,
        }
    }

    /// Notes that rounding moved a vertex by this many grid steps, if that shows.
    pub(super) fn distorted_by(self, steps: f64) -> Self {
        let error = steps / STEPS_PER_UNIT as f64;
        let shows = error > 0.0 && error > VISIBLE_SHARE * self.thickness();
        Self { distortion: shows.then_some(error), ..self }
    }

    /// Twice the area over the perimeter: a strip's width, or a disc's radius.
    fn thickness(&self) -> f64 {
        let area = area(&self.vertices);
        if area == 0.0 { 0.0 } else { 2.0 * area / perimeter(&self.vertices) }
    }
}
