//! The edges of the ground in the order of their distance from a position.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use domc_geometry::mesh::{Location, SideId, WALL, sides_of};
use domc_geometry::{Mesh, Point, Turn, turn};

/// The steps to a grid point's neighbours, the nearest first.
pub(crate) const AROUND: [(i64, i64); 8] =
    [(1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];

/// Spreads through the triangles, nearest side first. Every triangle that reaches nearer than a
/// given distance is connected to the start by sides that do too, so walls come in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct NearestWalls {
    queue: BinaryHeap<Reverse<(u64, SideId)>>,
    entered: HashSet<u32>,
}

impl NearestWalls {
    /// Each wall's distance from `at`, which `triangle` holds, and its side that has the ground on its right.
    pub(crate) fn from<'a>(
        &'a mut self,
        mesh: &'a Mesh,
        mut triangle: u32,
        at: Point,
    ) -> impl Iterator<Item = (f64, SideId)> + 'a {
        self.queue.clear();
        self.entered.clear();
        std::iter::from_fn(move || {
            loop {
                if self.entered.insert(triangle) {
                    let sides =
                        sides_of(triangle).into_iter().filter(|&side| mesh.side(side).twin != WALL);
                    // Non-negative floats order as their bits do.
                    let key = |side| foot(mesh, side, at).distance(at).to_bits();
                    self.queue.extend(sides.map(|side| Reverse((key(side), side))));
                }
                let Reverse((distance, side)) = self.queue.pop()?;
                triangle = mesh.side(side).twin / 3;
                if mesh.exit(side) == WALL && mesh.is_ground(triangle) {
                    return Some((f64::from_bits(distance), side));
                }
            }
        })
    }
}

/// The grid point that is nearest to the point of a side that is nearest to `at`.
pub(crate) fn foot(mesh: &Mesh, side: SideId, at: Point) -> Point {
    let [a, b] = mesh.ends(side).map(|end| end.apex_at);
    // Measured from the nearer end, since the other may be a corner of the frame.
    let (start, end) = if a.distance(at) <= b.distance(at) { (a, b) } else { (b, a) };
    let from_start = |to: Point| [(to.x - start.x) as f64, (to.y - start.y) as f64];
    let ([x, y], [along_x, along_y]) = (from_start(at), from_start(end));
    let share =
        ((x * along_x + y * along_y) / (along_x * along_x + along_y * along_y)).clamp(0.0, 1.0);
    Point::new(
        start.x + (share * along_x).round() as i64,
        start.y + (share * along_y).round() as i64,
    )
}

/// A grid point on the ground, on or just beyond a wall, near where that is nearest to `at`. Where the ground
/// is narrower than a step, it is an end of the wall.
pub(crate) fn landing(mesh: &Mesh, wall: SideId, at: Point, location: &mut Location) -> Point {
    let (foot, ends) = (foot(mesh, wall, at), mesh.ends(wall).map(|end| end.apex_at));
    let ground = mesh.side(wall).twin / 3;
    let is_on_island = |&point: &Point| {
        location.set(mesh, point, mesh.walk_to(ground, point));
        let region = |triangle: u32| mesh.regions()[triangle as usize];
        location.triangles.first().is_some_and(|&it| region(it) == region(ground))
    };
    let near = [foot].into_iter().chain(AROUND.map(|(x, y)| Point::new(foot.x + x, foot.y + y)));
    let nearer = ends[usize::from(ends[1].distance(at) < ends[0].distance(at))];
    near.filter(|&point| turn(ends[0], ends[1], point) != Turn::Left)
        .find(is_on_island)
        .unwrap_or(nearer)
}
