//! Whether obstacles and points keep clear of each other.

use std::cmp::Reverse;

use super::sweep::{Contact, Sweep, Vertex, sorted_vertices};
use crate::Point;

/// Two things that may not be where they are. U32Lanes index the arguments of [`conflicts`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conflict {
    /// Two obstacles touch, overlap or nest.
    ObstaclesMeet {
        /// The two obstacles, the lower number first.
        obstacles: [usize; 2],
        /// A common point. One where edges cross is rounded to the grid.
        at: Point,
    },
    /// A point lies in an obstacle's interior.
    PointInside {
        /// The point.
        point: usize,
        /// The obstacle.
        obstacle: usize,
    },
    /// A point lies on an obstacle's vertex.
    PointOnVertex {
        /// The point.
        point: usize,
        /// The obstacle.
        obstacle: usize,
        /// Its vertex.
        vertex: usize,
    },
    /// Two points coincide. The lower number comes first.
    PointsCoincide([usize; 2]),
}

/// The conflicts among simple rings and points, from left to right. The one sweep that finds them
/// stops once `limit` pairs of obstacles have met.
///
/// The result is empty only if there is no conflict. Of two obstacles that meet, the one that ends
/// sooner is left out from there on, so a heap of k obstacles gives k − 1 conflicts, not k²/2.
pub fn conflicts(obstacles: &[&[Point]], points: &[Point], limit: usize) -> Vec<Conflict> {
    let mut search = Search {
        obstacles,
        sweep: Sweep::new(obstacles),
        left_out: vec![false; obstacles.len()],
        last_point: None,
        meetings: 0,
        found: Vec::new(),
    };
    let mut points: Vec<(Point, usize)> = points.iter().copied().zip(0..).collect();
    points.sort_unstable();
    let mut points = points.into_iter().peekable();
    let mut vertices = sorted_vertices(obstacles).into_iter().peekable();
    while search.meetings < limit {
        let is_due = |vertex: &Vertex| points.peek().is_none_or(|&(at, _)| vertex.at <= at);
        if let Some(vertex) = vertices.next_if(is_due) {
            search.visit_vertex(vertex);
        } else if let Some((at, point)) = points.next() {
            search.visit_point(at, point);
        } else {
            break;
        }
    }
    search.found
}

struct Search<'a> {
    obstacles: &'a [&'a [Point]],
    sweep: Sweep<'a>,
    left_out: Vec<bool>,
    last_point: Option<(Point, usize)>,
    meetings: usize,
    found: Vec<Conflict>,
}

impl Search<'_> {
    fn visit_vertex(&mut self, vertex: Vertex) {
        while !self.left_out[vertex.part.ring] {
            match self.sweep.approach(vertex) {
                Ok(cursor) => {
                    let crossing = self.sweep.pass(vertex, cursor);
                    return self.report(crossing);
                }
                Err(contact) => self.report(Some(contact)),
            }
        }
    }

    /// Records a contact, and those that show once one of its obstacles is left out.
    fn report(&mut self, mut contact: Option<Contact>) {
        while let Some(Contact { between: [a, b], at }) = contact {
            let obstacles @ [first, second] = [a.ring.min(b.ring), a.ring.max(b.ring)];
            self.meetings += 1;
            self.found.push(Conflict::ObstaclesMeet { obstacles, at });
            let end = |&ring: &usize| (self.obstacles[ring].iter().max(), Reverse(ring));
            let sooner = std::cmp::min_by_key(first, second, end);
            self.left_out[sooner] = true;
            contact = self.sweep.forget(sooner);
        }
    }

    fn visit_point(&mut self, at: Point, point: usize) {
        let twin = self.last_point.replace((at, point)).filter(|&(last, _)| last == at);
        let conflict = if let Some(part) = self.sweep.vertex_at(at) {
            Some(Conflict::PointOnVertex { point, obstacle: part.ring, vertex: part.index })
        } else if let Some(obstacle) = self.sweep.ring_around(at) {
            Some(Conflict::PointInside { point, obstacle })
        } else {
            twin.map(|(_, twin)| Conflict::PointsCoincide([twin, point]))
        };
        self.found.extend(conflict);
    }
}
