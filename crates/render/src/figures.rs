//! Ways and outlines as lists of points, in units or in pixels.

use kurbo::{Line, Point, Rect};

/// The edges of a closed outline.
pub(crate) fn edges(ring: &[Point]) -> impl Iterator<Item = Line> + Clone {
    domc_geometry::checks::edges(ring).map(|(&from, &to)| Line::new(from, to))
}

/// Positive for a ring that turns from the x axis towards the y axis.
pub(crate) fn twice_area(ring: &[Point]) -> f64 {
    edges(ring).map(|edge| (edge.p0 - ring[0]).cross(edge.p1 - ring[0])).sum()
}

pub(crate) fn enclose(points: impl IntoIterator<Item = Point>) -> Option<Rect> {
    points.into_iter().map(|point| Rect::from_points(point, point)).reduce(|a, b| a.union(b))
}

pub(crate) fn corners(rect: Rect) -> Vec<Point> {
    let Rect { x0, y0, x1, y1 } = rect;
    [(x0, y0), (x1, y0), (x1, y1), (x0, y1)].map(Point::from).into()
}
