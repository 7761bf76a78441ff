//! Turning the staircases round a set of cells into lines, by cutting thin triangles off the set.
//!
//! As in Visvalingam and Whyatt's algorithm, the cut of least area goes first. A cut drops a corner,
//! or puts one new corner in the place of two. It stays within a [`Band`], and meets no other edge,
//! so every passage stays open and every island whole. Coordinates here are in half cells, and an
//! outline has the set on its left.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use domc_geometry::{Point, cross};
use rstar::RTree;

use super::Cells;
use super::band::Band;
use crate::Position;
use crate::plane::{Boxed, Ring, Segment, boxed, envelope};

/// How far from the two that it replaces a new corner is looked for.
const REACH: i64 = 3;

/// Straightens the set's `outlines`, and gives up no place over `tolerance` cells from one outside it.
pub(crate) fn straightened(
    outlines: Vec<Ring>,
    cells: &Cells,
    tolerance: f64,
) -> Vec<Vec<Position>> {
    let mut outlines = Outlines::new(outlines, Band::new(cells, tolerance));
    let corners = if tolerance > 0.0 { 0..outlines.corners.len() } else { 0..0 };
    // Each corner waits with no more than the area of its best cut.
    let mut queue: BinaryHeap<_> = corners.map(|corner| Reverse((0, corner))).collect();
    while let Some(Reverse((area, corner))) = queue.pop() {
        match outlines.best_cut(corner) {
            Some(cut) if cut.area > area => queue.push(Reverse((cut.area, corner))),
            Some(cut) => queue.extend(outlines.make(corner, cut).map(|it| Reverse((0, it)))),
            None => {}
        }
    }
    outlines.into_rings()
}

#[derive(Clone, Copy)]
struct Corner {
    at: Point,
    before: usize,
    after: usize,
    is_gone: bool,
}

/// For corners a, b, c and d in a row, what becomes of b.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Cut {
    /// Doubled.
    area: i128,
    /// The corner that replaces b and c. Without one, b is dropped.
    apex: Option<Point>,
}

struct Outlines<'a> {
    corners: Vec<Corner>,
    /// Each edge, by the corner that it starts at.
    edges: RTree<Boxed<usize>>,
    band: Band<'a>,
}

impl<'a> Outlines<'a> {
    fn new(rings: Vec<Ring>, band: Band<'a>) -> Self {
        let mut corners = Vec::new();
        for ring in rings {
            let (first, len) = (corners.len(), ring.len());
            corners.extend(ring.iter().enumerate().map(|(k, at)| Corner {
                at: Point::new(2 * at.x, 2 * at.y),
                before: first + (k + len - 1) % len,
                after: first + (k + 1) % len,
                is_gone: false,
            }));
        }
        let mut outlines = Self { corners, edges: RTree::new(), band };
        let edges = (0..outlines.corners.len()).map(|corner| outlines.boxed_edge(corner));
        outlines.edges = RTree::bulk_load(edges.collect());
        outlines
    }

    fn edge(&self, corner: usize) -> Segment {
        Segment::new(self.corners[corner].at, self.corners[self.corners[corner].after].at)
    }

    fn boxed_edge(&self, corner: usize) -> Boxed<usize> {
        let Segment { from, to } = self.edge(corner);
        boxed(&[from, to], corner)
    }

    /// The corners a, b, c and d.
    fn row(&self, b: usize) -> [usize; 4] {
        let Corner { before, after, .. } = self.corners[b];
        [before, b, after, self.corners[after].after]
    }

    fn best_cut(&mut self, corner: usize) -> Option<Cut> {
        let row = self.row(corner);
        if self.corners[corner].is_gone || row[0] == row[3] {
            return None;
        }
        let places = row.map(|corner| self.corners[corner].at);
        let mut cuts = cuts(places);
        cuts.sort_unstable();
        cuts.dedup();
        cuts.into_iter().find(|cut| {
            let (apex, replaced) = cut.apex.map_or((places[2], 2), |apex| (apex, 3));
            let fan = (0..replaced).map(|edge| [places[edge], places[edge + 1], apex]);
            let fan: Vec<_> = fan.filter(|&[a, b, c]| cross(a, b, c) > 0).collect();
            fan.iter().all(|&triangle| self.band.covers(triangle))
                && self.is_clear(&row[..replaced], &fan, [places[0], apex, places[replaced]])
        })
    }

    /// Whether no edge but the `replaced` enters the fan of triangles that is cut off, or touches the
    /// new `path` between its ends.
    fn is_clear(&self, replaced: &[usize], fan: &[[Point; 3]], path: [Point; 3]) -> bool {
        let [start, apex, end] = path;
        let around = envelope(&[fan.as_flattened(), &path].concat(), 0.0);
        let near = self.edges.locate_in_envelope_intersecting(around).map(|edge| edge.data);
        near.filter(|edge| !replaced.contains(edge)).map(|edge| self.edge(edge)).all(|edge| {
            let is_on_path = |at: Point| {
                at != start
                    && at != end
                    && (at.is_on_segment(start, apex) || at.is_on_segment(apex, end))
            };
            let touches =
                is_on_path(edge.from) || apex != end && apex.is_on_segment(edge.from, edge.to);
            !touches && !fan.iter().any(|&triangle| enters(edge, triangle))
        })
    }

    /// Makes the cut, and gives the corners whose best cut may have changed.
    fn make(&mut self, corner: usize, cut: Cut) -> impl Iterator<Item = usize> + use<> {
        let [a, b, c, d] = self.row(corner);
        for edge in [a, b, c] {
            self.edges.remove(&self.boxed_edge(edge));
        }
        self.corners[b].is_gone = true;
        self.corners[a].after = c;
        self.corners[c].before = a;
        self.corners[c].at = cut.apex.unwrap_or(self.corners[c].at);
        for edge in [a, c] {
            self.edges.insert(self.boxed_edge(edge));
        }
        [self.corners[a].before, a, c, d].into_iter()
    }

    fn into_rings(mut self) -> Vec<Vec<Position>> {
        let rings = (0..self.corners.len()).map(|mut corner| {
            let mut ring = Vec::new();
            while !std::mem::replace(&mut self.corners[corner].is_gone, true) {
                let Corner { at, after, .. } = self.corners[corner];
                ring.push([at.x, at.y].map(|halves| halves as f64 / 2.0));
                corner = after;
            }
            ring
        });
        rings.filter(|ring| !ring.is_empty()).collect()
    }
}

/// The cuts that only take from the set. An apex must lie on the left of all three edges.
fn cuts([a, b, c, d]: [Point; 4]) -> Vec<Cut> {
    let around = |at: Point, reach: i64| {
        let steps = move || -reach..=reach;
        steps().flat_map(move |dx| steps().map(move |dy| Point::new(at.x + dx, at.y + dy)))
    };
    let meeting = meeting(Segment::new(a, b), Segment::new(c, d)).into_iter();
    let apexes =
        around(b, REACH).chain(around(c, REACH)).chain(meeting.flat_map(|at| around(at, 1)));
    let replacing = apexes.filter(|apex| ![a, c, d].contains(apex)).filter_map(|apex| {
        let areas = [cross(a, b, apex), cross(b, c, apex), cross(c, d, apex)];
        let cut = Cut { area: areas.iter().sum(), apex: Some(apex) };
        areas.iter().all(|&area| area >= 0).then_some(cut)
    });
    let dropping = Some(Cut { area: cross(a, b, c), apex: None }).filter(|cut| cut.area >= 0);
    replacing.chain(dropping).collect()
}

/// About where the lines of two edges meet, unless that is very far off.
fn meeting(first: Segment, second: Segment) -> Option<Point> {
    let [before, after] = [first.from, first.to].map(|at| cross(second.from, second.to, at) as f64);
    let [x, y] = first.vector().map(|part| (part * before / (before - after)).round());
    (x.abs() + y.abs() < 1e6).then(|| Point::new(first.from.x + x as i64, first.from.y + y as i64))
}

/// Whether the edge meets the inside of a counterclockwise triangle: whether no line parts them.
fn enters(edge: Segment, [a, b, c]: [Point; 3]) -> bool {
    let is_beyond = |(from, to)| cross(from, to, edge.from) <= 0 && cross(from, to, edge.to) <= 0;
    let sides = [a, b, c].map(|corner| edge.side(corner));
    sides.contains(&1)
        && sides.contains(&-1)
        && ![(a, b), (b, c), (c, a)].into_iter().any(is_beyond)
}
