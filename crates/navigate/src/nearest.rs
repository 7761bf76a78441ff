//! The nearest ground to a position that is blocked.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use domc_geometry::mesh::{SideId, WALL, sides_of};
use domc_geometry::{Mesh, Point, Turn, turn};

/// Spreads through blocked triangles, nearest side first. Every triangle that reaches nearer than a
/// given distance is connected to the start by sides that do too, so the first wall is the nearest.
#[derive(Clone, Debug, Default)]
pub(crate) struct NearestWall {
    queue: BinaryHeap<Reverse<(u64, SideId)>>,
    entered: HashSet<u32>,
}

impl NearestWall {
    /// The side, as seen from the blocked `triangle` that holds `at`.
    pub(crate) fn find(&mut self, mesh: &Mesh, mut triangle: u32, at: Point) -> Option<SideId> {
        self.queue.clear();
        self.entered.clear();
        loop {
            if self.entered.insert(triangle) {
                let sides =
                    sides_of(triangle).into_iter().filter(|&side| mesh.side(side).twin != WALL);
                // Non-negative floats order as their bits do.
                let key = |side| foot(mesh, side, at).distance(at).to_bits();
                self.queue.extend(sides.map(|side| Reverse((key(side), side))));
            }
            let Reverse((_, side)) = self.queue.pop()?;
            if mesh.exit(side) == WALL {
                return Some(side);
            }
            triangle = mesh.exit(side) / 3;
        }
    }
}

/// The grid point that is nearest to the point of a side that is nearest to `at`.
fn foot(mesh: &Mesh, side: SideId, at: Point) -> Point {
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

/// Grid points on or just beyond a wall, near where it is nearest to `at`, and then the wall's ends.
/// Where the ground is narrower than a step, only the ends are on it.
pub(crate) fn landings(mesh: &Mesh, wall: SideId, at: Point) -> impl Iterator<Item = Point> {
    let (foot, ends) = (foot(mesh, wall, at), mesh.ends(wall).map(|end| end.apex_at));
    let near = [(0, 0), (1, 0), (0, 1), (-1, 0), (0, -1), (1, 1), (-1, 1), (-1, -1), (1, -1)];
    let near = near.map(|(x, y)| Point::new(foot.x + x, foot.y + y)).into_iter();
    let nearer = ends.into_iter().min_by_key(|end| end.distance(at).to_bits());
    near.filter(move |&point| turn(ends[0], ends[1], point) != Turn::Left).chain(nearer)
}
