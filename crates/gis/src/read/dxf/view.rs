//! The way from an entity's coordinates in space to the domain's, as seen from above.

use kurbo::{Affine, Point, Vec2};

use super::groups::Record;

pub(super) type Vector = [f64; 3];

/// Where the three axes and the origin land.
#[derive(Clone, Copy)]
pub(super) struct View {
    axes: [Vec2; 3],
    origin: Point,
}

impl View {
    pub(super) fn scaled(scale: f64) -> Self {
        Self {
            axes: [Vec2::new(scale, 0.0), Vec2::new(0.0, scale), Vec2::ZERO],
            origin: Point::ZERO,
        }
    }

    pub(super) fn vector(self, [x, y, z]: Vector) -> Vec2 {
        self.axes[0] * x + self.axes[1] * y + self.axes[2] * z
    }

    pub(super) fn point(self, at: Vector) -> Point {
        self.origin + self.vector(at)
    }

    /// The view of coordinates that have these axes and this origin.
    pub(super) fn within(self, axes: [Vector; 3], origin: Vector) -> Self {
        Self { axes: axes.map(|axis| self.vector(axis)), origin: self.point(origin) }
    }

    /// The view of an entity's object coordinates, whose axes DXF's "arbitrary axis algorithm"
    /// gives. What was mirrored has the normal (0, 0, −1).
    pub(super) fn of_object(self, normal: Vector) -> Self {
        let z = unit(normal);
        let is_upright = z[0].abs().max(z[1].abs()) < 1.0 / 64.0;
        let x = unit(cross(if is_upright { [0.0, 1.0, 0.0] } else { [0.0, 0.0, 1.0] }, z));
        self.within([x, cross(z, x), z], [0.0; 3])
    }

    /// The view of the plane at this height.
    pub(super) fn plane(self, elevation: f64) -> Affine {
        let ([x, y, _], origin) = (self.axes, self.point([0.0, 0.0, elevation]));
        Affine::new([x.x, x.y, y.x, y.y, origin.x, origin.y])
    }

    /// The view of one copy of a block whose base point is `base`.
    pub(super) fn of_insert(self, insert: Record, base: Vector, [column, row]: [usize; 2]) -> Self {
        let (sine, cosine) = insert.number(50).to_radians().sin_cos();
        let turned = [[cosine, sine, 0.0], [-sine, cosine, 0.0], [0.0, 0.0, 1.0]];
        let in_array = [column as f64 * insert.number(44), row as f64 * insert.number(45), 0.0];
        // CAD programs take a factor of 0 as 1.
        let [x, y, z] =
            [41, 42, 43].map(|it| insert.get(it).filter(|&it| it != 0.0).unwrap_or(1.0));
        let view = (self.of_object(insert.normal()).within(turned, insert.point(10)))
            .within([[x, 0.0, 0.0], [0.0, y, 0.0], [0.0, 0.0, z]], in_array);
        Self { origin: view.origin - view.vector(base), ..view }
    }
}

pub(super) fn cross([a, b, c]: Vector, [x, y, z]: Vector) -> Vector {
    [b * z - c * y, c * x - a * z, a * y - b * x]
}

/// Straight up, for a vector of no length.
pub(super) fn unit(vector: Vector) -> Vector {
    let length = vector.iter().map(|part| part * part).sum::<f64>().sqrt();
    if length > 0.0 { vector.map(|part| part / length) } else { [0.0, 0.0, 1.0] }
}
