//! Where a path of limited length can go, so that a look need go no farther.

use domc_geometry::floats::{dot, wedge};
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
        let axis = [(other.x - eye.x) as f64, (other.y - eye.y) as f64];
        let length = length * STEPS_PER_UNIT as f64 * (1.0 + 1e-9);
        Self { eye, axis, length, half_excess: (length * length - dot(axis, axis)) / 2.0 }
    }

    /// Whether all that lies behind an edge, in the cone between the rays through two points, is outside.
    /// The rays go from right to left.
    #[inline]
    pub(crate) fn excludes(&self, rays: [Point; 2], edge: [Point; 2]) -> bool {
        let from_eye = |at: Point| [(at.x - self.eye.x) as f64, (at.y - self.eye.y) as f64];
        let ([right, left], [a, b]) = (rays.map(from_eye), edge.map(from_eye));
        if wedge(right, self.axis) >= 0.0 && wedge(self.axis, left) >= 0.0 {
            return false;
        }
        let [right, left] = [right, left].map(|ray| dot(ray, self.axis) / dot(ray, ray).sqrt());
        let reach = self.half_excess / (self.length - right.max(left));
        let along = [b[0] - a[0], b[1] - a[1]];
        match (dot(a, along) >= 0.0, dot(b, along) <= 0.0) {
            (true, _) => dot(a, a) > reach * reach,
            (_, true) => dot(b, b) > reach * reach,
            _ => wedge(a, b).powi(2) > reach * reach * dot(along, along),
        }
    }
}
