//! Products of vectors in floating point, for the crates that measure directions. No decision rests on them.

/// The dot product.
#[inline]
pub fn dot(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[0] + a[1] * b[1]
}

/// Positive when `b` points to the left of `a`.
#[inline]
pub fn wedge(a: [f64; 2], b: [f64; 2]) -> f64 {
    a[0] * b[1] - a[1] * b[0]
}

/// The vector from one point to another, in grid steps.
#[inline(always)]
pub fn between(from: crate::Point, to: crate::Point) -> [f64; 2] {
    [(to.x - from.x) as f64, (to.y - from.y) as f64]
}

/// Unlike `f64::max`, this is one instruction.
#[inline(always)]
pub fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
