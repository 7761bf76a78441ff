//! Joins pieces into rings.

use std::f64::consts::TAU;

use domc_geometry::{Point, cross};

use super::FinePoint;
use super::pieces::Piece;
use crate::figure::{Edge, Figure};
use crate::vector::angle;

/// A corner of the boundary, between two edges of the figure.
#[derive(Clone, Copy)]
pub(crate) struct ExactCorner {
    pub(crate) at: FinePoint,
    pub(crate) incoming: u32,
    pub(crate) outgoing: u32,
    /// Whether a corner with a wider wedge of ground is at the same place, so that this one has to
    /// move for the gap of no width between them to close.
    pub(crate) is_pinched: bool,
}

/// The hash of the place where a piece starts or ends, and the piece's number.
type Tip = (u64, usize);

/// As many pieces end at a place as start there. Where several do, each goes on with the piece that
/// bounds the same wedge of ground: the first one clockwise from the way that it came.
pub(super) fn join(figure: &Figure, pieces: &[Piece]) -> Vec<Vec<ExactCorner>> {
    let edge = |piece: usize| &figure.edges[pieces[piece].edge as usize];
    let mut continuations = vec![None; figure.edges.len()];
    let (mut starts, mut ends) = (Vec::new(), Vec::new());
    for (number, piece) in pieces.iter().enumerate() {
        match piece.is_continuation {
            true => continuations[piece.edge as usize] = Some(number),
            false => starts.push((piece.start.hash(), number)),
        }
    }
    let mut next = vec![(0, false); pieces.len()];
    for (number, piece) in pieces.iter().enumerate() {
        let reaches_end = piece.end == edge(number).to.into();
        match continuations[edge(number).next as usize].filter(|_| reaches_end) {
            Some(continuation) => next[number].0 = continuation,
            None => ends.push((piece.end.hash(), number)),
        }
    }
    // Any order of places will do, and short keys sort faster.
    let (start, end) = (|it: &Tip| pieces[it.1].start, |it: &Tip| pieces[it.1].end);
    starts
        .sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| (start(a), a.1).cmp(&(start(b), b.1))));
    ends.sort_unstable_by(|a, b| a.0.cmp(&b.0).then_with(|| (end(a), a.1).cmp(&(end(b), b.1))));
    let starts = starts.chunk_by_mut(|a, b| a.0 == b.0 && start(a) == start(b));
    for (ends, starts) in ends.chunk_by_mut(|a, b| a.0 == b.0 && end(a) == end(b)).zip(starts) {
        if let ([(_, from)], [(_, to)]) = (&ends, &starts) {
            next[*from].0 = *to;
            continue;
        }
        ends.sort_by(|a, b| by_angle(backward(edge(a.1)), backward(edge(b.1))));
        starts.sort_by(|a, b| by_angle(forward(edge(a.1)), forward(edge(b.1))));
        // Round the place, pieces leave and arrive by turns, with ground after each that leaves.
        if by_angle(backward(edge(ends[0].1)), forward(edge(starts[0].1))).is_le() {
            starts.rotate_right(1);
        }
        let wedges = || ends.iter().zip(&*starts).map(|(end, start)| (end.1, start.1));
        let width = |&(from, to): &(usize, usize)| {
            let turn = angle(edge(to).vector(), edge(from).vector().map(|part| -part));
            turn.rem_euclid(TAU).to_bits()
        };
        let widest = wedges().max_by_key(width);
        wedges().for_each(|wedge| next[wedge.0] = (wedge.1, Some(wedge) != widest));
    }

    let (mut rings, mut ring, mut is_taken) = (Vec::new(), Vec::new(), vec![false; pieces.len()]);
    for mut piece in 0..pieces.len() {
        ring.clear();
        while !std::mem::replace(&mut is_taken[piece], true) {
            let (Piece { edge: incoming, end: at, .. }, (onward, is_pinched)) =
                (&pieces[piece], next[piece]);
            let outgoing = pieces[onward].edge;
            ring.push(ExactCorner { at: *at, incoming: *incoming, outgoing, is_pinched });
            piece = onward;
        }
        rings.extend((!ring.is_empty()).then(|| ring.clone()));
    }
    rings
}

fn forward(edge: &Edge) -> Point {
    Point::new(edge.to.x - edge.from.x, edge.to.y - edge.from.y)
}

fn backward(edge: &Edge) -> Point {
    Point::new(edge.from.x - edge.to.x, edge.from.y - edge.to.y)
}

/// Orders directions counterclockwise.
fn by_angle(a: Point, b: Point) -> std::cmp::Ordering {
    let zero = Point::default();
    (a > zero).cmp(&(b > zero)).then(0.cmp(&cross(zero, a, b)))
}
