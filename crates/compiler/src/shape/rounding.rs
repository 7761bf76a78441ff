//! Puts a convex polygon on the grid so that it stays convex and keeps all its vertices.
//!
//! Plain rounding turns about half of all straight or nearly straight vertices into reflex ones.
//! Two remedies are tried, and the result nearest to the ideal wins. *Bowing* bends a nearly
//! straight side outward by just enough. *Sorting* the edges by direction makes any ring convex,
//! and changes little where edges are short, as on a circle.

use domc_geometry::checks::{edges, is_convex};
use domc_geometry::floats::wedge;
use domc_geometry::{Point, cross};

type Vector = [f64; 2];

/// Rounding both ends of an edge moves one end across the other by less than this many steps.
const SLACK: f64 = 1.5;

/// A vertex whose edges are so short that rounding can turn it by this many radians is not bowed.
const MOST_BEND: f64 = 0.1;

/// A polygon before rounding.
pub(super) struct Ideal {
    pub(super) origin: Point,
    /// From the origin to each vertex, in grid steps.
    pub(super) offsets: Vec<Vector>,
}

impl Ideal {
    pub(super) fn len(&self) -> usize {
        self.offsets.len()
    }

    pub(super) fn round(&self, [x, y]: Vector) -> Point {
        Point::new(self.origin.x + x.round() as i64, self.origin.y + y.round() as i64)
    }

    pub(super) fn rounded(&self) -> Vec<Point> {
        self.offsets.iter().map(|&offset| self.round(offset)).collect()
    }

    /// The greatest distance from a vertex of `ring` to its ideal place, in grid steps.
    pub(super) fn distance_to(&self, ring: &[Point]) -> f64 {
        ring.iter().enumerate().map(|(k, &at)| self.miss(k, at)).fold(0.0, f64::max)
    }

    /// A convex ring close to this one, unless the grid has no room for its vertices.
    pub(super) fn convex_ring(&self) -> Option<Vec<Point>> {
        let rounded = self.rounded();
        if is_convex(&rounded) {
            return Some(rounded);
        }
        if (0..self.len()).any(|k| norm(self.edge(k)) < 0.99) {
            return None;
        }
        let bowed = [1.0, 16.0, 256.0].into_iter().filter_map(|firmness| self.bowed(firmness));
        let convex =
            |ring: Vec<Point>| if is_convex(&ring) { Some(ring) } else { self.sorted(&ring) };
        (bowed.chain([rounded]).filter_map(convex))
            .min_by(|a, b| self.distance_to(a).total_cmp(&self.distance_to(b)))
    }

    /// Rounds after bowing the sides between firm corners: those that turn `firmness` times as much
    /// as rounding can undo.
    fn bowed(&self, firmness: f64) -> Option<Vec<Point>> {
        let (n, winding) = (self.len(), self.winding());
        let bend = |k: usize| {
            let (before, after) = (self.edge(k + n - 1), self.edge(k));
            let dot = before[0] * after[0] + before[1] * after[1];
            let turn = libm::atan2(wedge(before, after) * winding, dot);
            let needed = SLACK * (1.0 / norm(before) + 1.0 / norm(after));
            (turn < firmness * needed && needed < MOST_BEND).then(|| (needed - turn).max(0.0))
        };
        let bends: Vec<Option<f64>> = (0..n).map(bend).collect();
        let mut firm: Vec<usize> = (0..n).filter(|&k| bends[k].is_none()).collect();
        firm.push(firm.first()? + n);

        let mut ring = self.rounded();
        for side in firm.windows(2) {
            // Walk the side bending inward, then tilt it so that both ends are back in place.
            let (mut slope, mut walked) = (0.0, vec![(0.0, 0.0)]);
            for k in side[0]..side[1] {
                slope -= bends[k % n].unwrap_or(0.0);
                let ((along, height), length) = (walked[k - side[0]], norm(self.edge(k)));
                walked.push((along + length, height + slope * length));
            }
            let (length, drop) = walked.pop()?;
            for (k, (along, height)) in (side[0]..).zip(walked) {
                let (edge, [x, y]) = (self.edge(k), self.offsets[k % n]);
                let out = winding * (height - drop * along / length) / norm(edge);
                ring[k % n] = self.round([x + out * edge[1], y - out * edge[0]]);
            }
        }
        Some(ring)
    }

    /// The ring that has the edges of `ring` in the order of their directions, if it has an area.
    fn sorted(&self, ring: &[Point]) -> Option<Vec<Point>> {
        let (n, zero) = (self.len(), Point::default());
        let mut edges = self.nonzero_edges(ring)?;
        edges.sort_by(|&a, &b| (a > zero).cmp(&(b > zero)).then(0.cmp(&cross(zero, a, b))));
        if self.winding() < 0.0 {
            edges.reverse();
        }
        let walk = |at: &mut Point, edge: Point| {
            *at = Point::new(at.x + edge.x, at.y + edge.y);
            Some(*at)
        };
        let mut sorted: Vec<Point> = edges.into_iter().scan(zero, walk).collect();
        let [dx, dy] = [|at: &Point| at.x, |at: &Point| at.y].map(|axis| {
            let gaps = ring.iter().zip(&sorted).map(|(a, b)| i128::from(axis(a) - axis(b)));
            (gaps.sum::<i128>() / n as i128) as i64
        });
        sorted.iter_mut().for_each(|at| *at = Point::new(at.x + dx, at.y + dy));

        let nearest = least(0..n, |k| self.miss(0, sorted[k]));
        let misfit = |first| (0..n).map(|k| self.miss(k, sorted[(first + k) % n])).sum();
        let first = least((0..5).map(|k| (nearest + n + k - 2) % n), misfit);
        sorted.rotate_left(first);
        is_convex(&sorted).then_some(sorted)
    }

    /// The edges of `ring`. One that rounding closed up gets a step, at the longest one's expense.
    fn nonzero_edges(&self, ring: &[Point]) -> Option<Vec<Point>> {
        let ends = edges(ring);
        let mut edges: Vec<Point> = ends.map(|(a, b)| Point::new(b.x - a.x, b.y - a.y)).collect();
        let longest = least(0..edges.len(), |k| -norm(self.edge(k)));
        for k in 0..edges.len() {
            if edges[k] == Point::default() {
                let [x, y] = self.edge(k).map(|part| (part / norm(self.edge(k))).round() as i64);
                edges[k] = Point::new(x, y);
                edges[longest] = Point::new(edges[longest].x - x, edges[longest].y - y);
            }
        }
        (!edges.contains(&Point::default())).then_some(edges)
    }

    fn edge(&self, k: usize) -> Vector {
        let [a, b] = [k, k + 1].map(|k| self.offsets[k % self.len()]);
        [b[0] - a[0], b[1] - a[1]]
    }

    /// 1 if counterclockwise, else -1.
    fn winding(&self) -> f64 {
        (0..self.len()).map(|k| wedge(self.offsets[k], self.edge(k))).sum::<f64>().signum()
    }

    fn miss(&self, k: usize, at: Point) -> f64 {
        let [x, y] = self.offsets[k];
        norm([(at.x - self.origin.x) as f64 - x, (at.y - self.origin.y) as f64 - y])
    }
}

fn least(candidates: impl Iterator<Item = usize>, cost: impl Fn(usize) -> f64) -> usize {
    candidates.map(|k| (cost(k), k)).min_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |(_, k)| k)
}

fn norm([x, y]: Vector) -> f64 {
    (x * x + y * y).sqrt()
}
