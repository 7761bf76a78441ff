//! Edges, and how far apart they are.

use domc_geometry::{Point, cross};

#[derive(Clone, Copy)]
pub(crate) struct Segment {
    pub(crate) from: Point,
    pub(crate) to: Point,
}

pub(crate) fn edges(ring: &[Point]) -> impl Iterator<Item = Segment> {
    domc_geometry::checks::edges(ring).map(|(&from, &to)| Segment { from, to })
}

impl Segment {
    pub(crate) fn new(from: Point, to: Point) -> Self {
        Self { from, to }
    }

    pub(crate) fn vector(self) -> [f64; 2] {
        [(self.to.x - self.from.x) as f64, (self.to.y - self.from.y) as f64]
    }

    pub(crate) fn length(self) -> f64 {
        let [x, y] = self.vector();
        (x * x + y * y).sqrt()
    }

    /// 1 if the point is on the left, −1 if on the right, and 0 if on the line. Exact.
    pub(crate) fn side(self, point: Point) -> i128 {
        cross(self.from, self.to, point).signum()
    }

    /// Whether each has its ends strictly on either side of the other. Exact.
    pub(crate) fn crosses(self, other: Self) -> bool {
        let straddles = |a: Self, b: Self| a.side(b.from) * a.side(b.to) < 0;
        straddles(self, other) && straddles(other, self)
    }

    pub(crate) fn distance_to(self, point: Point) -> f64 {
        let [x, y] = self.vector();
        let (head, tail) = (Self::new(self.from, point), Self::new(point, self.to));
        let runs_along = |part: Self| part.vector()[0] * x + part.vector()[1] * y > 0.0;
        if runs_along(head) && runs_along(tail) {
            cross(self.from, self.to, point).abs() as f64 / self.length()
        } else {
            head.length().min(tail.length())
        }
    }
}
