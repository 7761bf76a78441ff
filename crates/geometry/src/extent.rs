//! The box round some points.

use crate::Point;

/// Its lower left and upper right corner; the origin if there are no points.
pub(crate) fn extent(points: impl Iterator<Item = Point>) -> [Point; 2] {
    let unite = |[low, high]: [Point; 2], [point, _]: [Point; 2]| {
        [
            Point::new(low.x.min(point.x), low.y.min(point.y)),
            Point::new(high.x.max(point.x), high.y.max(point.y)),
        ]
    };
    points.map(|point| [point; 2]).reduce(unite).unwrap_or_default()
}

/// Its middle.
pub(crate) fn middle(points: impl Iterator<Item = Point>) -> Point {
    let [low, high] = extent(points);
    Point::new(low.x.midpoint(high.x), low.y.midpoint(high.y))
}
