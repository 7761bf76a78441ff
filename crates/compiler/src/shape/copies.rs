//! `repeat`.

use domc_geometry::{COORDINATE_LIMIT, Point};
use domc_syntax::ast::{Expr, Transform};
use domc_syntax::closed::TransformKind;
use domc_tables::NODE_LIMIT;

use super::placement::turn_quarters;
use crate::evaluate::{Evaluator, too_many_nodes};
use crate::{Code, Diagnostic};

/// A row, a grid, and rows of grids in a grid.
const MOST_REPEATS: usize = 6;

/// Where the copies of a shape or point go. Without a `repeat` there is one, in place.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Copies {
    /// For each `repeat`, its count and the way from one copy to the next, in grid steps. That is
    /// rounded once, so that copies as wide as it touch exactly.
    rows: Vec<(usize, [f64; 2])>,
    /// How far turning all copies about their common middle moves the first.
    shift: [f64; 2],
}

impl Copies {
    pub(crate) fn of(evaluator: &mut Evaluator, transforms: &[Transform]) -> Option<Self> {
        let mut copies = Self::default();
        for transform in transforms {
            match transform.kind.closed() {
                TransformKind::Repeat(..) if copies.rows.len() == MOST_REPEATS => {
                    let message = format!("a statement may have {MOST_REPEATS} `repeat`s");
                    let error = Diagnostic::error(Code::LimitExceeded, message);
                    return evaluator
                        .fail(error.label(transform.span, "one more").help("use a larger count"));
                }
                TransformKind::Repeat(count, by) => {
                    let (count, by) = (copies.count(evaluator, count), evaluator.point(by)?);
                    copies.rows.push((count?, [by.x as f64, by.y as f64]));
                }
                TransformKind::Rotate(degrees) if !copies.rows.is_empty() => {
                    copies.turn(evaluator.number(degrees)?.to_angle());
                }
                TransformKind::Rotate(_) | TransformKind::Move(_) => {}
            }
        }
        Some(copies)
    }

    fn count(&self, evaluator: &mut Evaluator, count: &Expr) -> Option<usize> {
        let value = evaluator.number(count)?;
        let too_many = || too_many_nodes().help("make fewer copies");
        let (error, remark) = match value.to_count() {
            Some(count @ 1..) if count.saturating_mul(self.len()) <= NODE_LIMIT => {
                return Some(count);
            }
            Some(1..) if self.len() > 1 => {
                (too_many(), format!("{value} times {} copies", self.len()))
            }
            Some(1..) => (too_many(), format!("{value} copies")),
            _ => {
                let error =
                    Diagnostic::error(Code::OutOfRange, format!("there cannot be {value} copies"));
                (error.help("give a whole number, at least 1"), "the number of copies".to_owned())
            }
        };
        evaluator.fail(error.label(count.span, remark))
    }

    fn turn(&mut self, (quarter_turns, radians): (u8, f64)) {
        let (sin, cos) = libm::sincos(radians);
        for (count, step) in &mut self.rows {
            let [x, y] = *step;
            *step = turn_quarters([x * cos - y * sin, x * sin + y * cos], quarter_turns);
            let to_middle = (*count - 1) as f64 / 2.0;
            self.shift[0] += (x - step[0]) * to_middle;
            self.shift[1] += (y - step[1]) * to_middle;
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.rows.iter().map(|&(count, _)| count).product()
    }

    /// The count of each `repeat`.
    pub(crate) fn counts(&self) -> Vec<usize> {
        self.rows.iter().map(|&(count, _)| count).collect()
    }

    /// What follows the name of each copy, such as `[2][0]`, and a function that moves a point to it.
    /// The last index runs fastest.
    pub(crate) fn iter(&self) -> impl Iterator<Item = (String, impl Fn(Point) -> Point)> {
        (0..self.len()).map(|mut copy| {
            let (mut indices, mut shift) = (String::new(), self.shift);
            for &(count, step) in self.rows.iter().rev() {
                indices.insert_str(0, &format!("[{}]", copy % count));
                shift = [0, 1].map(|axis| shift[axis] + step[axis] * (copy % count) as f64);
                copy /= count;
            }
            // What lies this far out is refused, and need only not overflow.
            let farthest = 100.0 * COORDINATE_LIMIT as f64;
            let [x, y] = shift.map(|steps| steps.clamp(-farthest, farthest).round() as i64);
            (indices, move |at: Point| Point::new(at.x + x, at.y + y))
        })
    }
}
