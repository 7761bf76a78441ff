//! Closes the gaps that only rounding has left.
//!
//! A shelf that was drawn against a slanted wall has its corners typed to six decimals, and
//! so misses the wall by a step or less. No route should run through there. So the wall is bent to
//! pass through each such corner, which makes a pinch, and the next rounding closes that.

use domc_geometry::Point;

use crate::figure::{Edge, Figure};
use crate::vector::norm;

/// Two vertices that are each rounded from a common line lie less than this many steps apart across it.
const HAIRLINE: f64 = 1.5;

/// An edge, how far along it a vertex lies that it is to pass through, and that vertex.
pub(crate) type Weld = (u32, i128, Point);

/// The weld of an edge to the vertex at which `other` starts, if one is due.
#[inline]
pub(crate) fn weld(figure: &Figure, number: u32, other: u32) -> Option<Weld> {
    let [edge, other] = [number, other].map(|edge| &figure.edges[edge as usize]);
    let at = Some(other.from).filter(|&at| at != edge.from && at != edge.to)?;
    let is_near = match edge.side(at) {
        ..0 => false,
        0 => true,
        side => {
            edge.is_slanted()
                && (side as f64) < HAIRLINE * norm(edge.vector())
                && faces(figure.previous(other), other, edge)
        }
    };
    let along = is_near.then(|| edge.along(at))?;
    (0..=edge.along(edge.to)).contains(&along).then_some((number, along, at))
}

/// Whether the way from the corner between two edges straight to `edge` starts on the ground.
fn faces(incoming: &Edge, outgoing: &Edge, edge: &Edge) -> bool {
    let [x, y] = edge.direction();
    let ahead = Point::new(outgoing.from.x + y, outgoing.from.y - x);
    let [first, second] = [incoming, outgoing].map(|edge| edge.side(ahead) >= 0);
    if incoming.side(outgoing.to) > 0 { first && second } else { first || second }
}

/// The figure with its edges bent, and the start of each where `place` says.
pub(crate) fn apply(source: &Figure, mut welds: Vec<Weld>, place: impl Fn(u32) -> Point) -> Figure {
    welds.sort_unstable();
    let (mut figure, mut welds) = (Figure::new(source.is_bounded), welds.into_iter().peekable());
    for ring in &source.rings {
        let mut vertices = Vec::new();
        for (number, edge) in ring.clone().zip(source.ring(ring)) {
            vertices.push((place(number), edge.label));
            while let Some((.., at)) = welds.next_if(|weld| weld.0 == number) {
                vertices.push((at, edge.label));
            }
        }
        figure.push(source.ring(ring)[0].role, vertices);
    }
    figure
}
