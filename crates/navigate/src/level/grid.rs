//! A grid that gives a triangle near any position, from which the walk to it is short.

use domc_geometry::{Mesh, Point};

use crate::level::outlines::box_of;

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
    pub(crate) fn new(mesh: &Mesh, nodes: &[Point]) -> Self {
        let [low, high] = box_of(nodes.iter().copied());
        let [width, height] = [high.x - low.x, high.y - low.y].map(|steps| steps as f64 + 1.0);
        let cells = CELLS_PER_TRIANGLE * mesh.regions().len() as f64;
        let cell = (width * height / cells).sqrt().max(width.max(height) / cells);
        let size = [width, height].map(|steps| (steps / cell).ceil() as usize);

        let mut triangles = vec![0; size[0] * size[1]];
        for index in 0..triangles.len() {
            let (column, row) = (index % size[0], index / size[0]);
            let middle = |k: usize| ((k as f64 + 0.5) * cell) as i64;
            let at =
                Point::new((low.x + middle(column)).min(high.x), (low.y + middle(row)).min(high.y));
            let near = index.saturating_sub(if column == 0 { size[0] } else { 1 });
            triangles[index] = mesh.walk_to(triangles[near], at).0;
        }
        Self { low, cells_per_step: 1.0 / cell, size, triangles }
    }

    /// A triangle that holds `at`, and whether it does so strictly inside.
    #[inline]
    pub(crate) fn find(&self, mesh: &Mesh, at: Point) -> (u32, bool) {
        let cell = |steps: i64, count: usize| {
            ((steps as f64 * self.cells_per_step) as usize).min(count - 1)
        };
        let (column, row) =
            (cell(at.x - self.low.x, self.size[0]), cell(at.y - self.low.y, self.size[1]));
        mesh.walk_to(self.triangles[row * self.size[0] + column], at)
    }

    pub(crate) fn bytes(&self) -> usize {
        size_of_val(&*self.triangles)
    }
}
