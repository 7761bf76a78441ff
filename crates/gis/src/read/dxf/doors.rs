//! Finding door swings: an arc of about a quarter turn, with a leaf from its centre to one end.
//!
//! It goes by the shapes alone, so it finds arcs, bulged polylines and chains of chords alike.

use std::collections::BTreeSet;
use std::ops::RangeInclusive;

use kurbo::{Line, ParamCurveNearest, Point};
use rstar::RTree;
use rstar::primitives::GeomWithData;

use super::Drawn;
use crate::map::{Geometry, is_closed};
use crate::{LayerRole, Position};

/// How wide a door's leaf is, in metres.
pub(super) const WIDTHS: RangeInclusive<f64> = 0.35..=2.0;

/// How far a door is drawn open, in degrees.
const ANGLES: RangeInclusive<f64> = 12.0..=125.0;

/// How far a leaf may be from its place, as a share of the door's width.
const SLACK: f64 = 0.12;

/// So many shapes near a swing are looked at.
const MOST_NEAR: usize = 300;

pub(super) struct Swing {
    pub(super) radius: f64,
    /// The numbers of its shapes, the arc's first.
    pub(super) parts: Vec<usize>,
}

struct Arc {
    hinge: Point,
    ends: [Point; 2],
    radius: f64,
    /// Whether the same line goes on to the hinge.
    has_leaf: bool,
}

fn point([x, y]: Position) -> Point {
    Point::new(x, y)
}

/// The swings of any size.
pub(super) fn find(shapes: &[Drawn]) -> Vec<Swing> {
    let may_be_door =
        || shapes.iter().enumerate().filter(|(_, shape)| shape.role != LayerRole::Furniture);
    let is_sound = |at: &Position| at.iter().all(|value| value.abs() < 1e100);
    let start = |(number, shape): (usize, &Drawn)| {
        Some(GeomWithData::new(shape.geometry.positions().next().filter(is_sound)?, number))
    };
    let starts = RTree::bulk_load(may_be_door().filter_map(start).collect());
    let swing = |(number, shape): (usize, &Drawn)| {
        let Geometry::Line(line) = &shape.geometry else { return None };
        // Anywhere else, a closed sector is as likely a corner shelf or a pier.
        let is_symbol = shape.copy != 0 || shape.role == LayerRole::Door;
        let opened = (is_symbol && is_closed(line)).then(|| opened(line));
        let arc = Arc::of(opened.as_deref().unwrap_or(line))
            .filter(|arc| is_sound(&[arc.hinge.x, arc.hinge.y]))?;
        let near =
            starts.locate_within_distance([arc.hinge.x, arc.hinge.y], (1.6 * arc.radius).powi(2));
        let near = near.take(MOST_NEAR).map(|it| it.data).filter(|&other| other != number);
        let near = Vec::from_iter(near.map(|other| (other, &shapes[other])));
        let others = arc.other_parts(&near, shape.copy)?;
        Some(Swing { radius: arc.radius, parts: [number].into_iter().chain(others).collect() })
    };
    may_be_door().filter_map(swing).collect()
}

/// A closed line without its longest edge.
fn opened(ring: &[Position]) -> Vec<Position> {
    let length = |edge: &usize| point(ring[*edge]).distance(point(ring[edge + 1]));
    let longest = (0..ring.len() - 1).max_by(|a, b| length(a).total_cmp(&length(b))).unwrap_or(0);
    [&ring[longest + 1..], &ring[1..=longest]].concat()
}

impl Arc {
    /// The arc that a line is, with or without a leaf at one end of it. A closed line is none.
    fn of(line: &[Position]) -> Option<Self> {
        if line.len() < 3 || line.len() > 400 || line.first() == line.last() {
            return None;
        }
        let points = Vec::from_iter(line.iter().copied().map(point));
        let with_leaf = |arc: &[Point], leaf: &[Point]| {
            let arc = Self::fitted(arc)?;
            let is_leaf = arc.ends.iter().any(|&end| arc.is_leaf(leaf.iter().copied(), end));
            is_leaf.then_some(Self { has_leaf: true, ..arc })
        };
        // A leaf is one edge, or the four of a thin box.
        let edges = (1..=4).filter(|edges| edges + 4 <= points.len());
        let mut splits = edges.flat_map(|edges| {
            let last = points.len() - 1 - edges;
            [(&points[edges..], &points[..=edges]), (&points[..=last], &points[last..])]
        });
        Self::fitted(&points).or_else(|| splits.find_map(|(arc, leaf)| with_leaf(arc, leaf)))
    }

    fn fitted(points: &[Point]) -> Option<Self> {
        let (first, middle, last) = (points[0], points[points.len() / 2], points[points.len() - 1]);
        let (a, b) = (middle - first, last - first);
        let hinge = first + (a * b.hypot2() - b * a.hypot2()).turn_90() / (2.0 * a.cross(b));
        let radius = hinge.distance(first);
        let turns = points.windows(2).map(|pair| {
            let (from, to) = (pair[0] - hinge, pair[1] - hinge);
            from.cross(to).atan2(from.dot(to)).abs().to_degrees()
        });
        let is_round = points.iter().all(|at| (at.distance(hinge) / radius - 1.0).abs() < 0.02);
        let is_swing =
            is_round && turns.clone().all(|it| it < 32.0) && ANGLES.contains(&turns.sum());
        is_swing.then_some(Self { hinge, ends: [first, last], radius, has_leaf: false })
    }

    /// Whether the points lie along the way from the hinge to this end, and reach both.
    fn is_leaf(&self, mut points: impl Iterator<Item = Point>, end: Point) -> bool {
        let (slack, mut reaches) = (SLACK * self.radius, [false; 2]);
        let is_along = points.all(|at| {
            reaches[0] |= at.distance(self.hinge) < slack;
            reaches[1] |= at.distance(end) < slack;
            Line::new(self.hinge, end).nearest(at, 0.0).distance_sq < slack * slack
        });
        is_along && reaches == [true; 2]
    }

    /// The leaves, the short edges between them, and what the door's own block has in the doorway.
    /// `None` without a leaf, since the arc may then be a round corner of a wall.
    fn other_parts(&self, near: &[(usize, &Drawn)], copy: usize) -> Option<BTreeSet<usize>> {
        fn points(shape: &Drawn) -> impl Iterator<Item = Point> {
            shape.geometry.positions().map(point)
        }
        let is_leaf = |shape: &Drawn| self.ends.iter().any(|&end| self.is_leaf(points(shape), end));
        let leaves = Vec::from_iter(near.iter().filter(|(_, shape)| is_leaf(shape)));
        if leaves.is_empty() && !self.has_leaf {
            return None;
        }
        let corners =
            Vec::from_iter(leaves.iter().flat_map(|(_, leaf)| points(leaf)).take(MOST_NEAR));
        let is_corner = |at: Point| corners.iter().any(|it| it.distance(at) < 1e-3 * self.radius);
        let is_in_doorway = |at: Point| {
            let shares =
                self.ends.map(|end| (at - self.hinge).dot(end - self.hinge) / self.radius.powi(2));
            shares.iter().all(|share| (-SLACK..=1.0 + SLACK).contains(share))
        };
        // A frame lies beside the doorway, and stays.
        let is_within = |at: Point| {
            self.ends.iter().any(|&end| {
                (SLACK..1.0 - SLACK)
                    .contains(&((at - self.hinge).dot(end - self.hinge) / self.radius.powi(2)))
            })
        };
        let is_part = |shape: &Drawn| {
            points(shape).all(is_corner)
                || copy != 0
                    && shape.copy == copy
                    && points(shape).all(is_in_doorway)
                    && points(shape).any(is_within)
        };
        let parts = near.iter().filter(|(_, shape)| is_part(shape)).chain(leaves.iter().copied());
        Some(parts.map(|&(number, _)| number).collect())
    }
}
