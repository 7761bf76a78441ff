//! What keeps a set of outlines from being valid obstacles that cover the footprints.

use domc_geometry::Point;
use domc_geometry::checks::ring_fault;

use super::index::{Edge, Index};
use super::segment::{Segment, edges};
use super::{Footprint, Ring, TOLERANCE};

pub(super) struct Faults<'a> {
    /// For each outline at fault, how far it has to grow before any margin.
    pub(super) shortfalls: Vec<Option<f64>>,
    /// The footprints that are not wholly inside an outline.
    pub(super) uncovered: Vec<&'a Footprint>,
}

impl<'a> Faults<'a> {
    pub(super) fn find(outlines: &[Ring], footprints: &'a [Footprint]) -> Self {
        let index = Index::new(outlines);
        let mut shortfalls: Vec<_> = (0..outlines.len())
            .map(|outline| {
                let to_meet = gap(&index, outlines, outline).map(|gap| gap / 2.0);
                to_meet.or_else(|| ring_fault(&outlines[outline]).map(|_| 0.0))
            })
            .collect();
        let mut uncovered = Vec::new();
        for footprint in footprints {
            let mut is_clear = true;
            for outline in outlines_in_the_way(&index, footprint) {
                shortfalls[outline].get_or_insert(0.0);
                is_clear = false;
            }
            if !is_clear || index.holder(footprint.ring[0]).is_none() {
                uncovered.push(footprint);
            }
        }
        Self { shortfalls, uncovered }
    }
}

/// The distance to the nearest other outline, if that is only a hair.
fn gap(index: &Index, outlines: &[Ring], outline: usize) -> Option<f64> {
    let distances = edges(&outlines[outline]).flat_map(|edge| {
        let others = index.near(edge, TOLERANCE).filter(|other| other.ring != outline);
        others.map(move |other| edge.distance(other.segment))
    });
    distances.filter(|&distance| distance < TOLERANCE).min_by(f64::total_cmp)
}

/// The outlines that the footprint's boundary leaves, or might leave had it not been rounded.
fn outlines_in_the_way(index: &Index, footprint: &Footprint) -> impl Iterator<Item = usize> {
    edges(&footprint.ring).flat_map(move |wall| {
        let is_in_the_way = move |edge: &&Edge| {
            if footprint.is_rounded {
                wall.distance(edge.segment) < 1.0
            } else {
                leaves(wall, edge)
            }
        };
        index.near(wall, 1.0).filter(is_in_the_way).map(|edge| edge.ring)
    })
}

/// Whether the wall passes to the outside of a counterclockwise outline at this edge or its end.
fn leaves(wall: Segment, &Edge { segment: edge, next, .. }: &Edge) -> bool {
    let onward = Segment::new(edge.to, next);
    let is_outside_corner = |point: Point| {
        let (before, after) = (edge.side(point) < 0, onward.side(point) < 0);
        if edge.side(next) > 0 { before || after } else { before && after }
    };
    let sets_out = |start: Point, end: Point| {
        let is_within = start != edge.from && start != edge.to;
        is_within && start.is_on_segment(edge.from, edge.to) && edge.side(end) < 0
    };
    wall.crosses(edge)
        || sets_out(wall.from, wall.to)
        || sets_out(wall.to, wall.from)
        || (edge.to.is_on_segment(wall.from, wall.to)
            && (is_outside_corner(wall.from) || is_outside_corner(wall.to)))
}
