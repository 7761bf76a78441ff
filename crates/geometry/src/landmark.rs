//! Lower bounds on distances, by the triangle inequality: d(a, b) ≥ d(a, L) − d(b, L) for any landmark L
//! (Goldberg and Harrelson, *Computing the Shortest Path: A\* Search Meets Graph Theory*, 2005).

use std::ops::{Mul, Sub};

/// What the rounding of a few `f32` operations can come to, as a share of their largest operand.
pub const ROUNDING: f32 = 8.0 * f32::EPSILON;

/// A lower bound on the distance between two places, of which one is at least `far` from a landmark
/// and the other at most `near`. It takes an `f32` or a vector of them, and allows for their rounding.
#[inline(always)]
pub fn lower_bound<T: Mul<f32, Output = T> + Sub<Output = T>>(far: T, near: T) -> T {
    far * (1.0 - 2.0 * ROUNDING) - near
}
