//! An order of points in which neighbours in the list are neighbours in the plane.

use crate::Point;
use crate::extent::extent;

const ORDER: u32 = 24;

/// Each point's place along a Hilbert curve through the square that holds them all.
pub(crate) fn hilbert_keys(points: &[Point]) -> Vec<u64> {
    let [low, high] = extent(points.iter().copied());
    let side = (high.x - low.x).max(high.y - low.y) as u128 + 1;
    let cell = |offset: i64| (((offset as u128) << ORDER) / side) as u32;
    points.iter().map(|p| key(cell(p.x - low.x), cell(p.y - low.y))).collect()
}

fn key(mut x: u32, mut y: u32) -> u64 {
    let mut key = 0;
    for level in (0..ORDER).rev() {
        let (east, north) = (x >> level & 1, y >> level & 1);
        key = key << 2 | u64::from((3 * east) ^ north);
        if north == 0 {
            (x, y) = if east == 1 { (!y, !x) } else { (y, x) };
        }
    }
    key
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_curve_moves_one_cell_at_a_time() {
        let grid: Vec<_> = (0..256).map(|i| Point::new(i % 16, i / 16)).collect();
        let mut order: Vec<_> = hilbert_keys(&grid).into_iter().zip(&grid).collect();
        order.sort();
        for pair in order.windows(2) {
            let (a, b) = (pair[0].1, pair[1].1);
            assert_eq!((a.x - b.x).abs() + (a.y - b.y).abs(), 1);
        }
    }
}
