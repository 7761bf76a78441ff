//! Single outlines with small whole coordinates. A caller must reject those that are not simple.

use std::f64::consts::TAU;

use fastrand::Rng;

use crate::exact::edges;
use crate::plan::is_simple;
use crate::{Point, UNIT};

/// Corners on an ellipse of a few units, in grid steps.
pub(super) fn oval(rng: &mut Rng) -> Vec<Point> {
    let corners = rng.u32(3..=8);
    let [width, height] = [0; 2].map(|_| (1.0 + 4.0 * rng.f64()) * UNIT as f64);
    let (sin, cos) = (rng.f64() * TAU).sin_cos();
    (0..corners)
        .map(|k| {
            let angle = (f64::from(k) + 0.8 * rng.f64()) * TAU / f64::from(corners);
            let (x, y) = (width * angle.cos(), height * angle.sin());
            [(x * cos - y * sin) as i64, (x * sin + y * cos) as i64]
        })
        .collect()
}

pub(super) fn rectangle(rng: &mut Rng) -> Vec<Point> {
    let (width, height) = (rng.i64(1..=3), rng.i64(1..=3));
    vec![[0, 0], [width, 0], [width, height], [0, height]]
}

pub(super) fn small_convex(rng: &mut Rng) -> Vec<Point> {
    match rng.u8(..6) {
        0 | 1 => rectangle(rng),
        2 => vec![[1, 0], [2, 1], [1, 2], [0, 1]],
        3 => vec![[1, 0], [2, 0], [3, 1], [3, 2], [2, 3], [1, 3], [0, 2], [0, 1]],
        _ => (0..3).map(|_| [rng.i64(0..=4), rng.i64(0..=4)]).collect(),
    }
}

/// A cup, whose mouth may have a lip, and a block that stands in it.
pub(super) fn pocket(rng: &mut Rng) -> Vec<Vec<Point>> {
    let (width, height) = (rng.i64(6..=8), rng.i64(6..=8));
    let mut cup = vec![[0, 0], [width, 0], [width, height]];
    if rng.bool() {
        cup.extend([[2, height], [2, height - 1], [width - 1, height - 1]]);
    } else {
        cup.push([width - 1, height]);
    }
    cup.extend([[width - 1, 1], [1, 1], [1, height], [0, height]]);
    vec![cup, vec![[2, 2], [rng.i64(3..=4), 2], [rng.i64(2..=4), rng.i64(3..=4)]]]
}

/// A wall two wide that winds outward, with a corridor as wide between its turns.
pub(super) fn spiral(rng: &mut Rng) -> Vec<Point> {
    const HEADINGS: [Point; 4] = [[1, 0], [0, 1], [-1, 0], [0, -1]];
    let (mut inner, mut outer, mut at) = (Vec::new(), Vec::new(), [0, 0]);
    for leg in 0..rng.usize(5..=9) {
        let (heading, left) = (HEADINGS[leg % 4], HEADINGS[(leg + 1) % 4]);
        inner.push([0, 1].map(|axis| at[axis] + heading[axis] + left[axis]));
        outer.push([0, 1].map(|axis| at[axis] - heading[axis] - left[axis]));
        at = [0, 1].map(|axis| at[axis] + heading[axis] * 4 * (leg as i64 / 2 + 1));
    }
    outer.extend(inner.into_iter().rev());
    outer
}

pub(super) fn comb(rng: &mut Rng) -> Vec<Point> {
    let teeth = rng.i64(2..=5);
    let mut ring = vec![[3 * teeth - 2, 0], [0, 0]];
    for x in (0..teeth).map(|tooth| 3 * tooth) {
        let height = rng.i64(2..=5);
        ring.extend([[x, 1], [x, height]]);
        if rng.bool() {
            ring.push([x + 1, height]);
        }
        ring.push([x + 1, 1]);
    }
    ring
}

/// Grows a triangle by putting in random vertices that leave it simple.
pub(super) fn jagged(rng: &mut Rng) -> Vec<Point> {
    let mut ring = vec![[2, 2], [5, 3], [3, 5]];
    for _ in 0..rng.u8(10..60) {
        let place = rng.usize(..ring.len());
        ring.insert(place, [rng.i64(0..=7), rng.i64(0..=7)]);
        if !is_simple(&ring) {
            ring.remove(place);
        }
    }
    ring
}

/// Puts a vertex in the middle of some edges whose middle is whole.
pub(super) fn with_straight_vertices(ring: &[Point], rng: &mut Rng) -> Vec<Point> {
    let mut result = Vec::new();
    for [a, b] in edges(ring) {
        result.push(a);
        let sum = [a[0] + b[0], a[1] + b[1]];
        if sum.iter().all(|value| value % 2 == 0) && rng.u8(..4) == 0 {
            result.push(sum.map(|value| value / 2));
        }
    }
    result
}
