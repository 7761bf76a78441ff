//! `line … width`.

use domc_geometry::COORDINATE_LIMIT;
use domc_ground::thicken;
use domc_syntax::ast::{Expr, Pair};

use super::outline::{Form, Outline};
use super::placement::Placement;
use crate::evaluate::Evaluator;
use crate::{CentreLine, Code, Diagnostic, ShapeKind};

/// The line is placed first and thickened then, so that only its outline is rounded twice.
pub(super) fn wall(
    evaluator: &mut Evaluator,
    points: &[Pair],
    width: &Expr,
    placement: Option<Placement>,
) -> Option<Outline> {
    let (points, width) = (evaluator.points(points), width_of(evaluator, width));
    let (vertices, vertex_spans) = points?.into_iter().unzip();
    let mut line = Outline {
        kind: ShapeKind::Line,
        vertices,
        vertex_spans,
        inner_ring: None,
        centre_line: None,
        form: Form::Wall,
        distortion: None,
    };
    // A point that closes the line would pull the middle towards itself.
    let closing = matches!(line.vertices[..], [first, .., last] if first == last);
    line.vertices.truncate(line.vertices.len() - usize::from(closing));
    placement?.apply(&mut line);
    line.vertices.extend_from_within(..usize::from(closing));

    let rings = thicken(&line.vertices, width?);
    let corners =
        rings.iter().flatten().map(|corner| (corner.at, line.vertex_spans[corner.beside]));
    let (vertices, vertex_spans) = corners.unzip();
    Some(Outline {
        vertices,
        vertex_spans,
        inner_ring: rings.get(1).map(|_| rings[0].len()),
        centre_line: Some(CentreLine { points: line.vertices, width: width? as i64 }),
        ..line
    })
}

/// In grid steps.
fn width_of(evaluator: &mut Evaluator, width: &Expr) -> Option<f64> {
    let value = evaluator.number(width)?;
    match value.to_steps() {
        Some(steps @ 2..=COORDINATE_LIMIT) => Some(steps as f64),
        _ => evaluator.fail(
            Diagnostic::error(Code::OutOfRange, format!("a wall cannot be {value} wide"))
                .label(width.span, "half of this lies on each side of the line")
                .help("give a width from 0.000002 to 4e9"),
        ),
    }
}
