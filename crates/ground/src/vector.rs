//! Directions and distances in floating point. They only ever propose: exact tests decide.

use std::sync::LazyLock;

use domc_geometry::Point;
pub(crate) use domc_geometry::floats::{between, dot, wedge};

pub(crate) type Vector = [f64; 2];

pub(crate) fn norm(vector: Vector) -> f64 {
    dot(vector, vector).sqrt()
}

pub(crate) fn unit(vector: Vector) -> Vector {
    let length = norm(vector);
    vector.map(|part| part / length)
}

/// A quarter turn counterclockwise.
pub(crate) fn left_of([x, y]: Vector) -> Vector {
    [-y, x]
}

/// The counterclockwise angle from `a` to `b`, from −π to π.
pub(crate) fn angle(a: Vector, b: Vector) -> f64 {
    libm::atan2(wedge(a, b), dot(a, b))
}

/// Where two lines meet that lie `distance` from the origin, with these unit normals.
pub(crate) fn mitre(a: Vector, b: Vector, distance: f64) -> Vector {
    let scale = distance / (1.0 + dot(a, b));
    [(a[0] + b[0]) * scale, (a[1] + b[1]) * scale]
}

/// The grid point nearest to `origin` plus `offset`.
pub(crate) fn shifted(origin: Point, [x, y]: Vector) -> Point {
    Point::new(origin.x + x.round() as i64, origin.y + y.round() as i64)
}

/// The grid points up to four steps from `centre`, the nearest first.
pub(crate) fn around(centre: Point) -> impl Iterator<Item = Point> {
    static OFFSETS: LazyLock<Vec<[i64; 2]>> = LazyLock::new(|| {
        let mut all: Vec<_> = (-4..=4).flat_map(|x| (-4..=4).map(move |y| [x, y])).collect();
        all.retain(|[x, y]| x * x + y * y <= 16);
        all.sort_by_key(|[x, y]| x * x + y * y);
        all
    });
    OFFSETS.iter().map(move |[x, y]| Point::new(centre.x + x, centre.y + y))
}
