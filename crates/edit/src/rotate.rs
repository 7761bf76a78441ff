//! Turning shapes and points.
//!
//! `rotate` turns a shape about its own middle. To turn several about their common one, each is also
//! moved to where that takes its middle.

use domc_compiler::{Number, Obstacle, Statement};
use domc_geometry::{Point, STEPS_PER_UNIT};
use domc_syntax::ast::TransformKind;

use crate::change::Outcome;
use crate::editor::{Editor, Part};
use crate::{Target, grid};

const FULL_TURN: i64 = 360 * STEPS_PER_UNIT;

impl<'a> Editor<'a> {
    /// `degrees` is in grid steps.
    pub(crate) fn rotate(&mut self, targets: &[Target], degrees: i64) -> Outcome {
        let mut parts = self.wholes(targets)?;
        let chosen = parts.len();
        self.carry_doors(&mut parts);
        let middles = parts.iter().map(|&part| self.middle(part)).collect::<Outcome<Vec<_>>>()?;
        let [cx, cy] = mean(middles[..chosen].iter().copied());
        let size = middles.iter().map(|[x, y]| (x - cx).hypot(y - cy)).fold(0.0, f64::max);
        let (sin, cos) = (degrees as f64 / STEPS_PER_UNIT as f64).to_radians().sin_cos();
        for (part, [x, y]) in parts.into_iter().zip(middles) {
            let (x, y) = (x - cx, y - cy);
            let by = [x * cos - y * sin - x, x * sin + y * cos - y].map(|it| grid::tidy(it, size));
            if let Part::Shape(shape) = part {
                self.turn(shape, degrees);
            }
            self.move_part(part, grid::offset(by)?)?;
        }
        Ok(())
    }

    /// The point that a `rotate` at the end of its statement would keep in place.
    fn middle(&self, part: Part) -> Outcome<[f64; 2]> {
        let statement = part.statement();
        if let Part::Point(point) = part {
            let is_single = point.is_stop || !point.declaration.is_copy();
            return is_single
                .then(|| point.at.to_units())
                .ok_or("A row of points cannot be rotated.".into());
        }
        let shapes = &self.model.obstacles;
        let first = shapes.partition_point(|shape| shape.declaration.statement < statement);
        let copies =
            shapes[first..].iter().take_while(|shape| shape.declaration.statement == statement);
        Ok(mean(copies.flat_map(turned_points).map(|at| at.to_units())))
    }

    /// Adds to the last `rotate`, unless that turns each copy by itself or is computed.
    fn turn(&mut self, shape: &'a Obstacle, degrees: i64) {
        let (statement, _, transforms) = self.syntax_of(shape);
        let last = transforms.iter().rfind(|it| !matches!(it.kind, TransformKind::Move(_)));
        let old = last.and_then(|transform| match &transform.kind {
            TransformKind::Rotate(angle) => {
                Some((transform.span, angle, self.literal(statement, angle)?))
            }
            _ => None,
        });
        match old {
            _ if degrees % FULL_TURN == 0 => {}
            Some((clause, angle, old)) => {
                let new = least_angle(old % FULL_TURN + degrees);
                if new != 0 || !self.remove_clause(statement, clause) {
                    self.set(statement, angle, new);
                }
            }
            None => self.append_turn(statement, degrees),
        }
    }

    fn append_turn(&mut self, statement: &Statement, degrees: i64) {
        self.insert(
            self.end_before_level(statement),
            format!(" rotate {}", Number::from_steps(least_angle(degrees))),
        );
    }
}

/// A shape turns about the mean of these.
fn turned_points(shape: &Obstacle) -> &[Point] {
    match shape.centre_line.as_ref().map(|line| &line.points[..]) {
        Some([first, rest @ ..]) if rest.last() == Some(first) => rest,
        Some(line) => line,
        None => &shape.vertices,
    }
}

/// Above -180° and up to 180°.
fn least_angle(degrees: i64) -> i64 {
    FULL_TURN / 2 - (FULL_TURN / 2 - degrees).rem_euclid(FULL_TURN)
}

fn mean(points: impl Iterator<Item = [f64; 2]>) -> [f64; 2] {
    let ([x, y], count) =
        points.fold(([0.0; 2], 0.0), |([sx, sy], count), [x, y]| ([sx + x, sy + y], count + 1.0));
    [x / count, y / count]
}
