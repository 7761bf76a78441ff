//! Rings of edges that together say where the ground is. They may cross in any way.

use std::ops::Range;

use domc_geometry::checks::hull_ring;
use domc_geometry::{Point, cross};

use crate::Role;
use crate::vector::{Vector, between, dot, norm};

/// The declared edges, or *sides*, that an edge stands for: one for the corner at its end, and one
/// for the corner at its start. They differ only on an edge that clearance lays round a corner.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Label {
    pub(crate) as_incoming: u32,
    pub(crate) as_outgoing: u32,
}

impl Label {
    pub(crate) fn of(side: u32) -> Self {
        Self { as_incoming: side, as_outgoing: side }
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Edge {
    pub(crate) from: Point,
    pub(crate) to: Point,
    pub(crate) label: Label,
    pub(crate) role: Role,
    /// The edges before and after it in its ring.
    pub(crate) previous: u32,
    pub(crate) next: u32,
}

impl Edge {
    /// An edge of no ring.
    pub(crate) fn loose(from: Point, to: Point) -> Self {
        Self { from, to, label: Label::of(0), role: Role::Floor, previous: 0, next: 0 }
    }

    /// Positive if `point` is on its left, and 0 if on its line.
    #[inline]
    pub(crate) fn side(&self, point: Point) -> i128 {
        cross(self.from, self.to, point)
    }

    /// Grows as `point` moves in the edge's direction, from 0 at its start.
    #[inline]
    pub(crate) fn along(&self, point: Point) -> i128 {
        let [x, y] = self.direction();
        i128::from(x) * i128::from(point.x - self.from.x)
            + i128::from(y) * i128::from(point.y - self.from.y)
    }

    #[inline]
    pub(crate) fn direction(&self) -> [i64; 2] {
        [self.to.x - self.from.x, self.to.y - self.from.y]
    }

    pub(crate) fn vector(&self) -> Vector {
        between(self.from, self.to)
    }

    /// Only a slanted edge can pass between grid points.
    pub(crate) fn is_slanted(&self) -> bool {
        self.from.x != self.to.x && self.from.y != self.to.y
    }

    /// The way from `point` to the nearest point of the edge.
    pub(crate) fn offset_from(&self, point: Point) -> Vector {
        let (vector, along) = (self.vector(), self.along(point));
        if along <= 0 {
            between(point, self.from)
        } else if along >= self.along(self.to) {
            between(point, self.to)
        } else {
            let scale = self.side(point) as f64 / dot(vector, vector);
            [vector[1] * scale, -vector[0] * scale]
        }
    }

    pub(crate) fn distance(&self, point: Point) -> f64 {
        norm(self.offset_from(point))
    }
}

/// How often the rings of each [`Role`] wind round a place, counterclockwise.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Winding([i32; 3]);

impl Winding {
    #[inline]
    pub(crate) fn add(&mut self, role: Role, turns: i32) {
        self.0[role as usize] += turns;
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Figure {
    pub(crate) edges: Vec<Edge>,
    pub(crate) rings: Vec<Range<u32>>,
    /// Whether the far plane is blocked.
    pub(crate) is_bounded: bool,
}

impl Figure {
    pub(crate) fn new(is_bounded: bool) -> Self {
        Self { is_bounded, ..Self::default() }
    }

    /// Solids run clockwise, so their winding is negative inside.
    #[inline]
    pub(crate) fn is_ground(&self, Winding(turns): Winding) -> bool {
        let floors = turns[Role::Floor as usize] + i32::from(!self.is_bounded);
        floors > 0 && turns[Role::Solid as usize] >= 0 || turns[Role::Opening as usize] > 0
    }

    /// Adds a ring, given each vertex and the label of the edge that leaves it. Edges of no length
    /// are left out, and so is a ring that has fewer than three others.
    pub(crate) fn push(&mut self, role: Role, ring: impl IntoIterator<Item = (Point, Label)>) {
        let first = self.edges.len();
        for (at, label) in ring {
            match self.edges[first..].last_mut() {
                Some(last) if last.from == at => last.label = label,
                _ => self.edges.push(Edge { label, role, ..Edge::loose(at, at) }),
            }
        }
        if matches!(&self.edges[first..], [start, .., end] if start.from == end.from) {
            self.edges.pop();
        }
        let end = self.edges.len();
        if end - first < 3 {
            return self.edges.truncate(first);
        }
        for index in first..end {
            let next = if index + 1 == end { first } else { index + 1 };
            (self.edges[index].to, self.edges[index].next) = (self.edges[next].from, next as u32);
            self.edges[next].previous = index as u32;
        }
        self.rings.push(first as u32..end as u32);
    }

    /// Blocks the convex hull of some points, in a figure that has only floors.
    pub(crate) fn cover(&mut self, points: &[Point], label: Label) {
        self.push(Role::Floor, hull_ring(points).into_iter().rev().map(|at| (at, label)));
    }

    pub(crate) fn ring(&self, ring: &Range<u32>) -> &[Edge] {
        &self.edges[ring.start as usize..ring.end as usize]
    }

    pub(crate) fn previous(&self, edge: &Edge) -> &Edge {
        &self.edges[edge.previous as usize]
    }

    /// The sides that meet where `edge` starts.
    pub(crate) fn sides_at(&self, edge: &Edge) -> [u32; 2] {
        [self.previous(edge).label.as_incoming, edge.label.as_outgoing]
    }

    /// The vertices of each ring, in reverse: with what is blocked on their left.
    pub(crate) fn reversed_rings(&self) -> Vec<Vec<Point>> {
        let reversed = |ring| self.ring(ring).iter().rev().map(|edge| edge.from).collect();
        self.rings.iter().map(reversed).collect()
    }
}
