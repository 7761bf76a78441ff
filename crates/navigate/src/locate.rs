//! Which triangles hold a position: a grid gives one nearby, and a walk does the rest.

use domc_geometry::{Point, Turn};
use domc_tables::NodeId;

use crate::triangulation::{Triangulation, sides_of};

const CELLS_PER_TRIANGLE: f64 = 2.0;

/// The triangle in the middle of each cell of a grid over the nodes.
#[derive(Debug)]
pub(crate) struct Grid {
    low: Point,
    cells_per_step: f64,
    size: [usize; 2],
    triangles: Vec<u32>,
}

impl Grid {
    pub(crate) fn new(mesh: &Triangulation) -> Self {
        let points = || mesh.corners.iter().map(|corner| corner.at);
        let extreme = |pick: fn(i64, i64) -> i64| {
            points().reduce(|a, b| Point::new(pick(a.x, b.x), pick(a.y, b.y))).unwrap_or_default()
        };
        let (low, high) = (extreme(i64::min), extreme(i64::max));
        let [width, height] = [high.x - low.x, high.y - low.y].map(|steps| steps as f64 + 1.0);
        let cells = CELLS_PER_TRIANGLE * mesh.regions.len() as f64;
        let cell = (width * height / cells).sqrt().max(width.max(height) / cells);
        let size = [width, height].map(|steps| (steps / cell).ceil() as usize);

        let mut triangles = vec![0; size[0] * size[1]];
        for index in 0..triangles.len() {
            let (column, row) = (index % size[0], index / size[0]);
            let middle = |k: usize| ((k as f64 + 0.5) * cell) as i64;
            let at =
                Point::new((low.x + middle(column)).min(high.x), (low.y + middle(row)).min(high.y));
            let near = index.saturating_sub(if column == 0 { size[0] } else { 1 });
            triangles[index] = walk(mesh, triangles[near], at).0;
        }
        Self { low, cells_per_step: 1.0 / cell, size, triangles }
    }

    /// A triangle that holds `at`, and whether it does so strictly inside.
    #[inline]
    pub(crate) fn find(&self, mesh: &Triangulation, at: Point) -> (u32, bool) {
        let cell = |steps: i64, count: usize| {
            ((steps as f64 * self.cells_per_step) as usize).min(count - 1)
        };
        let (column, row) =
            (cell(at.x - self.low.x, self.size[0]), cell(at.y - self.low.y, self.size[1]));
        walk(mesh, self.triangles[row * self.size[0] + column], at)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.triangles)
    }
}

/// Crosses any side that has `at` beyond it. Trying the sides in a changing order keeps the walk from
/// circling (Devillers, Pion and Teillaud, *Walking in a Triangulation*, 2002).
#[inline]
fn walk(mesh: &Triangulation, mut triangle: u32, at: Point) -> (u32, bool) {
    let mut random = 1_u32;
    loop {
        let sides = sides_of(triangle);
        let turns = sides.map(|side| mesh.turn_to(side, at));
        random = random.wrapping_mul(1_664_525).wrapping_add(1_013_904_223);
        let order = if random >> 31 == 0 { [0, 1, 2] } else { [2, 1, 0] };
        match order.into_iter().find(|&k| turns[k] == Turn::Right) {
            Some(k) => triangle = mesh.side(sides[k]).twin / 3,
            None => return (triangle, turns == [Turn::Left; 3]),
        }
    }
}

/// A position, with every triangle of the ground that holds it: one if it is inside, up to two on an
/// edge, a fan at a corner, and none if it is blocked.
#[derive(Clone, Debug, Default)]
pub(crate) struct Location {
    pub(crate) at: Point,
    pub(crate) triangles: Vec<u32>,
    /// The corner that it is on.
    pub(crate) corner: Option<NodeId>,
}

impl Location {
    /// Takes one triangle that holds `at`, blocked or not.
    #[inline]
    pub(crate) fn set(
        &mut self,
        mesh: &Triangulation,
        at: Point,
        (triangle, is_inside): (u32, bool),
    ) {
        (self.at, self.corner) = (at, None);
        self.triangles.clear();
        self.triangles.push(triangle);
        if !is_inside {
            self.add_neighbours(mesh, triangle);
        }
        self.triangles.retain(|&triangle| mesh.is_ground(triangle));
    }

    fn add_neighbours(&mut self, mesh: &Triangulation, first: u32) {
        let apexes = sides_of(first).map(|side| mesh.side(side));
        self.corner = apexes.iter().find(|side| side.apex_at == self.at).map(|side| side.apex);
        // Each triangle is left by the side through the position by which it was not entered.
        let (mut triangle, mut entrance) = (first, None);
        loop {
            let is_exit = |&side: &u32| {
                Some(side) != entrance && mesh.turn_to(side, self.at) == Turn::Straight
            };
            let Some(exit) = sides_of(triangle).into_iter().find(is_exit) else { return };
            let twin = mesh.side(exit).twin;
            if twin / 3 == first {
                return;
            }
            (triangle, entrance) = (twin / 3, Some(twin));
            self.triangles.push(triangle);
        }
    }
}
