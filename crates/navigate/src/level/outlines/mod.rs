//! The shapes as they were declared. The ground alone cannot tell a wall from its margin, nor name what is in
//! the way. Coordinates are floats here, since no route depends on them.

mod bytes;

use domc_geometry::Point;
use domc_geometry::checks::edges;
use domc_geometry::floats::{between, dot, wedge};
use domc_tables::{Bundle, ShapeRole};

pub use self::bytes::{Declared, write_outlines};
use crate::{Error, Position};

#[derive(Debug)]
pub(crate) struct Outlines {
    /// In grid steps.
    pub(crate) clearance: i64,
    /// In the order of [`domc_tables::Site::areas`].
    shapes: Vec<Outline>,
    /// The least and the greatest corner of each.
    boxes: Vec<[Point; 2]>,
    has_floor: bool,
}

#[derive(Debug)]
struct Outline {
    role: ShapeRole,
    rings: Vec<Vec<Point>>,
}

/// Why a position is not on the ground. Each names a shape by its place.
pub(crate) enum Cause {
    Inside(usize),
    OffFloor(usize),
    TooClose(usize),
}

impl Outlines {
    /// In format version 1 they are the obstacles.
    pub(crate) fn of(bundle: &Bundle) -> Result<Option<Self>, Error> {
        let (site, bytes) = (bundle.site(), &bundle.aids().outlines[..]);
        if site.rings().is_none() {
            let ring =
                |nodes: &[_]| Vec::from_iter(nodes.iter().map(|&it| Position::of(site, it).0));
            let outline =
                |(_, nodes)| Outline { role: ShapeRole::Obstacle, rings: vec![ring(nodes)] };
            return Ok(Some(Self::new(0, site.obstacles().map(outline).collect())));
        }
        (!bytes.is_empty())
            .then(|| bytes::read(bytes, site).ok_or(Error::InvalidGeometry))
            .transpose()
    }

    fn new(clearance: i64, shapes: Vec<Outline>) -> Self {
        let boxes =
            shapes.iter().map(|shape| box_of(shape.rings.iter().flatten().copied())).collect();
        let has_floor = shapes.iter().any(|shape| shape.role == ShapeRole::Floor);
        Self { clearance, shapes, boxes, has_floor }
    }

    /// The shapes whose boxes come within `reach` of a box.
    fn near(&self, [low, high]: [Point; 2], reach: i64) -> impl Iterator<Item = usize> {
        let meets = move |[least, most]: &[Point; 2]| {
            (least.x - reach <= high.x)
                & (low.x <= most.x + reach)
                & (least.y - reach <= high.y)
                & (low.y <= most.y + reach)
        };
        self.boxes.iter().enumerate().filter(move |it| meets(it.1)).map(|it| it.0)
    }

    /// The first of `shapes` that has such a role and holds `at`.
    fn holder(
        &self,
        shapes: &[usize],
        at: Point,
        is_wanted: fn(ShapeRole) -> bool,
    ) -> Option<usize> {
        shapes.iter().copied().find(|&k| is_wanted(self.shapes[k].role) && self.shapes[k].holds(at))
    }

    fn is_on_floor_of(&self, shapes: &[usize], at: Point) -> bool {
        !self.has_floor || self.holder(shapes, at, |role| !is_solid(role)).is_some()
    }

    pub(crate) fn is_on_floor(&self, at: Point) -> bool {
        self.near([at; 2], 0).any(|shape| self.is_on_floor_of(&[shape], at))
    }

    /// The solid that covers `at`, unless an opening frees it.
    fn cover(&self, shapes: &[usize], at: Point) -> Option<usize> {
        let is_open = self.holder(shapes, at, |role| role == ShapeRole::Opening).is_some();
        self.holder(shapes, at, is_solid).filter(|_| !is_open)
    }

    /// Whether a position would be on the ground without the clearance.
    pub(crate) fn is_clear(&self, at: Point) -> bool {
        let here = Vec::from_iter(self.near([at; 2], 0));
        let is_inside = |solid: usize| self.shapes[solid].distance(at) > 0.0;
        self.is_on_floor_of(&here, at) && !self.cover(&here, at).is_some_and(is_inside)
    }

    /// Whether the straight way between two positions, but for its ends, would be on the ground without the
    /// clearance. Between two crossings with outlines it is either all on or all off.
    pub(crate) fn is_free(&self, [from, to]: [Point; 2]) -> bool {
        let (shapes, way) = (Vec::from_iter(self.near(box_of([from, to]), 0)), between(from, to));
        let share = |(&a, &b): (&Point, &Point)| {
            let [a, b] = [a, b].map(|end| between(from, end));
            let crossing = wedge(a, b) / wedge(way, [b[0] - a[0], b[1] - a[1]]);
            (wedge(way, a) * wedge(way, b) <= 0.0 && 0.0 < crossing && crossing < 1.0)
                .then_some(crossing)
        };
        let all = shapes.iter().flat_map(|&shape| self.shapes[shape].edges());
        let mut shares = Vec::from_iter(all.filter_map(share).chain([0.0, 1.0]));
        shares.sort_unstable_by(f64::total_cmp);
        shares.windows(2).filter(|two| (two[1] - two[0]) * dot(way, way).sqrt() > 2.0).all(|two| {
            let [x, y] = way.map(|it| (it * two[0].midpoint(two[1])).round() as i64);
            let at = Point::new(from.x + x, from.y + y);
            self.is_on_floor_of(&shapes, at) && self.cover(&shapes, at).is_none()
        })
    }

    /// For a position that is not on the ground.
    pub(crate) fn cause(&self, at: Point) -> Option<Cause> {
        let here = Vec::from_iter(self.near([at; 2], 0));
        let is_floor = |&shape: &usize| self.shapes[shape].role == ShapeRole::Floor;
        let distance = |&shape: &usize| self.shapes[shape].distance(at).to_bits();
        match self.cover(&here, at) {
            Some(solid) if self.clearance == 0 || self.shapes[solid].distance(at) > 0.0 => {
                Some(Cause::Inside(solid))
            }
            _ if self.is_on_floor_of(&here, at) => self.shape_beside(at).map(Cause::TooClose),
            _ => (0..self.shapes.len()).filter(is_floor).min_by_key(distance).map(Cause::OffFloor),
        }
    }

    /// The shape that makes the edge of the ground near `at`: the nearest solid or the edge of a floor.
    pub(crate) fn shape_beside(&self, at: Point) -> Option<usize> {
        let reach = self.clearance + self.clearance / 4 + 16;
        let near = Vec::from_iter(self.near([at; 2], reach));
        // Just beyond the nearest edge that has something blocked behind it, as the seam of two floors has not.
        let blocks = |(shape, [x, y]): (usize, [f64; 2])| {
            let distance = x.hypot(y);
            let step = |it: f64| (it * (1.0 + 8.0 / distance.max(1.0))).round() as i64;
            let behind = Point::new(at.x + step(x), at.y + step(y));
            let floor = (!self.is_on_floor_of(&near, behind)).then_some(shape);
            let blamed =
                self.cover(&near, behind).or(floor).filter(|_| distance <= reach as f64)?;
            Some((distance.to_bits(), blamed))
        };
        let offsets =
            |&shape: &usize| self.shapes[shape].edges().map(move |edge| (shape, offset(edge, at)));
        let is_in_reach = |(_, way): &(usize, [f64; 2])| dot(*way, *way) <= (reach as f64).powi(2);
        let blamed = near.iter().flat_map(offsets).filter(is_in_reach).filter_map(blocks).min();
        let nearest =
            || near.iter().copied().min_by_key(|&it| self.shapes[it].distance(at).to_bits());
        blamed.map(|it| it.1).or_else(nearest)
    }
}

impl Outline {
    fn edges(&self) -> impl Iterator<Item = (&Point, &Point)> {
        self.rings.iter().flat_map(|ring| edges(ring))
    }

    /// Whether `at` is on its rings, or they wind round it.
    fn holds(&self, at: Point) -> bool {
        let mut winding = 0;
        for (&a, &b) in self.edges() {
            if at.is_on_segment(a, b) {
                return true;
            } else if (a.y <= at.y) != (b.y <= at.y)
                && (domc_geometry::cross(a, b, at) > 0) == (a.y < b.y)
            {
                winding += if a.y < b.y { 1 } else { -1 };
            }
        }
        winding != 0
    }

    /// To its nearest edge, in grid steps.
    fn distance(&self, at: Point) -> f64 {
        self.edges()
            .map(|edge| offset(edge, at))
            .map(|[x, y]| x.hypot(y))
            .fold(f64::INFINITY, f64::min)
    }
}

fn is_solid(role: ShapeRole) -> bool {
    matches!(role, ShapeRole::Obstacle | ShapeRole::Wall)
}

/// From `at` to the nearest place on an edge.
fn offset((&a, &b): (&Point, &Point), at: Point) -> [f64; 2] {
    let (start, along) = (between(at, a), between(a, b));
    let share = (-dot(start, along) / dot(along, along).max(1.0)).clamp(0.0, 1.0);
    [0, 1].map(|axis| start[axis] + share * along[axis])
}

/// The least and the greatest corner of the box round some points.
pub(crate) fn box_of(points: impl IntoIterator<Item = Point>) -> [Point; 2] {
    let boxes = points.into_iter().map(|at| [at; 2]);
    let join = |[low, high]: [Point; 2], [at, _]: [Point; 2]| {
        [
            Point::new(low.x.min(at.x), low.y.min(at.y)),
            Point::new(high.x.max(at.x), high.y.max(at.y)),
        ]
    };
    boxes.reduce(join).unwrap_or_default()
}
