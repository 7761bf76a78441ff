//! Positions between grid points.

use domc_geometry::Point;
use ethnum::I256;

use crate::figure::Edge;

const FRACTION_BITS: u32 = 32;

/// A position in 2⁻³² of a grid step.
///
/// An inexact coordinate is rounded to an odd number. So it depends on the true position alone,
/// whichever two edges gave it; it keeps the order of positions; and it looks like a grid line only if
/// it is one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct FinePoint(pub(super) [i128; 2]);

impl From<Point> for FinePoint {
    #[inline]
    fn from(Point { x, y }: Point) -> Self {
        Self([x, y].map(|steps| i128::from(steps) << FRACTION_BITS))
    }
}

impl FinePoint {
    /// Where `edge` crosses the line of `other`, which has the ends of `edge` on opposite sides.
    pub(super) fn crossing(edge: &Edge, other: &Edge) -> Self {
        let is_upright = |edge: &Edge| edge.from.x == edge.to.x;
        if !edge.is_slanted() && !other.is_slanted() {
            let [upright, level] = if is_upright(edge) { [edge, other] } else { [other, edge] };
            return Point::new(upright.from.x, level.from.y).into();
        }
        let [part, rest] = [edge.from, edge.to].map(|end| other.side(end).abs());
        let (Self(start), direction) = (edge.from.into(), edge.direction());
        Self([0, 1].map(|axis| start[axis] + share(direction[axis], part, part + rest)))
    }

    /// The lower left and upper right corner of the least box on the grid that holds it.
    pub(crate) fn cell(self) -> [Point; 2] {
        [0, (1 << FRACTION_BITS) - 1].map(|up| self.rounded_down(up))
    }

    pub(super) fn hash(self) -> u64 {
        let [x, y] = self.0.map(|fine| (fine ^ fine >> FRACTION_BITS) as u64);
        x.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ y
    }

    pub(crate) fn nearest(self) -> Point {
        self.rounded_down(1 << (FRACTION_BITS - 1))
    }

    pub(crate) fn is_on_grid(self) -> bool {
        (self.0[0] | self.0[1]).trailing_zeros() >= FRACTION_BITS
    }

    fn rounded_down(self, after_adding: i128) -> Point {
        let [x, y] = self.0.map(|fine| ((fine + after_adding) >> FRACTION_BITS) as i64);
        Point::new(x, y)
    }
}

/// `steps` times `part / whole`, as a fine coordinate.
fn share(steps: i64, part: i128, whole: i128) -> i128 {
    let fine = i128::from(steps) << FRACTION_BITS;
    let (floor, is_exact) = match fine.checked_mul(part) {
        Some(0) => return 0,
        Some(product) => {
            let floor = product.div_euclid(whole);
            (floor, floor.wrapping_mul(whole) == product)
        }
        None => {
            let (floor, rest) = (I256::from(fine) * part).div_rem_euclid(whole.into());
            (floor.as_i128(), rest == 0)
        }
    };
    floor | i128::from(!is_exact)
}
