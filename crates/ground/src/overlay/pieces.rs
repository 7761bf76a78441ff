//! The stretches of edges that have ground on their left and none on their right.

use domc_geometry::Point;

use super::{Contacts, FinePoint, winding_near};
use crate::Role;
use crate::boxes::Boxes;
use crate::figure::{Edge, Winding};

pub(super) struct Piece {
    pub(super) edge: u32,
    pub(super) start: FinePoint,
    pub(super) end: FinePoint,
    /// Whether it starts at a vertex that no other edge touches, and so follows its ring's last edge.
    pub(super) is_continuation: bool,
}

/// Something that happens on the way along an edge, strictly between its ends.
struct Event {
    at: FinePoint,
    change: Change,
}

enum Change {
    /// Another edge leaves to the left, to the right or both: the turns that it adds on each side.
    Turns(Role, [i32; 2]),
    /// An edge that runs the same way begins or ends. If its number is lower, the stretch that they
    /// share is its piece, and this counts 1 or −1.
    Shared(i32),
}

/// The pieces, in the order of their edges.
pub(super) fn pieces(boxes: &Boxes, contacts: &Contacts) -> Vec<Piece> {
    let figure = &boxes.figure;
    let (mut pieces, mut events) = (Vec::with_capacity(figure.edges.len()), Vec::new());
    let is_boundary =
        |[left, right]: [Winding; 2]| figure.is_ground(left) && !figure.is_ground(right);
    for ring in &figure.rings {
        let mut sides = [Winding::default(); 2];
        for number in ring.clone() {
            let edge = &figure.edges[number as usize];
            let others = || contacts.of(number).iter().map(|&it| (it, &figure.edges[it as usize]));
            let is_touched = others().any(|(_, it)| edge.from.is_on_segment(it.from, it.to));
            if is_touched || number == ring.start {
                sides = winding_near(boxes, edge.from, edge.direction());
            }
            let mut shared: i32 =
                others().map(|(it, other)| meet(edge, other, it < number, &mut events)).sum();
            let is_falling = edge.direction().map(|part| part < 0);
            events.sort_unstable_by_key(|&Event { at: FinePoint([x, y]), .. }| {
                [if is_falling[0] { -x } else { x }, if is_falling[1] { -y } else { y }]
            });

            let mut open = (shared == 0 && is_boundary(sides)).then(|| edge.from.into());
            let mut close = |start: Option<FinePoint>, end| {
                let is_continuation = !is_touched && start == Some(edge.from.into());
                pieces.extend(start.map(|start| Piece {
                    edge: number,
                    start,
                    end,
                    is_continuation,
                }));
            };
            for events in events.chunk_by(|a, b| a.at == b.at) {
                let mut is_vertex = false;
                for event in events {
                    match event.change {
                        Change::Turns(role, turns) => {
                            sides.iter_mut().zip(turns).for_each(|(it, turns)| it.add(role, turns));
                        }
                        Change::Shared(more) => (shared, is_vertex) = (shared + more, true),
                    }
                }
                let is_kept = shared == 0 && is_boundary(sides);
                if is_vertex || is_kept != open.is_some() {
                    close(open, events[0].at);
                    open = is_kept.then_some(events[0].at);
                }
            }
            close(open, edge.to.into());
            events.clear();
        }
    }
    pieces
}

/// Lists what `other` does to `edge`. Returns 1 if it takes the stretch with which `edge` begins.
fn meet(edge: &Edge, other: &Edge, has_precedence: bool, events: &mut Vec<Event>) -> i32 {
    let is_between = |at: Point| edge.from.min(edge.to) < at && at < edge.from.max(edge.to);
    let [from, to] = [other.from, other.to].map(|end| edge.side(end).signum());
    let at = match (from, to) {
        (0, 0) if (edge.from < edge.to) != (other.from < other.to) => return 0,
        (0, 0) => {
            let weight = i32::from(has_precedence);
            for (at, more) in [(other.from, weight), (other.to, -weight)] {
                events.extend(
                    is_between(at).then(|| Event { at: at.into(), change: Change::Shared(more) }),
                );
            }
            return weight * i32::from(edge.along(other.from) <= 0 && edge.along(other.to) > 0);
        }
        (0, _) => is_between(other.from).then(|| other.from.into()),
        (_, 0) => is_between(other.to).then(|| other.to.into()),
        _ if other.side(edge.from) == 0 || other.side(edge.to) == 0 => None,
        _ => Some(FinePoint::crossing(edge, other)),
    };
    // Going east, an edge that comes from the north is crossed from its right to its left.
    let turns = [i32::from(from > 0) - i32::from(to > 0), i32::from(to < 0) - i32::from(from < 0)];
    events.extend(at.map(|at| Event { at, change: Change::Turns(other.role, turns) }));
    0
}
