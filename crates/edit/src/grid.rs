//! From the domain's units to grid steps.

use domc_geometry::{COORDINATE_LIMIT, Point, STEPS_PER_UNIT};

use crate::change::Outcome;

const TOO_FAR: &str = "That is too far: coordinates lie within ±4,000,000,000.";

/// A length or an offset, which may reach from one end of the grid to the other.
pub(crate) fn steps(units: f64) -> Outcome<i64> {
    let steps = (units * STEPS_PER_UNIT as f64).round();
    if steps.abs() <= 2.0 * COORDINATE_LIMIT as f64 {
        Ok(steps as i64)
    } else {
        Err(TOO_FAR.into())
    }
}

pub(crate) fn offset([x, y]: [f64; 2]) -> Outcome<Point> {
    Ok(Point::new(steps(x)?, steps(y)?))
}

pub(crate) fn point(at: [f64; 2]) -> Outcome<Point> {
    shifted(Point::default(), offset(at)?)
}

/// Fails if that is off the grid.
pub(crate) fn shifted(at: Point, by: Point) -> Outcome<Point> {
    let at = Point::new(at.x.saturating_add(by.x), at.y.saturating_add(by.y));
    let is_near = |steps: i64| steps.unsigned_abs() <= COORDINATE_LIMIT as u64;
    if is_near(at.x) && is_near(at.y) { Ok(at) } else { Err(TOO_FAR.into()) }
}

/// A computed length, rounded to a power of ten that is at most a ten-thousandth of `size`. More
/// digits would only be noise in the text.
pub(crate) fn tidy(length: f64, size: f64) -> f64 {
    let step = 10_f64.powf((size / 10_000.0).log10().floor()).max(1.0 / STEPS_PER_UNIT as f64);
    (length / step).round() * step
}
