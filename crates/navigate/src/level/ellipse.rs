//! Where a path of limited length can go, so that a look need go no farther.

use domc_geometry::floats::{between, dot, greater, wedge};
use domc_geometry::{Point, STEPS_PER_UNIT};

/// The positions x with |sx| + |xt| at most some length M, seen from s. At the angle θ to the direction
/// of t, it reaches (M² − |st|²) / 2(M − |st| cos θ) from s.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Ellipse {
    eye: Point,
    /// From s to t. All is in grid steps.
    axis: [f64; 2],
    length: f64,
    half_excess: f64,
}

impl Ellipse {
    /// `length` is in the domain's units. It is stretched a little, which outweighs all rounding here.
    pub(crate) fn new(eye: Point, other: Point, length: f64) -> Self {
        let axis = between(eye, other);
        let length = length * STEPS_PER_UNIT as f64 * (1.0 + 1e-9);
        Self { eye, axis, length, half_excess: (length * length - dot(axis, axis)) / 2.0 }
    }

    /// Whether all that lies behind an edge, in the cone between the rays through two points, is outside.
    /// The rays go from right to left.
    #[inline(always)]
    pub(crate) fn excludes(&self, [right, left]: [Point; 2], [a, b]: [Point; 2]) -> bool {
        let (right, left) = (between(self.eye, right), between(self.eye, left));
        let (a, along) = (between(self.eye, a), between(a, b));
        let holds_axis = (wedge(right, self.axis) >= 0.0) & (wedge(self.axis, left) >= 0.0);
        let towards = |ray| dot(ray, self.axis) / dot(ray, ray).sqrt();
        let divisor = self.length - greater(towards(right), towards(left));
        let share = greater(0.0, -greater(-1.0, dot(a, along) / dot(along, along)));
        let nearest = [a[0] + share * along[0], a[1] + share * along[1]];
        !holds_axis
            & (dot(nearest, nearest) * divisor * divisor > self.half_excess * self.half_excess)
    }
}
