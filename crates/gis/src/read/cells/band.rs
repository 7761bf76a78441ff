//! The band along the edge of a set of cells, which straightening may give up.
//!
//! Coordinates here are in half cells, and a *square* is a quarter of a cell.

use domc_geometry::Point;

use super::Cells;

/// A wider band is slow to find, and gains little.
const WIDEST: f64 = 32.0;

pub(super) struct Band<'a> {
    cells: &'a Cells,
    /// For each of a cell's four squares, the steps to the cells that are near all of that square.
    near: [Vec<[i64; 2]>; 4],
    /// For each cell, a bit for each square that has been looked at, and one for each in the band.
    known: Vec<u8>,
}

impl<'a> Band<'a> {
    /// It holds no place that is over `width` cells from one outside the set.
    pub(super) fn new(cells: &'a Cells, width: f64) -> Self {
        let width = width.min(WIDEST);
        let steps = || -(width.ceil() as i64)..=width.ceil() as i64;
        // Along one axis, how far the square's far side is from a cell so many steps off.
        let distance = |half: i64, step: i64| (2 * step - half).max(half - 2 * step - 1).max(0);
        let near = [[0, 0], [1, 0], [0, 1], [1, 1]].map(|[x, y]| {
            let squared = |&[dx, dy]: &[i64; 2]| distance(x, dx).pow(2) + distance(y, dy).pow(2);
            let all = steps().flat_map(|dx| steps().map(move |dy| [dx, dy]));
            let mut near: Vec<_> =
                all.filter(|step| squared(step) as f64 <= 4.0 * width * width).collect();
            near.sort_by_key(squared);
            near
        });
        Self { cells, near, known: vec![0; cells.members.len()] }
    }

    fn has_square(&mut self, x: i64, y: i64) -> bool {
        let Some(place) = self.cells.place(x >> 1, y >> 1) else { return true };
        let square = (x & 1) + 2 * (y & 1);
        if self.known[place] & 0x10 << square == 0 {
            let is_outside =
                |[dx, dy]: &[i64; 2]| !self.cells.contains((x >> 1) + dx, (y >> 1) + dy);
            let is_near = self.near[square as usize].iter().any(is_outside);
            self.known[place] |= (0x10 | u8::from(is_near)) << square;
        }
        self.known[place] & 1 << square != 0
    }

    /// Whether every square that the triangle's inside meets is in the band or outside the set.
    pub(super) fn covers(&mut self, mut triangle: [Point; 3]) -> bool {
        triangle.sort_by_key(|corner| corner.y);
        let [low, middle, high] = triangle;
        // Where a side is at the row's two ends, rounded down and up.
        let ends = |from: Point, to: Point, row: i64| {
            [row, row + 1].map(|y| {
                let (run, rise) = ((to.x - from.x) * (y - from.y), to.y - from.y);
                (from.x + run.div_euclid(rise), from.x - (-run).div_euclid(rise))
            })
        };
        (low.y..high.y).all(|row| {
            let (from, to) = if row < middle.y { (low, middle) } else { (middle, high) };
            let sides = [ends(low, high, row), ends(from, to, row)];
            let spread =
                |(west, east): (i64, i64), end: &(i64, i64)| (west.min(end.0), east.max(end.1));
            let (west, east) = sides.as_flattened().iter().fold((i64::MAX, i64::MIN), spread);
            (west..east).all(|column| self.has_square(column, row))
        })
    }
}
