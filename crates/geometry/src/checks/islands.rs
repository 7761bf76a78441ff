//! Which connected piece of free space each ring borders, and each point lies in.

use super::polygon::double_signed_area;
use super::sweep::{Sweep, sorted_vertices};
use crate::Point;

/// Islands are numbered from 0, in the order in which a sweep from the west meets them.
pub(crate) struct Islands {
    /// Whether all that lies outside the outermost rings is blocked.
    pub(crate) is_bounded: bool,
    /// The island of each ring, and then of each point.
    pub(crate) of_shapes: Vec<u32>,
}

/// The islands between rings that have blocked space on their left. `None` if a ring is not simple,
/// two meet, one runs the wrong way for where it lies, or a point is blocked or on another node.
///
/// When the sweep first meets a ring, the edge below tells what lies round it. A counterclockwise
/// ring is a hole in that edge's island, and a clockwise one is the outline of a new island.
pub(crate) fn islands(rings: &[&[Point]], points: &[Point]) -> Option<Islands> {
    if rings.iter().any(|ring| ring.len() < 3) {
        return None;
    }
    let is_outline = |ring: usize| double_signed_area(rings[ring]) < 0;
    let vertices = sorted_vertices(rings);
    let is_bounded = vertices.first().is_some_and(|first| is_outline(first.part.ring));
    let mut found: Vec<Option<u32>> = vec![None; rings.len() + points.len()];
    let mut count = u32::from(!is_bounded);

    let mut points: Vec<(Point, usize)> = points.iter().copied().zip(rings.len()..).collect();
    points.sort_unstable();
    if points.windows(2).any(|pair| pair[0].0 == pair[1].0) {
        return None;
    }
    let (mut vertices, mut points) =
        (vertices.into_iter().peekable(), points.into_iter().peekable());
    let mut sweep = Sweep::new(rings);
    let around = |sweep: &Sweep, found: &[Option<u32>], at: Point| match sweep.edge_under(at) {
        Some((ring, is_blocked)) => found[ring].filter(|_| !is_blocked),
        None => (!is_bounded).then_some(0),
    };
    loop {
        if let Some(vertex) = vertices.next_if(|it| points.peek().is_none_or(|p| it.at <= p.0)) {
            let (cursor, ring) = (sweep.place(vertex).ok()?, vertex.part.ring);
            if found[ring].is_none() {
                found[ring] = match (around(&sweep, &found, vertex.at), is_outline(ring)) {
                    (Some(island), false) => Some(island),
                    (None, true) => {
                        count += 1;
                        Some(count - 1)
                    }
                    _ => return None,
                };
            }
            if sweep.pass(vertex, cursor).is_some() {
                return None;
            }
        } else if let Some((at, point)) = points.next() {
            found[point] = around(&sweep, &found, at).filter(|_| sweep.vertex_at(at).is_none());
        } else {
            return Some(Islands {
                is_bounded,
                of_shapes: found.into_iter().collect::<Option<_>>()?,
            });
        }
    }
}
