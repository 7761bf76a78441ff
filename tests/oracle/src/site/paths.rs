//! Shortest paths on a site, by way of places just clear of every vertex and crossing.

use std::f64::consts::TAU;

use super::{Position, Site, between, distance, gap, meeting, to_segment};
use crate::Distances;
use crate::distances::all_pairs;

/// How far from a corner a path keeps. It then cannot pass where there is no width.
const CLEAR: f64 = 1e-7;

/// The sides of the polygon that stands for a circle.
const FACETS: u32 = 24;

impl Site {
    /// The shortest distances between places in the interior of the ground, good to 10⁻⁵.
    pub fn distances(&self, places: &[Position]) -> Distances {
        let mut corners: Vec<Position> = Vec::new();
        for first in self.edges() {
            for at in self.edges().filter_map(|second| meeting(first, second)) {
                let at = between(first[0], first[1], at);
                if corners.iter().all(|&known| distance(known, at) > CLEAR) {
                    corners.push(at);
                }
            }
        }
        corners.retain(|&corner| !self.bends_at(corner).is_empty());
        let bends = corners.iter().flat_map(|&corner| self.bends_at(corner));
        let is_inside = |segment| {
            corners.iter().all(|&corner| to_segment(corner, segment) > CLEAR / 100.0)
                && self.stretches(segment).all(|[a, b]| self.is_ground(between(a, b, 0.5)))
        };
        among(places, bends, is_inside)
    }

    /// Distances along paths that keep `clearance` from all that is blocked. They are at least the
    /// shortest such, and at most the shortest that keep a hundredth more.
    pub fn distances_keeping(&self, clearance: f64, places: &[Position]) -> Distances {
        let walls = self.boundary();
        let mut corners = walls.concat();
        corners.sort_by(|a, b| a.partial_cmp(b).expect("no place is NaN"));
        corners.dedup_by(|a, b| distance(*a, *b) < CLEAR);
        let radius = (clearance + CLEAR) / (TAU / 2.0 / f64::from(FACETS)).cos();
        let ring = |at| {
            (0..FACETS).map(move |k| polar(at, radius, TAU * f64::from(k) / f64::from(FACETS)))
        };
        // A position may lie on an edge between two floors, so one beside it is sampled.
        let is_clear = |[a, b]: [Position; 2]| {
            self.is_ground(polar(a, CLEAR, 1.0)) && gap(&walls, [a, b]) >= clearance
        };
        among(places, corners.into_iter().flat_map(ring).filter(|&at| is_clear([at, at])), is_clear)
    }

    /// Places in each wedge of ground between the edges that meet at a corner, if some wedge is blocked.
    fn bends_at(&self, corner: Position) -> Vec<Position> {
        let through = self.edges().filter(|&edge| to_segment(corner, edge) < CLEAR / 100.0);
        let ends = through.flatten().filter(|&end| distance(corner, end) > CLEAR);
        let mut angles: Vec<f64> =
            ends.map(|[x, y]| (y - corner[1]).atan2(x - corner[0])).collect();
        angles.sort_by(f64::total_cmp);
        angles.push(angles[0] + TAU);
        // A wide wedge has two, so that one is in sight along each of its edges.
        let inside = |pair: &[f64]| {
            let (start, width) = (pair[0], pair[1] - pair[0]);
            let shares: &[f64] = if width > 2.0 { &[0.29, 0.72] } else { &[0.47] };
            shares.iter().map(move |share| polar(corner, CLEAR, start + share * width))
        };
        let all: Vec<Position> =
            angles.windows(2).filter(|it| it[1] - it[0] > 1e-9).flat_map(inside).collect();
        let free: Vec<Position> = all.iter().copied().filter(|&at| self.is_ground(at)).collect();
        if free.len() < all.len() { free } else { Vec::new() }
    }
}

fn polar([x, y]: Position, radius: f64, angle: f64) -> Position {
    [x + radius * angle.cos(), y + radius * angle.sin()]
}

/// The distances among `places` by free segments between them and the `bends`.
fn among(
    places: &[Position],
    bends: impl Iterator<Item = Position>,
    is_free: impl Fn([Position; 2]) -> bool,
) -> Distances {
    let all: Vec<Position> = places.iter().copied().chain(bends).collect();
    let mut rows = all_pairs(all.len(), |a, b| {
        if is_free([all[a], all[b]]) { distance(all[a], all[b]) } else { f64::INFINITY }
    });
    rows.truncate(places.len());
    rows.iter_mut().for_each(|row| row.truncate(places.len()));
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    fn square(x: f64, y: f64) -> Vec<Position> {
        vec![[x, y], [x + 4.0, y], [x + 4.0, y + 4.0], [x, y + 4.0]]
    }

    #[test]
    fn no_path_passes_a_pinch_or_runs_along_a_shared_wall() {
        let ends = [[-3.0, 8.0], [8.0, -3.0]];
        let pinch = Site { solids: vec![square(0.0, 0.0), square(4.0, 4.0)], ..Site::default() };
        let expected = 73_f64.sqrt() * 2.0;
        let found = pinch.distances(&ends)[0][1];
        assert!((found - expected).abs() < 1e-5, "{found}");
        let floors = Site { floors: pinch.solids, ..Site::default() };
        assert_eq!(floors.distances(&[[1.0, 1.0], [7.0, 7.0]])[0][1], f64::INFINITY);
        let pair = Site { solids: vec![square(0.0, 0.0), square(4.0, 0.0)], ..Site::default() };
        assert!(!pair.is_walkable([[4.0, 0.0], [4.0, 4.0]]));
        assert!(pair.is_walkable([[0.0, 0.0], [8.0, 0.0]]));
    }

    #[test]
    fn clearance_goes_round_a_corner_in_an_arc() {
        let site = Site { solids: vec![square(0.0, 0.0)], ..Site::default() };
        let found = site.distances_keeping(1.0, &[[-1.01, 2.0], [2.0, -1.01]])[0][1];
        assert!((4.0 + TAU / 4.0..4.02 + TAU / 4.0).contains(&found), "{found}");
    }
}
